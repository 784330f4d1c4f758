// SPDX-License-Identifier: GPL-2.0

//! `Mode::rate` and `Window::check`.

use proof::spec::{
    timing::{Axis, Breach, Mode, Window},
    units::Range,
};
use proptest::prelude::*;

use crate::inputs::{cases, likely_window, number, total, wild_mode, wild_window, window};

/// Figures saturate, as their documentation says.
fn saturate(value: u128) -> u128 {
    value.min(u32::MAX.into())
}

fn millihertz(mode: &Mode) -> u128 {
    let pixels = saturate(total(&mode.h)) * saturate(total(&mode.v));
    let rate = (u128::from(mode.clock_hz) * 2000 + pixels).checked_div(2 * pixels);

    saturate(rate.unwrap_or(u128::MAX))
}

pub fn accepts(window: &Window, mode: &Mode) -> bool {
    let within = |value: u128, range: Range, factor: u32| {
        let [min, max] = [range.min, range.max].map(|n| u128::from(n) * u128::from(factor));

        (saturate(min)..=saturate(max)).contains(&saturate(value))
    };
    let (links, hactive) = (window.links, window.hactive.0);
    let mut bands = window.bands.as_slice().iter();

    within(mode.h.active.into(), Range::new(hactive, hactive), links)
        && mode.v.active == window.vactive
        && within(mode.clock_hz.into(), window.clock_hz.0.range, links)
        && within(total(&mode.h), window.htotal.0.range, links)
        && within(total(&mode.v), window.vtotal, 1)
        && bands.any(|band| within(millihertz(mode), band.hz, 1000))
        && saturate(total(&mode.h)).checked_rem(links.into()) == Some(0)
}

fn agrees(window: &Window, mode: &Mode) -> Result<(), TestCaseError> {
    let verdict = window.check(mode);

    prop_assert_eq!(verdict.is_ok(), accepts(window, mode), "{:?}", verdict);
    if let Err(Breach::Outside { value, limits, .. }) = verdict {
        prop_assert!(value < limits.min || value > limits.max);
    }
    if let Err(breach) = verdict {
        prop_assert!(breach.to_string().contains("but must be"));
    }
    Ok(())
}

proptest! {
    #![proptest_config(cases(20_000))]

    #[test]
    fn rate_is_rounded_to_the_nearest(mode in wild_mode()) {
        prop_assert_eq!(u128::from(mode.rate().0), millihertz(&mode));
    }

    #[test]
    fn check_judges_any_figures(window in wild_window(), mode in wild_mode()) {
        agrees(&window, &mode)?;

        let clocks = window.clocks(&mode);
        prop_assert!(clocks.min >= window.clock_hz.0.range.min.saturating_mul(window.links));
    }

    /// Each limit is at, just inside or just outside the figure of the mode.
    #[test]
    fn check_is_exact_at_every_limit(
        mut mode in wild_mode(),
        links in prop_oneof![1..=4u32, number()],
        slack in proptest::collection::vec(prop_oneof![1 => Just(-1), 9 => 0..2i32], 8),
    ) {
        for part in [&mut mode.h.active, &mut mode.h.front, &mut mode.h.sync] {
            *part -= part.checked_rem(links).unwrap_or(0);
        }

        let per_link = |value: u32| value.checked_div(links).unwrap_or(0);
        let around = |value: u32, index: usize| {
            [-slack[index], 0, slack[index + 1]].map(|step| value.saturating_add_signed(step))
        };
        let spreads = [around(per_link(mode.clock_hz), 0), around(per_link(mode.h.total()), 2)];
        let (v, hz) = (around(mode.v.total(), 4), around((millihertz(&mode) / 1000) as u32, 6));
        let active = (per_link(mode.h.active), mode.v.active);

        agrees(&window(links, active, spreads, [v[0], v[2]], &[[hz[0], hz[2], v[1]]]), &mode)?;
    }

    #[test]
    fn check_judges_likely_modes(
        (window, rate) in likely_window(40),
        (wider, taller) in (0..100u32, 0..30u32),
    ) {
        let axis = |active, total: u32| {
            Axis { active, front: 0, sync: 0, back: total.saturating_sub(active) }
        };
        let links = window.links;
        let h = axis(window.hactive.0 * links, window.htotal.0.range.min * links + wider - 1);
        let v = axis(window.vactive, window.vtotal.min + taller - 1);
        let clock_hz = saturate(total(&h) * total(&v) * u128::from(rate) / 1000) as u32;

        agrees(&window, &Mode { clock_hz, h, v })?;
    }
}
