// SPDX-License-Identifier: GPL-2.0

//! Turns the edges that a probe saw into the levels that were meant.

use super::{Level, Step};
use crate::units::MS;
use std::ops::Range;

/// A line is a clock if it has a burst of at least this many edges.
const CLOCK_EDGES: usize = 64;
/// That burst must also outlast this or half of the capture, which the chatter of a ramp does not.
const CLOCK_NS: u64 = 10 * MS;
/// Fewer edges than this are a clock's line moving to another resting level.
const FEWEST_EDGES: usize = 8;
/// A clock has stopped once it is still for this many of its usual gaps, and at least for 1 ms. An
/// analyser is far slower than LVDS, so it sees only some of the edges, and those unevenly.
const GAPS: u64 = 20;
/// The longest usual gap between the edges that are seen of a clock.
const SLOWEST_NS: u64 = 5 * MS;

fn bursts(edges: &[Step], within_ns: u64) -> impl Iterator<Item = (Step, Step, usize)> + '_ {
    let bursts = edges.chunk_by(move |a, b| b.at_ns - a.at_ns < within_ns);
    bursts.map(|burst| (burst[0], burst[burst.len() - 1], burst.len()))
}

/// Drops the steps that change nothing.
fn edges(mut level: Option<Level>, steps: &[Step]) -> Vec<Step> {
    let changes = |step: &&Step| level.replace(step.level) != Some(step.level);
    steps.iter().filter(changes).copied().collect()
}

/// Drops the pulses that are shorter than the tolerance, as a slow ramp makes at a threshold.
///
/// A line that bounces counts as on once it has settled, and as off from its first fall.
pub(super) fn without_bounces(
    initial: Option<Level>,
    steps: &[Step],
    tolerance_ns: u64,
) -> Vec<Step> {
    let mut steady = Vec::new();
    for (first, last, count) in bursts(&edges(initial, steps), tolerance_ns) {
        match (count % 2, last.level.is_on()) {
            (1, true) => steady.push(last),
            (1, false) => steady.push(first),
            // The line came back to where it was. If that took long, it was no bounce.
            _ if last.at_ns - first.at_ns >= tolerance_ns => steady.extend([first, last]),
            _ => {}
        }
    }
    steady
}

/// A line that may be a clock, as its bursts of edges. A clock may rest at either level.
pub(super) struct Clock {
    /// The time without an edge after which it has stopped.
    still_ns: u64,
    /// The first edge and the last of each, and the number of its edges.
    pub bursts: Vec<(Step, Step, usize)>,
}

impl Clock {
    /// Starts with `steps`, unless they are too few or too slow for a clock's.
    pub fn new(steps: &[Step], tolerance_ns: u64) -> Option<Clock> {
        let edges = edges(None, steps);
        let mut gaps: Vec<_> = edges
            .windows(2)
            .map(|pair| pair[1].at_ns - pair[0].at_ns)
            .collect();
        let middle = (edges.len() >= CLOCK_EDGES).then_some(gaps.len() / 2)?;
        let usual = Some(*gaps.select_nth_unstable(middle).1).filter(|&gap| gap <= SLOWEST_NS)?;
        let still_ns = (usual * GAPS).max(MS).max(tolerance_ns);
        let bursts = bursts(&edges, still_ns).collect();
        Some(Clock { still_ns, bursts })
    }

    pub fn push(&mut self, edge: Step) {
        match self.bursts.last_mut() {
            Some((_, last, _)) if last.level == edge.level => {}
            Some((_, last, count)) if edge.at_ns - last.at_ns < self.still_ns => {
                (*last, *count) = (edge, *count + 1);
            }
            _ => self.bursts.push((edge, edge, 1)),
        }
    }

    /// If the line is a clock, returns whether that ran before the capture, and when it started and
    /// stopped.
    pub fn running(mut self, span: Range<u64>, tolerance_ns: u64) -> Option<(Level, Vec<Step>)> {
        let still_ns = self.still_ns;
        self.bursts.retain(|burst| burst.2 >= FEWEST_EDGES);
        let long = CLOCK_NS
            .max(tolerance_ns)
            .min(span.end.saturating_sub(span.start) / 2);
        self.bursts.iter().find(|(first, last, count)| {
            *count >= CLOCK_EDGES && last.at_ns - first.at_ns > long
        })?;

        let mut initial = Level::Low;
        let mut running = Vec::new();
        for (first, last, _) in self.bursts {
            if first.at_ns.saturating_sub(span.start) < still_ns {
                initial = Level::High;
            } else {
                running.push(Step {
                    level: Level::High,
                    ..first
                });
            }
            if span.end.saturating_sub(last.at_ns) >= still_ns {
                running.push(Step {
                    level: Level::Low,
                    ..last
                });
            }
        }
        Some((initial, running))
    }
}
