// SPDX-License-Identifier: GPL-2.0

//! Finds a display clock whose spectrum is spread further than the panel's receiver can follow.

use super::{Findings, Severity, Subject};
use crate::{
    tree::{Reference, TreeNode},
    units::decimal,
};
use std::collections::HashSet;

/// How far the clock may stray, in hundredths of a percent.
const MOST_DEVIATION: u32 = 200;
/// How fast it may be swept.
const MOST_HZ: u32 = 200_000;
/// The models whose datasheets give those two limits. For other panels they are only typical.
const STATED_BY: [&str; 3] = ["V315B5-LE3", "V315H1-P02", "V315H3-LS2"];
/// The most clocks that are followed towards their sources.
const MAX_CLOCKS: usize = 512;

fn clocks<'a>(node: TreeNode<'a>, name: &str) -> impl Iterator<Item = Reference<'a>> {
    node.references(name, "#clock-cells").into_iter().flatten()
}

/// The clocks that the devices of `pipeline` use, and their sources as far as the tree shows them.
fn display_clocks<'a>(pipeline: &[TreeNode<'a>]) -> HashSet<Reference<'a>> {
    // A channel's clocks are in its controller's node.
    let owners = pipeline
        .iter()
        .filter_map(|device| device.ancestry().find(|node| node.has("compatible")));
    let lists = ["clocks", "assigned-clocks", "assigned-clock-parents"];
    let owners = owners.chain(pipeline.iter().copied());
    let mut open: Vec<_> = owners
        .flat_map(|node| lists.into_iter().flat_map(move |name| clocks(node, name)))
        .collect();
    let mut found = HashSet::new();
    while let Some(clock) = open.pop().filter(|_| found.len() < MAX_CLOCKS) {
        // Only a node that is a single clock says which inputs that clock has.
        if found.insert(clock.clone()) && clock.1.is_empty() {
            open.extend(clocks(clock.0, "clocks"));
        }
    }
    found
}

pub(super) fn check<'a>(panel: &Subject<'a>, pipeline: &[TreeNode<'a>], findings: &mut Findings) {
    let used = display_clocks(pipeline);
    let pll = panel.setup.as_ref().and_then(|setup| setup.host.pll);
    let is_stated = panel
        .model
        .is_some_and(|model| STATED_BY.contains(&model.name));
    let (severity, whose) = if is_stated {
        (Severity::Error, "the panel takes")
    } else {
        (Severity::Warning, "TV panels typically take")
    };
    let mut judge = |name: &str, node: TreeNode<'_>, hz: u32, deviation: u32| {
        if deviation > MOST_DEVIATION || (deviation > 0 && hz > MOST_HZ) {
            findings.add(severity, format!(
                "{name}: {} spreads the display's clock by {} % at {} kHz, and {whose} {} % at up to {} kHz; lessen it",
                node.path(),
                decimal(deviation, 2),
                decimal(hz, 3),
                decimal(MOST_DEVIATION, 2),
                decimal(MOST_HZ, 3)
            ));
        }
    };
    for node in panel.node.tree().nodes().filter(|node| node.is_okay()) {
        let settings = node.cells("assigned-clock-sscs");
        let assigned = node.references("assigned-clocks", "#clock-cells");
        for (clock, setting) in assigned.iter().zip(settings.chunks(3)) {
            // The third cell is the direction, and 0 for none.
            if let (Some(clock), &[hz, deviation, 1..=u32::MAX]) = (clock, setting) {
                if used.contains(clock) || pll.is_some_and(|pll| pll.is(clock)) {
                    judge("assigned-clock-sscs", node, hz, deviation);
                }
            }
        }
        // TI's PLLs count in tenths of a percent.
        if let Some(permille) = node
            .cell("ti,ssc-deltam")
            .filter(|_| used.contains(&(node, Vec::new())))
        {
            let hz = node.cell("ti,ssc-modfreq-hz").unwrap_or(0);
            judge("ti,ssc-deltam", node, hz, permille.saturating_mul(10));
        }
    }
}
