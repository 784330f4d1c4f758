// SPDX-License-Identifier: GPL-2.0

//! The state of the backlight.
//!
//! A TV panel's lamp is fed by a converter with three inputs: its supply (VBL), a PWM that dims
//! it, and an on/off pin (BLON). It may report a fault on a fourth pin (ERR). In place of all
//! those, a board can have a backlight device of another driver.

use super::{
    Instant,
    Lines, //
};

/// What is known of the PWM's duty.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub(super) enum Duty {
    /// It has not been set yet, or the boot loader's is outside the converter's limits.
    Unknown,
    /// It gives this brightness whenever the PWM runs.
    At(u8),
    /// A change has failed. The old brightness is better than a dark screen, so the PWM is left
    /// running as it is until somebody asks again.
    Refused,
}

/// What is known of the converter's health.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub(super) enum Health {
    /// ERR showed no fault when it was last read, and an interrupt will tell of a change.
    Good,
    /// ERR is to be read at this time, if the lamp is lit then.
    CheckAt(Instant),
    /// ERR has shown a fault. The lamp stays dark until the next `enable`.
    Fault,
}

/// The backlight: what userspace wants of it, and how far it has come.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) struct Lamp {
    /// Those of [`Lines::LAMP`] that are known to be on.
    pub(super) on: Lines,
    /// Whether userspace wants light.
    pub(super) wanted: bool,
    /// The brightness that userspace wants.
    pub(super) brightness: u8,
    pub(super) duty: Duty,
    pub(super) health: Health,
    /// Whether ERR has an interrupt. If not, it is polled.
    pub(super) err_interrupt: bool,
}

impl Lamp {
    /// Returns whether the duty has yet to be set to the wanted brightness.
    pub(super) fn needs_dimming(&self) -> bool {
        match self.duty {
            Duty::Unknown => true,
            Duty::At(brightness) => brightness != self.brightness,
            Duty::Refused => false,
        }
    }

    /// Lets a change of duty that has failed be tried again.
    pub(super) fn forgive_duty(&mut self) {
        if self.duty == Duty::Refused {
            self.duty = Duty::Unknown;
        }
    }

    /// Has ERR read at this time, unless its fault is known already.
    pub(super) fn check_at(&mut self, time: Instant) {
        if self.health != Health::Fault {
            self.health = Health::CheckAt(time);
        }
    }
}
