// SPDX-License-Identifier: GPL-2.0

//! Finds out how the boot loader, or an earlier binding of this driver, has left the lines.

use super::{
    Board,
    Clock,
    Handle, //
};
use crate::spec::{
    line::{
        Line,
        Lines, //
    },
    sequence::{
        Found,
        Plan,
        Sequence, //
    },
    units::Micros, //
};

impl Board {
    /// Returns the plan from the panel's node, completed with what its suppliers say.
    pub(crate) fn plan(&self) -> Plan {
        let mut plan = self.config.plan;

        for (line, handle) in &self.handles.0 {
            match handle {
                Handle::Supply(supply) => {
                    plan.rising.set(*line, supply.stated_rise.0 == 0);
                    // Then it can only be the enable pin that switches VCC.
                    if *line == Line::Vcc && !supply.switched {
                        plan.rising.set(Line::Enable, true);
                    }
                }
                Handle::Pwm(dimmer) => {
                    plan.pwm_lag = Micros(dimmer.longest_period_ns().div_ceil(1000));
                }
                _ => {}
            }
        }
        plan
    }

    /// Reads the lines after hibernation, and holds the supplies that are on.
    ///
    /// A fixed regulator reports what it was last told, and not its pin. So if the boot loader has
    /// turned on a pin that `sequence` left off, the device tree is believed about the supplies.
    pub(crate) fn take_over_again(&mut self, sequence: &Sequence) -> Found {
        let mut found = self.take_over();

        if ((found.on & (Lines::PANEL | Lines::LAMP)) - Lines::SUPPLIES)
            .iter()
            .any(|line| !sequence.is_on(line))
        {
            for (line, handle) in self.handles.0.iter_mut() {
                if let Handle::Supply(supply) = handle {
                    if supply.boot_on && supply.supply.hold().is_ok() {
                        found.on.set(*line, true);
                    }
                }
            }
        }
        found
    }

    /// Reads the lines, and holds the supplies that are on. A sequence must own them from here.
    pub(crate) fn take_over(&mut self) -> Found {
        let converter = &self.config.converter;
        let mut found = Found {
            brightness: self.config.brightness,
            off_since: self.config.off_at_boot.map(Clock::before_boot),
            ..Found::default()
        };

        for (line, handle) in self.handles.0.iter_mut() {
            // `None` is a line that nobody drives, or that cannot be read.
            let level = match handle {
                Handle::Supply(supply) => {
                    // The regulator core has turned it on, whatever the firmware did.
                    if *line == Line::Vcc && supply.boot_on && supply.switched {
                        found.off_since = None;
                    }
                    Some(supply.supply.adopt())
                }
                Handle::Output(gpio) if *line == Line::Release => {
                    gpio.driven_level().map(|asserted| !asserted)
                }
                // Pins that disagree have to be written, like those that float.
                Handle::Outputs(pins) => pins
                    .iter_mut()
                    .map(|pin| pin.driven_level())
                    .reduce(|all, level| all.filter(|_| all == level))
                    .flatten(),
                Handle::Output(gpio) => match gpio.driven_level() {
                    // An open enable pin is known not to have powered the panel.
                    None if *line == Line::Enable && found.off_since.is_some() => {
                        gpio.drive(false).ok().map(|()| false)
                    }
                    level => level,
                },
                // One that is dark still has to be blanked, or userspace could light it.
                Handle::Backlight(backlight) => backlight.is_lit().then_some(true),
                Handle::Pwm(dimmer) => dimmer.pwm.read().map(|wave| {
                    // A converter that is dimmed by a voltage is still lit at 0 V.
                    if wave.duty_ns == 0 && !self.config.analog.dimming {
                        return false;
                    }
                    found.brightness = dimmer.scale.brightness(wave.duty_ns, wave.period_ns);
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
        self.blon_is_low = (self.config.plan.wired - found.on - found.floating).has(Line::Blon);
        found
    }
}
