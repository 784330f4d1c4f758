// SPDX-License-Identifier: GPL-2.0

//! `--linux`, and hosts that differ between series of Linux.

use crate::{
    command::{assert_has, json, run},
    wired::{changed, generic, Board, B5, WUXGA, WXGA},
};
use tvpanel::hosts::Linux;

fn rockchip() -> Board {
    Board::new("rockchip,rk3288-lvds", &[1], B5)
        .set("host", r#"rockchip,output = "lvds";"#)
        .set("panel", r#"data-mapping = "vesa-24";"#)
}

#[test]
fn a_release_names_its_series() {
    for (release, series) in [
        ("7.3", "7.3"),
        ("7.3.4-foo", "7.3"),
        ("v6.18", "6.18"),
        ("7.4-rc1", "7.4"),
        ("6.18.2+rpt-rpi-v8\n", "6.18"),
    ] {
        assert_eq!(release.parse::<Linux>().unwrap().to_string(), series);
    }
    for release in ["", "7", "7.", "seven.3", "7.x", "7.99999999999"] {
        assert!(release.parse::<Linux>().is_err(), "{release}");
    }
}

#[test]
fn a_fault_of_one_series_is_an_error_only_there() {
    let file = rockchip().file();
    let panel =
        |code, linux| json(code, &["check", file.path(), "--linux", linux])["panels"][0].take();
    for linux in ["6.18", "7.2.12"] {
        assert_eq!(panel(0, linux)["findings"], serde_json::json!([]));
    }
    assert_eq!(panel(1, "7.3")["findings"][0]["severity"], "error");
    rockchip()
        .finds(&["warning: port: *never calls the panel's*(in Linux 7.3, not in 6.18 or 7.2)"]);
}

#[test]
fn a_series_that_was_not_read_is_judged_by_its_neighbours() {
    let file = rockchip().file();
    let between = run(&["check", file.path(), "--linux", "7.0"]);
    assert_eq!(between.code, 0);
    assert_has(
        &between.out,
        "not checked: the drivers of Linux 7.0; those of 6.18 and 7.2 stand in",
    );
    assert_eq!(run(&["check", file.path(), "--linux", "7.4"]).code, 1);
}

#[test]
fn hosts_and_fit_take_a_series() {
    let in_order =
        |linux| json(0, &["hosts", "rk3288", "--linux", linux])["hosts"][0]["in_order"].take();
    assert_eq!([in_order("6.18"), in_order("7.3")], [true, false]);
    assert_has(
        &run(&["hosts", "rk3288"]).out,
        "in Linux 6.18 and 7.2: in order",
    );
    assert_eq!(
        run(&["fit", rockchip().file().path(), "--linux", "6.18"]).code,
        0
    );
    assert_eq!(run(&["hosts", "--linux", "new"]).code, 2);
}

#[test]
fn older_drivers_have_other_limits() {
    let passes = |board: &Board| {
        ["6.18", "7.3"].map(|linux| !board.text(&["--linux", linux]).contains("NOT OK"))
    };
    let porch = Board::new("ti,sn65dsi84", &[2, 3], &changed(WUXGA, 4, 300));
    assert_eq!(passes(&porch), [false, true]);
    assert_eq!(
        passes(&Board::new("microchip,sam9x75-lvds", &[1], &generic(WXGA))),
        [false, true]
    );
    let pll = Board::new("fsl,imx93-ldb", &[1], &changed(WXGA, 0, 68_200_000))
        .with_pll("imx93", 477_400_000);
    assert_eq!(passes(&pll), [false, true]);
    assert_eq!(pll.verdict(), "unknown");
}

#[test]
fn a_tree_that_fails_on_every_series_has_an_error_though_the_figures_differ() {
    let board = Board::new("fsl,imx93-ldb", &[1], B5).with_pll("imx93", 340_000_000);
    assert!(!board.checked().is_ok());
}
