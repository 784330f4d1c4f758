// SPDX-License-Identifier: GPL-2.0

//! A consumer's handle on a regulator, which can keep it on from one binding to the next.

use kernel::{
    device::Device,
    error::from_err_ptr,
    str::CString,
    sync::aref::ARef, //
};

use super::super::{
    bindings,
    compat::prelude::*,
    device::{
        self,
        Probing, //
    },
    device_link::Provider,
    of, //
};

/// Dropping it while it is `held` leaves the regulator on, and the handle with the device.
///
/// # Invariants
///
/// `raw` is a handle of `dev` for the supply `id`. Its enable count is 1 if `held`, and else 0.
/// `dev` has been a [`Probing`].
pub(super) struct Handle {
    pub(super) raw: *mut bindings::regulator,
    pub(super) held: bool,
    pub(super) provider: Provider,
    dev: ARef<Device>,
    id: CString,
}

impl Handle {
    /// Gets the regulator that `node` names in `property`, for `dev`, and leaves it as it is.
    pub(super) fn get(dev: &Probing<'_>, node: &of::OfNode, property: &CStr) -> Result<Self> {
        // Without this the core would go on to look in the node's children.
        let regulator = node.target(property).ok_or(ENOENT)?;
        let id = of::function(property, "-supply")?;

        // SAFETY: Both pointers are valid, and the device's platform data is the helper's.
        let mut raw =
            unsafe { bindings::lvds_tv_regulator_take(device::raw(dev), id.as_char_ptr()) };
        let held = !raw.is_null();
        if !held {
            // SAFETY: All three pointers are valid, and the core copies the name.
            raw = from_err_ptr(unsafe {
                bindings::of_regulator_get_optional(device::raw(dev), node.raw(), id.as_char_ptr())
            })?;
        }

        // INVARIANT: Only a handle with a count of 1 is left with the device, and a new one has 0.
        let mut this = Self {
            raw,
            held,
            provider: Provider::NONE,
            dev: dev.to_aref(),
            id,
        };

        if let Some(supplier) = regulator.device() {
            this.provider = Provider::link(dev, &supplier)?;
        }
        Ok(this)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let (dev, id) = (device::raw(&self.dev), self.id.as_char_ptr());

        // SAFETY: By the type invariants. The handle is not used again, and the core would warn if
        // it were put with a count of 1.
        unsafe {
            match self.held {
                true => bindings::lvds_tv_regulator_leave(dev, id, self.raw),
                false => bindings::regulator_put(self.raw),
            }
        }
    }
}
