// SPDX-License-Identifier: GPL-2.0

//! `tvpanel check`.

use super::{mode, required, with_file, Outcome, Status};
use clap::ArgMatches;
use serde_json::{json, Value};
use std::path::PathBuf;
use tvpanel::{
    check::{check, Checked},
    panel::mapping_name,
    tree::{self, Tree},
};

pub fn run(arguments: &ArgMatches) -> Result<Outcome, String> {
    let path: &PathBuf = required(arguments, "BOARD")?;
    let panels = with_file(path, tree::MAX_MIB, |bytes| check(&Tree::parse(bytes)?))?;
    let ok = panels.iter().all(Checked::is_ok);
    Ok(Outcome {
        text: panels.iter().map(text).collect(),
        json: json!({ "ok": ok, "panels": panels.iter().map(object).collect::<Value>() }),
        status: if ok { Status::Good } else { Status::Bad },
    })
}

fn text(panel: &Checked) -> String {
    let name = panel.model.map_or("panel-lvds-tv", |model| model.name);
    let verdict = if panel.is_ok() { "ok" } else { "NOT OK" };
    let mut text = format!("{} ({name}): {verdict}\n", panel.path);
    if let Some(config) = &panel.config {
        let (mode, mapping) = (config.modes.first(), mapping_name(config.mapping));
        text += &format!("  {mode}, {mapping}, {} link(s)\n", config.links);
    }
    for finding in &panel.findings {
        text += &format!("  {}: {}\n", finding.severity, finding.message);
    }
    text
}

fn object(panel: &Checked) -> Value {
    let config = panel.config.as_ref();
    let findings = panel.findings.iter();
    let findings =
        findings.map(|f| json!({ "severity": f.severity.to_string(), "message": f.message }));
    json!({
        "path": panel.path,
        "model": panel.model.map(|model| model.name),
        "ok": panel.is_ok(),
        "links": config.map(|config| config.links),
        "mapping": config.map(|config| mapping_name(config.mapping)),
        "modes": config.map(|config| config.modes.as_slice().iter().map(mode::json).collect::<Value>()),
        "findings": findings.collect::<Value>(),
    })
}
