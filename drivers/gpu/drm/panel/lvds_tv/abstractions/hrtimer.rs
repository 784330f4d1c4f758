// SPDX-License-Identifier: GPL-2.0

//! Exact waits. `fsleep()` and delayed work use the timer wheel, and come up to an eighth late.
//!
//! C header: [`include/linux/hrtimer.h`](srctree/include/linux/hrtimer.h)

use kernel::{
    impl_has_hr_timer,
    impl_has_work,
    new_work,
    prelude::*,
    sync::{
        Arc,
        ArcBorrow, //
    },
    time::{
        hrtimer::{
            AbsoluteMode,
            ArcHrTimerHandle,
            HrTimer,
            HrTimerCallback,
            HrTimerCallbackContext,
            HrTimerPointer,
            HrTimerRestart, //
        },
        BootTime,
        Delta,
        Instant, //
    },
    workqueue::{
        self,
        Work,
        WorkItem, //
    }, //
};

use super::bindings;

/// Sleeps, without interruption, until `deadline`.
pub(crate) fn sleep_until(deadline: Instant<BootTime>) {
    let left = deadline - Instant::now();
    if left <= Delta::ZERO {
        return;
    }

    let micros = left.as_micros_ceil().try_into().unwrap_or(c_ulong::MAX);

    // SAFETY: Safe with any times, and this state is one to sleep in.
    unsafe { bindings::usleep_range_state(micros, micros, bindings::TASK_UNINTERRUPTIBLE) };
}

/// Is woken by an [`Alarm`].
pub(crate) trait AlarmHandler: Send + Sync + 'static {
    /// Called in a thread. It may set the alarm again, but must not drop it.
    fn alarm(&self);
}

#[pin_data]
struct Bell<T: AlarmHandler> {
    #[pin]
    timer: HrTimer<Self>,
    #[pin]
    work: Work<Self>,
    handler: Arc<T>,
}

impl_has_hr_timer! {
    impl{T: AlarmHandler} HasHrTimer<Self> for Bell<T> {
        mode: AbsoluteMode<BootTime>, field: self.timer
    }
}

impl_has_work! {
    impl{T: AlarmHandler} HasWork<Self> for Bell<T> { self.work }
}

impl<T: AlarmHandler> HrTimerCallback for Bell<T> {
    type Pointer<'a> = Arc<Self>;

    fn run(this: ArcBorrow<'_, Self>, _: HrTimerCallbackContext<'_, Self>) -> HrTimerRestart {
        // If the work is queued already, that run serves this expiry too.
        let _ = workqueue::system_highpri().enqueue(Arc::from(this));
        HrTimerRestart::NoRestart
    }
}

impl<T: AlarmHandler> WorkItem for Bell<T> {
    type Pointer = Arc<Self>;

    fn run(this: Arc<Self>) {
        this.handler.alarm();
    }
}

/// Calls a handler at an exact time. Dropping it waits for the handler.
pub(crate) struct Alarm<T: AlarmHandler> {
    bell: Arc<Bell<T>>,
    running: Option<ArcHrTimerHandle<Bell<T>>>,
}

impl<T: AlarmHandler> Alarm<T> {
    /// Creates an alarm that is not set.
    pub(crate) fn new(handler: Arc<T>) -> Result<Self> {
        let bell = pin_init!(Bell::<T> {
            timer <- HrTimer::new(),
            work <- new_work!("Alarm::work"),
            handler,
        });

        Ok(Self {
            bell: Arc::pin_init(bell, GFP_KERNEL)?,
            running: None,
        })
    }

    /// Sets or clears the alarm. A call that is already on its way still comes.
    pub(crate) fn set(&mut self, at: Option<Instant<BootTime>>) {
        // Dropping a handle cancels the timer, so the old one must go first.
        self.running = None;
        self.running = at.map(|at| self.bell.clone().start(at));
    }
}

impl<T: AlarmHandler> Drop for Alarm<T> {
    fn drop(&mut self) {
        self.running = None;

        // Flushed and not cancelled, since queued work owns a reference to the bell.
        // SAFETY: The work is initialised, and `self.bell` keeps it alive.
        unsafe { bindings::flush_work(Work::raw_get(&self.bell.work)) };
    }
}
