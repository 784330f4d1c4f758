// SPDX-License-Identifier: GPL-2.0

//! Judges each write, and follows the levels that it leaves.

use super::{Rules, Video};
use crate::{
    datasheet::{SECOND, SETTLE},
    spec::{
        line::Line,
        sequence::{Action, StepResult},
    },
};

/// Returns the lines before and after `line`, if it is among them.
fn around(order: &[Line], line: Line) -> Option<(&[Line], &[Line])> {
    let index = order.iter().position(|other| *other == line)?;

    Some((&order[..index], &order[index + 1..]))
}

impl Rules<'_> {
    /// Judges an action that took from `start` to `end`.
    pub fn acted(&mut self, action: Action, outcome: StepResult, start: u64, end: u64) {
        let done = outcome != StepResult::Failed;
        let settled = self.lit() && start >= self.at.lit + SETTLE;

        match action {
            Action::ReadErr => {
                let polled = !self.rig.wiring.err_interrupt || !done;

                self.require(self.rig.has(Line::Err), "only wired lines are used");
                self.require(
                    settled,
                    "ERR is ignored while the converter is off or starting",
                );
                self.is.fault |= outcome == StepResult::Fault;
                self.at.read_err = polled.then_some(end + SECOND);
            }
            Action::Set(Line::Demo, on) => {
                let answers = self.showing() && start >= self.at.video + self.rig.times.t5;

                self.require(self.rig.has(Line::Demo), "only wired lines are used");
                self.require(answers, "the demo is sent after T5 of video");
                self.require(on == self.is.settings.has(Line::Demo), "the demo is as set");
                self.is.demo = done.then_some(on);
                self.is.refused.set(Line::Demo, !done);
            }
            Action::Dim(brightness) => {
                self.require(
                    brightness == self.is.brightness,
                    "the duty is the last one written",
                );
                self.is.duty = done.then_some(brightness);
                if self.high(Line::Pwm) {
                    self.require(settled, "the duty is left alone while the converter starts");
                    self.is.duty_refused = !done;
                } else {
                    self.check_rise(Line::Pwm, start);
                    self.rise(Line::Pwm, outcome, end);
                }
            }
            Action::Set(line, true) => {
                self.require(line != Line::Pwm, "the PWM starts with a duty");
                self.check_rise(line, start);
                self.rise(line, outcome, end);
            }
            Action::Set(line, false) => {
                self.check_fall(line, start, end);
                self.fall(line, outcome, end);
            }
        }
    }

    fn check_rise(&mut self, line: Line, start: u64) {
        let rig = self.rig;
        let (earliest, rule) = self.may_rise(line);
        let in_order = |(before, after): (&[Line], &[Line])| {
            before.iter().all(|&line| self.high(line)) && after.iter().all(|&line| self.low(line))
        };
        let power = around(&rig.power, line).map(in_order);
        let lamp = around(&rig.lamp, line).map(in_order);

        self.require(rig.has(line), "only wired lines are used");
        self.require(!self.high(line), "no line is turned on twice");
        if let Some(in_order) = power {
            self.require(in_order, "the order of power on");
            self.require(rig.options.iter().all(|&pin| self.low(pin)), "T7");
            self.require(self.put_out(), "the lamp is out when power comes");
        } else if let Some(in_order) = lamp {
            let set = |&pin: &Line| self.high(pin) == self.wanted(pin) || self.troubled(&[pin]);

            self.require(
                rig.options.iter().all(set),
                "option pins come before the lamp",
            );
            self.require(
                self.powered(),
                "the lamp is never lit on an unpowered panel",
            );
            self.require(self.is.running, "the lamp is lit only under video");
            self.require(!self.is.fault, "the lamp is never lit after a fault");
            self.require(in_order, "the order of the converter on");
        } else {
            let set = |&pin: &Line| {
                pin == line || self.high(pin) == self.wanted(pin) || self.troubled(&[pin])
            };

            self.require(
                line != Line::Release || rig.options.iter().all(set),
                "the reset is released last",
            );
            self.require(self.powered(), "T7");
        }
        self.require(self.wanted(line), "only what is wanted is turned on");
        self.require(
            !self.is.refused.has(line),
            "a line that failed waits to be asked for",
        );
        self.require(start >= earliest, rule);
        self.require(
            start >= self.is_to_rise(line),
            "the PWM starts as late as it can",
        );
    }

    fn rise(&mut self, line: Line, outcome: StepResult, end: u64) {
        let done = outcome != StepResult::Failed;
        // A supply that another user has kept on has long risen.
        let arrives = match outcome {
            StepResult::KeptOn => self.at.valid,
            _ => end + self.rig.rise(line),
        };

        if done && self.rig.power.contains(&line) {
            self.at.valid = arrives;
        }
        self.is.high.set(line, done);
        self.is.doubt.set(line, !done);
        self.is.refused.set(line, !done);
        self.is.stuck.set(line, false);

        match line {
            _ if !done && self.rig.power.contains(&line) => self.is.video = Video::Off,
            _ if !done => {}
            Line::Vcc => self.at.powered = Some(end),
            Line::Release => self.at.released = end,
            Line::Vbl => self.at.vbl = arrives,
            Line::Pwm => self.at.pwm = arrives,
            _ => {}
        }
        if self.lit() && self.rig.switch() == Some(line) {
            self.at.lit = arrives;
            self.at.read_err = Some(arrives + SETTLE);
        }
    }

    fn check_fall(&mut self, line: Line, start: u64, end: u64) {
        let rig = self.rig;

        self.require(!self.low(line), "no line is turned off twice");
        if let Some((_, after)) = around(&rig.lamp, line) {
            self.require(self.down(after), "the order of the converter off");
        }
        if let Some((_, after)) = around(&rig.power, line) {
            self.require(self.down(after), "the order of power off");
            self.require(self.down(&rig.options), "T8");
        }
        if rig.power.contains(&line) {
            self.require(!self.is.running, "VCC never falls under video");
        }
        // A line in doubt is made safe at once.
        if !self.high(line) {
            return;
        }

        // A `prepare` that fails has not let LVDS start, and is undone at once.
        let kept = self.wanted(line) || start < self.may_fall(line).0;
        if self.doomed() && (kept && !rig.lamp.contains(&line) || self.lingers(line)) {
            self.prepare_failed();
        }
        let (earliest, rule) = self.may_fall(line);
        self.require(
            !self.wanted(line) && !self.lingers(line),
            "what is wanted has no edge",
        );
        self.require(start >= earliest, rule);
        if rig.power.contains(&line) {
            let stopped = self.at.stopped.filter(|_| self.is.timely);

            self.require(
                self.put_out(),
                "the lamp is never lit on an unpowered panel",
            );
            self.require(stopped.is_none_or(|at| end <= at + rig.times.t3), "T3");
        }
    }

    fn fall(&mut self, line: Line, outcome: StepResult, end: u64) {
        let rig = self.rig;
        let done = outcome != StepResult::Failed;
        let puts_out = rig.lamp.contains(&line) && self.may_be_lit() && (done || self.high(line));
        let mut arrives = end;

        if done && line == Line::Pwm {
            arrives += rig.rise(line);
            self.at.pwm = arrives;
        }
        if puts_out || done && rig.switch() == Some(line) {
            self.at.dark = self.at.dark.max(arrives);
        }

        self.is.high.set(line, false);
        self.is.doubt.set(line, !done);
        self.is.misses = if done { 0 } else { self.is.misses + 1 };
        if done {
            self.is.stuck.set(line, false);
        } else if self.is.misses == 3 {
            self.is.misses = 0;
            self.is.stuck.set(line, true);
            self.at.retry = end + SECOND;
        }

        if rig.power.contains(&line) {
            if outcome != StepResult::KeptOn {
                self.at.unpowered = end;
            }
            // Whether the register outlives this depends on the board.
            self.is.demo = self.is.demo.filter(|set| !set);
            if !rig.power.iter().any(|&line| self.high(line)) {
                self.at.powered = None;
                self.at.stopped = None;
                self.is.timely = false;
            }
        }
    }
}
