// SPDX-License-Identifier: GPL-2.0

//! Shows that the tests bite: each mutant has one delay or one order wrong, and must break a rule.
//!
//! The mutants are compiled together, from a copy of the source in the target directory, into one
//! program that is told which of them to be. It takes the same random steps as `tests/sequence.rs`,
//! with a fixed seed.

mod catalogue;
mod copy;

use std::{collections::BTreeMap, path::Path, process::Command};

use proof::report::report;

/// The exit code of `program/main.rs` for a broken rule. A crash does not count as one.
const BROKEN: i32 = 3;

/// Returns the rule that a mutant breaks, if any.
fn verdict(program: &Path, id: usize) -> Option<String> {
    let output = Command::new(program).arg(id.to_string()).output().unwrap();

    match output.status.code() {
        Some(0) => None,
        Some(BROKEN) => Some(String::from_utf8(output.stdout).unwrap().trim().into()),
        _ => panic!(
            "mutant {id} crashed: {}",
            String::from_utf8_lossy(&output.stderr)
        ),
    }
}

#[test]
fn every_mutant_breaks_a_rule() {
    let sources = copy::sources();
    let mutants = catalogue::all(&sources);
    let program = copy::build(sources, &mutants);
    let mut kinds = BTreeMap::<_, usize>::new();
    let mut survivors = Vec::new();

    assert_eq!(
        verdict(&program, 0),
        None,
        "the copy fails with no mutation"
    );
    for (id, mutant) in (1..).zip(&mutants) {
        match verdict(&program, id) {
            Some(rule) => println!("{}: {rule}", mutant.name),
            None => survivors.push(&mutant.name),
        }
        *kinds.entry(mutant.kind).or_default() += 1;
    }
    assert!(survivors.is_empty(), "survived: {survivors:#?}");
    report(format!("{} mutants, all caught: {kinds:?}", mutants.len()));
}
