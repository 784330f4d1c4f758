// SPDX-License-Identifier: GPL-2.0

//! Finds the mode for a frame rate in a timing window.
//!
//! A datasheet gives no mode, only ranges for the clock and for the totals, which are the lengths
//! of a line and of a frame with their blanking. The clock is the rate times both totals, so the
//! solver picks the totals, derives the clock, and divides the blanking into porches and sync.

use super::{
    timing::{
        Axis,
        Mode,
        Modes,
        Window,
        MAX_TOTAL, //
    },
    units::{
        div,
        mul,
        MilliHertz,
        PerLink,
        Range, //
    },
};

/// The greatest porch or sync that the 8-bit registers of some bridges take.
const MAX_PORCH: u32 = 255;

/// How far a mode may miss the rate that is asked for, in parts per million.
///
/// A rate such as 60000/1001 Hz is itself rounded to whole mHz, and both errors together stay under
/// 20 ppm.
const MAX_ERROR_PPM: u32 = 17;

/// The greatest rate that is solved for, which keeps every product below within 64 bits.
const MAX_RATE: MilliHertz = MilliHertz(1_000_000);

/// Returns the totals among `limits` that a mode can be built from.
///
/// The blanking, which is the total less `active`, must make a front porch, a sync and a back porch
/// of 1 to `MAX_PORCH` each, and the total of all links must fit a DRM mode.
pub const fn totals(active: u32, limits: Range, links: u32) -> Range {
    let porches = Range::new(
        active.saturating_add(3),
        active.saturating_add(3 * MAX_PORCH),
    );

    limits
        .within(porches)
        .within(Range::new(0, div(MAX_TOTAL as u64, links as u64)))
}

/// Divides one link's blanking in the proportions of `standard`, and returns the axis of all links.
///
/// No part may exceed [`MAX_PORCH`]. What the back porch cannot hold moves to the front porch, and
/// from there to the sync.
const fn split(active: u32, total: u32, standard: Axis, links: u32) -> Axis {
    const PORCH: Range = Range::new(1, MAX_PORCH);

    let blank = total.saturating_sub(active);
    let whole = standard.total() as u64;
    let sync = PORCH.nearest(div(mul(blank, standard.sync), whole));
    let front = PORCH.nearest(div(mul(blank, standard.front), whole));
    let back = PORCH.nearest(blank.saturating_sub(sync + front));
    let front = PORCH.nearest(blank.saturating_sub(sync + back));
    let sync = blank.saturating_sub(front + back);

    Axis {
        active: active.saturating_mul(links),
        front: front.saturating_mul(links),
        sync: sync.saturating_mul(links),
        back: back.saturating_mul(links),
    }
}

/// Returns the mode with this clock and these totals, which should come from [`totals`].
///
/// The datasheets limit only the totals, so any division of the blanking would do. This one follows
/// 1080p in CTA-861, the standard for television timings.
pub const fn mode(
    window: &Window,
    clock_hz: PerLink<u32>,
    htotal: PerLink<u32>,
    vtotal: u32,
) -> Mode {
    const fn blanking(front: u32, sync: u32, back: u32) -> Axis {
        Axis {
            active: 0,
            front,
            sync,
            back,
        }
    }

    Mode {
        clock_hz: clock_hz.0.saturating_mul(window.links),
        h: split(
            window.hactive.0,
            htotal.0,
            blanking(88, 44, 148),
            window.links,
        ),
        v: split(window.vactive, vtotal, blanking(4, 5, 36), 1),
    }
}

/// Returns the mode for `rate` whose totals are nearest to the typical ones.
///
/// Its clock is a whole number of kHz per link, as DRM needs, and lies at least 1 % inside the
/// limits, which leaves room for a PLL's error.
pub const fn solve(window: &Window, rate: MilliHertz) -> Option<Mode> {
    let band = window.band(rate);

    if rate.0 > MAX_RATE.0 || !band.hz.times(1000).contains(rate.0) || window.links == 0 {
        return None;
    }

    let limits = window.clock_hz.0.range;
    let khz = Range::new(
        div(mul(limits.min, 101) + 99_999, 100_000),
        div(mul(limits.max, 99), 100_000),
    )
    .within(Range::new(1, u32::MAX / 1000 / window.links));
    let widths = totals(window.hactive.0, window.htotal.0.range, window.links);
    let heights = totals(window.vactive, window.vtotal, 1);
    let typical_h = Range::new(1, MAX_TOTAL).nearest(window.htotal.0.typical);
    let typical_v = Range::new(1, MAX_TOTAL).nearest(band.vtotal);

    let mut best = None;
    let mut best_distance = u64::MAX;
    let mut next = heights.min;

    while next <= heights.max {
        let v = next;
        next += 1;

        // Keep the widths that give a clock within the limits at this height. Line and clock rates
        // are in mHz here.
        let line_rate = mul(rate.0, v);
        let widths = widths.within(Range::new(
            div(
                mul(khz.min, 1_000_000) + line_rate.saturating_sub(1),
                line_rate,
            ),
            div(mul(khz.max, 1_000_000), line_rate),
        ));
        if widths.min > widths.max {
            continue;
        }

        // The width nearest to the typical one may not do: once its clock is rounded to a kHz, the
        // frame rate can be too far off, or outside the rates that the panel accepts. So the widths
        // are tried outwards from it, on each side in turn.
        let nearest = widths.nearest(typical_h);
        let mut step = 0;

        while step <= 2 * (widths.max - widths.min) {
            step += 1;

            let h = match step % 2 {
                0 => nearest.saturating_sub(step / 2),
                _ => nearest + step / 2,
            };
            if !widths.contains(h) {
                continue;
            }

            // How far each total is from the typical one, as a share of it. Both shares are
            // multiplied by the product of the typical totals, which avoids a division.
            let dh = h.abs_diff(typical_h) * typical_v;
            let dv = v.abs_diff(typical_v) * typical_h;
            let distance = mul(dh, dh).saturating_add(mul(dv, dv));
            if distance >= best_distance {
                break;
            }

            let exact = line_rate * h as u64;
            let clock_khz = div(exact + 500_000, 1_000_000);
            if mul(clock_khz, 1_000_000).abs_diff(exact) > mul(clock_khz, MAX_ERROR_PPM) {
                continue;
            }

            let mode = mode(window, PerLink(clock_khz * 1000), PerLink(h), v);
            if window.check(&mode).is_ok() {
                best_distance = distance;
                best = Some(mode);
            }
        }
    }
    best
}

/// Returns the modes for `rates`, in mHz, or the first rate that has none.
pub const fn solve_all(window: &Window, mut rates: &[u32]) -> Result<Modes, MilliHertz> {
    let mut modes: Result<Modes, _> = Err(MilliHertz(0));

    while let &[rate, ref rest @ ..] = rates {
        modes = match (solve(window, MilliHertz(rate)), modes) {
            (None, _) => return Err(MilliHertz(rate)),
            (Some(mode), Ok(modes)) => Ok(modes.and(mode)),
            (Some(mode), Err(_)) => Ok(Modes::new(mode)),
        };
        rates = rest;
    }
    modes
}
