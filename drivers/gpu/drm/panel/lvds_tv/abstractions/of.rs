// SPDX-License-Identifier: GPL-2.0

//! The names of a node's properties, and the nodes of other devices, such as suppliers.
//!
//! C header: [`include/linux/of.h`](srctree/include/linux/of.h)

use core::ptr::{
    self,
    NonNull, //
};

use kernel::{
    device::{
        property::FwNode,
        Device, //
    },
    str::CString,
    sync::aref::ARef, //
};

use super::{
    bindings,
    compat::prelude::*,
    device, //
};

/// Returns the name by which the C core knows a supplier: `blon` for `blon-gpios`.
pub(super) fn function(property: &CStr, suffix: &str) -> Result<CString> {
    let function = property.to_str()?.strip_suffix(suffix).ok_or(EINVAL)?;

    CString::try_from_fmt(fmt!("{function}"))
}

/// Calls `visit` with the name of each property of `node`, if that is a device-tree node.
pub(crate) fn for_each_property(node: &FwNode, visit: &mut dyn FnMut(&str)) {
    for index in 0..u32::MAX {
        // SAFETY: `FwNode` is a transparent wrapper of a valid `struct fwnode_handle`.
        let name = unsafe { bindings::lvds_tv_property_name(ptr::from_ref(node).cast(), index) };
        if name.is_null() {
            break;
        }

        // SAFETY: A property's name ends with a NUL and never changes. Even a property that is
        // removed is freed only with its node, which the borrow of `node` keeps alive.
        let name = unsafe { kernel::str::CStr::from_char_ptr(name) };
        visit(name.to_str().unwrap_or("?"));
    }
}

/// A device-tree node.
///
/// # Invariants
///
/// Holds a reference to the node.
#[derive(PartialEq, Eq)]
pub(crate) struct Node(NonNull<bindings::device_node>);

// SAFETY: The OF core takes its own locks, and ties a reference to no thread.
unsafe impl Send for Node {}

// SAFETY: The same; a shared reference only reads.
unsafe impl Sync for Node {}

impl Node {
    /// # Safety
    ///
    /// `raw` must be NULL, or a node to which the caller gives up a reference.
    pub(super) unsafe fn from_raw(raw: *mut bindings::device_node) -> Option<Self> {
        // INVARIANT: By the safety requirements.
        NonNull::new(raw).map(Self)
    }

    /// Returns the node of `dev`.
    pub(crate) fn of(dev: &Device) -> Option<Self> {
        // SAFETY: `dev` is valid, and the helper returns NULL or takes a reference.
        unsafe { Self::from_raw(bindings::lvds_tv_node_of(device::raw(dev))) }
    }

    /// Follows the phandle in a property of `dev`.
    pub(crate) fn follow(dev: &Device, property: &CStr) -> Result<Self> {
        Self::of(dev)
            .and_then(|node| node.target(property))
            .ok_or(ENOENT)
    }

    /// Follows the phandle in a property.
    pub(crate) fn target(&self, property: &CStr) -> Option<Self> {
        let name = property.as_char_ptr();

        // SAFETY: Both pointers are valid, and the helper returns NULL or takes a reference.
        unsafe { Self::from_raw(bindings::lvds_tv_parse_phandle(self.raw(), name)) }
    }

    /// Returns the node that holds this one.
    pub(crate) fn parent(&self) -> Option<Self> {
        // SAFETY: The node is valid, and the function returns NULL or takes a reference.
        unsafe { Self::from_raw(bindings::of_get_parent(self.raw())) }
    }

    /// Returns whether it has a property.
    pub(crate) fn has(&self, property: &CStr) -> bool {
        // SAFETY: Both pointers are valid, and the length may be NULL.
        !unsafe { bindings::of_find_property(self.raw(), property.as_char_ptr(), ptr::null_mut()) }
            .is_null()
    }

    /// Returns the first cell of a property.
    pub(crate) fn number(&self, property: &CStr) -> Option<u32> {
        let (name, mut value) = (property.as_char_ptr(), 0);

        // SAFETY: All three pointers are valid.
        let error =
            unsafe { bindings::of_property_read_u32_index(self.raw(), name, 0, &mut value) };
        (error == 0).then_some(value)
    }

    /// Returns whether `compatible` is among its own.
    pub(crate) fn is_compatible(&self, compatible: &CStr) -> bool {
        // SAFETY: Both pointers are valid.
        unsafe { bindings::of_device_is_compatible(self.raw(), compatible.as_char_ptr()) > 0 }
    }

    /// Returns the device that was made from it, if there is one.
    pub(super) fn device(&self) -> Option<ARef<Device>> {
        // SAFETY: The node is valid, and the function returns NULL or takes a reference.
        unsafe { device::take_raw(bindings::get_dev_from_fwnode(&raw mut (*self.raw()).fwnode)) }
    }

    /// Returns whether it has been taken out of the tree, with the overlay that brought it.
    pub(crate) fn is_detached(&self) -> bool {
        // SAFETY: The node is valid.
        unsafe { bindings::lvds_tv_node_is_detached(self.raw()) }
    }

    /// Returns whether it has registers in the CPU's address space.
    pub(crate) fn is_memory_mapped(&self) -> bool {
        // SAFETY: The node is valid.
        unsafe { bindings::lvds_tv_node_is_memory_mapped(self.raw()) }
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
