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

/// What a file stands for.
#[derive(Clone, Copy)]
pub(crate) enum File {
    /// An option that is turned on and off through this line.
    Switch(Line),
    LampCurrent,
    Fault,
}

const fn switch(name: &'static CStr, line: Line) -> Attribute<Interfaces> {
    Attribute::new(name, File::Switch(line), true)
}

static LOCAL_DIMMING: Attribute<Interfaces> = switch(c"local_dimming", Line::LdEn);
static SCANNING_BACKLIGHT: Attribute<Interfaces> = switch(c"scanning_backlight", Line::ScnEn);
static STEREO_3D: Attribute<Interfaces> = switch(c"stereo_3d", Line::Mode3d);
static LOCAL_DIMMING_DEMO: Attribute<Interfaces> = switch(c"local_dimming_demo", Line::Demo);
static LAMP_CURRENT: Attribute<Interfaces> =
    Attribute::new(c"lamp_current_percent", File::LampCurrent, true);
static BACKLIGHT_FAULT: Attribute<Interfaces> = Attribute::new(FAULT, File::Fault, false);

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
    type Key = File;

    const GROUP: &'static Group<Self> = &Group::new(&ATTRIBUTES);

    fn has(&self, file: File) -> bool {
        let config = &self.controller.config;

        match file {
            File::Switch(line) => config.plan.wired.has(line),
            File::LampCurrent => config.analog.lamp_current,
            File::Fault => config.plan.wired.has(Line::Err),
        }
    }

    fn get(&self, file: File) -> u32 {
        let value = self.controller.read(|state| match file {
            File::LampCurrent => state.board.lamp_current,
            File::Fault => state.sequence.fault().into(),
            File::Switch(line) => state.sequence.setting(line).into(),
        });

        value.unwrap_or(0)
    }

    fn set(&self, file: File, text: &[u8]) -> Result {
        if let File::Switch(line) = file {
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
