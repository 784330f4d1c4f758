// SPDX-License-Identifier: GPL-2.0

//! `tvpanel verify` and `doctor` in the guest, behind hosts that the scenarios do not have.

use bench::{run::ms, sheet::V315B5_LE3, Panel, Signal::Lvds};

use crate::catalogue::*;

/// The times in `verify`'s list at which LVDS takes a level.
fn listed(output: &[String], level: &str) -> Vec<f64> {
    let time = |line: &String| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [time, "lvds", found] if found == level => time.parse().ok(),
        _ => None,
    };

    output.iter().filter_map(time).collect()
}

#[test]
fn verify_finds_what_stands_for_lvds() {
    // A bridge's pin rises before it sends, by at most this many ms.
    for (pipeline, early_ms) in [
        (IMX8QXP, 1.0),
        (AM62, 1.0),
        (AM65X, 1.0),
        (RCAR_M2, 1.0),
        (TC358775, 60.0),
        (LT9211, 250.0),
    ] {
        let board = pipeline.with_model(pipeline.safe_panel(&V315B5_LE3), "vesa");
        let run = board.run("close\nsh tvpanel verify");
        let output = &run.step("sh ").output;
        let (rises, falls) = (listed(output, "high"), listed(output, "low"));

        assert_eq!((rises.len(), falls.len()), (2, 1), "{output:#?}");
        for (seen, at) in rises.iter().zip(run.edges(Lvds, true)) {
            assert!((-1.0..early_ms).contains(&(ms(at) - seen)), "{output:#?}");
        }
        assert!((ms(run.edges(Lvds, false)[0]) - falls[0]).abs() < 1.0);
    }
}

#[test]
fn doctor_times_the_picture_that_pattern_shows() {
    for pipeline in [IMX8MP, AM62, RCAR_M2, A20] {
        let board = pipeline.with_model(pipeline.safe_panel(&V315B5_LE3), "vesa");
        let run = board.run("close\nsh tvpanel pattern --seconds 9 & sleep 4; tvpanel doctor");
        let text = run.step("sh ").output.join("\n");

        assert!(text.contains("vertical blanks: 1366x768 at 60"), "{text}");
        assert!(text.contains("No fault found. "), "{text}");
    }
}

#[test]
fn nothing_is_turned_on_that_would_send_into_an_unpowered_panel() {
    let harmful = [A20, RK3288]
        .into_iter()
        .filter(|one| one.order == Order::Early || one.drops_the_panel());

    for pipeline in harmful {
        let board = pipeline.with_model(Panel::new(&V315B5_LE3), "vesa");
        let run = board.run("close\ntry sh tvpanel verify\ntry sh tvpanel pattern --seconds 1");

        assert_eq!(run.edges(Lvds, true), []);
        for step in run.all("sh ", "") {
            assert!(step.result.contains("could harm the panel"), "{step:?}");
        }
    }
}
