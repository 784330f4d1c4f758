// SPDX-License-Identifier: GPL-2.0

//! Carries the steps of the sequence out on real supplies and pins.

use kernel::prelude::*;

use super::{
    supply,
    Board,
    Handle, //
};
use crate::{
    abstractions::pwm::Waveform,
    spec::{
        dimming::Dimming,
        line::Line,
        sequence::{
            self,
            Action,
            Interval,
            Outcome, //
        },
        units::{
            Decimal,
            Instant,
            Micros, //
        }, //
    }, //
};

fn waveform(dimming: &Dimming, brightness: Option<u8>) -> Waveform {
    Waveform {
        period_ns: dimming.period_ns(),
        duty_ns: brightness.map_or(0, |brightness| dimming.duty_ns(brightness)),
    }
}

impl Board {
    /// Returns whether the line is high afterwards, in the sense of [`Outcome::High`].
    fn try_perform(&mut self, line: Line, action: Action) -> Result<bool> {
        let (dev, config) = (&self.dev, &self.config);

        match (self.handles.get(line).ok_or(ENODEV)?, action) {
            (Handle::Supply(supply), Action::Set(_, true)) => {
                // Its parent, or another user of a regulator that we cannot limit, may have moved.
                if let Some(refusal) = supply::objection(supply, line, config)? {
                    dev_err!(dev, "{}\n", format_args!("{refusal}"));
                    return Err(ERANGE);
                }
                supply.hold()?;
            }
            (Handle::Supply(supply), Action::Set(_, false)) => return supply.release(),
            (Handle::Input(gpio), Action::ReadErr) => return gpio.level(),
            (Handle::Output(gpio), Action::Set(_, on)) => gpio.drive(on)?,
            (Handle::Backlight(backlight), Action::Set(_, on)) => backlight.set(on)?,
            (Handle::Pwm(pwm, dimming), Action::Dim(brightness)) => {
                pwm.apply(waveform(dimming, Some(brightness)), true)?;
            }
            // It keeps running: a disabled PWM may float, and an open pin means full brightness.
            (Handle::Pwm(pwm, dimming), Action::Set(_, false)) => {
                pwm.apply(waveform(dimming, None), true)?;
            }
            (Handle::Bus(bus), Action::Set(_, on)) => {
                let register = config.model.and_then(|model| model.demo).ok_or(ENODEV)?;

                bus.write(register.address, register.index, on.into())?;
            }
            _ => return Err(EINVAL),
        }
        Ok(false)
    }

    /// Stops or restarts a PWM that is off, since some controllers will not suspend while one runs.
    pub(crate) fn rest_pwm(&mut self, rest: bool) {
        let has_blon = self.config.plan.wired.has(Line::Blon);

        if let Some(Handle::Pwm(pwm, dimming)) = self.handles.get(Line::Pwm) {
            if has_blon && !pwm.is_inverted() {
                // BLON keeps the lamp dark, and the next enable sets the PWM up afresh.
                let _ = pwm.apply(waveform(dimming, None), !rest);
            }
        }
    }
}

impl sequence::Board for Board {
    fn now(&self) -> Instant {
        self.clock.now()
    }

    fn vcc_fell_at(&self) -> Instant {
        match self.handles.0.first() {
            Some((Line::Vcc, Handle::Supply(vcc))) => vcc.fell_at(),
            _ => None,
        }
        .map_or(Instant::PAST, |time| self.clock.instant(time))
    }

    fn perform(&mut self, action: Action) -> Outcome {
        let (line, verb) = match action {
            Action::Set(line, true) => (line, "turn on"),
            Action::Set(line, false) => (line, "turn off"),
            Action::Dim(_) => (Line::Pwm, "set"),
            Action::ReadErr => (Line::Err, "read"),
        };
        let result = self.try_perform(line, action);

        if let (Err(error), false) = (result, self.failing.has(line)) {
            dev_err!(
                self.dev,
                "{}: cannot {}: error {}\n",
                line.name(),
                verb,
                error.to_errno()
            );
        }
        self.failing.set(line, result.is_err());

        match result {
            Ok(false) => Outcome::Done,
            Ok(true) => Outcome::High,
            Err(_) => Outcome::Failed,
        }
    }

    fn measured(&mut self, interval: Interval, time: Micros) {
        let delays = &self.config.plan.delays;
        let [t2_logged, t3_logged] = &mut self.overrun;

        self.measured[interval as usize] = Some(time);

        let (logged, limit, what) = match interval {
            Interval::T2 => (t2_logged, delays.t2, "T2, from VCC on to video,"),
            Interval::T3 => (t3_logged, delays.t3, "T3, from video off to VCC off,"),
            _ => return,
        };
        if let Some(limit) = limit.filter(|limit| time > (*limit).into() && !*logged) {
            *logged = true;
            dev_warn!(
                self.dev,
                "the host is slow: {} took up to {} ms, and the limit is {} ms\n",
                what,
                format_args!("{}", Decimal(time.0, 3)),
                limit.0
            );
        }
    }
}
