// SPDX-License-Identifier: GPL-2.0

//! A consumer's handle on a regulator, which can keep it on from one binding to the next.

use kernel::error::from_err_ptr;

use super::super::{
    bindings,
    compat::prelude::*,
    device::{
        self,
        Probing, //
    },
    left_on::Slot,
    of::{
        self,
        OfNode, //
    }, //
};

/// Dropping it while it is `held` leaves the regulator on, and the handle with the device.
///
/// # Invariants
///
/// `raw` is a handle on a regulator that was registered when this was made. Its enable count is 1
/// if `held`, and else 0. The property of `slot` ends in `-supply`.
pub(super) struct Handle {
    pub(super) raw: *mut bindings::regulator,
    pub(super) held: bool,
    slot: Slot,
}

impl Handle {
    /// Gets the regulator that `node` names in `property`, for `dev`, and leaves it as it is.
    pub(super) fn get(dev: &Probing<'_>, node: &OfNode, property: &'static CStr) -> Result<Self> {
        let id = of::function(property, "-supply")?;
        // SAFETY: All three pointers are valid, and the core copies the name.
        let raw = from_err_ptr(unsafe {
            bindings::of_regulator_get_optional(device::raw(dev), node.raw(), id.as_char_ptr())
        })?;
        // INVARIANT: A new handle has a count of 0, and `function()` has checked the property.
        let mut this = Self {
            raw,
            held: false,
            slot: Slot::new(dev, property),
        };

        // One whose regulator has gone can be neither used nor put, so it is forgotten.
        if let Some(left) = this.slot.take() {
            let left = left.as_ptr().cast();

            // SAFETY: Only `drop()` leaves a handle for such a property. Handles stay valid after
            // their regulator has gone, and comparing them does not touch it.
            if unsafe { bindings::regulator_is_equal(left, raw) } {
                // SAFETY: The new handle has a count of 0, and is not used again.
                unsafe { bindings::regulator_put(raw) };
                // INVARIANT: A handle is left only with a count of 1.
                (this.raw, this.held) = (left, true);
            }
        }
        Ok(this)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: By the type invariants. The handle is not used again, and the core would warn if
        // it were put with a count of 1.
        unsafe {
            match self.held {
                true => self.slot.leave(self.raw.cast()),
                false => bindings::regulator_put(self.raw),
            }
        }
    }
}
