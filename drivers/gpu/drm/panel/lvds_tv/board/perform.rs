// SPDX-License-Identifier: GPL-2.0

//! Carries the steps of the sequence out on real supplies and pins.

use kernel::prelude::*;

use super::{
    supply::TurnedOn,
    Board,
    Handle, //
};
use crate::spec::{
    line::Line,
    sequence::{
        Action,
        Hardware,
        Interval,
        StepResult, //
    },
    units::{
        Instant,
        Micros,
        Millis, //
    }, //
};

impl Board {
    fn try_perform(&mut self, line: Line, action: Action) -> Result<StepResult> {
        let done_unless = |happened, result| if happened { result } else { StepResult::Done };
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
                    self.intervals.start_up = start_up;
                }
                return Ok(done_unless(already, StepResult::KeptOn));
            }
            (Handle::Supply(supply), Action::Set(_, false)) => {
                return Ok(done_unless(supply.supply.release()?, StepResult::KeptOn))
            }
            (Handle::Input(gpio), Action::ReadErr) => {
                return Ok(done_unless(gpio.level()?, StepResult::Fault))
            }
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
        Ok(StepResult::Done)
    }
}

impl Hardware for Board {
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

    fn perform(&mut self, action: Action) -> StepResult {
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

        result.unwrap_or(StepResult::Failed)
    }

    fn measured(&mut self, interval: Interval, time: Micros) {
        let time = self.intervals.record(interval, time);

        self.check_overrun(interval, time);
    }
}
