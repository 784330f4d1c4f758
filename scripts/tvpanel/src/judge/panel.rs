// SPDX-License-Identifier: GPL-2.0

//! The rules of the panel itself: supplies, LVDS, option pins and when the lamp may be lit.
//!
//! Option pins are the inputs that select features, such as the bit mapping. [`Limits`] says which
//! edges T2 to T6 lie between. T7 and T8 keep the option pins low while the panel has no power.

use super::{
    gauge::{maximum, minimum, ordering, Gauge},
    on_off::OnOff,
    Limits, Measurement, Rule, RuleId,
};
use crate::capture::{
    Signal::{self, *},
    Timeline,
};

/// What must all be high for the panel to be powered, in the order of turning on.
pub(super) const POWER: [Signal; 7] = [Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable];
const OPTIONS: [Signal; 7] = [Sellvds, Odsel, Rpf, LdEn, ScnEn, Mode3d, Strap];
/// The option pins that must not change while LVDS runs.
const STRAPS: [Signal; 4] = [Sellvds, Odsel, Rpf, Strap];

/// The times for which the panel was powered with no LVDS.
///
/// `t2` has those from power-on to video, `t3` those from the end of video to power-off, and
/// `pause` those between two stretches of video.
#[derive(Default)]
struct Gaps {
    t2: Vec<Measurement>,
    t3: Vec<Measurement>,
    pause: Vec<Measurement>,
}

pub(super) fn rules(timeline: &Timeline, limits: &Limits, gauge: Gauge) -> Vec<Rule> {
    let power = OnOff::all(timeline, &POWER);
    let lvds = OnOff::all(timeline, &[Lvds]);
    let lamp = OnOff::each(timeline, &[Vbl, Pwm, Blon, Backlight]).pop();
    let t2_max = limits.t2_max_ms.map(u64::from);
    let t3_max = limits.t3_max_ms.map(u64::from);
    let pause_max = t2_max.zip(t3_max).map(|(t2, t3)| t2 + t3);

    let mut gaps = Gaps::default();
    if let (Some(power), Some(lvds)) = (&power, &lvds) {
        for rise in power.rises().filter(|&rise| !lvds.is_on(rise)) {
            let off = power.after(rise);
            match lvds.after(rise) {
                Some(start) if off.is_none_or(|off| start.index < off.index) => {
                    gaps.t2.push(gauge.at_most(rise.at_ns, start.at_ns, t2_max));
                }
                _ => {
                    let until = off.map_or(timeline.end_ns(), |off| off.at_ns);
                    gaps.t2.extend(gauge.unfinished(rise.at_ns, until, t2_max));
                }
            }
        }
        for stop in lvds.falls().filter(|&stop| power.is_on(stop)) {
            let next = [power.after(stop), lvds.after(stop)].into_iter().flatten();
            let from = stop.at_ns;
            match next.min_by_key(|edge| edge.index) {
                Some(edge) if edge.on => {
                    gaps.pause.push(gauge.at_most(from, edge.at_ns, pause_max))
                }
                Some(edge) => gaps.t3.push(gauge.at_most(from, edge.at_ns, t3_max)),
                None => gaps
                    .t3
                    .extend(gauge.unfinished(from, timeline.end_ns(), t3_max)),
            }
        }
    }

    // T4, the least time off, is also measured on the logic supply (VCC) alone. A power-on that
    // fails half way raises VCC, although the panel as a whole never counts as powered.
    let vcc = OnOff::all(timeline, &[Vcc]);
    let t4 = power.iter().chain(&vcc);
    let t4 = t4
        .flat_map(|line| gauge.rests(line, limits.t4_min_ms))
        .collect();

    let (mut t5, mut t6) = (Vec::new(), Vec::new());
    if let (Some(lvds), Some(lamp)) = (&lvds, &lamp) {
        let lit = |rise| gauge.lead(lvds, true, limits.t5_min_ms, rise);
        t5.extend(lamp.rises().filter_map(lit));
        let stopped = |fall| gauge.lead(lamp, false, limits.t6_min_ms, fall);
        t6.extend(lvds.falls().filter_map(stopped));
    }

    let (mut t7, mut t8, mut unpowered) = (Vec::new(), Vec::new(), Vec::new());
    if let Some(power) = &power {
        for pin in OnOff::each(timeline, &OPTIONS) {
            t7.extend(pin.rises().map(|rise| gauge.order(power, true, rise)));
            t7.extend(gauge.on_from_the_start(&pin, power));
            t8.extend(power.falls().map(|fall| gauge.order(&pin, false, fall)));
        }
        for load in lvds.iter().chain(&lamp) {
            unpowered.extend(load.rises().map(|rise| gauge.order(power, true, rise)));
            unpowered.extend(gauge.on_from_the_start(load, power));
            unpowered.extend(power.falls().map(|fall| gauge.order(load, false, fall)));
        }
    }
    if let Some(lvds) = &lvds {
        for pin in OnOff::each(timeline, &STRAPS) {
            t7.extend(pin.rises().map(|rise| gauge.steady(lvds, rise)));
            t8.extend(pin.falls().map(|fall| gauge.steady(lvds, fall)));
        }
    }

    let supplies = OnOff::each(timeline, &POWER);
    let mut rails = gauge.rising_in_order(&supplies);
    rails.extend(gauge.falling_in_reverse(&supplies));

    vec![
        maximum(RuleId::T2, t2_max, gaps.t2),
        maximum(RuleId::T3, t3_max, gaps.t3),
        minimum(RuleId::T4, limits.t4_min_ms, t4),
        minimum(RuleId::T5, limits.t5_min_ms, t5),
        minimum(RuleId::T6, limits.t6_min_ms, t6),
        ordering(RuleId::T7, t7),
        ordering(RuleId::T8, t8),
        ordering(RuleId::LvdsVcc, unpowered),
        maximum(RuleId::Pause, pause_max, gaps.pause),
        ordering(RuleId::Rails, rails),
    ]
}
