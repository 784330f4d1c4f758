// SPDX-License-Identifier: GPL-2.0

//! The PWM that dims the lamp, and the one on ADIM that sets its current.

use kernel::prelude::*;

use crate::{
    abstractions::pwm::{
        is_refusal,
        Pwm,
        Waveform, //
    },
    spec::{
        dimming::{
            adim_duty_ns,
            Dimming,
            LAMP_CURRENT_PERCENT, //
        },
        units::{
            div,
            mul, //
        }, //
    }, //
};

/// The converter's PWM inputs. They start and stop together.
pub(super) struct Dimmer {
    pub(super) pwm: Pwm,
    pub(super) scale: Dimming,
    pub(super) adim: Option<Pwm>,
}

/// Returns the duty at which a PWM with this period has the same share of it as `found`.
fn same_share(found: Waveform, period_ns: u32) -> u32 {
    div(mul(found.duty_ns, period_ns), found.period_ns.into()).min(period_ns)
}

/// A period that every controller can make.
const EASY_PERIOD_NS: u32 = 100_000;

/// Returns whether `pwm`, which refuses a duty of 0 at its own period, does so at any.
fn refuses_zero(pwm: &mut Pwm) -> bool {
    let easy = Waveform {
        period_ns: EASY_PERIOD_NS,
        duty_ns: 0,
    };

    pwm.apply(easy, true).is_err_and(is_refusal)
}

/// What the PWMs are to put out.
#[derive(Clone, Copy)]
enum Output {
    /// This duty, and this percentage of the usual lamp current.
    Lit(u32, u32),
    /// An inactive level. If a controller cannot run so, it may be disabled (`true`) instead.
    Inactive(bool),
    /// Nothing: they are disabled.
    Stopped,
}

/// Sets one PWM. `pwm-rcar` cannot run with its pin low throughout.
fn set(pwm: &mut Pwm, period_ns: u32, duty_ns: u32, output: Output) -> Result {
    let wave = |duty_ns| Waveform { period_ns, duty_ns };
    let result = pwm.apply(wave(duty_ns), !matches!(output, Output::Stopped));

    match output {
        _ if !result.is_err_and(is_refusal) => result,
        Output::Inactive(true) if refuses_zero(pwm) => pwm.apply(wave(0), false),
        // This is at least one count from either end on that controller, and 0.2 % of the period.
        Output::Lit(..) => {
            let least = period_ns.div_ceil(511);

            pwm.apply(wave(duty_ns.max(least).min(period_ns - least)), true)
        }
        _ => result,
    }
}

impl Dimmer {
    /// Returns the longer of the periods.
    pub(super) fn longest_period_ns(&self) -> u32 {
        let adim = self.adim.as_ref().map_or(0, Pwm::period_ns);

        self.scale.period_ns().max(adim)
    }

    /// Sets both PWMs, and the second even if the first fails.
    fn apply(&mut self, output: Output) -> Result {
        let (duty_ns, current) = match output {
            Output::Lit(duty_ns, current) => (duty_ns, Some(current)),
            _ => (0, None),
        };
        let adim = self.adim.as_mut().map_or(Ok(()), |adim| {
            let period_ns = adim.period_ns();
            let duty_ns = current.map_or(0, |percent| adim_duty_ns(percent, period_ns));

            set(adim, period_ns, duty_ns, output)
        });

        set(&mut self.pwm, self.scale.period_ns(), duty_ns, output).and(adim)
    }

    /// Runs the PWMs at `brightness`, and at this percentage of the usual lamp current.
    pub(super) fn dim(&mut self, brightness: u8, current: u32) -> Result {
        self.apply(Output::Lit(self.scale.duty_ns(brightness), current))
    }

    /// Holds the pins inactive. A PWM keeps running for that, since one that is disabled may leave
    /// its pin open, which a converter takes for full brightness. Only if its controller refuses,
    /// and the lamp is `dark_anyway`, is it disabled.
    pub(super) fn off(&mut self, dark_anyway: bool) -> Result {
        self.apply(Output::Inactive(dark_anyway))
    }

    /// Disables the PWMs, after which their pins may be at any level.
    pub(super) fn stop(&mut self) -> Result {
        self.apply(Output::Stopped)
    }

    /// Returns whether it is the duty, and not the period, that has made [`Self::off`] fail.
    pub(super) fn refuses_zero(&mut self) -> bool {
        refuses_zero(&mut self.pwm)
    }

    /// Returns the lamp current that ADIM is set to, if its PWM runs and can be read.
    pub(super) fn found_current(&self) -> Option<u32> {
        let found = self.adim.as_ref()?.read()?;
        let error = |percent: &u32| adim_duty_ns(*percent, found.period_ns).abs_diff(found.duty_ns);

        (LAMP_CURRENT_PERCENT.min..=LAMP_CURRENT_PERCENT.max).min_by_key(error)
    }

    /// Changes to our period and keeps the share of it that the boot loader has set. If that cannot
    /// be read, it runs the PWM at `brightness`.
    pub(super) fn adopt(&mut self, brightness: u8, current: u32) -> Result {
        match self.pwm.read() {
            Some(found) => self.apply(Output::Lit(
                same_share(found, self.scale.period_ns()),
                current,
            )),
            None => self.dim(brightness, current),
        }
    }
}
