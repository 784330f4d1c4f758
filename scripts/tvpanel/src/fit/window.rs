// SPDX-License-Identifier: GPL-2.0

//! Fits a mode to a clock within a datasheet's timing window.

use super::{error_ppm, EXACT_PPM, MAX_PPM};
use crate::{
    spec::{
        solver,
        timing::{Mode, Window},
        units::{MilliHertz, PerLink, Range},
    },
    units::decimal,
};

/// Returns a mode inside `window` with this pixel clock, which counts all links, or why none is.
pub fn fit(window: &Window, clock_hz: u64, rate: MilliHertz) -> Result<Mode, String> {
    let hz = decimal(rate.0, 3);
    let band = window.band(rate);
    if !band.hz.times(1000).contains(rate.0) {
        let bands = window.bands.as_slice().iter();
        let bands: Vec<_> = bands
            .map(|b| format!("{} to {} Hz", b.hz.min, b.hz.max))
            .collect();
        return Err(format!(
            "the panel takes {}, not {hz} Hz",
            bands.join(" or ")
        ));
    }

    let links = window.links;
    let widths = solver::widths(window);
    let heights = solver::heights(window);
    let clock_for = |h: u32, v: u32| {
        let millihertz = u128::from(h) * u128::from(v) * u128::from(links) * u128::from(rate.0);
        u32::try_from(millihertz / 1000).unwrap_or(u32::MAX)
    };
    let usable = Range::new(
        clock_for(widths.min, heights.min),
        clock_for(widths.max, heights.max),
    );
    let usable = usable.within(window.clock_hz.0.range.times(links));
    if widths.min > widths.max || heights.min > heights.max || usable.min > usable.max {
        return Err(format!(
            "no clock gives {hz} Hz with totals that the panel takes"
        ));
    }

    let mhz = decimal(clock_hz, 6);
    let clock_hz = u32::try_from(clock_hz).unwrap_or(u32::MAX);
    if !usable.contains(clock_hz) {
        let (min, max) = (decimal(usable.min, 6), decimal(usable.max, 6));
        let side = if clock_hz < usable.min {
            "slow"
        } else {
            "fast"
        };
        let mut why = format!("{mhz} MHz is too {side}: {hz} Hz needs {min} to {max} MHz");
        if links > 1 && window.clock_hz.0.range.contains(clock_hz) {
            why += &format!("; the clock seems to be per link, so multiply it by {links}");
        }
        return Err(why);
    }

    let mut candidates = Vec::new();
    for v in heights.min..=heights.max {
        let line_millihertz = u64::from(rate.0) * u64::from(v) * u64::from(links);
        let below = (u64::from(clock_hz) * 1000).checked_div(line_millihertz);
        let below = below
            .and_then(|h| u32::try_from(h).ok())
            .unwrap_or(u32::MAX);
        for h in [below, below.saturating_add(1)].map(|h| widths.nearest(h)) {
            let mode = Mode {
                clock_hz,
                ..solver::mode(window, PerLink(0), PerLink(h), v)
            };
            let off = |total, typical| (f64::from(total) / f64::from(typical) - 1.0).powi(2);
            let unusual = off(h, window.htotal.0.typical) + off(v, band.vtotal);
            let miss = error_ppm(&mode, rate).abs().max(EXACT_PPM);
            if window.check(&mode).is_ok() && miss <= MAX_PPM {
                candidates.push((miss, unusual, mode));
            }
        }
    }
    let best = candidates
        .into_iter()
        .min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    best.map(|best| best.2).ok_or(format!(
        "no totals that the panel takes bring {mhz} MHz within {MAX_PPM} ppm of {hz} Hz; \
         try another clock"
    ))
}
