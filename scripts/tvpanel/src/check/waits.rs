// SPDX-License-Identifier: GPL-2.0

//! Lists the waits that a panel's node puts in force.

use super::Subject;
use crate::{
    panel::simple,
    spec::{
        line::{Line, Lines},
        model::Delays,
    },
    tree::regulator,
};
use std::fmt;

/// The limits on the time between two events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wait {
    /// Its name in the datasheets.
    pub name: &'static str,
    /// The two events.
    pub between: &'static str,
    /// The time that the driver waits.
    pub min_ms: u32,
    /// The time that the panel allows, if that is known.
    pub max_ms: Option<u32>,
}

impl fmt::Display for Wait {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:<6}{:<32}", self.name, self.between)?;
        match (self.min_ms, self.max_ms) {
            (0, None) => f.write_str("no wait"),
            (min, None) => write!(f, "{min} ms"),
            (min, Some(max)) => write!(f, "{min} ms, at most {max}"),
        }
    }
}

/// The least time from valid VCC to LVDS, in which a reset pulse must also fit.
pub(super) fn least_t2(delays: &Delays) -> u32 {
    delays
        .t2_min
        .0
        .max(delays.reset_hold.0 + delays.reset_to_video.0)
}

/// The waits in the order of a power cycle. A node that is refused has none.
pub(super) fn in_force(panel: &Subject<'_>) -> Vec<Wait> {
    let wait = |name, between, min_ms, max_ms| Wait {
        name,
        between,
        min_ms,
        max_ms,
    };
    let cycle = |[t2, t5, t6, t3, t4]: [u32; 5], [most_t2, most_t3]: [Option<u32>; 2]| {
        [
            wait("T2", "VCC on to LVDS", t2, most_t2),
            wait("T5", "LVDS to backlight on", t5, None),
            wait("T6", "backlight off to LVDS stopped", t6, None),
            wait("T3", "LVDS stopped to VCC off", t3, most_t3),
            wait("T4", "VCC off to on", t4, None),
        ]
    };
    let Some(config) = &panel.config else {
        let model = simple::of(panel.node).filter(|_| !panel.is_ours());
        let waits = model.map(|model| model.delays_ms);
        return waits.map_or(Vec::new(), |[t2, t5, t6, t4]| {
            cycle([t2, t5, t6, 0, t4], [None; 2]).into()
        });
    };
    let (delays, lamp, wired) = (config.plan.delays, config.plan.converter, config.plan.wired);
    let mut waits = Vec::new();
    let rise_ms =
        regulator::stated_rise_us(panel.node).map_or(delays.t1.0, |us| us.div_ceil(1000) as u32);
    if rise_ms > 0 {
        waits.push(wait("T1", "VCC switched to valid", rise_ms, None));
    }
    if wired.has(Line::Release) {
        waits.push(wait(
            "hold",
            "VCC on to reset released",
            delays.reset_hold.0,
            None,
        ));
        waits.push(wait(
            "wake",
            "reset released to LVDS",
            delays.reset_to_video.0,
            None,
        ));
    }
    let least = [
        least_t2(&delays),
        delays.t5.0,
        delays.t6.0,
        delays.t3_min.0,
        delays.t4.0,
    ];
    waits.extend(cycle(
        least,
        [delays.t2, delays.t3].map(|most| most.map(|ms| ms.0)),
    ));
    if (wired & Lines::CONVERTER).any() {
        waits.extend([
            wait("Ton", "VBL on to BLON on", lamp.ton.0, None),
            wait("Toff", "BLON off to VBL off", lamp.toff.0, None),
            wait("Ton1", "BLON off to on", lamp.ton1.0, None),
        ]);
    }
    if wired.has(Line::Pwm) {
        waits.push(wait(
            "TPWM",
            "VBL to PWM, and PWM to BLON",
            lamp.tpwm.0,
            None,
        ));
    }
    waits
}
