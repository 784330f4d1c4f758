// SPDX-License-Identifier: GPL-2.0

//! Hears when a regulator goes on and off.

use kernel::{
    container_of,
    new_mutex,
    sync::Mutex,
    time::{
        BootTime,
        Instant, //
    },
    types::Opaque, //
};

use super::super::{
    bindings,
    compat::prelude::*, //
};

#[derive(Clone, Copy, Default)]
pub(super) struct Events {
    /// The core has announced that it turns the supply off, and has not done so.
    pub(super) falling: bool,
    pub(super) fell_at: Option<Instant<BootTime>>,
    /// Since when it has been on at the latest, if it is known to be on.
    pub(super) rose_at: Option<Instant<BootTime>>,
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

/// A notifier on a regulator. Dropping it waits for running calls.
///
/// # Invariants
///
/// `handle` is valid, and `listener` is registered with it.
pub(super) struct Watch {
    handle: *mut bindings::regulator,
    listener: Pin<KBox<Listener>>,
}

impl Watch {
    /// # Safety
    ///
    /// `handle` must stay valid until the result is dropped.
    pub(super) unsafe fn new(handle: *mut bindings::regulator) -> Result<Self> {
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

        // SAFETY: `handle` is valid. The block is pinned, and `drop()` unregisters it before it is
        // freed. The chain is a blocking one, and registering fails only for a block that is on it.
        unsafe { bindings::regulator_register_notifier(handle, listener.block.get()) };

        // INVARIANT: By the safety requirements, and the call above.
        Ok(Self { handle, listener })
    }

    pub(super) fn events(&self) -> &Mutex<Events> {
        &self.listener.events
    }

    /// Returns whether the regulator says that it is on, unless that cannot be read.
    pub(super) fn is_enabled(&self) -> Option<bool> {
        // SAFETY: `handle` is valid.
        let value = unsafe { bindings::regulator_is_enabled(self.handle) };

        (value >= 0).then_some(value > 0)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // SAFETY: `handle` is valid. Unregistering waits for running calls, so the listener can
        // then be freed.
        unsafe { bindings::regulator_unregister_notifier(self.handle, self.listener.block.get()) };
    }
}
