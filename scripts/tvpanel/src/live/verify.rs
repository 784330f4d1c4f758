// SPDX-License-Identifier: GPL-2.0

//! Records the display going on, off and on, and finds the panel's signals in that trace.

use super::{
    clocks::Clocks,
    gpio::{Chips, Pin},
    recorder::Recorder,
    sysfs,
    wiring::{self, Source, Wire},
    Display, Panel, Stop,
};
use crate::{
    capture::{self, Capture, Options, Signal},
    judge::Limits,
    spec::regulator::Chain,
    tree::TreeNode,
};
use std::{path::PathBuf, time::Duration};

/// How long the lamp stays lit, which is longer than a converter takes to settle.
const LIT_MS: u32 = 500;
/// How often VCC is looked at while it is expected to go off.
const POLL_MS: u32 = 5;

pub struct Recorded {
    pub capture: Capture,
    /// What the trace does not show, or shows only roughly.
    pub notes: Vec<String>,
}

/// Cycles the display. The signals that `options` maps are not looked for in the tree.
pub fn record(panel: &Panel<'_>, limits: &Limits, options: Options) -> Result<Recorded, String> {
    let stop = Stop::on_signals()?;
    let wait = |ms: u32| stop.wait(Duration::from_millis(ms.into()));
    let mut display = Display::take(panel)?;
    let recorder = Recorder::new()?;
    let clocks = Clocks::read()?;
    display.load_black(&display.modes()[0])?;

    // The display goes on again as soon as VCC is off, to tempt a driver that does not wait for T4.
    let vcc = panel.node.target("power-supply").and_then(switch);
    let turn_off = || {
        display.off()?;
        for _ in 0..limits.t3_max_ms.unwrap_or(0) / POLL_MS + 2 {
            let state = vcc.as_ref().and_then(|vcc| sysfs::read(vcc.join("state")));
            if state.as_deref() == Some("disabled") {
                break;
            }
            wait(POLL_MS)?;
        }
        wait(0)
    };
    if display.connector.is_on() {
        turn_off()?;
        wait(limits.converter.map_or(0, |limits| limits.toff_ms))?;
    }
    let before = Chips::read()?;
    recorder.start()?;
    display.on(0)?;
    wait(LIT_MS)?;
    turn_off()?;
    display.on(0)?;
    wait(LIT_MS)?;
    let trace = recorder.finish()?;

    let wires = wiring::wires(panel, limits.converter.is_some());
    let finder = Finder {
        traced: capture::changing_channels(&trace)?,
        pins: wires.iter().filter_map(|wire| pin(&before, wire)).collect(),
        before,
        after: Chips::read()?,
        clocks,
    };
    finder.read(&trace, options, &wires)
}

/// The directory of the regulator that switches a supply. One that has no switch of its own goes
/// on and off with its input, and a trace shows only half of that under its own name.
fn switch(supply: TreeNode<'_>) -> Option<PathBuf> {
    let last_child = Chain::starting_at(supply).last_child;
    let node = last_child.and_then(|child| child.target("vin-supply"));
    sysfs::find("class/regulator", node.unwrap_or(supply))
}

fn pin(chips: &Chips, wire: &Wire<'_>) -> Option<Pin> {
    match wire.source {
        Source::Gpio(chip, line) => chips.pin(chip, line),
        _ => None,
    }
}

/// Whether a wire is on, if it is a GPIO whose level is known.
fn is_on(chips: &Chips, wire: &Wire<'_>) -> Option<bool> {
    Some(chips.is_high(pin(chips, wire)?)? != wire.inverted)
}

struct Finder {
    /// The names of all that changed in the trace.
    traced: Vec<String>,
    /// The GPIOs before the trace, with the display off, and after it, with the display on.
    before: Chips,
    after: Chips,
    pins: Vec<Pin>,
    clocks: Clocks,
}

impl Finder {
    /// The name of a wire in the trace, if it changed there.
    fn name(&self, wire: &Wire<'_>) -> Option<String> {
        let name = match wire.source {
            Source::Regulator(node) => {
                format!("regulator:{}", sysfs::read(switch(node)?.join("name"))?)
            }
            Source::Gpio(..) => {
                let name = |number| format!("gpio:{number}");
                let is_traced = |number| self.traced.contains(&name(number));
                let pin = pin(&self.before, wire)?;
                name(self.before.number(pin, &self.pins, is_traced)?)
            }
            Source::Pwm(chip, channel) => format!("pwm:{}.{channel}", sysfs::pwm_chip(chip)?),
            Source::Clock(node, names) => format!("clk:{}", self.clocks.of(node, names)?.name),
        };
        self.traced.contains(&name).then_some(name)
    }

    /// Reads the trace, with each signal that `options` leaves out taken from its wires.
    fn read(
        &self,
        trace: &[u8],
        mut options: Options,
        wires: &[Wire<'_>],
    ) -> Result<Recorded, String> {
        let (mut notes, mut steady) = (Vec::new(), Vec::new());
        for wires in wires.chunk_by(|a, b| a.signal == b.signal) {
            let Wire {
                signal, ref name, ..
            } = wires[0];
            let found = wires.iter().find_map(|wire| Some((wire, self.name(wire)?)));
            let levels = is_on(&self.before, &wires[0]).zip(is_on(&self.after, &wires[0]));
            match (found, levels) {
                _ if options.map.iter().any(|mapped| mapped.0 == signal) => {}
                (Some((wire, name)), _) => {
                    options.map.push((signal, name));
                    options.active_low.extend(wire.inverted.then_some(signal));
                    options
                        .initial
                        .extend(is_on(&self.before, wire).map(|on| (signal, on)));
                }
                _ if signal == Signal::Lvds => {}
                (None, Some((before, after))) if before == after => {
                    notes.push(format!(
                        "{name} stayed {}",
                        if after { "on" } else { "off" }
                    ));
                    steady.push((signal, after));
                }
                (None, Some(_)) => notes.push(format!(
                    "{name} switched, and its number in the trace is not known; give it as \
                     --map {signal}=gpio:N"
                )),
                (None, None) => notes.push(format!(
                    "{name} was not seen to switch, so {signal} is left out of the rules"
                )),
            }
        }
        if options.map.is_empty() {
            return Err(
                "nothing that the tree wires to the panel was switched; run tvpanel doctor".into(),
            );
        }
        if options.map.iter().all(|mapped| mapped.0 != Signal::Lvds) {
            let text = "nothing is known that shows when this host sends, so lvds is left out of \
                        the rules; name a clock or a pin that does, as in --map lvds=clk:NAME";
            notes.push(text.into());
        }
        let mut capture = capture::read(trace, &options)?;
        for (signal, on) in steady {
            capture.timeline.initial(signal, on.into());
        }
        Ok(Recorded { capture, notes })
    }
}
