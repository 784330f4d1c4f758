// SPDX-License-Identifier: GPL-2.0

//! `tvpanel fit`.

use super::{
    inputs::{named_model, node, required},
    mode,
    trees::with_tree,
    Reply, Status,
};
use clap::ArgMatches;
use serde_json::json;
use std::path::PathBuf;
use tvpanel::{
    fit::{self, Target},
    panel,
    spec::units::MilliHertz,
    units::decimal,
};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    match named_model(arguments)? {
        Some(model) => reply(&Target::model(model), arguments),
        None => with_tree(
            required::<PathBuf>(arguments, "PANEL")?,
            arguments,
            |tree| {
                let panel = panel::choose(tree, &panel::preferred(tree), node(arguments))?;
                reply(
                    &Target::in_linux(panel, arguments.get_one("linux").copied())?,
                    arguments,
                )
            },
        ),
    }
}

fn reply(panel: &Target<'_>, arguments: &ArgMatches) -> Result<Reply, String> {
    let name = &panel.name;
    let rate = arguments
        .get_one("rate")
        .copied()
        .map_or(panel.rate, MilliHertz);
    let clock = arguments.get_one("clock").copied();
    let found = match (clock, panel.host_clocks()) {
        (Some(hz), _) => panel.fit(hz, rate),
        (None, Some(clocks)) => panel.propose(&clocks, rate),
        (None, None) => {
            return Err("give --clock, or a board's tree whose host tvpanel hosts lists".into())
        }
    };
    let timing = match found {
        Ok(timing) => timing,
        Err(reason) => {
            return Ok(Reply {
                text: format!("{name}: no timing: {reason}\n"),
                json: json!({ "panel": name, "ok": false, "reason": reason }),
                status: Status::Bad,
            })
        }
    };
    let (found, caveats) = (timing.mode(), panel.caveats(&timing));
    let ppm = fit::error_ppm(&found, rate).round() as i64;
    let mut text = format!(
        "/* {name}: {found}, {} ppm from {} Hz */\n",
        ppm.abs(),
        decimal(rate.0, 3)
    );
    for caveat in &caveats {
        text += &format!("/* Caveat: {caveat} */\n");
    }
    Ok(Reply {
        text: text + &timing.to_string(),
        json: json!({
            "panel": name,
            "ok": true,
            "mode": mode::json(&found),
            "error_ppm": ppm,
            "proposed": clock.is_none(),
            "caveats": caveats,
            "device_tree": timing.to_string(),
        }),
        status: Status::Good,
    })
}
