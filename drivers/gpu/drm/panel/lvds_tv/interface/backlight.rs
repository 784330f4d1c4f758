// SPDX-License-Identifier: GPL-2.0

//! The backlight device of a built-in converter.

use kernel::{
    prelude::*,
    sync::Arc, //
};

use crate::{
    abstractions::backlight::{
        self,
        BacklightOps, //
    },
    controller::Controller,
    spec::{
        dimming::MAX_BRIGHTNESS,
        line::{
            Line,
            Lines, //
        }, //
    }, //
};

pub(crate) type Registration = backlight::Registration<Controller>;

/// Registers the device, if any input of the converter is wired.
pub(crate) fn register(panel: &Arc<Controller>) -> Result<Option<Registration>> {
    let wired = panel.config.plan.wired;

    if !(wired & Lines::CONVERTER).any() {
        return Ok(None);
    }

    // Userspace divides by the greatest brightness, so it is not 0 even where nothing dims.
    let max = if wired.has(Line::Pwm) {
        MAX_BRIGHTNESS
    } else {
        1
    };
    let brightness = panel.read(|state| state.sequence.brightness());

    Registration::new(&panel.dev, panel.clone(), brightness.unwrap_or(max), max).map(Some)
}

impl BacklightOps for Controller {
    fn update_status(&self, on: bool, brightness: u8) {
        self.update(|state| state.sequence.set_backlight(on, brightness));
    }
}
