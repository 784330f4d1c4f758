// SPDX-License-Identifier: GPL-2.0

//! Splits a line of a CSV into cells, and reads the figures and the units in them.

/// Each unit's names, and the nanoseconds in it. An 8-bit "µ" reads as the replacement character.
pub(super) const TIME_UNITS: [(&[&str], f64); 5] = [
    (&["s", "sec", "second", "seconds"], 1e9),
    (&["ms", "milliseconds"], 1e6),
    (&["us", "µs", "μs", "\u{fffd}s", "microseconds"], 1e3),
    (&["ns", "nanoseconds"], 1.0),
    (&["ps", "picoseconds"], 1e-3),
];

/// The same for volts.
const VOLT_UNITS: [(&[&str], f64); 4] = [
    (&["v", "v dc", "volt", "volts"], 1.0),
    (&["mv", "mv dc"], 1e-3),
    (&["uv", "µv", "μv", "\u{fffd}v"], 1e-6),
    (&["kv"], 1e3),
];

/// What else an instrument may measure.
const OTHER_UNITS: [&str; 12] = [
    "a", "ma", "amp", "amps", "ampere", "w", "watt", "db", "dbv", "dbm", "hz", "%",
];

/// What a row of units has for a column without one.
pub(super) const NO_UNIT: [&str; 4] = ["", "-", "logic", "Value"];

/// The cells of a line.
#[derive(Default)]
pub(super) struct Cells {
    ends: Vec<usize>,
}

impl Cells {
    /// Finds the cells of `line`, and returns whether it ends between quotes.
    #[inline]
    pub fn split(&mut self, line: &str, delimiter: u8) -> bool {
        self.ends.clear();
        let mut is_quoted = false;
        for (at, byte) in line.bytes().enumerate() {
            if byte == delimiter && !is_quoted {
                self.ends.push(at);
            } else if byte == b'"' {
                // In the middle of a cell, a quote is an ordinary character.
                let before = &line.as_bytes()[self.ends.last().map_or(0, |end| end + 1)..at];
                is_quoted = !is_quoted && matches!(before.trim_ascii_end(), [] | [.., b'"']);
            }
        }
        self.ends.push(line.len());
        is_quoted
    }

    pub fn count(&self) -> usize {
        self.ends.len()
    }

    /// A cell of the line that was split, without its quotes. One past the last is empty.
    #[inline]
    pub fn get<'a>(&self, line: &'a str, place: usize) -> &'a str {
        let Some(&end) = self.ends.get(place) else {
            return "";
        };
        let cell =
            line[place.checked_sub(1).map_or(0, |last| self.ends[last] + 1)..end].trim_ascii();
        match cell.starts_with('"') {
            true => cell.trim_matches('"').trim_ascii(),
            false => cell,
        }
    }

    pub fn all<'a>(&'a self, line: &'a str) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.count()).map(move |place| self.get(line, place))
    }
}

fn factor(units: &[(&[&str], f64)], name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    let unit = units.iter().find(|unit| unit.0.contains(&&*name));
    unit.map(|unit| unit.1)
}

/// The nanoseconds in a unit of time.
pub(super) fn time_unit(name: &str) -> Option<f64> {
    factor(&TIME_UNITS, name)
}

/// The volts in a unit of voltage.
pub(super) fn volt_unit(name: &str) -> Option<f64> {
    factor(&VOLT_UNITS, name)
}

pub(super) fn is_unit(name: &str) -> bool {
    time_unit(name).or(volt_unit(name)).is_some() || OTHER_UNITS.contains(&&*name.to_lowercase())
}

/// Reads a number, which may have an exponent, a decimal comma or a typeset minus.
#[inline]
fn float(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| {
        let mut plain = [0; 40];
        let Some(plain) = plain.get_mut(..text.len()).filter(|_| text.is_ascii()) else {
            return text
                .replacen(',', ".", 1)
                .replace('−', "-")
                .replace('∞', "inf")
                .parse()
                .ok();
        };
        for (plain, byte) in plain.iter_mut().zip(text.bytes()) {
            *plain = if byte == b',' { b'.' } else { byte };
        }
        std::str::from_utf8(plain).ok()?.parse().ok()
    })
}

#[inline]
pub(super) fn number(text: &str) -> Option<f64> {
    float(text).filter(|value| value.is_finite())
}

/// Reads a level or a voltage. It is NaN if it is left out.
#[inline]
pub(super) fn sample(text: &str) -> Option<f64> {
    match text.as_bytes() {
        [] => Some(f64::NAN),
        [digit @ b'0'..=b'9'] => Some((digit - b'0').into()),
        _ => float(text),
    }
}

/// Reads the bits of several channels, such as `0x1f`.
pub(super) fn bits(text: &str) -> Option<u32> {
    u32::from_str_radix(text.strip_prefix("0x")?, 16).ok()
}

/// Whether a cell is a number or a date.
pub(super) fn is_figure(text: &str) -> bool {
    number(text).is_some() || date(text).is_some()
}

/// Whether a cell may be in a row of samples.
pub(super) fn is_data(text: &str) -> bool {
    sample(text).is_some() || bits(text).is_some() || date(text).is_some()
}

/// Reads a time stamp such as `2024-05-17T09:30:00.000125+00:00`, in nanoseconds from some day.
pub(super) fn date(text: &str) -> Option<i128> {
    let (day, time) = text.split_once('T')?;
    let numbers = |text: &str, mark| {
        text.split(mark)
            .map(|part| part.parse::<u16>().ok().map(i128::from))
            .collect::<Option<Vec<_>>>()
    };
    let (clock, seconds) = time.split(['+', '-', 'Z']).next()?.rsplit_once(':')?;
    let (&[year, month, day], &[hours, minutes]) =
        (&numbers(day, '-')?[..], &numbers(clock, ':')?[..])
    else {
        return None;
    };
    // With March as the first month, the leap day is the last of a year.
    let (year, month) = (year - i128::from(month < 3), (month + 9) % 12);
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (month * 153 + 2) / 5 + day;
    let ns = number(seconds).filter(|seconds| (0.0..61.0).contains(seconds))? * 1e9;
    Some(((days * 24 + hours) * 60 + minutes) * 60_000_000_000 + ns.round() as i128)
}
