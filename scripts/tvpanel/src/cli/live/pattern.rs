// SPDX-License-Identifier: GPL-2.0

//! `tvpanel pattern`, on the board.

use super::with_panel;
use crate::cli::{mode, pattern::object, Reply, Status};
use clap::ArgMatches;
use serde_json::json;
use std::{
    io::{self, Write},
    time::Duration,
};
use tvpanel::{
    live::{Display, Stop},
    picture::{Format, Picture},
    spec::timing::Mode,
    units::decimal,
};

/// How far a mode's rate may be from the one that is asked for, in mHz.
const NEAR: u32 = 500;

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    with_panel(arguments, |panel| {
        let stop = Stop::on_signals()?;
        let mut display = Display::take(panel)?;
        let modes = display.modes();
        let rate = arguments.get_one("rate");
        let place = rate.map_or(Ok(0), |&rate| nearest(&modes, rate))?;
        let mode = modes[place];
        let format = Format::of_node(&panel.checked, (mode.h.active, mode.v.active));
        let bits = display.load(&Picture::draw(format)?)?;
        display.on(place)?;

        // The reply comes only at the end.
        let mut words = format!("Showing {mode}; Ctrl-C ends it\n");
        if bits < format.bits() {
            words += "The display controller takes only 8 bits of a colour, so parts 2, 3 and 6 \
                      of the picture cannot be trusted\n";
        }
        let _ = io::stderr().write_all(words.as_bytes());
        let seconds = arguments.get_one::<u64>("seconds");
        let _ = stop.wait(seconds.map_or(Duration::MAX, |&seconds| Duration::from_secs(seconds)));

        let mut json = object(format);
        json["mode"] = mode::json(&mode);
        json["frame_buffer_bits"] = json!(bits);
        Ok(Reply {
            text: String::new(),
            json,
            status: Status::Good,
        })
    })
}

/// The place of the mode with this rate.
fn nearest(modes: &[Mode], millihertz: u32) -> Result<usize, String> {
    let distances = modes.iter().map(|mode| mode.rate().0.abs_diff(millihertz));
    let nearest = distances.zip(0..).min().filter(|found| found.0 <= NEAR);
    nearest.map(|found| found.1).ok_or_else(|| {
        let rates: Vec<_> = modes.iter().map(|m| decimal(m.rate().0, 3)).collect();
        format!("no mode has that rate; there are {} Hz", rates.join(", "))
    })
}
