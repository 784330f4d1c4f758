// SPDX-License-Identifier: GPL-2.0

//! What to do next, and when.

use super::{
    Action,
    Health,
    HostState,
    Instant,
    Line,
    Lines,
    Millis,
    Sequence,
    System,
    Video,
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

    /// Turns off a line that a failed write has left in doubt.
    fn retry(&self) -> Option<Step> {
        let (line, due) = self.failing.next_retry()?;

        Some(Step::set(line, false, due))
    }

    fn wants_power(&self) -> bool {
        self.host != HostState::Off && self.system != System::Removed
    }

    /// Returns whether VBL stays on behind a low BLON. An adopted panel then lights after T5 at its
    /// first commit, even if its converter takes longer to start.
    fn keeps_vbl(&self) -> bool {
        self.video == Video::Found
            && self.host != HostState::Inherited
            && self.system == System::Running
            && self.plan.wired.has(Line::Blon)
            && !self.fault()
            && !self.failing.affects(Lines::LAMP)
    }

    fn wants_light(&self) -> bool {
        self.video_is_valid()
            && self.system == System::Running
            && self.lamp.wanted
            && !self.fault()
            && !self.failing.affects(Lines::LAMP)
    }

    fn is_lit(&self) -> bool {
        self.switch().is_some_and(|line| self.lamp.on.has(line))
    }

    /// Turns the next supply on or, once all are on, sets the next option pin, and last releases
    /// the reset.
    pub(super) fn panel_up(&self) -> Option<Step> {
        if !self.wants_power() {
            return None;
        }

        if let Some(line) = ((self.plan.wired & Lines::POWER) - self.panel.on).first() {
            // A pin that may be high must not meet a supply that rises.
            let safe = !(self.failing.in_doubt() & Lines::PANEL).any();
            let due = self.power_may_return_at().max(self.at.valid);

            return safe.then_some(Step::set(line, true, due));
        }

        let wanted = self.panel.wanted_pins() & self.plan.wired;
        if let Some(line) = ((self.panel.on & Lines::OPTIONS) - wanted).last() {
            return Some(Step::set(line, false, Instant::PAST));
        }

        let wanted = wanted | (self.plan.wired & Line::Release.into());
        let line = (wanted - self.panel.on - self.failing.refused()).first()?;
        let due = match line {
            Line::Release => self.at.valid + self.plan.delays.reset_hold,
            _ => self.at.valid,
        };

        Some(Step::set(line, true, due))
    }

    /// Turns the next option pin or supply off, in the reverse of the order of turning on.
    pub(super) fn panel_down(&self) -> Option<Step> {
        if self.wants_power() || self.video_may_run() {
            return None;
        }

        let line = self.panel.on.last()?;
        let due = match (self.system, self.at.video_off, self.plan.delays.t3) {
            // VCC may stay on for T3 after the video has stopped. If the host comes back in that
            // time, as at a mode change, the panel has not been off and needs no T4. A quarter of
            // T3 is left for being late.
            (System::Running, Some(stopped), Some(t3)) => stopped + Millis(t3.0 / 4 * 3),
            _ => Instant::PAST,
        };

        // If the video was lost without warning, the lamp may only just be going out.
        let dark = self.at.video_off.map_or(Instant::PAST, |_| self.at.dark);
        let t3 = self.at.stopped + self.plan.power_after_video();

        Some(Step::set(line, false, due.max(dark).max(t3)))
    }

    /// Returns when the lamp's switch may be turned on, as far as the PWM has no say in that.
    fn may_light_at(&self) -> Instant {
        let ton = match self.lamp.on.has(Line::Vbl) {
            true => self.at.vbl + self.plan.vbl_before_light(),
            false => Instant::PAST,
        };

        ton.max(self.at.video + self.plan.video_before_light())
            .max(self.at.dark + self.plan.least_dark_time())
    }

    /// Turns the lamp's next line on.
    pub(super) fn lamp_up(&self) -> Option<Step> {
        if !self.wants_light() {
            return None;
        }

        let line = ((self.plan.wired & Lines::LAMP) - self.lamp.on).first()?;
        // A wait that counts from a line which the board does not wire is no wait.
        let margin_after = |earlier, edge: Instant| match self.lamp.on.has(earlier) {
            true => edge + self.plan.pwm_margin(),
            false => Instant::PAST,
        };

        let in_order = match line {
            // The PWM must have stopped before the converter gets its supply. It must also have
            // before it starts again, or the converter would only see its duty change.
            Line::Vbl => self.at.pwm,
            Line::Pwm => margin_after(Line::Vbl, self.at.vbl).max(self.at.pwm),
            _ => margin_after(Line::Pwm, self.at.pwm),
        };
        let due = in_order.max(match line {
            _ if Some(line) == self.switch() => self.may_light_at(),
            // The PWM starts as late as it can without delaying BLON. That leaves VBL the most time
            // to rise, and takes up a brightness that is written meanwhile.
            Line::Pwm => self.may_light_at() - self.plan.pwm_margin().into() - self.plan.pwm_lag,
            _ => Instant::PAST,
        });

        let action = match line {
            Line::Pwm => Action::Dim(self.lamp.brightness),
            _ => Action::Set(line, true),
        };
        Some(Step { action, due })
    }

    /// Turns the lamp's next line off, in the reverse of the order of turning on.
    pub(super) fn lamp_down(&self) -> Option<Step> {
        if self.wants_light() {
            return None;
        }

        let line = self.lamp.on.last()?;
        let due = match line {
            Line::Vbl if self.keeps_vbl() => return None,
            // The converter keeps its supply for Toff after the lamp has gone out. If the lamp
            // may still be lit, cutting that supply is the only way left to put it out.
            Line::Vbl if !self.may_be_lit() => {
                (self.at.dark + self.plan.vbl_after_light()).max(self.at.pwm)
            }
            _ => Instant::PAST,
        };

        Some(Step::set(line, false, due))
    }

    /// Reads the converter's fault pin, which means something only while the lamp is lit.
    fn watch(&self) -> Option<Step> {
        let Health::CheckAt(due) = self.lamp.health else {
            return None;
        };

        (self.is_lit() && self.plan.wired.has(Line::Err)).then_some(Step {
            action: Action::ReadErr,
            due,
        })
    }

    /// Changes the brightness of a lamp that is lit, once its converter has finished starting.
    fn dim(&self) -> Option<Step> {
        let running = self.is_lit() && self.lamp.on.has(Line::Pwm);

        (running && self.lamp.needs_dimming()).then_some(Step {
            action: Action::Dim(self.lamp.brightness),
            due: self.at.lit + SETTLE,
        })
    }

    /// Writes the register of the local-dimming demo.
    ///
    /// No datasheet says when the panel starts to answer on I2C, but after T5 it shows a picture.
    fn demo(&self) -> Option<Step> {
        let wanted = self.panel.options.has(Line::Demo);
        let usable = (self.plan.wired - self.failing.refused()).has(Line::Demo);
        let showing = self.video_is_valid() && self.system == System::Running;
        let due = self.at.video + self.plan.video_before_light();

        (usable && showing && self.panel.demo != wanted.into()).then_some(Step::set(
            Line::Demo,
            wanted,
            due,
        ))
    }
}
