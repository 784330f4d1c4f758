// SPDX-License-Identifier: GPL-2.0

//! `tvpanel trace`.

use super::{
    inputs::{named_panel, required},
    trees::named,
    Reply, Status,
};
use clap::ArgMatches;
use serde_json::{json, Value};
use std::{fs, path::PathBuf};
use tvpanel::{
    capture::{self, Capture, Change, Level, Options, Signal, Wave},
    export::{svg, vcd},
    judge::{self, judge_supplies, judge_with, Advice, Measurement, Report, Rule, Verdict},
    panel::Requirements,
    units::decimal,
};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let (panel, supplies) = named_panel(arguments)?;
    let path: &PathBuf = required(arguments, "CAPTURE")?;
    let options = Options {
        initial: all(arguments, "initial"),
        tolerance_ns: arguments.get_one("tolerance").copied(),
        ..mapping(arguments)
    };
    let reading =
        capture::open(path, &options, &all(arguments, "threshold")).map_err(named(path))?;
    for option in ["svg", "vcd"] {
        let output = arguments.get_one::<PathBuf>(option);
        let output = output.and_then(|output| fs::canonicalize(output).ok());
        if output.is_some() && output == fs::canonicalize(path).ok() {
            return Err(format!(
                "--{option} would overwrite the capture; name another file"
            ));
        }
    }
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let (capture, waves, mut notes) = (&reading.capture, &reading.waves, reading.notes);
    let mut report = report(&panel, capture);
    let (timeline, tolerance_ns) = (&capture.timeline, capture.tolerance_ns);
    report.rules.extend(judge_supplies(
        timeline,
        waves,
        &supplies,
        tolerance_ns,
        &mut notes,
    ));

    let mut reply = reply(&panel.name, capture, waves, &report, &file, arguments)?;
    if !notes.is_empty() {
        let lines = notes.iter().map(|note| format!("note: {note}\n"));
        reply.text = format!("{}\n{}", lines.collect::<String>(), reply.text);
    }
    reply.json["notes"] = json!(notes);
    Ok(reply)
}

/// What `--map` and `--active-low` say.
pub(super) fn mapping(arguments: &ArgMatches) -> Options {
    Options {
        map: all(arguments, "map"),
        active_low: all(arguments, "active-low"),
        ..Options::default()
    }
}

pub(super) fn report(panel: &Requirements, capture: &Capture) -> Report {
    let mut extras = panel.extras;
    // Only a kernel's trace shows when VCC was switched. A probe on the pin sees it already rising.
    let switched =
        |(signal, name): &(_, String)| *signal == Signal::Vcc && name.starts_with("regulator:");
    if !capture.sources.iter().any(switched) {
        extras.t1_ms = 0;
    }
    judge_with(
        &capture.timeline,
        &panel.limits,
        &extras,
        capture.tolerance_ns,
    )
}

/// Also writes the files that `--svg` and `--vcd` name.
pub(super) fn reply(
    name: &str,
    capture: &Capture,
    waves: &[Wave],
    report: &Report,
    title: &str,
    arguments: &ArgMatches,
) -> Result<Reply, String> {
    let timeline = &capture.timeline;
    let save = |option: &str, content: &dyn Fn() -> String| {
        let Some(output) = arguments.get_one::<PathBuf>(option) else {
            return Ok(());
        };
        fs::write(output, content()).map_err(|error| format!("{}: {error}", output.display()))
    };
    save("svg", &|| {
        svg::render_with(timeline, waves, report, &format!("{name}: {title}"))
    })?;
    save("vcd", &|| vcd::write(timeline))?;

    let status = if !report.broken().is_empty() {
        Status::Bad
    } else if report.with(Verdict::Kept).is_empty() {
        Status::Inconclusive
    } else {
        Status::Good
    };
    let sources = capture
        .sources
        .iter()
        .map(|(signal, name)| (signal.name(), name.as_str()));
    let before = timeline
        .wired()
        .map(|(signal, initial)| (signal.name(), level(initial)));
    Ok(Reply {
        text: text(name, capture, report),
        json: json!({
            "panel": name,
            "ok": matches!(status, Status::Good),
            "tolerance_ns": capture.tolerance_ns,
            "signals": sources.collect::<Value>(),
            "initial": before.collect::<Value>(),
            "changes": timeline.changes().iter().map(change).collect::<Value>(),
            "rules": report.rules.iter().map(rule).collect::<Value>(),
        }),
        status,
    })
}

fn all<T: Clone + Send + Sync + 'static>(arguments: &ArgMatches, name: &str) -> Vec<T> {
    arguments
        .get_many(name)
        .into_iter()
        .flatten()
        .cloned()
        .collect()
}

fn text(name: &str, capture: &Capture, report: &Report) -> String {
    let mut text = format!("{}\n{report}\n", capture.timeline);
    // Rules with one cause are explained together.
    let mut faults: Vec<(Vec<&str>, Advice)> = Vec::new();
    for (rule, advice) in report
        .rules
        .iter()
        .filter_map(|rule| Some((rule.name, rule.advice()?)))
    {
        match faults.iter_mut().find(|fault| fault.1 == advice) {
            Some(fault) => fault.0.push(rule),
            None => faults.push((vec![rule], advice)),
        }
    }
    for (rules, Advice { cause, remedy, .. }) in faults {
        text += &format!(
            "{}\n  likely cause: {cause}\n  remedy: {remedy}\n\n",
            rules.join(", ")
        );
    }
    text += &format!("{name}: {}", report.summary());
    if capture.tolerance_ns > 0 {
        text += &format!(" (tolerance {} us)", decimal(capture.tolerance_ns, 3));
    }
    text + "\n"
}

fn level(level: Level) -> Value {
    match level {
        Level::Pwm { period_ns, duty_ns } if duty_ns > 0 => {
            json!({ "period_ns": period_ns, "duty_ns": duty_ns })
        }
        steady => steady.to_string().into(),
    }
}

fn change(change: &Change) -> Value {
    json!({ "at_ns": change.at_ns, "signal": change.signal.name(), "level": level(change.level) })
}

fn measurement(found: &Measurement) -> Value {
    let ns = match found.value {
        judge::Value::Time(ns) => i64::try_from(ns).ok(),
        _ => None,
    };
    json!({
        "from_ns": found.from_ns,
        "to_ns": found.to_ns,
        "ns": ns,
        "millivolts": found.millivolts(),
        "text": found.to_string(),
    })
}

fn rule(rule: &Rule) -> Value {
    json!({
        "name": rule.name,
        "meaning": rule.meaning,
        "limit": rule.limit,
        "worst": rule.worst().map(measurement),
        "verdict": rule.verdict.to_string(),
        "cause": rule.advice().map(|advice| advice.cause),
        "remedy": rule.advice().map(|advice| advice.remedy),
    })
}
