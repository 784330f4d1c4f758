// SPDX-License-Identifier: GPL-2.0

//! Reads a value change dump, from a logic analyser or from [`crate::export::vcd`].

use super::console;
use crate::{
    capture::{Channel, Level, Recording, Step},
    export::vcd::{DUTY, PERIOD},
    units::{self, SECOND},
};
use std::collections::HashMap;
use vcd::{Command, IdCode, Parser, Value};

const HEADINGS: [&str; 6] = [
    "$date",
    "$version",
    "$comment",
    "$timescale",
    "$scope",
    "$var",
];
/// Stands for a space in a name while the parser has it.
const JOINER: &str = "\u{a0}";
const MAX_VARIABLES: usize = 4096;
const MAX_DEPTH: usize = 64;
const MAX_NAME: usize = 256;

/// The number of the line on which a dump starts, if `text` holds one.
pub(super) fn start(text: &str) -> Option<usize> {
    let heading = |line: &str| {
        line.split_whitespace()
            .next()
            .is_some_and(|w| HEADINGS.contains(&w))
    };
    Some(text.lines().position(heading)? + 1)
}

/// Blanks the lines that a terminal added, so that the rest keep their numbers.
fn without_noise(text: &str, start: usize) -> String {
    let mut clean = String::with_capacity(text.len());
    let (mut written, mut in_body) = (0, false);
    for (number, line) in console::lines(text, |_| false) {
        if number >= start && (!in_body || is_body(&line)) {
            in_body |= line.contains("$enddefinitions");
            clean.extend(std::iter::repeat_n('\n', number - 1 - written));
            clean += &with_one_word_name(line);
            clean.push('\n');
            written = number;
        }
    }
    clean
}

/// sigrok writes a channel's name as it was typed, spaces included, which VCD does not allow.
fn with_one_word_name(line: String) -> String {
    if !line.starts_with("$var ") {
        return line;
    }
    match &line.split_whitespace().collect::<Vec<_>>()[..] {
        [_, kind, "1", code, name @ .., "$end"]
            if !name.iter().any(|word| word.starts_with(['$', '['])) =>
        {
            format!("$var {kind} 1 {code} {} $end", name.join(JOINER))
        }
        _ => line,
    }
}

/// Whether `line` starts like a time, a value or a keyword, as a shell prompt does not.
fn is_body(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or("");
    match first.as_bytes() {
        [b'#', next, ..] => next.is_ascii_digit(),
        [b'$', _, ..] | [b'0' | b'1', ..] | [b'x' | b'X' | b'z' | b'Z', _, ..] => true,
        [b'b' | b'B', bits @ ..] => bits.iter().all(|bit| b"01xXzZ".contains(bit)),
        _ => line.contains("$end"),
    }
}

/// What a variable of the dump holds.
#[derive(Clone, Copy)]
enum Variable {
    Wire(usize),
    Period,
    Duty,
    Nothing,
}

#[derive(Default)]
struct VcdReader {
    recording: Recording,
    variables: HashMap<IdCode, Variable>,
    scopes: Vec<String>,
    /// A tick of the dump in nanoseconds, as a fraction.
    tick: Option<(u128, u128)>,
    started: bool,
    timed: bool,
    period_ns: u64,
    duty_ns: u64,
    steps: usize,
}

pub(super) fn read(text: &str, start: usize) -> Result<Recording, String> {
    let text = without_noise(text, start);
    let mut parser = Parser::new(text.as_bytes());
    let mut reader = VcdReader::default();
    while let Some(command) = parser.next() {
        let command = command.map_err(|error| format!("truncated or damaged VCD: {error}"))?;
        let line = parser.line();
        reader
            .command(command, line)
            .map_err(|problem| format!("line {line}: {problem}"))?;
    }
    if !reader.started {
        return Err("truncated VCD: it ends before $enddefinitions".into());
    }
    let mut recording = reader.recording;
    if recording.channels.is_empty() {
        return Err("the VCD has no one-bit wires".into());
    }
    for channel in recording
        .channels
        .iter_mut()
        .filter(|c| c.initial.is_none())
    {
        channel.fault = Some(format!(
            "truncated VCD: {} never gets a level",
            channel.name
        ));
    }
    Ok(recording)
}

impl VcdReader {
    fn command(&mut self, command: Command, line: u64) -> Result<(), String> {
        match command {
            Command::Comment(text) => {
                // sigrok writes "Acquisition with 8/8 channels at 1 MHz".
                let rate = text.split_once("channels at ");
                if let Some(hz) = rate.and_then(|(_, rate)| units::parse_clock(rate).ok()) {
                    self.recording.sample_ns = SECOND.div_ceil(hz);
                }
            }
            Command::Timescale(count, unit) => {
                self.tick = Some((
                    u128::from(count) * u128::from(SECOND),
                    unit.divisor().into(),
                ));
            }
            Command::ScopeDef(_, name)
                if name.len() > MAX_NAME || self.scopes.len() == MAX_DEPTH =>
            {
                return Err("a scope is too deep or its name too long".into());
            }
            Command::ScopeDef(_, name) => self.scopes.push(name),
            Command::Upscope => _ = self.scopes.pop(),
            Command::VarDef(_, width, code, name, index) => {
                let index = index.map_or(String::new(), |index| index.to_string());
                self.declare(width, code, name.replace(JOINER, " ") + &index)?;
            }
            Command::Enddefinitions => self.started = true,
            Command::Timestamp(ticks) => self.advance(ticks)?,
            Command::ChangeScalar(code, value) => self.change(code, &[value], line)?,
            Command::ChangeVector(code, bits) => {
                self.change(code, &bits.iter().collect::<Vec<_>>(), line)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn declare(&mut self, width: u32, code: IdCode, name: String) -> Result<(), String> {
        if self.variables.len() == MAX_VARIABLES {
            return Err(format!("more than {MAX_VARIABLES} variables"));
        }
        // VCD identifies a wire by a short code. A second name for the same code is that wire seen
        // from another scope.
        if self.variables.contains_key(&code) {
            return Ok(());
        }
        let variable = match name.as_str() {
            PERIOD => Variable::Period,
            DUTY => Variable::Duty,
            _ if width != 1 => Variable::Nothing,
            _ => {
                let scopes: String = self.scopes.iter().flat_map(|scope| [scope, "."]).collect();
                self.recording.channels.push(Channel {
                    name: scopes + &name,
                    default_signal: name.parse().ok(),
                    short_name: name,
                    ..Channel::default()
                });
                Variable::Wire(self.recording.channels.len() - 1)
            }
        };
        if let (Variable::Period, Some(pwm)) = (variable, self.recording.channels.last_mut()) {
            pwm.described = true;
        }
        self.variables.insert(code, variable);
        Ok(())
    }

    fn advance(&mut self, ticks: u64) -> Result<(), String> {
        let tick = self.tick.filter(|tick| tick.0 > 0);
        let (times, over) = tick.ok_or("a time with no $timescale to give its unit")?;
        let now =
            u64::try_from(u128::from(ticks) * times / over).map_err(|_| "the time is too large")?;
        if now < self.recording.end_ns {
            return Err("time runs backwards, so the file is truncated or damaged".into());
        }
        if !std::mem::replace(&mut self.timed, true) {
            self.recording.start_ns = now;
        }
        self.recording.end_ns = now;
        Ok(())
    }

    fn change(&mut self, code: IdCode, bits: &[Value], line: u64) -> Result<(), String> {
        let number = bits.iter().try_fold(0u64, |sum, bit| match bit {
            Value::V0 => sum.checked_mul(2),
            Value::V1 => Some(sum.checked_mul(2)? + 1),
            Value::X | Value::Z => None,
        });
        let variable = self.variables.get(&code);
        let channel = match *variable.ok_or_else(|| format!("no variable has the code {code}"))? {
            Variable::Wire(index) => &mut self.recording.channels[index],
            other => {
                match other {
                    Variable::Period => self.period_ns = number.unwrap_or(0),
                    Variable::Duty => self.duty_ns = number.unwrap_or(0),
                    _ => {}
                }
                return Ok(());
            }
        };
        let (period_ns, duty_ns) = (self.period_ns, self.duty_ns);
        let level = match number {
            Some(1) if channel.described && duty_ns > 0 => Level::Pwm { period_ns, duty_ns },
            Some(number) => Level::from(number != 0),
            None => {
                if channel.initial.is_some() && channel.fault.is_none() {
                    channel.fault =
                        Some(format!("line {line}: {} is neither 0 nor 1", channel.name));
                }
                return Ok(());
            }
        };
        if channel.initial.is_none() {
            channel.initial = Some(level);
        } else {
            self.steps += 1;
            channel.steps.push(Step {
                at_ns: self.recording.end_ns,
                place: self.steps,
                level,
            });
        }
        Ok(())
    }
}
