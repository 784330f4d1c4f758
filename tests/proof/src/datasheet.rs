// SPDX-License-Identifier: GPL-2.0

//! The transcribed datasheets in the proof's terms, and the orders that hold for every panel.

use datasheets::Pin;
pub use datasheets::{Sheet, SHEETS};

use crate::spec::{
    line::Line::{self, *},
    model::Model,
};

/// A millisecond, in the nanoseconds that all times here are counted in.
pub const MS: u64 = 1_000_000;

/// The longest rise of a converter's control signal.
pub const SETTLE: u64 = datasheets::SETTLE_MS as u64 * MS;

/// The rises of VBL and of each RSDS rail.
pub const VBL_RISE: u64 = datasheets::VBL_RISE_MS as u64 * MS;
pub const RAIL_RISE: u64 = datasheets::RAIL_RISE_MS as u64 * MS;

/// The period of the PWM, at the end of which a change of duty arrives.
pub const PWM_PERIOD: u64 = 6_250_000;

/// The period of a polled ERR pin, and of the tries at a stuck line.
pub const SECOND: u64 = 1000 * MS;

/// The order in which a panel gets power.
pub const POWER_ORDER: [Line; 7] = [Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable];

/// The option pins, which have no order among themselves but that the reset is released last.
pub const OPTION_PINS: [Line; 8] = [Sellvds, Odsel, Rpf, LdEn, ScnEn, Mode3d, Straps, Release];

/// The order in which a lamp is lit.
pub const LAMP_ORDER: [Line; 4] = [Vbl, Pwm, Blon, Backlight];

/// The times of a panel and its converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub t1: u64,
    pub t2: u64,
    pub t3: u64,
    pub t4: u64,
    pub t5: u64,
    pub t6: u64,
    pub ton: u64,
    pub ton1: u64,
    pub toff: u64,
    pub tpwm: u64,
    /// The least T2 and T3, and the two times of a reset pulse. No model has any of these.
    pub t2_min: u64,
    pub t3_min: u64,
    pub reset_hold: u64,
    pub reset_to_video: u64,
}

impl Times {
    /// Takes T1 to T6, and Ton, Ton1, Toff and TPWM, in milliseconds.
    pub const fn ms(panel: [u64; 6], converter: [u64; 4]) -> Self {
        Self {
            t1: panel[0] * MS,
            t2: panel[1] * MS,
            t3: panel[2] * MS,
            t4: panel[3] * MS,
            t5: panel[4] * MS,
            t6: panel[5] * MS,
            ton: converter[0] * MS,
            ton1: converter[1] * MS,
            toff: converter[2] * MS,
            tpwm: converter[3] * MS,
            t2_min: 0,
            t3_min: 0,
            reset_hold: 0,
            reset_to_video: 0,
        }
    }

    /// Returns how long VCC is held: three quarters of T3, each in whole milliseconds.
    pub fn hold(&self) -> u64 {
        3 * (self.t3 / MS / 4) * MS
    }
}

/// What the proof asks of a [`Sheet`].
pub trait Figures {
    /// Returns its times. Those of a converter that it lacks are 0.
    fn times(&self) -> Times;

    /// Returns the lines that it has beside VCC and a converter's three.
    fn lines(&self) -> Vec<Line>;

    /// Returns the driver's description of this panel.
    fn model(&self, models: &[&'static Model]) -> &'static Model;

    /// Checks the times in the driver's description, of which T2 only ever shows in a warning.
    fn check_times(&self, model: &Model) -> Result<(), String>;
}

impl Figures for Sheet {
    fn times(&self) -> Times {
        let s = self.sequence;
        let panel = [
            s.t1_max_ms,
            s.t2_max_ms,
            s.t3_max_ms,
            s.t4_min_ms,
            s.t5_min_ms,
            s.t6_min_ms,
        ];
        let converter = self
            .converter
            .map_or([0; 4], |c| [c.ton_ms, c.ton1_ms, c.toff_ms, c.tpwm_ms]);

        Times::ms(panel.map(u64::from), converter.map(u64::from))
    }

    fn lines(&self) -> Vec<Line> {
        let line = |pin| match pin {
            Pin::V33 => V33,
            Pin::Vaa => Vaa,
            Pin::Vref => Vref,
            Pin::Vgl => Vgl,
            Pin::Vgh => Vgh,
            Pin::Sellvds => Sellvds,
            Pin::Odsel => Odsel,
            Pin::Rpf => Rpf,
            Pin::LdEn => LdEn,
            Pin::ScnEn => ScnEn,
            Pin::Mode3d => Mode3d,
            Pin::Demo => Demo,
            Pin::Err => Err,
        };

        self.rails_and_pins().map(line).collect()
    }

    fn model(&self, models: &[&'static Model]) -> &'static Model {
        let model = models.iter().find(|model| model.name == self.name);

        model.expect("the driver knows every panel")
    }

    fn check_times(&self, model: &Model) -> Result<(), String> {
        let d = model.delays;
        let panel = [Some(d.t1), d.t2, d.t3, Some(d.t4), Some(d.t5), Some(d.t6)];
        let converter = model.converter.map(|converter| converter.delays);
        let times = Times::ms(
            panel.map(|time| time.map_or(0, |ms| ms.0.into())),
            converter.map_or([0; 4], |c| {
                [c.ton, c.ton1, c.toff, c.tpwm].map(|ms| ms.0.into())
            }),
        );

        (times == self.times())
            .then_some(())
            .ok_or_else(|| format!("{}: the model's times are not the datasheet's", self.name))
    }
}
