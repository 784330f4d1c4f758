// SPDX-License-Identifier: GPL-2.0

//! Reads a custom mode in the Raspberry Pi's `config.txt`.

use super::vendor::integer;
use crate::{import::Imported, panel::timing::PanelTiming};
use std::collections::HashMap;

const FORMAT: &str = "a Raspberry Pi's config.txt";
const OVERLAY: &str = "vc4-kms-dpi-generic";
/// The overlay's parameters for the figures of a timing, each with its default.
const FIGURES: [(&str, u32); 9] = [
    ("clock-frequency", 29_500_000),
    ("hactive", 800),
    ("hfp", 24),
    ("hsync", 72),
    ("hbp", 96),
    ("vactive", 480),
    ("vfp", 3),
    ("vsync", 10),
    ("vbp", 7),
];
/// The parameters that make a signal active low, in the order of a timing's levels.
const INVERTS: [&str; 4] = ["hsync-invert", "vsync-invert", "de-invert", "pixclk-invert"];
/// How far the stated frame rate, a whole number, may be from the true one, in mHz.
const MAX_RATE_ERROR: u32 = 1500;
/// A longer file is no `config.txt`.
const MAX_BYTES: usize = 1 << 17;
/// The most conditional sections that are told apart.
const MAX_SECTIONS: usize = 32;

/// A line that sets something.
struct Setting<'a> {
    /// The heading of its conditional section, or nothing if it always applies.
    section: &'a str,
    name: &'a str,
    value: &'a str,
}

fn settings(text: &str) -> Vec<Setting<'_>> {
    let (mut settings, mut section) = (Vec::new(), "");
    for line in text.lines() {
        let line = line.split('#').next().unwrap_or("").trim();
        if line == "[all]" {
            section = "";
        } else if section == "[none]" {
            continue;
        } else if line.starts_with('[') && line.ends_with(']') {
            section = line;
        } else if let Some((name, value)) = line.split_once(['=', ' ']) {
            // The second HDMI port's settings end in ":1", or stand in a section of their own.
            let (name, section) = match name.split_once(':') {
                Some((name, "0")) => (name, section),
                Some((name, _)) => (name, "[hdmi:1]"),
                None => (name, section),
            };
            let value = value.trim_start_matches(['=', ' ']);
            settings.push(Setting {
                section,
                name,
                value,
            });
        }
    }
    settings
}

/// Reads the mode of `text`, unless that sets none in full.
pub(super) fn read(text: &str) -> Option<Result<Imported, String>> {
    let text = (text.len() <= MAX_BYTES).then(|| text.to_lowercase())?;
    if !text.contains("_timings") && !text.contains(OVERLAY) {
        return None;
    }
    let settings = settings(&text);
    let mut sections = vec![""];
    for setting in &settings {
        if !sections.contains(&setting.section) {
            sections.push(setting.section);
        }
        if sections.len() > MAX_SECTIONS {
            return Some(Err(format!(
                "more than {MAX_SECTIONS} sections; give only the panel's"
            )));
        }
    }
    // Which conditions hold is not known, so all that lead to a mode must lead to the same one.
    let mut modes: Vec<(&str, Imported)> = Vec::new();
    for section in sections {
        let applies = |setting: &&Setting<'_>| ["", section].contains(&setting.section);
        match mode(settings.iter().filter(applies)) {
            Some(Ok(new)) if modes.iter().all(|(_, old)| old.timing != new.timing) => {
                modes.push((if section.is_empty() { "[all]" } else { section }, new))
            }
            Some(Err(why)) => return Some(Err(why)),
            _ => {}
        }
    }
    if modes.len() > 1 {
        let sections: Vec<_> = modes.iter().map(|mode| mode.0).collect();
        return Some(Err(format!(
            "there are several modes, for {}; give the lines of one alone",
            sections.join(", ")
        )));
    }
    modes.pop().map(|(_, imported)| Ok(imported))
}

/// Why a `config.txt` that only names its mode is refused, if `text` is one.
pub(super) fn refusal(text: &str) -> Option<String> {
    let names = ["hdmi_cvt", "dpi_mode", "hdmi_mode", "dtoverlay"];
    let is_named = |setting: &Setting<'_>| names.contains(&setting.name);
    let is_config = text.len() <= MAX_BYTES && settings(text).iter().any(is_named);
    is_config.then(|| {
        format!(
            "this config.txt has no porches and syncs: no dpi_timings, hdmi_timings or {OVERLAY}; \
             import the modeline that modetest prints on the Pi"
        )
    })
}

/// The mode that these lines leave in force.
fn mode<'a>(lines: impl Iterator<Item = &'a Setting<'a>>) -> Option<Result<Imported, String>> {
    let (mut last, mut parameters, mut is_open) = (HashMap::new(), None, false);
    for &Setting { name, value, .. } in lines {
        let mut words = value.split([',', ':']).map(str::trim);
        if name == "dtoverlay" {
            is_open = words.next() == Some(OVERLAY);
            parameters = is_open.then(HashMap::new).or(parameters);
        }
        // A dtparam belongs to the overlay that was named last.
        match &mut parameters {
            Some(parameters) if is_open && ["dtoverlay", "dtparam"].contains(&name) => {
                let pairs = words.map(|word| word.split_once('=').unwrap_or((word, "on")));
                parameters.extend(pairs.map(|(name, value)| (name.trim(), value.trim())))
            }
            _ => _ = last.insert(name, value),
        }
    }
    // The kernel's driver ignores the firmware's modes, and DPI takes HDMI's only for want of one.
    let mut names = ["dpi_timings", "hdmi_timings"]
        .into_iter()
        .filter(|name| last.contains_key(name));
    let read = match parameters {
        Some(parameters) => overlay(&parameters),
        None => timings(names.next()?, &last),
    };
    Some(read.map(|mut imported| {
        for name in names {
            imported.remark(format!("The file also has {name}, which is left out."));
        }
        if last.contains_key("include") {
            imported.remark("The file includes another, which was not read.");
        }
        imported
    }))
}

fn overlay(parameters: &HashMap<&str, &str>) -> Result<Imported, String> {
    let get = |name: &str| {
        parameters
            .get(name)
            .map(|value| integer(name, value))
            .transpose()
    };
    let has = |name: &str| parameters.contains_key(name);
    let mut figures = [0; 9];
    for (figure, (name, default)) in figures.iter_mut().zip(FIGURES) {
        *figure = get(name)?.unwrap_or(default);
    }
    let mut timing = PanelTiming::exact(figures).checked()?;
    timing.levels[..4].copy_from_slice(&INVERTS.map(|name| Some(!has(name))));
    let is_on = |value: &&str| ["on", "yes", "y", "true", "1"].contains(value);
    timing.flags.extend(
        parameters
            .get("interlaced")
            .is_some_and(is_on)
            .then_some("interlaced"),
    );

    let mut imported = Imported::new(FORMAT, timing);
    imported.size_mm = get("width-mm")?.zip(get("height-mm")?);
    imported.bpc = (!["rgb888", "bgr888", "bus-format"].into_iter().any(has)).then_some(6);
    let absent: Vec<_> = FIGURES
        .iter()
        .map(|figure| figure.0)
        .filter(|name| !has(name))
        .collect();
    if !absent.is_empty() {
        imported.remark(format!(
            "Not in the file, and so the defaults of {OVERLAY}: {}.",
            absent.join(", ")
        ));
    }
    Ok(imported)
}

fn timings(name: &str, last: &HashMap<&str, &str>) -> Result<Imported, String> {
    let words: Vec<_> = last[name]
        .split([' ', ','])
        .filter(|word| !word.is_empty())
        .collect();
    if words.len() != 17 {
        return Err(format!("{name} has {} numbers; give 17", words.len()));
    }
    let number = |at: usize| integer(&format!("number {} of {name}", at + 1), words[at]);
    for (at, meaning) in [(12, "repeats pixels"), (14, "is interlaced")] {
        if number(at)? != 0 {
            return Err(format!("{name} {meaning}, which no LVDS panel takes"));
        }
    }
    let mut figures = [0; 9];
    for (figure, at) in figures.iter_mut().zip([15, 0, 2, 3, 4, 5, 7, 8, 9]) {
        *figure = number(at)?;
    }
    let mut imported = Imported::new(FORMAT, PanelTiming::exact(figures).checked()?);
    imported.remark(format!(
        "The polarities are left out: {name} has {} and {}, but the firmware's manual does not say \
         which is active high.",
        number(1)?,
        number(6)?
    ));
    let (stated, made) = (number(13)?, imported.timing.mode().rate());
    if stated.saturating_mul(1000).abs_diff(made.0) > MAX_RATE_ERROR && stated > 0 {
        imported.remark(format!(
            "{name} says {stated} Hz, which its clock and totals do not make."
        ));
    }
    let setting = |name| integer(name, last.get(name)?).ok();
    imported.bpc = setting("dpi_output_format").and_then(|format| (format & 0xf < 7).then_some(6));
    let modes = [setting("dpi_mode"), setting("hdmi_mode")];
    if modes != [None; 2] && !modes.contains(&Some(87)) {
        imported.remark(format!(
            "The file does not choose mode 87, so {name} is not in use."
        ));
    }
    Ok(imported)
}
