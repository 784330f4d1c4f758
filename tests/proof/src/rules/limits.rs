// SPDX-License-Identifier: GPL-2.0

//! Which level each line should have, and from when it may have it.

use super::{Rules, Source, Video};
use crate::spec::line::{Line, Lines};

/// The earliest time for something, and the rule that sets it.
pub(super) type Limit = (u64, &'static str);

const AT_ONCE: Limit = (0, "");

/// Returns the latest of the limits that apply.
fn latest<const N: usize>(limits: [(bool, Limit); N]) -> Limit {
    let limits = limits.into_iter().filter(|limit| limit.0);

    limits
        .map(|limit| limit.1)
        .max_by_key(|limit| limit.0)
        .unwrap_or(AT_ONCE)
}

impl Rules<'_> {
    pub(super) fn high(&self, line: Line) -> bool {
        self.is.high.has(line)
    }

    pub(super) fn low(&self, line: Line) -> bool {
        !(self.is.high | self.is.doubt).has(line)
    }

    /// Returns whether each of `lines` is low, or stuck so that nothing more can be done.
    pub(super) fn down(&self, lines: &[Line]) -> bool {
        lines
            .iter()
            .all(|&line| self.low(line) || self.is.stuck.has(line))
    }

    pub(super) fn powered(&self) -> bool {
        self.rig.power.iter().all(|&line| self.high(line))
    }

    pub(super) fn may_be_lit(&self) -> bool {
        !self.rig.lamp.iter().any(|&line| self.low(line))
    }

    /// Returns whether the lamp is out, or cannot be put out.
    pub(super) fn put_out(&self) -> bool {
        !self.may_be_lit() || self.down(&self.rig.lamp)
    }

    pub(super) fn lit(&self) -> bool {
        self.rig.switch().is_some_and(|line| self.high(line))
    }

    /// Returns whether any of `lines` has a failure that stands.
    pub(super) fn troubled(&self, lines: &[Line]) -> bool {
        ((self.is.refused | self.is.doubt) & Lines::of(lines)).any()
    }

    pub(super) fn video_valid(&self) -> bool {
        matches!(self.is.video, Video::Valid | Video::Inherited)
    }

    /// Returns whether a picture is being shown, and is to go on being shown.
    pub(super) fn showing(&self) -> bool {
        self.video_valid() && !self.is.quiet && !self.is.removed
    }

    pub(super) fn wants_power(&self) -> bool {
        self.is.video != Video::Off && !self.is.removed
    }

    /// Returns whether the panel's lines stay as they are, which they also do as the driver leaves.
    pub(super) fn keeps_power(&self) -> bool {
        self.wants_power() || self.is.source != Source::None
    }

    /// Returns whether `line` is on and is to stay so, although it would not be turned on.
    pub(super) fn lingers(&self, line: Line) -> bool {
        let is = &self.is;

        match line {
            // So that the first commit on an adopted panel waits for T5 alone.
            Line::Vbl => {
                is.source == Source::BootLoader
                    && is.video != Video::Inherited
                    && !(is.quiet || is.removed || is.fault)
                    && self.rig.has(Line::Blon)
                    && !self.troubled(&self.rig.lamp)
            }
            _ => !self.rig.lamp.contains(&line) && is.removed && self.keeps_power(),
        }
    }

    pub(super) fn wants_light(&self) -> bool {
        self.showing() && self.is.light && !self.is.fault && !self.troubled(&self.rig.lamp)
    }

    /// Returns whether the `prepare` that is under way cannot succeed.
    pub(super) fn doomed(&self) -> bool {
        self.is.video == Video::Preparing
            && (self.is.removed
                || self.troubled(&self.rig.power)
                || self.troubled(&self.rig.options))
    }

    pub(super) fn wanted(&self, line: Line) -> bool {
        let set = self.is.settings.has(line);

        match line {
            Line::Vbl | Line::Pwm | Line::Blon | Line::Backlight => self.wants_light(),
            _ if !self.wants_power() => false,
            Line::Sellvds | Line::Rpf => !self.rig.wiring.straps_low,
            Line::Odsel | Line::LdEn | Line::ScnEn => set,
            Line::Mode3d => set && self.is.stereo,
            _ => true,
        }
    }

    /// Returns from when a rise of `line` breaks no rule.
    pub(super) fn may_rise(&self, line: Line) -> Limit {
        let (rig, at, times) = (self.rig, &self.at, &self.rig.times);
        let after_vbl = line == Line::Pwm && rig.has(Line::Vbl);
        let after_pwm = line == Line::Blon && rig.has(Line::Pwm);
        let lamp = match rig.switch() == Some(line) {
            true => self.may_light(),
            false => AT_ONCE,
        };

        latest([
            (rig.power.contains(&line), (at.unpowered + times.t4, "T4")),
            (
                !rig.lamp.contains(&line),
                (at.valid, "a supply has risen before the next line"),
            ),
            (
                matches!(line, Line::Vbl | Line::Pwm),
                (at.pwm, "the PWM has stopped before it or VBL rises"),
            ),
            (
                line == Line::Release,
                (at.valid + times.reset_hold, "the reset is held"),
            ),
            (after_vbl, (at.vbl + times.tpwm, "TPWM after VBL")),
            (after_pwm, (at.pwm + times.tpwm, "TPWM before BLON")),
            (true, lamp),
        ])
    }

    /// Returns from when the lamp may be lit, TPWM aside.
    fn may_light(&self) -> Limit {
        let (rig, at, times) = (self.rig, &self.at, &self.rig.times);
        let after_vbl = rig.has(Line::Vbl) && rig.switch() != Some(Line::Vbl);

        latest([
            (true, (at.video + times.t5, "T5")),
            (true, (at.dark + times.ton1, "Ton1")),
            (after_vbl, (at.vbl + times.ton, "Ton")),
        ])
    }

    /// Returns when `line` is to rise: as soon as it may, but the PWM as late as BLON allows.
    pub(super) fn is_to_rise(&self, line: Line) -> u64 {
        let lead = self.rig.times.tpwm + self.rig.rise(Line::Pwm);
        let late = match line == Line::Pwm && self.rig.has(Line::Blon) {
            true => self.may_light().0 - lead,
            false => 0,
        };

        self.may_rise(line).0.max(late)
    }

    pub(super) fn may_fall(&self, line: Line) -> Limit {
        let (is, at, times) = (&self.is, &self.at, &self.rig.times);

        if self.rig.lamp.contains(&line) {
            // Where VBL is all that is left to put the lamp out, that comes first.
            return match line == Line::Vbl && !self.may_be_lit() {
                true => latest([
                    (true, (at.dark + times.toff, "Toff")),
                    (true, (at.pwm, "the PWM has stopped before VBL falls")),
                ]),
                false => AT_ONCE,
            };
        }
        if self.wants_power() {
            return AT_ONCE;
        }

        let limit = match at.stopped {
            Some(stopped) if !is.quiet && !is.removed => (stopped + times.hold(), "VCC is held"),
            _ => AT_ONCE,
        };
        latest([
            (true, limit),
            (true, (at.surely_stopped + times.t3_min, "the least T3")),
            (
                at.stopped.is_some(),
                (at.dark, "the lamp is out before the power goes"),
            ),
        ])
    }

    pub(super) fn video_may_start(&self) -> u64 {
        let (at, times) = (&self.at, &self.rig.times);

        (at.valid + times.t2_min).max(at.released + times.reset_to_video)
    }

    pub(super) fn video_may_stop(&self) -> u64 {
        self.rig
            .switch()
            .map_or(0, |_| self.at.dark + self.rig.times.t6)
    }
}
