// SPDX-License-Identifier: GPL-2.0

//! The files in `Documentation/ABI/testing/sysfs-driver-panel-lvds-tv`.

use kernel::{
    device::Device,
    str::kstrtobool_bytes, //
};

use super::Interfaces;
use crate::{
    abstractions::{
        compat::prelude::*,
        device::notify,
        sysfs::{
            Attribute,
            Attributes,
            Group, //
        }, //
    },
    spec::{
        dimming::LAMP_CURRENT_PERCENT,
        line::Line, //
    }, //
};

const FAULT: &CStr = c"backlight_fault";

static LOCAL_DIMMING: Attribute<Interfaces> = Attribute::new(c"local_dimming", Line::LdEn, true);
static SCANNING_BACKLIGHT: Attribute<Interfaces> =
    Attribute::new(c"scanning_backlight", Line::ScnEn, true);
static STEREO_3D: Attribute<Interfaces> = Attribute::new(c"stereo_3d", Line::Mode3d, true);
static LOCAL_DIMMING_DEMO: Attribute<Interfaces> =
    Attribute::new(c"local_dimming_demo", Line::Demo, true);
static LAMP_CURRENT: Attribute<Interfaces> =
    Attribute::new(c"lamp_current_percent", Line::Pwm, true);
static BACKLIGHT_FAULT: Attribute<Interfaces> = Attribute::new(FAULT, Line::Err, false);

static ATTRIBUTES: [Option<&Attribute<Interfaces>>; 7] = [
    Some(&LOCAL_DIMMING),
    Some(&SCANNING_BACKLIGHT),
    Some(&STEREO_3D),
    Some(&LOCAL_DIMMING_DEMO),
    Some(&LAMP_CURRENT),
    Some(&BACKLIGHT_FAULT),
    None,
];

impl Attributes for Interfaces {
    type Key = Line;

    const GROUP: &'static Group<Self> = &Group::new(&ATTRIBUTES);

    fn has(&self, line: Line) -> bool {
        let config = &self.controller.config;

        match line {
            Line::Pwm => config.analog.lamp_current,
            _ => config.plan.wired.has(line),
        }
    }

    fn get(&self, line: Line) -> u32 {
        let value = self.controller.read(|state| match line {
            Line::Pwm => state.board.lamp_current,
            Line::Err => state.sequence.fault().into(),
            _ => state.sequence.setting(line).into(),
        });

        value.unwrap_or(0)
    }

    fn set(&self, line: Line, text: &[u8]) -> Result {
        if line != Line::Pwm {
            return self
                .controller
                .change_setting(line, kstrtobool_bytes(text)?);
        }

        let percent = core::str::from_utf8(text.trim_ascii_end())?.parse().ok();
        let percent = percent
            .filter(|percent| LAMP_CURRENT_PERCENT.contains(*percent))
            .ok_or(EINVAL)?;

        self.controller.update(|state| {
            state.board.lamp_current = percent;
            state.sequence.dim_again();
        });
        Ok(())
    }
}

/// Tells the log and userspace that the converter's fault has come or gone.
pub(crate) fn fault_changed(dev: &Device, fault: bool) {
    if fault {
        dev_err!(
            dev,
            "the converter reports a fault; backlight off until the next enable\n"
        );
    }
    notify(
        dev,
        FAULT,
        if fault {
            c"BACKLIGHT_FAULT=1"
        } else {
            c"BACKLIGHT_FAULT=0"
        },
    );
}
