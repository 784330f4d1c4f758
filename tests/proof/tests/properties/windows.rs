// SPDX-License-Identifier: GPL-2.0

//! Windows with limits on their porches or with one clock, and those that contradict themselves.

use proof::{
    datasheet::{Figures, Sheet, SHEETS},
    models::MODELS,
    node::Tree,
    spec::{
        blanking::Blanking,
        dt::{warnings, Config},
        solver::{solve, solve_on},
        timing::{Axis, Mode},
        units::MilliHertz,
    },
};
use proptest::{option, prelude::*};

use crate::{
    findings::{findings, in_child},
    inputs::{cases, likely_window, number, total, wild_window},
    parse::node,
    solver::has_rate,
    timing::accepts,
};

/// A node that describes `sheet` by a window, with all of its rates.
fn described(sheet: &Sheet) -> Tree {
    let rates: Vec<_> = sheet
        .rates
        .iter()
        .map(|rate| (rate.hz() * 1e3) as u32)
        .collect();

    in_window(
        node(sheet, true, false),
        &[("frame-rates-millihertz", &rates)],
    )
}

type Properties<'a> = &'a [(&'a str, &'a [u32])];

fn in_window(node: Tree, properties: Properties) -> Tree {
    properties.iter().fold(node, |node, (name, cells)| {
        in_child(node, "timing-window", name, cells)
    })
}

fn parts(axis: &Axis) -> [u32; 3] {
    [axis.front, axis.sync, axis.back]
}

fn said(node: &Tree, config: &Config) -> Vec<String> {
    let mut lines = Vec::new();

    warnings(&node, Some(config), &mut |warning| {
        lines.push(warning.to_string())
    });
    lines
}

#[test]
fn a_description_gets_the_modes_of_its_model() {
    for sheet in SHEETS
        .iter()
        .filter(|sheet| sheet.shunned_line_hz().is_none())
    {
        let typical = [sheet.slow_vtotal, sheet.vtotal[1]];
        let node = in_window(described(sheet), &[("vtotal-typical", &typical)]);

        assert_eq!(
            Config::parse(&&node, None).unwrap().modes.as_slice(),
            sheet.model(&MODELS).modes().as_slice(),
            "{}",
            sheet.name
        );
    }
}

#[test]
fn parts_with_limits_stay_typical_while_a_free_one_can_give() {
    let node = in_window(
        described(&SHEETS[0]),
        &[
            ("hback-porch", &[80, 88, 90]),
            ("hsync-len", &[1, 2, 3]),
            ("vsync-len", &[0, 0, 9]),
        ],
    );

    for mode in Config::parse(&&node, None).unwrap().modes.as_slice() {
        assert_eq!((mode.h.back, mode.h.sync, mode.v.sync), (88, 2, 0));
    }
}

#[test]
fn contradictions_are_refused_by_name() {
    let cases: [(Properties, &str); 7] = [
        (
            &[("hback-porch", &[700, 700, 700])],
            "htotal: contradicts hactive, hfront-porch, hsync-len and hback-porch, which need 2066 or more",
        ),
        (
            &[("vfront-porch", &[1, 1, 2]), ("vsync-len", &[1, 1, 2]), ("vback-porch", &[1, 1, 3])],
            "vtotal: contradicts vactive, vfront-porch, vsync-len and vback-porch, which need 771 to 775",
        ),
        (&[("clock-range-hz", &[1000, 2000, 3000])], "clock-range-hz: contradicts htotal, vtotal"),
        (&[("vtotal-typical", &[806, 1019])], "vtotal-typical: is 1019; give 776 to 1018"),
        (&[("vtotal-typical", &[806])], "vtotal-typical: is 4 bytes long; give 2"),
        (&[("hsync-len", &[10, 42, 33])], "hsync-len: is not in rising order"),
        (
            &[("clock-range-hz", &[76_000_000; 3]), ("htotal", &[1560; 3]), ("vtotal", &[806; 3])],
            "frame-rates-millihertz: no frame rate is within 50 ppm on this clock, whose typical totals give 60.444 Hz",
        ),
    ];

    for (properties, start) in cases {
        let found = findings(&in_window(described(&SHEETS[0]), properties), true);

        assert!(
            found.len() == 1 && found[0].starts_with(&format!("timing-window/{start}")),
            "{found:?}"
        );
    }
}

#[test]
fn a_panel_timing_must_keep_the_limits_of_the_porches() {
    let node = in_window(node(&SHEETS[0], true, true), &[("vsync-len", &[5, 6, 7])]);

    assert_eq!(
        Config::parse(&&node, None).unwrap_err().to_string(),
        "panel-timing: vsync-len is 4, but must be 5 to 7"
    );
}

#[test]
fn a_wrong_pixel_clock_is_refused() {
    for (timing, hz, start) in [
        (false, 59_999_999, "is 59999999; give 60000000 to 82000000"),
        (true, 74_250_000, "cannot go with panel-timing"),
    ] {
        let found = findings(
            &node(&SHEETS[0], false, timing).cells("pixel-clock-hz", &[hz]),
            false,
        );

        assert!(
            found.len() == 1 && found[0].starts_with(&format!("pixel-clock-hz: {start}")),
            "{found:?}"
        );
    }
}

/// Returns whether any totals of `sheet` make `millihertz` of `clock_hz`, by trying them all.
fn can_make(sheet: &Sheet, clock_hz: u32, millihertz: u64) -> bool {
    (sheet.htotal[0]..=sheet.htotal[2]).any(|h| {
        (sheet.vtotal[0]..=sheet.vtotal[2]).any(|v| {
            let needed = u64::from(h * sheet.links * v) * millihertz;
            let line_hz = clock_hz / (h * sheet.links);

            needed.abs_diff(u64::from(clock_hz) * 1000) * 20_000 <= needed
                && !sheet
                    .shunned_line_hz()
                    .is_some_and(|[min, max]| (min..=max).contains(&line_hz))
        })
    })
}

#[test]
fn a_pixel_clock_offers_exactly_the_rates_that_it_can_make() {
    let (mut refused, mut short, mut whole) = (0, 0, 0);

    for sheet in &SHEETS {
        for link_hz in [60_000_000, 62_500_000, 68_000_000, 74_250_000, 80_000_000] {
            let clock_hz = link_hz * sheet.links;
            let node = node(sheet, false, false).cells("pixel-clock-hz", &[clock_hz]);
            let rates = sheet.rates.iter().map(|rate| (rate.hz() * 1e3) as u32);
            let (made, left): (Vec<_>, Vec<_>) =
                rates.partition(|&rate| can_make(sheet, clock_hz, rate.into()));
            let name = format!("{} on {clock_hz} Hz", sheet.name);
            let Ok(config) = Config::parse(&&node, Some(sheet.model(&MODELS))) else {
                assert_eq!(made, [], "{name}");
                refused += 1;
                continue;
            };
            let left: Vec<_> = left
                .iter()
                .map(|&rate| (f64::from(rate) / 1e3).to_string())
                .collect();
            let note = format!(
                "pixel-clock-hz: this clock has no mode at {} Hz;",
                left.join(", ")
            );

            assert_eq!(config.modes.as_slice().len(), made.len(), "{name}");
            for (mode, rate) in config.modes.as_slice().iter().zip(made) {
                assert!(
                    mode.clock_hz == clock_hz && has_rate(mode, (rate, 1000), 50),
                    "{name}"
                );
                assert!(accepts(&crate::models::sheet_window(sheet), mode), "{name}");
            }
            match &said(&node, &config)[..] {
                [] if left.is_empty() => whole += 1,
                [line] if line.starts_with(&note) => short += 1,
                lines => panic!("{name}: {lines:?}"),
            }
        }
    }
    assert!(
        refused > 0 && short > 0 && whole > 0,
        "{refused} {short} {whole}"
    );
}

fn blanking(figure: BoxedStrategy<u32>) -> impl Strategy<Value = Blanking> {
    let part = option::of(
        [figure.clone(), figure.clone(), figure].prop_map(|mut figures| {
            figures.sort_unstable();
            figures.map(|figure| figure.min(u16::MAX.into()) as u16)
        }),
    );

    [part.clone(), part.clone(), part].prop_map(Blanking)
}

fn limits(blanking: &Blanking) -> [(u32, u32); 3] {
    blanking
        .0
        .map(|part| part.map_or((1, 255), |[min, _, max]| (min.into(), max.into())))
}

fn keeps(blanking: &Blanking, parts: [u32; 3]) -> bool {
    limits(blanking)
        .iter()
        .zip(parts)
        .all(|(&(min, max), part)| (min..=max).contains(&part))
}

proptest! {
    #![proptest_config(cases(3_000))]

    #[test]
    fn every_blanking_that_the_limits_allow_is_divided(
        blanking in blanking((0..600u32).boxed()),
        share in 0..=100u32,
    ) {
        let (min, max) = limits(&blanking).iter().fold((0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1));
        let blank = min + (max - min) * share / 100;
        let parts = blanking.split(blank, [4, 5, 36]);

        prop_assert!(keeps(&blanking, parts), "{parts:?}");
        prop_assert_eq!(parts.iter().sum::<u32>(), blank);
    }

    #[test]
    fn modes_keep_any_limits_on_their_parts(
        (mut window, rate) in likely_window(60),
        limits in [0, 1].map(|_| prop_oneof![blanking((0..300u32).boxed()), blanking(number())]),
    ) {
        [window.hblank.0, window.vblank] = limits;

        let clock_hz = window.clock_hz.0.typical.saturating_mul(window.links);
        let rate = MilliHertz(rate);
        for mode in [solve(&window, rate), solve_on(&window, clock_hz, rate)].iter().flatten() {
            prop_assert!(accepts(&window, mode) && has_rate(mode, (rate.0, 1000), 50));
            prop_assert!(keeps(&limits[0], parts(&mode.h).map(|part| part / window.links)));
            prop_assert!(keeps(&limits[1], parts(&mode.v)));
        }
    }

    #[test]
    fn any_figures_on_any_clock_get_a_legal_mode_or_none(
        window in prop_oneof![wild_window(), likely_window(60).prop_map(|(window, _)| window)],
        (clock_hz, rate) in (number(), number()),
    ) {
        let legal = |mode: Mode| accepts(&window, &mode) && total(&mode.h) <= u16::MAX.into();

        prop_assert!(solve_on(&window, clock_hz, MilliHertz(rate)).is_none_or(legal));
    }
}
