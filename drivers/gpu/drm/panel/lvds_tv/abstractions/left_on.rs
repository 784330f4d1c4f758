// SPDX-License-Identifier: GPL-2.0

//! Keeps the handle of something that is on from one binding of a device to the next.

use core::ptr::NonNull;

use kernel::{
    device::Device,
    sync::aref::ARef, //
};

use super::{
    bindings,
    compat::prelude::*,
    device::{
        self,
        Probing, //
    }, //
};

/// The place for the handle that goes with one property of a device.
///
/// What type a handle has follows from the ending of that property, such as `-supply`.
///
/// # Invariants
///
/// `dev` has been a [`Probing`], so its platform data is the helpers' list.
pub(super) struct Slot {
    dev: ARef<Device>,
    property: &'static CStr,
}

impl Slot {
    pub(super) fn new(dev: &Probing<'_>, property: &'static CStr) -> Self {
        // INVARIANT: By the type of `dev`.
        Self {
            dev: dev.to_aref(),
            property,
        }
    }

    /// Takes the handle that has been left here. Its provider may have gone since.
    pub(super) fn take(&self) -> Option<NonNull<c_void>> {
        // SAFETY: By the type invariants, and the name is a C string.
        NonNull::new(unsafe {
            bindings::lvds_tv_take(device::raw(&self.dev), self.property.as_char_ptr())
        })
    }

    /// # Safety
    ///
    /// The caller must give up `handle`, which must be of the type that goes with the property.
    pub(super) unsafe fn leave(&self, handle: *mut c_void) {
        // SAFETY: By the type invariants. The helper copies the name.
        unsafe {
            bindings::lvds_tv_leave(device::raw(&self.dev), self.property.as_char_ptr(), handle)
        };
    }
}
