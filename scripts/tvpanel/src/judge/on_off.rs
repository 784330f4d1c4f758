// SPDX-License-Identifier: GPL-2.0

//! A signal, or several that must all be high, reduced to on and off.

use crate::capture::{Signal, Timeline};

/// A line turning on or off.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// The place among the timeline's changes, which orders edges at one time.
    pub index: usize,
    pub at_ns: u64,
    pub signal: Signal,
    pub on: bool,
}

pub(super) struct OnOff {
    /// The first wired signal of those that make up the line.
    pub signal: Signal,
    initial: bool,
    edges: Vec<Edge>,
}

impl OnOff {
    /// The line that is on while all the wired ones of `signals` are, if any is wired.
    pub fn all(timeline: &Timeline, signals: &[Signal]) -> Option<OnOff> {
        let mut parts: Vec<(Signal, bool)> = timeline
            .wired()
            .filter(|(signal, _)| signals.contains(signal))
            .map(|(signal, level)| (signal, level.is_on()))
            .collect();
        let signal = parts.first()?.0;
        let initial = parts.iter().all(|part| part.1);
        let mut edges = Vec::new();
        let mut on = initial;
        for (index, change) in timeline.changes().iter().enumerate() {
            if let Some(part) = parts.iter_mut().find(|part| part.0 == change.signal) {
                part.1 = change.level.is_on();
            }
            if on != parts.iter().all(|part| part.1) {
                on = !on;
                edges.push(Edge {
                    index,
                    at_ns: change.at_ns,
                    signal: change.signal,
                    on,
                });
            }
        }
        Some(OnOff {
            signal,
            initial,
            edges,
        })
    }

    /// One line for each wired one of `signals`.
    pub fn each(timeline: &Timeline, signals: &[Signal]) -> Vec<OnOff> {
        let line = |&signal| OnOff::all(timeline, &[signal]);
        signals.iter().filter_map(line).collect()
    }

    pub fn rises(&self) -> impl Iterator<Item = Edge> + '_ {
        self.edges.iter().copied().filter(|edge| edge.on)
    }

    pub fn falls(&self) -> impl Iterator<Item = Edge> + '_ {
        self.edges.iter().copied().filter(|edge| !edge.on)
    }

    pub fn before(&self, moment: Edge) -> Option<Edge> {
        let count = self.edges.partition_point(|e| e.index < moment.index);
        self.edges[..count].last().copied()
    }

    pub fn after(&self, moment: Edge) -> Option<Edge> {
        let count = self.edges.partition_point(|e| e.index <= moment.index);
        self.edges.get(count).copied()
    }

    /// Whether the line was on from `from_ns` until after `to_ns`.
    pub fn is_on_throughout(&self, from_ns: u64, to_ns: u64) -> bool {
        let (earlier, later) = self
            .edges
            .split_at(self.edges.partition_point(|e| e.at_ns <= from_ns));
        earlier.last().map_or(self.initial, |edge| edge.on)
            && later.first().is_none_or(|edge| edge.at_ns > to_ns)
    }

    /// Whether the line was on just before `moment`.
    pub fn is_on(&self, moment: Edge) -> bool {
        self.before(moment).map_or(self.initial, |edge| edge.on)
    }
}
