// SPDX-License-Identifier: GPL-2.0

//! A simulated board, whose lines can be slow or fail.

use crate::{
    rules::Rules,
    spec::{
        line::{Line, Lines},
        sequence::{Action, Hardware, Interval, StepResult},
        units::{Instant, Micros},
    },
};

/// More actions than this in one event mean that the sequence is going round in circles.
const RUNAWAY: u32 = 10_000;

/// What goes wrong during an event.
#[derive(Clone, Copy, Debug, Default)]
pub struct Faults {
    /// The lines on which every call fails.
    pub dead: Lines,
    /// The lines on which the next call fails.
    pub once: Lines,
    /// Whether ERR shows a fault.
    pub err: bool,
}

#[derive(Clone, Debug)]
pub struct Bench<'a> {
    pub rules: Rules<'a>,
    pub now: u64,
    pub faults: Faults,
    /// How long an action takes.
    pub latency: u64,
    /// Whether another user keeps VCC on.
    pub vcc_shared: bool,
    /// The lines that were used during this event.
    pub touched: Lines,
    actions: u32,
    vcc_fell: u64,
    /// When LVDS had stopped, as known before the last action.
    stopped: Option<u64>,
}

impl<'a> Bench<'a> {
    pub fn new(rules: Rules<'a>, now: u64) -> Self {
        Self {
            rules,
            now,
            faults: Faults::default(),
            latency: 0,
            vcc_shared: false,
            touched: Lines::NONE,
            actions: 0,
            vcc_fell: 0,
            stopped: None,
        }
    }

    pub fn start_event(&mut self, faults: Faults) {
        self.faults = faults;
        self.touched = Lines::NONE;
        self.actions = 0;
    }

    /// Has the other user of VCC take or release it.
    pub fn toggle_vcc_user(&mut self) {
        self.vcc_shared = !self.vcc_shared;
        if !self.vcc_shared && !self.rules.holds_vcc() {
            self.vcc_fell = self.now;
            self.rules.vcc_fell(self.now);
        }
    }
}

impl Hardware for Bench<'_> {
    fn now(&self) -> Instant {
        Instant(self.now)
    }

    fn vcc_fell_at(&self) -> Instant {
        Instant(self.vcc_fell)
    }

    fn perform(&mut self, action: Action) -> StepResult {
        let line = match action {
            Action::Set(line, _) => line,
            Action::Dim(_) => Line::Pwm,
            Action::ReadErr => Line::Err,
        };
        let outcome = match action {
            _ if (self.faults.dead | self.faults.once).has(line) => StepResult::Failed,
            Action::ReadErr if self.faults.err => StepResult::Fault,
            Action::Set(Line::Vcc, _) if self.vcc_shared => StepResult::KeptOn,
            _ => StepResult::Done,
        };
        let start = self.now;

        self.actions += 1;
        assert!(
            self.actions < RUNAWAY,
            "{action:?} without end: {:?}",
            self.rules.broken
        );
        self.faults.once.set(line, false);
        self.touched.set(line, true);
        self.now += self.latency;
        if (action, outcome) == (Action::Set(Line::Vcc, false), StepResult::Done) {
            self.vcc_fell = self.now;
        }
        self.stopped = self.rules.stopped();
        self.rules.acted(action, outcome, start, self.now);
        outcome
    }

    fn measured(&mut self, interval: Interval, time: Micros) {
        self.rules
            .measured(interval, time.0, self.stopped, self.now);
    }
}
