// SPDX-License-Identifier: GPL-2.0

//! Hears of other devices and their probes.
//!
//! C header: [`include/linux/device/bus.h`](srctree/include/linux/device/bus.h)

use kernel::{
    container_of,
    device::Device,
    prelude::*,
    sync::Arc,
    types::Opaque, //
};

use super::bindings;

/// What has happened to a device.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum BusEvent {
    /// It was there when the watch began.
    Present,
    /// It has been added. Do not wait for its lock, whose holder may be waiting to begin a watch.
    Added,
    /// A driver is about to probe it.
    Probing,
    /// That probe has succeeded.
    Bound,
}

/// Hears what a [`BusWatch`] sees.
pub(crate) trait BusHandler: Send + Sync + 'static {
    /// Called for every device. It may sleep, and holds a probe up.
    fn event(&self, dev: &Device, event: BusEvent);
}

/// The buses that are watched.
fn buses() -> [*const bindings::bus_type; 2] {
    [
        &raw const bindings::platform_bus_type,
        &raw const bindings::i2c_bus_type,
    ]
}

/// A notifier block on one bus.
///
/// # Invariants
///
/// `block` is registered with `bus`, or else with nothing.
#[pin_data(PinnedDrop)]
struct Listener {
    #[pin]
    block: Opaque<bindings::notifier_block>,
    bus: *const bindings::bus_type,
    handler: Arc<dyn BusHandler>,
}

// SAFETY: `bus` is static, and any thread may unregister the block.
unsafe impl Send for Listener {}

// SAFETY: The block is only used by the bus, under its lock, and the handler is `Sync`.
unsafe impl Sync for Listener {}

impl Listener {
    /// `bus` is one of [`buses()`].
    fn new(
        bus: *const bindings::bus_type,
        handler: Arc<dyn BusHandler>,
    ) -> Result<Pin<KBox<Self>>> {
        let block = Opaque::new(bindings::notifier_block {
            notifier_call: Some(Self::notify),
            ..Default::default()
        });
        let this = KBox::pin_init(
            pin_init!(Self {
                block,
                bus,
                handler,
            }),
            GFP_KERNEL,
        )?;

        // SAFETY: The bus is static. The block is pinned, and `drop()` unregisters it. Registering
        // fails only on a bus that does not exist yet, which has no device to watch either.
        // INVARIANT: This is the only place that registers the block.
        unsafe { bindings::bus_register_notifier(bus, this.block.get()) };

        let data = core::ptr::from_ref::<Self>(&this).cast_mut().cast();
        // Only now, so that nothing falls between looking and listening.
        // SAFETY: The bus is static, and `data` is a listener that outlives the call.
        unsafe { bindings::bus_for_each_dev(bus, core::ptr::null_mut(), data, Some(Self::visit)) };
        Ok(this)
    }

    /// # Safety
    ///
    /// `dev` must be a valid device, `this` a live [`Listener`], and the caller must be allowed to
    /// sleep.
    unsafe extern "C" fn visit(dev: *mut bindings::device, this: *mut c_void) -> c_int {
        // SAFETY: By the safety requirements.
        let (this, dev) = unsafe { (&*this.cast::<Self>(), Device::from_raw(dev)) };

        this.handler.event(dev, BusEvent::Present);
        0
    }

    /// # Safety
    ///
    /// `block` must be that of a live [`Listener`], `dev` a valid device, and the caller must be
    /// allowed to sleep.
    unsafe extern "C" fn notify(
        block: *mut bindings::notifier_block,
        event: c_ulong,
        dev: *mut c_void,
    ) -> c_int {
        let event = match event as bindings::bus_notifier_event {
            bindings::bus_notifier_event_BUS_NOTIFY_ADD_DEVICE => BusEvent::Added,
            bindings::bus_notifier_event_BUS_NOTIFY_BIND_DRIVER => BusEvent::Probing,
            bindings::bus_notifier_event_BUS_NOTIFY_BOUND_DRIVER => BusEvent::Bound,
            _ => return bindings::NOTIFY_DONE as c_int,
        };
        // SAFETY: By the safety requirements.
        let (this, dev) = unsafe {
            (
                &*container_of!(Opaque::cast_from(block), Self, block),
                Device::from_raw(dev.cast()),
            )
        };

        this.handler.event(dev, event);
        bindings::NOTIFY_DONE as c_int
    }
}

#[pinned_drop]
impl PinnedDrop for Listener {
    fn drop(self: Pin<&mut Self>) {
        // SAFETY: The bus is static, and ignores a block that it does not have. Unregistering
        // waits for running calls, so the listener can then be freed.
        unsafe { bindings::bus_unregister_notifier(self.bus, self.block.get()) };
    }
}

/// Watches the platform and I2C devices. Dropping it waits for the handler.
pub(crate) struct BusWatch {
    _listeners: [Pin<KBox<Listener>>; 2],
}

impl BusWatch {
    /// Starts to watch, and tells `handler` of the devices that are there.
    pub(crate) fn new(handler: Arc<dyn BusHandler>) -> Result<Self> {
        let [platform, i2c] = buses();

        Ok(Self {
            _listeners: [
                Listener::new(platform, handler.clone())?,
                Listener::new(i2c, handler)?,
            ],
        })
    }
}
