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
    wiring::Analog,
    FIXED,
    NEEDS_CONVERTER, //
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

/// The longest rise of a converter's control signal, which a filtered PWM is given before BLON.
const FILTER_RISE: Millis = Millis(100);

/// Returns whether the device tree has the last word on a figure, since no datasheet has.
fn is_free(model: Option<&Model>, name: &CStr) -> bool {
    model.is_none_or(|model| model.replaceable.contains(&name))
}

/// Reads a least time. One from a datasheet can only grow.
fn least<N: Node>(
    panel: &Reader<'_, N>,
    model: Option<&Model>,
    name: &'static CStr,
    delay: &mut Millis,
) {
    let floor = if is_free(model, name) { 0 } else { delay.0 };

    if let Some(ms) = panel.number(name, Range::new(floor, MAX_DELAY.0)) {
        *delay = Millis(ms);
    }
}

/// Reads a greatest time. One from a datasheet can only shrink.
fn greatest<N: Node>(
    panel: &Reader<'_, N>,
    model: Option<&Model>,
    name: &'static CStr,
    delay: &mut Option<Millis>,
) {
    let ceiling = delay.filter(|_| !is_free(model, name)).unwrap_or(MAX_DELAY);

    if let Some(ms) = panel.number(name, Range::new(1, ceiling.0)) {
        *delay = Some(Millis(ms));
    }
}

pub(super) fn vcc<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Option<Spread> {
    let name = c"vcc-range-microvolt";

    match model.and_then(|model| model.vcc) {
        None => panel.spread(name, 2, MICROVOLTS),
        known => {
            panel.forbid(name, FIXED);
            known
        }
    }
}

pub(super) fn delays<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Delays {
    let mut delays = model.map_or(Delays::NONE, |model| model.delays);

    let rise = c"power-rise-max-ms";
    if !is_free(model, rise) {
        panel.forbid(rise, FIXED);
    }

    let sound = panel.soundly(|| {
        greatest(panel, model, c"power-to-video-max-ms", &mut delays.t2);
        greatest(
            panel,
            model,
            c"video-off-to-power-off-max-ms",
            &mut delays.t3,
        );
    });
    for (name, delay) in [
        (rise, &mut delays.t1),
        (c"power-to-video-min-ms", &mut delays.t2_min),
        (c"video-off-to-power-off-min-ms", &mut delays.t3_min),
        (c"power-off-min-ms", &mut delays.t4),
        (c"video-to-backlight-min-ms", &mut delays.t5),
        (c"backlight-off-to-video-off-min-ms", &mut delays.t6),
        (c"reset-hold-min-ms", &mut delays.reset_hold),
        (c"reset-to-video-min-ms", &mut delays.reset_to_video),
    ] {
        least(panel, model, name, delay);
    }
    if sound.is_some() {
        check_limits(panel, &delays);
    }
    delays
}

/// Refuses least times that no sequence could keep within the greatest ones.
fn check_limits<N: Node>(panel: &Reader<'_, N>, delays: &Delays) {
    let exceeds = |least: u32, greatest: Option<Millis>| greatest.is_some_and(|max| least > max.0);

    if exceeds(delays.t2_min.0, delays.t2) {
        panel.refuse(
            c"power-to-video-min-ms",
            "is above power-to-video-max-ms; correct one of them",
        );
    }
    if exceeds(delays.t3_min.0, delays.t3) {
        panel.refuse(
            c"video-off-to-power-off-min-ms",
            "is above video-off-to-power-off-max-ms; correct one of them",
        );
    }
    if exceeds(delays.reset_hold.0 + delays.reset_to_video.0, delays.t2) {
        panel.refuse(
            c"power-to-video-max-ms",
            "is below reset-hold-min-ms plus reset-to-video-min-ms; correct one of them",
        );
    }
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
    analog: Analog,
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
    least(panel, model, c"vbl-to-blon-min-ms", &mut delays.ton);
    least(panel, model, c"blon-off-min-ms", &mut delays.ton1);
    least(
        panel,
        model,
        c"blon-off-to-vbl-off-min-ms",
        &mut delays.toff,
    );
    least(panel, model, c"pwm-delay-min-ms", &mut delays.tpwm);

    if model.is_none() {
        converter.vbl = panel.spread(c"vbl-range-microvolt", 2, MICROVOLTS);
        converter.dimming_hz = panel.spread(c"dimming-range-hz", 3, Range::new(1, 1_000_000));
        if let Some(percent) = panel.number(c"min-duty-percent", Range::new(1, 100)) {
            converter.min_duty_percent = percent;
        }
    } else if analog.dimming || analog.lamp_current {
        converter.delays.tpwm = converter.delays.tpwm.max(FILTER_RISE);
    }
    if analog.dimming {
        for name in [c"dimming-range-hz", c"min-duty-percent"] {
            panel.forbid(name, "cannot go with analog-dimming; remove one of the two");
        }
        (converter.dimming_hz, converter.min_duty_percent) = (None, 0);
    }
    converter
}
