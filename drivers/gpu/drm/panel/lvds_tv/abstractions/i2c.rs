// SPDX-License-Identifier: GPL-2.0

//! An I2C bus that a phandle names. [`kernel::i2c`] has no transfers, and needs `CONFIG_I2C=y`.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use kernel::{
    error::{
        from_err_ptr,
        to_result, //
    },
    prelude::*, //
};

use super::{
    bindings,
    device::{
        self,
        Probing, //
    },
    of, //
};

/// An I2C adapter.
///
/// # Invariants
///
/// Holds a reference to the adapter and to its module.
pub(crate) struct Bus(*mut bindings::i2c_adapter);

// SAFETY: The I2C core locks the bus for each transfer, and ties a reference to no thread.
unsafe impl Send for Bus {}

impl Bus {
    /// Gets the bus that `dev` names in `property`.
    ///
    /// It also has `dev` unbound before the bus goes, which can only be arranged during a probe.
    pub(crate) fn get(dev: &Probing<'_>, property: &CStr) -> Result<Self> {
        let node = of::Node::follow(dev, property)?;

        // SAFETY: Both pointers are valid, and `dev` is being probed.
        // INVARIANT: The helper returns an error or takes both references.
        from_err_ptr(unsafe { bindings::lvds_tv_i2c_get(device::raw(dev), node.raw()) }).map(Self)
    }

    /// Writes one register of the device with this 7-bit address.
    pub(crate) fn write(&self, address: u16, register: u8, value: u8) -> Result {
        // SAFETY: The adapter is valid.
        to_result(unsafe { bindings::lvds_tv_i2c_write_byte(self.0, address, register, value) })
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        // SAFETY: We hold both references, and do not use the adapter again.
        unsafe { bindings::i2c_put_adapter(self.0) };
    }
}
