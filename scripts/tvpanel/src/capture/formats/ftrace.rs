// SPDX-License-Identifier: GPL-2.0

//! Reads the kernel's trace output, or `trace-cmd report`'s.

use super::console;
use crate::{
    capture::{invert, Channel, Level, Recording, Step},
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

#[derive(Default)]
struct TraceReader {
    channels: BTreeMap<String, Channel>,
    /// The waveform last worked out for each PWM, since the event that writes it shows no figures.
    waveforms: BTreeMap<String, Level>,
}

/// Whether `text` has any of the events that are read.
pub(super) fn is_trace(text: &str) -> bool {
    EVENTS.iter().any(|event| text.contains(event))
}

pub(super) fn read(text: &str) -> Result<Recording, String> {
    let mut reader = TraceReader::default();
    let mut span: Option<(u64, u64)> = None;
    let (mut entries, mut promised) = (0, 0);
    let is_event = |line: &str| line.split_whitespace().any(|word| EVENTS.contains(&word));
    for (number, line) in console::lines(text, is_event) {
        let at_line = |problem: &str| format!("line {number}: {problem}");
        if let Some((held, written)) = entry_counts(&line) {
            if held < written {
                return Err(at_line(OVERRUN));
            }
            promised = held;
        }
        if line.contains("[LOST ") && line.contains("EVENTS]") {
            return Err(at_line(OVERRUN));
        }
        if line.trim_start().starts_with('#') {
            continue;
        }
        let Some((at_ns, event, fields)) = split(&line) else {
            if is_event(&line) {
                return Err(at_line(
                    "an event with no time in seconds; set trace_clock to boot",
                ));
            }
            continue;
        };
        entries += 1;
        span = Some(span.map_or((at_ns, at_ns), |(a, b)| (a.min(at_ns), b.max(at_ns))));
        if reader.event(at_ns, number, event, fields).is_none() {
            return Err(at_line("the entry is cut short or garbled"));
        }
    }
    if entries < promised {
        return Err(format!(
            "truncated: the header counts {promised} entries and the file has {entries}; \
             delete the header if the file was cut on purpose"
        ));
    }
    match span {
        Some((start_ns, end_ns)) if !reader.channels.is_empty() => Ok(Recording {
            channels: reader.channels.into_values().collect(),
            start_ns,
            end_ns,
            sample_ns: 0,
        }),
        _ => Err(
            "neither a VCD file nor a kernel trace with GPIO, regulator, PWM or clock events, \
             nor a logic analyser's CSV"
                .into(),
        ),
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

impl TraceReader {
    fn channel(&mut self, kind: &str, short_name: &str) -> &mut Channel {
        let name = format!("{kind}:{short_name}");
        self.channels
            .entry(name.clone())
            .or_insert_with(|| Channel {
                name,
                short_name: short_name.into(),
                described: kind == "pwm",
                ..Channel::default()
            })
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
                let channel = self.channel(kind, &number.parse::<u32>().ok()?.to_string());
                let level = Level::from(value != 0);
                match access {
                    "get" if value < 0 => {}
                    "get" if channel.is_untouched() => channel.initial = Some(level),
                    "get" | "set" => channel.steps.push(step(level)),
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
                let level = match event {
                    "pwm_round_waveform_tohw:" => {
                        self.waveforms.insert(name.into(), waveform(fields)?);
                        return Some(());
                    }
                    "pwm_write_waveform:" => self.waveforms.get(name).copied(),
                    _ => Some(state(fields)?),
                };
                let channel = self.channel(kind, name);
                match level {
                    _ if error != 0 => {}
                    Some(level) if event != "pwm_get:" => channel.steps.push(step(level)),
                    Some(level) if channel.is_untouched() => channel.initial = Some(level),
                    Some(_) => {}
                    None => {
                        channel.fault.get_or_insert(format!(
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
                let channel = self.channel(kind, Some(name).filter(|name| !name.is_empty())?);
                // These events fire only when the hardware is switched.
                channel.initial.get_or_insert((!on).into());
                channel.steps.push(step(on.into()));
            }
        }
        Some(())
    }
}

impl Channel {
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
