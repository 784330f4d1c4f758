// SPDX-License-Identifier: GPL-2.0

//! Backlight devices: using another driver's, and offering one.
//!
//! C header: [`include/linux/backlight.h`](srctree/include/linux/backlight.h)

use core::ptr::NonNull;

use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    sync::Arc, //
};

use super::{
    bindings,
    compat::prelude::*,
    device,
    of, //
};

/// Another driver's backlight device.
///
/// # Invariants
///
/// Holds a reference to the device.
pub(crate) struct Backlight(NonNull<bindings::backlight_device>);

// SAFETY: The helpers take the device's lock, and a reference is tied to no thread.
unsafe impl Send for Backlight {}

impl Backlight {
    /// Gets the device that `dev` names in `property`.
    pub(crate) fn get(dev: &Device, property: &CStr) -> Result<Self> {
        let node = of::OfNode::follow(dev, property)?;

        // SAFETY: `node` is valid.
        let found = unsafe { bindings::of_find_backlight_by_node(node.raw()) };

        // INVARIANT: Finding a device takes a reference.
        NonNull::new(found).map(Self).ok_or(EPROBE_DEFER)
    }

    /// Returns whether it gives light.
    pub(crate) fn is_lit(&self) -> bool {
        // SAFETY: The device is valid.
        unsafe { bindings::lvds_tv_backlight_is_lit(self.0.as_ptr()) }
    }

    /// Turns it on, or blanks it in a way that no write to its own sysfs files undoes.
    pub(crate) fn set(&self, on: bool) -> Result {
        // SAFETY: The device is valid.
        to_result(unsafe { bindings::lvds_tv_backlight_set(self.0.as_ptr(), on) })
    }
}

impl Drop for Backlight {
    fn drop(&mut self) {
        // SAFETY: We hold a reference, and do not use the device again.
        unsafe { bindings::put_device(&raw mut (*self.0.as_ptr()).dev) };
    }
}

/// The driver of a backlight device.
pub(crate) trait BacklightOps: Send + Sync + 'static {
    /// Called when `bl_power` or `brightness` is written.
    fn update_status(&self, on: bool, brightness: u8);
}

/// A raw, linear backlight device of ours. Dropping it waits for running calls.
///
/// # Invariants
///
/// `device` is registered, with `dimmer`'s content as its driver data.
pub(crate) struct Registration<T: BacklightOps> {
    device: *mut bindings::backlight_device,
    _dimmer: Arc<T>,
}

// SAFETY: Any thread may unregister the device, and `T` is `Send` and `Sync`.
unsafe impl<T: BacklightOps> Send for Registration<T> {}

// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: BacklightOps> Sync for Registration<T> {}

impl<T: BacklightOps> Registration<T> {
    const OPS: &'static bindings::backlight_ops = &bindings::backlight_ops {
        options: 0,
        update_status: Some(Self::update_status),
        get_brightness: None,
        controls_device: None,
    };

    /// Registers a device under `parent`, and with its name.
    pub(crate) fn new(parent: &Device, dimmer: Arc<T>, brightness: u8, max: u8) -> Result<Self> {
        let name = device::name(parent)?;
        let properties = bindings::backlight_properties {
            brightness: brightness.min(max).into(),
            max_brightness: max.into(),
            type_: bindings::backlight_type_BACKLIGHT_RAW,
            scale: bindings::backlight_scale_BACKLIGHT_SCALE_LINEAR,
            ..Default::default()
        };

        // SAFETY: The core copies the name and the properties. `OPS` is static, and the data is a
        // `T` that lives until `drop()` has unregistered the device.
        let device = from_err_ptr(unsafe {
            bindings::backlight_device_register(
                name.as_char_ptr(),
                device::raw(parent),
                Arc::as_ptr(&dimmer).cast_mut().cast(),
                Self::OPS,
                &properties,
            )
        })?;

        // INVARIANT: Registered just above.
        Ok(Self {
            device,
            _dimmer: dimmer,
        })
    }

    /// # Safety
    ///
    /// `device` must be that of a live `Registration<T>`, with its `update_lock` held.
    unsafe extern "C" fn update_status(device: *mut bindings::backlight_device) -> c_int {
        // SAFETY: By the safety requirements and the type invariants. Not every writer of the
        // properties holds that lock, so they are read as `READ_ONCE()` would.
        let (dimmer, power, brightness) = unsafe {
            (
                &*(*device).dev.driver_data.cast::<T>(),
                (&raw const (*device).props.power).read_volatile(),
                (&raw const (*device).props.brightness).read_volatile(),
            )
        };

        // Blanking by fbdev is left out: it reaches the panel as a commit, at the right time.
        dimmer.update_status(
            power == bindings::BACKLIGHT_POWER_ON as c_int,
            brightness.try_into().unwrap_or(u8::MAX),
        );
        0
    }
}

impl<T: BacklightOps> Drop for Registration<T> {
    fn drop(&mut self) {
        // SAFETY: The device is registered, and is not used again.
        unsafe { bindings::lvds_tv_backlight_unregister(self.device) };
    }
}
