// SPDX-License-Identifier: GPL-2.0

//! Reads an entry of `fb.modes`.

use super::mode_text::{clock_of_period, whole};
use crate::{import::Imported, panel::timing::PanelTiming};

/// Reads an entry of `fb.modes`, or what `fbset` prints, if `lines` start with its geometry.
pub(super) fn read(lines: &[&str]) -> Option<Result<Imported, String>> {
    let words = |line: &'_ str| {
        line.split('#')
            .next()
            .unwrap_or("")
            .split_whitespace()
            .map(String::from)
            .collect::<Vec<_>>()
    };
    let is_geometry = |line: &str| line.starts_with("geometry ");
    let (first, rest) = lines
        .split_first()
        .filter(|(first, _)| is_geometry(first))?;
    let entry = rest
        .iter()
        .take_while(|line| !line.starts_with("endmode") && !is_geometry(line));
    let entry: Vec<_> = [first]
        .into_iter()
        .chain(entry)
        .map(|line| words(line))
        .collect();
    let values = |key: &str| {
        entry
            .iter()
            .find_map(|line| line.split_first().filter(|(name, _)| *name == key))
            .map(|line| line.1)
    };
    let numbers = |key, count| {
        let words = values(key).filter(|words| words.len() == count);
        let words = words.ok_or(format!(
            "the fb.modes entry needs a line \"{key}\" with {count} numbers"
        ))?;
        words
            .iter()
            .map(|word| whole(key, word))
            .collect::<Result<Vec<_>, _>>()
    };
    let is = |key, value: &str| values(key).is_some_and(|words| words == [value]);
    let read = || {
        let (size, t) = (numbers("geometry", 5)?, numbers("timings", 7)?);
        // The timings are the period, the left, right, upper and lower margins, and the two syncs.
        // The left and upper margins are the back porches.
        let mut timing = PanelTiming::exact([
            clock_of_period(t[0])?,
            size[0],
            t[2],
            t[5],
            t[1],
            size[1],
            t[4],
            t[6],
            t[3],
        ]);
        timing.levels[..2].copy_from_slice(&["hsync", "vsync"].map(|sync| Some(is(sync, "high"))));
        timing
            .flags
            .extend(is("laced", "true").then_some("interlaced"));
        timing
            .flags
            .extend(is("double", "true").then_some("doublescan"));
        Ok(Imported::new("an fb.modes entry", timing.checked()?))
    };
    Some(read())
}
