// SPDX-License-Identifier: GPL-2.0

//! `fit`.

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
    datasheet::{assert_takes, ends},
};
use datasheets::{Sheet, SHEETS, V315B5_LE3};

/// The whole number of megahertz in the middle of the clocks that can give `rate`.
fn middle_mhz(sheet: &Sheet, rate: f64) -> u64 {
    let frames = |end: usize| f64::from(sheet.htotal[end] * sheet.vtotal[end]) * rate;
    let limit = |end: usize| f64::from(sheet.clock_khz[end]) * 1e3;
    let middle = (frames(0).max(limit(0)) + frames(2).min(limit(2))) / 2.0;

    (middle * f64::from(sheet.links) / 1e6).round() as u64
}

#[test]
fn finds_the_nearest_legal_timing_for_every_model_and_rate() {
    for sheet in &SHEETS {
        let links = u64::from(sheet.links);

        for rate in sheet.rates.iter().map(|rate| rate.hz()) {
            let mhz = middle_mhz(sheet, rate);
            let found = json(
                0,
                &[
                    "fit",
                    sheet.name,
                    "--clock",
                    &format!("{mhz}MHz"),
                    "--rate",
                    &format!("{rate:.3}"),
                ],
            );
            assert_eq!(found["mode"]["clock_hz"], mhz * 1_000_000);
            let miss = |h: u64, v: u64| {
                (mhz as f64 * 1e6 / (h * v * links) as f64 / rate - 1.0).abs() * 1e6
            };
            let ([h_min, h_max], [v_min, v_max]) = (ends(sheet.htotal), ends(sheet.vtotal));
            let misses = (h_min..=h_max).flat_map(|h| (v_min..=v_max).map(move |v| miss(h, v)));
            let best = misses.fold(f64::MAX, f64::min);
            // The rate was rounded to a millihertz, which moves it by up to 2 ppm.
            assert_takes(sheet, &found["mode"], rate, best.max(20.0) + 2.0);
        }
    }
}

#[test]
fn a_standard_clock_gets_the_standard_timing() {
    for clock in ["148.5MHz", "148500 kHz", "148500000", "148.5m"] {
        let found = json(0, &["fit", "v315h1-p02", "--clock", clock]);
        assert_eq!(found["mode"]["horizontal"]["total"], 2200);
        assert_eq!(found["mode"]["vertical"]["total"], 1125);
        assert_eq!(found["error_ppm"], 0);
    }
}

#[test]
fn the_probe_takes_the_node_that_is_printed() {
    let node = run(&["fit", "v315b5-le3", "--clock", "74.25MHz", "--rate", "50"]).out;
    let tree = Scratch::new(
        "board.dtb",
        board::with_model("v315b5-le3", &format!("&panel {{ {node} }};")),
    );
    let mode = &json(0, &["check", tree.path()])["panels"][0]["modes"][0];
    assert_eq!(mode["clock_hz"], 74_250_000);
    assert_takes(&V315B5_LE3, mode, 50.0, 20.0);
}

#[test]
fn says_why_there_is_none() {
    for (model, clock, rate, reason) in [
        (
            "v315b5-le3",
            "74.25MHz",
            "55",
            "takes 47 to 53 Hz or 57 to 63 Hz, not 55 Hz",
        ),
        (
            "v315b5-le3",
            "90MHz",
            "60",
            "too fast: 60 Hz needs 67.13952 to 82 MHz",
        ),
        ("v315b5-le3", "65MHz", "60", "too slow"),
        ("v315b5-le3", "18446744073709551615", "60", "too fast"),
        (
            "v315h1-p02",
            "148.5MHz",
            "50",
            "too fast: 50 Hz needs 120 to 130.525 MHz",
        ),
        (
            "v315h1-p02",
            "74.25MHz",
            "60",
            "seems to be per link, so multiply it by 2",
        ),
    ] {
        assert_has(
            json(1, &["fit", model, "--clock", clock, "--rate", rate])["reason"]
                .as_str()
                .unwrap(),
            reason,
        );
    }
}

#[test]
fn refuses_numbers_that_it_would_have_to_guess_at() {
    for (clock, rate) in [
        ("74.25", "60"),
        ("74,250kHz", "60"),
        ("0", "60"),
        ("1e99", "60"),
        ("74MHz", "0"),
        ("74MHz", "fifty"),
    ] {
        let refused = run(&["fit", "v315b5-le3", "--clock", clock, "--rate", rate]);
        assert_eq!(refused.code, 2);
        assert_has(&refused.err, "as in ");
    }
}

#[test]
fn takes_the_window_from_a_tree() {
    let tree = Scratch::new("board.dtb", board::with_node(board::GENERIC, ""));
    let fit = |panel| json(0, &["fit", panel, "--clock", "70MHz", "--rate", "50"])["mode"].take();
    assert_eq!(fit(tree.path()), fit("v315b5-le3"));

    let timing = run(&["fit", "v315b5-le3", "--clock", "70MHz"]).out;
    let changes = format!("&panel {{ /delete-node/ timing-window; {timing} }};");
    let fixed = Scratch::new("board.dtb", board::with_node(board::GENERIC, &changes));
    assert_has(
        &run(&["fit", fixed.path(), "--clock", "70MHz"]).err,
        "no timing-window",
    );
}
