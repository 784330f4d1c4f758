// SPDX-License-Identifier: GPL-2.0

//! The solver: what it finds is legal, and brute force finds nothing nearer.

use proof::spec::{
    solver::{solve, solve_all},
    timing::{Axis, Mode, Window},
    units::MilliHertz,
};
use proptest::{collection::vec, prelude::*};

use crate::{
    inputs::{cases, likely_window, number, total, wild_window, window},
    timing::accepts,
};

/// Returns whether `mode` is within `ppm` of `hz`, which is a fraction.
pub fn has_rate(mode: &Mode, hz: (u32, u32), ppm: u128) -> bool {
    let exact = total(&mode.h) * total(&mode.v) * u128::from(hz.0);

    (u128::from(mode.clock_hz) * u128::from(hz.1)).abs_diff(exact) * 1_000_000 <= exact * ppm
}

/// Returns whether `mode` is in `window`, 1 % inside its clocks, and has porches of 1 to 255.
pub fn is_legal(window: &Window, mode: &Mode) -> bool {
    let porches = |axis: &Axis, links: u32| {
        let legal = |part: &u32| part % links == 0 && (1..=255).contains(&(part / links));

        [axis.front, axis.sync, axis.back].iter().all(legal) && total(axis) <= u16::MAX.into()
    };
    let limits = window.clock_hz.0.range;
    let margin = u64::from(limits.min) * 101..=u64::from(limits.max) * 99;
    let line_hz = (u128::from(mode.clock_hz) / total(&mode.h)) as u32;

    accepts(window, mode)
        && window
            .shunned_line_hz
            .is_none_or(|hz| line_hz < hz.min || line_hz > hz.max)
        && porches(&mode.h, window.links)
        && porches(&mode.v, 1)
        && u64::from(mode.clock_hz) % (1000 * u64::from(window.links)) == 0
        && margin.contains(&(u64::from(mode.clock_hz / window.links) * 100))
}

/// Returns the sum of the squares of the totals' relative deviations, in a fixed scale.
fn distance(window: &Window, typical_v: u32, mode: &Mode) -> u128 {
    let (h, v) = (total(&mode.h) / u128::from(window.links), total(&mode.v));
    let (typical_h, typical_v) = (u128::from(window.htotal.0.typical), u128::from(typical_v));

    (h.abs_diff(typical_h) * typical_v).pow(2) + (v.abs_diff(typical_v) * typical_h).pow(2)
}

/// Returns the rate in Hz that Kodi 21 takes `mode` for, as `CDRMUtils::GetResolutionInfo()` does.
pub fn kodi_hz(mode: &Mode) -> f64 {
    let khz = mode.clock_hz / 1000;
    let vrefresh = (f64::from(khz) * 1e3 / (total(&mode.h) * total(&mode.v)) as f64).round();

    vrefresh / if khz % 5 == 0 { 1.0 } else { 1.001 }
}

/// Returns how good a mode is, the best being the least: whether Kodi misreads a rate that it could
/// read, and then its [`distance`].
pub fn rank(window: &Window, typical_v: u32, millihertz: u32, mode: &Mode) -> (bool, u128) {
    let whole = (millihertz + 500) / 1000 * 1000;
    let readable = millihertz == whole || (millihertz * 1001 / 1000).abs_diff(whole) <= 1;
    let misread = (kodi_hz(mode) * 1e3 - f64::from(millihertz)).abs() > 3.0;

    (readable && misread, distance(window, typical_v, mode))
}

/// Tries every pair of totals, and returns the best [`rank`] of a legal mode.
///
/// A mode counts if its exact clock is in the margin as well as the rounded one, and if it leaves
/// 3 of the 20 ppm for the rounding of a 1000/1001 rate to mHz.
pub fn brute_force(window: &Window, typical_v: u32, millihertz: u32) -> Option<(bool, u128)> {
    let axis = |active: u32, total: u32, links: u32| {
        let part = |index| (total.saturating_sub(active) + index) / 3 * links;

        Axis {
            active: active * links,
            front: part(0),
            sync: part(1),
            back: part(2),
        }
    };
    let (links, widths, clocks) = (window.links, window.htotal.0.range, window.clock_hz.0.range);
    let least = (u64::from(clocks.min) * 101).div_ceil(100_000) * 1_000_000;
    let most = u64::from(clocks.max) * 99 / 100_000 * 1_000_000;

    (widths.min..=widths.max)
        .flat_map(|h| (window.vtotal.min..=window.vtotal.max).map(move |v| (h, v)))
        .filter_map(|(h, v)| {
            let exact = u64::from(h * v) * u64::from(millihertz);
            let khz = (exact + 500_000) / 1_000_000;
            let mode = Mode {
                clock_hz: (khz * 1000 * u64::from(links)).try_into().ok()?,
                h: axis(window.hactive.0, h, links),
                v: axis(window.vactive, v, 1),
            };

            ((least..=most).contains(&exact)
                && (khz * 1_000_000).abs_diff(exact) <= khz * 17
                && is_legal(window, &mode))
            .then(|| rank(window, typical_v, millihertz, &mode))
        })
        .min()
}

fn is_sound(window: &Window, rate: u32) -> Result<Option<Mode>, TestCaseError> {
    let mode = solve(window, MilliHertz(rate));

    if let Some(mode) = &mode {
        prop_assert!(is_legal(window, mode), "{mode:?}");
        prop_assert!(has_rate(mode, (rate, 1000), 18), "{mode:?}");
    }
    Ok(mode)
}

fn is_optimal(window: &Window, rate: u32) -> Result<(), TestCaseError> {
    let band = window.bands.first();
    let best = brute_force(window, band.vtotal, rate)
        .filter(|_| (band.hz.min * 1000..=band.hz.max * 1000).contains(&rate));

    prop_assert_eq!(
        is_sound(window, rate)?.map(|mode| rank(window, band.vtotal, rate, &mode)),
        best
    );
    Ok(())
}

/// Rounding the clock up to a kHz can take the nearest totals out of the band.
#[test]
fn a_rate_at_the_end_of_its_band_has_a_mode() {
    let spreads = [[60_000_000, 74_250_000, 80_000_000], [520, 545, 670]];

    for vtotal in 1090..1140 {
        let window = window(4, (480, 1080), spreads, [1090, 1140], &[[100, 120, vtotal]]);

        assert!(
            solve(&window, MilliHertz(120_000)).is_some(),
            "typical vtotal {vtotal}"
        );
    }
}

proptest! {
    #![proptest_config(cases(5_000))]

    #[test]
    fn small_windows_get_the_optimum((window, rate) in likely_window(24)) {
        is_optimal(&window, rate)?;
    }

    #[test]
    fn large_windows_get_legal_modes((window, rate) in likely_window(900)) {
        is_sound(&window, rate)?;
    }

    #[test]
    fn any_figures_get_a_legal_mode_or_none(window in wild_window(), rate in number()) {
        is_sound(&window, rate)?;
    }

    /// Wholly wild figures seldom get as far as a mode.
    #[test]
    fn one_wild_figure_gets_a_legal_mode_or_none(
        (mut window, mut rate) in likely_window(100),
        (index, value) in (0..11usize, number()),
    ) {
        let figures = [
            &mut rate,
            &mut window.links,
            &mut window.clock_hz.0.range.min,
            &mut window.clock_hz.0.range.max,
            &mut window.hactive.0,
            &mut window.htotal.0.range.min,
            &mut window.htotal.0.typical,
            &mut window.htotal.0.range.max,
            &mut window.vactive,
            &mut window.vtotal.min,
            &mut window.vtotal.max,
        ];

        *figures[index] = value;
        is_sound(&window, rate)?;
    }

    #[test]
    fn a_list_is_solved_in_order((window, rate) in likely_window(24), less in vec(0..300u32, 1..=8)) {
        let rates: Vec<_> = less.iter().map(|less| rate - less).collect();
        let each: Result<Vec<_>, _> = rates
            .iter()
            .map(|&rate| solve(&window, MilliHertz(rate)).ok_or(MilliHertz(rate)))
            .collect();

        prop_assert_eq!(solve_all(&window, &rates).map(|modes| modes.as_slice().to_vec()), each);
    }
}
