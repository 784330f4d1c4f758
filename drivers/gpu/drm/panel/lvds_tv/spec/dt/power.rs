// SPDX-License-Identifier: GPL-2.0

//! Reads the delays, and the limits of the supplies and the converter.

use core::ffi::CStr;

use super::{
    super::{
        line::{
            Line,
            Lines, //
        },
        model::{
            Converter,
            Delays,
            Model, //
        },
        units::{
            Millis,
            Range,
            Spread, //
        },
    },
    node::{
        Node,
        Reader, //
    },
    wiring::NEEDS_CONVERTER, //
};

/// A longer delay is a mistake in the unit, and would hang every commit.
pub const MAX_DELAY: Millis = Millis(10_000);

const MICROVOLTS: Range = Range::new(1, 100_000_000);

/// The properties that mean nothing unless the board wires an input of the converter.
const CONVERTER_PROPERTIES: [&CStr; 7] = [
    c"vbl-to-blon-min-ms",
    c"blon-off-min-ms",
    c"blon-off-to-vbl-off-min-ms",
    c"pwm-delay-min-ms",
    c"vbl-range-microvolt",
    c"dimming-range-hz",
    c"min-duty-percent",
];

/// Reads a delay that can only grow from the value that it has.
fn lengthen<N: Node>(panel: &Reader<'_, N>, name: &'static CStr, delay: &mut Millis) {
    if let Some(ms) = panel.number(name, Range::new(delay.0, MAX_DELAY.0)) {
        *delay = Millis(ms);
    }
}

pub(super) fn vcc<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Option<Spread> {
    match model {
        Some(model) => model.vcc,
        None => panel.spread(c"vcc-range-microvolt", 2, MICROVOLTS),
    }
}

pub(super) fn delays<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Delays {
    let most = |name| panel.number(name, Range::new(1, MAX_DELAY.0)).map(Millis);
    let mut delays = match model {
        Some(model) => model.delays,
        None => Delays {
            t1: panel
                .number(c"power-rise-max-ms", Range::new(0, MAX_DELAY.0))
                .map_or(Millis(0), Millis),
            t2: most(c"power-to-video-max-ms"),
            t3: most(c"video-off-to-power-off-max-ms"),
            t4: Millis(0),
            t5: Millis(0),
            t6: Millis(0),
        },
    };

    lengthen(panel, c"power-off-min-ms", &mut delays.t4);
    lengthen(panel, c"video-to-backlight-min-ms", &mut delays.t5);
    lengthen(panel, c"backlight-off-to-video-off-min-ms", &mut delays.t6);
    delays
}

/// Returns the lines whose rise is waited for, as far as the panel's own node tells.
pub(super) fn rising(model: Option<&Model>, wired: Lines) -> Lines {
    let mut lines = Lines::SUPPLIES;

    // No model has an enable input, so there the pin may well work a switch for VCC. On another
    // panel it is taken for an input, unless nothing else could switch VCC.
    lines.set(Line::Enable, model.is_some() || !wired.has(Line::Vcc));
    lines
}

pub(super) fn converter<N: Node>(
    panel: &Reader<'_, N>,
    model: Option<&Model>,
    wired: Lines,
) -> Converter {
    let driven = (wired & Lines::CONVERTER).any();
    let mut converter = model
        .and_then(|model| model.converter)
        .filter(|_| driven)
        .unwrap_or(Converter::UNKNOWN);

    if !driven {
        for name in CONVERTER_PROPERTIES {
            panel.forbid(name, NEEDS_CONVERTER);
        }
    }

    let delays = &mut converter.delays;
    lengthen(panel, c"vbl-to-blon-min-ms", &mut delays.ton);
    lengthen(panel, c"blon-off-min-ms", &mut delays.ton1);
    lengthen(panel, c"blon-off-to-vbl-off-min-ms", &mut delays.toff);
    lengthen(panel, c"pwm-delay-min-ms", &mut delays.tpwm);

    if model.is_none() {
        converter.vbl = panel.spread(c"vbl-range-microvolt", 2, MICROVOLTS);
        converter.dimming_hz = panel.spread(c"dimming-range-hz", 3, Range::new(1, 1_000_000));
        if let Some(percent) = panel.number(c"min-duty-percent", Range::new(1, 100)) {
            converter.min_duty_percent = percent;
        }
    }
    converter
}
