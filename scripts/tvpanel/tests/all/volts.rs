// SPDX-License-Identifier: GPL-2.0

//! `trace`, on what only volts can show.

use crate::{
    board,
    command::{assert_has, run, Scratch},
    probe::{broken, notes, pulse, rule, trace, worst_ms, Scope},
};
use datasheets::SHEETS;
use serde_json::Value;
use std::fs;

const PANEL: &str = "v315b5-le3";

/// A supply that comes on at 10 ms and takes `rise_ms` from 10 to 90 %.
fn ramp(volts: f64, rise_ms: f64) -> [(f64, f64); 2] {
    [(10.0, 0.0), (10.0 + rise_ms / 0.8, volts)]
}

/// VCC comes on well, and then goes through `corners`. The video runs from 30 to 80 ms.
fn vcc_with(corners: &[(f64, f64)], scope: Scope, has_lvds: bool) -> String {
    let vcc = [&ramp(12.0, 4.0), corners].concat();
    let channels = [("vcc", &vcc[..]), ("lvds", &pulse(30.0, 80.0))];
    scope.csv(&channels[..1 + usize::from(has_lvds)])
}

fn millivolts(result: &Value, name: &str) -> i64 {
    rule(result, name)["worst"]["millivolts"].as_i64().unwrap()
}

#[test]
fn each_supply_is_held_to_its_datasheets_range() {
    let mut count = 0;
    for sheet in &SHEETS {
        let vcc = sheet
            .vcc_mv
            .map(|[min, _, max]| ("VCC-level".into(), "vcc".into(), [min, max]));
        let vbl = sheet
            .converter
            .map(|c| ("VBL-level".into(), "vbl".into(), c.vbl_mv));
        let rails = sheet.rails.iter().map(|rail| {
            let name = format!("{:?}", rail.pin);
            (name.to_uppercase(), name.to_lowercase(), rail.range_mv)
        });
        for (name, signal, [min, max]) in rails.chain(vcc).chain(vbl) {
            let sign = if signal == "vgl" { -1.0 } else { 1.0 };
            for (mv, code) in [(min - 10, 1), (min, 0), (max, 0), (max + 10, 1)] {
                let wave = [(0.0, sign * f64::from(mv) / 1000.0)];
                let capture = Scope::quiet(1.0, 20.0).csv(&[(&signal, &wave)]);
                let result = trace(code, sheet.name, capture, &[]);
                assert_eq!(broken(&result), ["", &name][code as usize]);
                assert_eq!(millivolts(&result, &name), i64::from(mv));
            }
            count += 1;
        }
    }
    assert_eq!(count, 12);
}

#[test]
fn each_rise_is_held_to_its_datasheets_limits() {
    for sheet in &SHEETS {
        let judge = |signal: &str, mv: u32, rise_ms: f64, code| {
            let wave = ramp(f64::from(mv) / 1000.0, rise_ms);
            let capture =
                Scope::quiet(rise_ms / 50.0, 10.0 + 4.0 * rise_ms).csv(&[(signal, &wave)]);
            let result = trace(code, sheet.name, capture, &[]);
            let name = signal.to_uppercase() + "-rise";
            assert!(
                (worst_ms(&result, &name) / rise_ms - 1.0).abs() < 0.01,
                "{result}"
            );
            rule(&result, &name)["cause"].to_string()
        };
        let vcc = sheet.vcc_mv.map_or(12_000, |mv| mv[1]);
        let min = f64::from(sheet.sequence.t1_min_us) / 1000.0;
        let max = f64::from(sheet.sequence.t1_max_ms);
        assert_has(&judge("vcc", vcc, min * 0.95, 1), "no soft start");
        judge("vcc", vcc, min, 0);
        judge("vcc", vcc, max, 0);
        assert_has(&judge("vcc", vcc, max * 1.05, 1), "too slow");
        if let Some(converter) = sheet.converter {
            let (mv, min) = (converter.vbl_typical_mv, converter.vbl_rise_min_ms);
            let ms = f64::from(min.unwrap_or(2));
            judge("vbl", mv, ms, 0);
            judge("vbl", mv, ms * 0.95, min.is_some().into());
        }
    }
}

#[test]
fn a_rise_between_two_samples_is_judged_only_if_that_shows_it_too_fast() {
    let capture = |step_ms| Scope::quiet(step_ms, 20.0).csv(&[("vcc", &ramp(12.0, 0.001))]);
    let result = trace(1, PANEL, capture(0.1), &[]);
    assert_eq!(rule(&result, "VCC-rise")["worst"]["text"], "<= 0.1 ms");
    let result = trace(0, PANEL, capture(2.0), &[]);
    assert_eq!(rule(&result, "VCC-rise")["verdict"], "not measured");
    assert_has(&notes(&result), "too few samples");
}

#[test]
fn a_node_gives_its_own_range_and_rise() {
    let changes = "&panel { vcc-range-microvolt = <4500000 5500000>; power-rise-max-ms = <3>; };";
    let tree = Scratch::new("board.dtb", board::with_node(board::GENERIC, changes));
    let capture = |volts, ms| Scope::quiet(0.1, 40.0).csv(&[("vcc", &ramp(volts, ms))]);
    trace(0, tree.path(), capture(5.0, 2.0), &[]);
    let result = trace(1, tree.path(), capture(12.0, 4.0), &[]);
    assert_eq!(broken(&result), "VCC-level VCC-rise");
}

#[test]
fn rows_of_changes_give_the_least_and_the_greatest_voltage() {
    let capture = "Time [s],vcc,lvds\n0,0.0,0.0\n0.2,12.3,0.0\n0.22,12.2,3.3\n1.5,9.7,3.3\n\
                   1.6,12.1,3.3\n4,12.1,3.3\n";
    let result = trace(1, "v315h1-p02", capture, &[]);
    assert_eq!(broken(&result), "VCC-dip");
    assert_eq!(worst_ms(&result, "T2"), 20.0);
    assert_eq!(millivolts(&result, "VCC-dip"), 9700);
    assert_eq!(millivolts(&result, "VCC-peak"), 12_300);
    assert_eq!(rule(&result, "VCC-dip")["worst"]["from_ns"], 1_500_000_000);
}

#[test]
fn a_dip_or_a_peak_of_one_sample_is_found_and_is_no_edge() {
    // The first is nearer to the rise than the outline of so long a capture can show.
    for (ms, volts, name) in [(15.004, 7.5, "VCC-dip"), (50.0, 13.6, "VCC-peak")] {
        let spike = [(ms - 0.002, 12.0), (ms, volts), (ms + 0.002, 12.0)];
        let result = trace(
            1,
            PANEL,
            vcc_with(&spike, Scope::quiet(0.002, 70.0), true),
            &[],
        );
        assert_eq!(broken(&result), name);
        assert_eq!(millivolts(&result, name), (volts * 1000.0) as i64);
        assert_eq!(result["changes"].as_array().unwrap().len(), 2);
    }
}

#[test]
fn turning_off_is_no_dip_but_a_sag_that_lasts_until_then_is() {
    let capture = |corners, has_lvds| vcc_with(corners, Scope::quiet(0.1, 200.0), has_lvds);
    let drains = [(85.0, 12.0), (190.0, 0.0)];
    let sags = [(60.0, 12.0), (61.0, 9.9), (85.0, 9.9), (90.0, 0.0)];
    for has_lvds in [true, false] {
        let result = trace(0, PANEL, capture(&drains, has_lvds), &[]);
        assert_eq!(rule(&result, "VCC-dip")["verdict"], "kept");
    }
    let result = trace(1, PANEL, capture(&sags, true), &[]);
    assert_eq!(millivolts(&result, "VCC-dip"), 9900);
    let result = trace(0, PANEL, capture(&sags, false), &[]);
    assert_eq!(rule(&result, "VCC-dip")["verdict"], "not measured");
    assert_has(&notes(&result), "map lvds to have that judged");
}

#[test]
fn the_instruments_noise_is_no_dip_but_ripple_is() {
    let scope = |noise| Scope {
        noise,
        ..Scope::quiet(0.02, 100.0)
    };
    let result = trace(0, PANEL, scope(0.3).csv(&[("vcc", &ramp(11.05, 4.0))]), &[]);
    assert_has(
        &notes(&result),
        "VCC-dip misses its limit by no more than the noise",
    );
    let result = trace(1, PANEL, scope(0.3).csv(&[("vcc", &[(0.0, 11.05)])]), &[]);
    assert_eq!(broken(&result), "VCC-dip");
}

#[test]
fn a_supply_switches_at_90_and_10_percent_and_a_pin_at_half_unless_a_threshold_is_given() {
    let vcc = [(10.0, 0.0), (20.0, 12.0), (100.0, 12.0), (120.0, 0.0)];
    let lvds = [(30.0, 0.4), (40.0, 2.4), (80.0, 2.4), (90.0, 0.4)];
    let capture = Scope::quiet(0.05, 130.0).csv(&[("vcc", &vcc), ("lvds", &lvds)]);
    for (options, t2, t3) in [
        (&[][..], 16.0, 33.0),
        (&["--threshold=vcc=6"], 20.0, 25.0),
        (
            &["--threshold=vcc=3V", "--threshold=lvds=800mV"],
            19.5,
            27.0,
        ),
    ] {
        let result = trace(0, PANEL, &capture, options);
        assert!((worst_ms(&result, "T2") - t2).abs() < 0.11, "{result}");
        assert!((worst_ms(&result, "T3") - t3).abs() < 0.11, "{result}");
        assert!((worst_ms(&result, "VCC-rise") - 8.0).abs() < 0.11);
    }
    for (capture, option, message) in [
        (&capture[..], "--threshold=blon=1", "blon is not mapped"),
        (&capture, "--threshold=vcc=high", "write a voltage"),
        (
            "Time [s],vcc\n0,0\n1,1\n",
            "--threshold=vcc=6",
            "has no volts",
        ),
    ] {
        let refused = run(&[
            "trace",
            PANEL,
            Scratch::new("capture", capture).path(),
            option,
        ]);
        assert_eq!(refused.code, 2);
        assert_has(&refused.err, message);
    }
}

#[test]
fn a_supply_that_is_clipped_or_upside_down_gets_no_verdict() {
    let capture = |volts| Scope::quiet(0.1, 40.0).csv(&[("vcc", &ramp(volts, 4.0))]);
    let result = trace(3, PANEL, capture(12.0).replace(",12.000", ",9.9E+37"), &[]);
    assert_has(&notes(&result), "its level and its rise are unknown");
    let result = trace(2, PANEL, capture(-12.0), &[]);
    assert_has(&result.to_string(), "couple the channel for DC");
}

#[test]
fn noise_on_a_slow_ramp_makes_no_extra_edge() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut between = |min: f64, max: f64| min + (max - min) * random.f64();
        let (level, rise, fall) = (between(11.6, 12.4), between(2.0, 9.0), between(5.0, 60.0));
        let (slope, noise) = (between(1.0, 15.0), between(0.0, 0.35));
        let vcc = [
            &ramp(level, rise)[..],
            &[(100.0, level), (100.0 + fall, 0.0)],
        ]
        .concat();
        let lvds = [
            (30.0, 0.0),
            (30.0 + slope, 3.3),
            (70.0, 3.3),
            (70.0 + slope, 0.0),
        ];
        let scope = Scope {
            noise,
            seed,
            ..Scope::quiet(0.02, 180.0)
        };
        let result = trace(0, PANEL, scope.csv(&[("vcc", &vcc), ("lvds", &lvds)]), &[]);

        let changes = result["changes"].as_array().unwrap();
        let edges = [
            (10.0 + rise * 1.125, rise / 20.0),
            (30.0 + slope / 2.0, slope / 20.0),
            (70.0 + slope / 2.0, slope / 20.0),
            (100.0 + fall * 0.9, fall / 20.0),
        ];
        assert_eq!(changes.len(), edges.len(), "seed {seed}");
        for (change, (ms, slack)) in changes.iter().zip(edges) {
            let found = change["at_ns"].as_f64().unwrap() / 1e6;
            assert!(
                (found - ms).abs() <= slack + 0.02,
                "seed {seed}: {found} for {ms}"
            );
        }
        assert!(
            (worst_ms(&result, "VCC-rise") / rise - 1.0).abs() < 0.05,
            "seed {seed}"
        );
        assert!(
            (millivolts(&result, "VCC-level") as f64 - level * 1e3).abs() < 50.0,
            "seed {seed}"
        );
    }
}

#[test]
fn the_diagram_draws_each_wave_with_its_dip() {
    let spike = [(49.99, 12.0), (50.0, 6.0), (50.01, 12.0)];
    let svg = Scratch::new("out.svg", "");
    let capture = vcc_with(&spike, Scope::quiet(0.01, 100.0), true);
    trace(1, PANEL, capture, &["--svg", svg.path()]);
    let drawn = fs::read_to_string(svg.path()).unwrap();
    let waves: Vec<_> = drawn
        .lines()
        .filter(|l| l.contains("class=\"volts\""))
        .collect();
    assert_eq!(waves.len(), 2);
    for label in ["12 V", "3.3 V", "6 V", "VCC-dip"] {
        assert_has(&drawn, &format!(">{label}</text>"));
    }

    // The lowest point of each column of pixels. The dip reaches half way from 12 V to 0.
    let lowest = |column: &str| column.split('V').nth(1).unwrap().parse::<f64>().unwrap();
    let columns: Vec<_> = waves[0]
        .split('H')
        .filter(|c| c.contains('V'))
        .map(lowest)
        .collect();
    let (off, on) = (columns[0], columns[columns.len() - 1]);
    let dips: Vec<_> = columns[columns.len() / 4..]
        .iter()
        .filter(|&&y| y != on)
        .collect();
    assert_eq!(dips, [&((off + on) / 2.0)]);
}

#[test]
fn a_wave_of_any_size_is_drawn_within_its_row() {
    for volts in ["-5.5", "-1e29", "1e29"] {
        let svg = Scratch::new("out.svg", "");
        let capture = format!("Time [s],lvds\n0,{volts}\n1,{volts}\n");
        trace(3, PANEL, capture, &["--svg", svg.path()]);
        let drawn = fs::read_to_string(svg.path()).unwrap();
        let zero = drawn.lines().find(|line| line.contains(">0 V<")).unwrap();
        let y: f64 = zero.split('"').nth(3).unwrap().parse().unwrap();
        assert!((60.0..140.0).contains(&y), "{zero}");
    }
}
