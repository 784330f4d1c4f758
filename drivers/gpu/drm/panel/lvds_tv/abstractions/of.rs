// SPDX-License-Identifier: GPL-2.0

//! Device-tree nodes, with what [`FwNode`] lacks: phandles, parents and the names of properties.
//!
//! C header: [`include/linux/of.h`](srctree/include/linux/of.h)

use core::{
    ops::Deref,
    ptr::{
        self,
        NonNull, //
    }, //
};

use kernel::{
    container_of,
    device::{
        property::FwNode,
        Device, //
    },
    str::CString,
    sync::aref::ARef, //
};

use super::{
    bindings,
    compat::prelude::*, //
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
/// The [`FwNode`] is that of a `struct device_node`.
pub(crate) struct OfNode(ARef<FwNode>);

// SAFETY: The OF core takes its own locks, and ties a reference to no thread.
unsafe impl Send for OfNode {}

// SAFETY: The same; a shared reference only reads.
unsafe impl Sync for OfNode {}

impl OfNode {
    /// Returns `node`, if it is from the device tree.
    pub(crate) fn new(node: ARef<FwNode>) -> Option<Self> {
        // INVARIANT: Checked here.
        node.is_of_node().then_some(Self(node))
    }

    /// # Safety
    ///
    /// `raw` must be NULL, or a node to which the caller gives up a reference.
    pub(super) unsafe fn from_raw(raw: *mut bindings::device_node) -> Option<Self> {
        let raw = NonNull::new(raw)?.as_ptr();

        // SAFETY: By the safety requirements. `FwNode` transparently wraps the handle, whose
        // references are those of its node.
        // INVARIANT: The handle is that of `raw`.
        Some(Self(unsafe {
            ARef::from_raw(NonNull::new_unchecked(&raw mut (*raw).fwnode).cast())
        }))
    }

    /// Returns the node of `dev`.
    pub(crate) fn of(dev: &Device) -> Option<Self> {
        Self::new(dev.fwnode()?.into())
    }

    /// Calls `visit` with the name of each property.
    pub(crate) fn for_each_property(&self, visit: &mut dyn FnMut(&str)) {
        for index in 0..u32::MAX {
            // SAFETY: The node is valid.
            let name = unsafe { bindings::lvds_tv_property_name(self.raw(), index) };
            if name.is_null() {
                break;
            }

            // SAFETY: A property's name ends with a NUL and never changes. Even a property that is
            // removed is freed only with its node, which we keep alive.
            let name = unsafe { kernel::str::CStr::from_char_ptr(name) };
            visit(name.to_str().unwrap_or("?"));
        }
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

    /// Returns whether `compatible` is among its own, in either case, as drivers are matched.
    pub(crate) fn is_compatible(&self, compatible: &CStr) -> bool {
        // SAFETY: Both pointers are valid.
        unsafe { bindings::of_device_is_compatible(self.raw(), compatible.as_char_ptr()) > 0 }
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
        let handle = ptr::from_ref::<FwNode>(self).cast::<bindings::fwnode_handle>();

        // SAFETY: By the type invariants the handle lies in a node.
        unsafe { container_of!(handle.cast_mut(), bindings::device_node, fwnode) }
    }
}

impl Deref for OfNode {
    type Target = FwNode;

    fn deref(&self) -> &FwNode {
        &self.0
    }
}

impl PartialEq for OfNode {
    fn eq(&self, other: &Self) -> bool {
        self.raw() == other.raw()
    }
}
