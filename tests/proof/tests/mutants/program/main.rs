// SPDX-License-Identifier: GPL-2.0

//! Becomes the mutant whose number is given, or none for 0, and prints the rule that it breaks.

use std::{env, process::ExitCode};

use proof::{
    datasheet::{Figures, SHEETS},
    mutated_models, mutation,
    walk::walk,
};

fn main() -> ExitCode {
    mutation::choose(env::args().nth(1).unwrap().parse().unwrap());

    let models = mutated_models();
    let times = |_| {
        SHEETS
            .iter()
            .try_for_each(|sheet| sheet.check_times(sheet.model(&models)))
    };

    match walk(&models, 1, 1_000_000).and_then(times) {
        Ok(()) => ExitCode::SUCCESS,
        Err(trace) => {
            println!("{}", trace.lines().next().unwrap());
            ExitCode::from(3)
        }
    }
}
