// SPDX-License-Identifier: GPL-2.0

//! `tvpanel verify`.

use super::with_panel;
use crate::cli::{trace, Reply};
use clap::ArgMatches;
use serde_json::json;
use tvpanel::{
    judge::{Extras, Limits, Report, Verdict},
    live::{self, Panel, Recorded},
    panel::{self, Requirements},
    spec::units::MilliHertz,
    units::MS,
};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let model = arguments.get_one::<String>("model");
    let model = model.map(|name| panel::model(name)).transpose()?;
    with_panel(arguments, |panel| {
        let (tree, path) = (panel.node.tree(), &panel.checked.path[..]);
        let required = match (model, panel.checked.foreign) {
            (Some(model), _) => Some(Requirements::from_model(model)),
            (None, None) => Some(Requirements::from_tree(tree, Some(path))?),
            (None, Some(_)) => None,
        };
        let no_limits = required.is_none();
        let required = required.unwrap_or_else(|| only_the_order(panel));
        let Recorded { capture, mut notes } =
            live::record(panel, &required.limits, trace::mapping(arguments))?;
        if no_limits {
            let text = "another driver's node gives no limits, so only the order is judged; give \
                        --model if the panel is one of the models";
            notes.push(text.into());
        }

        let mut report = trace::report(&required, &capture);
        if let Some(host) = panel.checked.host.filter(|host| host.start_ms > 0) {
            doubt(&mut report, &required.limits, host.start_ms);
            notes.push(format!(
                "the {} takes {} ms to start, and lvds rises here before it sends; T2 is longer \
                 and T5 shorter than shown, and either is not measured if that could break it",
                host.name, host.start_ms
            ));
        }

        let mut reply = trace::reply(
            &required.name,
            &capture,
            &[],
            &report,
            "tvpanel verify",
            arguments,
        )?;
        let mut start = String::new();
        for (signal, name) in &capture.sources {
            start += &format!("{signal} is {name}\n");
        }
        start.extend(notes.iter().map(|note| format!("note: {note}\n")));
        reply.text = format!("{start}\n{}", reply.text);
        reply.json["notes"] = json!(notes);
        Ok(reply)
    })
}

/// Takes back the verdicts that would change if LVDS started this much later than it seems to.
fn doubt(report: &mut Report, limits: &Limits, late_ms: u32) {
    let ns = |ms: u32| u64::from(ms) * MS;
    for rule in report
        .rules
        .iter_mut()
        .filter(|r| r.verdict == Verdict::Kept)
    {
        let mut times = rule.measurements.iter().map(|m| m.to_ns - m.from_ns);
        let is_close = times.any(|time| match rule.name {
            "T2" => limits
                .t2_max_ms
                .is_some_and(|most| time + ns(late_ms) > ns(most)),
            "T5" => time < ns(limits.t5_min_ms) + ns(late_ms),
            _ => false,
        });
        if is_close {
            rule.verdict = Verdict::NotMeasured;
        }
    }
}

fn only_the_order(panel: &Panel<'_>) -> Requirements {
    Requirements {
        name: panel.checked.path.clone(),
        window: None,
        rate: MilliHertz(0),
        limits: Limits::default(),
        extras: Extras::default(),
    }
}
