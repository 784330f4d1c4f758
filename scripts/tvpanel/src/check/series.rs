// SPDX-License-Identifier: GPL-2.0

//! Makes one verdict of those that several series of Linux give.

use super::{Checked, Finding, Severity};
use crate::hosts::{Effect, Linux};

/// A series, and its verdict.
type Verdict = (Linux, Checked);

/// Judges a panel by each series that can stand for `own`.
pub(super) fn judge(own: Option<Linux>, check: impl Fn(Linux) -> Checked) -> Checked {
    let judges = Linux::judges(own);
    let mut merged = check(judges[judges.len() - 1]);
    let differ = merged.host.is_some_and(|host| host.earlier().is_some());
    let verdict = |&linux: &Linux| (linux, if differ { check(linux) } else { merged.clone() });
    let verdicts: Vec<_> = judges.iter().map(verdict).collect();

    merged.findings = findings(&verdicts);
    for (place, offer) in merged.offers.iter_mut().enumerate() {
        let all = || {
            verdicts
                .iter()
                .filter_map(|(linux, one)| Some((linux, one.offers.get(place)?)))
        };
        if all().all(|(_, one)| one.verdict() == offer.verdict()) {
            continue;
        }
        let reasons = all().filter_map(|(linux, one)| Some((linux, one.reason()?)));
        if let Some((linux, worst)) =
            reasons.min_by_key(|(_, found)| found.effect == Effect::Doubtful)
        {
            offer.shown = None;
            offer.obstacles.clear();
            offer.hinder(
                Effect::Doubtful,
                &format!("in Linux {linux}, {}", worst.why),
            );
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

/// The series that have a finding, with whatever remedy, and those that do not.
fn split(verdicts: &[Verdict], finding: &Finding) -> [Vec<Linux>; 2] {
    let fault = finding.message.split_inclusive("; ").next().unwrap_or("");
    let is_same =
        |other: &Finding| other.severity == finding.severity && other.message.starts_with(fault);
    [true, false].map(|has| {
        let those = verdicts
            .iter()
            .filter(|(_, one)| one.findings.iter().any(is_same) == has);
        those.map(|&(linux, _)| linux).collect()
    })
}

/// What only some series find names them. It is a warning, unless each series has such an error.
///
/// The remedies are the oldest series', since a newer driver can mostly do what an older one can.
fn findings(verdicts: &[Verdict]) -> Vec<Finding> {
    let is_own_error = |found: &Finding| {
        found.severity == Severity::Error && !split(verdicts, found)[1].is_empty()
    };
    let each_fails = verdicts
        .iter()
        .all(|(_, one)| one.findings.iter().any(is_own_error));
    let mut merged = Vec::new();
    for (linux, one) in verdicts {
        for finding in &one.findings {
            match split(verdicts, finding) {
                [with, _] if with.first() != Some(linux) => {}
                [_, without] if without.is_empty() => merged.push(finding.clone()),
                [with, without] => merged.push(Finding {
                    severity: if each_fails {
                        finding.severity
                    } else {
                        Severity::Warning
                    },
                    message: format!(
                        "{} (in Linux {}, not in {})",
                        finding.message,
                        Linux::list(&with, "and"),
                        Linux::list(&without, "or")
                    ),
                }),
            }
        }
    }
    merged
}
