// SPDX-License-Identifier: GPL-2.0

//! The arguments of `tvpanel trace`.

use super::{active_low, assignment, diagrams, file, list, map, option, panel};
use clap::Command;
use tvpanel::{
    capture::{self, Signal},
    units,
};

pub(super) fn command() -> Command {
    Command::new("trace")
        .about("Judge a trace, or a logic analyser's or oscilloscope's file, by the datasheet")
        .args(panel())
        .arg(file("CAPTURE").help(format!(
            "The capture, at most {} MiB, or - for standard input",
            capture::MAX_MIB
        )))
        .arg(map().help(format!(
            "The capture's name for a signal: a wire or column, gpio:515, regulator:NAME,\n\
             pwm:0.1 or clk:NAME. Repeat it for each of these that is wired:\n{}",
            Signal::ALL.map(Signal::name).join(" ")
        )))
        .arg(active_low())
        .arg(
            list(
                "initial",
                "SIGNAL=LEVEL",
                "Whether a signal was high or low before the capture",
            )
            .value_delimiter(',')
            .value_parser(initial),
        )
        .arg(
            option(
                "tolerance",
                "TIME",
                "Forgive a miss or a bounce this small, as in 50us [default: one sample]",
            )
            .value_parser(units::parse_time),
        )
        .arg(
            list(
                "threshold",
                "SIGNAL=VOLTS",
                "Where an analogue channel counts as high [default: a supply is on from 90 % of\n\
                 its level and off from 10 %, and a pin switches at half its swing]",
            )
            .value_parser(threshold),
        )
        .args(diagrams())
}

fn threshold(text: &str) -> Result<(Signal, f32), String> {
    let (signal, volts) = assignment(text)?;
    Ok((signal, units::parse_volts(&volts)?))
}

fn initial(text: &str) -> Result<(Signal, bool), String> {
    let (signal, level) = assignment(text)?;
    match level.to_lowercase().as_str() {
        "high" | "1" => Ok((signal, true)),
        "low" | "0" => Ok((signal, false)),
        _ => Err("the level is high or low".into()),
    }
}
