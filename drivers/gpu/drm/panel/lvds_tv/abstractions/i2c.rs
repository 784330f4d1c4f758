// SPDX-License-Identifier: GPL-2.0

//! An I2C bus that a phandle names. [`kernel::i2c`] has no transfers, and needs `CONFIG_I2C=y`.
//!
//! C header: [`include/linux/i2c.h`](srctree/include/linux/i2c.h)

use kernel::error::to_result;

use super::{
    bindings,
    compat::prelude::*,
    device::{
        self,
        Probing, //
    },
    of, //
};

/// An I2C bus, by its node.
///
/// It holds the adapter only during a transfer. Removing an adapter waits until nobody holds it,
/// which would hang the unbinding of a mux.
pub(crate) struct Bus(of::Node);

impl Bus {
    /// Gets the bus that `dev` names in `property`.
    ///
    /// It also has `dev` sleep and be unbound before the bus's controller, which can only be
    /// arranged during a probe.
    pub(crate) fn get(dev: &Probing<'_>, property: &CStr) -> Result<Self> {
        let node = of::Node::follow(dev, property)?;

        // SAFETY: Both pointers are valid, and `dev` is being probed.
        to_result(unsafe { bindings::lvds_tv_i2c_depend_on(device::raw(dev), node.raw()) })?;
        Ok(Self(node))
    }

    /// Writes one register of the device with this 7-bit address.
    pub(crate) fn write(&self, address: u16, register: u8, value: u8) -> Result {
        // SAFETY: The node is valid.
        to_result(unsafe {
            bindings::lvds_tv_i2c_write_byte(self.0.raw(), address, register, value)
        })
    }
}
