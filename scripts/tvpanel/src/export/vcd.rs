// SPDX-License-Identifier: GPL-2.0

//! Writes a timeline as a value change dump.
//!
//! A square wave cannot show its period at full duty, nor the moment at which it stopped. The
//! `pwm` wire therefore says only whether the PWM runs, and two integers beside it hold the wave.

use crate::capture::{Level, Signal, Timeline};
use std::{collections::BTreeMap, io};
use vcd::{IdCode, SimulationCommand, TimescaleUnit, Value, VarType, Writer};

/// The variable that holds the PWM's period, or 0 for a steady level.
pub(crate) const PERIOD: &str = "pwm_period_ns";
/// The variable that holds the PWM's duty.
pub(crate) const DUTY: &str = "pwm_duty_ns";

/// Returns the dump, with the levels before the capture under `$dumpvars`.
pub fn write(timeline: &Timeline) -> String {
    let mut text = Vec::new();
    // Writing to memory cannot fail.
    let _ = dump(timeline, &mut Writer::new(&mut text));
    String::from_utf8_lossy(&text).into_owned()
}

fn dump(timeline: &Timeline, out: &mut Writer<&mut Vec<u8>>) -> io::Result<()> {
    out.version("tvpanel")?;
    out.timescale(1, TimescaleUnit::NS)?;
    out.add_module("panel")?;
    let mut wires = BTreeMap::new();
    let mut wave: Option<[IdCode; 2]> = None;
    for (signal, _) in timeline.wired() {
        wires.insert(signal, out.add_wire(1, &signal.name().replace('-', "_"))?);
        if signal == Signal::Pwm {
            let mut integer = |name| out.add_var(VarType::Integer, 64, name, None);
            wave = Some([integer(PERIOD)?, integer(DUTY)?]);
        }
    }
    out.upscope()?;
    out.enddefinitions()?;

    let set = |out: &mut Writer<_>, signal, level: Level| {
        if let (Signal::Pwm, Some(codes)) = (signal, wave) {
            let numbers = match level {
                Level::Pwm { period_ns, duty_ns } => [period_ns, duty_ns],
                _ => [0, 0],
            };
            for (code, number) in codes.into_iter().zip(numbers) {
                let digits = format!("{number:b}");
                out.change_vector(code, digits.bytes().map(|bit| Value::from(bit == b'1')))?;
            }
        }
        out.change_scalar(wires[&signal], level.is_on())
    };
    out.timestamp(0)?;
    out.begin(SimulationCommand::Dumpvars)?;
    for (signal, level) in timeline.wired() {
        set(out, signal, level)?;
    }
    out.end()?;
    let mut now = 0;
    for change in timeline.changes() {
        if change.at_ns > now {
            now = change.at_ns;
            out.timestamp(now)?;
        }
        set(out, change.signal, change.level)?;
    }
    if timeline.end_ns() > now {
        out.timestamp(timeline.end_ns())?;
    }
    Ok(())
}
