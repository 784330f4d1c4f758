// SPDX-License-Identifier: GPL-2.0

//! Between the kernel's boot-time clock and the sequence's instants.

use kernel::time::{
    self,
    BootTime,
    Delta, //
};

use crate::spec::units::Instant;

/// Counts from when it was made, including time asleep.
#[derive(Clone, Copy)]
pub(crate) struct Clock(time::Instant<BootTime>);

impl Clock {
    pub(crate) fn new() -> Self {
        Self(time::Instant::now())
    }

    pub(crate) fn now(self) -> Instant {
        self.instant(time::Instant::now())
    }

    pub(crate) fn instant(self, time: time::Instant<BootTime>) -> Instant {
        Instant((time - self.0).as_nanos().try_into().unwrap_or(0))
    }

    /// `instant` lies seconds from now at the most, far from any overflow.
    pub(crate) fn time(self, instant: Instant) -> time::Instant<BootTime> {
        self.0 + Delta::from_nanos(instant.0 as i64)
    }
}
