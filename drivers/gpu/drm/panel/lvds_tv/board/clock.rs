// SPDX-License-Identifier: GPL-2.0

//! Between the kernel's boot-time clock and the sequence's instants.

use kernel::time::{
    self,
    BootTime,
    Delta, //
};

use crate::abstractions::compat::boot_time_ns;
use crate::spec::{
    dt::MAX_DELAY,
    units::{
        Instant,
        Micros,
        Millis, //
    }, //
};

/// The kernel's start. No delay is so long that an edge before [`Instant::PAST`] would matter.
const BOOT: Instant = Instant(MAX_DELAY.0 as u64 * 1_000_000);

/// A reading of both clocks, from which either converts to the other. Time asleep counts.
#[derive(Clone, Copy)]
pub(crate) struct Clock {
    time: time::Instant<BootTime>,
    ns: i64,
}

impl Clock {
    pub(crate) fn new() -> Self {
        // In this order, the time since the boot is never overstated.
        let ns = BOOT.0 as i64 + boot_time_ns();

        Self {
            time: time::Instant::now(),
            ns,
        }
    }

    /// Returns the instant that lies `time` before the kernel's start.
    pub(crate) fn before_boot(time: Millis) -> Instant {
        BOOT - time.into()
    }

    pub(crate) fn now(self) -> Instant {
        self.instant(time::Instant::now())
    }

    pub(crate) fn instant(self, time: time::Instant<BootTime>) -> Instant {
        let ns = self.ns + (time - self.time).as_nanos();

        Instant(ns.try_into().unwrap_or(0))
    }

    /// Returns the kernel's time for `deadline`, or the present if that has passed.
    pub(crate) fn time(self, deadline: Instant) -> time::Instant<BootTime> {
        let now = time::Instant::now();
        // Rounded up, so that nobody is woken a fraction of a microsecond early.
        let left = (deadline + Micros(1)).since(self.instant(now));

        now + Delta::from_micros(left.0.into())
    }
}
