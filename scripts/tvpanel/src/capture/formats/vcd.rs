// SPDX-License-Identifier: GPL-2.0

//! Reads a value change dump, from a logic analyser or from [`crate::export::vcd`].

use super::{console::Console, text::Text};
use crate::{
    capture::{Channel, Level, Recording, Request, Step},
    export::vcd::{DUTY, PERIOD},
    units::{self, SECOND},
};
use std::{
    collections::{BTreeSet, HashMap},
    io::{self, BufReader, Read},
};
use vcd::{Command, IdCode, Parser, ReferenceIndex, Value};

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
/// The most text that one command may take, since the parser holds all of it.
const MAX_COMMAND: usize = 4 << 20;

/// Whether a dump starts in `text`.
pub(super) fn is_dump(text: &str) -> bool {
    let mut console = Console::default();
    let starts = |line| console.sift(line, |_| false).is_some_and(is_heading);
    text.contains('$') && text.lines().any(starts)
}

/// Whether a dump may start on this line.
fn is_heading(line: &str) -> bool {
    let first = line.split_whitespace().next();
    first.is_some_and(|word| HEADINGS.contains(&word))
}

/// Gives the parser a dump without the lines that a terminal added. Those are left blank, so that
/// the rest keep their numbers.
struct Dump<'a, 'b> {
    text: &'a mut Text<'b>,
    clean: io::Cursor<Vec<u8>>,
    /// The number of the last line that has been put in `clean`, which is 0 before the heading.
    written: usize,
    in_body: bool,
    /// How much has been given since the parser last ended a command.
    in_command: usize,
}

impl Read for Dump<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.clean.read(buffer)?;
            self.in_command += length;
            if self.in_command > MAX_COMMAND {
                return Err(io::Error::other("a command has no $end"));
            }
            if length > 0 || !self.refill().map_err(io::Error::other)? {
                return Ok(length);
            }
        }
    }
}

impl Dump<'_, '_> {
    fn refill(&mut self) -> Result<bool, String> {
        self.clean.set_position(0);
        let clean = self.clean.get_mut();
        clean.clear();
        self.text.take_block(
            |_| false,
            |number, line| {
                if self.written > 0 || is_heading(line) {
                    let lines = (number - self.written).min(MAX_COMMAND / 2);
                    clean.resize(clean.len() + lines - 1, b'\n');
                    if !self.in_body || is_body(line) {
                        self.in_body = self.in_body || line.contains("$enddefinitions");
                        clean.extend(
                            with_one_word_name(line)
                                .as_deref()
                                .unwrap_or(line)
                                .as_bytes(),
                        );
                    }
                    clean.push(b'\n');
                    self.written = number;
                }
                Ok(())
            },
        )
    }
}

/// sigrok writes a channel's name as it was typed, spaces included, which VCD does not allow.
fn with_one_word_name(line: &str) -> Option<String> {
    let words: Vec<_> = line
        .trim_start()
        .strip_prefix("$var")?
        .split_whitespace()
        .collect();
    match &words[..] {
        [_, _, _, _, index, "$end"] if index.parse::<ReferenceIndex>().is_ok() => None,
        [kind, "1", code, name @ .., "$end"] if !name.contains(&"$end") => {
            Some(format!("$var {kind} 1 {code} {} $end", name.join(JOINER)))
        }
        _ => None,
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
    /// The channels that have been given a level.
    has_level: BTreeSet<usize>,
    timed: bool,
    period_ns: u64,
    duty_ns: u64,
    steps: usize,
}

pub(super) fn read(text: &mut Text<'_>, request: &Request<'_>) -> Result<Recording, String> {
    let mut parser = Parser::new(BufReader::new(Dump {
        text,
        clean: io::Cursor::default(),
        written: 0,
        in_body: false,
        in_command: 0,
    }));
    let mut reader = VcdReader::default();
    while let Some(command) = parser.next() {
        let command = command.map_err(|error| format!("truncated or damaged VCD: {error}"))?;
        parser.reader().get_mut().in_command = 0;
        if matches!(command, Command::Enddefinitions) && !reader.started {
            reader.start(request)?;
        }
        let line = parser.line();
        reader
            .command(command, line)
            .map_err(|problem| format!("line {line}: {problem}"))?;
    }
    if !reader.started {
        return Err("truncated VCD: it ends before $enddefinitions".into());
    }
    let mut recording = reader.recording;
    let channels = recording.channels.iter_mut().enumerate();
    for (_, channel) in channels.filter(|(place, _)| !reader.has_level.contains(place)) {
        channel.fault = Some(format!(
            "truncated VCD: {} never gets a level",
            channel.name
        ));
    }
    Ok(recording)
}

impl VcdReader {
    fn start(&mut self, request: &Request<'_>) -> Result<(), String> {
        if self.recording.channels.is_empty() {
            return Err("the VCD has no one-bit wires".into());
        }
        self.started = true;
        self.recording.wire(request)
    }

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
        if name.len() > MAX_NAME {
            return Err("a variable's name is too long".into());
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
        self.recording.has_end |= now > self.recording.end_ns;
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
        let place = match *variable.ok_or_else(|| format!("no variable has the code {code}"))? {
            Variable::Wire(place) => place,
            other => {
                match other {
                    Variable::Period => self.period_ns = number.unwrap_or(0),
                    Variable::Duty => self.duty_ns = number.unwrap_or(0),
                    _ => {}
                }
                return Ok(());
            }
        };
        self.recording.has_end = false;
        let channel = &mut self.recording.channels[place];
        let (period_ns, duty_ns) = (self.period_ns, self.duty_ns);
        let level = match number {
            Some(1) if channel.described && duty_ns > 0 => Level::Pwm { period_ns, duty_ns },
            Some(number) => Level::from(number != 0),
            None => {
                if self.has_level.contains(&place) && channel.fault.is_none() {
                    channel.fault =
                        Some(format!("line {line}: {} is neither 0 nor 1", channel.name));
                }
                return Ok(());
            }
        };
        let is_first = self.has_level.insert(place);
        self.steps += 1;
        for line in &mut channel.lines {
            match is_first {
                true => line.start(self.recording.start_ns, Some(level)),
                false => line.push(Step {
                    at_ns: self.recording.end_ns,
                    place: self.steps,
                    level,
                }),
            }
        }
        Ok(())
    }
}
