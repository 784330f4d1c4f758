// SPDX-License-Identifier: GPL-2.0

//! What differs between the supported kernel series.
//!
//! `platform.rs` and `sysfs.rs` have the rest, where a trait or a C structure differs.

use core::ffi::CStr;

use super::bindings;

// Their bindings give the callbacks of timers and interrupts the wrong CFI type.
#[cfg(all(any(LINUX_6_18, LINUX_7_2), CONFIG_CFI))]
compile_error!("panel_lvds_tv needs Linux 7.3 for a kernel with CONFIG_CFI");

/// Whether a host counts its reference to a panel. If not, a panel can never be freed.
pub(super) const HOSTS_COUNT_PANELS: bool = !cfg!(any(LINUX_6_18, LINUX_7_2));

#[cfg(any(LINUX_6_18, LINUX_7_2))]
pub(super) const IRQ_HANDLED: bindings::irqreturn_t = bindings::irqreturn_IRQ_HANDLED;
#[cfg(not(any(LINUX_6_18, LINUX_7_2)))]
pub(super) const IRQ_HANDLED: bindings::irqreturn_t = bindings::irqreturn::IRQ_HANDLED;

/// Returns the time since the boot in ns, sleep included. Only the clock's trait can tell it.
pub(crate) fn boot_time_ns() -> i64 {
    <kernel::time::BootTime as kernel::time::ClockSource>::ktime_get()
}

/// The kernel's prelude, with `core`'s [`CStr`] in place of the kernel's own type of Linux 6.18.
pub(crate) mod prelude {
    pub(crate) use core::ffi::CStr;

    pub(crate) use kernel::prelude::*;

    /// What later series add to [`CStr`] themselves.
    #[cfg(LINUX_6_18)]
    pub(crate) trait CStrExt {
        /// Returns the pointer that C takes.
        fn as_char_ptr(&self) -> *const c_char;
    }

    #[cfg(LINUX_6_18)]
    impl CStrExt for CStr {
        fn as_char_ptr(&self) -> *const c_char {
            super::kernel_str(self).as_char_ptr()
        }
    }
}

/// Returns a string as the `kernel` crate takes it.
#[cfg(LINUX_6_18)]
pub(crate) const fn kernel_str(string: &CStr) -> &kernel::str::CStr {
    // SAFETY: The bytes of a C string end with its only NUL.
    unsafe { kernel::str::CStr::from_bytes_with_nul_unchecked(string.to_bytes_with_nul()) }
}

/// Returns a string of the `kernel` crate as `core`'s type.
#[cfg(LINUX_6_18)]
pub(crate) fn core_str(string: &kernel::str::CStr) -> &CStr {
    // SAFETY: The bytes of a C string end with its only NUL.
    unsafe { CStr::from_bytes_with_nul_unchecked(string.to_bytes_with_nul()) }
}

/// In later series the two types are one.
#[cfg(not(LINUX_6_18))]
pub(crate) const fn kernel_str(string: &CStr) -> &CStr {
    string
}

#[cfg(not(LINUX_6_18))]
pub(crate) use kernel_str as core_str;

/// Declares an OF table, as `of_device_table!` does from 7.3.
macro_rules! of_table {
    ($name:ident, $info:ty, [$($entry:tt)*]) => {
        #[cfg(any(LINUX_6_18, LINUX_7_2))]
        kernel::of_device_table!($name, MODULE_OF_TABLE, $info, [$($entry)*]);
        #[cfg(not(any(LINUX_6_18, LINUX_7_2)))]
        kernel::of_device_table!($name, $info, [$($entry)*]);
    };
}
pub(crate) use of_table;
