// SPDX-License-Identifier: GPL-2.0

//! Reads the tables of the kernel's `panel-simple.c`.

use std::{collections::BTreeMap, fs};

use bench::qemu::rig;

/// The fields of one initialised structure. A nested one's, such as `.delay.enable`, are its own.
#[derive(Clone, Debug, Default)]
pub struct Fields(BTreeMap<String, String>);

/// Evaluates a C expression of decimal numbers, `+` and `-`.
fn sum(text: &str) -> u32 {
    let terms = text.replace('-', "+-");
    let term = |term: &str| {
        term.parse::<i64>()
            .unwrap_or_else(|_| panic!("cannot read {text}"))
    };

    terms.split('+').map(term).sum::<i64>().try_into().unwrap()
}

impl Fields {
    fn parse(body: &str) -> Self {
        let body: String = body.split_whitespace().collect();
        let field = |text: &str| {
            let (name, value) = text.split_once('=')?;

            Some((name.into(), value.trim_matches(['{', '}', ',', '&']).into()))
        };

        Self(body.split('.').filter_map(field).collect())
    }

    /// A field's text, which is empty if the field is not given.
    pub fn text(&self, name: &str) -> &str {
        self.0.get(name).map_or("", String::as_str)
    }

    /// A number, which as in C is 0 if it is not given.
    pub fn number(&self, name: &str) -> u32 {
        self.0.get(name).map_or(0, |text| sum(text))
    }

    /// The least, the typical and the greatest value of a `struct timing_entry`.
    ///
    /// Where the kernel's typical value lies outside its own limits, they are widened to hold it.
    pub fn entry(&self, name: &str) -> [u32; 3] {
        let values: Vec<_> = self.text(name).split(',').map(sum).collect();

        [
            values[0].min(values[1]),
            values[1],
            values[2].max(values[1]),
        ]
    }
}

/// One `struct panel_desc`.
pub struct Desc {
    pub name: String,
    pub fields: Fields,
    /// Its `struct display_timing` if `has_ranges`, or else its `struct drm_display_mode`.
    pub video: Fields,
    pub has_ranges: bool,
}

/// Every panel whose connector is LVDS.
pub fn lvds_panels() -> Vec<Desc> {
    let path = rig().join("source/drivers/gpu/drm/panel/panel-simple.c");
    let text = fs::read_to_string(path).unwrap();
    let code: String = text
        .split("/*")
        .map(|part| part.split_once("*/").map_or(part, |(_, rest)| rest))
        .collect();
    let structures: BTreeMap<_, _> = code
        .split("\nstatic const struct ")
        .skip(1)
        .filter_map(|text| {
            let (head, body) = text.split_once("\n};")?.0.split_once('=')?;

            Some((
                head.split_whitespace().nth(1)?.trim_end_matches("[]"),
                Fields::parse(body),
            ))
        })
        .collect();
    let panels: Vec<_> = structures
        .iter()
        .filter(|(_, fields)| fields.text("connector_type") == "DRM_MODE_CONNECTOR_LVDS")
        .map(|(&name, fields)| {
            let has_ranges = !fields.text("timings").is_empty();
            let video = fields.text(if has_ranges { "timings" } else { "modes" });

            assert_eq!(
                fields.number("num_timings") + fields.number("num_modes"),
                1,
                "{name}"
            );
            Desc {
                name: name.into(),
                fields: fields.clone(),
                video: structures[video].clone(),
                has_ranges,
            }
        })
        .collect();

    assert_eq!(
        panels.len(),
        code.matches(".connector_type = DRM_MODE_CONNECTOR_LVDS")
            .count()
    );
    panels
}
