// SPDX-License-Identifier: GPL-2.0

//! Additions to [`Device`].
//!
//! C header: [`include/linux/device.h`](srctree/include/linux/device.h)

use core::{
    ops::Deref,
    ptr::{
        self,
        NonNull, //
    }, //
};

use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::to_result,
    fmt,
    str::CString,
    sync::aref::ARef,
    types::ForeignOwnable, //
};

use super::{
    bindings,
    compat::prelude::*, //
};

/// Returns the `struct device` that `dev` transparently wraps.
pub(super) fn raw(dev: &Device) -> *mut bindings::device {
    ptr::from_ref(dev).cast_mut().cast()
}

/// # Safety
///
/// `dev` must be NULL, or a device to which the caller gives up a reference.
pub(super) unsafe fn take_raw(dev: *mut bindings::device) -> Option<ARef<Device>> {
    // SAFETY: By the safety requirements, and `Device` is a transparent wrapper.
    NonNull::new(dev).map(|dev| unsafe { ARef::from_raw(dev.cast()) })
}

/// A device during its probe. What is valid only then asks for one of these.
///
/// # Invariants
///
/// The device is being probed for all of `'a`. Only `left_on.rs` uses its `platform_data`.
pub(crate) struct Probing<'a>(&'a Device<Bound>);

impl<'a> Probing<'a> {
    /// # Safety
    ///
    /// `dev` must be in its probe for all of `'a`, or else be a test's own device, which nobody
    /// unbinds and whose suppliers stay bound. Nobody else may have given it platform data.
    pub(super) unsafe fn new(dev: &'a Device<Bound>) -> Self {
        // INVARIANT: By the safety requirements.
        Self(dev)
    }

    /// Returns a reference to the device that outlasts the probe.
    pub(crate) fn to_aref(&self) -> ARef<Device> {
        let dev: &Device = self.0;

        dev.into()
    }
}

impl Deref for Probing<'_> {
    type Target = Device<Bound>;

    fn deref(&self) -> &Self::Target {
        self.0
    }
}

/// Returns the data of the driver that `dev` is bound to.
///
/// # Safety
///
/// That must be a Rust driver whose probe of `dev` has succeeded and whose data has the layout of
/// a `T`, and `dev` must stay bound for `'a`.
pub(super) unsafe fn driver_data<'a, T: Sync + 'static>(dev: *mut bindings::device) -> &'a T {
    // SAFETY: By the safety requirements, the bus's adapter has stored a `Pin<KBox<T>>` there,
    // which it frees only once the device is unbound.
    unsafe { Pin::<KBox<T>>::borrow((*dev).driver_data) }.get_ref()
}

/// Returns a copy of the name of `dev`. Linux 6.18 has no `Device::name`.
pub(crate) fn name(dev: &Device) -> Result<CString> {
    // SAFETY: `dev` is valid, and so is its name while we copy it. Only network and a few other
    // class devices are ever renamed.
    let name = unsafe { kernel::str::CStr::from_char_ptr(bindings::lvds_tv_dev_name(raw(dev))) };

    Ok(name.try_into()?)
}

/// Returns whether a driver has bound `dev`, or is probing it and may yet fail.
pub(crate) fn has_driver(dev: &Device) -> bool {
    // SAFETY: `dev` is valid. The pointer is read as `READ_ONCE()` would, and is not followed.
    !unsafe { (&raw const (*raw(dev)).driver).read_volatile() }.is_null()
}

/// Returns whether a driver other than the one with this name has bound `dev`.
pub(crate) fn is_bound_to_another(dev: &Device, driver: &CStr) -> bool {
    // SAFETY: Both pointers are valid.
    unsafe { bindings::lvds_tv_is_bound_to_another(raw(dev), driver.as_char_ptr()) }
}

/// Lets only the driver with this name bind a platform device, unless the user has named one.
///
/// This outlasts the driver. Linux 6.18 needs the lock of `dev` for it, and fails if that is taken,
/// unless it `may_wait`.
pub(crate) fn reserve(dev: &Device, driver: &CStr, may_wait: bool) -> Result {
    // SAFETY: Both pointers are valid, and the core copies the name.
    to_result(unsafe { bindings::lvds_tv_reserve(raw(dev), driver.as_char_ptr(), may_wait) })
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
