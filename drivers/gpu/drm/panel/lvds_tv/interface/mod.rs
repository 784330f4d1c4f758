// SPDX-License-Identifier: GPL-2.0

//! Who asks: DRM, the backlight class, sysfs, debugfs, and the probes of other drivers.
//!
//! Each file turns the calls of one of them into calls of the [`Controller`].

mod backlight;
mod debugfs;
mod handover;
mod panel;
pub(crate) mod rivals;
mod sysfs;

use kernel::prelude::*;

use crate::{
    abstractions::{
        bus::BusWatch,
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
    _handover: Option<BusWatch>,
    pub(crate) controller: Running,
    _panel: drm_panel::Registration<Controller>,
    _backlight: Option<backlight::Registration>,
    _debugfs: debugfs::File,
}

impl Interfaces {
    /// Registers them. The driver core adds the sysfs files once the probe has succeeded.
    pub(crate) fn register(dev: &Probing<'_>, controller: Running) -> Result<Self> {
        Ok(Self {
            _handover: handover::watch(&controller)?,
            _backlight: backlight::register(&controller)?,
            _debugfs: debugfs::register(&controller)?,
            // Last, since hosts can use the panel from here on.
            _panel: drm_panel::Registration::new(dev, controller.clone())?,
            controller,
        })
    }
}
