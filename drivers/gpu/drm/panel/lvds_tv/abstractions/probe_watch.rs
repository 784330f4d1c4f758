// SPDX-License-Identifier: GPL-2.0

//! Hears when other devices are probed.
//!
//! C header: [`include/linux/device/bus.h`](srctree/include/linux/device/bus.h)

use kernel::{
    container_of,
    prelude::*,
    sync::Arc,
    types::Opaque, //
};

use super::{
    bindings,
    of::Node, //
};

/// Hears of the probes that a [`ProbeWatch`] sees. Both calls may sleep, and hold the probe up.
pub(crate) trait ProbeHandler: Send + Sync + 'static {
    /// Called before the driver of a watched device runs.
    fn before_probe(&self);

    /// Called when that has returned, for the `index`th of the watched nodes. It has not `bound`
    /// the device if it has failed or deferred.
    fn after_probe(&self, index: usize, bound: bool);
}

/// The buses that are watched.
fn buses() -> [*const bindings::bus_type; 2] {
    [
        &raw const bindings::platform_bus_type,
        &raw const bindings::i2c_bus_type,
    ]
}

/// What the listeners of both buses share.
struct Interest {
    nodes: KVec<Node>,
    handler: Arc<dyn ProbeHandler>,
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
    interest: Arc<Interest>,
}

// SAFETY: `bus` is static, and any thread may unregister the block.
unsafe impl Send for Listener {}

// SAFETY: The block is only used by the bus, under its lock, and `Interest` is `Sync`.
unsafe impl Sync for Listener {}

impl Listener {
    /// `bus` is one of [`buses()`].
    fn new(bus: *const bindings::bus_type, interest: Arc<Interest>) -> Result<Pin<KBox<Self>>> {
        let block = Opaque::new(bindings::notifier_block {
            notifier_call: Some(Self::notify),
            ..Default::default()
        });
        let this = KBox::pin_init(
            pin_init!(Self {
                block,
                bus,
                interest,
            }),
            GFP_KERNEL,
        )?;

        // SAFETY: The bus is static. The block is pinned, and `drop()` unregisters it. Registering
        // fails only on a bus that does not exist yet, which has no device to watch either.
        // INVARIANT: This is the only place that registers the block.
        unsafe { bindings::bus_register_notifier(bus, this.block.get()) };
        Ok(this)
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
        // SAFETY: By the safety requirements. The node is only compared.
        let (this, node) = unsafe {
            (
                &*container_of!(Opaque::cast_from(block), Self, block),
                (*dev.cast::<bindings::device>()).of_node,
            )
        };
        let Interest { nodes, handler } = &*this.interest;

        if let Some(index) = nodes.iter().position(|watched| watched.raw() == node) {
            match event as bindings::bus_notifier_event {
                bindings::bus_notifier_event_BUS_NOTIFY_BIND_DRIVER => handler.before_probe(),
                bindings::bus_notifier_event_BUS_NOTIFY_BOUND_DRIVER => {
                    handler.after_probe(index, true)
                }
                bindings::bus_notifier_event_BUS_NOTIFY_DRIVER_NOT_BOUND => {
                    handler.after_probe(index, false)
                }
                _ => {}
            }
        }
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

/// Watches the platform and I2C devices of some nodes. Dropping it waits for the handler.
pub(crate) struct ProbeWatch {
    _listeners: [Pin<KBox<Listener>>; 2],
}

impl ProbeWatch {
    /// Starts to watch. If a device has a driver already, this calls
    /// [`ProbeHandler::after_probe`].
    pub(crate) fn new<T: ProbeHandler>(nodes: KVec<Node>, handler: Arc<T>) -> Result<Self> {
        let interest = Arc::new(Interest { nodes, handler }, GFP_KERNEL)?;
        let [platform, i2c] = buses().map(|bus| Listener::new(bus, interest.clone()));
        let listeners = [platform?, i2c?];
        let is_bound = |node: &Node| {
            // SAFETY: The bus is static, and the node is valid.
            let on = |bus| unsafe { bindings::lvds_tv_node_has_driver(bus, node.raw()) };

            buses().into_iter().any(on)
        };

        // Only now, so that no probe falls between looking and listening.
        if let Some(index) = interest.nodes.iter().position(is_bound) {
            interest.handler.after_probe(index, true);
        }
        Ok(Self {
            _listeners: listeners,
        })
    }
}
