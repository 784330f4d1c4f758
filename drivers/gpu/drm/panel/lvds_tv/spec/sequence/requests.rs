// SPDX-License-Identifier: GPL-2.0

//! What the host, the system and userspace can ask of a [`Sequence`].

use super::{
    Board,
    Health,
    Host,
    Instant,
    Interval,
    Line,
    Lines,
    ModePins,
    Sequence,
    System,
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
    /// Put the lamp out and finish what is pending, for system sleep or shutdown.
    Quiesce,
    /// Undo [`Request::Quiesce`].
    Resume,
    /// Turn everything off for good.
    Remove,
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
    pub fn begin(&mut self, request: Request, board: &mut impl Board) {
        let now = board.now();

        self.failing.retry_now(now);

        match (request, self.host) {
            (Request::Disable, Host::Enabled | Host::Inherited) => self.host = Host::Disabling,
            (Request::Unprepare, _) => self.host = Host::Off,
            _ if self.system == System::Removed => {}

            (Request::Prepare, Host::Off) => {
                self.host = Host::Prepared;
                self.failing.forgive(Lines::ALL);
                self.at.video_off = None;
            }
            (Request::Prepare, Host::Inherited) => self.host = Host::Enabled,
            (Request::Enable, Host::Prepared | Host::Disabling) if self.is_powered() => {
                self.host = Host::Enabled;
                self.at.video = now;
                self.at.video_off = None;
                self.try_again();
                if let Some(powered) = self.at.powered.take() {
                    board.measured(Interval::T2, now.since(powered));
                }
            }
            (Request::Enable, Host::Enabled | Host::Inherited) => {
                self.host = Host::Enabled;
                self.try_again();
            }

            (Request::Quiesce, _) => self.system = System::Quiet,
            (Request::Resume, _) if self.system == System::Quiet => {
                self.system = System::Running;
                // LVDS may have paused. Nobody restores the boot loader's picture.
                self.at.video = now;
                if self.host == Host::Inherited {
                    self.host = Host::Off;
                }
            }
            (Request::Remove, _) => self.system = System::Removed,
            _ => {}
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

    /// Takes the steps that are due, and returns how far `request` has come.
    pub fn poll(&mut self, request: Request, board: &mut impl Board) -> Progress {
        self.run(board);

        let removed = self.system == System::Removed;
        let now = board.now();
        let t6 = Some(self.video_may_stop_at()).filter(|due| *due > now);
        let pending = match request {
            Request::Prepare => {
                let broken = self.failing.affects(Lines::PANEL);

                if self.host == Host::Prepared && (broken || removed) {
                    self.host = Host::Off;
                    self.run(board);
                }
                if self.host == Host::Off || removed {
                    return Progress::Failed;
                }
                self.panel_up().map(|step| step.due)
            }
            // A lamp that fails is no reason to fail: the core would then skip `disable`.
            Request::Enable if !self.video_is_valid() || removed => return Progress::Failed,
            Request::Enable => self.lamp_up().map(|step| step.due),
            Request::Disable if self.host == Host::Disabling => {
                if t6.is_none() {
                    self.host = Host::Prepared;
                    self.at.video_off = Some(now);
                    if self.switch().is_some() {
                        board.measured(Interval::T6, now.since(self.at.dark));
                    }
                }
                t6
            }
            Request::Quiesce | Request::Remove => [
                self.lamp_down().map(|step| step.due),
                self.panel_down().map(|step| step.due),
                t6.filter(|_| self.host != Host::Off),
            ]
            .iter()
            .flatten()
            .min()
            .copied(),
            Request::Disable | Request::Unprepare | Request::Resume => None,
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

    /// Notes that the ERR pin has changed. [`Self::run`] acts on it.
    pub fn err_changed(&mut self, now: Instant) {
        self.lamp.check_at(now.max(self.at.lit + SETTLE));
    }

    /// Changes one of [`Lines::SETTINGS`] or the demo, at once if the panel is on.
    pub fn change_setting(
        &mut self,
        line: Line,
        on: bool,
        board: &mut impl Board,
    ) -> Result<(), SettingError> {
        if line == Line::Mode3d && on && !self.panel.stereo_allowed && self.host != Host::Off {
            return Err(SettingError::WrongMode);
        }

        let old = self.panel.options.has(line);

        self.panel.options.set(line, on);
        self.failing.forgive(line.into());
        self.failing.retry_now(board.now());
        self.run(board);
        if self.failing.affects(line.into()) {
            self.panel.options.set(line, old);
            return Err(SettingError::Failed);
        }
        Ok(())
    }
}
