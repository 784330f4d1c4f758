// SPDX-License-Identifier: GPL-2.0

//! `fit`.

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
    datasheet::{assert_takes, ends},
    wired::{generic, Board, B5, WXGA},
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
        ("74MHz", "60/0"),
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

    let changes = "&panel { /delete-node/ timing-window; };";
    let fixed = Scratch::new("board.dtb", board::with_node(board::GENERIC, changes));
    assert_has(
        &run(&["fit", fixed.path(), "--clock", "70MHz"]).err,
        "no timing-window",
    );
}

#[test]
fn takes_decimal_commas_and_fractions() {
    let fit = |clock, rate| json(0, &["fit", "v315b5-le3", "--clock", clock, "--rate", rate]);
    assert_eq!(fit("74,25MHz", "59,94"), fit("74.25MHz", "59.94"));
    assert_eq!(fit("74,250 MHz", "48000/1001"), fit("74.25MHz", "47.952"));
}

#[test]
fn stays_near_a_lone_timing_and_says_that_its_limits_are_unknown() {
    let tree = Board::new("ti,sn65dsi83", &[2], &generic(WXGA))
        .and("&panel { panel-timing { de-active = <0>; }; };")
        .file();
    let found = json(
        0,
        &["fit", tree.path(), "--clock", "74.25MHz", "--rate", "60"],
    );
    let total = |axis: &str| found["mode"][axis]["total"].as_f64().unwrap();
    assert!((74.25e6 / total("horizontal") / total("vertical") - 60.0).abs() < 0.03);
    assert!(
        (total("horizontal") / 1440.0 - 1.0).abs() < 0.05
            && (total("vertical") / 823.0 - 1.0).abs() < 0.05
    );
    assert_has(found["caveats"][0].as_str().unwrap(), "are unknown");
    assert_has(found["device_tree"].as_str().unwrap(), "de-active = <0>;");
    json(1, &["fit", tree.path(), "--clock", "20MHz"]);
}

#[test]
fn keeps_within_the_least_and_greatest_cells() {
    let tree = Board::new("acme,lvds", &[1], &generic(WXGA))
        .and("&panel { panel-timing { clock-frequency = <68000000 71000000 76000000>; hfront-porch = <40 48 50>; \
              hback-porch = <60 80 140>; vfront-porch = <2 3 4>; vsync-len = <4 6 20>; }; };")
        .file();
    for mhz in 70..=75 {
        let found = json(
            0,
            &[
                "fit",
                tree.path(),
                "--clock",
                &format!("{mhz}MHz"),
                "--rate",
                "60",
            ],
        );
        let part = |axis: &str, name: &str| found["mode"][axis][name].as_u64().unwrap();
        assert!(
            (40..=50).contains(&part("horizontal", "front_porch"))
                && (60..=140).contains(&part("horizontal", "back_porch"))
        );
        assert!(
            (2..=4).contains(&part("vertical", "front_porch"))
                && (4..=20).contains(&part("vertical", "sync"))
        );
        assert_eq!(
            (part("horizontal", "sync"), part("vertical", "back_porch")),
            (32, 14)
        );
        assert!(found["error_ppm"].as_i64().unwrap().abs() <= 500 && found["caveats"][0].is_null());
    }
    assert_has(
        &run(&["fit", tree.path(), "--clock", "77MHz"]).out,
        "too fast",
    );
}

#[test]
fn recognises_a_serial_clock() {
    for (model, hint) in [
        ("v315b5-le3", "--clock 74250000"),
        ("v315h1-p02", "--clock 148500000"),
    ] {
        let refused = run(&["fit", model, "--clock", "519.75MHz"]);
        assert_has(
            &refused.out,
            &format!("the serial clock, 7 x 74.25 MHz, so give {hint}"),
        );
    }
}

#[test]
fn proposes_a_clock_that_the_host_can_make() {
    let proposed = |board: Board| json(0, &["fit", board.file().path()])["mode"]["clock_hz"].take();
    let imx8mp = |panel: &str| Board::new("fsl,imx8mp-ldb", &[1], panel);
    assert_eq!(
        proposed(imx8mp(B5).with_pll("imx8mp", 1_039_500_000)),
        74_250_000
    );
    assert_eq!(
        proposed(imx8mp(&generic(WXGA)).with_pll("imx8mp", 490_000_000)),
        70_000_000
    );
    assert_eq!(
        proposed(imx8mp(r#"compatible = "innolux,v315b1-l04";"#)),
        80_000_000
    );

    let slow = imx8mp(B5).with_pll("imx8mp", 350_000_000).file();
    assert_has(
        json(1, &["fit", slow.path()])["reason"].as_str().unwrap(),
        "the host makes 50 MHz, 25 MHz",
    );
    assert_has(&run(&["fit", "v315b5-le3"]).err, "give --clock");
}
