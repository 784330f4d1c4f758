// SPDX-License-Identifier: GPL-2.0

//! A supply that knows when it really went on and off.
//!
//! [`kernel::regulator`] has no optional handle and no notifier, so it can tell neither when
//! another user cut a shared supply nor whether a failed `regulator_disable()` may be repeated.
//!
//! C header: [`include/linux/regulator/consumer.h`](srctree/include/linux/regulator/consumer.h)

use kernel::{
    container_of,
    device::Device,
    error::{
        from_err_ptr,
        to_result, //
    },
    new_mutex,
    sync::Mutex,
    time::{
        BootTime,
        Instant, //
    },
    types::Opaque, //
};

use super::{
    bindings,
    compat::prelude::*,
    device,
    of, //
};

#[derive(Clone, Copy, Default)]
struct Events {
    /// The core has announced that it turns the supply off, and has not done so.
    falling: bool,
    fell_at: Option<Instant<BootTime>>,
    /// Since when it has been on at the latest, if it is known to be on.
    rose_at: Option<Instant<BootTime>>,
}

#[pin_data]
struct Listener {
    #[pin]
    block: Opaque<bindings::notifier_block>,
    #[pin]
    events: Mutex<Events>,
}

impl Listener {
    /// # Safety
    ///
    /// `block` must be that of a live [`Listener`], and the caller must be allowed to sleep.
    unsafe extern "C" fn notify(
        block: *mut bindings::notifier_block,
        event: c_ulong,
        _data: *mut c_void,
    ) -> c_int {
        // SAFETY: By the safety requirements.
        let this = unsafe { &*container_of!(Opaque::cast_from(block), Self, block) };

        if event == bindings::REGULATOR_EVENT_PRE_DISABLE as c_ulong {
            this.events.lock().falling = true;
        } else if event & bindings::REGULATOR_EVENT_DISABLE as c_ulong != 0 {
            *this.events.lock() = Events {
                falling: false,
                fell_at: Some(Instant::now()),
                rose_at: None,
            };
        } else if event & bindings::REGULATOR_EVENT_ENABLE as c_ulong != 0 {
            this.events.lock().rose_at = Some(Instant::now());
        }
        bindings::NOTIFY_DONE as c_int
    }
}

/// A consumer's handle on a regulator.
///
/// # Invariants
///
/// `handle` is from `regulator_get_optional()`, and `listener` is registered with it. Its enable
/// count is 1 if `held`, and otherwise 0.
pub(crate) struct Supply {
    handle: *mut bindings::regulator,
    listener: Pin<KBox<Listener>>,
    held: bool,
}

// SAFETY: The regulator core takes its own locks, and ties a handle to no thread.
unsafe impl Send for Supply {}

impl Supply {
    /// Gets the supply that `dev` names in `property`, and leaves it as it is.
    pub(crate) fn get(dev: &Device, property: &CStr) -> Result<Self> {
        // The core would go on to look for a regulator of this name anywhere.
        of::Node::follow(dev, property)?;

        let id = of::function(property, "-supply")?;
        let listener = KBox::pin_init(
            pin_init!(Listener {
                block: Opaque::new(bindings::notifier_block {
                    notifier_call: Some(Listener::notify),
                    // First, to hear of a disable that another listener vetoes.
                    priority: c_int::MAX,
                    ..Default::default()
                }),
                events <- new_mutex!(Events::default()),
            }),
            GFP_KERNEL,
        )?;

        // SAFETY: Both pointers are valid, and the core copies the name.
        let handle = from_err_ptr(unsafe {
            bindings::regulator_get_optional(device::raw(dev), id.as_char_ptr())
        })?;

        // SAFETY: `handle` is valid. The block is pinned, and `drop()` unregisters it before it is
        // freed. The chain is a blocking one, and registering fails only for a block that is on it.
        unsafe { bindings::regulator_register_notifier(handle, listener.block.get()) };

        // INVARIANT: A new handle has an enable count of 0.
        Ok(Self {
            handle,
            listener,
            held: false,
        })
    }

    /// Returns whether the supply is on, unless that cannot be read.
    ///
    /// A regulator that has no switch of its own always claims to be.
    pub(crate) fn is_enabled(&self) -> Option<bool> {
        // SAFETY: `handle` is valid.
        let value = unsafe { bindings::regulator_is_enabled(self.handle) };

        (value >= 0).then_some(value > 0)
    }

    /// Returns when the last user released the supply.
    pub(crate) fn fell_at(&self) -> Option<Instant<BootTime>> {
        self.listener.events.lock().fell_at
    }

    /// Returns the voltage in µV, unless the regulator does not know it.
    pub(crate) fn microvolts(&self) -> Result<Option<i32>> {
        // SAFETY: `handle` is valid.
        let value = unsafe { bindings::regulator_get_voltage(self.handle) };

        if value == EINVAL.to_errno() {
            Ok(None)
        } else if (-(bindings::MAX_ERRNO as i32)..0).contains(&value) {
            Err(Error::from_errno(value))
        } else {
            // A fixed regulator reports what the device tree says, which may be negative.
            Ok(Some(value))
        }
    }

    /// Returns whether the regulator can be set between these voltages.
    pub(crate) fn supports(&self, min_uv: i32, max_uv: i32) -> bool {
        // SAFETY: `handle` is valid.
        unsafe { bindings::regulator_is_supported_voltage(self.handle, min_uv, max_uv) > 0 }
    }

    /// Sets the lowest voltage between these, and keeps other users from leaving the range.
    pub(crate) fn set_microvolts(&self, min_uv: i32, max_uv: i32) -> Result {
        if min_uv > max_uv {
            return Err(EINVAL);
        }
        // SAFETY: `handle` is valid, and the core's `BUG_ON()` for a reversed range is ruled out.
        to_result(unsafe { bindings::regulator_set_voltage(self.handle, min_uv, max_uv) })
    }

    /// Keeps the supply on until [`Self::release`]. Returns since when it has been on at the
    /// latest.
    pub(crate) fn hold(&mut self) -> Result<Instant<BootTime>> {
        if !self.held {
            // SAFETY: `handle` is valid.
            to_result(unsafe { bindings::regulator_enable(self.handle) })?;
            // INVARIANT: The count has gone from 0 to 1.
            self.held = true;
        }

        // The core sends no event for a regulator that was on already or that follows its parent.
        let mut events = self.listener.events.lock();
        Ok(*events.rose_at.get_or_insert_with(Instant::now))
    }

    /// Lets the supply go off. Returns whether another user keeps it on.
    pub(crate) fn release(&mut self) -> Result<bool> {
        if !self.held {
            return Ok(false);
        }

        let before = Instant::now();
        self.listener.events.lock().falling = false;

        // SAFETY: `handle` is valid, and its count is 1.
        let result = to_result(unsafe { bindings::regulator_disable(self.handle) });
        let events = *self.listener.events.lock();

        // INVARIANT: The core keeps the count only if the supply itself would not go off. If it is
        // the parent that fails, the count is gone, and a second disable would warn.
        self.held = result.is_err() && events.falling;
        result?;
        Ok(events.fell_at.is_none_or(|at| (at - before).is_negative()))
    }
}

impl Drop for Supply {
    fn drop(&mut self) {
        let _ = self.release();

        // SAFETY: `handle` is valid. Unregistering waits for running calls, so the listener can
        // then be freed.
        unsafe { bindings::regulator_unregister_notifier(self.handle, self.listener.block.get()) };

        // The core has logged a supply that will not go off. Putting its handle would warn.
        if !self.held {
            // SAFETY: `handle` is valid, and is not used again.
            unsafe { bindings::regulator_put(self.handle) };
        }
    }
}
