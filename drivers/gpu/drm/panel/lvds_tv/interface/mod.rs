// SPDX-License-Identifier: GPL-2.0

//! Who asks: DRM, the backlight class, sysfs and debugfs.
//!
//! Each file turns the calls of one of them into calls of the [`Controller`].

mod backlight;
mod debugfs;
mod panel;
mod sysfs;

use kernel::prelude::*;

use crate::{
    abstractions::{
        device::Probing,
        drm_panel, //
    },
    controller::{
        Controller,
        Running, //
    }, //
};

pub(crate) use sysfs::fault_changed;

/// A panel with everything that it offers to the rest of the kernel and to userspace.
///
/// Fields are dropped in this order, so the panel is off before anything is unregistered.
pub(crate) struct Interfaces {
    pub(crate) controller: Running,
    _panel: drm_panel::Registration<Controller>,
    _backlight: Option<backlight::Registration>,
    _debugfs: debugfs::File,
}

impl Interfaces {
    /// Registers them. The driver core adds the sysfs files once the probe has succeeded.
    pub(crate) fn register(dev: &Probing<'_>, controller: Running) -> Result<Self> {
        Ok(Self {
            _backlight: backlight::register(&controller)?,
            _debugfs: debugfs::register(&controller)?,
            // Last, since hosts can use the panel from here on.
            _panel: drm_panel::Registration::new(dev, controller.clone())?,
            controller,
        })
    }
}
