// SPDX-License-Identifier: GPL-2.0

//! Finds the display's section in Allwinner's `sys_config.fex`, or in what `bin2fex` prints.

use super::{
    allwinner::{self, Settings},
    vendor::{integer, not_lvds},
};
use crate::import::Imported;

/// No SoC has more displays than this.
const MAX_DISPLAYS: usize = 8;

#[derive(Default)]
struct Section<'a> {
    name: String,
    settings: Vec<(String, &'a str)>,
}

impl Section<'_> {
    fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        let named = self.settings.iter().filter(move |pair| pair.0 == name);
        named.map(|pair| pair.1)
    }
}

impl Settings for Section<'_> {
    fn number(&self, name: &str) -> Result<Option<u32>, String> {
        let numbers = self.values(name).map(|value| integer(name, value));
        match numbers.collect::<Result<Vec<_>, _>>()?[..] {
            [first, ref rest @ ..] if rest.iter().any(|&other| other != first) => {
                Err(format!("{name} is given twice; remove one"))
            }
            ref same => Ok(same.first().copied()),
        }
    }

    fn text(&self, name: &str) -> Option<String> {
        Some(self.values(name).next()?.chars().take(80).collect())
    }
}

/// The sections that have a timing. Lines may have been pasted without their heading.
fn displays(text: &str) -> Vec<Section<'_>> {
    let is_display = |section: &Section<'_>| {
        ["lcd_dclk_freq", "lcd_ht"]
            .iter()
            .any(|name| section.text(name).is_some())
    };
    let (mut found, mut section) = (Vec::new(), Section::default());
    for line in text.lines().chain(["["]) {
        let line = line.split([';', '#']).next().unwrap_or("").trim();
        if let Some(heading) = line.strip_prefix('[') {
            found.extend(Some(std::mem::take(&mut section)).filter(is_display));
            section.name = heading.chars().take_while(|&c| c != ']').take(40).collect();
        } else if let Some((name, value)) = line.split_once('=') {
            let (name, value) = (name.trim().to_lowercase(), value.trim());
            if name.starts_with("lcd_") && !value.is_empty() {
                section.settings.push((name, value));
            }
        }
    }
    found
}

/// Reads the LVDS display of `text`, unless that has no display's settings.
pub(super) fn read(text: &str) -> Option<Result<Imported, String>> {
    let mut displays = displays(text);
    if displays.iter().any(|display| allwinner::is_used(display)) {
        displays.retain(|display| allwinner::is_used(display));
    }
    let heading = |display: &Section<'_>| match display.name.as_str() {
        "" => "the lines before any section".into(),
        name => format!("[{name}]"),
    };
    let first = displays.first()?;
    let is_lvds = |display: &&Section<'_>| allwinner::other_interface(*display).is_none();
    let lvds: Vec<_> = displays.iter().filter(is_lvds).take(MAX_DISPLAYS).collect();
    Some(match lvds[..] {
        [] => Err(not_lvds(
            &heading(first),
            &allwinner::other_interface(first)?,
        )),
        [display] => allwinner::read("Allwinner's .fex", display)
            .map_err(|why| format!("{}: {why}", heading(display))),
        _ => {
            let headings: Vec<_> = lvds.into_iter().map(heading).collect();
            Err(format!(
                "there are several LVDS panels, in {}; give one section alone",
                headings.join(", ")
            ))
        }
    })
}

/// Why a `.fex` with no display's timing is refused, if `text` is one.
pub(super) fn refusal(text: &str) -> Option<String> {
    let is_heading = |line: &str| {
        ["[product]", "[lcd0"]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let why = "this .fex describes no panel: no section has lcd_dclk_freq or lcd_ht";
    text.lines().any(is_heading).then(|| why.into())
}
