// SPDX-License-Identifier: GPL-2.0

//! The files in `Documentation/ABI/testing/sysfs-driver-panel-lvds-tv`.

use kernel::{
    device::Device,
    prelude::*, //
};

use crate::{
    abstractions::{
        device::notify,
        sysfs::{
            Flag,
            Flags,
            Group, //
        }, //
    },
    spec::{
        line::Line,
        sequence::SettingError, //
    },
    LvdsTv, //
};

const FAULT: &CStr = c"backlight_fault";

static LOCAL_DIMMING: Flag<LvdsTv> = Flag::new(c"local_dimming", Line::LdEn, true);
static SCANNING_BACKLIGHT: Flag<LvdsTv> = Flag::new(c"scanning_backlight", Line::ScnEn, true);
static STEREO_3D: Flag<LvdsTv> = Flag::new(c"stereo_3d", Line::Mode3d, true);
static LOCAL_DIMMING_DEMO: Flag<LvdsTv> = Flag::new(c"local_dimming_demo", Line::Demo, true);
static BACKLIGHT_FAULT: Flag<LvdsTv> = Flag::new(FAULT, Line::Err, false);

static FLAGS: [Option<&Flag<LvdsTv>>; 6] = [
    Some(&LOCAL_DIMMING),
    Some(&SCANNING_BACKLIGHT),
    Some(&STEREO_3D),
    Some(&LOCAL_DIMMING_DEMO),
    Some(&BACKLIGHT_FAULT),
    None,
];

impl Flags for LvdsTv {
    type Key = Line;

    const GROUP: &'static Group<Self> = &Group::new(&FLAGS);

    fn has(&self, line: Line) -> bool {
        self.controller.config.plan.wired.has(line)
    }

    fn get(&self, line: Line) -> bool {
        let mut value = false;

        self.controller.with(&mut |sequence, _| {
            value = match line {
                Line::Err => sequence.fault(),
                _ => sequence.setting(line),
            };
        });
        value
    }

    fn set(&self, line: Line, on: bool) -> Result {
        let mut result = Ok(());

        self.controller
            .with(&mut |sequence, board| result = sequence.change_setting(line, on, board));
        result.map_err(|error| match error {
            SettingError::WrongMode => EINVAL,
            SettingError::Failed => EIO,
        })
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
