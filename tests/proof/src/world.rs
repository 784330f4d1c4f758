// SPDX-License-Identifier: GPL-2.0

//! Calls a [`Sequence`] as the driver does, on behalf of the DRM core, the system and userspace.
//!
//! Each call holds the driver's mutex, runs the sequence and arms the timer. A request that has to
//! wait sleeps with the mutex released. The host's requests follow one another, and so do the
//! system's, but the two interleave with each other and with everything else.
//!
//! Whether another driver's probe or a suspend stops the boot loader's video is a free choice, of
//! which the sequence hears nothing.

use std::hash::Hash;

use crate::{
    board::{Bench, Faults},
    key::Key,
    rig::{Rig, PROBE},
    rules::Rules,
    spec::{
        line::{Line, Lines},
        sequence::{Found, ModePins, Progress, Request, Sequence},
        units::Instant,
    },
};

/// Who can be asleep until a deadline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sleeper {
    Timer,
    Host,
    System,
}

const SLEEPERS: [Sleeper; 3] = [Sleeper::Timer, Sleeper::Host, Sleeper::System];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// So much time passes, and sleepers wake `late` after their deadlines.
    Pass {
        time: u64,
        late: u64,
    },
    /// A sleeper whose deadline has come wakes.
    Wake(Sleeper),
    Prepare(ModePins),
    Request(Request),
    /// The probe of a device that the video comes through succeeds.
    Probed(Probe),
    /// A suspend stops the boot loader's video. Without this event it does not.
    VideoStops,
    /// The system returns from hibernation, and finds these lines on and these floating.
    Restored(Lines, Lines),
    /// An `enable` that nobody waits for, as while the kernel boots.
    EnableInBackground,
    Backlight(bool, u8),
    Setting(Line, bool),
    /// The lamp current, which is written together with the duty, has changed.
    LampCurrent,
    ErrEdge,
    /// The other user of VCC takes or releases it.
    VccUser,
}

/// What a probe does to the boot loader's video.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// It stops it, and the driver knows that it does.
    KnownToStop,
    /// It stops it, and the driver does not know.
    Stops,
    /// It leaves it running.
    Leaves,
}

/// What the DRM core believes of the panel.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum Core {
    Off,
    Prepared,
    Enabled,
}

#[derive(Clone, Debug)]
pub struct World<'a> {
    pub bench: Bench<'a>,
    rig: &'a Rig,
    sequence: Sequence,
    core: Core,
    /// The system's last request.
    system: Request,
    /// By [`Sleeper`], when it is to wake and the request that it is in.
    deadlines: [Option<u64>; 3],
    requests: [Option<Request>; 3],
}

impl<'a> World<'a> {
    pub fn probe(rig: &'a Rig, found: Found, faults: Faults) -> Self {
        let mut world = Self {
            bench: Bench::new(Rules::new(rig, found, PROBE), PROBE),
            rig,
            sequence: Sequence::new(rig.plan, found, Instant(PROBE)),
            core: Core::Off,
            system: Request::Resume,
            deadlines: [None; 3],
            requests: [None; 3],
        };

        world.bench.start_event(faults);
        world.run();
        world
    }

    /// Returns whether a request is waiting.
    pub fn busy(&self) -> bool {
        self.requests.iter().any(Option::is_some)
    }

    pub fn removed(&self) -> bool {
        self.system == Request::Remove
    }

    /// Returns when the next sleeper is to wake.
    pub fn deadline(&self) -> Option<u64> {
        self.deadlines.into_iter().flatten().min()
    }

    /// Lists what can happen next, apart from the passing of time.
    pub fn events(&self, brightnesses: [u8; 2], events: &mut Vec<Event>) {
        let rig = self.rig;
        let values = |varies: bool| &[false, true][..1 + usize::from(varies)];
        let mut requests = |requests: &[Request]| {
            events.extend(requests.iter().map(|request| Event::Request(*request)));
        };

        let idle = |sleeper| self.requests[sleeper as usize].is_none();
        if idle(Sleeper::System) {
            requests(match self.system {
                Request::Resume => &[Request::Quiesce, Request::Leave, Request::Remove],
                Request::Quiesce => &[
                    Request::Resume,
                    Request::Restore,
                    Request::Quiesce,
                    Request::Remove,
                ],
                Request::Leave => &[Request::Resume],
                _ => &[],
            });
        }
        if idle(Sleeper::Host) {
            requests(match self.core {
                Core::Off if self.bench.rules.inherited() => &[Request::Disable, Request::Yield],
                Core::Off if self.bench.rules.yielding() => &[Request::Enable, Request::Yield],
                // The core calls `enable` after a `prepare` that failed.
                Core::Off => &[Request::Enable],
                Core::Prepared => &[Request::Enable, Request::Unprepare],
                Core::Enabled => &[Request::Disable],
            });
        }
        if idle(Sleeper::Host) && idle(Sleeper::System) {
            self.unseen_events(events);
        }
        if idle(Sleeper::Host) && self.core == Core::Prepared {
            events.push(Event::EnableInBackground);
        }
        if idle(Sleeper::Host) && self.core == Core::Off {
            for &odsel in values(rig.has(Line::Odsel)) {
                for &flat in values(rig.has(Line::Mode3d)) {
                    events.push(Event::Prepare(ModePins {
                        odsel,
                        stereo: !flat,
                    }));
                }
            }
        }

        for sleeper in SLEEPERS {
            if self.deadlines[sleeper as usize].is_some_and(|time| time <= self.bench.now) {
                events.push(Event::Wake(sleeper));
            }
        }
        if rig.switch().is_some() {
            for &brightness in &brightnesses[..1 + usize::from(rig.has(Line::Pwm))] {
                events.extend([false, true].map(|light| Event::Backlight(light, brightness)));
            }
        }
        for line in [Line::LdEn, Line::ScnEn, Line::Mode3d, Line::Demo] {
            if rig.has(line) {
                events.extend([false, true].map(|on| Event::Setting(line, on)));
            }
        }
        if rig.has(Line::Err) && rig.wiring.err_interrupt {
            events.push(Event::ErrEdge);
        }
        if rig.has(Line::Pwm) && rig.has(Line::Odsel) {
            events.push(Event::LampCurrent);
        }
        if rig.wiring.shared {
            events.push(Event::VccUser);
        }
    }

    /// Lists what the boot loader, other drivers and the system's sleep can do to the panel.
    fn unseen_events(&self, events: &mut Vec<Event>) {
        let (rig, rules) = (self.rig, &self.bench.rules);

        // Each probe follows a `Yield`.
        if self.core == Core::Off && rules.yielding() && rules.stopped().is_some() {
            events.extend([Probe::KnownToStop, Probe::Stops, Probe::Leaves].map(Event::Probed));
        }
        if matches!(self.system, Request::Quiesce | Request::Leave)
            && rules.boot_loaders_video_runs()
        {
            events.push(Event::VideoStops);
        }
        if self.system == Request::Leave {
            let power = Lines::of(&rig.power);
            let all = power | Lines::of(&rig.options) | Lines::of(&rig.lamp);
            let pins = all - Lines::SUPPLIES;

            events.extend([
                Event::Restored(all, Lines::NONE),
                Event::Restored(power, pins - power),
                Event::Restored(Lines::NONE, Lines::NONE),
            ]);
        }
    }

    pub fn apply(&mut self, event: Event, faults: Faults) {
        let now = self.bench.now;

        self.bench.start_event(faults);
        match event {
            Event::Pass { time, late } => self.pass(now + time, late),
            Event::Wake(sleeper) => self.wake(sleeper),
            Event::Prepare(pins) => {
                self.bench.rules.mode_set(pins);
                self.sequence.set_mode(pins);
                self.begin(Request::Prepare);
            }
            Event::Request(request) => self.begin(request),
            Event::Probed(probe) => {
                match probe {
                    Probe::KnownToStop => self.bench.rules.transmitter_bound(now),
                    Probe::Stops => self.bench.rules.video_stops_unseen(),
                    Probe::Leaves => {}
                }
                self.begin(Request::after_probe(probe == Probe::KnownToStop));
            }
            Event::VideoStops => self.bench.rules.video_stops_unseen(),
            Event::Restored(on, floating) => {
                let found = Found {
                    on,
                    floating,
                    err_interrupt: self.rig.wiring.err_interrupt,
                    ..Found::default()
                };

                self.bench.rules.found_again(found, now);
                self.sequence.find_again(found, Instant(now));
                self.begin(Request::Quiesce);
            }
            Event::EnableInBackground => {
                self.bench.rules.began(Request::Enable, now);
                self.sequence.begin(Request::Enable, &mut self.bench);
                self.bench.rules.enable_answered(self.sequence.is_enabled());
                if self.sequence.is_enabled() {
                    self.core = Core::Enabled;
                }
                self.run();
            }
            Event::Backlight(light, brightness) => {
                self.bench.rules.backlight_written(light, brightness);
                self.sequence.set_backlight(light, brightness);
                self.run();
            }
            Event::Setting(line, on) => {
                let old = self.bench.rules.setting_written(line, on, now);
                let answer = self.sequence.change_setting(line, on, &mut self.bench);

                self.bench.rules.setting_answered(line, old, answer);
                self.run();
            }
            Event::LampCurrent => {
                self.bench.rules.lamp_current_written();
                self.sequence.dim_again();
                self.run();
            }
            Event::ErrEdge => {
                self.bench.rules.err_changed(now);
                self.sequence.err_changed(Instant(now));
                self.run();
            }
            Event::VccUser => self.bench.toggle_vcc_user(),
        }
    }

    /// A sleeper that is due just at `end` is left for later, so that events can get in before it.
    fn pass(&mut self, end: u64, late: u64) {
        while let Some(due) = self.deadline().filter(|due| due + late < end) {
            let sleeper = self.deadlines.iter().position(|time| *time == Some(due));

            self.bench.now = self.bench.now.max(due + late);
            self.wake(SLEEPERS[sleeper.expect("the deadline is somebody's")]);
            if self.bench.rules.broken.is_some() {
                return;
            }
        }
        self.bench.now = self.bench.now.max(end);
    }

    fn begin(&mut self, request: Request) {
        let sleeper = match request {
            Request::Quiesce | Request::Leave | Request::Remove => {
                self.system = request;
                Sleeper::System
            }
            Request::Resume | Request::Restore => {
                self.system = Request::Resume;
                Sleeper::System
            }
            _ => Sleeper::Host,
        };

        self.bench.rules.began(request, self.bench.now);
        self.sequence.begin(request, &mut self.bench);
        self.requests[sleeper as usize] = Some(request);
        self.wake(sleeper);
    }

    fn wake(&mut self, sleeper: Sleeper) {
        let index = sleeper as usize;

        self.deadlines[index] = None;
        if let Some(request) = self.requests[index].take() {
            let progress = self.sequence.poll(request, &mut self.bench);

            self.bench.rules.answered(request, progress, self.bench.now);
            match (progress, request) {
                (Progress::Wait(until), _) => {
                    self.deadlines[index] = Some(until.0);
                    self.requests[index] = Some(request);
                }
                (Progress::Failed, _) => {}
                (_, Request::Prepare | Request::Disable) => self.core = Core::Prepared,
                (_, Request::Enable) => self.core = Core::Enabled,
                (_, Request::Unprepare) => self.core = Core::Off,
                _ => {}
            }
            self.arm();
        } else {
            self.run();
        }
    }

    fn run(&mut self) {
        self.sequence.run(&mut self.bench);
        self.arm();
    }

    fn arm(&mut self) {
        let timer = self.sequence.deadline().map(|due| due.0);

        self.deadlines[Sleeper::Timer as usize] = timer;
        self.bench.rules.rested(timer, self.bench.now);
        self.bench.rules.reported(&self.sequence);
    }

    /// Returns a fingerprint of all that the future depends on.
    pub fn key(&self) -> u128 {
        let mut key = Key::new(&self.rig.times, self.bench.now);

        key.sequence(&self.sequence);
        self.bench.rules.key(&mut key);
        (self.core, self.system, self.requests, self.bench.vcc_shared).hash(&mut key);
        self.deadlines
            .into_iter()
            .for_each(|time| key.deadline(time));
        key.fingerprint()
    }
}
