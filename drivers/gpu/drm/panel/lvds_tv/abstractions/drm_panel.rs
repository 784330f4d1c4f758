// SPDX-License-Identifier: GPL-2.0

//! DRM panels.
//!
//! A host keeps its panel, and calls through `funcs`, after the driver is unbound and after the
//! module is gone. So `funcs` lives in the panel's own allocation, and is emptied on the way out.
//! The core holds the panel's follower lock around the four power callbacks; the others take it
//! themselves, which makes that lock the one gate to the driver's data.
//!
//! C header: [`include/drm/drm_panel.h`](srctree/include/drm/drm_panel.h)

use core::{
    mem::offset_of,
    ptr, //
};

use kernel::{
    device::{
        Bound,
        Device, //
    },
    error::{
        from_err_ptr,
        from_result, //
    },
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    }, //
};

use super::{
    bindings, compat, device,
    drm_connector::{
        Connector,
        DisplayInfo, //
    },
    videomode::{
        Timing,
        VideoMode, //
    },
};

/// The driver of an LVDS panel. Every call may sleep.
pub(crate) trait PanelOps: Send + Sync + 'static {
    /// Powers the panel for `mode`, which is known if the host has asked for the modes.
    fn prepare(&self, mode: Option<&VideoMode>) -> Result;

    /// Makes the picture visible. The core calls this even after [`PanelOps::prepare`] has failed.
    fn enable(&self) -> Result;

    /// Hides the picture. A failure would only leave the core believing that it is visible.
    fn disable(&self);

    /// Lets the power go. Like [`PanelOps::disable`], this cannot fail.
    fn unprepare(&self);

    /// Says that a host's connector is about to ask for the modes.
    fn attached(&self);

    /// Describes the panel.
    fn info(&self) -> DisplayInfo;

    /// Returns the mode with this index. The first is the preferred one.
    fn timing(&self, index: usize) -> Option<Timing>;
}

/// A panel that hosts can find. Dropping it waits for running calls, and ends all later ones.
///
/// # Invariants
///
/// `raw` is a panel that has been added, and to which we hold a reference. Its `data` is the
/// content of `_driver`, and its `funcs` are those of this type.
pub(crate) struct Registration<T: PanelOps> {
    raw: *mut bindings::lvds_tv_panel,
    _driver: Arc<T>,
    _dev: ARef<Device>,
}

// SAFETY: Any thread may remove a panel, and `T` is `Send` and `Sync`.
unsafe impl<T: PanelOps> Send for Registration<T> {}

// SAFETY: A shared reference gives access to nothing.
unsafe impl<T: PanelOps> Sync for Registration<T> {}

// The panel and its container are the same pointer.
static_assert!(offset_of!(bindings::lvds_tv_panel, base) == 0);

/// Runs `f` with the follower lock held.
///
/// # Safety
///
/// `panel` must be valid throughout.
unsafe fn locked<R>(panel: *mut bindings::drm_panel, f: impl FnOnce() -> R) -> R {
    // SAFETY: By the safety requirements.
    let lock = unsafe { &raw mut (*panel).follower_lock };

    // SAFETY: The lock was initialised with the panel.
    unsafe { bindings::lvds_tv_mutex_lock(lock) };
    let result = f();
    // SAFETY: This thread has locked it just above.
    unsafe { bindings::mutex_unlock(lock) };
    result
}

impl<T: PanelOps> Registration<T> {
    const FUNCS: &'static bindings::drm_panel_funcs = &bindings::drm_panel_funcs {
        prepare: Some(Self::prepare),
        enable: Some(Self::enable),
        disable: Some(Self::disable),
        unprepare: Some(Self::unprepare),
        get_modes: Some(Self::get_modes),
        get_orientation: Some(bindings::lvds_tv_panel_get_orientation),
        get_timings: Some(Self::get_timings),
        debugfs_init: None,
    };

    /// Adds a panel for `dev`.
    pub(crate) fn new(dev: &Device<Bound>, driver: Arc<T>) -> Result<Self> {
        // SAFETY: `dev` is bound, as devres needs, and the size and offset are the container's.
        let raw = from_err_ptr(unsafe {
            bindings::__devm_drm_panel_alloc(
                device::raw(dev),
                size_of::<bindings::lvds_tv_panel>(),
                0,
                Self::FUNCS,
                bindings::DRM_MODE_CONNECTOR_LVDS as c_int,
            )
        })?
        .cast::<bindings::lvds_tv_panel>();

        // SAFETY: The container is valid, and ours alone until the panel is added. Our own
        // reference makes this type independent of when devres drops the first.
        unsafe {
            (*raw).funcs = *Self::FUNCS;
            (*raw).base.funcs = &raw const (*raw).funcs;
            (*raw).data = Arc::as_ptr(&driver).cast();
            (*raw).orientation = driver.info().orientation();
            bindings::drm_panel_get(raw.cast());
            bindings::drm_panel_add(raw.cast());
        }

        // INVARIANT: Established just above.
        Ok(Self {
            raw,
            _driver: driver,
            _dev: ARef::from(&**dev),
        })
    }

    /// Runs `f` on the driver, if it is still there, and returns the result to C.
    ///
    /// # Safety
    ///
    /// `panel` must be one that [`Self::new`] made, with its follower lock held throughout.
    unsafe fn call(panel: *mut bindings::drm_panel, f: impl FnOnce(&T) -> Result<c_int>) -> c_int {
        // SAFETY: By the safety requirements. `data` is a live `T` or NULL, since `drop()` clears
        // it under the same lock.
        let driver = unsafe {
            (*panel.cast::<bindings::lvds_tv_panel>())
                .data
                .cast::<T>()
                .as_ref()
        };

        from_result(|| driver.map_or(Ok(0), f))
    }

    /// # Safety
    ///
    /// Only for `drm_panel_prepare()` on a panel that [`Self::new`] made. A host that has asked
    /// for the modes must call it during a commit, as all hosts of LVDS panels do.
    unsafe extern "C" fn prepare(panel: *mut bindings::drm_panel) -> c_int {
        let mut vm = bindings::videomode::default();
        let prepare = |driver: &T| {
            // SAFETY: Both pointers are valid, the caller holds the follower lock, and if there is
            // a host, its commit is in progress.
            let known = unsafe { bindings::lvds_tv_panel_shown_mode(panel.cast(), &mut vm) };

            driver.prepare(known.then(|| VideoMode::from_raw(&vm)).as_ref())?;
            Ok(0)
        };

        // SAFETY: The caller holds the follower lock.
        unsafe { Self::call(panel, prepare) }
    }

    /// # Safety
    ///
    /// Only for `drm_panel_enable()` on a panel that [`Self::new`] made.
    unsafe extern "C" fn enable(panel: *mut bindings::drm_panel) -> c_int {
        // SAFETY: The caller holds the follower lock.
        unsafe { Self::call(panel, |driver| driver.enable().map(|()| 0)) }
    }

    /// # Safety
    ///
    /// Only for `drm_panel_disable()` on a panel that [`Self::new`] made.
    unsafe extern "C" fn disable(panel: *mut bindings::drm_panel) -> c_int {
        let disable = |driver: &T| {
            driver.disable();
            Ok(0)
        };

        // SAFETY: The caller holds the follower lock.
        unsafe { Self::call(panel, disable) }
    }

    /// # Safety
    ///
    /// Only for `drm_panel_unprepare()` on a panel that [`Self::new`] made.
    unsafe extern "C" fn unprepare(panel: *mut bindings::drm_panel) -> c_int {
        let unprepare = |driver: &T| {
            driver.unprepare();
            Ok(0)
        };

        // SAFETY: The caller holds the follower lock.
        unsafe { Self::call(panel, unprepare) }
    }

    /// # Safety
    ///
    /// Only for `drm_panel_get_modes()` on a panel that [`Self::new`] made.
    unsafe extern "C" fn get_modes(
        panel: *mut bindings::drm_panel,
        raw: *mut bindings::drm_connector,
    ) -> c_int {
        // SAFETY: This is a `get_modes` call, and `connector` does not outlive it.
        let mut connector = unsafe { Connector::from_raw(raw) };
        let add_modes = |driver: &T| {
            let info = driver.info();
            let mut count = 0;

            // SAFETY: This is a `get_modes` call, and `locked()` holds the follower lock.
            unsafe { bindings::lvds_tv_panel_meet_host(panel.cast(), raw) };
            driver.attached();

            while let Some(timing) = driver.timing(count) {
                if count == 0 {
                    connector.describe(&info, &timing)?;
                }
                if connector.add_mode(&info, &timing, count == 0).is_err() {
                    break;
                }
                count += 1;
            }
            Ok(count.try_into()?)
        };

        // SAFETY: The caller keeps the panel valid, and `locked()` holds the follower lock.
        unsafe { locked(panel, || Self::call(panel, add_modes)) }
    }

    /// # Safety
    ///
    /// `panel` must be one that [`Self::new`] made, and `timings` NULL or room for `room` entries.
    unsafe extern "C" fn get_timings(
        panel: *mut bindings::drm_panel,
        room: c_uint,
        timings: *mut bindings::display_timing,
    ) -> c_int {
        let fill = |driver: &T| {
            let mut count = 0;

            while let Some(timing) = driver.timing(count) {
                if !timings.is_null() && count < room as usize {
                    // SAFETY: By the safety requirements there is room for this entry.
                    unsafe { timings.add(count).write(timing.display_timing()) };
                }
                count += 1;
            }
            Ok(count.try_into()?)
        };

        // SAFETY: The caller keeps the panel valid, and `locked()` holds the follower lock.
        unsafe { locked(panel, || Self::call(panel, fill)) }
    }
}

impl<T: PanelOps> Drop for Registration<T> {
    fn drop(&mut self) {
        let raw = self.raw;

        // SAFETY: We hold a reference to a panel that has been added. The lock keeps every
        // callback away from `data`. Some callers read `funcs` without it, which is why each
        // pointer is cleared by a write of its own, as `WRITE_ONCE()` would.
        unsafe {
            bindings::drm_panel_remove(raw.cast());
            locked(raw.cast(), || {
                let funcs = &raw mut (*raw).funcs;

                (*raw).data = ptr::null();
                (&raw mut (*funcs).prepare).write_volatile(None);
                (&raw mut (*funcs).enable).write_volatile(None);
                (&raw mut (*funcs).disable).write_volatile(None);
                (&raw mut (*funcs).unprepare).write_volatile(None);
                (&raw mut (*funcs).get_modes).write_volatile(None);
                (&raw mut (*funcs).get_orientation).write_volatile(None);
                (&raw mut (*funcs).get_timings).write_volatile(None);
            });
        }

        // SAFETY: The panel is valid, and `_dev` keeps its device so. No callback gets past the
        // empty `data` to the host's fields any more.
        unsafe { bindings::lvds_tv_panel_forget_host(raw) };

        if compat::HOSTS_COUNT_PANELS {
            // SAFETY: We hold a reference, and do not use the panel again.
            unsafe { bindings::drm_panel_put(raw.cast()) };
        } else {
            // SAFETY: The panel is a valid allocation.
            unsafe { bindings::lvds_tv_panel_keep(raw) };
        }
    }
}

/// Keeps the module's code in place for callers that read a callback before it was cleared.
///
/// It must be dropped after the last [`Registration`], as the module goes. A preemptible kernel
/// needs `CONFIG_TASKS_RCU` for this, which Kconfig selects.
pub(crate) struct UnloadBarrier;

impl Drop for UnloadBarrier {
    fn drop(&mut self) {
        // Such a caller is preempted, or waits for the follower lock. The first grace period
        // sees it to that lock, which is free or about to be, and the second one out of our code.
        for _ in 0..2 {
            // SAFETY: Safe wherever sleeping is allowed.
            unsafe { bindings::lvds_tv_synchronize_rcu_tasks() };
        }
    }
}
