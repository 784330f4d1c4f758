// SPDX-License-Identifier: GPL-2.0

//! What the datasheets and the manual ask of the lines, judged from outside the driver.
//!
//! A line is low, high, or in doubt after a write that failed, and a rule must hold for either
//! level of a line in doubt. The one exception is a stuck line, which has refused three times in a
//! row to go low: the rest must then go off without it. A write may take effect at any moment of
//! its duration, so a least time runs from the end of one write to the start of the next. A
//! supply is then still rising, and a PWM finishing its period, for as long as the rig says.
//!
//! `limits` says what is wanted and from when it is allowed. `safety` objects to a write that comes
//! earlier or out of order, `promptness` to one that comes later, and `calls` to a wrong answer.

mod calls;
mod limits;
mod promptness;
mod safety;

use crate::{
    datasheet::SETTLE,
    key::{Edges, Key},
    rig::Rig,
    spec::{
        line::{Line, Lines},
        sequence::Found,
    },
};
use std::hash::Hash;

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum Video {
    /// The host has no use for the panel.
    Off,
    /// A `prepare` is under way.
    Preparing,
    /// LVDS may start or stop at any time.
    Prepared,
    Valid,
    /// The boot loader's LVDS is running.
    Inherited,
    /// The host has no use for the panel, and LVDS may be running or may stop at any time.
    Yielding,
}

/// What could have started LVDS that nothing is known to have stopped.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum Source {
    None,
    BootLoader,
    Host,
}

/// Everything that the rules remember apart from times.
#[derive(Clone, Debug, Hash)]
struct Facts {
    high: Lines,
    doubt: Lines,
    stuck: Lines,
    /// Failures in a row to turn a line off.
    misses: u8,
    /// The lines that would not turn on and have not been asked for since.
    refused: Lines,
    duty: Option<u8>,
    duty_refused: bool,
    demo: Option<bool>,

    video: Video,
    source: Source,
    /// Whether LVDS really runs. The driver cannot see this, so nothing that it is owed depends on
    /// it.
    running: bool,
    /// Whether `unprepare` came early enough for T3 to be kept.
    timely: bool,
    /// Whether the `prepare` that is under way found the power still on from one with no video.
    held_over: bool,
    quiet: bool,
    /// Whether T4 is to be waited out for whoever runs next.
    leaving: bool,
    removed: bool,
    light: bool,
    brightness: u8,
    settings: Lines,
    stereo: bool,
    fault: bool,
}

#[derive(Clone, Debug)]
struct Clocks {
    unpowered: u64,
    /// The panel got power, and has had no video since.
    powered: Option<u64>,
    /// The supply that was switched last has risen.
    valid: u64,
    /// The reset was released.
    released: u64,
    video: u64,
    /// LVDS stopped at the earliest.
    stopped: Option<u64>,
    /// LVDS stopped at the latest.
    surely_stopped: u64,
    /// VBL has risen.
    vbl: u64,
    /// The last start or stop of the PWM has arrived.
    pwm: u64,
    lit: u64,
    /// The lamp's switch fell, or another line put the lamp out in its place.
    dark: u64,
    retry: u64,
    read_err: Option<u64>,
}

#[derive(Clone, Debug)]
pub struct Rules<'a> {
    rig: &'a Rig,
    is: Facts,
    at: Clocks,
    /// The first rule that was broken.
    pub broken: Option<&'static str>,
}

impl<'a> Rules<'a> {
    /// Starts to watch at probe, just before which any line may have had an edge.
    pub fn new(rig: &'a Rig, found: Found, now: u64) -> Self {
        let shines = |&line: &Line| {
            let full_duty = line == Line::Pwm && rig.switch() != Some(line);

            found.on.has(line) || full_duty && found.floating.has(line)
        };
        let reset = rig.has(Line::Release).then_some(&Line::Release);
        let adopted = rig.power.iter().all(shines);
        let lit = adopted && reset.into_iter().chain(&rig.lamp).all(shines);
        let mut settings = Lines::NONE;
        let mut doubt = Lines::NONE;

        if adopted {
            doubt = found.floating & Lines::of(&rig.options);
            settings = found.on - Lines::of(&[Line::Sellvds, Line::Rpf]);
            settings = settings & Lines::of(&rig.options) | doubt & Lines::of(&[Line::Odsel]);
        }

        Self {
            rig,
            is: Facts {
                high: (found.on | found.floating) - doubt,
                doubt,
                stuck: Lines::NONE,
                misses: 0,
                refused: Lines::NONE,
                duty: found.dimmed.then_some(found.brightness),
                duty_refused: false,
                demo: (!found.on.has(Line::Vcc)).then_some(false),
                video: match (adopted, lit) {
                    (_, true) => Video::Inherited,
                    (true, _) => Video::Yielding,
                    _ => Video::Off,
                },
                source: match adopted {
                    true => Source::BootLoader,
                    false => Source::None,
                },
                running: adopted,
                timely: false,
                held_over: false,
                quiet: false,
                leaving: false,
                removed: false,
                light: true,
                brightness: found.brightness,
                settings,
                stereo: true,
                fault: false,
            },
            at: Clocks {
                unpowered: found.off_since.map_or(now, |since| since.0),
                powered: None,
                valid: now,
                released: now,
                video: now,
                stopped: None,
                surely_stopped: 0,
                vbl: now,
                pwm: now,
                lit: now,
                dark: now,
                retry: now,
                read_err: adopted.then_some(now + SETTLE),
            },
            broken: None,
        }
    }

    /// Starts again after hibernation. What has been asked for still holds, and no level does.
    pub fn found_again(&mut self, found: Found, now: u64) {
        let old = std::mem::replace(self, Self::new(self.rig, found, now));
        let is = &mut self.is;

        self.broken = old.broken;
        self.at.unpowered = old.at.unpowered;
        (is.quiet, is.duty) = (true, None);
        (is.light, is.brightness, is.fault) = (old.is.light, old.is.brightness, old.is.fault);
        (is.settings, is.stereo) = (old.is.settings, old.is.stereo);
        if is.source != Source::None && old.is.source == Source::Host {
            (is.video, is.source) = (old.is.video, Source::Host);
        }
    }

    /// Has the boot loader's video stop, with no word to the driver.
    pub fn video_stops_unseen(&mut self) {
        if self.is.source == Source::BootLoader {
            self.require(self.put_out(), "LVDS stops with the lamp out");
            self.is.running = false;
        }
    }

    /// Notes that a transmitter that is known to stop LVDS has been bound.
    pub fn transmitter_bound(&mut self, now: u64) {
        let (is, at) = (&mut self.is, &mut self.at);

        if is.source == Source::BootLoader && matches!(is.video, Video::Inherited | Video::Yielding)
        {
            (is.video, is.source, is.running) = (Video::Off, Source::None, false);
            at.surely_stopped = now;
            is.timely = now < *at.stopped.get_or_insert(now) + self.rig.times.hold();
        }
    }

    /// Returns whether the boot loader's video really runs.
    pub fn boot_loaders_video_runs(&self) -> bool {
        self.is.source == Source::BootLoader && self.is.running
    }

    fn require(&mut self, kept: bool, rule: &'static str) {
        if !kept {
            self.broken.get_or_insert(rule);
        }
    }

    /// Returns whether the boot loader's picture is showing and the host has not spoken.
    pub fn inherited(&self) -> bool {
        self.is.video == Video::Inherited
    }

    /// Returns whether the panel is powered and dark under video that no commit has started.
    pub fn yielding(&self) -> bool {
        self.is.video == Video::Yielding
    }

    /// Returns the lines that will not turn off.
    pub fn stuck(&self) -> Lines {
        self.is.stuck
    }

    /// Returns whether the driver may be keeping VCC on.
    pub fn holds_vcc(&self) -> bool {
        !self.low(Line::Vcc)
    }

    /// Notes that VCC's other user was the last to release it.
    pub fn vcc_fell(&mut self, now: u64) {
        self.at.unpowered = now;
    }

    pub fn key(&self, key: &mut Key) {
        let at = &self.at;

        self.is.hash(key);
        key.edges(Edges {
            unpowered: at.unpowered,
            powered: at.powered,
            valid: at.valid,
            released: at.released,
            video: at.video,
            stopped_earliest: at.stopped,
            stopped_latest: at.surely_stopped,
            vbl: at.vbl,
            pwm: at.pwm,
            lit: at.lit,
            dark: at.dark,
        });
        key.deadline(Some(at.retry));
        key.deadline(at.read_err);
    }
}
