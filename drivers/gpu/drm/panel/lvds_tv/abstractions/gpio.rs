// SPDX-License-Identifier: GPL-2.0

//! GPIO consumers. Every call may sleep, and levels are logical ones.
//!
//! C header: [`include/linux/gpio/consumer.h`](srctree/include/linux/gpio/consumer.h)

use kernel::{
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    sync::aref::ARef, //
};

use super::{
    bindings,
    compat::prelude::*,
    device::{
        self,
        Probing, //
    },
    device_link::Provider,
    left_on::Slot,
    of, //
};

/// A requested GPIO. Its consumer is linked to its chip.
///
/// # Invariants
///
/// `desc` is from `gpiod_get_index()`, which keeps it valid even if its chip goes away. The
/// property of `slot` ends in `-gpios`.
pub(crate) struct Gpio {
    desc: *mut bindings::gpio_desc,
    driven: bool,
    chip: Provider,
    /// Whether dropping it leaves it with the device, for the next binding. Some chips let go of a
    /// pin that is given back. Only a property's first GPIO can be kept.
    pub(crate) keep: bool,
    slot: Option<Slot>,
}

// SAFETY: gpiolib takes its own locks, and ties a descriptor to no thread.
unsafe impl Send for Gpio {}

/// Returns the device of the GPIO's chip, unless the chip has gone or has none.
///
/// # Safety
///
/// `desc` must be valid.
unsafe fn parent(desc: *mut bindings::gpio_desc) -> Option<ARef<Device>> {
    // SAFETY: By the safety requirements, and the helper returns NULL or takes a reference.
    unsafe { device::take_raw(bindings::lvds_tv_gpiod_parent(desc)) }
}

impl Gpio {
    fn get(
        dev: &Probing<'_>,
        property: &'static CStr,
        index: u32,
        flags: bindings::gpiod_flags,
    ) -> Result<Self> {
        let function = of::function(property, "-gpios")?;

        let slot = (index == 0).then(|| Slot::new(dev, property));
        let left = slot
            .as_ref()
            .and_then(Slot::take)
            .map(|left| left.as_ptr().cast());
        // SAFETY: Only `drop()` leaves something for such a property, and that is a descriptor. One
        // whose chip has gone is put, and not used again.
        let left = left.filter(|&desc| unsafe {
            let present = parent(desc).is_some();

            if !present {
                bindings::gpiod_put(desc);
            }
            present
        });
        let desc = match left {
            Some(desc) => desc,
            // SAFETY: Both pointers are valid, and gpiolib copies the name.
            None => from_err_ptr(unsafe {
                bindings::gpiod_get_index(device::raw(dev), function.as_char_ptr(), index, flags)
            })?,
        };

        // INVARIANT: `desc` is from `gpiod_get_index()`, and `function()` has checked the property.
        let mut this = Self {
            desc,
            driven: false,
            chip: Provider::NONE,
            keep: left.is_some(),
            slot,
        };

        // SAFETY: `desc` is valid.
        if let Some(parent) = unsafe { parent(desc) } {
            this.chip = Provider::link(dev, &parent)?;
        }
        Ok(this)
    }

    /// Requests the GPIO in `property`, and leaves its direction and level as they are.
    pub(crate) fn as_is(dev: &Probing<'_>, property: &'static CStr) -> Result<Self> {
        Self::nth_as_is(dev, property, 0)
    }

    /// The same for one of several GPIOs in `property`.
    pub(crate) fn nth_as_is(
        dev: &Probing<'_>,
        property: &'static CStr,
        index: u32,
    ) -> Result<Self> {
        Self::get(dev, property, index, bindings::gpiod_flags_GPIOD_ASIS)
    }

    /// Returns the number of GPIOs in `property`, which is at least one.
    pub(crate) fn count(dev: &Device, property: &CStr) -> Result<u32> {
        let function = of::function(property, "-gpios")?;

        // SAFETY: Both pointers are valid.
        let count = unsafe { bindings::gpiod_count(device::raw(dev), function.as_char_ptr()) };

        to_result(count).map(|()| count.unsigned_abs())
    }

    /// Requests the GPIO in `property` as an input.
    pub(crate) fn input(dev: &Probing<'_>, property: &'static CStr) -> Result<Self> {
        Self::get(dev, property, 0, bindings::gpiod_flags_GPIOD_IN)
    }

    /// Returns the level.
    pub(crate) fn level(&self) -> Result<bool> {
        // SAFETY: `desc` is valid.
        let value = unsafe { bindings::gpiod_get_value_cansleep(self.desc) };

        to_result(value).map(|()| value != 0)
    }

    /// Returns the level that is being driven, unless the pin is an input or cannot be read.
    ///
    /// This is for finding out how the firmware has left the pin, so the next [`Self::drive`] sets
    /// its direction again.
    pub(crate) fn driven_level(&mut self) -> Option<bool> {
        self.driven = false;

        // SAFETY: `desc` is valid.
        match unsafe { bindings::lvds_tv_gpiod_is_input(self.desc) } {
            true => None,
            false => self.level().ok(),
        }
    }

    /// Drives the pin, and makes it an output if need be.
    pub(crate) fn drive(&mut self, level: bool) -> Result {
        to_result(if self.driven {
            // SAFETY: `desc` is valid.
            unsafe { bindings::gpiod_set_value_cansleep(self.desc, level.into()) }
        } else {
            // SAFETY: `desc` is valid.
            unsafe { bindings::gpiod_direction_output(self.desc, level.into()) }
        })?;
        self.driven = true;
        Ok(())
    }

    /// Returns whether the driver of its chip is being unbound.
    pub(crate) fn is_leaving(&self) -> bool {
        self.chip.is_leaving()
    }

    /// Returns the number of the pin's interrupt.
    pub(super) fn irq(&self) -> Result<u32> {
        // SAFETY: `desc` is valid.
        let irq = unsafe { bindings::gpiod_to_irq(self.desc) };

        to_result(irq).map(|()| irq.unsigned_abs())
    }
}

impl Drop for Gpio {
    fn drop(&mut self) {
        // SAFETY: By the type invariants, and `desc` is not used again.
        unsafe {
            match &self.slot {
                Some(slot) if self.keep => slot.leave(self.desc.cast()),
                _ => bindings::gpiod_put(self.desc),
            }
        }
    }
}
