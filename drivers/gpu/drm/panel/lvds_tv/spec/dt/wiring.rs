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
        MAX_CELLS,
        MAX_PROPERTY, //
    },
    NEEDS_CONVERTER,
    NEEDS_PWM,
    NEEDS_RESET, //
};

/// The lines that cannot be driven without figures that only a model has.
const MODEL_ONLY: Lines = Lines::RAILS.union(Lines::of(&[Line::Mode3d, Line::Demo]));

/// The properties that are a phandle and no more.
const PHANDLES: Lines = Lines::SUPPLIES.union(Lines::of(&[Line::Backlight, Line::Demo]));

const NO_SUCH_LINE: &str = "this panel has no such line; remove it, or correct the compatible";

/// Which of a converter's inputs take a voltage, which the board makes by filtering a PWM.
#[derive(Clone, Copy, Debug)]
pub struct Analog {
    /// The dimming input does.
    pub dimming: bool,
    /// ADIM is wired, on the second of `pwms`.
    pub lamp_current: bool,
}

pub(super) fn analog<N: Node>(
    panel: &Reader<'_, N>,
    model: Option<&Model>,
    wired: Lines,
) -> Analog {
    let (flag, list) = (c"analog-dimming", c"pwm-names");
    let mut names = [0; MAX_PROPERTY];
    let len = panel.node.property(list, &mut names).unwrap_or(0);
    let names = names.get(..len).unwrap_or_default();
    // A lone PWM may have any other name.
    let analog = Analog {
        dimming: panel.has(flag),
        lamp_current: names.windows(5).any(|name| name == b"adim\0"),
    };

    if model.is_some_and(|model| !model.analog_inputs) {
        panel.forbid(flag, NO_SUCH_LINE);
    } else if !wired.has(Line::Pwm) {
        panel.forbid(flag, NEEDS_PWM);
    } else if !wired.has(Line::Blon) {
        panel.forbid(
            flag,
            "needs blon-gpios, since 0 V does not put the lamp out; add that",
        );
    }

    if analog.lamp_current {
        if !model.is_some_and(|model| model.analog_inputs) {
            panel.refuse(list, NO_SUCH_LINE);
        } else if !wired.has(Line::Pwm) {
            panel.refuse(list, NEEDS_PWM);
        } else if names != b"pdim\0adim\0" {
            panel.refuse(list, r#"give "pdim", "adim""#);
        }
    }
    analog
}

pub(super) fn parse<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Lines {
    let refuse = |lines: Lines, remedy| {
        for line in lines.iter() {
            panel.refuse(line.property(), remedy);
        }
    };
    let mut wired = Lines::NONE;

    for line in Lines::ALL.iter() {
        wired.set(
            line,
            line.old_property().is_some_and(|name| panel.has(name)),
        );
    }

    // How many pins that is depends on their controllers, so the probe counts them.
    wired.set(Line::Straps, panel.has(Line::Straps.property()));

    for line in (Lines::ALL - Lines::of(&[Line::Straps, Line::Release])).iter() {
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
    refuse(lacking, NO_SUCH_LINE);

    for name in [c"reset-hold-min-ms", c"reset-to-video-min-ms"] {
        if model.is_some() || !(wired.has(Line::Reset) || wired.has(Line::Release)) {
            panel.forbid(name, NEEDS_RESET);
        } else if panel.has(name) {
            wired.set(Line::Reset, false);
            wired.set(Line::Release, true);
        }
    }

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
