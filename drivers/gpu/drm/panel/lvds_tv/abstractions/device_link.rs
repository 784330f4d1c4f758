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
    },
    of::OfNode, //
};

/// The device whose driver provides something, if one does.
///
/// The consumer sleeps, shuts down and is unbound before it.
pub(crate) struct Provider(Option<ARef<Device>>);

impl Provider {
    pub(crate) const NONE: Self = Self(None);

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

    /// The same for the device of `node`, or else of the nearest node above it that has one.
    pub(crate) fn link_to_node(dev: &Probing<'_>, node: OfNode) -> Result<Self> {
        let mut next = Some(node);

        while let Some(node) = next {
            // SAFETY: The node is valid, and the helper returns NULL or takes a reference.
            match unsafe { device::take_raw(bindings::lvds_tv_node_device(node.raw())) } {
                Some(supplier) => return Self::link(dev, &supplier),
                None => next = node.parent(),
            }
        }
        Ok(Self::NONE)
    }

    /// Returns whether its driver, or that of a device above it, is being unbound.
    ///
    /// Ask only until the consumer's own unbinding has ended, which is what they wait for.
    pub(crate) fn is_leaving(&self) -> bool {
        // SAFETY: We hold a reference to the device. The helper goes on to a parent only while the
        // device is registered, and so holds that.
        let unbinding = |dev| unsafe { bindings::lvds_tv_is_unbinding(device::raw(dev)) };

        self.0.as_deref().is_some_and(unbinding)
    }
}
