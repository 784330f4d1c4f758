// SPDX-License-Identifier: GPL-2.0

//! Finds the mode for a frame rate in a timing window.
//!
//! A datasheet gives no mode, only ranges for the clock and for the totals, which are the lengths
//! of a line and of a frame with their blanking. The clock is the rate times both totals, so the
//! solver picks the totals, derives the clock, and divides the blanking into porches and sync.
//! Where the clock is given instead, it looks for the totals that make the rate from it.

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

/// How far a mode may miss the rate that is asked for, in parts per million.
///
/// A rate such as 60000/1001 Hz is itself rounded to whole mHz, and both errors together stay under
/// 20 ppm.
const MAX_ERROR_PPM: u32 = 17;

/// How far a mode on a given clock may miss its rate, which is about what a crystal is off by.
pub(crate) const MAX_FIXED_ERROR_PPM: u32 = 50;

/// The greatest rate that is solved for, which keeps every product below within 64 bits.
const MAX_RATE: MilliHertz = MilliHertz(1_000_000);

/// Returns the horizontal totals of one link that a mode can be built from.
///
/// The blanking must divide into porches and a sync, and the total of all links must fit a DRM
/// mode.
pub const fn widths(window: &Window) -> Range {
    let fitting = Range::new(0, div(MAX_TOTAL as u64, window.links as u64));

    window
        .hblank
        .0
        .totals(window.hactive.0)
        .within(window.htotal.0.range)
        .within(fitting)
}

/// Returns the vertical totals that a mode can be built from.
pub const fn heights(window: &Window) -> Range {
    window
        .vblank
        .totals(window.vactive)
        .within(window.vtotal)
        .within(Range::new(0, MAX_TOTAL))
}

/// Returns the clocks of one link, in kHz, that are at least 1 % inside the limits.
const fn safe_khz(window: &Window) -> Range {
    let limits = window.clock_hz.0.range;

    Range::new(
        div(mul(limits.min, 101) + 99_999, 100_000),
        div(mul(limits.max, 99), 100_000),
    )
}

/// Returns the typical clock of all links if the limits are too close together to choose another.
pub const fn fixed_clock(window: &Window) -> Option<u32> {
    let khz = safe_khz(window);

    if khz.min <= khz.max {
        return None;
    }
    Some(window.clock_hz.0.typical.saturating_mul(window.links))
}

/// Returns whether the panel takes `rate`, and the figures are fit to compute with.
const fn is_solvable(window: &Window, rate: MilliHertz) -> bool {
    rate.0 <= MAX_RATE.0 && window.band(rate).hz.times(1000).contains(rate.0) && window.links != 0
}

/// The totals that a datasheet calls typical at one frame rate.
#[derive(Clone, Copy)]
struct Typical {
    h: u32,
    v: u32,
}

impl Typical {
    const fn at(window: &Window, rate: MilliHertz) -> Self {
        Self {
            h: Range::new(1, MAX_TOTAL).nearest(window.htotal.0.typical),
            v: Range::new(1, MAX_TOTAL).nearest(window.band(rate).vtotal),
        }
    }

    /// Returns a measure of how far these totals, of at most [`MAX_TOTAL`], are from typical.
    ///
    /// Each counts as a share of the typical one. Both shares are multiplied by the product of the
    /// typical totals, which avoids a division.
    const fn distance(self, h: u32, v: u32) -> u64 {
        let dh = h.abs_diff(self.h) * self.v;
        let dv = v.abs_diff(self.v) * self.h;

        mul(dh, dh).saturating_add(mul(dv, dv))
    }
}

/// Returns whether Kodi takes a mode of `rate` for another rate if it has this clock.
///
/// Up to version 21, Kodi does not compute a mode's rate. It takes the rate in whole hertz, and
/// 1000/1001 of that unless the clock in kHz is a multiple of 5, as holds for the modes of HDMI.
/// It cannot read any third kind of rate, whatever the clock.
const fn misleads_kodi(rate: MilliHertz, clock_khz: u32) -> bool {
    let whole = (rate.0 + 500) / 1000 * 1000;

    match clock_khz % 5 {
        0 => (rate.0 + rate.0 / 1000).abs_diff(whole) <= 1 && rate.0 != whole,
        _ => rate.0 == whole,
    }
}

/// Returns the axis of all links, from one link's `active` part and the `parts` of its blanking.
const fn axis(active: u32, [front, sync, back]: [u32; 3], links: u32) -> Axis {
    Axis {
        active: active.saturating_mul(links),
        front: front.saturating_mul(links),
        sync: sync.saturating_mul(links),
        back: back.saturating_mul(links),
    }
}

/// Returns the mode with this clock, and these totals from [`widths`] and [`heights`].
///
/// Where the datasheet limits only the totals, any division of the blanking would do. This one
/// follows 1080p in CTA-861, the standard for television timings.
pub const fn mode(
    window: &Window,
    clock_hz: PerLink<u32>,
    htotal: PerLink<u32>,
    vtotal: u32,
) -> Mode {
    let (hactive, vactive) = (window.hactive.0, window.vactive);
    let h = window
        .hblank
        .0
        .split(htotal.0.saturating_sub(hactive), [88, 44, 148]);
    let v = window
        .vblank
        .split(vtotal.saturating_sub(vactive), [4, 5, 36]);

    Mode {
        clock_hz: clock_hz.0.saturating_mul(window.links),
        h: axis(hactive, h, window.links),
        v: axis(vactive, v, 1),
    }
}

const fn is_usable(window: &Window, mode: &Mode) -> bool {
    window.check(mode).is_ok() && !window.shuns(mode.line_hz())
}

/// Returns the mode for `rate` whose totals are nearest to the typical ones.
///
/// Its clock is a whole number of kHz per link, as DRM needs, and lies at least 1 % inside the
/// limits, which leaves room for a PLL's error. A mode that Kodi would misread is a last resort.
pub const fn solve(window: &Window, rate: MilliHertz) -> Option<Mode> {
    if !is_solvable(window, rate) {
        return None;
    }
    match search(window, rate, true) {
        None => search(window, rate, false),
        found => found,
    }
}

const fn search(window: &Window, rate: MilliHertz, for_kodi: bool) -> Option<Mode> {
    let khz = safe_khz(window).within(Range::new(1, div(u32::MAX as u64, mul(window.links, 1000))));
    let (widths, heights) = (widths(window), heights(window));
    let typical = Typical::at(window, rate);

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
        if widths.min > widths.max || window.shuns(div(line_rate, 1000)) {
            continue;
        }

        // The width nearest to the typical one may not do: once its clock is rounded to a kHz, the
        // frame rate can be too far off, or outside the rates that the panel accepts. So the widths
        // are tried outwards from it, on each side in turn.
        let nearest = widths.nearest(typical.h);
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

            let distance = typical.distance(h, v);
            if distance >= best_distance {
                break;
            }

            let exact = line_rate * h as u64;
            let clock_khz = div(exact + 500_000, 1_000_000);
            if mul(clock_khz, 1_000_000).abs_diff(exact) > mul(clock_khz, MAX_ERROR_PPM) {
                continue;
            }
            if for_kodi && misleads_kodi(rate, clock_khz * window.links) {
                continue;
            }

            let mode = mode(window, PerLink(clock_khz * 1000), PerLink(h), v);
            if is_usable(window, &mode) {
                best_distance = distance;
                best = Some(mode);
            }
        }
    }
    best
}

/// Returns the mode for `rate` on a given clock, which counts all links.
///
/// The totals that come closest to the rate win, and among those that are as close as [`solve`]
/// gets, the most typical ones. The clock needs no margin, since it is known to be exact.
pub fn solve_on(window: &Window, clock_hz: u32, rate: MilliHertz) -> Option<Mode> {
    let (widths, heights) = (widths(window), heights(window));

    if !is_solvable(window, rate) || widths.min > widths.max {
        return None;
    }

    let typical = Typical::at(window, rate);
    let clock = mul(clock_hz, 1000);
    let mut best = None;
    let mut best_rank = (MAX_FIXED_ERROR_PPM, u64::MAX);

    for v in heights.min..heights.max + 1 {
        // The clock, in mHz, that each step of the width costs at this height.
        let step = mul(rate.0, v).saturating_mul(window.links.into());
        let h = widths.nearest(div(clock + step / 2, step));
        let needed = step.saturating_mul(h.into());
        let Ok(miss) = u32::try_from(needed.abs_diff(clock)) else {
            continue;
        };
        let ppm = div(mul(miss, 1_000_000) + needed.saturating_sub(1), needed);
        let rank = (ppm.max(MAX_ERROR_PPM), typical.distance(h, v));

        if rank < best_rank {
            let mode = Mode {
                clock_hz,
                ..mode(window, PerLink(0), PerLink(h), v)
            };

            if is_usable(window, &mode) {
                (best, best_rank) = (Some(mode), rank);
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
            (Some(mode), Ok(modes)) => Ok(modes.with(mode)),
            (Some(mode), Err(_)) => Ok(Modes::new(mode)),
        };
        rates = rest;
    }
    modes
}
