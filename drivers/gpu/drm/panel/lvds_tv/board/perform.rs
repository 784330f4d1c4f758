// SPDX-License-Identifier: GPL-2.0

//! Carries the steps of the sequence out on real supplies and pins.

use kernel::{
    device::Device,
    prelude::*, //
};

use super::{
    supply::TurnedOn,
    Board,
    Handle, //
};
use crate::spec::{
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
        Micros,
        Millis, //
    }, //
};

impl Board {
    /// Returns whether the line is high, in the sense of [`Outcome::High`].
    fn try_perform(&mut self, line: Line, action: Action) -> Result<bool> {
        let dark_anyway = action == Action::Set(Line::Pwm, false) && self.is_dark_anyway();
        let (dev, config) = (&self.dev, &self.config);

        match (self.handles.get(line).ok_or(ENODEV)?, action) {
            (Handle::Supply(supply), Action::Set(_, true)) => {
                let delays = &config.plan.delays;
                let settling = match line {
                    Line::Vcc => Millis(delays.t1.0 + delays.t2_min.max(delays.reset_hold).0),
                    _ => config.plan.longest_rise(line),
                };
                let turned_on = supply.turn_on(dev, config, settling)?;
                let (already, start_up) = match turned_on {
                    TurnedOn::Already => (true, Micros(0)),
                    TurnedOn::Now(start_up) => (false, start_up),
                };

                if line == Line::Vcc {
                    self.start_up = start_up;
                }
                return Ok(already);
            }
            (Handle::Supply(supply), Action::Set(_, false)) => return supply.supply.release(),
            (Handle::Input(gpio), Action::ReadErr) => return gpio.level(),
            (Handle::Output(gpio), Action::Set(_, on)) => {
                gpio.drive(on != (line == Line::Release))?
            }
            // Each pin is tried, so that one that is stuck does not keep the others on.
            (Handle::Outputs(pins), Action::Set(_, on)) => {
                let results = pins.iter_mut().map(|pin| pin.drive(on));

                results.reduce(Result::and).unwrap_or(Ok(()))?;
            }
            (Handle::Backlight(backlight), Action::Set(_, on)) => backlight.set(on)?,
            (Handle::Pwm(dimmer), Action::Dim(brightness)) => {
                dimmer.dim(brightness, self.lamp_current)?
            }
            (Handle::Pwm(dimmer), Action::Set(_, false)) => dimmer.off(dark_anyway)?,
            (Handle::Bus(bus), Action::Set(_, on)) => {
                let register = config.model.and_then(|model| model.demo).ok_or(ENODEV)?;

                bus.write(register.address, register.index, on.into())?;
            }
            _ => return Err(EINVAL),
        }
        Ok(false)
    }

    /// Returns whether BLON or VBL keeps the lamp dark, whatever the PWM's pin does.
    fn is_dark_anyway(&mut self) -> bool {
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

    /// Warns of a T2 or T3 that is longer than the datasheet allows, once for each.
    fn check_overrun(&mut self, interval: Interval, time: Micros) {
        let delays = &self.config.plan.delays;
        let [t2_logged, t3_logged] = &mut self.overrun;
        let (logged, limit, what) = match interval {
            Interval::T2 => (t2_logged, delays.t2, "T2, from VCC on to video,"),
            Interval::T3 => (t3_logged, delays.t3, "T3, from video off to VCC off,"),
            _ => return,
        };
        let Some(limit) = limit.filter(|limit| time > (*limit).into() && !*logged) else {
            return;
        };
        let (time, limit) = (Decimal(time.0, 3), limit.0);

        *logged = true;
        match self.handles.get(Line::Vcc) {
            Some(Handle::Supply(vcc)) if interval == Interval::T2 && self.start_up.0 > 0 => warn(
                &self.dev,
                format_args!(
                    "{what} took up to {time} ms with power-supply's start-up delay of {} ms, and \
                     the limit is {limit} ms",
                    Decimal(vcc.stated_rise.0, 3)
                ),
            ),
            _ => warn(
                &self.dev,
                format_args!(
                    "the host is slow: {what} took up to {time} ms, and the limit is {limit} ms"
                ),
            ),
        }
    }
}

fn warn(dev: &Device, message: core::fmt::Arguments<'_>) {
    dev_warn!(dev, "{}\n", message);
}

impl sequence::Board for Board {
    fn now(&self) -> Instant {
        self.clock.now()
    }

    fn vcc_fell_at(&self) -> Instant {
        match self.handles.0.first() {
            Some((Line::Vcc, Handle::Supply(vcc))) => vcc.supply.fell_at(),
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
        if line == Line::Blon {
            self.blon_is_low = result.is_ok() && action == Action::Set(line, false);
        }

        match result {
            Ok(false) => Outcome::Done,
            Ok(true) => Outcome::High,
            Err(_) => Outcome::Failed,
        }
    }

    fn measured(&mut self, interval: Interval, time: Micros) {
        // The sequence takes VCC to come on when its regulator returns, which is after any
        // start-up delay.
        let time = match interval {
            Interval::T2 => Micros(time.0.saturating_add(self.start_up.0)),
            Interval::T4 => Micros(time.0.saturating_sub(self.start_up.0)),
            _ => time,
        };

        self.measured[interval as usize] = Some(time);
        self.check_overrun(interval, time);
    }
}
