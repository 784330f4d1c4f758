// SPDX-License-Identifier: GPL-2.0

//! `tvpanel hosts`.

use super::{Reply, Status};
use clap::ArgMatches;
use serde_json::{json, Value};
use tvpanel::hosts::{Host, LvdsOrder, Pairing, HOSTS};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let plain = |text: &str| text.to_lowercase().replace([' ', '.', '-'], "");
    let wanted = arguments
        .get_one::<String>("HOST")
        .map_or("", String::as_str);
    let matches = |host: &&Host| {
        let mut names = host.compatibles.iter().chain([&host.name]);
        names.any(|name| plain(name).contains(&plain(wanted)))
    };
    let linux = arguments.get_one("linux");
    let in_linux = |host: &'static Host| linux.map_or(host, |&linux| host.in_linux(linux));
    let hosts: Vec<_> = HOSTS.iter().filter(matches).map(in_linux).collect();
    if hosts.is_empty() {
        return Err(format!(
            "no host is called {wanted:?}; tvpanel hosts lists them all"
        ));
    }
    let blocks: Vec<_> = hosts.iter().map(|host| block(host)).collect();
    Ok(Reply {
        text: if arguments.get_flag("rst") {
            table(&hosts)
        } else {
            blocks.join("\n")
        },
        json: json!({ "hosts": hosts.iter().map(|host| object(host)).collect::<Value>() }),
        status: Status::Good,
    })
}

/// Where a host's entry comes from.
fn evidence(host: &Host) -> &'static str {
    if host.is_run() {
        "run in QEMU"
    } else {
        "only read"
    }
}

fn block(host: &Host) -> String {
    let mut text = format!("{} ({}, {})\n", host.name, host.driver, evidence(host));
    let compatibles = ("Compatible", host.compatibles.join(" "));
    for (topic, fact) in [compatibles]
        .into_iter()
        .chain(Host::TOPICS.into_iter().zip(host.facts()))
    {
        text += &format!("  {topic:<12}{fact}\n");
    }
    text
}

fn table(hosts: &[&Host]) -> String {
    let row = |first: String, rest: [String; 5]| {
        format!(
            "   * - {first}\n{}",
            rest.map(|cell| format!("     - {cell}\n")).concat()
        )
    };
    let mut text = String::from(".. list-table::\n   :header-rows: 1\n   :stub-columns: 1\n\n");
    text += &row("Host".into(), Host::TOPICS.map(String::from));
    for host in hosts {
        text += &row(
            format!("{} (``{}``, {})", host.name, host.driver, evidence(host)),
            host.facts(),
        );
    }
    text
}

fn object(host: &Host) -> Value {
    let [links, mappings, modes, order, needs] = host.facts();
    json!({
        "name": host.name,
        "driver": host.driver,
        "vendor": host.vendor(),
        "run": host.is_run(),
        "compatibles": host.compatibles,
        "ports": host.outputs,
        "max_links": if host.pairing == Pairing::Never { 1 } else { 2 },
        "mappings": host.mappings,
        "clock_khz": host.clock.map(|clock| json!({ "min": clock.min_khz, "max": clock.max_khz })),
        "dsi_max_mhz": host.dsi.and_then(|dsi| dsi.max_mhz),
        "in_order": host.order == LvdsOrder::Kept,
        "start_ms": host.start_ms,
        "text": { "links": links, "mappings": mappings, "modes": modes, "order": order, "needs": needs },
    })
}
