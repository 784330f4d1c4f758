// SPDX-License-Identifier: GPL-2.0

//! What to do next, and when.

use super::{
    Action,
    Host,
    Instant,
    Line,
    Lines,
    Millis,
    Sequence,
    System,
    SETTLE, //
};

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) action: Action,
    pub(super) due: Instant,
}

impl Step {
    fn set(line: Line, on: bool, due: Instant) -> Self {
        Self {
            action: Action::Set(line, on),
            due,
        }
    }
}

impl Sequence {
    /// Returns the most urgent step that is due, or else the one that is due first.
    pub(super) fn next_step(&self, now: Instant) -> Option<Step> {
        let steps = [
            self.retry(),
            self.lamp_down(),
            self.panel_down(),
            self.panel_up(),
            self.lamp_up(),
            self.watch(),
            self.dim(),
            self.demo(),
        ];

        steps
            .iter()
            .flatten()
            .min_by_key(|step| step.due.max(now))
            .copied()
    }

    fn retry(&self) -> Option<Step> {
        match (self.unsure - self.stuck).last() {
            Some(line) => Some(Step::set(line, false, Instant::PAST)),
            None => Some(Step::set(self.stuck.last()?, false, self.retry_at)),
        }
    }

    fn wants_power(&self) -> bool {
        self.host != Host::Off && self.system != System::Removed
    }

    fn wants_light(&self) -> bool {
        let broken = (self.failed | self.unsure) & Lines::LAMP;

        self.video_is_valid()
            && self.system == System::Running
            && self.light
            && !self.fault
            && !broken.any()
    }

    fn is_lit(&self) -> bool {
        self.switch().is_some_and(|line| self.on.has(line))
    }

    pub(super) fn panel_up(&self) -> Option<Step> {
        if !self.wants_power() {
            return None;
        }

        if let Some(line) = ((self.plan.wired & Lines::POWER) - self.on).first() {
            let due = self.at.unpowered + self.plan.delays.t4;

            return (!(self.unsure & Lines::PANEL).any()).then_some(Step::set(line, true, due));
        }

        let mut options = self.options & self.plan.wired & Lines::OPTIONS;
        if !self.stereo_allowed {
            options.set(Line::Mode3d, false);
        }
        match ((self.on & Lines::OPTIONS) - options).last() {
            Some(line) => Some(Step::set(line, false, Instant::PAST)),
            None => Some(Step::set(
                (options - self.on - self.failed).first()?,
                true,
                Instant::PAST,
            )),
        }
    }

    pub(super) fn panel_down(&self) -> Option<Step> {
        if self.wants_power() {
            return None;
        }

        let line = (self.on & Lines::PANEL).last()?;
        let due = match (self.system, self.at.video_off, self.plan.delays.t3) {
            // Holding VCC spares a mode change T4. A quarter of T3 is left for being late.
            (System::Running, Some(stopped), Some(t3)) => stopped + Millis(t3.0 / 4 * 3),
            (System::Removed, None, _) if self.host != Host::Off => self.video_may_stop_at(),
            _ => Instant::PAST,
        };

        Some(Step::set(line, false, due))
    }

    pub(super) fn lamp_up(&self) -> Option<Step> {
        if !self.wants_light() {
            return None;
        }

        let line = ((self.plan.wired & Lines::LAMP) - self.on).first()?;
        let converter = &self.plan.converter;
        let after = |earlier, edge: Instant, delay| match self.on.has(earlier) {
            true => edge + delay,
            false => Instant::PAST,
        };

        let mut due = match line {
            Line::Pwm => after(Line::Vbl, self.at.vbl, converter.tpwm),
            _ => after(Line::Pwm, self.at.pwm, converter.tpwm),
        };
        if Some(line) == self.switch() {
            due = due
                .max(self.at.video + self.plan.delays.t5)
                .max(self.at.dark + converter.ton1)
                .max(after(Line::Vbl, self.at.vbl, converter.ton));
        }

        let action = match line {
            Line::Pwm => Action::Dim(self.brightness),
            _ => Action::Set(line, true),
        };
        Some(Step { action, due })
    }

    pub(super) fn lamp_down(&self) -> Option<Step> {
        if self.wants_light() {
            return None;
        }

        let line = (self.on & Lines::LAMP).last()?;
        let due = match line {
            // Toff gives way if only VBL can put the lamp out.
            Line::Vbl if !self.may_be_lit() => self.at.dark + self.plan.converter.toff,
            _ => Instant::PAST,
        };

        Some(Step::set(line, false, due))
    }

    fn watch(&self) -> Option<Step> {
        (self.is_lit() && self.plan.wired.has(Line::Err)).then_some(Step {
            action: Action::ReadErr,
            due: self.read_err_at?,
        })
    }

    fn dim(&self) -> Option<Step> {
        let stale = self.dimmed != Some(self.brightness) && !self.dimming_failed;

        (stale && self.is_lit() && self.on.has(Line::Pwm)).then_some(Step {
            action: Action::Dim(self.brightness),
            due: self.at.lit + SETTLE,
        })
    }

    /// No datasheet says when the timing controller starts to answer; by T5 it shows a picture.
    fn demo(&self) -> Option<Step> {
        let wanted = self.options.has(Line::Demo);
        let stale = self.demo != Some(wanted) && (self.plan.wired - self.failed).has(Line::Demo);
        let due = self.at.video + self.plan.delays.t5;

        (stale && self.video_is_valid() && self.system == System::Running).then_some(Step::set(
            Line::Demo,
            wanted,
            due,
        ))
    }
}
