// SPDX-License-Identifier: GPL-2.0

//! Turns the edges of a square wave into the periods and duties that made them.

use super::{Level, Step};
use crate::units::MS;

/// A level that lasts longer than this is steady. No backlight dims at under 40 Hz.
const STEADY_NS: u64 = 25 * MS;

/// A wave that is given edge by edge. It keeps the settings, and not the edges.
pub(super) struct Square {
    start_ns: u64,
    /// Known only once every edge has been given.
    end_ns: u64,
    /// How much two cycles of one setting may differ.
    jitter_ns: u64,
    /// The pulse that has not fallen yet.
    open: Option<Pulse>,
    bursts: Vec<Burst>,
    /// The number of bursts and of their runs.
    pub size: usize,
}

/// Pulses with no steady low between them, split wherever the period or the duty changes.
struct Burst {
    first_rise: Option<Step>,
    /// This pulse is in no run yet, since the next one gives its period.
    last: Pulse,
    runs: Vec<Run>,
}

#[derive(Clone, Copy, Default)]
struct Pulse {
    /// Absent if the line was high when the capture began.
    rise: Option<Step>,
    /// Absent if it was high when the capture ended.
    fall: Option<Step>,
}

/// Consecutive cycles with the same period and duty, or a steady high level if `cycles` is 0.
struct Run {
    start: Option<Step>,
    first: (u64, u64),
    sum: (u64, u64),
    cycles: u64,
}

impl Run {
    fn steady(start: Option<Step>) -> Run {
        Run {
            start,
            first: (0, 0),
            sum: (0, 0),
            cycles: 0,
        }
    }

    fn level(&self) -> Level {
        let mean = |sum: u64| sum.checked_add(self.cycles / 2)?.checked_div(self.cycles);
        match (mean(self.sum.0), mean(self.sum.1)) {
            (Some(period_ns), Some(duty_ns)) if duty_ns > 0 => Level::Pwm { period_ns, duty_ns },
            _ => Level::High,
        }
    }
}

impl Square {
    pub fn new(starts_high: bool, start_ns: u64, jitter_ns: u64) -> Square {
        Square {
            start_ns,
            end_ns: start_ns,
            jitter_ns,
            open: starts_high.then(Pulse::default),
            bursts: Vec::new(),
            size: 0,
        }
    }

    pub fn push(&mut self, edge: Step) {
        if edge.level.is_on() {
            self.open.get_or_insert(Pulse {
                rise: Some(edge),
                fall: None,
            });
        } else if let Some(pulse) = self.open.take() {
            self.add(Pulse {
                fall: Some(edge),
                ..pulse
            });
        }
    }

    fn add(&mut self, pulse: Pulse) {
        match self.bursts.pop() {
            Some(mut burst) if self.rise(pulse) - self.fall(burst.last) <= STEADY_NS => {
                self.count_last(&mut burst, Some(pulse));
                self.bursts.push(Burst {
                    last: pulse,
                    ..burst
                });
            }
            earlier => {
                self.size += 1;
                self.bursts.extend(earlier);
                self.bursts.push(Burst {
                    first_rise: pulse.rise,
                    last: pulse,
                    runs: Vec::new(),
                });
            }
        }
    }

    /// Returns the level before the capture and the changes of setting.
    ///
    /// A wave was stopped somewhere between its last fall and the time when the next rise was due.
    /// `stops_late` picks the later, for a PWM that must outlast the backlight's on/off pin (BLON).
    /// The earlier is for one that itself puts the lamp out.
    pub fn describe(mut self, end_ns: u64, stops_late: bool) -> (Level, Vec<Step>) {
        self.end_ns = end_ns;
        if let Some(pulse) = self.open.take() {
            self.add(pulse);
        }
        let mut initial = Level::Low;
        let mut steps = Vec::new();
        for mut burst in std::mem::take(&mut self.bursts) {
            self.count_last(&mut burst, None);
            let runs = without_odd_cycles(burst.runs, burst.first_rise);
            for (place, run) in runs.iter().enumerate() {
                let level = run.level();
                let first = place == 0 && steps.is_empty() && !initial.is_on();
                match run.start {
                    Some(start) if !(first && self.began_in_a_gap(start, level)) => {
                        steps.push(Step { level, ..start });
                    }
                    _ => initial = level,
                }
            }
            if let Some(run) = runs.last() {
                steps.extend(self.stop(burst.last, run.level(), stops_late));
            }
        }
        (initial, steps)
    }

    fn rise(&self, pulse: Pulse) -> u64 {
        pulse.rise.map_or(self.start_ns, |rise| rise.at_ns)
    }

    fn fall(&self, pulse: Pulse) -> u64 {
        pulse.fall.map_or(self.end_ns, |fall| fall.at_ns)
    }

    fn width(&self, pulse: Pulse) -> u64 {
        self.fall(pulse).saturating_sub(self.rise(pulse))
    }

    fn slack(&self, period_ns: u64) -> u64 {
        self.jitter_ns.max(period_ns / 200)
    }

    /// Whether the capture began in the low part of a wave that was already running.
    fn began_in_a_gap(&self, first_rise: Step, level: Level) -> bool {
        let waited = first_rise.at_ns.saturating_sub(self.start_ns);
        matches!(level, Level::Pwm { period_ns, duty_ns } if waited <= period_ns - duty_ns)
    }

    /// Adds the last pulse of a burst to its runs.
    fn count_last(&mut self, burst: &mut Burst, next: Option<Pulse>) {
        let duty = self.width(burst.last);
        let run = match (burst.last.rise, next) {
            (rise, _) if duty > STEADY_NS => Run::steady(rise),
            (Some(rise), Some(next)) => {
                let period = self.rise(next) - rise.at_ns;
                let near = |a: u64, b: u64| a.abs_diff(b) <= self.slack(period);
                let is_like = |run: &&mut Run| {
                    run.cycles > 0 && near(run.first.0, period) && near(run.first.1, duty)
                };
                if let Some(run) = burst.runs.last_mut().filter(is_like) {
                    run.sum = (run.sum.0 + period, run.sum.1 + duty);
                    run.cycles += 1;
                    return;
                }
                Run {
                    start: Some(rise),
                    first: (period, duty),
                    sum: (period, duty),
                    cycles: 1,
                }
            }
            _ => return,
        };
        self.size += 1;
        burst.runs.push(run);
    }

    /// The step that ends a burst whose last pulse is `pulse`, if the capture shows it ending.
    fn stop(&self, pulse: Pulse, level: Level, stops_late: bool) -> Option<Step> {
        let fall = pulse.fall?;
        let Level::Pwm { period_ns, duty_ns } = level else {
            return Some(fall);
        };
        let slack = self.slack(period_ns);
        if self.width(pulse).abs_diff(duty_ns) > slack {
            return Some(fall);
        }
        let missed = fall.at_ns.saturating_add(period_ns - duty_ns);
        let late = Step {
            at_ns: missed,
            place: usize::MAX,
            ..fall
        };
        (missed.saturating_add(slack) < self.end_ns).then_some(if stops_late { late } else { fall })
    }
}

/// A single cycle that is unlike the runs beside it is no setting of its own. It comes from a
/// controller that changed its setting in the middle of a period.
fn without_odd_cycles(runs: Vec<Run>, first_rise: Option<Step>) -> Vec<Run> {
    let single = |place: usize| runs.get(place).map(|run| run.cycles == 1);
    let odd: Vec<bool> = (0..runs.len())
        .map(|place| {
            let around = [place.checked_sub(1).and_then(single), single(place + 1)];
            runs[place].cycles == 1 && runs.len() > 1 && !around.contains(&Some(true))
        })
        .collect();
    let mut start = Some(first_rise);
    let mut kept = Vec::new();
    for (run, odd) in runs.into_iter().zip(odd) {
        if odd {
            start.get_or_insert(run.start);
        } else {
            let start = start.take().unwrap_or(run.start);
            kept.push(Run { start, ..run });
        }
    }
    if kept.is_empty() {
        kept.push(Run::steady(start.flatten()));
    }
    kept
}
