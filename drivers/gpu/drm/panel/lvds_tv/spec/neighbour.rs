// SPDX-License-Identifier: GPL-2.0

//! The nodes around a panel's own: its regulators, and the devices that its video comes through.

use core::ffi::CStr;

/// The node of another device.
pub trait Neighbour: Sized {
    /// Returns whether it has a property.
    fn has(&self, property: &CStr) -> bool;

    /// Returns the first cell of a property.
    fn number(&self, property: &CStr) -> Option<u32>;

    /// Follows the phandle in a property.
    fn target(&self, property: &CStr) -> Option<Self>;

    /// Returns whether `compatible` is among its own.
    fn is_compatible(&self, compatible: &CStr) -> bool;
}
