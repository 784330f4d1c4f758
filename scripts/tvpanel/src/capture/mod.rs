// SPDX-License-Identifier: GPL-2.0

//! Turns a kernel trace or a logic analyser's file into a [`Timeline`].

mod formats;
mod levels;
mod pick;
mod square;
mod steady;
mod timeline;

pub use timeline::{Change, Level, Signal, Timeline};

/// The largest capture that the command reads.
pub const MAX_MIB: u64 = 64;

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
    let picked = pick::pick(&recording.channels, options)?;
    let tolerance_ns = options.tolerance_ns.unwrap_or(recording.sample_ns);

    let timeline = levels::timeline(&recording, &picked, options, tolerance_ns)?;
    let sources = picked.iter().map(|(&signal, c)| (signal, c.name.clone()));
    Ok(Capture {
        timeline,
        tolerance_ns,
        sources: sources.collect(),
    })
}

/// The full names of the channels that are written to in a capture.
#[cfg(all(feature = "cli", target_os = "linux"))]
pub(crate) fn changing_channels(bytes: &[u8]) -> Result<Vec<String>, String> {
    let channels = formats::read(bytes)?.channels.into_iter();
    let changing = channels.filter(|channel| !channel.steps.is_empty());
    Ok(changing.map(|channel| channel.name).collect())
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
