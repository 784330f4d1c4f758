// SPDX-License-Identifier: GPL-2.0

//! Reads the one-line and few-line ways to write a mode: X's, `fb.modes` and U-Boot's.

use crate::{import::Imported, panel::timing::Timing, spec::timing::Mode, units};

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
        framebuffer(&lines[at..])
            .or_else(|| u_boot(&lines[at..]))
            .or_else(|| modeline(line))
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

fn whole(name: &str, word: &str) -> Result<u32, String> {
    word.parse()
        .map_err(|_| format!("{name} is {word:?}; give a whole number"))
}

/// The clock whose period is `ps`. A period is rounded, so this is the roundest clock that has it.
fn clock_of_period(ps: u32) -> Result<u32, String> {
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

/// Reads `Modeline "name" MHz` and the eight places at which a line's and a frame's parts end.
///
/// The kernel's log has the clock in kHz, and `modetest` has it in kHz after those eight.
fn modeline(line: &str) -> Option<Result<Imported, String>> {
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
fn from_edges(clock: u64, edges: &[u64]) -> Option<Timing> {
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
    Some(Timing::exact(figures))
}

/// Reads an entry of `fb.modes`, or what `fbset` prints, if `lines` start with its geometry.
fn framebuffer(lines: &[&str]) -> Option<Result<Imported, String>> {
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
        let mut timing = Timing::exact([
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

/// Reads `x:1366,y:768,...`, as in `CONFIG_VIDEO_LCD_MODE` or the variable `videomode`, if `lines`
/// start with it.
fn u_boot(lines: &[&str]) -> Option<Result<Imported, String>> {
    let pairs = |line: &str| -> Vec<(String, String)> {
        let line = line.replace(": ", ":");
        let items = line
            .split([',', ';', ' ', '"', '='])
            .filter_map(|item| item.rsplit_once(':'));
        items
            .map(|(key, value)| (key.rsplit(':').next().unwrap_or(key).into(), value.into()))
            .collect()
    };
    let mut all = pairs(lines[0]);
    if !["x", "y"]
        .iter()
        .all(|key| all.iter().any(|pair| pair.0 == *key))
    {
        return None;
    }
    // A string that was wrapped goes on after each comma.
    for pair in lines
        .windows(2)
        .take(16)
        .take_while(|pair| pair[0].ends_with(','))
    {
        all.extend(pairs(pair[1]));
    }
    let optional = |key: &str| {
        all.iter()
            .find(|pair| pair.0 == key)
            .map(|pair| whole(key, &pair.1))
            .transpose()
    };
    let get =
        |key: &str| optional(key)?.ok_or(format!("U-Boot's video string lacks \"{key}:\"; add it"));
    let read = || {
        let clock = match (optional("pclk_khz")?, optional("pclk")?) {
            (None, Some(ps)) => clock_of_period(ps)?,
            _ => get("pclk_khz")?.saturating_mul(1000),
        };
        let mut figures = [clock; 9];
        for (figure, key) in figures[1..]
            .iter_mut()
            .zip(["x", "ri", "hs", "le", "y", "lo", "vs", "up"])
        {
            *figure = get(key)?;
        }
        let mut timing = Timing::exact(figures);
        let (sync, scan) = (optional("sync")?, optional("vmode")?.unwrap_or(0));
        timing.levels[..2].copy_from_slice(&[1, 2].map(|bit| sync.map(|sync| sync & bit != 0)));
        timing.flags.extend((scan & 1 != 0).then_some("interlaced"));
        timing.flags.extend((scan & 2 != 0).then_some("doublescan"));
        let mut imported = Imported::new("U-Boot's video string", timing.checked()?);
        imported.bpc = (optional("depth")? == Some(18)).then_some(6);
        Ok(imported)
    };
    Some(read())
}
