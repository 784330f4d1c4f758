// SPDX-License-Identifier: GPL-2.0

//! Measurements between edges, from which the rules are built.

use super::{
    on_off::{Edge, OnOff},
    report::Form,
    Measurement, Rule, RuleId, Value,
};
use crate::units::MS;

/// Compares intervals with limits, allowing each edge to be off by a tolerance.
#[derive(Clone, Copy)]
pub(super) struct Gauge {
    pub tolerance_ns: u64,
}

impl Gauge {
    /// A measurement that lies `margin` nanoseconds inside its limit.
    pub fn measure(self, from_ns: u64, to_ns: u64, value: Value, margin: i128) -> Measurement {
        Measurement {
            from_ns,
            to_ns,
            value,
            broken: margin + i128::from(self.tolerance_ns) < 0,
            margin,
            form: Form::Plain,
        }
    }

    pub fn held(self, at_ns: u64) -> Measurement {
        self.measure(at_ns, at_ns, Value::Held, i128::from(u64::MAX))
    }

    /// An interval that must last no longer than `max_ms`.
    pub fn at_most(self, from_ns: u64, to_ns: u64, max_ms: Option<u64>) -> Measurement {
        let length = i128::from(to_ns - from_ns);
        let max_ns = max_ms.map_or(u64::MAX, |ms| ms * MS);
        self.measure(
            from_ns,
            to_ns,
            Value::Time(length),
            i128::from(max_ns) - length,
        )
    }

    /// An interval whose end was not seen. It can show `max_ms` broken, but never kept.
    pub fn unfinished(self, from_ns: u64, to_ns: u64, max_ms: Option<u64>) -> Option<Measurement> {
        let so_far = self.at_most(from_ns, to_ns, max_ms);
        so_far.broken.then_some(Measurement {
            value: Value::AtLeast(to_ns - from_ns),
            ..so_far
        })
    }

    /// Measures how long `line` had been at the level `on` by `moment`, which must be `min_ms` or
    /// more.
    ///
    /// The time is negative if the line got there only after `moment`. Gives nothing if it has been
    /// at that level since before the capture, for an unknown time.
    pub fn lead(self, line: &OnOff, on: bool, min_ms: u32, moment: Edge) -> Option<Measurement> {
        let min_ns = i128::from(min_ms) * i128::from(MS);
        if line.is_on(moment) == on {
            let since = line.before(moment)?.at_ns;
            let length = i128::from(moment.at_ns - since);
            return Some(self.measure(since, moment.at_ns, Value::Time(length), length - min_ns));
        }
        let Some(late) = line.after(moment) else {
            let signal = line.before(moment).map_or(line.signal, |edge| edge.signal);
            let value = Value::Stuck { signal, high: !on };
            return Some(self.measure(moment.at_ns, moment.at_ns, value, i128::MIN));
        };
        let length = -i128::from(late.at_ns - moment.at_ns);
        let mut wrong = self.measure(
            moment.at_ns,
            late.at_ns,
            Value::Time(length),
            length - min_ns,
        );
        // In an exact capture, two edges with the same time stamp still have an order, so the wrong
        // one breaks the rule even though no time lies between them.
        wrong.broken |= self.tolerance_ns == 0;
        Some(wrong)
    }

    /// `line` must be `on` at `moment`, for however short a time.
    pub fn order(self, line: &OnOff, on: bool, moment: Edge) -> Measurement {
        self.lead(line, on, 0, moment)
            .unwrap_or(self.held(moment.at_ns))
    }

    /// The edge `moment` must come while `line` is off. If the line is on, the miss is the time to
    /// its nearer edge: the rise before `moment`, or the fall after it.
    pub fn steady(self, line: &OnOff, moment: Edge) -> Measurement {
        let too_early = self.order(line, false, moment);
        let Some(start) = line.before(moment).filter(|edge| edge.on) else {
            return too_early;
        };
        let length = -i128::from(moment.at_ns - start.at_ns);
        let mut too_late = self.measure(start.at_ns, moment.at_ns, Value::Time(length), length);
        too_late.broken |= self.tolerance_ns == 0;
        std::cmp::max_by_key(too_early, too_late, |m| m.margin)
    }

    /// Each of `chain` rises only after those before it.
    pub fn rising_in_order(self, chain: &[OnOff]) -> Vec<Measurement> {
        let mut found = Vec::new();
        for (first, second) in pairs(chain) {
            found.extend(second.rises().map(|rise| self.order(first, true, rise)));
            found.extend(self.on_from_the_start(second, first));
        }
        found
    }

    /// Each of `chain` falls only after those after it.
    pub fn falling_in_reverse(self, chain: &[OnOff]) -> Vec<Measurement> {
        let mut found = Vec::new();
        for (first, second) in pairs(chain) {
            found.extend(first.falls().map(|fall| self.order(second, false, fall)));
        }
        found
    }

    /// Catches a `second` that rose before the capture and is still on when `first` rises.
    pub fn on_from_the_start(self, second: &OnOff, first: &OnOff) -> Option<Measurement> {
        let rise = first.rises().next()?;
        let value = Value::Stuck {
            signal: second.signal,
            high: true,
        };
        (second.is_on(rise) && second.before(rise).is_none())
            .then(|| self.measure(rise.at_ns, rise.at_ns, value, i128::MIN))
    }

    /// Measures each time for which `line` was off before it came on again, against `min_ms`.
    pub fn rests(self, line: &OnOff, min_ms: u32) -> Vec<Measurement> {
        let rest = |rise| self.lead(line, false, min_ms, rise);
        line.rises().filter_map(rest).collect()
    }
}

/// Every line with each that comes after it.
fn pairs(chain: &[OnOff]) -> impl Iterator<Item = (&OnOff, &OnOff)> {
    let with_later = move |(place, first)| chain.iter().skip(place + 1).map(move |l| (first, l));
    chain.iter().enumerate().flat_map(with_later)
}

pub(super) fn minimum(id: RuleId, min_ms: u32, found: Vec<Measurement>) -> Rule {
    Rule::new(id, Some(format!(">= {min_ms} ms")), found)
}

pub(super) fn maximum(id: RuleId, max_ms: Option<u64>, found: Vec<Measurement>) -> Rule {
    Rule::new(id, max_ms.map(|ms| format!("<= {ms} ms")), found)
}

pub(super) fn ordering(id: RuleId, found: Vec<Measurement>) -> Rule {
    Rule::new(id, Some("in order".into()), found)
}
