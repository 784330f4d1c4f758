// SPDX-License-Identifier: GPL-2.0

//! Gets hold of a panel's suppliers without an edge on any line, and sees how they were left.

use kernel::{
    device::Device,
    prelude::*,
    sync::Arc, //
};

use crate::{
    abstractions::{
        backlight::Backlight,
        device::probe_error,
        gpio::Gpio,
        i2c::Bus,
        interrupt::WatchedGpio,
        pwm::Pwm,
        regulator::Supply, //
    },
    board::{
        Handle,
        Handles, //
    },
    controller::Controller,
    spec::{
        dt::{
            Config,
            Refusal, //
        },
        line::{
            Line,
            Lines, //
        },
        sequence::Found, //
    }, //
};

/// Logs `refusal`, and returns the error for the probe.
pub(crate) fn refuse(dev: &Device, refusal: &Refusal) -> Error {
    probe_error(dev, EINVAL, format_args!("{refusal}"))
}

fn unavailable(dev: &Device, line: Line, error: Error) -> Error {
    let remedy = match error {
        EPROBE_DEFER => "waiting for its supplier; is that node enabled and its driver loaded?",
        EBUSY => "is in use; remove it from the other node",
        ENODEV => "is not available; enable its supplier's node and subsystem",
        _ => "cannot be used; check the phandle and the number of cells",
    };

    probe_error(dev, error, format_args!("{}: {remedy}", line.name()))
}

/// Brings a supply into its range and keeps other users from moving it out, as far as it can be.
fn adjust(supply: &Supply, line: Line, config: &Config) {
    let Some(needed) = config.voltage(line) else {
        return;
    };
    let [min, typical, max] = [needed.range.min, needed.typical, needed.range.max]
        .map(|microvolts| microvolts.try_into().unwrap_or(i32::MAX));

    // The core picks the lowest voltage of a range.
    let lowest = match supply.microvolts() {
        Ok(Some(now)) if (min..=max).contains(&now) => now,
        _ if supply.supports(typical, max) => typical,
        _ => min,
    };

    // The voltage that results is what counts, and the caller checks it.
    let _ = supply.set_microvolts(lowest, max);
}

fn claim_one(line: Line, controller: &Arc<Controller>) -> Result<Handle> {
    let (dev, config) = (&*controller.dev, &controller.config);
    let property = line.property();
    let unavailable = |error| unavailable(dev, line, error);

    match line {
        _ if Lines::SUPPLIES.has(line) => {
            let supply = Supply::get(dev, property).map_err(unavailable)?;

            adjust(&supply, line, config);
            if let Some(microvolts) = supply.microvolts().map_err(unavailable)? {
                config
                    .check_voltage(line, microvolts)
                    .map_err(|refusal| refuse(dev, &refusal))?;
            }
            Ok(Handle::Supply(supply))
        }
        Line::Pwm => {
            let pwm = Pwm::get(dev).map_err(unavailable)?;
            let (dimming, _) = config
                .dimming(pwm.period_ns())
                .map_err(|refusal| refuse(dev, &refusal))?;

            Ok(Handle::Pwm(pwm, dimming))
        }
        Line::Backlight => Backlight::get(dev, property)
            .map(Handle::Backlight)
            .map_err(unavailable),
        Line::Demo => Bus::get(dev, property)
            .map(Handle::Bus)
            .map_err(unavailable),
        Line::Err => Gpio::input(dev, property)
            .and_then(|gpio| WatchedGpio::new(gpio, c"panel-backlight-fault", controller.clone()))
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

/// Gets every wired line. If that fails or is deferred, a lit panel stays lit.
pub(crate) fn claim(controller: &Arc<Controller>) -> Result<Handles> {
    let wired = controller.config.plan.wired;
    let mut handles = Handles::with_capacity(wired.iter().count(), GFP_KERNEL)?;

    for line in wired.iter() {
        handles.push_within_capacity((line, claim_one(line, controller)?))?;
    }
    Ok(handles)
}

/// Reads the lines, and holds the supplies that are on. The sequence must own them from here.
pub(crate) fn take_over(handles: &mut Handles, dev: &Device, config: &Config) -> Found {
    let mut found = Found {
        brightness: config.brightness,
        ..Found::default()
    };

    for (line, handle) in handles.iter_mut() {
        let level = match handle {
            Handle::Supply(supply) => Some(supply.left_on() && supply.hold().is_ok()),
            Handle::Output(gpio) => gpio.driven_level(),
            // One that is dark still has to be blanked, or userspace could light it.
            Handle::Backlight(backlight) => backlight.is_lit().then_some(true),
            Handle::Pwm(pwm, dimming) => {
                // Here and not in `claim()`, which a deferred probe repeats.
                if let Err(wrong) = config.converter.check_period(pwm.period_ns()) {
                    dev_warn!(dev, "{}\n", format_args!("{wrong}"));
                }

                pwm.read().map(|wave| {
                    if wave.duty_ns == 0 {
                        return false;
                    }
                    found.brightness = dimming.brightness(wave.duty_ns, wave.period_ns);
                    found.dimmed = config.converter.check_period(wave.period_ns).is_ok()
                        && found.brightness > 0;
                    true
                })
            }
            Handle::Input(gpio) => {
                found.err_interrupt = gpio.has_interrupt();
                continue;
            }
            Handle::Bus(_) => continue,
        };

        found.on.set(*line, level == Some(true));
        found.floating.set(*line, level.is_none());
    }
    found
}
