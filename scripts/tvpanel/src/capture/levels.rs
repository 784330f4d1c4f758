// SPDX-License-Identifier: GPL-2.0

//! Works out the levels at the panel's connector from those that were recorded.

use super::{
    invert, square, steady, Change, Channel, Level, Options, Recording, Signal, Step, Timeline,
};
use std::collections::BTreeMap;

/// The most changes of one signal that are judged, once waves and bounces are accounted for.
const MAX_CHANGES: usize = 200_000;

pub(super) fn timeline(
    recording: &Recording,
    picked: &BTreeMap<Signal, &Channel>,
    options: &Options,
    tolerance_ns: u64,
) -> Result<Timeline, String> {
    let mut levels = BTreeMap::new();
    for (&signal, channel) in picked {
        let inverted = options.active_low.contains(&signal);
        let seen = |level| if inverted { invert(level) } else { level };
        let given = options.initial.iter().rfind(|given| given.0 == signal);
        let mut initial = channel.initial.map(seen);
        let mut steps = channel.steps.clone();
        steps
            .iter_mut()
            .for_each(|step| step.level = seen(step.level));
        steps.sort_by_key(|step| step.at_ns);
        let span = recording.start_ns..recording.end_ns;
        let is_wire = signal == Signal::Lvds && initial.is_some();
        match is_wire
            .then(|| steady::while_toggling(&steps, span, tolerance_ns))
            .flatten()
        {
            Some(running) => (initial, steps) = (Some(running.0), running.1),
            None if signal == Signal::Pwm => {}
            None => steps = steady::without_bounces(initial, &steps, tolerance_ns),
        }
        let initial = given.map(|given| given.1.into()).or(initial);
        levels.insert(signal, (initial, steps));
    }

    let before = infer_initial(&levels, picked);
    let mut timeline = Timeline::default();
    let mut changes = Vec::new();
    for (signal, (_, mut steps)) in levels {
        let mut initial = before[&signal];
        if signal == Signal::Pwm && !picked[&signal].described {
            let wave = square::Wave {
                start_ns: recording.start_ns,
                end_ns: recording.end_ns,
                jitter_ns: tolerance_ns.max(recording.sample_ns),
                stops_late: picked.contains_key(&Signal::Blon),
            };
            (initial, steps) = wave.describe(initial.is_on(), &steps);
        }
        if steps.len() > MAX_CHANGES {
            return Err(format!(
                "{signal} changes more than {MAX_CHANGES} times; map it to a steady line"
            ));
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
    timeline.end_at(recording.end_ns);
    Ok(timeline)
}

/// Fills in the levels before the capture that a kernel trace does not show.
///
/// A trace records every write to a GPIO, even one that changes nothing. So a first write of "off"
/// may be a real edge, or a probe setting up a pin that was off already. It counts as an edge only
/// if the panel started out on. A supply or a clock can show that, since those are traced only when
/// they really switch.
fn infer_initial(
    levels: &BTreeMap<Signal, (Option<Level>, Vec<Step>)>,
    picked: &BTreeMap<Signal, &Channel>,
) -> BTreeMap<Signal, Level> {
    let known_on = |signal| {
        levels
            .get(&signal)
            .and_then(|line| line.0)
            .map(Level::is_on)
    };
    let starts_off = |signal| {
        let first = levels.get(&signal).and_then(|line| line.1.first());
        first.is_some_and(|step| !step.level.is_on())
    };
    let running = [Signal::Lvds, Signal::Vcc, Signal::Vbl]
        .into_iter()
        .find_map(known_on);
    let running = running.unwrap_or(false);
    let lit = running && known_on(Signal::Blon).unwrap_or(starts_off(Signal::Blon));
    let mut before = BTreeMap::new();
    for (&signal, (initial, _)) in levels {
        // The first setting of a PWM under a lit lamp is a change of brightness.
        let dimmed = lit && signal == Signal::Pwm && picked[&signal].described;
        let on = dimmed || (running && signal != Signal::Err && starts_off(signal));
        before.insert(signal, initial.unwrap_or(on.into()));
    }
    before
}
