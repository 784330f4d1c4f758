// SPDX-License-Identifier: GPL-2.0

//! Gets hold of a panel's suppliers without an edge on any line.

use kernel::{
    device::Device,
    prelude::*,
    sync::Arc, //
};

use super::{
    Board,
    Clock,
    Dimmer,
    Handle,
    Handles,
    Intervals,
    PanelSupply, //
};
use crate::{
    abstractions::{
        backlight::Backlight,
        device::{
            probe_error,
            Probing, //
        },
        gpio::Gpio,
        i2c::I2cBus,
        interrupt::{
            EdgeHandler,
            WatchedGpio, //
        },
        pwm::Pwm, //
    },
    spec::{
        dimming::WrongPeriod,
        dt::{
            Config,
            Refusal, //
        },
        line::{
            Line,
            Lines, //
        }, //
    }, //
};

/// Logs `refusal`, and returns the error for the probe.
pub(super) fn refuse(dev: &Device, refusal: &Refusal) -> Error {
    probe_error(dev, EINVAL, format_args!("{refusal}"))
}

/// Logs why the supplier of `line` cannot be had, and returns `error` for the probe.
fn unavailable(dev: &Device, line: Line, error: Error) -> Error {
    let remedy = match error {
        EPROBE_DEFER => "waiting for its supplier; is that node enabled and its driver loaded?",
        EBUSY => "is in use; remove it from the other node",
        ENODEV => "is not available; enable its supplier's node and subsystem",
        _ => "cannot be used; check the phandle and the number of cells",
    };

    probe_error(dev, error, format_args!("{}: {remedy}", line.name()))
}

/// The claiming of one panel's lines.
struct Claim<'a, T> {
    dev: &'a Probing<'a>,
    config: &'a Config,
    on_err: &'a Arc<T>,
    /// Kept until every line is claimed, since a deferred probe would log it again and again.
    warning: Option<WrongPeriod>,
}

impl<T: EdgeHandler> Claim<'_, T> {
    fn line(&mut self, line: Line) -> Result<Handle> {
        let (dev, config) = (self.dev, self.config);
        let property = line.property();
        let unavailable = |error| unavailable(dev, line, error);

        match line {
            _ if Lines::SUPPLIES.has(line) => {
                let supply = PanelSupply::get(dev, line, config).map_err(unavailable)?;

                match supply.objection(config).map_err(unavailable)? {
                    Some(refusal) => Err(refuse(dev, &refusal)),
                    None => Ok(Handle::Supply(supply)),
                }
            }
            Line::Pwm => {
                let pwm = Pwm::get(dev, None).map_err(unavailable)?;
                let (scale, warning) = config
                    .dimming(pwm.period_ns())
                    .map_err(|refusal| refuse(dev, &refusal))?;
                let adim = match config.analog.lamp_current {
                    true => Some(Pwm::get(dev, Some(c"adim")).map_err(unavailable)?),
                    false => None,
                };

                self.warning = warning;
                Ok(Handle::Pwm(Dimmer { pwm, scale, adim }))
            }
            Line::Straps => {
                let count = Gpio::count(dev, property).map_err(unavailable)?;
                let mut pins = KVec::new();

                config
                    .check_straps(count)
                    .map_err(|refusal| refuse(dev, &refusal))?;
                for index in 0..count {
                    let pin = Gpio::nth_as_is(dev, property, index).map_err(unavailable)?;

                    pins.push(pin, GFP_KERNEL)?;
                }
                Ok(Handle::Outputs(pins))
            }
            Line::Backlight => Backlight::get(dev, property)
                .map(Handle::Backlight)
                .map_err(unavailable),
            Line::Demo => I2cBus::get(dev, property)
                .map(Handle::Bus)
                .map_err(unavailable),
            Line::Err => Gpio::input(dev, property)
                .and_then(|gpio| {
                    WatchedGpio::new(gpio, c"panel-backlight-fault", self.on_err.clone())
                })
                .map(Handle::Input)
                .map_err(unavailable),
            Line::Reset => Gpio::as_is(dev, property)
                .and_then(|mut gpio| gpio.drive(true).map(|()| Handle::Output(gpio)))
                .map_err(unavailable),
            _ => Gpio::as_is(dev, property)
                .map(Handle::Output)
                .map_err(unavailable),
        }
    }
}

impl Board {
    /// Gets every wired line. It asserts a reset that is not pulsed, and switches nothing else.
    ///
    /// `on_err` hears of each edge on the converter's fault pin.
    pub(crate) fn claim<T: EdgeHandler>(
        dev: &Probing<'_>,
        config: Arc<Config>,
        clock: Clock,
        on_err: &Arc<T>,
    ) -> Result<Self> {
        let mut claim = Claim {
            dev,
            config: &config,
            on_err,
            warning: None,
        };
        let mut handles = KVec::new();

        // Some chips let go of a pin, or stop a PWM, that is given back. So that a deferral does
        // not cut a lit panel, those come after everything that the driver core may not wait for.
        let wired = config.plan.wired;
        let harmless = wired & (Lines::SUPPLIES | Lines::of(&[Line::Backlight, Line::Demo]));

        for line in [harmless, wired - harmless]
            .into_iter()
            .flat_map(Lines::iter)
        {
            handles.push((line, claim.line(line)?), GFP_KERNEL)?;
        }
        if let Some(warning) = claim.warning {
            dev_warn!(**dev, "{}\n", format_args!("{warning}"));
        }

        Ok(Self {
            dev: dev.to_aref(),
            config,
            clock,
            handles: Handles(handles),
            lamp_current: 100,
            intervals: Intervals::NONE,
            overrun: [false; 2],
            // `try_pwm()` reports a PWM that fails during the probe.
            failing: Line::Pwm.into(),
            blon_is_low: false,
        })
    }
}
