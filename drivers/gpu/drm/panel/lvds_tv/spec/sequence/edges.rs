// SPDX-License-Identifier: GPL-2.0

//! Records how each step went.
//!
//! Edges are stamped after the step, so a slow regulator or expander can only lengthen a wait.

use super::{
    Action,
    Demo,
    Duty,
    Hardware,
    Health,
    HostState,
    Instant,
    Interval,
    Line,
    Lines,
    Sequence,
    StepResult,
    POLL,
    SETTLE, //
};

impl Sequence {
    pub(super) fn record(
        &mut self,
        action: Action,
        outcome: StepResult,
        hardware: &mut impl Hardware,
    ) {
        let now = hardware.now();
        let done = outcome != StepResult::Failed;

        match action {
            Action::ReadErr => {
                self.lamp.health = match outcome {
                    StepResult::Fault => Health::Fault,
                    StepResult::Done if self.lamp.err_interrupt => Health::Good,
                    _ => Health::CheckAt(now + POLL),
                };
            }
            Action::Set(Line::Demo, on) if done => self.panel.demo = on.into(),
            Action::Set(Line::Demo, _) => {
                self.panel.demo = Demo::Unknown;
                self.failing.refuse(Line::Demo);
            }
            Action::Dim(brightness) => {
                let running = self.lamp.on.has(Line::Pwm);

                self.lamp.duty = match (done, running) {
                    (true, _) => Duty::At(brightness),
                    (false, true) => Duty::Refused,
                    (false, false) => Duty::Unknown,
                };
                if !running {
                    self.record_on(Line::Pwm, outcome, now, hardware);
                }
            }
            Action::Set(line, true) => self.record_on(line, outcome, now, hardware),
            Action::Set(line, false) => self.record_off(line, outcome, now, hardware),
        }
    }

    fn record_on(
        &mut self,
        line: Line,
        outcome: StepResult,
        now: Instant,
        hardware: &mut impl Hardware,
    ) {
        let done = outcome != StepResult::Failed;
        let arrives = match outcome {
            // A supply that another user has kept on is long past every wait that counts from it.
            StepResult::KeptOn if Lines::POWER.has(line) => self.at.valid,
            _ if line == Line::Pwm => now + self.plan.pwm_lag,
            StepResult::Done if self.plan.rising.has(line) => now + self.plan.longest_rise(line),
            _ => now,
        };

        self.failing.tried_on(line, done);
        match done {
            true if Lines::LAMP.has(line) => self.lamp_rose(line, now, arrives, hardware),
            true => self.panel_rose(line, now, arrives, hardware),
            // The panel cannot be powered, so what is on of it has to go off again.
            false if Lines::POWER.has(line) => self.host = HostState::Off,
            false => {}
        }
    }

    fn record_off(
        &mut self,
        line: Line,
        outcome: StepResult,
        now: Instant,
        hardware: &mut impl Hardware,
    ) {
        let done = outcome != StepResult::Failed;

        if Lines::LAMP.has(line) {
            self.lamp_fell(line, done, now);
        } else {
            self.panel_fell(line, outcome, now, hardware);
        }
        self.failing.tried_off(line, done, now);
    }

    fn panel_rose(
        &mut self,
        line: Line,
        now: Instant,
        valid: Instant,
        hardware: &mut impl Hardware,
    ) {
        if Lines::POWER.has(line) {
            self.at.valid = valid;
            if !self.panel.power().any() {
                self.at.powered = Some(now);
                hardware.measured(Interval::T4, now.since(self.at.unpowered));
            }
        }
        if line == Line::Release {
            self.at.released = now;
        }
        self.panel.on.set(line, true);
    }

    fn panel_fell(
        &mut self,
        line: Line,
        outcome: StepResult,
        now: Instant,
        hardware: &mut impl Hardware,
    ) {
        self.panel.on.set(line, false);
        if !Lines::POWER.has(line) {
            return;
        }

        // A supply that another user keeps on has not gone off, and starts no T4.
        if outcome != StepResult::KeptOn {
            self.at.unpowered = now;
        }
        if self.panel.demo == Demo::On {
            self.panel.demo = Demo::Unknown;
        }
        if !self.panel.power().any() {
            self.at.powered = None;
            if let Some(stopped) = self.at.video_off.take() {
                hardware.measured(Interval::T3, now.since(stopped));
            }
        }
    }

    fn lamp_rose(
        &mut self,
        line: Line,
        now: Instant,
        arrives: Instant,
        hardware: &mut impl Hardware,
    ) {
        match line {
            Line::Vbl => self.at.vbl = arrives,
            Line::Pwm => self.at.pwm = arrives,
            _ => {}
        }
        if Some(line) == self.switch() {
            self.at.lit = arrives;
            self.lamp.check_at(arrives + SETTLE);
            hardware.measured(Interval::T5, now.since(self.at.video));
        }
        self.lamp.on.set(line, true);
    }

    fn lamp_fell(&mut self, line: Line, done: bool, now: Instant) {
        // If the lamp's switch is stuck, it is one of the other lines that puts the lamp out. A
        // retry that fails is no edge, or a wait longer than the time between retries would never
        // end.
        let puts_out = self.may_be_lit() && (done || self.lamp.on.has(line));
        let mut arrives = now;

        if line == Line::Pwm && done {
            arrives = now + self.plan.pwm_lag;
            self.at.pwm = arrives;
        }
        if puts_out || done && Some(line) == self.switch() {
            self.at.dark = self.at.dark.max(arrives);
        }
        self.lamp.on.set(line, false);
    }
}
