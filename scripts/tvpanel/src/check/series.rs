// SPDX-License-Identifier: GPL-2.0

//! Makes one verdict of those that several series of Linux give.

use super::{Checked, Finding, Severity};
use crate::hosts::Linux;

/// Judges a panel by each series that can stand for `own`. What only some find is a warning.
pub(super) fn judge(own: Option<Linux>, check: impl Fn(Linux) -> Checked) -> Checked {
    let judges = Linux::judges(own);
    let verdicts: Vec<_> = judges.iter().map(|&linux| (linux, check(linux))).collect();
    let mut merged = verdicts[verdicts.len() - 1].1.clone();

    merged.findings.clear();
    for finding in verdicts.iter().rev().flat_map(|(_, one)| &one.findings) {
        let [with, without] = [true, false].map(|has| {
            let those = verdicts
                .iter()
                .filter(|(_, one)| one.findings.contains(finding) == has);
            those.map(|&(linux, _)| linux).collect::<Vec<_>>()
        });
        let mut finding = finding.clone();
        if !without.is_empty() {
            let (with, without) = (Linux::list(&with, "and"), Linux::list(&without, "or"));
            finding = Finding {
                severity: Severity::Warning,
                message: format!("{} (in Linux {with}, not in {without})", finding.message),
            };
        }
        if !merged.findings.contains(&finding) {
            merged.findings.push(finding);
        }
    }
    if let Some(own) = own.filter(|own| !judges.contains(own) && merged.host.is_some()) {
        merged.unchecked.push(format!(
            "the drivers of Linux {own}; those of {} stand in",
            Linux::list(&judges, "and")
        ));
    }
    merged
}
