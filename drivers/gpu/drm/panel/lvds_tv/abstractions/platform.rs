// SPDX-License-Identifier: GPL-2.0

//! A platform driver with the hooks that [`kernel::platform`] leaves out.
//!
//! C header: [`include/linux/platform_device.h`](srctree/include/linux/platform_device.h)

use core::{
    marker::PhantomData,
    mem,
    ptr, //
};

use kernel::{
    driver::{
        DriverLayout,
        RegistrationOps, //
    },
    platform,
    prelude::*,
    types::{
        ForeignOwnable,
        Opaque, //
    }, //
};

use super::{
    bindings,
    sysfs::{
        Flags,
        Group, //
    },
};

/// A platform driver that is its own data, has sysfs files, and hears of sleep and shutdown.
pub(crate) trait Hooks: for<'a> platform::Driver<Data<'a> = Self> + Flags + Sync {
    /// Called before the system sleeps or hibernates.
    fn suspend(&self);

    /// Called after [`Hooks::suspend`], whether or not the system did sleep.
    fn resume(&self);

    /// Called before a reboot or power-off.
    fn shutdown(&self);
}

/// Returns the driver's data for a device.
///
/// # Safety
///
/// `T`'s probe of `dev` must have succeeded, and `dev` must stay bound for `'a`.
pub(super) unsafe fn driver<'a, T: Hooks>(dev: *mut bindings::device) -> &'a T {
    // SAFETY: By the safety requirements, `platform::Adapter` has stored a `Pin<KBox<T>>` there,
    // which it frees only once the device is unbound.
    unsafe { Pin::<KBox<T>>::borrow((*dev).driver_data) }.get_ref()
}

/// [`platform::Adapter`] with [`Hooks`].
pub(crate) struct Adapter<T>(PhantomData<T>);

impl<T: Hooks> Adapter<T> {
    const GROUPS: &'static [Option<&'static Group<T>>; 2] = &[Some(T::GROUP), None];

    const PM: &'static bindings::dev_pm_ops = &bindings::dev_pm_ops {
        suspend: Some(Self::suspend),
        resume: Some(Self::resume),
        freeze: Some(Self::suspend),
        thaw: Some(Self::resume),
        poweroff: Some(Self::suspend),
        restore: Some(Self::resume),
        // SAFETY: All zeros is a table with no callbacks.
        ..unsafe { mem::zeroed() }
    };

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn suspend(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the safety requirements.
        unsafe { driver::<T>(dev) }.suspend();
        0
    }

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn resume(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the safety requirements.
        unsafe { driver::<T>(dev) }.resume();
        0
    }

    /// # Safety
    ///
    /// `pdev` must be bound to `T`, and locked.
    unsafe extern "C" fn shutdown(pdev: *mut bindings::platform_device) {
        // SAFETY: By the safety requirements.
        unsafe { driver::<T>(&raw mut (*pdev).dev) }.shutdown();
    }
}

// SAFETY: The layout is that of `platform::Adapter`, which does the registering.
unsafe impl<T: Hooks> DriverLayout for Adapter<T> {
    type DriverType = bindings::platform_driver;
    type DriverData<'bound> = T;

    const DEVICE_DRIVER_OFFSET: usize = platform::Adapter::<T>::DEVICE_DRIVER_OFFSET;
}

// SAFETY: Both calls go to `platform::Adapter`, which upholds the same contract.
unsafe impl<T: Hooks> RegistrationOps for Adapter<T> {
    unsafe fn register(
        driver: &Opaque<Self::DriverType>,
        name: &'static CStr,
        module: &'static ThisModule,
    ) -> Result {
        let raw = driver.get();

        // SAFETY: The driver is initialised and not registered yet, so it is ours to write. The
        // tables are static; an `Option<&Group>` is a pointer to an `attribute_group` or NULL, and
        // the core only reads the array. The rest is our caller's promise.
        unsafe {
            (*raw).shutdown = Some(Self::shutdown);
            (*raw).driver.pm = Self::PM;
            (*raw).driver.dev_groups = ptr::from_ref(Self::GROUPS).cast_mut().cast();
            platform::Adapter::<T>::register(driver, name, module)
        }
    }

    unsafe fn unregister(driver: &Opaque<Self::DriverType>) {
        // SAFETY: Our caller promises that `register()` has succeeded.
        unsafe { platform::Adapter::<T>::unregister(driver) };
    }
}
