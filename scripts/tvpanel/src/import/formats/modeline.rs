// SPDX-License-Identifier: GPL-2.0

//! Reads a modeline, as X, `cvt`, `xrandr`, `modetest` and the kernel's log have it.

use crate::{import::Imported, panel::timing::PanelTiming, spec::timing::Mode, units};

/// Reads `Modeline "name" MHz` and the eight places at which a line's and a frame's parts end.
///
/// The kernel's log has the clock in kHz, and `modetest` has it in kHz after those eight.
pub(super) fn read(line: &str) -> Option<Result<Imported, String>> {
    let is_named = line.contains("modeline") || line.contains("--newmode");
    let unquoted: Vec<_> = line.split('"').step_by(2).collect();
    let words: Vec<_> = unquoted
        .iter()
        .flat_map(|part| part.split(' '))
        .filter(|word| !word.is_empty())
        .collect();
    let number = |word: &str| units::parse_decimal(&word.replacen(',', ".", 1), 6);
    let runs = words.split(|word| number(word).is_none());
    let found = runs
        .filter_map(|run| run.last_chunk::<9>())
        .find_map(|run| {
            let [first, middle @ .., last] = run.map(|word| number(word).unwrap_or(0));
            let (leading, trailing) = (
                [&middle[..], &[last]].concat(),
                [&[first], &middle[..]].concat(),
            );
            let clock_last = line.contains("flags:").then(|| from_edges(last, &trailing));
            clock_last.unwrap_or_else(|| from_edges(first, &leading))
        });
    // Any text may have nine numbers in a row, so those without the keyword must make a picture.
    let is_picture = |mode: Mode| {
        mode.h.active.min(mode.v.active) >= 64 && (10_000..500_000).contains(&mode.rate().0)
    };
    let Some(mut timing) = found.filter(|timing| is_named || is_picture(timing.mode())) else {
        let remedy = "a modeline needs the clock in MHz, and then four rising numbers for a line and four for a frame";
        return is_named.then(|| Err(format!("{line:?}: {remedy}")));
    };
    let has = |flag: &str| {
        words
            .iter()
            .any(|word| word.trim_end_matches([',', ';']) == flag)
    };
    for (level, sync) in timing.levels.iter_mut().zip(["hsync", "vsync"]) {
        let any = |signs: [char; 2]| signs.iter().any(|sign| has(&format!("{sign}{sync}")));
        *level = any(['+', 'p'])
            .then_some(true)
            .or(any(['-', 'n']).then_some(false));
    }
    timing
        .flags
        .extend(has("interlace").then_some("interlaced"));
    timing
        .flags
        .extend(has("doublescan").then_some("doublescan"));
    Some(
        timing
            .checked()
            .map(|timing| Imported::new("a modeline", timing)),
    )
}

/// Makes a timing from a clock and eight places, all in millionths.
fn from_edges(clock: u64, edges: &[u64]) -> Option<PanelTiming> {
    // No clock is at 2 GHz or more, so such a figure is in kHz.
    let mut figures = [u32::try_from(if clock < 2_000_000_000 {
        clock
    } else {
        clock / 1000
    })
    .ok()?; 9];
    for (at, &edge) in edges.iter().enumerate() {
        let length = edge.checked_sub(if at % 4 == 0 { 0 } else { edges[at - 1] })?;
        figures[at + 1] = u32::try_from(length / 1_000_000)
            .ok()
            .filter(|_| length % 1_000_000 == 0)?;
    }
    Some(PanelTiming::exact(figures))
}
