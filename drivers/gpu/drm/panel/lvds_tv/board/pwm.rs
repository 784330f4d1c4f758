// SPDX-License-Identifier: GPL-2.0

//! What is done to the PWM outside the sequence's steps: a trial at probe, and a stop for sleep.

use kernel::prelude::*;

use super::{
    Board,
    Handle, //
};
use crate::{
    abstractions::device::probe_error,
    spec::{
        line::Line,
        sequence::Sequence, //
    }, //
};

impl Board {
    /// Returns whether BLON or VBL keeps the lamp dark, whatever the PWM's pin does.
    pub(super) fn is_dark_anyway(&mut self) -> bool {
        // Another user may keep VBL on although we have let it go.
        self.blon_is_low
            || matches!(
                self.handles.get(Line::Vbl),
                Some(Handle::Supply(vbl)) if vbl.supply.is_enabled() == Some(false)
            )
    }

    /// Disables a PWM that is off, since some controllers will not suspend while one runs.
    ///
    /// Its pin may then go high, so it is left running unless the lamp is dark anyway.
    pub(crate) fn stop_pwm(&mut self) {
        let dark = self.is_dark_anyway();

        if let (true, Some(Handle::Pwm(dimmer))) = (dark, self.handles.get(Line::Pwm)) {
            // If this fails, the worst is a suspend that the controller refuses by name.
            let _ = dimmer.stop();
        }
    }

    /// Fails the probe if the PWM's controller does not take our period in either polarity, or
    /// cannot keep the lamp dark.
    ///
    /// It is tried at the duty that it has after the first steps of `sequence`.
    pub(crate) fn try_pwm(&mut self, sequence: &Sequence) -> Result {
        let Some(Handle::Pwm(dimmer)) = self.handles.get(Line::Pwm) else {
            return Ok(());
        };
        let on = sequence.is_on(Line::Pwm);
        let result = match on {
            true => {
                self.lamp_current = dimmer.found_current().unwrap_or(self.lamp_current);
                dimmer.adopt(sequence.brightness(), self.lamp_current)
            }
            false => dimmer.off(self.blon_is_low),
        };

        self.failing.set(Line::Pwm, result.is_err());
        result.map_err(|error| match !on && dimmer.refuses_zero() {
            true => probe_error(
                &self.dev,
                error,
                format_args!(
                    "pwms: the controller refuses a duty of 0, so it cannot keep the lamp dark; \
                     add blon-gpios, or use another PWM"
                ),
            ),
            false => probe_error(
                &self.dev,
                error,
                format_args!(
                    "pwms: the controller refuses a period of {} ns; give another, or use another \
                     PWM",
                    dimmer.scale.period_ns()
                ),
            ),
        })
    }
}
