// SPDX-License-Identifier: GPL-2.0

//! Fits a timing to a clock when there is no timing window, but only a `panel-timing`.

use super::{EXACT_PPM, MAX_PPM};
use crate::{
    hosts::Field,
    panel::timing::{PanelTiming, NAMES},
    spec::{
        timing::MAX_TOTAL,
        units::{MilliHertz, Range, Spread},
    },
    units::{decimal, mhz},
};

/// The places among a timing's figures of the active width and height. The three parts of the
/// blanking follow each.
const AXES: [usize; 2] = [1, 5];

fn is_range(figure: &Spread) -> bool {
    figure.range.min < figure.range.max
}

/// Whether a timing gives limits for its blanking.
pub(super) fn limits_blanking(timing: &PanelTiming) -> bool {
    timing.figures[1..].iter().any(is_range)
}

/// Whether it gives limits for its clock.
pub(super) fn limits_clock(timing: &PanelTiming) -> bool {
    is_range(&timing.figures[0])
}

/// The values that each figure may take, within the host's `fields`.
///
/// Where the timing gives no limits, the syncs stay, and a porch may shrink to half or grow by a
/// fifth of the total.
fn room(timing: &PanelTiming, links: u32, fields: &[Field]) -> [Range; 9] {
    let mut room = timing.figures.map(|figure| figure.range);
    let mode = timing.mode();
    if !limits_clock(timing) {
        room[0] = Range::new(1000, i32::MAX as u32);
    }
    for (at, total) in AXES.into_iter().zip([mode.h.total(), mode.v.total()]) {
        room[at] = Range::new(timing.figures[at].typical, timing.figures[at].typical);
        for porch in [at + 1, at + 3]
            .into_iter()
            .filter(|_| !limits_blanking(timing))
        {
            let typical = timing.figures[porch].typical;
            room[porch] = Range::new(typical.div_ceil(2), typical + total / 5);
        }
    }
    for (range, name) in room.iter_mut().zip(NAMES) {
        for field in fields.iter().filter(|field| field.name == name) {
            let both = range.within(field.range.times(if field.per_link { links } else { 1 }));
            *range = if both.min <= both.max { both } else { *range };
        }
    }
    room
}

/// The totals that the four figures from `at` can add up to.
fn totals(room: &[Range; 9], at: usize) -> Range {
    let sum = |end: fn(&Range) -> u32| {
        room[at..at + 4]
            .iter()
            .map(end)
            .fold(0, u32::saturating_add)
    };
    Range::new(
        sum(|range| range.min),
        sum(|range| range.max).min(MAX_TOTAL),
    )
}

/// Moves the three parts of the blanking after `at` until the axis has this total.
///
/// The porches take turns, and the sync moves only when they cannot. Where the links share a line,
/// a part moves by whole shares of `step` as long as it can.
fn spread_over(figures: &mut [u32; 9], room: &[Range; 9], at: usize, total: u32, step: u32) {
    for (parts, step) in [(&[1, 3][..], step), (&[2], step), (&[1, 3, 2], 1)] {
        let mut moved = true;
        while std::mem::take(&mut moved) {
            for part in parts.iter().map(|part| at + part) {
                let now: u32 = figures[at..at + 4].iter().sum();
                let next = if now < total {
                    figures[part] + step
                } else {
                    figures[part].wrapping_sub(step)
                };
                if now.abs_diff(total) >= step && room[part].contains(next) {
                    (figures[part], moved) = (next, true);
                }
            }
        }
    }
}

/// The clocks with which `timing` can reach `rate`.
pub(super) fn clocks(
    timing: &PanelTiming,
    links: u32,
    fields: &[Field],
    rate: MilliHertz,
) -> Range {
    let room = room(timing, links, fields);
    let [widths, heights] = AXES.map(|at| totals(&room, at));
    let clock = |h: u32, v: u32| {
        let hz = u128::from(h) * u128::from(v) * u128::from(rate.0) / 1000;
        u32::try_from(hz).unwrap_or(u32::MAX)
    };
    Range::new(
        clock(widths.min, heights.min),
        clock(widths.max, heights.max),
    )
    .within(room[0])
}

/// Returns the timing with this clock and rate that is nearest to `timing`, or why there is none.
pub(super) fn fit(
    timing: &PanelTiming,
    links: u32,
    fields: &[Field],
    clock_hz: u64,
    rate: MilliHertz,
) -> Result<PanelTiming, String> {
    let (hz, asked) = (decimal(rate.0, 3), mhz(clock_hz));
    let (room, old) = (room(timing, links, fields), timing.mode());
    let [widths, heights] = AXES.map(|at| totals(&room, at));
    let clock_hz = u32::try_from(clock_hz).unwrap_or(u32::MAX);

    let mut best: Option<((f64, f64), [u32; 2])> = None;
    for v in (heights.min..=heights.max).filter(|_| room[0].contains(clock_hz)) {
        let exact = f64::from(clock_hz) * 1000.0 / f64::from(rate.0) / f64::from(v);
        let h = ((exact / f64::from(links)).round() as u32).saturating_mul(links);
        let miss = ((exact / f64::from(h) - 1.0).abs() * 1e6).max(EXACT_PPM);
        let off = |new, old| (f64::from(new) / f64::from(old) - 1.0).powi(2);
        let score = (miss, off(h, old.h.total()) + off(v, old.v.total()));
        // Where the limits are guessed, staying near the known timing counts for more than the
        // last ppm.
        let score = if limits_blanking(timing) {
            score
        } else {
            (score.1 + miss / 1e5, 0.0)
        };
        if widths.contains(h) && miss <= MAX_PPM && best.is_none_or(|best| score < best.0) {
            best = Some((score, [h, v]));
        }
    }
    let Some((_, [h, v])) = best else {
        let usable = clocks(timing, links, fields, rate);
        let within = if limits_blanking(timing) {
            "within the panel's limits"
        } else {
            "near the known timing"
        };
        let side = if clock_hz < usable.min {
            "slow"
        } else {
            "fast"
        };
        return Err(match usable {
            _ if usable.min > usable.max => format!("no clock gives {hz} Hz {within}"),
            _ if usable.contains(clock_hz) => format!("no totals {within} bring {asked} within {MAX_PPM} ppm of {hz} Hz; try another clock"),
            _ => format!("{asked} is too {side}: {within}, {hz} Hz needs {} to {}", decimal(usable.min, 6), mhz(usable.max)),
        });
    };
    let mut figures: [u32; 9] =
        std::array::from_fn(|at| room[at].nearest(timing.figures[at].typical));
    figures[0] = clock_hz;
    spread_over(&mut figures, &room, AXES[0], h, links);
    spread_over(&mut figures, &room, AXES[1], v, 1);
    Ok(PanelTiming {
        figures: PanelTiming::exact(figures).figures,
        ..timing.clone()
    })
}
