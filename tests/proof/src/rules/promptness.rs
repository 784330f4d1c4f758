// SPDX-License-Identifier: GPL-2.0

//! Checks that nothing wanted is put off, and that no timer runs without a reason.

use super::Rules;
use crate::{datasheet::SETTLE, spec::line::Line};

pub(super) fn soonest<const N: usize>(times: [Option<u64>; N]) -> Option<u64> {
    times.into_iter().flatten().min()
}

impl Rules<'_> {
    /// Returns when the next of `order` is owed its rise.
    pub(super) fn next_rise(&self, order: &[Line]) -> Option<u64> {
        let line = *order.iter().find(|&&line| !self.high(line))?;

        (self.wanted(line) && !self.doomed()).then(|| self.is_to_rise(line))
    }

    /// Returns when the next of `order` is owed its fall.
    pub(super) fn next_fall(&self, order: &[Line]) -> Option<u64> {
        let line = *order.iter().rfind(|&&line| self.high(line))?;

        (!self.wanted(line) && !self.lingers(line)).then(|| self.may_fall(line).0)
    }

    /// Returns when the next option pin is owed its fall or, with `rises`, either edge.
    pub(super) fn next_option(&self, rises: bool) -> Option<u64> {
        let owed = |&pin: &Line| match (self.high(pin), self.wanted(pin)) {
            (true, false) if !self.lingers(pin) => Some(self.may_fall(pin).0),
            (false, true) if rises && self.powered() && !self.is.refused.has(pin) => {
                Some(self.may_rise(pin).0)
            }
            _ => None,
        };

        self.rig.options.iter().filter_map(owed).min()
    }

    /// Returns when the next line is owed its fall.
    pub(super) fn next_unwinding(&self) -> Option<u64> {
        soonest([
            self.next_fall(&self.rig.lamp),
            self.next_fall(&self.rig.power),
            self.next_option(false),
        ])
    }

    /// Judges the timer that the driver arms when it has done all that it means to do `now`.
    pub fn rested(&mut self, timer: Option<u64>, now: u64) {
        let (rig, is, at) = (self.rig, &self.is, &self.at);
        let dim = self.lit() && self.high(Line::Pwm) && is.duty != Some(is.brightness);
        let demo = rig.has(Line::Demo) && is.demo != Some(is.settings.has(Line::Demo));
        let owed = soonest([
            (is.doubt - is.stuck).any().then_some(0),
            is.stuck.any().then_some(at.retry),
            self.next_unwinding(),
            self.next_rise(&rig.power),
            self.next_option(true),
            self.next_rise(&rig.lamp),
            at.read_err.filter(|_| self.lit() && rig.has(Line::Err)),
            (dim && !is.duty_refused).then_some(at.lit + SETTLE),
            (demo && self.showing() && !is.refused.has(Line::Demo))
                .then_some(at.video + rig.times.t5),
        ]);

        match (owed, timer) {
            (None, _) => self.require(timer.is_none(), "no timer runs while steady"),
            (Some(owed), _) if owed <= now => self.require(false, "what is due is done"),
            (Some(_), None) => self.require(false, "what is pending has a timer"),
            (Some(owed), Some(timer)) => {
                self.require(timer <= owed, "no wait is longer than the rules ask");
                self.require(timer >= owed, "no wait is shorter than the rules ask");
            }
        }
    }
}
