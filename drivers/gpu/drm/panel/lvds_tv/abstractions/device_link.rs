// SPDX-License-Identifier: GPL-2.0

//! Ties a device to a supplier, whatever `fw_devlink` is set to.
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use kernel::{
    device::Device,
    error::from_err_ptr,
    prelude::*,
    sync::aref::ARef, //
};

use super::{
    bindings,
    device::{
        self,
        Probing, //
    }, //
};

/// The device whose driver provides something, if one does.
///
/// The consumer sleeps, shuts down and is unbound before it.
pub(super) struct Provider(Option<ARef<Device>>);

impl Provider {
    pub(super) const NONE: Self = Self(None);

    /// Links `dev` to `supplier`, or to the nearest device above it that has a driver.
    ///
    /// Defers while that driver is in its probe, which may yet fail.
    pub(super) fn link(dev: &Probing<'_>, supplier: &Device) -> Result<Self> {
        // SAFETY: Both devices are valid, and `dev` is being probed. The helper returns an error
        // or NULL, or takes a reference.
        let provider = unsafe {
            let raw = bindings::lvds_tv_depend_on(device::raw(dev), device::raw(supplier));

            device::take_raw(from_err_ptr(raw)?)
        };

        Ok(Self(provider))
    }

    /// Returns whether its driver is being unbound, which waits for the consumer's to go first.
    pub(super) fn is_leaving(&self) -> bool {
        // SAFETY: We hold a reference to the device.
        let unbinding = |dev| unsafe { bindings::lvds_tv_is_unbinding(device::raw(dev)) };

        self.0.as_deref().is_some_and(unbinding)
    }
}
