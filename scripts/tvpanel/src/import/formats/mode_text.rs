// SPDX-License-Identifier: GPL-2.0

//! Searches text for a mode in any of the formats that take a line or a few.
//!
//! Their readers get trimmed lines in lower case, without comments.

use super::{fb_modes, modeline, u_boot};
use crate::import::Imported;

const PICOSECONDS: u64 = 1_000_000_000_000;
/// No mode takes a longer line than this.
const MAX_LINE: usize = 1024;

/// Reads the first mode in `text`, unless that is in none of these formats.
pub(super) fn read(text: &str) -> Option<Result<Imported, String>> {
    // Word processors curl quotes and lengthen dashes, and a shell's lines may be continued.
    let text = text
        .to_lowercase()
        .replace(['“', '”', '„', '\''], "\"")
        .replace(['–', '−'], "-")
        .replace("\\\n", " ");
    let lines = text
        .lines()
        .map(str::trim)
        .filter(|line| line.len() <= MAX_LINE);
    let is_comment =
        |line: &str| line.starts_with('#') && !line[1..].starts_with(|c: char| c.is_ascii_digit());
    let lines: Vec<_> = lines
        .filter(|line| !line.is_empty() && !is_comment(line))
        .collect();

    let mut modes = (0..lines.len()).filter_map(|at| {
        let line = lines[at];
        fb_modes::read(&lines[at..])
            .or_else(|| u_boot::read(&lines[at..]))
            .or_else(|| modeline::read(line))
    });
    let first = modes.next()?;
    Some(first.map(|mut imported| {
        if modes.next().is_some() {
            imported
                .remarks
                .push("The file has more modes, and this is the first.".into());
        }
        imported
    }))
}

pub(super) fn whole(name: &str, word: &str) -> Result<u32, String> {
    word.parse()
        .map_err(|_| format!("{name} is {word:?}; give a whole number"))
}

/// The clock whose period is `ps`. A period is rounded, so this is the roundest clock that has it.
pub(super) fn clock_of_period(ps: u32) -> Result<u32, String> {
    let exact = PICOSECONDS
        .checked_div(ps.into())
        .filter(|&hz| hz <= i32::MAX as u64);
    let exact = exact.ok_or(format!(
        "the clock's period is {ps}; give it in picoseconds"
    ))?;
    let rounded =
        [1_000_000, 250_000, 50_000, 5000, 1000].map(|step| (exact + step / 2) / step * step);
    let has_period = |&hz: &u64| (hz * u64::from(ps)).abs_diff(PICOSECONDS) < hz;
    Ok(rounded.into_iter().find(has_period).unwrap_or(exact) as u32)
}
