// SPDX-License-Identifier: GPL-2.0

//! `tvpanel check`.

use super::{inputs::required, mode, trees::boards, Reply, Status};
use clap::ArgMatches;
use serde_json::{json, Value};
use std::path::PathBuf;
use tvpanel::{
    check::{check_for, Checked, OfferedMode, Wait},
    escape,
    panel::{mapping_name, ForeignDriver},
    tree::Tree,
};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let path: &PathBuf = required(arguments, "BOARD")?;
    let linux = arguments.get_one("linux").copied();
    let (mut report, mut objects, mut unchecked) = (String::new(), Vec::new(), Vec::new());
    let (mut ok, mut first_error) = (true, None);
    for board in boards(path, arguments)? {
        let tree = Tree::parse(&board.bytes).map_err(|error| board.blame(path, error))?;
        if let Some(title) = &board.title {
            report += &format!("{}\n", escape::line(title));
        }
        match check_for(&tree, linux) {
            Ok(panels) => {
                ok &= panels.iter().all(Checked::is_ok);
                report.extend(panels.iter().map(text));
                for mut object in panels.iter().map(object) {
                    if let Some(title) = &board.title {
                        object["tree"] = json!(title);
                    }
                    objects.push(object);
                }
            }
            // An image also holds overlays, and trees for boards that have no panel.
            Err(error) => {
                report += &format!("  not checked: {error}\n");
                unchecked.push(json!({ "tree": board.title, "reason": error }));
                first_error.get_or_insert(board.blame(path, error));
            }
        }
    }
    if let Some(error) = first_error.filter(|_| objects.is_empty()) {
        return Err(error);
    }
    let mut json = json!({ "ok": ok, "panels": objects });
    if !unchecked.is_empty() {
        json["unchecked_trees"] = json!(unchecked);
    }
    Ok(Reply {
        text: report,
        json,
        status: if ok { Status::Good } else { Status::Bad },
    })
}

fn driver(panel: &Checked) -> &'static str {
    panel.foreign.map_or("panel-lvds-tv", ForeignDriver::name)
}

/// Whether the probe refuses the node, so that it has no mapping, links or modes.
fn is_refused(panel: &Checked) -> bool {
    panel.foreign.is_none() && panel.config.is_none()
}

pub(super) fn text(panel: &Checked) -> String {
    let name = panel.model.map_or(driver(panel), |model| model.name);
    let verdict = match panel.host {
        _ if !panel.is_ok() => "NOT OK",
        Some(_) => "ok",
        None => "ok, but its host is not checked",
    };
    let mut text = format!("{} ({name}): {verdict}\n", panel.path);
    let summary = [
        panel.offers.first().map(|offer| offer.mode.to_string()),
        panel.mapping.map(|mapping| mapping_name(mapping).into()),
        panel.links.map(|links| format!("{links} link(s)")),
    ];
    let summary: Vec<String> = summary.into_iter().flatten().collect();
    if !is_refused(panel) && !summary.is_empty() {
        text += &format!("  {}\n", summary.join(", "));
    }
    for finding in &panel.findings {
        text += &format!("  {}: {}\n", finding.severity, finding.message);
    }
    for (kind, lines) in [("note", &panel.notes), ("not checked", &panel.unchecked)] {
        text.extend(
            lines
                .iter()
                .map(|line| format!("  {kind}: {}\n", escape::line(line))),
        );
    }
    let is_judged = |offer: &OfferedMode| offer.shown.is_some() || offer.reason().is_some();
    if let Some(host) = panel.host.filter(|_| panel.offers.iter().any(is_judged)) {
        text += &format!("  Modes on the {}\n", host.name);
        for offer in &panel.offers {
            let why = offer.reason().map_or(String::new(), |found| {
                format!(": {}", escape::line(&found.why))
            });
            text += &format!("    {:<9}{}{why}\n", word(offer), offer.mode);
        }
    }
    if !panel.sequence.is_empty() {
        text += "  Sequence in force\n";
        text.extend(panel.sequence.iter().map(|wait| format!("    {wait}\n")));
    }
    text
}

fn word(offer: &OfferedMode) -> &'static str {
    match offer.verdict() {
        Some(true) => "yes",
        Some(false) => "no",
        None => "unknown",
    }
}

fn offer(offer: &OfferedMode) -> Value {
    let mut object = mode::json(&offer.mode);
    object["shown"] = json!(offer.shown);
    object["verdict"] = json!(word(offer));
    object["obstacles"] = offer
        .obstacles
        .iter()
        .map(|found| found.why.as_str())
        .collect();
    object
}

fn wait(wait: &Wait) -> Value {
    json!({ "name": wait.name, "between": wait.between, "min_ms": wait.min_ms, "max_ms": wait.max_ms })
}

pub(super) fn object(panel: &Checked) -> Value {
    let taken = Some(panel).filter(|panel| !is_refused(panel));
    let findings = panel.findings.iter();
    let findings =
        findings.map(|f| json!({ "severity": f.severity.to_string(), "message": f.message }));
    json!({
        "path": panel.path,
        "driver": driver(panel),
        "model": panel.model.map(|model| model.name),
        "host": panel.host.map(|host| host.name),
        "ok": panel.is_ok(),
        "links": taken.and_then(|panel| panel.links),
        "mapping": taken.and_then(|panel| panel.mapping).map(mapping_name),
        "modes": taken.map(|panel| panel.offers.iter().map(offer).collect::<Value>()),
        "sequence": panel.sequence.iter().map(wait).collect::<Value>(),
        "findings": findings.collect::<Value>(),
        "notes": panel.notes,
        "unchecked": panel.unchecked,
    })
}
