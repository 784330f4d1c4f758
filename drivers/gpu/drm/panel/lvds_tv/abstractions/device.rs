// SPDX-License-Identifier: GPL-2.0

//! Additions to [`Device`].
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use core::ptr;

use kernel::{
    device::Device,
    fmt,
    prelude::*, //
};

use super::bindings;

/// Returns the `struct device` that `dev` transparently wraps.
pub(super) fn raw(dev: &Device) -> *mut bindings::device {
    ptr::from_ref(dev).cast_mut().cast()
}

/// Logs why a probe fails, or records in `devices_deferred` why it waits. Returns `error`.
pub(crate) fn probe_error(dev: &Device, error: Error, reason: fmt::Arguments<'_>) -> Error {
    // SAFETY: `dev` is valid, and `%pA` takes a pointer to `fmt::Arguments`, which outlives the
    // call.
    unsafe {
        bindings::dev_err_probe(
            raw(dev),
            error.to_errno(),
            c"%pA\n".as_char_ptr(),
            ptr::from_ref(&reason).cast::<c_void>(),
        )
    };
    error
}

/// Wakes those who poll `attribute`, and sends a "change" uevent with `variable` (`KEY=value`).
pub(crate) fn notify(dev: &Device, attribute: &CStr, variable: &CStr) {
    let mut environment = [variable.as_char_ptr().cast_mut(), ptr::null_mut()];

    // SAFETY: `dev` is valid, and so is its kobject. Both functions only read the strings, and
    // keep neither them nor the array, which ends in NULL.
    unsafe {
        let kobj = &raw mut (*raw(dev)).kobj;

        bindings::sysfs_notify(kobj, ptr::null(), attribute.as_char_ptr());
        bindings::kobject_uevent_env(
            kobj,
            bindings::kobject_action_KOBJ_CHANGE,
            environment.as_mut_ptr(),
        );
    }
}
