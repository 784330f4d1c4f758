// SPDX-License-Identifier: GPL-2.0

//! Exact decimal quantities, to and from text.

/// Nanoseconds in a millisecond.
pub const MS: u64 = 1_000_000;
/// Nanoseconds in a second.
pub const SECOND: u64 = 1_000_000_000;

/// Writes `value / 10^places` without trailing zeros.
pub fn decimal(value: impl Into<i128>, places: u32) -> String {
    let value: i128 = value.into();
    let width = places as usize;
    let digits = format!("{:0>1$}", value.unsigned_abs(), width + 1);
    let (whole, fraction) = digits.split_at(digits.len() - width);
    let fraction = fraction.trim_end_matches('0');
    let sign = if value < 0 { "-" } else { "" };
    let point = if fraction.is_empty() { "" } else { "." };
    format!("{sign}{whole}{point}{fraction}")
}

/// Writes nanoseconds as milliseconds, rounded to the microsecond.
pub fn ms(ns: impl Into<i128>) -> String {
    let ns: i128 = ns.into();
    format!("{} ms", decimal((ns + ns.signum() * 500) / 1000, 3))
}

/// Writes a voltage, rounded to 10 mV.
pub(crate) fn volts(volts: f32) -> String {
    format!("{} V", decimal((volts * 100.0).round() as i64, 2))
}

/// Writes hertz as megahertz.
pub fn mhz(hz: impl Into<i128>) -> String {
    format!("{} MHz", decimal(hz, 6))
}

/// Writes the frequency that has this period.
pub fn frequency(period_ns: u64) -> String {
    let period_ns = period_ns.max(1);
    let centihertz = (100 * SECOND + period_ns / 2) / period_ns;
    format!("{} Hz", decimal(centihertz, 2))
}

/// Writes a duty cycle, rounded down so that one just short of a minimum looks short.
pub fn percent(duty_ns: u64, period_ns: u64) -> String {
    let share = i128::from(duty_ns) * 10_000 / i128::from(period_ns.max(1));
    format!("{} %", decimal(share.min(10_000), 2))
}

/// Reads a decimal number and multiplies it by `10^places`, if that gives a whole `u64`.
pub fn parse_decimal(text: &str, places: u32) -> Option<u64> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let mut digits = whole.bytes().chain(fraction.bytes());
    if whole.is_empty() || !digits.all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let fraction = fraction.trim_end_matches('0');
    let width = places as usize;
    if fraction.len() > width {
        return None;
    }
    format!("{whole}{fraction:0<width$}").parse().ok()
}

/// Whether a comma has three digits after it, and so may set off thousands instead of a fraction.
fn may_be_grouped(text: &str) -> bool {
    let digits = |end: &str| end.bytes().take_while(u8::is_ascii_digit).count();
    text.split_once(',')
        .is_some_and(|(_, end)| digits(end) == 3)
}

/// Reads a number with one of `units`, each a suffix in any case and the power of ten it means.
/// The number may have a decimal comma.
fn parse_quantity(text: &str, units: &[(&str, u32)]) -> Option<u64> {
    let text = text.trim();
    let (number, suffix) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = units
        .iter()
        .find(|unit| unit.0.eq_ignore_ascii_case(suffix))?;
    parse_decimal(&number.trim_end().replacen(',', ".", 1), unit.1)
}

/// Reads a clock such as `74.25MHz` into hertz, which is also the default unit.
pub fn parse_clock(text: &str) -> Result<u64, String> {
    let units = [
        ("", 0),
        ("Hz", 0),
        ("k", 3),
        ("kHz", 3),
        ("M", 6),
        ("MHz", 6),
        ("GHz", 9),
    ];
    parse_quantity(text, &units)
        // Nothing runs at 74250 MHz, but 74250 kHz and 74.25 kHz are both clocks.
        .filter(|&hz| hz > 0 && (hz >= 1_000_000 || !may_be_grouped(text)))
        .ok_or("write a whole number of hertz, as in 74.25MHz, 74250kHz or 74250000".into())
}

/// Reads a frame rate such as `59.94`, `50Hz` or `60000/1001` into millihertz.
pub fn parse_rate(text: &str) -> Result<u32, String> {
    let millihertz = |text| parse_quantity(text, &[("", 3), ("Hz", 3)]);
    let quotient = |(above, below)| {
        let (above, below) = (millihertz(above)?, millihertz(below)?);
        (above.checked_mul(1000)?.checked_add(below / 2)?).checked_div(below)
    };
    text.split_once('/')
        .map_or_else(|| millihertz(text), quotient)
        .and_then(|millihertz| u32::try_from(millihertz).ok())
        .filter(|&millihertz| millihertz > 0)
        .ok_or("write hertz with up to three decimals, as in 50, 59.94 or 60000/1001".into())
}

/// Reads a time such as `0.5ms` into nanoseconds.
pub fn parse_time(text: &str) -> Result<u64, String> {
    parse_quantity(
        text,
        &[("ns", 0), ("us", 3), ("µs", 3), ("ms", 6), ("s", 9)],
    )
    .filter(|_| !may_be_grouped(text))
    .or((text == "0").then_some(0))
    .ok_or("write a time with its unit, as in 50us or 0.5ms".into())
}

/// Reads a voltage such as `1.65`, `-2.5V` or `800mV` into volts.
pub fn parse_volts(text: &str) -> Result<f32, String> {
    let (sign, size) = text
        .strip_prefix('-')
        .map_or((1.0, text), |size| (-1.0, size));
    parse_quantity(size, &[("", 6), ("V", 6), ("mV", 3)])
        .map(|microvolts| (sign * microvolts as f64 / 1e6) as f32)
        .ok_or("write a voltage, as in 1.65 or 800mV".into())
}
