// SPDX-License-Identifier: GPL-2.0

//! `list`, `show` and the help.

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
    datasheet::{assert_takes, ends, limits},
};
use datasheets::SHEETS;
use serde_json::json;
use tvpanel::panel::{self, Requirements};

#[test]
fn list_has_every_model() {
    let (listed, text) = (json(0, &["list"]), run(&["list"]).out);
    assert_eq!(listed["models"].as_array().unwrap().len(), SHEETS.len());
    for (place, sheet) in SHEETS.iter().enumerate() {
        let model = &listed["models"][place];
        assert_eq!(model["compatible"], sheet.compatible);
        assert_eq!(model["pixels"], json!(sheet.pixels));
        assert_eq!(model["links"], sheet.links);
        assert_has(&text, sheet.name);
    }
}

#[test]
fn show_agrees_with_the_datasheets() {
    for sheet in &SHEETS {
        let shown = json(0, &["show", sheet.name]);
        for (place, rate) in sheet.rates.iter().enumerate() {
            assert_takes(sheet, &shown["modes"][place], rate.hz(), 20.0);
        }
        let range = |range: &serde_json::Value, unit| {
            Some([range["min"].as_u64()? / unit, range["max"].as_u64()? / unit])
        };
        assert_eq!(
            range(&shown["window"]["link_clock_hz"], 1000),
            Some(ends(sheet.clock_khz))
        );
        assert_eq!(
            range(&shown["window"]["link_htotal"], 1),
            Some(ends(sheet.htotal))
        );
        assert_eq!(
            range(&shown["window"]["vtotal"], 1),
            Some(ends(sheet.vtotal))
        );
        assert_eq!(
            range(&shown["supplies_microvolt"]["power-supply"], 1000),
            sheet.vcc_mv.map(ends)
        );
        assert_eq!(shown["sequence"]["t4_min_ms"], sheet.sequence.t4_min_ms);
        assert_eq!(
            shown["converter"]["tpwm_ms"],
            json!(sheet.converter.map(|c| c.tpwm_ms))
        );
        assert_eq!(shown["assumed"][0] == "T2 to T8", sheet.sequence.assumed);
        assert_eq!(
            Requirements::from_model(panel::model(sheet.name).unwrap()).limits,
            limits(sheet)
        );
    }
}

#[test]
fn show_prints_modes_limits_sequence_and_assumptions() {
    let text = run(&["show", "v315b1-l04"]).out;
    for wanted in [
        "47.952 Hz",
        "60 to 88 MHz",
        "4.5 to 5.5 V",
        ">= 1000 ms",
        "161-167 Hz",
        "assumed       T2 to T8",
        "low vesa-24, high jeida-24, open jeida-24",
    ] {
        assert_has(&text, wanted);
    }
}

#[test]
fn the_node_that_show_prints_passes_check() {
    for sheet in &SHEETS {
        let text = run(&["show", sheet.name]).out;
        let millivolts = sheet.vcc_mv.map_or(12_000, |[_, typical, _]| typical);
        let tree = board::with_node(
            &text[text.find("panel {").unwrap()..],
            &board::volts("reg_vcc", millivolts as i32 * 1000),
        );
        let checked = json(0, &["check", Scratch::new("board.dtb", tree).path()]);
        assert_eq!(checked["panels"][0]["model"], sheet.name);
        assert_eq!(checked["panels"][0]["links"], sheet.links);
        assert_eq!(checked["panels"][0]["findings"], json!([]));
    }
}

#[test]
fn names_match_in_any_case_with_or_without_the_vendor() {
    for name in [
        "v315b5-le3",
        "V315B5-LE3",
        "innolux,v315b5-le3",
        "Innolux V315B5-LE3",
        "CMO,V315b5le3",
    ] {
        assert_eq!(panel::model(name).unwrap().name, "V315B5-LE3");
    }
    for name in ["", "v315b5", "sharp,v315b5-le3"] {
        assert_has(
            json(2, &["show", name])["error"].as_str().unwrap(),
            "not one of the models V315B5-LE3, ",
        );
    }
}

#[test]
fn help_gives_the_exit_codes_and_wrong_arguments_give_2() {
    for command in [
        &[][..],
        &["list"],
        &["show"],
        &["fit"],
        &["check"],
        &["trace"],
    ] {
        let help = run(&[command, &["--help"]].concat());
        assert_eq!(help.code, 0);
        assert_has(&help.out, "--json");
        assert_has(&help.out, "Exit codes:");
        assert_eq!(run(&[command, &["--nonsense"]].concat()).code, 2);
    }
    assert_eq!(run(&[]).code, 2);
}
