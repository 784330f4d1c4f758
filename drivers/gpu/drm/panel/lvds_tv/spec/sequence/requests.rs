// SPDX-License-Identifier: GPL-2.0

//! What the host, the system and userspace can ask of a [`Sequence`].

use super::{
    Duty,
    Hardware,
    Health,
    HostState,
    Instant,
    Interval,
    Line,
    Lines,
    ModePins,
    Sequence,
    System,
    Video,
    SETTLE, //
};

/// Something that the caller waits for.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Request {
    /// Power the panel. LVDS may start afterwards.
    Prepare,
    /// LVDS is valid: light the lamp.
    Enable,
    /// Put the lamp out. LVDS may stop afterwards.
    Disable,
    /// LVDS has stopped: the power can go.
    Unprepare,
    /// A host may be about to stop the boot loader's video: put the lamp out, as for `Disable`.
    Yield,
    /// The boot loader's video has surely stopped: the power can go, as for `Unprepare`.
    VideoLost,
    /// Put the lamp out and finish what is pending, for system sleep or power-off.
    Quiesce,
    /// The same, and wait T4 out for the firmware or the kernel that runs next.
    Leave,
    /// Undo [`Request::Quiesce`] or [`Request::Leave`].
    Resume,
    /// The same after hibernation, during which others may have powered the panel.
    Restore,
    /// Turn the lamp off for good. Unless LVDS may be running, do the same to the power and wait T4
    /// out.
    Remove,
}

impl Request {
    /// Returns what follows from the successful probe of a device that the video comes through.
    ///
    /// Any such probe may have stopped the video. Only that of a transmitter that is known to stop
    /// it is proof, and video into an unpowered panel does more harm than power without video.
    pub(crate) fn after_probe(known_to_stop: bool) -> Self {
        match known_to_stop {
            true => Self::VideoLost,
            false => Self::Yield,
        }
    }
}

/// How far a [`Request`] has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It is fulfilled.
    Done,
    /// The panel is not powered.
    Failed,
    /// Ask again at this time.
    Wait(Instant),
}

/// Why a setting was not changed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SettingError {
    /// The mode being shown does not allow it.
    WrongMode,
    /// The pin or the register could not be written.
    Failed,
}

impl Sequence {
    /// Begins `request`. Call [`Self::poll`] until it has ended.
    pub fn begin(&mut self, request: Request, hardware: &mut impl Hardware) {
        let now = hardware.now();

        self.failing.retry_now(now);

        match (request, self.host) {
            (Request::Disable, HostState::Enabled | HostState::Inherited) => {
                self.host = HostState::Disabling
            }
            (Request::Unprepare, HostState::Off) => {}
            (Request::Unprepare, _) => {
                (self.host, self.video) = (HostState::Off, Video::Stopped);
                self.at.stopped = now;
            }
            (Request::Yield, HostState::Inherited) => self.host = HostState::Yielding,
            (Request::VideoLost, HostState::Inherited | HostState::Yielding)
                if self.video == Video::Found =>
            {
                (self.host, self.video) = (HostState::Off, Video::Stopped);
                self.at.video_off.get_or_insert(now);
                self.at.stopped = now;
            }
            _ if self.system == System::Removed => {}

            // No host takes the boot loader's video over, so its lamp goes out until `enable`.
            (Request::Prepare, HostState::Off | HostState::Inherited | HostState::Yielding) => {
                self.host = HostState::Prepared;
                self.failing.forgive(Lines::ALL);
                self.at.video_off = None;
            }
            (Request::Enable, HostState::Prepared | HostState::Disabling) if self.is_powered() => {
                (self.host, self.video) = (HostState::Enabled, Video::Started);
                self.at.video = now;
                self.at.video_off = None;
                self.try_again();
                if let Some(powered) = self.at.powered.take() {
                    hardware.measured(Interval::T2, now.since(powered));
                }
            }
            (Request::Enable, HostState::Enabled) => self.try_again(),

            (Request::Quiesce, _) => self.system = System::Quiet,
            (Request::Leave, _) => self.system = System::Leaving,
            (Request::Resume | Request::Restore, _) if self.is_quiet() => self.resume(request, now),
            (Request::Remove, _) => self.system = System::Removed,
            _ => {}
        }
    }

    fn resume(&mut self, request: Request, now: Instant) {
        self.system = System::Running;
        // LVDS may have paused. Nobody restores the boot loader's picture, if it has stopped.
        self.at.video = now;
        if self.host == HostState::Inherited {
            self.host = HostState::Yielding;
        }
        // The PWM may have been disabled for the sleep, which can leave its pin high.
        if (self.plan.wired - self.lamp.on).has(Line::Pwm) {
            self.failing.doubt(Line::Pwm);
        }
        if request == Request::Restore && !self.panel.power().any() {
            self.at.unpowered = now;
        }
    }

    /// Forgets the converter's fault and every line's refusal, as each `enable` does.
    fn try_again(&mut self) {
        if self.lamp.health == Health::Fault {
            self.lamp.health = Health::Good;
        }
        self.lamp.forgive_duty();
        self.failing.forgive(Lines::ALL);
    }

    fn is_powered(&self) -> bool {
        !((self.plan.wired & Lines::POWER) - self.panel.on).any()
    }

    /// Returns when the next thing is due that must not be left for after a sleep or a removal.
    fn unfinished(&self, now: Instant) -> Option<Instant> {
        // There is no T4 to keep while VCC is on, or may be.
        let off = !self.panel.power().any() && !(self.failing.in_doubt() & Lines::POWER).any();
        let leaving = matches!(self.system, System::Leaving | System::Removed);
        let waits = [
            Some(self.at.pwm),
            (self.host != HostState::Off).then(|| self.video_may_stop_at()),
            (leaving && off).then(|| self.power_may_return_at()),
        ];
        let steps = [self.lamp_down(), self.panel_down()];

        let waits = waits.into_iter().flatten().filter(|due| *due > now);
        waits
            .chain(steps.iter().flatten().map(|step| step.due))
            .min()
    }

    /// Returns when the lamp will have been dark for T6, or notes that it has and LVDS may stop.
    fn stop_video(&mut self, now: Instant, hardware: &mut impl Hardware) -> Option<Instant> {
        if self.video_may_stop_at() > now {
            return Some(self.video_may_stop_at());
        }

        if self.host == HostState::Disabling {
            self.host = HostState::Prepared;
        }
        self.at.video_off = Some(now);
        self.at.stopped = now;
        if self.switch().is_some() {
            hardware.measured(Interval::T6, now.since(self.at.dark));
        }
        None
    }

    /// Returns whether the `prepare` that is under way cannot succeed, and undoes it if so.
    fn prepare_fails(&mut self, hardware: &mut impl Hardware) -> bool {
        let removed = self.system == System::Removed;

        if self.host == HostState::Prepared && (removed || self.failing.affects(Lines::PANEL)) {
            // The host goes on to start its own video all the same.
            (self.host, self.video) = match self.video {
                Video::Stopped => (HostState::Off, Video::Stopped),
                _ => (HostState::Yielding, Video::Started),
            };
            self.run(hardware);
        }
        removed || matches!(self.host, HostState::Off | HostState::Yielding)
    }

    /// Takes the steps that are due, and returns how far `request` has come.
    pub fn poll(&mut self, request: Request, hardware: &mut impl Hardware) -> Progress {
        self.run(hardware);

        let now = hardware.now();
        let pending = match request {
            Request::Prepare if self.prepare_fails(hardware) => return Progress::Failed,
            Request::Prepare => {
                let ready = Some(self.video_may_start_at()).filter(|ready| *ready > now);
                let pending = self.panel_up().map(|step| step.due).or(ready);

                if pending.is_none() && self.video == Video::Stopped {
                    self.video = Video::Started;
                }
                pending
            }
            // A lamp that fails is no reason to fail: the core would then skip `disable`.
            Request::Enable if !self.is_enabled() => return Progress::Failed,
            Request::Enable => self.lamp_up().map(|step| step.due),
            Request::Disable if self.host == HostState::Disabling => self.stop_video(now, hardware),
            Request::Yield if self.host == HostState::Yielding && self.at.video_off.is_none() => {
                self.stop_video(now, hardware)
            }
            Request::Quiesce | Request::Leave | Request::Remove => self.unfinished(now),
            // The host goes down after us, and no alarm rings any more.
            Request::Unprepare if self.is_quiet() => self.unfinished(now),
            _ => None,
        };

        pending.map_or(Progress::Done, Progress::Wait)
    }

    /// Notes the mode that the next [`Request::Prepare`] is for.
    pub fn set_mode(&mut self, pins: ModePins) {
        self.panel.options.set(Line::Odsel, pins.odsel);
        self.panel.stereo_allowed = pins.stereo;
    }

    /// Notes what userspace wants of the backlight. [`Self::run`] acts on it.
    pub fn set_backlight(&mut self, light: bool, brightness: u8) {
        self.lamp.wanted = light;
        self.lamp.brightness = brightness;
        self.lamp.forgive_duty();
        self.failing.forgive(Lines::LAMP);
    }

    /// Has the duty written again, because the board has changed what goes with it.
    pub fn dim_again(&mut self) {
        self.lamp.duty = Duty::Unknown;
    }

    /// Notes that the ERR pin has changed. [`Self::run`] acts on it.
    pub fn err_changed(&mut self, now: Instant) {
        self.lamp.check_at(now.max(self.at.lit + SETTLE));
    }

    /// Changes one of [`Lines::SETTINGS`] or the demo, at once if the panel is on.
    pub fn change_setting(
        &mut self,
        line: Line,
        on: bool,
        hardware: &mut impl Hardware,
    ) -> Result<(), SettingError> {
        if line == Line::Mode3d && on && !self.panel.stereo_allowed && self.host != HostState::Off {
            return Err(SettingError::WrongMode);
        }

        let old = self.panel.options.has(line);

        self.panel.options.set(line, on);
        self.failing.forgive(line.into());
        self.failing.retry_now(hardware.now());
        self.run(hardware);
        if self.failing.affects(line.into()) {
            self.panel.options.set(line, old);
            return Err(SettingError::Failed);
        }
        Ok(())
    }
}
