// SPDX-License-Identifier: GPL-2.0

//! The PWM that dims the lamp, and the one on ADIM that sets its current.

use kernel::prelude::*;

use crate::{
    abstractions::pwm::{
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

impl Dimmer {
    /// Returns the longer of the periods.
    pub(super) fn longest_period_ns(&self) -> u32 {
        let adim = self.adim.as_ref().map_or(0, Pwm::period_ns);

        self.scale.period_ns().max(adim)
    }

    /// Sets both PWMs, and the second even if the first fails. ADIM is at 0 V for [`None`].
    fn apply(&mut self, duty_ns: u32, current: Option<u32>, enabled: bool) -> Result {
        let adim = self.adim.as_mut().map_or(Ok(()), |adim| {
            let period_ns = adim.period_ns();
            let duty_ns = current.map_or(0, |percent| adim_duty_ns(percent, period_ns));

            adim.apply(Waveform { period_ns, duty_ns }, enabled)
        });
        let period_ns = self.scale.period_ns();

        self.pwm
            .apply(Waveform { period_ns, duty_ns }, enabled)
            .and(adim)
    }

    /// Runs the PWMs at `brightness`, and at this percentage of the usual lamp current.
    pub(super) fn dim(&mut self, brightness: u8, current: u32) -> Result {
        self.apply(self.scale.duty_ns(brightness), Some(current), true)
    }

    /// Holds the pins inactive. A PWM keeps running for that, since one that is disabled may leave
    /// its pin open, which a converter takes for full brightness.
    pub(super) fn off(&mut self) -> Result {
        self.apply(0, None, true)
    }

    /// Disables the PWMs, after which their pins may be at any level.
    pub(super) fn stop(&mut self) -> Result {
        self.apply(0, None, false)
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
            Some(found) => self.apply(
                same_share(found, self.scale.period_ns()),
                Some(current),
                true,
            ),
            None => self.dim(brightness, current),
        }
    }
}
