// SPDX-License-Identifier: GPL-2.0

//! Properties that point to suppliers.
//!
//! C header: [`include/linux/of.h`](srctree/include/linux/of.h)

use core::ptr::{
    self,
    NonNull, //
};

use kernel::{
    device::Device,
    prelude::*,
    str::CString, //
};

use super::{
    bindings,
    device, //
};

/// Returns the name by which the C core knows a supplier: `blon` for `blon-gpios`.
pub(super) fn function(property: &CStr, suffix: &str) -> Result<CString> {
    let function = property.to_str()?.strip_suffix(suffix).ok_or(EINVAL)?;

    CString::try_from_fmt(fmt!("{function}"))
}

/// A device-tree node.
///
/// # Invariants
///
/// Holds a reference to the node.
pub(super) struct Node(NonNull<bindings::device_node>);

impl Node {
    /// Follows the phandle in a property of `dev`.
    pub(super) fn follow(dev: &Device, property: &CStr) -> Result<Self> {
        // SAFETY: Both pointers are valid.
        let node =
            unsafe { bindings::lvds_tv_parse_phandle(device::raw(dev), property.as_char_ptr()) };

        // INVARIANT: `of_parse_phandle()` has taken a reference.
        NonNull::new(node).map(Self).ok_or(ENOENT)
    }

    pub(super) fn has(&self, property: &CStr) -> bool {
        // SAFETY: Both pointers are valid, and the length may be NULL.
        !unsafe { bindings::of_find_property(self.raw(), property.as_char_ptr(), ptr::null_mut()) }
            .is_null()
    }

    pub(super) fn raw(&self) -> *mut bindings::device_node {
        self.0.as_ptr()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        // SAFETY: We hold a reference.
        unsafe { bindings::lvds_tv_node_put(self.raw()) };
    }
}
