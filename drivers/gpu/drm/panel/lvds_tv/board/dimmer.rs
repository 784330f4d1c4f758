// SPDX-License-Identifier: GPL-2.0

//! The PWM that dims the lamp.

use kernel::prelude::*;

use crate::{
    abstractions::pwm::{
        Pwm,
        Waveform, //
    },
    spec::{
        dimming::Dimming,
        units::{
            div,
            mul, //
        }, //
    }, //
};

/// A PWM channel with its scale of brightness.
pub(super) struct Dimmer {
    pub(super) pwm: Pwm,
    pub(super) scale: Dimming,
}

impl Dimmer {
    fn apply(&mut self, duty_ns: u32, enabled: bool) -> Result {
        let period_ns = self.scale.period_ns();

        self.pwm.apply(Waveform { period_ns, duty_ns }, enabled)
    }

    /// Runs the PWM at `brightness`.
    pub(super) fn dim(&mut self, brightness: u8) -> Result {
        self.apply(self.scale.duty_ns(brightness), true)
    }

    /// Holds the pin inactive. The PWM keeps running for that, since one that is disabled may leave
    /// its pin open, which a converter takes for full brightness.
    pub(super) fn off(&mut self) -> Result {
        self.apply(0, true)
    }

    /// Disables the PWM, after which its pin may be at any level.
    pub(super) fn stop(&mut self) -> Result {
        self.apply(0, false)
    }

    /// Changes to our period and keeps the share of it that the boot loader has set. If that cannot
    /// be read, it runs the PWM at `brightness`.
    pub(super) fn adopt(&mut self, brightness: u8) -> Result {
        let period_ns = self.scale.period_ns();

        match self.pwm.read() {
            Some(found) => {
                let duty_ns = div(mul(found.duty_ns, period_ns), found.period_ns.into());

                self.apply(duty_ns.min(period_ns), true)
            }
            None => self.dim(brightness),
        }
    }
}
