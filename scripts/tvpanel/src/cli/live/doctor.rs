// SPDX-License-Identifier: GPL-2.0

//! `tvpanel doctor`.

use super::with_panels;
use crate::cli::{check, Reply, Status};
use clap::ArgMatches;
use serde_json::{json, Value};
use tvpanel::{
    check::{Finding, Severity},
    live::{self, Diagnosis, Panel},
};

const UNSEEN: &str = "Software cannot see a cable, a true voltage or an inverted pin. Read any \
                      warning above, run tvpanel pattern, and see the manual's page on \
                      troubleshooting.";

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    with_panels(arguments, |panels| {
        let root = panels[0].node.ancestry().last();
        let board = root.and_then(|root| root.string("model").or(root.string("compatible")));
        let (version, linux) = (env!("CARGO_PKG_VERSION"), live::kernel_release());
        let name = board.unwrap_or("a board with no name");
        let mut text = format!("tvpanel {version} on {name}, Linux {linux}\n");

        let (mut ok, mut objects) = (true, Vec::new());
        for panel in panels {
            let seen = live::diagnose(panel);
            ok &= seen
                .cause
                .iter()
                .all(|cause| cause.severity != Severity::Error);
            text += &format!("\n{}{}", check::text(&panel.checked), report(&seen));
            objects.push(object(panel, &seen));
        }
        Ok(Reply {
            text,
            json: json!({
                "ok": ok, "version": version, "board": board, "linux": linux, "panels": objects,
            }),
            status: if ok { Status::Good } else { Status::Bad },
        })
    })
}

fn sections(seen: &Diagnosis) -> impl Iterator<Item = (&str, Vec<&str>)> {
    let sections = seen.facts.chunk_by(|a, b| a.0 == b.0);
    sections.map(|facts| (facts[0].0, facts.iter().map(|fact| &fact.1[..]).collect()))
}

fn report(seen: &Diagnosis) -> String {
    let mut text = String::new();
    for (heading, lines) in sections(seen) {
        text += &format!("  {heading}\n    {}\n", lines.join("\n    "));
    }
    text.extend(
        seen.unknown
            .iter()
            .map(|line| format!("  not known: {line}\n")),
    );
    for finding in seen
        .findings
        .iter()
        .filter(|&f| Some(f) != seen.cause.as_ref())
    {
        text += &format!("  {}: {}\n", finding.severity, finding.message);
    }
    let verdict = match &seen.cause {
        Some(cause) if cause.severity == Severity::Error => {
            format!("Likeliest cause: {}", cause.message)
        }
        Some(cause) => format!(
            "No error found. Likeliest cause of a bad picture: {}",
            cause.message
        ),
        None if seen.unknown.is_empty() => format!("No fault found. {UNSEEN}"),
        None => format!("No fault found in what could be read. {UNSEEN}"),
    };
    format!("{text}\n{verdict}\n")
}

fn finding(finding: &Finding) -> Value {
    json!({ "severity": finding.severity.to_string(), "message": finding.message })
}

fn object(panel: &Panel<'_>, seen: &Diagnosis) -> Value {
    json!({
        "check": check::object(&panel.checked),
        "seen": sections(seen).collect::<Value>(),
        "unknown": seen.unknown,
        "findings": seen.findings.iter().map(finding).collect::<Value>(),
        "cause": seen.cause.as_ref().map(finding),
    })
}
