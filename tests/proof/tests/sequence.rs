// SPDX-License-Identifier: GPL-2.0

//! The power sequence against the rules: every state, and random steps.
//!
//! `PROOF_SEED` sets the seed of the random steps, and `PROOF_STEPS` their number.
//! `PROOF_TICK_MS` sets the tick of the search. A shorter one takes much longer.

use std::{collections::HashMap, env};

use proof::{
    datasheet::{Figures, MS, SHEETS},
    explore::{explore, tick},
    models::MODELS,
    report::report,
    rig::Rig,
    walk::walk,
    wirings,
};

fn setting(name: &str) -> Option<u64> {
    let value = env::var(name).ok()?;

    Some(
        value
            .parse()
            .unwrap_or_else(|_| panic!("{name} must be a number")),
    )
}

#[test]
fn every_reachable_state_keeps_the_rules() {
    // Models with the same figures give the same world on the same board, which is searched once.
    let mut searched = HashMap::new();

    for sheet in &SHEETS {
        let (mut boards, mut states, mut transitions) = (0, 0, 0);

        for wiring in wirings::searched(sheet) {
            let rig = Rig::new(sheet, sheet.model(&MODELS), wiring);
            let tick = setting("PROOF_TICK_MS").map_or(tick(&rig), |ms| ms * MS);
            let world = format!("{:?}", (&rig.plan, &rig.times, &rig.wiring));
            let count = *searched.entry(world).or_insert_with(|| explore(&rig, tick));

            println!("{}: {count:?}", rig.name);
            boards += 1;
            states += count.states;
            transitions += count.transitions;
        }
        report(format!(
            "{}: {boards} boards, {states} states, {transitions} transitions",
            sheet.name
        ));
    }

    let states: usize = searched.values().map(|count| count.states).sum();
    report(format!(
        "{} different boards, {states} states",
        searched.len()
    ));
}

#[test]
fn random_steps_keep_the_rules() {
    let seed = setting("PROOF_SEED").unwrap_or_else(|| fastrand::u64(..));

    // The harness shows this after any failure, a panic in the sequence included.
    println!("repeat with PROOF_SEED={seed}");
    match walk(&MODELS, seed, setting("PROOF_STEPS").unwrap_or(2_000_000)) {
        Ok(steps) => report(format!("{steps} random steps with PROOF_SEED={seed}")),
        Err(trace) => panic!("broken: {trace}"),
    }
}
