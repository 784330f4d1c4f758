// SPDX-License-Identifier: GPL-2.0

//! Reads the times in a CSV, in the unit that their column's label gives.

/// A first time beyond this, about 12 days, counts from some date and not from the capture's start.
pub(super) const LATEST_NS: i128 = 1 << 50;

/// Each unit's names, and the nanoseconds in it. An 8-bit "µ" reads as the replacement character.
const UNITS: [(&[&str], f64); 5] = [
    (&["s", "sec", "seconds"], 1e9),
    (&["ms", "milliseconds"], 1e6),
    (&["us", "µs", "μs", "\u{fffd}s", "microseconds"], 1e3),
    (&["ns", "nanoseconds"], 1.0),
    (&["ps", "picoseconds"], 1e-3),
];

/// The nanoseconds in one step of a column, if the file says.
#[derive(Clone, Copy)]
pub(super) struct Unit(Option<f64>);

/// What a label has beside the word "time", if it is that of a time.
fn unit_name(label: &str) -> Option<String> {
    let label = label.to_lowercase();
    let is_unit = ["sample", "samples"].contains(&&*label)
        || UNITS.iter().any(|unit| unit.0.last() == Some(&&*label));
    let rest = label
        .strip_prefix("timestamp")
        .or(label.strip_prefix("time"));
    let rest = rest
        .filter(|rest| !rest.starts_with(char::is_alphanumeric))
        .or(is_unit.then_some(&label))?;
    Some(
        rest.trim_matches([' ', '[', ']', '(', ')', '_', '/'])
            .into(),
    )
}

/// Whether a column with this label holds times.
pub(super) fn is_label(label: &str) -> bool {
    unit_name(label).is_some()
}

/// Reads a number, which may have an exponent, a decimal comma or a typeset minus.
pub(super) fn number(text: &str) -> Option<f64> {
    let plain = text
        .parse()
        .or_else(|_| text.replacen(',', ".", 1).replace('−', "-").parse());
    plain.ok().filter(|value: &f64| value.is_finite())
}

/// Whether a cell is a number or a date.
pub(super) fn is_figure(text: &str) -> bool {
    number(text).is_some() || date(text).is_some()
}

/// Reads a time stamp such as `2024-05-17T09:30:00.000125+00:00`, in nanoseconds from some day.
fn date(text: &str) -> Option<i128> {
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

impl Unit {
    /// The unit of the column with this label. `is_rounded` is as the preamble has it.
    pub(super) fn of(label: &str, rate_hz: Option<u64>, is_rounded: bool) -> Unit {
        let name = unit_name(label).unwrap_or_default();
        let period = rate_hz.map(|hz| 1e9 / hz as f64);
        // sigrok takes the coarsest unit in which a sample lasts at least one step.
        let sigrok =
            period.and_then(|period| UNITS.iter().map(|unit| unit.1).find(|&ns| ns <= period));
        let ns = match UNITS.iter().find(|unit| unit.0.contains(&&*name)) {
            Some(unit) => Some(unit.1),
            None if ["sample", "samples"].contains(&&*name) => return Unit(period),
            None => sigrok.filter(|_| ["", "sample_rate"].contains(&&*name)),
        };
        Unit(match (ns, period) {
            (Some(ns), Some(period)) if is_rounded && ns <= period => {
                Some(period / (period / ns).floor())
            }
            _ => ns,
        })
    }

    /// The nanoseconds in this many steps.
    pub(super) fn count(self, steps: f64) -> Result<i128, String> {
        let ns = self.0.ok_or(
            "neither a VCD file nor a kernel trace, and as CSV its times have no unit; label their \
             column as in \"Time [s]\", or keep sigrok's \"; Samplerate:\" line",
        )?;
        let ns = Some(steps * ns)
            .filter(|ns| ns.abs() < 1e30)
            .ok_or("the time is out of range")?;
        Ok(ns.round() as i128)
    }

    /// Reads a cell into nanoseconds.
    pub(super) fn read(self, text: &str) -> Result<i128, String> {
        match number(text) {
            Some(steps) => self.count(steps),
            None => date(text).ok_or_else(|| {
                format!(
                    "{:?} is no time; remove the row",
                    text.chars().take(40).collect::<String>()
                )
            }),
        }
    }
}
