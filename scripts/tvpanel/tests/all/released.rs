// SPDX-License-Identifier: GPL-2.0

//! Holds `tvpanel` and the driver's parser to what each release took and gave.
//!
//! `fixtures/0.1/` and `fixtures/569d372/` have the inputs, and what those releases made of them. A
//! failure here means that a user's tree, capture, script or program would break, so mend the code
//! and leave those files as they are. The tests in this file are those of 0.1.

mod at_569d372;
mod compare;
mod figures;
mod library;

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
};
use compare::{differences, Modes};
use serde_json::Value;
use std::{
    fs::{self, File},
    process::Command,
};

fn path(name: &str) -> String {
    format!("{}/tests/fixtures/0.1/{name}", env!("CARGO_MANIFEST_DIR"))
}

fn text(name: &str) -> String {
    fs::read_to_string(path(name)).unwrap()
}

fn stored(name: &str) -> Value {
    serde_json::from_str(&text(name)).unwrap()
}

#[track_caller]
fn assert_keeps(what: &str, released: &Value, now: &Value, modes: Modes) {
    let found = differences(released, now, modes);
    assert!(found.is_empty(), "{what}:\n{}", found.join("\n"));
}

/// Repeats each command that is stored for `subcommand`, and compares its exit code and its JSON.
fn replay(subcommand: &str) {
    let cases = stored(&format!("{subcommand}.json"));
    let cases = cases.as_array().unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        let command = case["command"].as_str().unwrap();
        let mut trees = Vec::new();
        let argument = |word: &str| match word.rsplit_once('.') {
            Some((_, "dts")) => {
                trees.push(Scratch::new("board.dtb", board::compile(&text(word))));
                trees.last().unwrap().path().to_string()
            }
            Some((_, "vcd" | "txt")) => path(word),
            _ => word.to_string(),
        };
        let arguments: Vec<_> = command.split(' ').map(argument).collect();
        let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
        let now = json(case["exit"].as_i64().unwrap() as i32, &arguments);
        assert_keeps(command, &case["output"], &now, Modes::of(case));
    }
}

#[test]
fn nodes_mean_what_they_meant() {
    for tree in ["models", "generic", "timings"] {
        let now = figures::of_tree(&board::compile(&text(&format!("{tree}.dts"))));
        let released = stored(&format!("{tree}.figures.json"));
        assert_keeps(tree, &released, &now, Modes::Solved);
    }
}

#[test]
fn list_keeps_its_fields() {
    replay("list");
}

#[test]
fn show_keeps_its_fields() {
    replay("show");
}

#[test]
fn fit_keeps_its_fields_and_options() {
    replay("fit");
}

#[test]
fn check_keeps_its_fields_and_takes_the_nodes() {
    replay("check");
}

#[test]
fn trace_keeps_its_fields_and_options_and_reads_the_captures() {
    replay("trace");
}

#[test]
fn trace_writes_the_same_dump_and_a_drawing() {
    let (vcd, svg) = (Scratch::new("out.vcd", ""), Scratch::new("out.svg", ""));
    let signals = "vcc v33 vaa vref vgl vgh enable sellvds odsel rpf ld-en scn-en mode-3d lvds \
                   vbl pwm blon backlight err";
    let map = |(signal, gpio)| match signal {
        "pwm" => "--map=pwm=pwm:0.1".to_string(),
        _ => format!("--map={signal}=gpio:{gpio}"),
    };
    let maps: Vec<_> = signals.split(' ').zip(500..).map(map).collect();
    let capture = path("every-signal.txt");
    let mut command = vec!["trace", "v315b5-le3", &capture];
    command.extend(["--vcd", vcd.path(), "--svg", svg.path()]);
    command.extend(maps.iter().map(String::as_str));
    assert_eq!(run(&command).err, "");

    let body = |dump: &str| dump[dump.find("$timescale").unwrap()..].to_string();
    assert_eq!(
        body(&fs::read_to_string(vcd.path()).unwrap()),
        body(&text("every-signal.vcd"))
    );
    assert_has(&fs::read_to_string(svg.path()).unwrap(), "<svg");
}

#[test]
fn a_dash_is_standard_input() {
    let tree = Scratch::new("board.dtb", board::compile(&text("models.dts")));
    for (command, file) in [
        (&["check"][..], tree.path()),
        (&["trace", "v315b5-le3"], &path("cycle.vcd")),
    ] {
        let piped = Command::new(env!("CARGO_BIN_EXE_tvpanel"))
            .arg("--json")
            .args(command)
            .arg("-")
            .stdin(File::open(file).unwrap())
            .output()
            .unwrap();
        assert_eq!(
            serde_json::from_slice::<Value>(&piped.stdout).unwrap(),
            json(0, &[command, &[file]].concat())
        );
    }
}

#[test]
fn help_and_version_keep_their_spellings() {
    for (flag, start) in [
        ("help", "Usage: tvpanel"),
        ("-h", "Usage: tvpanel"),
        ("--help", "Usage: tvpanel"),
        ("-V", concat!("tvpanel ", env!("CARGO_PKG_VERSION"))),
        ("--version", concat!("tvpanel ", env!("CARGO_PKG_VERSION"))),
    ] {
        let run = run(&[flag]);
        assert_eq!(run.code, 0, "{flag}");
        assert_has(&run.out, start);
    }
}

#[test]
fn the_comparison_takes_additions_and_sees_losses() {
    let released = &stored("trace.json")[0]["output"];
    let count = |change: fn(&mut Value)| {
        let mut now = released.clone();
        change(&mut now);
        differences(released, &now, Modes::Solved).len()
    };
    fn rules(output: &mut Value) -> &mut Vec<Value> {
        output["rules"].as_array_mut().unwrap()
    }

    assert_eq!(count(|now| now["new"] = 1.into()), 0);
    assert_eq!(
        count(|now| rules(now).insert(0, serde_json::json!({ "name": "new" }))),
        0
    );
    assert_eq!(count(|now| rules(now)[0]["meaning"] = "reworded".into()), 0);

    assert_eq!(
        count(|now| drop(now.as_object_mut().unwrap().remove("ok"))),
        1
    );
    assert_eq!(count(|now| now["tolerance_ns"] = "0".into()), 1);
    assert_eq!(count(|now| drop(rules(now).remove(0))), 1);
    assert_eq!(count(|now| rules(now)[0]["meaning"] = Value::Null), 1);
    assert_eq!(count(|now| rules(now)[0]["worst"]["ns"] = 1.into()), 1);
}
