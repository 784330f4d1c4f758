// SPDX-License-Identifier: GPL-2.0

//! Keeps the times that the sequence measures, for debugfs.

use crate::spec::{
    sequence::Interval,
    units::Micros, //
};

/// The last time measured for each [`Interval`].
pub(crate) struct Intervals {
    last: [Option<Micros>; 5],
    /// How long turning VCC on last took, if its node states a rise.
    pub(super) start_up: Micros,
}

impl Intervals {
    pub(super) const NONE: Self = Self {
        last: [None; 5],
        start_up: Micros(0),
    };

    /// Keeps a time, and returns it as the panel has seen it.
    ///
    /// The sequence takes VCC to come on when its regulator returns, after any start-up delay.
    pub(super) fn record(&mut self, interval: Interval, time: Micros) -> Micros {
        let time = match interval {
            Interval::T2 => Micros(time.0.saturating_add(self.start_up.0)),
            Interval::T4 => Micros(time.0.saturating_sub(self.start_up.0)),
            _ => time,
        };

        self.last[interval as usize] = Some(time);
        time
    }

    /// Returns how long `interval` took the last time, if there has been one.
    pub(crate) fn last(&self, interval: Interval) -> Option<Micros> {
        self.last[interval as usize]
    }
}
