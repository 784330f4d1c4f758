// SPDX-License-Identifier: GPL-2.0

//! Holds `check` against the real drivers: it boots spoiled trees and compares the verdicts.
//!
//! A tree that `check` passes must show a right picture, and one that it rejects must fail to. The
//! lamp is not asked for, because a tree without one of its lines describes a board that ties it.

use std::collections::BTreeSet;

use bench::Run;
use tvpanel::{check::Severity, hosts::HOSTS};

use crate::{
    board::Board,
    catalogue::{self, with_pipelines, Pipeline},
    picture::Picture,
    spoil::{self, Spoiled, Wanted},
};

/// The sample takes one tree in this many.
const STRIDE: usize = 25;

fn shows(run: &Run, wanted: Wanted) -> bool {
    // A boot that has crashed does not get to its end.
    if run.all("mark end", "").is_empty() {
        return false;
    }

    let at = run.mark("lit");

    Picture::at(run, at).is_some_and(|picture| match wanted {
        Wanted::Model { swapped } => picture.suits_the_model(run, at, swapped),
        Wanted::Timing(timing, mapping) => {
            let links = run.panels[0].sheet.data.links;

            timing.is_that_of(&picture) && picture.has_links(links, mapping, false)
        }
    })
}

fn boot(spoiled: &Spoiled) -> Run {
    let run = spoiled
        .board
        .run_unjudged("try on\nsleep 100\nmark lit\ntry off\nsleep 2000");

    // A host's driver may crash on such a tree, and ours may not.
    assert_eq!(run.logged(" [panel_lvds_tv]"), [""; 0], "{}", spoiled.name);
    run
}

/// The errors that `check` finds. One for a T2 that is broken in fact says nothing of the picture.
fn errors(board: &Board, breaks_t2: bool) -> Vec<String> {
    let Some(checked) = board.check() else {
        return vec!["there is no panel".into()];
    };
    let errors = checked
        .findings
        .into_iter()
        .filter(|found| found.severity == Severity::Error);

    errors
        .map(|error| error.message)
        .filter(|text| !(breaks_t2 && text.contains("(T2)")))
        .collect()
}

/// `tvpanel hosts` calls a host run if, and only if, it is one of these.
fn assert_are_the_hosts_that_are_run(pipelines: &[&Pipeline]) {
    let listed = HOSTS
        .iter()
        .filter(|host| host.is_run())
        .map(|host| host.name);

    assert_eq!(
        BTreeSet::from_iter(listed),
        pipelines.iter().map(|pipeline| pipeline.host).collect()
    );
}

fn sweep(pipeline: &Pipeline, stride: usize) {
    let (mut count, mut rejected, mut disagreements) = (0, 0, Vec::new());

    for sheet in pipeline.sheets() {
        let all = spoil::all(pipeline, sheet);
        let good = boot(&all[0]);
        let breaks_t2 = good.broken().contains(&"T2");
        // Each board starts elsewhere, so that the sample has every kind.
        let first = 1 + all.len() % stride;

        assert_eq!(shows(&good, all[0].wanted), !pipeline.drops_the_panel());
        for spoiled in all.iter().skip(first).step_by(stride) {
            let (run, errors) = (boot(spoiled), errors(&spoiled.board, breaks_t2));

            count += 1;
            rejected += usize::from(!errors.is_empty());
            if errors.is_empty() != shows(&run, spoiled.wanted) {
                let (name, sent) = (sheet.name(), run.values("picture", "a.lvds"));

                disagreements.push(format!(
                    "{name}, {}: {errors:?}, and {sent:?}",
                    spoiled.name
                ));
            }
        }
    }
    println!("{}: {count} trees, {rejected} rejected", pipeline.board);
    assert!(disagreements.is_empty(), "\n{}", disagreements.join("\n"));
}

macro_rules! tests {
    ($($name:ident: $pipeline:ident,)*) => {
        #[test]
        fn the_table_says_which_hosts_are_run() {
            assert_are_the_hosts_that_are_run(&[$(&catalogue::$pipeline),*]);
        }

        mod sample {
            $(#[test]
            fn $name() {
                super::sweep(&super::catalogue::$pipeline, super::STRIDE);
            })*
        }

        mod whole {
            $(#[test]
            fn $name() {
                super::sweep(&super::catalogue::$pipeline, 1);
            })*
        }
    };
}

with_pipelines!(tests);
