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
        Properties,
        MAX_CELLS, //
    },
    Refusal,
    Result, //
};

/// The lines that cannot be driven without figures that only a model has.
const MODEL_ONLY: Lines = Lines::RAILS.and(Lines::of(&[Line::Mode3d, Line::Demo]));

/// The properties that are a phandle and no more.
const PHANDLES: Lines = Lines::SUPPLIES.and(Lines::of(&[Line::Backlight, Line::Demo]));

/// The spellings that gpiolib, and so `panel-lvds`, still takes.
const DEPRECATED: [(Line, &core::ffi::CStr); 2] =
    [(Line::Enable, c"enable-gpio"), (Line::Reset, c"reset-gpio")];

fn refuse(lines: Lines, remedy: &'static str) -> Result<()> {
    match lines.first() {
        Some(line) => Err(Refusal::text(line.property(), remedy)),
        None => Ok(()),
    }
}

pub(super) fn parse<N: Node>(node: &N, model: Option<&Model>) -> Result<Lines> {
    let mut wired = Lines::NONE;

    for line in Line::ALL {
        let most = if PHANDLES.has(line) {
            1
        } else {
            MAX_CELLS as u32
        };
        let mut cells = [0; MAX_CELLS];
        let any = Range::new(0, u32::MAX);

        match node.cells(line.property(), Range::new(1, most), any, &mut cells)? {
            [] => {}
            [0, ..] => refuse(
                Lines::of(&[line]),
                "starts with 0; give a phandle or remove it",
            )?,
            _ => wired.set(line, true),
        }
    }
    for (line, property) in DEPRECATED {
        if node.has(property) {
            wired.set(line, true);
        }
    }

    let lacking = match model {
        Some(model) => wired - model.lines(),
        None => wired & MODEL_ONLY,
    };
    refuse(
        lacking,
        "this panel has no such line; remove it, or correct the compatible",
    )?;

    if model.is_some() && !wired.has(Line::Vcc) {
        return Err(Refusal::missing(Line::Vcc.property()));
    }
    if (wired & Lines::RAILS).any() {
        refuse(
            Lines::RAILS - wired,
            "is missing; give all five rails or none",
        )?;
    }

    let err = wired & Lines::of(&[Line::Err]);
    if wired.has(Line::Backlight) {
        let converter = (wired & Lines::CONVERTER) | err;

        refuse(converter, "cannot go with backlight; remove one of the two")?;
    }
    if !(wired & Lines::CONVERTER).any() {
        refuse(
            err,
            "needs a converter to turn off; add vbl-supply, blon-gpios or pwms",
        )?;
    }
    Ok(wired)
}
