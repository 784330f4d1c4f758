// SPDX-License-Identifier: GPL-2.0

//! Carries the steps of the sequence out on real supplies and pins.

use kernel::{
    device::Device,
    prelude::*, //
};

use crate::{
    abstractions::{
        backlight::Backlight,
        gpio::Gpio,
        i2c::Bus,
        interrupt::WatchedGpio,
        pwm::{
            Pwm,
            Waveform, //
        },
        regulator::Supply, //
    },
    clock::Clock,
    controller::Controller,
    spec::{
        dimming::Dimming,
        dt::Config,
        line::{
            Line,
            Lines, //
        },
        sequence::{
            self,
            Action,
            Interval,
            Outcome, //
        },
        timing::Mode,
        units::{
            Decimal,
            Instant,
            Micros, //
        }, //
    }, //
};

/// What drives or reads one line.
pub(crate) enum Handle {
    Supply(Supply),
    Output(Gpio),
    Input(WatchedGpio<Controller>),
    Pwm(Pwm, Dimming),
    Backlight(Backlight),
    Bus(Bus),
}

/// The wired lines.
pub(crate) type Handles = KVec<(Line, Handle)>;

/// What is kept for the log and for debugfs.
#[derive(Default)]
pub(crate) struct Record {
    /// The mode of the last `prepare`, if that is known.
    pub(crate) mode: Option<Mode>,
    /// The last T2 to T6.
    pub(crate) measured: [Option<Micros>; 5],
    /// Whether the host's overrun of T2, and of T3, has been logged.
    overrun: [bool; 2],
    /// The lines whose failure has been logged, and that have not recovered.
    failing: Lines,
}

/// A panel's lines, for the time that its lock is held.
pub(crate) struct Board<'a> {
    pub(crate) dev: &'a Device,
    pub(crate) config: &'a Config,
    pub(crate) clock: Clock,
    pub(crate) handles: &'a mut Handles,
    pub(crate) record: &'a mut Record,
}

fn waveform(dimming: &Dimming, brightness: Option<u8>) -> Waveform {
    Waveform {
        period_ns: dimming.period_ns(),
        duty_ns: brightness.map_or(0, |brightness| dimming.duty_ns(brightness)),
    }
}

impl Board<'_> {
    fn handle(&mut self, line: Line) -> Option<&mut Handle> {
        let mut handles = self.handles.iter_mut();

        handles.find_map(|(wired, handle)| (*wired == line).then_some(handle))
    }

    /// Returns whether the line is high afterwards, in the sense of [`Outcome::High`].
    fn try_perform(&mut self, line: Line, action: Action) -> Result<bool> {
        let (dev, config) = (self.dev, self.config);

        match (self.handle(line).ok_or(ENODEV)?, action) {
            (Handle::Supply(supply), Action::Set(_, true)) => {
                // Its parent, or another user of a regulator that we cannot limit, may have moved.
                if let Some(microvolts) = supply.microvolts()? {
                    config.check_voltage(line, microvolts).map_err(|refusal| {
                        dev_err!(dev, "{}\n", format_args!("{refusal}"));
                        ERANGE
                    })?;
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

        if let Some(Handle::Pwm(pwm, dimming)) = self.handle(Line::Pwm) {
            if has_blon && !pwm.is_inverted() {
                // BLON keeps the lamp dark, and the next enable sets the PWM up afresh.
                let _ = pwm.apply(waveform(dimming, None), !rest);
            }
        }
    }
}

impl sequence::Board for Board<'_> {
    fn now(&self) -> Instant {
        self.clock.now()
    }

    fn vcc_fell_at(&self) -> Instant {
        match self.handles.first() {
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

        if let (Err(error), false) = (result, self.record.failing.has(line)) {
            dev_err!(
                self.dev,
                "{}: cannot {}: error {}\n",
                line.name(),
                verb,
                error.to_errno()
            );
        }
        self.record.failing.set(line, result.is_err());

        match result {
            Ok(false) => Outcome::Done,
            Ok(true) => Outcome::High,
            Err(_) => Outcome::Failed,
        }
    }

    fn measured(&mut self, interval: Interval, time: Micros) {
        let delays = &self.config.plan.delays;
        let [t2_logged, t3_logged] = &mut self.record.overrun;

        self.record.measured[interval as usize] = Some(time);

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
