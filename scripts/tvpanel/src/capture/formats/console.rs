// SPDX-License-Identifier: GPL-2.0

//! Takes kernel messages out of text that was copied from a console.

use crate::units;

/// Splits `text` into numbered lines, without the kernel messages that `keep` turns down.
///
/// A message can land in the middle of a line, whose two halves are then joined again.
pub(super) fn lines<'a>(
    text: &'a str,
    keep: impl Fn(&str) -> bool + 'a,
) -> impl Iterator<Item = (usize, String)> + 'a {
    let mut start = String::new();
    // The empty line at the end hands over a last half line.
    let numbered = (1..).zip(text.lines().chain([""]));
    numbered.filter_map(move |(number, line)| match message_start(line) {
        Some(at) if !keep(&line[at..]) => {
            start += &line[..at];
            None
        }
        _ => Some((number, std::mem::take(&mut start) + line)),
    })
}

/// Finds a printk time stamp, such as `[   12.345678]`.
fn message_start(line: &str) -> Option<usize> {
    let mut brackets = line.match_indices('[').map(|(at, _)| at);
    brackets.find(|&at| {
        let rest = &line[at + 1..];
        let end = rest.bytes().take(24).position(|byte| byte == b']');
        let stamp = end.map_or("", |end| rest[..end].trim_start());
        stamp.contains('.') && units::parse_decimal(stamp, 9).is_some()
    })
}
