// SPDX-License-Identifier: GPL-2.0

//! `tvpanel fit`.

use super::{mode, named_panel, required, Outcome, Status};
use clap::ArgMatches;
use serde_json::json;
use tvpanel::{dts, fit, spec::units::MilliHertz, units::decimal};

pub fn run(arguments: &ArgMatches) -> Result<Outcome, String> {
    let panel = named_panel(arguments)?;
    let name = &panel.name;
    let window = panel
        .window
        .ok_or(format!("{name} has no timing-window to fit into; add one"))?;
    let rate = arguments
        .get_one("rate")
        .copied()
        .map_or(panel.rate, MilliHertz);
    Ok(
        match fit::fit(&window, *required(arguments, "clock")?, rate) {
            Ok(found) => {
                let ppm = fit::error_ppm(&found, rate).round() as i64;
                let (node, hz) = (dts::timing(&found), decimal(rate.0, 3));
                Outcome {
                    text: format!(
                        "/* {name}: {found}, {} ppm from {hz} Hz */\n{node}",
                        ppm.abs()
                    ),
                    json: json!({
                        "panel": name,
                        "ok": true,
                        "mode": mode::json(&found),
                        "error_ppm": ppm,
                        "device_tree": node,
                    }),
                    status: Status::Good,
                }
            }
            Err(reason) => Outcome {
                text: format!("{name}: no timing: {reason}\n"),
                json: json!({ "panel": name, "ok": false, "reason": reason }),
                status: Status::Bad,
            },
        },
    )
}
