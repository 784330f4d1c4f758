// SPDX-License-Identifier: GPL-2.0

//! The power sequence, as a state machine.
//!
//! A [`Sequence`] knows what is wanted (by the host, userspace and power management), which lines
//! are on, and when each edge was. From that alone `steps` derives the next step and when it is
//! due, and `edges` records how it went. It never sleeps: it tells its caller when to come back.
//!
//! The host is the display controller that sends the picture over LVDS. The types in
//! [`super::model`] say which two events each of the datasheets' times, such as T4, lies between.

mod adoption;
mod edges;
mod failing;
mod lamp;
mod panel;
mod plan;
mod requests;
mod steps;

use super::{
    line::{
        Line,
        Lines, //
    },
    units::{
        Instant,
        Micros,
        Millis, //
    },
};
use failing::Failing;
use lamp::{
    Duty,
    Health,
    Lamp, //
};
use panel::{
    Demo,
    PanelState, //
};

pub use plan::{
    Found,
    Plan, //
};
pub use requests::{
    Progress,
    Request,
    SettingError, //
};

/// The longest rise of a converter's control signal. It is still starting for this long.
pub(crate) const SETTLE: Millis = Millis(100);

/// How often an ERR pin without an interrupt is read, and a stuck line is tried again.
const POLL: Millis = Millis(1000);

/// One thing for a [`Hardware`] to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Turn a line on or off. Only off is ever asked of [`Line::Pwm`].
    Set(Line, bool),
    /// Run the PWM at this brightness.
    Dim(u8),
    /// Read the ERR pin.
    ReadErr,
}

/// How an [`Action`] went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepResult {
    /// It is done.
    Done,
    /// It is done, but another user keeps the supply on, so it has neither fallen nor had to rise.
    KeptOn,
    /// ERR has been read, and shows a fault of the converter.
    Fault,
    /// It failed, and the line may be in either state.
    Failed,
}

/// A time of the power sequence that is measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interval {
    /// From VCC on to `enable`.
    T2,
    /// From the end of `disable` to VCC off.
    T3,
    /// From VCC off to on.
    T4,
    /// From `enable` to backlight on.
    T5,
    /// From backlight off to the end of `disable`.
    T6,
}

/// What a [`Sequence`] acts on.
pub trait Hardware {
    /// Returns the time.
    fn now(&self) -> Instant;

    /// Returns when VCC last really went off, which another user of it may have caused.
    fn vcc_fell_at(&self) -> Instant;

    /// Carries out `action`. Turning off what is off must be harmless.
    fn perform(&mut self, action: Action) -> StepResult;

    /// Takes note of a measured time.
    fn measured(&mut self, interval: Interval, time: Micros);
}

/// What the mode being shown means for the option pins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModePins {
    /// The level of ODSEL.
    pub odsel: bool,
    /// Whether 3D is possible.
    pub stereo: bool,
}

/// How far the display controller has turned the panel on.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum HostState {
    /// It has no use for the panel.
    Off,
    /// It wants the panel powered. LVDS may be about to start or to stop.
    Prepared,
    /// LVDS is valid.
    Enabled,
    /// It is about to stop LVDS, and waits in `disable` until the lamp has been dark for T6.
    Disabling,
    /// The boot loader's picture is showing, and the host has not spoken yet.
    Inherited,
    /// It has no use for the panel, but video may be running, or may stop at any time. So the panel
    /// stays powered and dark.
    Yielding,
}

/// Whether LVDS may be running. The panel keeps its power unless it is [`Video::Stopped`].
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum Video {
    /// It is known not to run.
    Stopped,
    /// The panel was found powered, so the boot loader's video may run.
    Found,
    /// The host may have started it, and only its `unprepare` shows that it has stopped.
    Started,
}

/// What the system allows.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
enum System {
    /// Everything.
    Running,
    /// Suspending or shutting down: no light, and nothing is left for later.
    Quiet,
    /// The same, and what runs next cannot know when VCC fell, so T4 is waited out here.
    Leaving,
    /// The driver is leaving: everything goes off that can, and nothing comes on.
    Removed,
}

/// When things last happened.
///
/// A supply takes time to rise and a PWM to change, so some of these can lie in the near future.
#[derive(Clone, Copy, Debug, Hash)]
pub(crate) struct Edges {
    /// The panel lost its power.
    pub(crate) unpowered: Instant,
    /// It got power, if `enable` has not followed yet.
    pub(crate) powered: Option<Instant>,
    /// The supply that was switched last is valid.
    pub(crate) valid: Instant,
    /// The reset was released.
    pub(crate) released: Instant,
    /// LVDS was valid at the latest.
    pub(crate) video: Instant,
    /// LVDS stopped at the earliest, if the host has asked for nothing but `unprepare` since.
    pub(crate) video_off: Option<Instant>,
    /// LVDS stopped at the latest.
    pub(crate) stopped: Instant,
    /// The converter's supply is valid.
    pub(crate) vbl: Instant,
    /// The last start or stop of the PWM has arrived.
    pub(crate) pwm: Instant,
    /// The lamp is lit at the latest.
    pub(crate) lit: Instant,
    /// The lamp is out at the latest.
    pub(crate) dark: Instant,
}

/// The state of one panel and its backlight.
#[derive(Clone, Debug, Hash)]
pub struct Sequence {
    plan: Plan,
    host: HostState,
    video: Video,
    system: System,
    /// The proof reads these, to tell states apart by their age.
    pub(crate) at: Edges,
    panel: PanelState,
    lamp: Lamp,
    failing: Failing,
}

impl Sequence {
    /// Takes every step that is due.
    pub fn run(&mut self, hardware: &mut impl Hardware) {
        loop {
            self.at.unpowered = self.at.unpowered.max(hardware.vcc_fell_at());

            let now = hardware.now();
            let Some(step) = self.next_step(now).filter(|step| step.due <= now) else {
                return;
            };

            let outcome = hardware.perform(step.action);
            self.record(step.action, outcome, hardware);
        }
    }

    /// Returns when the next step is due, if any is pending.
    pub fn deadline(&self) -> Option<Instant> {
        self.next_step(Instant::PAST).map(|step| step.due)
    }

    /// Returns whether `line` is known to be on.
    pub fn is_on(&self, line: Line) -> bool {
        match line {
            Line::Demo => self.panel.demo == Demo::On,
            _ => (self.panel.on | self.lamp.on).has(line),
        }
    }

    /// Returns whether `line` would not turn off.
    pub fn is_stuck(&self, line: Line) -> bool {
        self.failing.in_doubt().has(line)
    }

    /// Returns the brightness that is wanted.
    pub fn brightness(&self) -> u8 {
        self.lamp.brightness
    }

    /// Returns whether an option pin, or the demo, is set.
    pub fn setting(&self, line: Line) -> bool {
        self.panel.options.has(line)
    }

    /// Returns whether the converter has reported a fault since the last `enable`.
    pub fn fault(&self) -> bool {
        self.lamp.health == Health::Fault
    }

    /// Returns whether the system is suspending or shutting down.
    pub fn is_quiet(&self) -> bool {
        matches!(self.system, System::Quiet | System::Leaving)
    }

    /// Returns whether the boot loader's picture is showing.
    #[cfg(not(CONFIG_RUST))]
    pub fn is_inherited(&self) -> bool {
        self.host == HostState::Inherited
    }

    /// Returns whether LVDS may be running, so that the panel has to stay powered.
    pub(crate) fn video_may_run(&self) -> bool {
        self.video != Video::Stopped
    }

    /// Returns whether the host has enabled the panel, and the driver is not leaving.
    pub fn is_enabled(&self) -> bool {
        self.host == HostState::Enabled && self.system != System::Removed
    }

    /// Returns a word for the state.
    pub fn state(&self) -> &'static str {
        match self.host {
            HostState::Off if self.panel.power().any() => "holding",
            HostState::Off => "off",
            HostState::Prepared | HostState::Disabling | HostState::Yielding => "prepared",
            HostState::Enabled | HostState::Inherited => "enabled",
        }
    }

    fn video_is_valid(&self) -> bool {
        matches!(self.host, HostState::Enabled | HostState::Inherited)
    }

    /// Returns the line that lights the lamp: the last one that is wired.
    fn switch(&self) -> Option<Line> {
        (self.plan.wired & Lines::LAMP).last()
    }

    /// Returns whether none of the lamp's lines is known to be off.
    fn may_be_lit(&self) -> bool {
        !((self.plan.wired & Lines::LAMP) - self.lamp.on - self.failing.in_doubt()).any()
    }

    /// Returns when a panel whose lines are all on is ready for LVDS.
    fn video_may_start_at(&self) -> Instant {
        (self.at.valid + self.plan.power_before_video())
            .max(self.at.released + self.plan.delays.reset_to_video)
    }

    /// Returns when the panel will have been unpowered for T4.
    fn power_may_return_at(&self) -> Instant {
        self.at.unpowered + self.plan.least_off_time()
    }

    /// Returns when the lamp will have been dark for T6.
    fn video_may_stop_at(&self) -> Instant {
        match self.switch() {
            Some(_) => self.at.dark + self.plan.video_after_light(),
            None => Instant::PAST,
        }
    }
}
