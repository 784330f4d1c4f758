// SPDX-License-Identifier: GPL-2.0

//! Reads the delays, and the limits of the supplies and the converter.

use core::ffi::CStr;

use super::{
    super::{
        line::Lines,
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
        Properties, //
    },
    Result, //
};

/// A longer delay is a mistake in the unit, and would hang every commit.
const MAX_DELAY: Millis = Millis(10_000);

const MICROVOLTS: Range = Range::new(1, 100_000_000);

/// Reads delays that can only grow from the values that they have.
fn lengthen<N: Node>(node: &N, delays: &mut [(&'static CStr, &mut Millis)]) -> Result<()> {
    for (name, delay) in delays {
        if let Some(ms) = node.number(name, Range::new(delay.0, MAX_DELAY.0))? {
            **delay = Millis(ms);
        }
    }
    Ok(())
}

pub(super) fn vcc<N: Node>(node: &N, model: Option<&Model>) -> Result<Option<Spread>> {
    match model {
        Some(model) => Ok(model.vcc),
        None => node.spread(c"vcc-range-microvolt", 2, MICROVOLTS),
    }
}

pub(super) fn delays<N: Node>(node: &N, model: Option<&Model>) -> Result<Delays> {
    let most = |name| Ok(node.number(name, Range::new(1, MAX_DELAY.0))?.map(Millis));
    let mut delays = match model {
        Some(model) => model.delays,
        None => Delays {
            t2: most(c"power-to-video-max-ms")?,
            t3: most(c"video-off-to-power-off-max-ms")?,
            t4: Millis(0),
            t5: Millis(0),
            t6: Millis(0),
        },
    };

    lengthen(
        node,
        &mut [
            (c"power-off-min-ms", &mut delays.t4),
            (c"video-to-backlight-min-ms", &mut delays.t5),
            (c"backlight-off-to-video-off-min-ms", &mut delays.t6),
        ],
    )?;
    Ok(delays)
}

pub(super) fn converter<N: Node>(
    node: &N,
    model: Option<&Model>,
    wired: Lines,
) -> Result<Converter> {
    let driven = (wired & Lines::CONVERTER).any();
    let mut converter = model
        .and_then(|model| model.converter)
        .filter(|_| driven)
        .unwrap_or(Converter::UNKNOWN);
    let limits = [
        c"vbl-range-microvolt",
        c"dimming-range-hz",
        c"min-duty-percent",
    ];
    let delays = &mut [
        (c"vbl-to-blon-min-ms", &mut converter.delays.ton),
        (c"blon-off-min-ms", &mut converter.delays.ton1),
        (c"blon-off-to-vbl-off-min-ms", &mut converter.delays.toff),
        (c"pwm-delay-min-ms", &mut converter.delays.tpwm),
    ];

    if !driven {
        let remedy = "needs a converter; remove it, or add vbl-supply, blon-gpios or pwms";

        node.none_of(&limits, remedy)?;
        for (name, _) in delays.iter() {
            node.none_of(&[name], remedy)?;
        }
    }
    lengthen(node, delays)?;

    if model.is_none() {
        let [vbl, dimming, duty] = limits;

        converter.vbl = node.spread(vbl, 2, MICROVOLTS)?;
        converter.dimming_hz = node.spread(dimming, 3, Range::new(1, 1_000_000))?;
        if let Some(percent) = node.number(duty, Range::new(1, 100))? {
            converter.min_duty_percent = percent;
        }
    }
    Ok(converter)
}
