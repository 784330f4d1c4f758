// SPDX-License-Identifier: GPL-2.0

//! Checks how a panel is linked to its host, the board's LVDS transmitter.

use super::{chain, endpoints, needs, Findings, Subject};
use crate::{
    hosts::{HostSetup, Pairing, HOSTS},
    panel::{self, ForeignDriver},
    tree::{
        graph::{self, EVEN, ODD},
        TreeNode,
    },
};

/// Returns the host and the devices in front of it.
pub(super) fn check<'a>(panel: &Subject<'a>, findings: &mut Findings) -> Vec<TreeNode<'a>> {
    let feeds = match panel.foreign {
        Some(ForeignDriver::Channel) => Vec::new(),
        _ => endpoints::check(panel.node, findings),
    };
    let device = match &panel.setup {
        Some(setup) => {
            check_ports(setup, findings);
            check_links(panel, setup, findings);
            needs::check(setup, panel.node, findings);
            if let Some(fault) = setup.host.entry().fault {
                let path = setup.node.path();
                findings.warn(format!(
                    "port: the driver of {path} {fault}; use a later kernel"
                ));
            }
            Some(setup.node)
        }
        None => check_unknown(panel, &feeds, findings),
    };
    let pipeline = device.map(graph::pipeline).unwrap_or_default();
    let others = feeds.iter().map(|&feed| graph::device(feed));
    for device in pipeline.iter().copied().chain(others) {
        chain::check_suppliers("port", device, findings);
    }
    pipeline
}

fn wrong_count(links: u32, host: TreeNode<'_>, sent: u32, remedy: &str) -> String {
    format!(
        "port: the panel has {links} link(s), but {} is set up to send {sent}; {remedy}",
        host.path()
    )
}

/// Checks what any host's node shows, and says what is left. Returns that node.
fn check_unknown<'a>(
    panel: &Subject<'a>,
    feeds: &[TreeNode<'a>],
    findings: &mut Findings,
) -> Option<TreeNode<'a>> {
    const LEFT: &str = "the host's ports, links, mappings and clocks, and when it starts LVDS";

    let fed = graph::feeds(panel.node)
        .first()
        .map(|&feed| graph::device(feed));
    let Some(device) = fed.or_else(|| graph::holder(panel.node)) else {
        findings
            .unchecked
            .push(format!("{LEFT}, since there is no host"));
        return None;
    };
    let path = device.path();
    let name = device
        .string("compatible")
        .unwrap_or("no compatible")
        .escape_debug();
    findings.unchecked.push(format!(
        "{LEFT}, since {path} ({name}) is no LVDS output that tvpanel hosts lists"
    ));

    if HOSTS.iter().any(|host| {
        host.below.len() == 1 && !host.outputs.is_empty() && device.is_any_of(host.compatibles)
    }) {
        findings.error(format!(
            "port: {path} looks for its ports in a channel; move them into a child with reg = <0>"
        ));
    }
    let mut ports = feeds.iter().filter_map(|feed| feed.parent());
    if panel.links() == Some(1) && ports.any(|port| port.has(ODD) || port.has(EVEN)) {
        findings.error(wrong_count(1, device, 2, "make them agree"));
    }
    Some(device)
}

/// Checks that the panel hangs where the host's driver looks for it.
fn check_ports(setup: &HostSetup<'_>, findings: &mut Findings) {
    let host = setup.host;
    for (place, &feed) in setup.feeds.iter().enumerate() {
        let (path, port) = (graph::device(feed).path(), graph::port_number(feed));
        let usable = match host.outputs {
            [first, ..] if place == 0 && !host.second_alone => std::slice::from_ref(first),
            all => all,
        };
        // A link too many is reported as that.
        let is_spare =
            place > 0 && graph::device(feed) == setup.node && place >= host.outputs.len();
        if !usable.is_empty() && !usable.contains(&port) && !is_spare {
            findings.error(format!(
                "port: {path} looks for its panel on port@{}, and this link is on port@{port}; move it there",
                usable[place.min(usable.len() - 1)]
            ));
        }
        // A bridge from DSI finds its second link by the port alone.
        let is_sought =
            place == 0 || (host.dsi.is_none() && host.pairing == Pairing::Marks { required: true });
        if graph::number(feed) != 0 && !host.any_endpoint && is_sought {
            findings.error(format!(
                "port: {path} looks for its panel on endpoint 0, and this link is {}; give it reg = <0>",
                feed.path()
            ));
        }
    }
}

fn check_links(panel: &Subject<'_>, setup: &HostSetup<'_>, findings: &mut Findings) {
    let (host, path) = (setup.host, setup.node.path());
    let sent = match setup.links() {
        Ok(_) if host.pairing == Pairing::Unseen => return,
        Ok(sent) => sent,
        Err(why) => return findings.error(format!("ports: {why}")),
    };
    // A host that is not asked for LVDS at all is reported as that.
    let wrong = panel
        .stated_links()
        .filter(|&links| links != sent && needs::is_asked(setup));
    if let Some(links) = wrong {
        let remedy = match host.second_link() {
            Some(how) if links == 2 => format!("add {how}"),
            Some(how) if links == 1 => format!("remove {how}"),
            _ => "this host has no more links, so use another".into(),
        };
        findings.error(wrong_count(links, setup.node, sent, &remedy));
    }
    if sent == 2 && setup.is_swapped() && !host.swaps {
        findings.error(format!(
            "ports: {path} sends the odd pixels on its first link, and cannot swap them; swap the \
             cables and the links"
        ));
    }
    if let Pairing::Property(name, _) = host.pairing {
        if sent == 2 && setup.node != setup.controller {
            check_split(panel, setup, name, findings);
        }
    }
}

/// Checks a controller whose property `name` gives both links to channel 0.
fn check_split(panel: &Subject<'_>, setup: &HostSetup<'_>, name: &str, findings: &mut Findings) {
    let path = setup.node.path();
    let other = setup
        .other_channel()
        .and_then(|channel| setup.panel_of(channel));
    let other = other.filter(|&other| other != panel.node);
    let has_two = |node| {
        panel::matching(node)
            .and_then(|ours| ours.model)
            .is_some_and(|model| model.window.links > 1)
    };
    let ignored = format!("{path} is ignored with {name}");
    let fault = match (graph::number(setup.node), other) {
        (0, Some(other)) if panel.stated_links().is_none() => format!(
            "{path} sends every other pixel on the link of {}; if each panel has one link, \
             remove {name}",
            other.path()
        ),
        (0, _) => return,
        (_, None) => format!("{ignored}; link the panel to channel 0"),
        (_, Some(other)) if has_two(other) => {
            format!(
                "{ignored}, and {} needs both links; use another host",
                other.path()
            )
        }
        (_, Some(other)) => format!(
            "{ignored}, which gives both links to {}; remove {name}",
            other.path()
        ),
    };
    findings.error(format!("port: {fault}"));
}
