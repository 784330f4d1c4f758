// SPDX-License-Identifier: GPL-2.0

//! The outcome of judging a timeline.

use super::RuleId;
use crate::{capture::Signal, units};
use std::fmt;

/// What a capture shows of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Seen at least once, and never broken.
    Kept,
    /// Broken at least once.
    Broken,
    /// The capture lacks the signals or the edges.
    NotMeasured,
    /// Measured, but the panel has no figure for it.
    NoLimit,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Kept => "kept",
            Verdict::Broken => "broken",
            Verdict::NotMeasured => "not measured",
            Verdict::NoLimit => "no limit",
        })
    }
}

/// What one measurement found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// Nanoseconds between two edges; negative if they came in the wrong order.
    Time(i128),
    /// Nanoseconds of a wait that was cut short, or that outlasted the capture.
    AtLeast(u64),
    /// This signal should have had the other level, and had not by the end of the capture.
    Stuck {
        /// The signal at fault.
        signal: Signal,
        /// The level that it stayed at.
        high: bool,
    },
    /// The rule held, with no interval to show for it.
    Held,
    /// The period of the PWM in nanoseconds.
    Period(u64),
    /// The duty cycle of the PWM.
    Duty {
        /// The time spent high.
        duty_ns: u64,
        /// The time that it is a share of.
        period_ns: u64,
    },
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Value::Time(ns) => units::ms(ns),
            Value::AtLeast(ns) => format!(">= {}", units::ms(ns)),
            Value::Stuck { signal, high: true } => format!("{signal} high"),
            Value::Stuck { signal, .. } => format!("{signal} low"),
            Value::Held => "held".into(),
            Value::Period(ns) => units::frequency(ns),
            Value::Duty { duty_ns, period_ns } => units::percent(duty_ns, period_ns),
        })
    }
}

/// One place in the capture where a rule applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Measurement {
    /// The start of the interval.
    pub from_ns: u64,
    /// Its end, never before its start.
    pub to_ns: u64,
    /// What was found.
    pub value: Value,
    /// Whether that breaks the rule.
    pub broken: bool,
    /// How far inside the limit it is, to compare with the rule's other measurements.
    pub(super) margin: i128,
    pub(super) form: Form,
}

/// What a [`Measurement`] has found beyond its [`Value`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Plain,
    /// The time is only known to be no longer than this.
    AtMost,
    /// The time is over its greatest, in a rule that has a least as well.
    TooLong,
    Millivolts(i64),
}

impl Measurement {
    /// The voltage that was found, if the rule is about one. `value` then says nothing.
    pub fn millivolts(&self) -> Option<i64> {
        match self.form {
            Form::Millivolts(mv) => Some(mv),
            _ => None,
        }
    }
}

/// Writes what was found.
impl fmt::Display for Measurement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form {
            Form::Plain | Form::TooLong => self.value.fmt(f),
            Form::AtMost => f.pad(&format!("<= {}", self.value)),
            Form::Millivolts(mv) => f.pad(&format!("{} V", units::decimal(mv, 3))),
        }
    }
}

/// One rule of the datasheet, and what the capture shows of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The short name, such as `T5`.
    pub name: &'static str,
    /// What it is about.
    pub meaning: &'static str,
    /// The limit as text, if there is one.
    pub limit: Option<String>,
    /// Every place where it applied, oldest first.
    pub measurements: Vec<Measurement>,
    /// The outcome.
    pub verdict: Verdict,
}

impl Rule {
    pub(super) fn new(
        id: RuleId,
        limit: Option<String>,
        mut measurements: Vec<Measurement>,
    ) -> Rule {
        measurements.sort_by_key(|m| (m.from_ns, m.to_ns));
        measurements.dedup();
        let verdict = if measurements.is_empty() {
            Verdict::NotMeasured
        } else if measurements.iter().any(|m| m.broken) {
            Verdict::Broken
        } else if limit.is_none() {
            Verdict::NoLimit
        } else {
            Verdict::Kept
        };
        let (name, meaning) = id.words();
        Rule {
            name,
            meaning,
            limit,
            measurements,
            verdict,
        }
    }

    /// Which rule it is, unless another program has made it up.
    pub(crate) fn id(&self) -> Option<RuleId> {
        RuleId::named(self.name)
    }

    /// The measurement furthest outside the limit, or else nearest to it.
    pub fn worst(&self) -> Option<&Measurement> {
        self.measurements
            .iter()
            .min_by_key(|m| (!m.broken, m.margin))
    }
}

/// Every rule that applies to the panel.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    /// The panel's rules, then its converter's if it has one.
    pub rules: Vec<Rule>,
}

impl Report {
    /// The rules that were broken.
    pub fn broken(&self) -> Vec<&Rule> {
        self.with(Verdict::Broken)
    }

    /// The rules that got `verdict`.
    pub fn with(&self, verdict: Verdict) -> Vec<&Rule> {
        self.rules.iter().filter(|r| r.verdict == verdict).collect()
    }

    /// The rule called `name`.
    pub fn rule(&self, name: &str) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.name == name)
    }

    /// The count of each verdict, in one line.
    pub fn summary(&self) -> String {
        let count = |verdict| self.with(verdict).len();
        let mut text = format!(
            "{} kept, {} broken",
            count(Verdict::Kept),
            count(Verdict::Broken)
        );
        for verdict in [Verdict::NotMeasured, Verdict::NoLimit] {
            if count(verdict) > 0 {
                text += &format!(", {} {verdict}", count(verdict));
            }
        }
        text
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limits = self.rules.iter().filter_map(|rule| rule.limit.as_ref());
        let width = limits.map(String::len).fold(10, usize::max);
        let mut row = |[rule, meaning, limit, worst, verdict]: [&str; 5]| {
            writeln!(
                f,
                "{rule:<9}  {meaning:<30}  {limit:>width$}  {worst:>13}  {verdict}"
            )
        };
        row(["rule", "meaning", "limit", "worst", "verdict"])?;
        for rule in &self.rules {
            let worst = rule.worst();
            let verdict = match worst {
                Some(m) if m.broken => format!("BROKEN at {}", units::ms(m.from_ns)),
                _ => rule.verdict.to_string(),
            };
            let limit = rule.limit.as_deref().unwrap_or("-");
            let worst = worst.map_or("-".into(), |m| m.to_string());
            row([rule.name, rule.meaning, limit, &worst, &verdict])?;
        }
        Ok(())
    }
}
