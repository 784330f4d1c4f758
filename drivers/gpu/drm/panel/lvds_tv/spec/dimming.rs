// SPDX-License-Identifier: GPL-2.0

//! Converts between a brightness and the PWM that dims the backlight.
//!
//! The PWM goes to the converter, the panel's own backlight driver. A converter follows only a
//! narrow range of frequencies and needs a least duty cycle, so brightness 0 is that duty, not
//! dark.

use core::fmt;

use super::{
    model::Converter,
    units::{
        div,
        mul,
        Range, //
    },
};

const NSEC_PER_SEC: u64 = 1_000_000_000;

/// The brightness at full duty.
pub const MAX_BRIGHTNESS: u8 = u8::MAX;

/// A linear brightness scale from a converter's least duty to full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dimming {
    period_ns: u32,
    min_duty_ns: u32,
}

/// A PWM period that the converter cannot follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WrongPeriod {
    /// The period that was asked for.
    pub period_ns: u32,
    /// The frequencies that the converter takes.
    pub hz: Range,
    /// The typical period.
    pub typical_ns: u32,
}

impl fmt::Display for WrongPeriod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "pwms: a period of {} ns is outside the dimming range of {} to {} Hz; using {} ns",
            self.period_ns, self.hz.min, self.hz.max, self.typical_ns
        )
    }
}

impl Converter {
    /// Checks that the converter can follow a PWM with this period.
    pub fn check_period(&self, period_ns: u32) -> Result<(), WrongPeriod> {
        let Some(hz) = self.dimming_hz else {
            return Ok(());
        };
        // The period at a limit is rarely a whole number of nanoseconds. Round outwards, so that a
        // device tree may round it either way.
        let periods = Range::new(
            div(NSEC_PER_SEC, hz.range.max.into()),
            div(NSEC_PER_SEC - 1, hz.range.min.into()).saturating_add(1),
        );

        if periods.contains(period_ns) {
            return Ok(());
        }
        Err(WrongPeriod {
            period_ns,
            hz: hz.range,
            typical_ns: div(NSEC_PER_SEC, hz.typical.into()),
        })
    }
}

impl Dimming {
    /// Creates the scale of `converter` at this period.
    pub fn new(converter: &Converter, period_ns: u32) -> Self {
        let percent = converter.min_duty_percent.min(100);

        Self {
            period_ns,
            min_duty_ns: div(mul(period_ns, percent) + 99, 100),
        }
    }

    /// Returns the period.
    pub fn period_ns(&self) -> u32 {
        self.period_ns
    }

    /// Returns the duty for `brightness`.
    pub fn duty_ns(&self, brightness: u8) -> u32 {
        let span = self.period_ns - self.min_duty_ns;

        self.min_duty_ns + div(mul(span, brightness.into()), MAX_BRIGHTNESS.into())
    }

    /// Returns the brightness whose duty cycle is nearest to `duty_ns` out of `period_ns`.
    ///
    /// The period need not be ours: this reads back a PWM that the boot loader left running.
    pub fn brightness(&self, duty_ns: u32, period_ns: u32) -> u8 {
        let duty_ns = div(mul(duty_ns, self.period_ns), period_ns.into());
        let span = u64::from(self.period_ns - self.min_duty_ns);
        let scaled = mul(
            duty_ns.saturating_sub(self.min_duty_ns),
            MAX_BRIGHTNESS.into(),
        );

        u8::try_from(div(scaled + span / 2, span)).unwrap_or(MAX_BRIGHTNESS)
    }
}

/// The lamp currents that ADIM can set, in percent of the usual one.
pub const LAMP_CURRENT_PERCENT: Range = Range::new(80, 110);

/// Returns the duty of a PWM of 3.3 V that, once filtered, makes ADIM set this lamp current.
///
/// The datasheet gives three points: 80 % at 0 V, 100 % at 1.6 V and 110 % at 3.3 V.
pub fn adim_duty_ns(percent: u32, period_ns: u32) -> u32 {
    let millivolts = match LAMP_CURRENT_PERCENT.nearest(percent) {
        percent @ ..=100 => (percent - 80) * 80,
        percent => 1600 + (percent - 100) * 170,
    };

    div(mul(period_ns, millivolts), 3300)
}
