// SPDX-License-Identifier: GPL-2.0

//! Which level each line should have, and from when it may have it.

use super::{Rules, Video};
use crate::spec::line::{Line, Lines};

/// The earliest time for something, and the rule that sets it.
pub(super) type Limit = (u64, &'static str);

const AT_ONCE: Limit = (0, "");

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

    pub(super) fn may_rise(&self, line: Line) -> Limit {
        let (rig, at, times) = (self.rig, &self.at, &self.rig.times);
        let switch = rig.switch() == Some(line);
        let after_vbl = line != Line::Vbl && rig.has(Line::Vbl);
        let after_pwm = line == Line::Blon && rig.has(Line::Pwm);

        [
            (rig.power.contains(&line), at.unpowered + times.t4, "T4"),
            (switch, at.video + times.t5, "T5"),
            (switch, at.dark + times.ton1, "Ton1"),
            (switch && after_vbl, at.vbl + times.ton, "Ton"),
            (
                line == Line::Pwm && after_vbl,
                at.vbl + times.tpwm,
                "TPWM after VBL",
            ),
            (after_pwm, at.pwm + times.tpwm, "TPWM before BLON"),
        ]
        .into_iter()
        .filter_map(|(applies, time, rule)| applies.then_some((time, rule)))
        .max_by_key(|limit| limit.0)
        .unwrap_or(AT_ONCE)
    }

    pub(super) fn may_fall(&self, line: Line) -> Limit {
        let (is, at, times) = (&self.is, &self.at, &self.rig.times);

        if self.rig.lamp.contains(&line) {
            // Where VBL is all that is left to put the lamp out, that comes first.
            return match line == Line::Vbl && !self.may_be_lit() {
                true => (at.dark + times.toff, "Toff"),
                false => AT_ONCE,
            };
        }
        match at.stopped {
            _ if self.wants_power() => AT_ONCE,
            Some(stopped) if !is.quiet && !is.removed => (stopped + times.hold(), "VCC is held"),
            None if is.video != Video::Off => (self.video_may_stop(), "T6 before removal"),
            _ => AT_ONCE,
        }
    }

    pub(super) fn video_may_stop(&self) -> u64 {
        self.rig
            .switch()
            .map_or(0, |_| self.at.dark + self.rig.times.t6)
    }
}
