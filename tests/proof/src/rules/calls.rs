// SPDX-License-Identifier: GPL-2.0

//! Follows what the driver is asked, and judges what it answers.

use super::{promptness::soonest, Rules, Source, Video};
use crate::{
    datasheet::SETTLE,
    spec::{
        line::{Line, Lines},
        sequence::{Interval, ModePins, Progress, Request, Sequence, SettingError},
    },
};

impl Rules<'_> {
    pub fn began(&mut self, request: Request, now: u64) {
        let (is, at) = (&mut self.is, &mut self.at);

        at.retry = now;
        match request {
            // The host may not know that hibernation has taken the panel's power.
            Request::Disable if matches!(is.video, Video::Off | Video::Yielding) => {}
            Request::Disable => is.video = Video::Prepared,
            Request::Unprepare => {
                if is.video != Video::Off {
                    at.surely_stopped = now;
                }
                (is.video, is.source, is.running) = (Video::Off, Source::None, false);
                is.timely = at
                    .stopped
                    .is_some_and(|at| now < at + self.rig.times.hold());
            }
            Request::Yield if is.video == Video::Inherited => is.video = Video::Yielding,
            // What the driver makes of a probe is no evidence. `transmitter_bound` is.
            Request::Yield | Request::VideoLost => {}
            _ if is.removed => {}
            Request::Prepare => {
                is.video = Video::Preparing;
                is.held_over = at.powered.is_some();
                is.refused = Lines::NONE;
                is.timely = false;
                at.stopped = None;
            }
            Request::Enable
                if matches!(is.video, Video::Off | Video::Yielding | Video::Inherited) => {}
            Request::Enable => {
                if is.video == Video::Prepared {
                    at.video = now;
                }
                (is.video, is.source, is.running) = (Video::Valid, Source::Host, true);
                is.refused = Lines::NONE;
                is.duty_refused = false;
                is.fault = false;
                at.stopped = None;
            }
            Request::Quiesce => is.quiet = true,
            Request::Leave => (is.quiet, is.leaving) = (true, true),
            Request::Resume | Request::Restore => {
                (is.quiet, is.leaving) = (false, false);
                // Nothing is known of a PWM that has slept, nor of VCC while another kernel ran.
                if self.rig.has(Line::Pwm) && !is.high.has(Line::Pwm) {
                    is.doubt.set(Line::Pwm, true);
                }
                if request == Request::Restore && !(is.high & Lines::of(&self.rig.power)).any() {
                    at.unpowered = now;
                }
                at.video = now;
                if is.video == Video::Inherited {
                    is.video = Video::Yielding;
                }
            }
            Request::Remove => (is.quiet, is.leaving, is.removed) = (false, true, true),
        }
    }

    pub fn answered(&mut self, request: Request, progress: Progress, now: u64) {
        let rig = self.rig;
        let ahead = |time: u64| (time > now).then_some(time);
        let t6 = ahead(self.video_may_stop());
        let (fails, waits) = match request {
            Request::Prepare => (
                !self.wants_power() || self.doomed() || self.is.video == Video::Yielding,
                self.next_rise(&rig.power)
                    .or(self.next_option(true))
                    .or(ahead(self.video_may_start())),
            ),
            Request::Enable => (!self.enabled(), self.next_rise(&rig.lamp)),
            Request::Disable => (false, t6.filter(|_| self.is.video == Video::Prepared)),
            Request::Yield => (
                false,
                t6.filter(|_| self.yielding() && self.at.stopped.is_none()),
            ),
            Request::Unprepare if !self.is.quiet => (false, None),
            Request::Unprepare | Request::Quiesce | Request::Leave | Request::Remove => {
                let t6 = t6.filter(|_| self.is.video != Video::Off);
                let off = rig.power.iter().all(|&line| self.low(line));
                let t4 = ahead(self.at.unpowered + rig.times.t4).filter(|_| self.is.leaving && off);

                (
                    false,
                    soonest([self.next_unwinding(), ahead(self.at.pwm), t6, t4]),
                )
            }
            Request::VideoLost | Request::Resume | Request::Restore => (false, None),
        };

        let failed = progress == Progress::Failed;
        self.require(fails || !failed, "the next attempt works after a fault");
        self.require(failed || !fails, "a request on an unpowered panel fails");
        match progress {
            Progress::Wait(until) => {
                self.require(until.0 > now, "a request waits for the future");
                self.require(
                    waits == Some(until.0),
                    "a request waits as long as the rules ask",
                );
            }
            Progress::Done => {
                self.require(waits.is_none(), "a request ends with nothing pending");
                self.fulfilled(request, now);
            }
            Progress::Failed if self.doomed() => self.prepare_failed(),
            Progress::Failed => {}
        }
    }

    /// Notes that a `prepare` has failed. The host goes on, and replaces the boot loader's video.
    pub(super) fn prepare_failed(&mut self) {
        let is = &mut self.is;

        match is.source {
            Source::None => is.video = Video::Off,
            _ => (is.video, is.source, is.running) = (Video::Yielding, Source::Host, true),
        }
    }

    fn enabled(&self) -> bool {
        self.is.video == Video::Valid && !self.is.removed
    }

    /// Judges the answer to an `enable` that does not wait for the lamp.
    pub fn enable_answered(&mut self, done: bool) {
        self.require(
            done == self.enabled(),
            "enable fails on an unpowered panel alone",
        );
    }

    fn fulfilled(&mut self, request: Request, now: u64) {
        let rig = self.rig;

        match request {
            Request::Prepare if self.is.video == Video::Preparing => {
                let set = rig
                    .options
                    .iter()
                    .all(|&pin| self.high(pin) == self.wanted(pin));
                // With the power held over, the datasheet's T2 is long past.
                let held_over = std::mem::take(&mut self.is.held_over);
                let powered = self.at.powered.filter(|_| !held_over);

                let rises: u64 = rig.power.iter().map(|&line| rig.rise(line)).sum();

                self.require(
                    self.powered() && now >= self.video_may_start(),
                    "LVDS starts on a powered panel",
                );
                self.require(set, "option pins are set before LVDS");
                self.require(
                    powered.is_none_or(|at| now <= at + rises + rig.times.t2 / 2),
                    "T2",
                );
                self.is.video = Video::Prepared;
                self.is.running = true;
                if self.is.source == Source::None {
                    self.is.source = Source::Host;
                }
            }
            Request::Yield if !self.yielding() || self.at.stopped.is_some() => {}
            Request::Disable if self.is.video != Video::Prepared => {}
            Request::Disable | Request::Yield => {
                self.require(self.put_out(), "LVDS stops with the lamp out");
                self.at.stopped = Some(now);
                self.at.surely_stopped = now;
            }
            Request::Quiesce | Request::Leave | Request::Remove => {
                let panel = self.down(&rig.power) && self.down(&rig.options);

                self.require(self.down(&rig.lamp), "the converter is left off");
                self.require(panel || self.keeps_power(), "the panel is left off");
            }
            _ => {}
        }
    }

    pub fn mode_set(&mut self, pins: ModePins) {
        self.is.settings.set(Line::Odsel, pins.odsel);
        self.is.stereo = pins.stereo;
    }

    pub fn backlight_written(&mut self, light: bool, brightness: u8) {
        self.is.light = light;
        self.is.brightness = brightness;
        self.is.refused = self.is.refused - Lines::of(&self.rig.lamp);
        self.is.duty_refused = false;
    }

    pub fn lamp_current_written(&mut self) {
        (self.is.duty, self.is.duty_refused) = (None, false);
    }

    pub fn err_changed(&mut self, now: u64) {
        self.at.read_err = Some(now.max(self.at.lit + SETTLE));
    }

    /// Notes a write to a setting. Returns its old value, or nothing if the mode forbids the new.
    pub fn setting_written(&mut self, line: Line, on: bool, now: u64) -> Option<bool> {
        if line == Line::Mode3d && on && !self.is.stereo && self.is.video != Video::Off {
            return None;
        }

        let old = self.is.settings.has(line);

        self.is.settings.set(line, on);
        self.is.refused.set(line, false);
        self.at.retry = now;
        Some(old)
    }

    pub fn setting_answered(
        &mut self,
        line: Line,
        old: Option<bool>,
        answer: Result<(), SettingError>,
    ) {
        let right = match old {
            None => Err(SettingError::WrongMode),
            Some(old) if self.troubled(&[line]) => {
                self.is.settings.set(line, old);
                Err(SettingError::Failed)
            }
            Some(_) => Ok(()),
        };

        self.require(
            answer == right,
            "a setting fails if the mode or the line refuses it",
        );
    }

    /// Judges a time for debugfs. T3 has ended by the time that it is reported, so its start is
    /// given.
    pub fn measured(&mut self, interval: Interval, micros: u32, stopped: Option<u64>, now: u64) {
        let start = match interval {
            Interval::T2 => self.at.powered.take(),
            Interval::T3 => stopped,
            Interval::T4 => Some(self.at.unpowered),
            Interval::T5 => Some(self.at.video),
            Interval::T6 => Some(self.at.dark),
        };
        let time =
            start.map(|start| u32::try_from(now.saturating_sub(start) / 1000).unwrap_or(u32::MAX));

        self.require(time == Some(micros), "measured times are true");
    }

    /// Returns when LVDS stopped at the earliest.
    pub fn stopped(&self) -> Option<u64> {
        self.at.stopped
    }

    /// Judges what sysfs and debugfs would show.
    pub fn reported(&mut self, sequence: &Sequence) {
        let rig = self.rig;
        let mut lines = rig.power.iter().chain(&rig.options).chain(&rig.lamp);
        let levels = lines.all(|&line| sequence.is_on(line) == self.high(line));

        self.require(levels, "the levels shown are true");
        self.require(
            sequence.fault() == self.is.fault,
            "a fault shows until the next enable",
        );
    }
}
