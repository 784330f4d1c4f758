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
    device::{
        self,
        Core,
        Device, //
    },
    driver::RegistrationOps,
    of,
    platform,
    prelude::*,
    types::Opaque, //
};

use super::{
    bindings,
    device::{
        driver_data,
        Probing, //
    },
    sysfs::{
        Attributes,
        Group, //
    },
    system, //
};

/// What the system is about to do, or has done.
#[derive(Clone, Copy)]
pub(crate) enum PowerEvent {
    /// It is going to sleep, or to turn off with its hibernation image written.
    Suspend,
    /// It is stopping to make a hibernation image, or to hand over to the kernel in one.
    Freeze,
    /// It runs on after either of those, whether or not it did sleep.
    Resume,
    /// It runs on from a hibernation image. The firmware and another kernel have run meanwhile.
    Restore,
    /// It is turning off or halting.
    PowerOff,
    /// It is rebooting, or starting another kernel.
    Restart,
}

/// A platform driver for devices from the device tree, which hears of sleep and shutdown.
pub(crate) trait Driver: 'static {
    /// What each entry of the table says about its devices.
    type IdInfo: 'static;

    /// What the driver keeps for a bound device, with its sysfs files. Unbinding drops it.
    type Data: Attributes + Send;

    /// The compatibles.
    const OF_ID_TABLE: of::IdTable<Self::IdInfo>;

    /// Binds a device.
    fn probe(dev: &Probing<'_>, info: &Self::IdInfo) -> Result<Self::Data>;

    /// Tells a bound device of a change in the system's state.
    fn power_event(data: &Self::Data, event: PowerEvent);
}

/// A [`Driver`] as the `kernel` crate sees it. It has the layout of the driver's data.
#[repr(transparent)]
pub(crate) struct DriverData<T: Driver>(T::Data);

impl<T: Driver> DriverData<T> {
    /// # Safety
    ///
    /// Only for the probe of `dev`.
    unsafe fn new(dev: &Device<device::Bound>, info: Option<&T::IdInfo>) -> Result<Self> {
        // There is no match if the driver was forced on a device through `driver_override`.
        let info = info.ok_or(ENODEV)?;
        // SAFETY: By the safety requirements. `dev` does not outlive this call. It was made from a
        // node with one of the driver's compatibles, for which no board file has platform data.
        let dev = unsafe { Probing::new(dev) };

        T::probe(&dev, info).map(Self)
    }
}

#[cfg(LINUX_6_18)]
impl<T: Driver> platform::Driver for DriverData<T> {
    type IdInfo = T::IdInfo;

    const OF_ID_TABLE: Option<of::IdTable<Self::IdInfo>> = Some(T::OF_ID_TABLE);

    fn probe(
        pdev: &platform::Device<Core>,
        info: Option<&Self::IdInfo>,
    ) -> Result<Pin<KBox<Self>>> {
        // SAFETY: This is the device's probe.
        let this = unsafe { Self::new(pdev.as_ref(), info) }?;

        Ok(KBox::pin(this, GFP_KERNEL)?)
    }
}

#[cfg(not(LINUX_6_18))]
impl<T: Driver> platform::Driver for DriverData<T> {
    type IdInfo = T::IdInfo;
    type Data<'bound> = Self;

    const OF_ID_TABLE: Option<of::IdTable<Self::IdInfo>> = Some(T::OF_ID_TABLE);

    fn probe<'bound>(
        pdev: &'bound platform::Device<Core<'_>>,
        info: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Self, Error> + 'bound {
        // SAFETY: This is the device's probe.
        unsafe { Self::new(pdev.as_ref(), info) }
    }
}

/// Registers a [`Driver`] through [`platform::Adapter`], and adds what that leaves out.
pub(crate) struct Adapter<T>(PhantomData<T>);

impl<T: Driver> Adapter<T> {
    const GROUPS: &'static [Option<&'static Group<T::Data>>; 2] = &[Some(T::Data::GROUP), None];

    const PM: &'static bindings::dev_pm_ops = &bindings::dev_pm_ops {
        suspend: Some(Self::suspend),
        resume: Some(Self::resume),
        freeze: Some(Self::freeze),
        thaw: Some(Self::resume),
        poweroff: Some(Self::suspend),
        restore: Some(Self::restore),
        // SAFETY: All zeros is a table with no callbacks.
        ..unsafe { mem::zeroed() }
    };

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn suspend(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the safety requirements.
        T::power_event(unsafe { driver_data(dev) }, PowerEvent::Suspend);
        0
    }

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn freeze(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the safety requirements.
        T::power_event(unsafe { driver_data(dev) }, PowerEvent::Freeze);
        0
    }

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn resume(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the safety requirements.
        T::power_event(unsafe { driver_data(dev) }, PowerEvent::Resume);
        0
    }

    /// # Safety
    ///
    /// `dev` must be bound to `T`, and locked.
    unsafe extern "C" fn restore(dev: *mut bindings::device) -> c_int {
        // SAFETY: By the safety requirements.
        T::power_event(unsafe { driver_data(dev) }, PowerEvent::Restore);
        0
    }

    /// # Safety
    ///
    /// `pdev` must be bound to `T`, and locked.
    unsafe extern "C" fn shutdown(pdev: *mut bindings::platform_device) {
        let event = match system::is_restarting() {
            true => PowerEvent::Restart,
            false => PowerEvent::PowerOff,
        };

        // SAFETY: By the safety requirements.
        T::power_event(unsafe { driver_data(&raw mut (*pdev).dev) }, event);
    }
}

#[cfg(not(LINUX_6_18))]
// SAFETY: The layout is that of `platform::Adapter`, which does the registering.
unsafe impl<T: Driver> kernel::driver::DriverLayout for Adapter<T> {
    type DriverType = bindings::platform_driver;
    type DriverData<'bound> = DriverData<T>;

    const DEVICE_DRIVER_OFFSET: usize =
        <platform::Adapter<DriverData<T>> as kernel::driver::DriverLayout>::DEVICE_DRIVER_OFFSET;
}

// SAFETY: Both calls go to `platform::Adapter`, which upholds the same contract.
unsafe impl<T: Driver> RegistrationOps for Adapter<T> {
    #[cfg(LINUX_6_18)]
    type RegType = bindings::platform_driver;

    unsafe fn register(
        driver: &Opaque<bindings::platform_driver>,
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
            platform::Adapter::<DriverData<T>>::register(driver, name, module)
        }
    }

    unsafe fn unregister(driver: &Opaque<bindings::platform_driver>) {
        // SAFETY: Our caller promises that `register()` has succeeded.
        unsafe { platform::Adapter::<DriverData<T>>::unregister(driver) };
    }
}
