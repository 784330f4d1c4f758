// SPDX-License-Identifier: GPL-2.0

//! Reads the kernel's trace output, or `trace-cmd report`'s.

use super::text::Text;
use crate::{
    capture::{invert, Channel, Level, Recording, Request, Signal, Step},
    units,
};
use std::collections::BTreeMap;

const EVENTS: [&str; 11] = [
    "gpio_value:",
    "regulator_enable_complete:",
    "regulator_disable_complete:",
    "clk_enable:",
    "clk_disable:",
    "clock_enable:",
    "clock_disable:",
    "pwm_apply:",
    "pwm_get:",
    "pwm_round_waveform_tohw:",
    "pwm_write_waveform:",
];

const OVERRUN: &str = "the trace buffer overran; raise buffer_size_kb or record fewer events";

const MAX_SOURCES: usize = 1 << 14;
const MAX_NAME: usize = 256;
/// The most events of mapped signals. They are all held, since a trace need not be in order.
const MAX_STEPS: usize = 1 << 20;

/// A GPIO, a regulator, a PWM or a clock.
#[derive(Default)]
struct Source {
    channel: Channel,
    is_mapped: bool,
    /// Whether its events fire only when it is switched, so that the first shows how it stood.
    is_switch: bool,
    initial: Option<Level>,
    /// Only the first is kept unless the source is mapped.
    steps: Vec<Step>,
    /// The waveform last worked out for a PWM, since the event that writes it shows no figures.
    waveform: Option<Level>,
}

/// Reads a trace, a block at a time.
#[derive(Default)]
pub(super) struct TraceReader<'a> {
    map: &'a [(Signal, String)],
    sources: BTreeMap<String, Source>,
    span: Option<(u64, u64)>,
    entries: u64,
    /// The number of entries that the header counts.
    promised: u64,
    steps: usize,
    ends_in_a_marker: bool,
}

/// Whether `text` has any of the events that are read.
pub(super) fn is_trace(text: &str) -> bool {
    EVENTS.iter().any(|event| text.contains(event))
}

fn is_event(line: &str) -> bool {
    line.split_whitespace().any(|word| EVENTS.contains(&word))
}

impl<'a> TraceReader<'a> {
    pub fn new(request: &Request<'a>) -> Self {
        TraceReader {
            map: &request.options.map,
            ..TraceReader::default()
        }
    }

    /// Whether any of the events has been seen.
    pub fn has_events(&self) -> bool {
        !self.sources.is_empty()
    }

    /// Reads the next block, and returns whether there was one.
    pub fn read(&mut self, text: &mut Text<'_>) -> Result<bool, String> {
        text.take_block(is_event, |number, line| {
            self.line(number, &line.replace('\t', " "))
                .map_err(|problem| format!("line {number}: {problem}"))
        })
    }

    fn line(&mut self, number: usize, line: &str) -> Result<(), &'static str> {
        if let Some((held, written)) = entry_counts(line) {
            if held < written {
                return Err(OVERRUN);
            }
            self.promised = held;
        }
        if line.contains("[LOST ") && line.contains("EVENTS]") {
            return Err(OVERRUN);
        }
        if line.trim_start().starts_with('#') {
            return Ok(());
        }
        let Some((at_ns, event, fields)) = split(line) else {
            return match is_event(line) {
                true => Err("an event with no time in seconds; set trace_clock to boot"),
                false => Ok(()),
            };
        };
        self.entries += 1;
        let (start_ns, end_ns) = self.span.unwrap_or((at_ns, at_ns));
        self.span = Some((start_ns.min(at_ns), end_ns.max(at_ns)));
        self.ends_in_a_marker = ["tracing_mark_write:", "print:"].contains(&event)
            || self.ends_in_a_marker && !EVENTS.contains(&event);
        self.event(at_ns, number, event, fields)
            .ok_or("the entry is cut short or garbled")?;
        if self.steps > MAX_STEPS || self.sources.len() > MAX_SOURCES {
            return Err("too many events; record fewer of them, or for a shorter time");
        }
        Ok(())
    }

    /// The names of all that was written to.
    #[cfg(all(feature = "cli", target_os = "linux"))]
    pub fn written(self) -> Result<Vec<String>, String> {
        self.span()?;
        let written = self
            .sources
            .into_iter()
            .filter(|(_, source)| !source.steps.is_empty());
        Ok(written.map(|(name, _)| name).collect())
    }

    /// The times of the first entry and the last, if this was a whole trace.
    fn span(&self) -> Result<(u64, u64), String> {
        let (entries, promised) = (self.entries, self.promised);
        if entries < promised {
            return Err(format!(
                "truncated: the header counts {promised} entries and the file has {entries}; \
                 delete the header if the file was cut on purpose"
            ));
        }
        self.span.filter(|_| self.has_events()).ok_or(
            "neither a VCD file nor a kernel trace with GPIO, regulator, PWM or clock events, nor \
             a CSV with labels above its columns"
                .into(),
        )
    }

    pub fn finish(self, request: &Request<'_>) -> Result<Recording, String> {
        let (start_ns, end_ns) = self.span()?;
        let mut recording = Recording {
            start_ns,
            end_ns,
            has_end: self.ends_in_a_marker,
            ..Recording::default()
        };
        let mut levels = Vec::new();
        for mut source in self.sources.into_values() {
            source.steps.sort_by_key(|step| step.at_ns);
            if source.is_switch {
                source.initial = source.steps.first().map(|step| invert(step.level));
            }
            recording.channels.push(source.channel);
            levels.push((source.initial, source.steps));
        }
        recording.wire(request)?;
        for (channel, (initial, steps)) in recording.channels.iter_mut().zip(levels) {
            for line in &mut channel.lines {
                line.start(start_ns, initial);
                steps.iter().for_each(|&step| line.push(step));
            }
        }
        Ok(recording)
    }
}

/// Reads the header's count of the entries in the buffer and of those that were written to it.
fn entry_counts(line: &str) -> Option<(u64, u64)> {
    let (_, rest) = line.split_once("entries-in-buffer/entries-written:")?;
    let (held, written) = rest.split_whitespace().next()?.split_once('/')?;
    Some((held.parse().ok()?, written.parse().ok()?))
}

/// Splits an entry into its time, its event and the event's fields.
fn split(line: &str) -> Option<(u64, &str, &str)> {
    let mut rest = line;
    loop {
        let (word, after) = rest.trim_start().split_once(' ')?;
        rest = after.trim_start();
        let Some(stamp) = word.trim_start_matches('[').strip_suffix([':', ']']) else {
            continue;
        };
        let (event, fields) = rest.split_once(' ').unwrap_or((rest, ""));
        let at_ns = units::parse_decimal(stamp, 9).filter(|_| stamp.contains('.'));
        // A time in brackets is printk's, and may stand before the entry's own.
        if let Some(at_ns) = at_ns.filter(|_| word.ends_with(':') || EVENTS.contains(&event)) {
            return Some((at_ns, event, fields.trim()));
        }
    }
}

/// The value of `key=` among an event's fields.
fn field<T: std::str::FromStr>(fields: &str, key: &str) -> Option<T> {
    let mut pairs = fields
        .split_whitespace()
        .filter_map(|word| word.split_once('='));
    pairs.find(|pair| pair.0 == key)?.1.parse().ok()
}

impl TraceReader<'_> {
    fn source(&mut self, kind: &str, short_name: &str) -> Option<&mut Source> {
        if short_name.is_empty() || short_name.len() > MAX_NAME {
            return None;
        }
        let name = format!("{kind}:{short_name}");
        let is_named = |given: &String| *given == name || given.eq_ignore_ascii_case(short_name);
        let is_mapped = self.map.iter().any(|entry| is_named(&entry.1));
        self.steps += usize::from(is_mapped);
        Some(self.sources.entry(name.clone()).or_insert_with(|| Source {
            channel: Channel {
                name,
                short_name: short_name.into(),
                described: kind == "pwm",
                ..Channel::default()
            },
            is_mapped,
            ..Source::default()
        }))
    }

    /// Records one entry. Returns `None` if it is one of ours and cannot be read.
    fn event(&mut self, at_ns: u64, place: usize, event: &str, fields: &str) -> Option<()> {
        let step = |level| Step {
            at_ns,
            place,
            level,
        };
        if !EVENTS.contains(&event) {
            let cut = fields.is_empty() && EVENTS.iter().any(|ours| ours.starts_with(event));
            return (!cut).then_some(());
        }
        let kind = event.split('_').next()?;
        match kind {
            "gpio" => {
                let [number, access, value] = fields.split_whitespace().collect::<Vec<_>>()[..]
                else {
                    return None;
                };
                let value: i32 = value.parse().ok()?;
                let source = self.source(kind, &number.parse::<u32>().ok()?.to_string())?;
                let level = Level::from(value != 0);
                match access {
                    "get" if value < 0 => {}
                    "get" if source.is_untouched() => source.initial = Some(level),
                    "get" | "set" => source.push(step(level)),
                    _ => return None,
                }
            }
            "pwm" => {
                // Older kernels name a PWM by its address, and the oldest give no result.
                let (name, fields) = fields.split_once(": ")?;
                let (name, error) = match name.strip_prefix("pwmchip") {
                    Some(name) => (name, field(fields, "err")?),
                    None => (name, field::<i32>(fields, "err").unwrap_or(0)),
                };
                let source = self.source(kind, name)?;
                let level = match event {
                    "pwm_round_waveform_tohw:" => {
                        source.waveform = Some(waveform(fields)?);
                        return Some(());
                    }
                    "pwm_write_waveform:" => source.waveform,
                    _ => Some(state(fields)?),
                };
                match level {
                    _ if error != 0 => {}
                    Some(level) if event != "pwm_get:" => source.push(step(level)),
                    Some(level) if source.is_untouched() => source.initial = Some(level),
                    Some(_) => {}
                    None => {
                        source.channel.fault.get_or_insert(format!(
                            "line {place}: pwm_write_waveform shows no figures; \
                             record pwm_round_waveform_tohw as well"
                        ));
                    }
                }
            }
            _ => {
                let (kind, name) = match kind {
                    "clk" => (kind, fields),
                    // The clock drivers of older vendors' kernels use the power events.
                    "clock" => ("clk", fields.split_once(" state=")?.0),
                    _ => (kind, fields.strip_prefix("name=")?),
                };
                let on = event.contains("_enable");
                let source = self.source(kind, name)?;
                source.is_switch = true;
                source.push(step(on.into()));
            }
        }
        Some(())
    }
}

impl Source {
    fn push(&mut self, step: Step) {
        if self.is_mapped || self.steps.is_empty() {
            self.steps.push(step);
        }
    }

    fn is_untouched(&self) -> bool {
        self.initial.is_none() && self.steps.is_empty()
    }
}

/// The level of a `struct pwm_state`. A disabled PWM is taken to rest at its inactive level.
fn state(fields: &str) -> Option<Level> {
    let level = Level::Pwm {
        period_ns: field(fields, "period")?,
        duty_ns: field(fields, "duty_cycle")?,
    };
    let level = if field::<u8>(fields, "enabled")? == 0 {
        Level::Low
    } else {
        level
    };
    Some(if field::<u8>(fields, "polarity")? == 0 {
        level
    } else {
        invert(level)
    })
}

/// The level of a `struct pwm_waveform`, which is written as `DUTY/PERIOD [+OFFSET]`.
fn waveform(fields: &str) -> Option<Level> {
    let (duty, period) = fields.split_whitespace().next()?.split_once('/')?;
    Some(match (period.parse().ok()?, duty.parse().ok()?) {
        (0, _) => Level::Low,
        (period_ns, duty_ns) => Level::Pwm { period_ns, duty_ns },
    })
}
