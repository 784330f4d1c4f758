// SPDX-License-Identifier: GPL-2.0

//! Takes kernel messages out of text that was copied from a console.

use crate::units;

/// The most that is held of a line which messages keep interrupting.
const MAX_HALF: usize = 1 << 20;

/// A message can land in the middle of a line, whose two halves are then joined again.
#[derive(Default)]
pub(super) struct Console {
    first_half: String,
    joined: String,
}

impl Console {
    /// Returns the whole line that `line` ends, unless `line` ends in a message that `keep` turns
    /// down.
    pub fn sift<'a>(&'a mut self, line: &'a str, keep: fn(&str) -> bool) -> Option<&'a str> {
        match message_start(line) {
            Some(at) if !keep(&line[at..]) && self.first_half.len() < MAX_HALF => {
                self.first_half += &line[..at];
                None
            }
            _ if self.first_half.is_empty() => Some(line),
            _ => {
                self.joined = std::mem::take(&mut self.first_half) + line;
                Some(&self.joined)
            }
        }
    }

    /// Whether the first half of a line waits for the second.
    pub fn is_waiting(&self) -> bool {
        !self.first_half.is_empty()
    }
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
