// SPDX-License-Identifier: GPL-2.0

//! The files in `Documentation/ABI/testing/sysfs-driver-panel-lvds-tv`.

use kernel::device::Device;

use super::Interfaces;
use crate::{
    abstractions::{
        compat::prelude::*,
        device::notify,
        sysfs::{
            Flag,
            Flags,
            Group, //
        }, //
    },
    spec::line::Line, //
};

const FAULT: &CStr = c"backlight_fault";

static LOCAL_DIMMING: Flag<Interfaces> = Flag::new(c"local_dimming", Line::LdEn, true);
static SCANNING_BACKLIGHT: Flag<Interfaces> = Flag::new(c"scanning_backlight", Line::ScnEn, true);
static STEREO_3D: Flag<Interfaces> = Flag::new(c"stereo_3d", Line::Mode3d, true);
static LOCAL_DIMMING_DEMO: Flag<Interfaces> = Flag::new(c"local_dimming_demo", Line::Demo, true);
static BACKLIGHT_FAULT: Flag<Interfaces> = Flag::new(FAULT, Line::Err, false);

static FLAGS: [Option<&Flag<Interfaces>>; 6] = [
    Some(&LOCAL_DIMMING),
    Some(&SCANNING_BACKLIGHT),
    Some(&STEREO_3D),
    Some(&LOCAL_DIMMING_DEMO),
    Some(&BACKLIGHT_FAULT),
    None,
];

impl Flags for Interfaces {
    type Key = Line;

    const GROUP: &'static Group<Self> = &Group::new(&FLAGS);

    fn has(&self, line: Line) -> bool {
        self.controller.config.plan.wired.has(line)
    }

    fn get(&self, line: Line) -> bool {
        let value = self.controller.read(|state| match line {
            Line::Err => state.sequence.fault(),
            _ => state.sequence.setting(line),
        });

        value == Some(true)
    }

    fn set(&self, line: Line, on: bool) -> Result {
        self.controller.change_setting(line, on)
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
