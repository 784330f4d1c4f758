// SPDX-License-Identifier: GPL-2.0

//! The interrupt of a GPIO, for which [`kernel::irq`] cannot make a request.
//!
//! C header: [`include/linux/interrupt.h`](srctree/include/linux/interrupt.h)

use kernel::{
    error::to_result,
    sync::Arc, //
};

use super::{
    bindings,
    compat::{
        self,
        prelude::*, //
    },
    gpio::Gpio, //
};

/// Hears of the edges of a pin.
pub(crate) trait EdgeHandler: Send + Sync + 'static {
    /// Called in a thread after either edge.
    fn edge(&self);
}

/// An input whose edges, if it has an interrupt, go to a handler. Dropping it waits for that.
///
/// # Invariants
///
/// `irq` is requested with the address of `handler`'s content as its cookie.
pub(crate) struct WatchedGpio {
    gpio: Gpio,
    irq: Option<u32>,
    handler: Arc<dyn EdgeHandler>,
}

impl WatchedGpio {
    /// Starts to watch `gpio`.
    pub(crate) fn new<T: EdgeHandler>(
        gpio: Gpio,
        name: &'static CStr,
        handler: Arc<T>,
    ) -> Result<Self> {
        let flags =
            bindings::IRQF_ONESHOT | bindings::IRQF_TRIGGER_RISING | bindings::IRQF_TRIGGER_FALLING;
        let request = gpio.irq().and_then(|irq| {
            // SAFETY: The name is static, and the cookie is a `T` that lives until `drop()` has
            // freed the interrupt.
            to_result(unsafe {
                bindings::request_threaded_irq(
                    irq,
                    None,
                    Some(Self::thread::<T>),
                    flags as c_ulong,
                    name.as_char_ptr(),
                    Arc::as_ptr(&handler).cast_mut().cast(),
                )
            })
            .map(|()| irq)
        });

        match request {
            Err(error) if error == ENOMEM || error == EPROBE_DEFER => Err(error),
            // INVARIANT: There is a number only if the request has succeeded.
            _ => Ok(Self {
                gpio,
                irq: request.ok(),
                handler,
            }),
        }
    }

    /// # Safety
    ///
    /// `cookie` must point to a live `T`.
    unsafe extern "C" fn thread<T: EdgeHandler>(
        _irq: c_int,
        cookie: *mut c_void,
    ) -> bindings::irqreturn_t {
        // SAFETY: By the safety requirements.
        unsafe { &*cookie.cast::<T>() }.edge();
        compat::IRQ_HANDLED
    }

    /// Returns whether the handler hears of edges.
    pub(crate) fn has_interrupt(&self) -> bool {
        self.irq.is_some()
    }

    /// Returns the level.
    pub(crate) fn level(&self) -> Result<bool> {
        self.gpio.level()
    }
}

impl Drop for WatchedGpio {
    fn drop(&mut self) {
        if let Some(irq) = self.irq {
            // SAFETY: `irq` is requested with this cookie. The device link to the GPIO's chip has
            // us unbound before that can go; with `fw_devlink=off` the core may have freed the
            // interrupt already, and then only warns.
            unsafe { bindings::free_irq(irq, Arc::as_ptr(&self.handler).cast_mut().cast()) };
        }
    }
}
