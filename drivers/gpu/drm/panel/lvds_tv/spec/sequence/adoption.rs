// SPDX-License-Identifier: GPL-2.0

//! Starts from the lines as the boot loader has left them.
//!
//! A panel that is found powered may be getting video, so it is adopted with its power on. Any
//! other goes off at the first [`Sequence::run`].

use super::{
    Demo,
    Duty,
    Edges,
    Failing,
    Found,
    Health,
    HostState,
    Instant,
    Lamp,
    Line,
    Lines,
    PanelState,
    Plan,
    Sequence,
    System,
    Video,
    SETTLE, //
};

impl Sequence {
    /// Takes over a board at probe. A lit panel stays lit.
    pub fn new(plan: Plan, found: Found, now: Instant) -> Self {
        let mut options = plan.straps;

        // The option pins stay as they were found. An open ODSEL is high.
        if found.is_powered(plan.wired) {
            options = options | (found.on & Lines::SETTINGS);
            options.set(Line::Odsel, (found.on | found.floating).has(Line::Odsel));
        }

        let mut sequence = Self::with_options(plan, found, options, now);

        sequence.adopt(found, now);
        sequence
    }

    /// Starts again from the lines as they are found after hibernation, with the same wishes.
    ///
    /// Follow it with [`super::Request::Quiesce`], which puts the boot loader's lamp out.
    pub(crate) fn find_again(&mut self, found: Found, now: Instant) {
        let mut new = Self::with_options(self.plan, found, self.panel.options, now);

        new.system = System::Quiet;
        new.at.unpowered = self.at.unpowered;
        new.panel.stereo_allowed = self.panel.stereo_allowed;
        new.lamp.wanted = self.lamp.wanted;
        new.lamp.brightness = self.lamp.brightness;
        new.lamp.duty = Duty::Unknown;
        if self.fault() {
            new.lamp.health = Health::Fault;
        }
        new.adopt(found, now);

        // A host that has left the panel on goes on where it was.
        if new.video_may_run() && self.video == Video::Started {
            (new.host, new.video) = (self.host, self.video);
        }
        *self = new;
    }

    fn with_options(plan: Plan, found: Found, options: Lines, now: Instant) -> Self {
        // A pin that floats may be high, so it has to be turned off like one that is.
        let on = (found.on | found.floating) & plan.wired;

        Self {
            plan,
            host: HostState::Off,
            video: Video::Stopped,
            system: System::Running,
            at: Edges {
                unpowered: found.off_since.unwrap_or(now),
                powered: None,
                valid: now,
                released: now,
                video: now,
                video_off: None,
                stopped: Instant::PAST,
                vbl: now,
                pwm: now,
                lit: now,
                dark: now,
            },
            panel: PanelState {
                on: on & Lines::PANEL,
                options,
                stereo_allowed: true,
                demo: match found.on.has(Line::Vcc) {
                    true => Demo::Unknown,
                    false => Demo::Off,
                },
            },
            lamp: Lamp {
                on: on & Lines::LAMP,
                wanted: true,
                brightness: found.brightness,
                duty: match found.dimmed {
                    true => Duty::At(found.brightness),
                    false => Duty::Unknown,
                },
                health: Health::Good,
                err_interrupt: found.err_interrupt,
            },
            failing: Failing::new(Lines::NONE, now),
        }
    }

    /// Keeps the power of a panel that has it, and has its pins that float driven.
    fn adopt(&mut self, found: Found, now: Instant) {
        if !found.is_powered(self.plan.wired) {
            return;
        }

        let floating = found.floating & self.plan.wired & Lines::PANEL;

        self.video = Video::Found;
        self.host = match found.is_lit(self.plan.wired) {
            true => HostState::Inherited,
            false => HostState::Yielding,
        };
        self.panel.on = self.panel.on - floating;
        self.failing = Failing::new(floating - self.panel.wanted_pins(), now);
        self.lamp.check_at(now + SETTLE);
    }
}
