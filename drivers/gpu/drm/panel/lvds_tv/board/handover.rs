// SPDX-License-Identifier: GPL-2.0

//! Finds out how the boot loader, or an earlier binding of this driver, has left the lines.

use super::{
    Board,
    Handle, //
};
use crate::{
    abstractions::device::Probing,
    spec::sequence::Found, //
};

impl Board {
    /// Reads the lines, and holds the supplies that are on. A sequence must own them from here.
    pub(crate) fn take_over(&mut self, dev: &Probing<'_>) -> Found {
        let converter = &self.config.converter;
        let mut found = Found {
            brightness: self.config.brightness,
            ..Found::default()
        };

        for (line, handle) in self.handles.0.iter_mut() {
            // `None` is a line that nobody drives, or that cannot be read.
            let level = match handle {
                Handle::Supply(supply) => Some(supply.left_on() && supply.hold().is_ok()),
                Handle::Output(gpio) => gpio.driven_level(dev),
                // One that is dark still has to be blanked, or userspace could light it.
                Handle::Backlight(backlight) => backlight.is_lit().then_some(true),
                Handle::Pwm(pwm, dimming) => pwm.read().map(|wave| {
                    if wave.duty_ns == 0 {
                        return false;
                    }
                    found.brightness = dimming.brightness(wave.duty_ns, wave.period_ns);
                    // Brightness 0 also stands for any duty below the converter's least.
                    found.dimmed =
                        converter.check_period(wave.period_ns).is_ok() && found.brightness > 0;
                    true
                }),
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
}
