// SPDX-License-Identifier: GPL-2.0

//! What the pins of a panel did, and when.

use crate::units;
use std::{collections::BTreeMap, fmt, str::FromStr};

/// A line at the panel's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signal {
    /// The supply of the panel's logic.
    Vcc,
    /// The logic supply of the row and column drivers. This and the next four are the rails, which
    /// the board supplies to a panel that has no timing controller of its own (an RSDS panel).
    V33,
    /// The analogue supply of the column drivers.
    Vaa,
    /// The reference for the grey levels.
    Vref,
    /// The negative rail that turns a row's transistors off; high means that the rail is on.
    Vgl,
    /// The rail that turns a row's transistors on.
    Vgh,
    /// The board's `enable-gpios`.
    Enable,
    /// High while the host sends valid LVDS.
    Lvds,
    /// Selects how the colour bits are mapped to the LVDS pairs: VESA or JEIDA.
    Sellvds,
    /// Selects the table, for 50 or for 60 Hz, with which the panel speeds up its pixels' response.
    Odsel,
    /// Turns the picture by 180 degrees.
    Rpf,
    /// Enables local dimming of the backlight behind dark parts of the picture.
    LdEn,
    /// Makes the backlight scan: it blinks in step with the frames.
    ScnEn,
    /// The 2D/3D pin, which is high for 3D.
    Mode3d,
    /// The supply of the converter, the panel's own backlight driver.
    Vbl,
    /// The converter's dimming input.
    Pwm,
    /// The converter's on/off pin.
    Blon,
    /// High while an external backlight is on.
    Backlight,
    /// The converter's fault output.
    Err,
    /// One of `strap-gpios`, high while it is asserted.
    Strap,
    /// `reset-gpios`, high while the panel is held in reset.
    Reset,
}

impl Signal {
    /// Every signal, in order.
    pub const ALL: [Signal; 21] = {
        use Signal::*;
        [
            Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable, Lvds, Sellvds, Odsel, Rpf, LdEn, ScnEn, Mode3d,
            Vbl, Pwm, Blon, Backlight, Err, Strap, Reset,
        ]
    };

    /// The name used in listings, captures and options.
    pub fn name(self) -> &'static str {
        match self {
            Signal::Vcc => "vcc",
            Signal::V33 => "v33",
            Signal::Vaa => "vaa",
            Signal::Vref => "vref",
            Signal::Vgl => "vgl",
            Signal::Vgh => "vgh",
            Signal::Enable => "enable",
            Signal::Lvds => "lvds",
            Signal::Sellvds => "sellvds",
            Signal::Odsel => "odsel",
            Signal::Rpf => "rpf",
            Signal::LdEn => "ld-en",
            Signal::ScnEn => "scn-en",
            Signal::Mode3d => "mode-3d",
            Signal::Vbl => "vbl",
            Signal::Pwm => "pwm",
            Signal::Blon => "blon",
            Signal::Backlight => "backlight",
            Signal::Err => "err",
            Signal::Strap => "strap",
            Signal::Reset => "reset",
        }
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Signal {
    type Err = String;

    /// Takes a name in any case, with `_` for `-` if need be.
    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.to_ascii_lowercase().replace('_', "-");
        let found = Signal::ALL.into_iter().find(|signal| signal.name() == name);
        found.ok_or_else(|| {
            let names = Signal::ALL.map(Signal::name).join(", ");
            format!("{text:?} is not a signal; use one of {names}")
        })
    }
}

/// The state of a line, as seen at the panel's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// Off.
    Low,
    /// On; full duty on the PWM.
    High,
    /// A square wave.
    Pwm {
        /// From one rising edge to the next.
        period_ns: u64,
        /// The time spent high in each period; 0 is off.
        duty_ns: u64,
    },
}

impl Level {
    /// Whether the line is high at least some of the time.
    pub fn is_on(self) -> bool {
        !matches!(self, Level::Low | Level::Pwm { duty_ns: 0, .. })
    }

    /// Whether the line is high all of the time.
    pub fn is_full(self) -> bool {
        match self {
            Level::Pwm { period_ns, duty_ns } => duty_ns >= period_ns.max(1),
            level => level == Level::High,
        }
    }

    fn same_as(self, other: Level) -> bool {
        self == other || !(self.is_on() || other.is_on())
    }
}

impl From<bool> for Level {
    fn from(high: bool) -> Self {
        if high {
            Level::High
        } else {
            Level::Low
        }
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Level::Low | Level::Pwm { duty_ns: 0, .. } => f.pad("low"),
            Level::High => f.pad("high"),
            Level::Pwm { period_ns, duty_ns } => f.pad(&format!(
                "{} at {}",
                units::percent(duty_ns, period_ns),
                units::frequency(period_ns)
            )),
        }
    }
}

/// One line taking a level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Change {
    /// When, on the capture's clock.
    pub at_ns: u64,
    /// Which line.
    pub signal: Signal,
    /// Its level from then on.
    pub level: Level,
}

/// The wired signals, their levels before the capture, and their changes in order.
#[derive(Clone, Debug, Default)]
pub struct Timeline {
    initial: BTreeMap<Signal, Level>,
    /// Every change that was pushed, even one that repeats its signal's level. A change pushed
    /// later may belong before it in time, and so turn the repeat into an edge.
    pushed: Vec<Change>,
    edges: Vec<Change>,
    latest: BTreeMap<Signal, Level>,
    end_ns: u64,
}

impl Timeline {
    /// Declares `signal` as wired, at `level` before the capture. That is not an edge.
    pub fn initial(&mut self, signal: Signal, level: Level) -> &mut Self {
        self.initial.insert(signal, level);
        self.find_edges();
        self
    }

    /// Adds a change, after any others at the same time. An undeclared signal starts low.
    pub fn push(&mut self, change: Change) -> &mut Self {
        self.initial.entry(change.signal).or_insert(Level::Low);
        let place = self.pushed.partition_point(|c| c.at_ns <= change.at_ns);
        self.pushed.insert(place, change);
        if place + 1 == self.pushed.len() {
            self.keep_if_edge(change);
        } else {
            self.find_edges();
        }
        self
    }

    /// Says when the capture ended. It never ends before its last change.
    pub fn end_at(&mut self, ns: u64) -> &mut Self {
        self.end_ns = ns;
        self
    }

    /// The changes that changed something, oldest first.
    pub fn changes(&self) -> &[Change] {
        &self.edges
    }

    /// When the capture ended.
    pub fn end_ns(&self) -> u64 {
        self.end_ns.max(self.pushed.last().map_or(0, |c| c.at_ns))
    }

    /// The wired signals, each with its level before the capture.
    pub fn wired(&self) -> impl Iterator<Item = (Signal, Level)> + '_ {
        self.initial.iter().map(|(&signal, &level)| (signal, level))
    }

    /// The level of `signal` before the capture, if it is wired.
    pub fn initial_level(&self, signal: Signal) -> Option<Level> {
        self.initial.get(&signal).copied()
    }

    /// The same with `signal` not wired.
    pub fn without(&self, signal: Signal) -> Timeline {
        let mut rest = self.clone();
        rest.initial.remove(&signal);
        rest.pushed.retain(|change| change.signal != signal);
        rest.end_ns = self.end_ns();
        rest.find_edges();
        rest
    }

    fn keep_if_edge(&mut self, change: Change) {
        let before = self.latest.insert(change.signal, change.level);
        if !before.unwrap_or(Level::Low).same_as(change.level) {
            self.edges.push(change);
        }
    }

    fn find_edges(&mut self) {
        self.edges.clear();
        self.latest = self.initial.clone();
        for index in 0..self.pushed.len() {
            self.keep_if_edge(self.pushed[index]);
        }
    }
}

impl fmt::Display for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>12}  {:<9}  level", "time (ms)", "signal")?;
        for (signal, level) in self.wired().filter(|(_, level)| level.is_on()) {
            writeln!(f, "{:>12}  {signal:<9}  {level}", "before")?;
        }
        for change in &self.edges {
            let us = change.at_ns / 1000;
            let (signal, level) = (change.signal, change.level);
            writeln!(f, "{:>8}.{:03}  {signal:<9}  {level}", us / 1000, us % 1000)?;
        }
        Ok(())
    }
}
