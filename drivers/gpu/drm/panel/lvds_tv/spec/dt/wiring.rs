// SPDX-License-Identifier: GPL-2.0

//! Reads which lines a board wires, and checks that the panel has them.

use super::{
    super::{
        line::{
            Line,
            Lines, //
        },
        model::Model,
        units::Range, //
    },
    node::{
        Node,
        Reader,
        ANY,
        MAX_CELLS, //
    }, //
};

/// The lines that cannot be driven without figures that only a model has.
const MODEL_ONLY: Lines = Lines::RAILS.and(Lines::of(&[Line::Mode3d, Line::Demo]));

/// The properties that are a phandle and no more.
const PHANDLES: Lines = Lines::SUPPLIES.and(Lines::of(&[Line::Backlight, Line::Demo]));

pub(super) const NEEDS_CONVERTER: &str =
    "needs a converter; remove it, or add vbl-supply, blon-gpios or pwms";

pub(super) fn parse<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Lines {
    let refuse = |lines: Lines, remedy| {
        if let Some(line) = lines.first() {
            panel.refuse(line.property(), remedy);
        }
    };
    let mut wired = Lines::NONE;

    // The old spellings that gpiolib, and so `panel-lvds`, still takes.
    wired.set(Line::Enable, panel.has(c"enable-gpio"));
    wired.set(Line::Reset, panel.has(c"reset-gpio"));

    for &line in &Line::ALL {
        let most = if PHANDLES.has(line) {
            1
        } else {
            MAX_CELLS as u32
        };
        let mut cells = [0; MAX_CELLS];

        match panel.cells(line.property(), Range::new(1, most), ANY, &mut cells) {
            [] => {}
            [0, ..] => panel.refuse(
                line.property(),
                "starts with 0; give a phandle or remove it",
            ),
            _ => wired.set(line, true),
        }
    }

    let lacking = match model {
        Some(model) => wired - model.lines(),
        None => wired & MODEL_ONLY,
    };
    refuse(
        lacking,
        "this panel has no such line; remove it, or correct the compatible",
    );

    if model.is_some() {
        panel.require(Line::Vcc.property());
    }
    if (wired & Lines::RAILS).any() {
        refuse(
            Lines::RAILS - wired,
            "is missing; give all five rails or none",
        );
    }

    let err = wired & Line::Err.into();
    if wired.has(Line::Backlight) {
        refuse(
            (wired & Lines::CONVERTER) | err,
            "cannot go with backlight; remove one of the two",
        );
    }
    if !(wired & Lines::CONVERTER).any() {
        refuse(err, NEEDS_CONVERTER);
    }
    wired
}
