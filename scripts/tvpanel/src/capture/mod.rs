// SPDX-License-Identifier: GPL-2.0

//! Turns a kernel trace or a logic analyser's file into a [`Timeline`].

mod formats;
mod square;
mod steady;
mod timeline;

pub use timeline::{Change, Level, Signal, Timeline};

use std::collections::BTreeMap;

/// The largest capture that the command reads.
pub const MAX_MIB: u64 = 64;

/// The most changes of one signal that are judged, once waves and bounces are accounted for.
const MAX_CHANGES: usize = 200_000;

/// How the lines in a capture relate to the panel's signals.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The capture's name for each signal. A wire or a column named after a signal needs no entry.
    pub map: Vec<(Signal, String)>,
    /// The signals that are inverted between the captured line and the connector.
    pub active_low: Vec<Signal>,
    /// Levels at the connector before the capture, in place of the recorded or inferred ones.
    pub initial: Vec<(Signal, bool)>,
    /// How far an edge may be off, in place of the capture's own sample period.
    pub tolerance_ns: Option<u64>,
}

/// A capture that has been read.
#[derive(Clone, Debug)]
pub struct Capture {
    /// What the mapped signals did.
    pub timeline: Timeline,
    /// The tolerance to judge it with.
    pub tolerance_ns: u64,
    /// The capture's name for each signal.
    pub sources: Vec<(Signal, String)>,
}

/// What any format holds, before signals are picked from it.
#[derive(Default)]
struct Recording {
    channels: Vec<Channel>,
    start_ns: u64,
    end_ns: u64,
    /// The time between two samples, or 0 if the times are exact.
    sample_ns: u64,
}

#[derive(Default)]
struct Channel {
    /// The full name, such as `clk:ldb` or `top.vcc`.
    name: String,
    /// The name without its kind or scope.
    short_name: String,
    /// The signal that it stands for unless the options say otherwise.
    default_signal: Option<Signal>,
    initial: Option<Level>,
    steps: Vec<Step>,
    /// Whether the levels give a PWM's period and duty, as a kernel trace does, rather than each
    /// edge of its wave, as a logic analyser does.
    described: bool,
    /// Why the channel cannot be used, which matters only if it is picked.
    fault: Option<String>,
}

#[derive(Clone, Copy)]
struct Step {
    at_ns: u64,
    /// The place in the file, which orders steps at one time.
    place: usize,
    level: Level,
}

/// Reads a capture in any of the formats.
pub fn read(bytes: &[u8], options: &Options) -> Result<Capture, String> {
    let recording = formats::read(bytes)?;
    let picked = pick(&recording.channels, options)?;
    let tolerance_ns = options.tolerance_ns.unwrap_or(recording.sample_ns);

    let mut levels = BTreeMap::new();
    for (&signal, channel) in &picked {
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

    let before = infer_initial(&levels, &picked);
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
    let sources = picked.iter().map(|(&signal, c)| (signal, c.name.clone()));
    Ok(Capture {
        timeline,
        tolerance_ns,
        sources: sources.collect(),
    })
}

fn invert(level: Level) -> Level {
    match level {
        Level::Pwm { period_ns, duty_ns } => Level::Pwm {
            period_ns,
            duty_ns: period_ns.saturating_sub(duty_ns),
        },
        steady => (!steady.is_on()).into(),
    }
}

/// Finds the channel of each signal.
fn pick<'a>(
    channels: &'a [Channel],
    options: &Options,
) -> Result<BTreeMap<Signal, &'a Channel>, String> {
    let mut picked = BTreeMap::new();
    for (signal, name) in &options.map {
        let mut found: Vec<_> = channels.iter().filter(|c| c.name == *name).collect();
        if found.is_empty() {
            found.extend(
                channels
                    .iter()
                    .filter(|c| c.short_name.eq_ignore_ascii_case(name)),
            );
        }
        let channel = match found[..] {
            [channel] => channel,
            [] => {
                return Err(format!(
                    "{name:?} is not in the capture, which has {}",
                    list(channels)
                ))
            }
            _ => return Err(format!("{name:?} could be any of {}", list(found))),
        };
        if picked.insert(*signal, channel).is_some() {
            return Err(format!("{signal} is mapped twice"));
        }
    }
    let mapped = picked.clone();
    for channel in channels {
        let taken = mapped.values().any(|other| std::ptr::eq(*other, channel));
        let signal = channel.default_signal;
        let Some(signal) = signal.filter(|signal| !taken && !mapped.contains_key(signal)) else {
            continue;
        };
        if let Some(other) = picked.insert(signal, channel) {
            let both = list([other, channel]);
            return Err(format!(
                "{signal} could be any of {both}; choose with --map"
            ));
        }
    }
    if picked.is_empty() {
        let names = list(channels);
        return Err(format!(
            "no signal is mapped; give --map SIGNAL=NAME with names from {names}"
        ));
    }
    let mut named = options
        .active_low
        .iter()
        .chain(options.initial.iter().map(|given| &given.0));
    if let Some(signal) = named.find(|signal| !picked.contains_key(signal)) {
        return Err(format!("{signal} is not mapped; add --map {signal}=NAME"));
    }
    match picked.values().find_map(|channel| channel.fault.clone()) {
        Some(fault) => Err(fault),
        None => Ok(picked),
    }
}

fn list<'a>(channels: impl IntoIterator<Item = &'a Channel>) -> String {
    let mut names = channels.into_iter().map(|channel| channel.name.as_str());
    let shown: Vec<_> = names.by_ref().take(40).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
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
