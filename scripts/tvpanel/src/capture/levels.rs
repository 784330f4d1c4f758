// SPDX-License-Identifier: GPL-2.0

//! Works out the levels at the panel's connector from those that were recorded.

use super::{
    line::{too_busy, Line, MAX_CHANGES},
    Change, Level, Signal, Step, Timeline,
};
use std::{collections::BTreeMap, ops::Range};

pub(super) fn timeline(
    mut lines: BTreeMap<Signal, Line>,
    span: Range<u64>,
    tolerance_ns: u64,
) -> Result<Timeline, String> {
    for line in lines.values_mut() {
        line.settle(span.clone(), tolerance_ns)?;
    }
    let before = infer_initial(&lines);
    let has_blon = lines.contains_key(&Signal::Blon);
    let mut timeline = Timeline::default();
    let mut changes = Vec::new();
    for (signal, line) in lines {
        let (initial, steps) = line.finish(before[&signal], span.clone(), has_blon);
        if steps.len() > MAX_CHANGES {
            return Err(too_busy(signal));
        }
        timeline.initial(signal, initial);
        changes.extend(steps.into_iter().map(|step| (signal, step)));
    }
    changes.sort_by_key(|(_, step)| (step.at_ns, step.place));
    for (signal, Step { at_ns, level, .. }) in changes {
        timeline.push(Change {
            at_ns,
            signal,
            level,
        });
    }
    timeline.end_at(span.end);
    Ok(timeline)
}

/// Fills in the levels before the capture that a kernel trace does not show.
///
/// A trace records every write to a GPIO, even one that changes nothing. So a first write of "off"
/// may be a real edge, or a probe setting up a pin that was off already. It counts as an edge only
/// if the panel started out on. A supply or a clock can show that, since those are traced only when
/// they really switch.
fn infer_initial(lines: &BTreeMap<Signal, Line>) -> BTreeMap<Signal, Level> {
    let known_on = |signal| {
        lines
            .get(&signal)
            .and_then(|line| line.initial)
            .map(Level::is_on)
    };
    let starts_off = |signal| {
        let first = lines.get(&signal).and_then(|line| line.steps.first());
        first.is_some_and(|step| !step.level.is_on())
    };
    let running = [Signal::Lvds, Signal::Vcc, Signal::Vbl]
        .into_iter()
        .find_map(known_on);
    let running = running.unwrap_or(false);
    let lit = running && known_on(Signal::Blon).unwrap_or(starts_off(Signal::Blon));
    let mut before = BTreeMap::new();
    for (&signal, line) in lines {
        // The first setting of a PWM under a lit lamp is a change of brightness.
        let dimmed = lit && signal == Signal::Pwm && line.described;
        let on = dimmed || (running && signal != Signal::Err && starts_off(signal));
        before.insert(signal, line.initial.unwrap_or(on.into()));
    }
    before
}
