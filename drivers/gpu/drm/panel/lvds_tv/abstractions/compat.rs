// SPDX-License-Identifier: GPL-2.0

//! Everything that differs between the supported kernel series.

use super::bindings;

// Its bindings give the callbacks of timers and interrupts the wrong CFI type.
#[cfg(all(LINUX_7_2, CONFIG_CFI))]
compile_error!("panel_lvds_tv needs Linux 7.3 for a kernel with CONFIG_CFI");

/// Whether a host counts its reference to a panel. If not, a panel can never be freed.
pub(super) const HOSTS_COUNT_PANELS: bool = !cfg!(LINUX_7_2);

#[cfg(LINUX_7_2)]
pub(super) const IRQ_HANDLED: bindings::irqreturn_t = bindings::irqreturn_IRQ_HANDLED;
#[cfg(not(LINUX_7_2))]
pub(super) const IRQ_HANDLED: bindings::irqreturn_t = bindings::irqreturn::IRQ_HANDLED;

/// Declares an OF table, as `of_device_table!` does from 7.3.
macro_rules! of_table {
    ($name:ident, $info:ty, [$($entry:tt)*]) => {
        #[cfg(LINUX_7_2)]
        kernel::of_device_table!($name, MODULE_OF_TABLE, $info, [$($entry)*]);
        #[cfg(not(LINUX_7_2))]
        kernel::of_device_table!($name, $info, [$($entry)*]);
    };
}
pub(crate) use of_table;
