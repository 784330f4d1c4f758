// SPDX-License-Identifier: GPL-2.0

//! Records how each step went.
//!
//! Edges are stamped after the step, so a slow regulator or expander can only lengthen a wait.

use super::{
    Action,
    Board,
    Host,
    Instant,
    Interval,
    Line,
    Lines,
    Outcome,
    Sequence,
    POLL,
    SETTLE,
    TRIES, //
};

impl Sequence {
    pub(super) fn record(&mut self, action: Action, outcome: Outcome, board: &mut impl Board) {
        let now = board.now();
        let done = outcome != Outcome::Failed;

        match action {
            Action::ReadErr => {
                self.fault = outcome == Outcome::High;
                self.read_err_at = (!done || !self.err_interrupt).then_some(now + POLL);
            }
            Action::Set(Line::Demo, on) => {
                self.demo = done.then_some(on);
                self.failed.set(Line::Demo, !done);
            }
            Action::Dim(brightness) => {
                self.dimmed = done.then_some(brightness);
                if self.on.has(Line::Pwm) {
                    // The old brightness is better than a dark screen.
                    self.dimming_failed = !done;
                } else {
                    self.record_on(Line::Pwm, done, now, board);
                }
            }
            Action::Set(line, true) => self.record_on(line, done, now, board),
            Action::Set(line, false) => self.record_off(line, outcome, now, board),
        }
    }

    fn record_on(&mut self, line: Line, done: bool, now: Instant, board: &mut impl Board) {
        self.unsure.set(line, !done);
        self.stuck.set(line, false);
        if !done {
            self.failed.set(line, true);
            if Lines::POWER.has(line) {
                self.host = Host::Off;
            }
            return;
        }

        if Lines::POWER.has(line) && !(self.on & Lines::POWER).any() {
            self.at.powered = Some(now);
            board.measured(Interval::T4, now.since(self.at.unpowered));
        }
        match line {
            Line::Vbl => self.at.vbl = now,
            Line::Pwm => self.at.pwm = now,
            _ => {}
        }
        if Some(line) == self.switch() {
            self.at.lit = now;
            self.read_err_at = Some(now + SETTLE);
            board.measured(Interval::T5, now.since(self.at.video));
        }
        self.on.set(line, true);
    }

    fn record_off(&mut self, line: Line, outcome: Outcome, now: Instant, board: &mut impl Board) {
        let done = outcome != Outcome::Failed;

        // With the switch stuck, it is one of the other lines that puts the lamp out. A retry that
        // fails is no edge, or a wait longer than the time between retries would never end.
        let puts_out = Lines::LAMP.has(line) && self.may_be_lit() && (done || self.on.has(line));
        if puts_out || done && Some(line) == self.switch() {
            self.at.dark = now;
        }

        self.on.set(line, false);
        self.unsure.set(line, !done);
        if self.stuck.has(line) {
            // A new round of tries has begun.
            self.stuck = Lines::NONE;
        }
        self.tries = if done { 0 } else { self.tries + 1 };
        if self.tries == TRIES {
            self.tries = 0;
            self.stuck.set(line, true);
            self.retry_at = now + POLL;
        }

        if !Lines::POWER.has(line) {
            return;
        }
        if outcome != Outcome::High {
            self.at.unpowered = now;
        }
        if self.demo == Some(true) {
            self.demo = None;
        }
        if !(self.on & Lines::POWER).any() {
            self.at.powered = None;
            if let Some(stopped) = self.at.video_off.take() {
                board.measured(Interval::T3, now.since(stopped));
            }
        }
    }
}
