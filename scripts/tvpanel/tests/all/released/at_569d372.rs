// SPDX-License-Identifier: GPL-2.0

//! What commit 569d372 added: properties, `import`, `hosts`, CSV, overlays and JSON fields.

use super::{
    assert_keeps,
    compare::{differences, Modes},
    figures,
};
use crate::{
    board,
    command::{fixtures, run_in},
};
use serde_json::Value;
use std::{fs, path::PathBuf};

fn directory() -> PathBuf {
    fixtures().join("569d372")
}

fn text(name: &str) -> String {
    fs::read_to_string(directory().join(name)).unwrap()
}

fn stored(name: &str) -> Value {
    // A wrong result that has been corrected: the LT9211's driver refuses exactly 176 MHz.
    serde_json::from_str(&text(name).replace("176000", "175999")).unwrap()
}

/// Repeats each stored command and compares it. Returns the released and the present outputs.
fn replay(subcommand: &str) -> Vec<(Value, Value)> {
    let cases = stored(&format!("{subcommand}.json"));
    let cases = cases.as_array().unwrap();
    assert!(!cases.is_empty());
    let repeat = |case: &Value| {
        let command = case["command"].as_str().unwrap();
        let arguments: Vec<_> = command.split(' ').chain(["--json"]).collect();
        let run = run_in(&directory(), &arguments);
        assert_eq!(case["exit"], run.code, "{command}\n{}{}", run.out, run.err);
        let now = serde_json::from_str(&run.out).unwrap();
        assert_keeps(command, &case["output"], &now, Modes::of(case));
        (case["output"].clone(), now)
    };
    cases.iter().map(repeat).collect()
}

#[test]
fn properties_mean_what_they_meant() {
    let now = figures::of_tree(&board::compile(&text("properties.dts")));
    let released = stored("properties.figures.json");
    assert_keeps("properties", &released, &now, Modes::Solved);
}

#[test]
fn hosts_keeps_its_fields_and_its_hosts() {
    replay("hosts");
}

#[test]
fn import_keeps_its_formats_its_fields_and_the_properties_that_it_writes() {
    fn properties(output: &Value) -> Vec<&str> {
        let lines = output["device_tree"].as_str().unwrap_or("").lines();
        let statements = lines.filter_map(|line| Some(line.trim().split_once(';')?.0));
        statements
            .filter(|text| !text.starts_with(['/', '*']))
            .collect()
    }
    for (released, now) in replay("import") {
        let written = properties(&now);
        for property in properties(&released) {
            assert!(written.contains(&property), "no {property} in {written:#?}");
        }
    }
}

#[test]
fn check_keeps_its_fields_and_takes_sources_overlays_and_other_drivers_nodes() {
    replay("check");
}

#[test]
fn fit_keeps_its_fields_and_proposes_a_clock() {
    replay("fit");
}

#[test]
fn trace_reads_csv_and_keeps_the_rules_of_a_node() {
    replay("trace");
}

#[test]
fn the_comparison_sees_a_lost_host_wait_or_verdict() {
    let count = |subcommand: &str, place: usize, change: fn(&mut Value)| {
        let released = &stored(&format!("{subcommand}.json"))[place]["output"];
        let mut now = released.clone();
        change(&mut now);
        differences(released, &now, Modes::Solved).len()
    };
    let hosts = |change| count("hosts", 0, change);
    let check = |change| count("check", 1, change);

    assert_eq!(
        hosts(|now| now["hosts"][0]["text"]["links"] = "reworded".into()),
        0
    );
    assert_eq!(
        check(|now| now["panels"][0]["notes"] = vec!["new"].into()),
        0
    );

    assert_eq!(hosts(|now| now["hosts"][0]["name"] = "other".into()), 1);
    assert_eq!(
        hosts(|now| now["hosts"][0]["compatibles"][0] = "other".into()),
        1
    );
    assert_eq!(
        hosts(|now| now["hosts"][0]["text"]["links"] = Value::Null),
        1
    );
    assert_eq!(check(|now| now["panels"][0]["notes"] = "".into()), 1);
    assert_eq!(
        check(|now| now["panels"][0]["modes"][0]["shown"] = false.into()),
        1
    );
    assert_eq!(
        check(|now| now["panels"][0]["sequence"][0]["min_ms"] = 9.into()),
        1
    );
}
