// SPDX-License-Identifier: GPL-2.0

//! Turns the edges of a square wave into the periods and duties that made them.

use super::{Level, Step};
use crate::units::MS;

/// A level that lasts longer than this is steady. No backlight dims at under 40 Hz.
const STEADY_NS: u64 = 25 * MS;

/// The circumstances in which a wave was sampled.
pub(super) struct Wave {
    pub start_ns: u64,
    pub end_ns: u64,
    /// How much two cycles of one setting may differ.
    pub jitter_ns: u64,
    /// Which moment counts as the end of a wave. It was stopped somewhere between its last fall and
    /// the time when the next rise was due. True picks the later, for a PWM that must outlast the
    /// backlight's on/off pin (BLON). False picks the earlier, for one that itself puts the lamp
    /// out.
    pub stops_late: bool,
}

#[derive(Clone, Copy)]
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
    fn level(&self) -> Level {
        let mean = |sum: u64| sum.checked_add(self.cycles / 2)?.checked_div(self.cycles);
        match (mean(self.sum.0), mean(self.sum.1)) {
            (Some(period_ns), Some(duty_ns)) if duty_ns > 0 => Level::Pwm { period_ns, duty_ns },
            _ => Level::High,
        }
    }
}

impl Wave {
    /// Returns the level before the capture and the changes of setting.
    pub fn describe(&self, starts_high: bool, edges: &[Step]) -> (Level, Vec<Step>) {
        let mut pulses = Vec::new();
        let mut open = starts_high.then_some(None);
        for &edge in edges {
            if edge.level.is_on() {
                open.get_or_insert(Some(edge));
            } else if let Some(rise) = open.take() {
                pulses.push(Pulse {
                    rise,
                    fall: Some(edge),
                });
            }
        }
        pulses.extend(open.map(|rise| Pulse { rise, fall: None }));

        let mut initial = Level::Low;
        let mut steps = Vec::new();
        for burst in pulses.chunk_by(|&a, &b| self.rise(b) - self.fall(a) <= STEADY_NS) {
            let runs = self.runs(burst);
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
            if let (Some(&pulse), Some(run)) = (burst.last(), runs.last()) {
                steps.extend(self.stop(pulse, run.level()));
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

    /// Splits a burst, which is pulses with no steady low between them, wherever the period or the
    /// duty changes.
    fn runs(&self, burst: &[Pulse]) -> Vec<Run> {
        let steady = |start| Run {
            start,
            first: (0, 0),
            sum: (0, 0),
            cycles: 0,
        };
        let mut runs: Vec<Run> = Vec::new();
        for (place, &pulse) in burst.iter().enumerate() {
            let duty = self.width(pulse);
            if duty > STEADY_NS {
                runs.push(steady(pulse.rise));
                continue;
            }
            let (Some(rise), Some(&next)) = (pulse.rise, burst.get(place + 1)) else {
                continue;
            };
            let period = self.rise(next) - rise.at_ns;
            let near = |a: u64, b: u64| a.abs_diff(b) <= self.slack(period);
            match runs.last_mut() {
                Some(run)
                    if run.cycles > 0 && near(run.first.0, period) && near(run.first.1, duty) =>
                {
                    run.sum = (run.sum.0 + period, run.sum.1 + duty);
                    run.cycles += 1;
                }
                _ => runs.push(Run {
                    start: Some(rise),
                    first: (period, duty),
                    sum: (period, duty),
                    cycles: 1,
                }),
            }
        }

        // A single cycle that is unlike the runs beside it is no setting of its own. It comes from
        // a controller that changed its setting in the middle of a period.
        let single = |place: usize| runs.get(place).map(|run| run.cycles == 1);
        let odd: Vec<bool> = (0..runs.len())
            .map(|place| {
                let around = [place.checked_sub(1).and_then(single), single(place + 1)];
                runs[place].cycles == 1 && runs.len() > 1 && !around.contains(&Some(true))
            })
            .collect();
        let mut start = burst.first().map(|pulse| pulse.rise);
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
            kept.push(steady(start.flatten()));
        }
        kept
    }

    /// The step that ends a burst whose last pulse is `pulse`, if the capture shows it ending.
    fn stop(&self, pulse: Pulse, level: Level) -> Option<Step> {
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
        (missed.saturating_add(slack) < self.end_ns).then_some(if self.stops_late {
            late
        } else {
            fall
        })
    }
}
