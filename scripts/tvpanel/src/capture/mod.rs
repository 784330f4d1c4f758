// SPDX-License-Identifier: GPL-2.0

//! Turns a kernel trace, or the file of a logic analyser or an oscilloscope, into a [`Timeline`].
//!
//! A capture is read in blocks, and only what the mapped signals did is kept. One with volts is
//! read twice: first for each channel's levels, and then for the edges between them.

mod analog;
mod formats;
mod levels;
mod line;
mod pick;
mod source;
mod square;
mod steady;
mod timeline;

pub use analog::Wave;
pub(crate) use analog::{Point, Spell};
pub use timeline::{Change, Level, Signal, Timeline};

use crate::units;
use analog::Probe;
use line::Line;
use std::{
    collections::BTreeMap,
    io::{Cursor, Read, Seek},
    path::Path,
};

/// The largest capture that the command reads.
pub const MAX_MIB: u64 = 2048;

/// Instruments write 9.9e37 for a sample that is over their range.
const OVER_RANGE: f32 = 1e30;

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

/// A capture, with all else that its file shows.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The edges.
    pub capture: Capture,
    /// The signals that were recorded in volts.
    pub waves: Vec<Wave>,
    /// What was assumed, and what the file leaves unknown.
    pub notes: Vec<String>,
}

/// What a reader is asked for.
struct Request<'a> {
    options: &'a Options,
    thresholds: &'a [(Signal, f32)],
    /// For the second reading: what finds the edges of each analogue signal.
    probes: BTreeMap<Signal, Probe>,
    /// For the second reading: the time between two samples.
    sample_ns: u64,
}

/// What any format holds.
#[derive(Default)]
struct Recording {
    channels: Vec<Channel>,
    start_ns: u64,
    end_ns: u64,
    /// Whether `end_ns` is the end of the capture, and not just the time of its last change.
    has_end: bool,
    /// The time between two samples, or 0 if the times are exact.
    sample_ns: u64,
    notes: Vec<String>,
}

#[derive(Default)]
struct Channel {
    /// The full name, such as `clk:ldb` or `top.vcc`.
    name: String,
    /// The name without its kind, scope or unit.
    short_name: String,
    /// The signal that it stands for unless the options say otherwise.
    default_signal: Option<Signal>,
    /// One for each signal that it has been picked for. They take its levels.
    lines: Vec<Line>,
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
    Ok(read_from(Cursor::new(bytes), options, &[])?.capture)
}

/// Reads a file of at most [`MAX_MIB`], or standard input for `-`, as [`read_from`] does.
pub fn open(
    path: &Path,
    options: &Options,
    thresholds: &[(Signal, f32)],
) -> Result<Reading, String> {
    read_from(source::open(path)?, options, thresholds)
}

/// Reads a capture without holding it in memory. `thresholds` has the volts from which an analogue
/// signal counts as high, where its own levels are not to decide that.
pub fn read_from(
    mut source: impl Read + Seek,
    options: &Options,
    thresholds: &[(Signal, f32)],
) -> Result<Reading, String> {
    let mut request = Request {
        options,
        thresholds,
        probes: BTreeMap::new(),
        sample_ns: 0,
    };
    let mut recording = formats::read(&mut source, &request)?;
    // Only the first reading surveys the samples, from which these two come.
    let (mut notes, has_end) = (std::mem::take(&mut recording.notes), recording.has_end);
    notes.extend(request.place_probes(&recording)?);
    if !request.probes.is_empty() {
        source.rewind().map_err(|error| error.to_string())?;
        recording = formats::read(&mut source, &request)?;
    }

    let (mut lines, mut sources) = (BTreeMap::new(), Vec::new());
    for channel in recording.channels {
        for line in channel.lines {
            sources.push((line.signal, channel.name.clone()));
            lines.insert(line.signal, line);
        }
    }
    sources.sort();
    let waves = lines.values_mut().filter_map(Line::take_wave).collect();
    let tolerance_ns = options.tolerance_ns.unwrap_or(recording.sample_ns);
    let timeline = levels::timeline(lines, recording.start_ns..recording.end_ns, tolerance_ns)?;
    if let Some(last) = timeline.changes().last().filter(|_| !has_end) {
        notes.push(format!(
            "the file gives no end, so the length of the last state, from {}, is unknown",
            units::ms(last.at_ns)
        ));
    }
    let capture = Capture {
        timeline,
        tolerance_ns,
        sources,
    };
    Ok(Reading {
        capture,
        waves,
        notes,
    })
}

/// The full names of the channels that are written to in a kernel trace.
#[cfg(all(feature = "cli", target_os = "linux"))]
pub(crate) fn changing_channels(bytes: &[u8]) -> Result<Vec<String>, String> {
    formats::written_in_trace(bytes)
}

impl Request<'_> {
    /// Makes a probe for each signal that the first reading found in volts, and says how it is set.
    fn place_probes(&mut self, recording: &Recording) -> Result<Vec<String>, String> {
        let mut notes = Vec::new();
        for channel in &recording.channels {
            for line in &channel.lines {
                let (signal, name) = (line.signal, &channel.name);
                let given = self.thresholds.iter().rfind(|given| given.0 == signal);
                match (&channel.fault, line.survey.is_analog(), given) {
                    (Some(fault), ..) => return Err(fault.clone()),
                    (_, false, None) => continue,
                    (_, false, Some(_)) if line.survey.is_all_zero() => continue,
                    (_, false, Some(_)) => {
                        return Err(format!(
                            "{name} has no volts; leave out --threshold {signal}"
                        ))
                    }
                    _ => {}
                }
                let inverted = self.options.active_low.contains(&signal);
                let probe = Probe::new(signal, &line.survey, inverted, given.map(|given| given.1))
                    .map_err(|problem| format!("{signal} ({name}) {problem}"))?;
                notes.push(format!("{signal} ({name}) {}", probe.setting));
                self.sample_ns = self.sample_ns.max(line.survey.sample_ns().unwrap_or(0));
                self.probes.insert(signal, probe);
            }
        }
        Ok(notes)
    }
}

impl Recording {
    /// Picks the signals, once the channels and the sample rate are known.
    fn wire(&mut self, request: &Request<'_>) -> Result<(), String> {
        self.sample_ns = self.sample_ns.max(request.sample_ns);
        for (signal, place) in pick::pick(&self.channels, request)? {
            let channel = &mut self.channels[place];
            let line = Line::new(signal, channel.described, self.sample_ns, request);
            channel.lines.push(line);
        }
        Ok(())
    }
}

impl Channel {
    fn named(name: &str, short_name: &str) -> Channel {
        Channel {
            name: name.into(),
            short_name: short_name.into(),
            default_signal: name.parse().or(short_name.parse()).ok(),
            ..Channel::default()
        }
    }

    /// Takes a sample, which is a 0, a 1 or a voltage.
    #[inline]
    fn sample(&mut self, at_ns: u64, place: usize, mut value: f32) {
        if value.abs() >= OVER_RANGE {
            value *= f32::INFINITY;
        }
        for line in &mut self.lines {
            line.sample(at_ns, place, value);
        }
    }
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
