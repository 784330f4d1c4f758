// SPDX-License-Identifier: GPL-2.0

//! Collects what the checks find.

use crate::escape;
use std::{collections::HashSet, fmt};

/// How bad a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The panel will not work, or may be harmed.
    Error,
    /// It may work, but someone should look.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// How bad it is.
    pub severity: Severity,
    /// The property, what is wrong with it, and the remedy.
    pub message: String,
}

/// The most findings that are kept for one panel. Only a damaged tree has more.
const MAX_FINDINGS: usize = 256;

/// What the checks have said of one panel so far.
#[derive(Default)]
pub(super) struct Findings {
    pub faults: Vec<Finding>,
    /// Links that share a host would repeat what is wrong with it.
    seen: HashSet<String>,
    pub notes: Vec<String>,
    pub unchecked: Vec<String>,
}

impl Findings {
    pub fn add(&mut self, severity: Severity, message: impl ToString) {
        let message = escape::line(&message.to_string()).into_owned();
        // A flood of warnings must not hide the first error.
        let room = if severity == Severity::Error {
            2 * MAX_FINDINGS
        } else {
            MAX_FINDINGS
        };
        if self.faults.len() < room && self.seen.insert(message.clone()) {
            self.faults.push(Finding { severity, message });
        }
    }

    /// Runs `check`, and returns whether it found an error.
    pub fn fails(&mut self, check: impl FnOnce(&mut Findings)) -> bool {
        let before = self.faults.len();
        check(self);
        self.faults[before..]
            .iter()
            .any(|found| found.severity == Severity::Error)
    }

    pub fn error(&mut self, message: impl ToString) {
        self.add(Severity::Error, message);
    }

    pub fn warn(&mut self, message: impl ToString) {
        self.add(Severity::Warning, message);
    }
}
