// SPDX-License-Identifier: GPL-2.0

//! The rules that only a panel's device-tree node can ask for.

use super::{
    gauge::{minimum, ordering, Gauge},
    on_off::OnOff,
    panel::POWER,
    Rule, RuleId,
};
use crate::capture::{Signal::*, Timeline};

/// What a node adds to a panel's [`super::Limits`]. A time of 0 asks for no rule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extras {
    /// VCC's rise, if the timeline shows when VCC was switched rather than when it was valid.
    pub t1_ms: u32,
    /// The least time from valid power to LVDS.
    pub t2_min_ms: u32,
    /// The least time from LVDS stopped to power off.
    pub t3_min_ms: u32,
    /// The least times from valid power to the release of a pulsed reset, and from there to LVDS.
    pub reset_ms: Option<(u32, u32)>,
    /// Whether the PWM is filtered into a voltage, so that a duty of 0 is dim and not off.
    pub analog_dimming: bool,
}

pub(super) fn rules(timeline: &Timeline, extras: &Extras, gauge: Gauge) -> Vec<Rule> {
    let power = OnOff::all(timeline, &POWER);
    let [vcc, lvds, reset] = [Vcc, Lvds, Reset].map(|signal| OnOff::all(timeline, &[signal]));
    // Times how long `first` had been at `level` at each rise, or fall, of `second`.
    let leads = |first: &Option<OnOff>, level, min_ms, second: &Option<OnOff>, rises: bool| {
        let (Some(first), Some(second)) = (first, second) else {
            return Vec::new();
        };
        let edges = second.rises().chain(second.falls());

        edges
            .filter(|edge| edge.on == rises)
            .filter_map(|edge| gauge.lead(first, level, min_ms, edge))
            .collect()
    };
    let mut rules = Vec::new();

    if extras.t1_ms > 0 {
        let fed = [
            Enable, Lvds, Sellvds, Odsel, Rpf, LdEn, ScnEn, Mode3d, Strap,
        ];
        let fed = fed.map(|signal| OnOff::all(timeline, &[signal]));
        let found = fed
            .iter()
            .flat_map(|line| leads(&vcc, true, extras.t1_ms, line, true));

        rules.push(minimum(RuleId::T1, extras.t1_ms, found.collect()));
    }
    if extras.t2_min_ms > 0 {
        let found = leads(&power, true, extras.t2_min_ms, &lvds, true);

        rules.push(minimum(RuleId::T2Min, extras.t2_min_ms, found));
    }
    if extras.t3_min_ms > 0 {
        let found = leads(&lvds, false, extras.t3_min_ms, &power, false);

        rules.push(minimum(RuleId::T3Min, extras.t3_min_ms, found));
    }
    if let Some((hold_ms, to_video_ms)) = extras.reset_ms {
        let held = leads(&power, true, hold_ms, &reset, false);
        let released = leads(&reset, false, to_video_ms, &lvds, true);
        let mut asserted = Vec::new();

        if let (Some(power), Some(reset)) = (&power, &reset) {
            let edges = power.rises().chain(power.falls());

            asserted.extend(edges.map(|edge| gauge.order(reset, true, edge)));
        }
        rules.extend([
            minimum(RuleId::Hold, hold_ms, held),
            minimum(RuleId::Wake, to_video_ms, released),
            ordering(RuleId::Reset, asserted),
        ]);
    }
    rules
}
