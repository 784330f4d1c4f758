// SPDX-License-Identifier: GPL-2.0

//! What a sequence starts from: the panel's figures, the board's wiring, and how that was found.

use super::{
    super::model::{
        ConverterDelays,
        Delays, //
    },
    Instant,
    Line,
    Lines,
    Micros,
    Millis, //
};

/// The rise of VBL. The LED converters ask for one of at least this, to limit their inrush current.
const VBL_RISE: Millis = Millis(30);

/// The rise of each RSDS rail. No datasheet gives one, so this is assumed: it is a usual soft start
/// of a small regulator, and short enough to leave the host half of T2 after all five.
const RAIL_RISE: Millis = Millis(2);

/// The facts that a [`super::Sequence`] works from.
#[derive(Clone, Copy, Debug, Hash)]
pub struct Plan {
    /// The lines that the board wires.
    pub wired: Lines,
    /// The option pins that are high whenever the panel is powered.
    pub straps: Lines,
    /// The panel's delays.
    pub delays: Delays,
    /// The converter's delays.
    pub converter: ConverterDelays,
    /// The lines that are still rising when turning them on returns. A regulator whose node states
    /// its rise is not among them, since it waits by itself.
    pub rising: Lines,
    /// How long a change of the PWM may take to arrive. A running controller takes a new duty only
    /// at the end of a period.
    pub pwm_lag: Micros,
}

impl Plan {
    /// Returns the longest time that a supply, or an enable pin that switches VCC, takes to rise.
    pub fn longest_rise(&self, line: Line) -> Millis {
        match line {
            Line::Vcc | Line::Enable => self.delays.t1,
            Line::Vbl => VBL_RISE,
            _ if Lines::RAILS.has(line) => RAIL_RISE,
            _ => Millis(0),
        }
    }
}

// The datasheets' times, by what they are.
impl Plan {
    /// T4: how long the panel must stay unpowered.
    pub(super) fn least_off_time(&self) -> Millis {
        self.delays.t4
    }

    /// T5: how long video must run before the lamp is lit.
    pub(super) fn video_before_light(&self) -> Millis {
        self.delays.t5
    }

    /// T6: how long video must run after the lamp has gone out.
    pub(super) fn video_after_light(&self) -> Millis {
        self.delays.t6
    }

    /// The least T2: how long the power must be valid before video starts.
    pub(super) fn power_before_video(&self) -> Millis {
        self.delays.t2_min
    }

    /// The least T3: how long the power must stay on after video has stopped.
    pub(super) fn power_after_video(&self) -> Millis {
        self.delays.t3_min
    }

    /// Ton: how long the converter must have its supply before the lamp is lit.
    pub(super) fn vbl_before_light(&self) -> Millis {
        self.converter.ton
    }

    /// Toff: how long the converter must keep its supply after the lamp has gone out.
    pub(super) fn vbl_after_light(&self) -> Millis {
        self.converter.toff
    }

    /// Ton1: how long the lamp must stay out.
    pub(super) fn least_dark_time(&self) -> Millis {
        self.converter.ton1
    }

    /// TPWM: how long after VBL, and before BLON, the PWM must start.
    pub(super) fn pwm_margin(&self) -> Millis {
        self.converter.tpwm
    }
}

/// How the board was found at probe.
#[derive(Clone, Copy, Debug, Default)]
pub struct Found {
    /// The lines that are on.
    pub on: Lines,
    /// The pins that nobody drives, or whose state cannot be read.
    pub floating: Lines,
    /// The brightness to start with.
    pub brightness: u8,
    /// Whether the PWM already runs at that brightness, within the converter's limits.
    pub dimmed: bool,
    /// Whether ERR has an interrupt.
    pub err_interrupt: bool,
    /// Since when VCC has been off, if it is and that is known.
    pub off_since: Option<Instant>,
}

impl Found {
    /// Returns whether a panel with these lines is powered. Without a line for its power, only a
    /// lit lamp shows that.
    pub(super) fn is_powered(&self, wired: Lines) -> bool {
        let power = wired & Lines::POWER;

        match power.any() {
            true => !(power - self.on).any(),
            false => self.is_lit(wired),
        }
    }

    /// Returns whether a panel with these lines is showing a picture.
    pub(super) fn is_lit(&self, wired: Lines) -> bool {
        let needed = wired & (Lines::POWER | Line::Release.into() | Lines::LAMP);
        let mut missing = needed - self.on;

        // A PWM that cannot be read, or is left open, does not keep a converter dark.
        if self.floating.has(Line::Pwm) && wired.has(Line::Blon) {
            missing.set(Line::Pwm, false);
        }
        needed.any() && !missing.any()
    }
}
