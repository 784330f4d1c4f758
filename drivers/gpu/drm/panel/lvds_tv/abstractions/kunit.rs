// SPDX-License-Identifier: GPL-2.0

//! What the KUnit suites need of the kernel: a device with a device tree, and a panel's host.

use core::ptr;

use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    faux, //
};

use super::{
    bindings,
    compat::{
        self,
        prelude::*, //
    },
    device::{
        self,
        Probing, //
    },
};

extern "C" {
    static __dtbo_lvds_tv_kunit_begin: u8;
    static __dtbo_lvds_tv_kunit_end: u8;
}

/// `tests/lvds_tv_kunit.dtso`, for as long as it is applied.
struct Overlay(c_int);

impl Overlay {
    fn apply() -> Result<Self> {
        let start = &raw const __dtbo_lvds_tv_kunit_begin;
        let len = (&raw const __dtbo_lvds_tv_kunit_end).addr() - start.addr();
        // One that fails half way must be removed too.
        let mut this = Self(0);

        // SAFETY: The build puts an overlay between the two symbols, and the core copies it.
        to_result(unsafe {
            bindings::of_overlay_fdt_apply(start.cast(), len.try_into()?, &mut this.0, ptr::null())
        })?;
        // SAFETY: Safe outside a probe.
        unsafe { bindings::wait_for_device_probe() };
        Ok(this)
    }
}

impl Drop for Overlay {
    fn drop(&mut self) {
        // SAFETY: The number is that of our overlay, or 0, which the core ignores.
        unsafe { bindings::of_overlay_remove(&mut self.0) };
    }
}

/// A device whose node is `/lvds-tv-kunit` of the overlay.
///
/// # Invariants
///
/// Holds a reference to the node of `device`.
pub(crate) struct Fixture {
    device: faux::Registration,
    _overlay: Overlay,
}

impl Fixture {
    pub(crate) fn new() -> Result<Self> {
        let overlay = Overlay::apply()?;
        let this = Self {
            device: faux::Registration::new(compat::kernel_str(c"lvds-tv-kunit"), None)?,
            _overlay: overlay,
        };
        let path = c"/lvds-tv-kunit".as_char_ptr();

        // SAFETY: The path is a C string, and nobody else uses the new device.
        // INVARIANT: Finding a node takes a reference.
        unsafe {
            let node = bindings::of_find_node_opts_by_path(path, ptr::null_mut());

            (*device::raw(&this.dev())).of_node = node;
        }
        Ok(this)
    }

    pub(crate) fn dev(&self) -> Probing<'_> {
        let dev = self.device.as_ref();
        // From Linux 7.3 that is a faux device.
        #[cfg(not(any(LINUX_6_18, LINUX_7_2)))]
        let dev: &kernel::device::Device = dev.as_ref();

        // SAFETY: A faux device is bound for as long as it is registered. This one is a test's
        // own, and its suppliers stay for as long as the overlay does.
        unsafe { Probing::new(dev.as_bound()) }
    }
}

impl Drop for Fixture {
    fn drop(&mut self) {
        // SAFETY: The device is valid, and we hold a reference to its node, which may be NULL.
        unsafe {
            let node = &raw mut (*device::raw(&self.dev())).of_node;

            drop(super::of::OfNode::from_raw(node.replace(ptr::null_mut())));
        }
    }
}

/// Uses a panel as a display driver without a panel bridge would.
///
/// # Invariants
///
/// The panel is never freed, or we hold a reference to it.
pub(crate) struct Host<'a> {
    panel: *mut bindings::drm_panel,
    _fixture: &'a Fixture,
}

impl<'a> Host<'a> {
    pub(crate) fn find(fixture: &'a Fixture) -> Result<Self> {
        // SAFETY: The device and its node are valid.
        let panel = unsafe { bindings::of_drm_find_panel((*device::raw(&fixture.dev())).of_node) };

        // INVARIANT: Where finding a panel takes no reference, ours are never freed.
        Ok(Self {
            panel: from_err_ptr(panel)?,
            _fixture: fixture,
        })
    }

    /// Turns the panel on and off.
    pub(crate) fn cycle(&self) {
        // SAFETY: The panel is valid.
        unsafe {
            bindings::drm_panel_prepare(self.panel);
            bindings::drm_panel_enable(self.panel);
            bindings::drm_panel_disable(self.panel);
            bindings::drm_panel_unprepare(self.panel);
        }
    }
}

impl Drop for Host<'_> {
    fn drop(&mut self) {
        if compat::HOSTS_COUNT_PANELS {
            // SAFETY: We hold a reference.
            unsafe { bindings::drm_panel_put(self.panel) };
        }
    }
}
