// SPDX-License-Identifier: GPL-2.0

//! Logs a host that leaves the panel powered without video for too long.

use kernel::{
    device::Device,
    prelude::*, //
};

use super::{
    Board,
    Handle, //
};
use crate::spec::{
    line::Line,
    sequence::Interval,
    units::{
        Decimal,
        Micros, //
    }, //
};

impl Board {
    /// Warns of a T2 or T3 that is longer than the datasheet allows, once for each.
    pub(super) fn check_overrun(&mut self, interval: Interval, time: Micros) {
        let delays = &self.config.plan.delays;
        let [t2_logged, t3_logged] = &mut self.overrun;
        let (logged, limit, what) = match interval {
            Interval::T2 => (t2_logged, delays.t2, "T2, from VCC on to video,"),
            Interval::T3 => (t3_logged, delays.t3, "T3, from video off to VCC off,"),
            _ => return,
        };
        let Some(limit) = limit.filter(|limit| time > (*limit).into() && !*logged) else {
            return;
        };
        let (time, limit) = (Decimal(time.0, 3), limit.0);
        let waited = interval == Interval::T2 && self.intervals.start_up.0 > 0;

        *logged = true;
        match self.handles.get(Line::Vcc) {
            Some(Handle::Supply(vcc)) if waited => warn(
                &self.dev,
                format_args!(
                    "{what} took up to {time} ms with power-supply's start-up delay of {} ms, and \
                     the limit is {limit} ms",
                    Decimal(vcc.stated_rise.0, 3)
                ),
            ),
            _ => warn(
                &self.dev,
                format_args!(
                    "the host is slow: {what} took up to {time} ms, and the limit is {limit} ms"
                ),
            ),
        }
    }
}

fn warn(dev: &Device, message: core::fmt::Arguments<'_>) {
    dev_warn!(dev, "{}\n", message);
}
