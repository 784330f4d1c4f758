// SPDX-License-Identifier: GPL-2.0

//! Follows the OF graph from a panel towards its display controller.

use super::{Findings, Severity};
use crate::tree::{Node, Tree};

/// The names of display controllers, whose first port is an output where a bridge's is its input.
const CONTROLLERS: [&str; 7] = [
    "display",
    "display-controller",
    "dss",
    "lcd-controller",
    "lcdc",
    "lcdif",
    "vop",
];
/// The most bridges that are followed, which also ends a loop.
const MAX_HOPS: usize = 8;

pub(super) fn disabled(node: Node<'_>) -> String {
    format!("{} is disabled; set its status to \"okay\"", node.path())
}

/// The ports of a device.
pub(super) fn ports(device: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let holder = device.children_named("ports").next().unwrap_or(device);
    holder.children_named("port")
}

/// The device that an endpoint belongs to.
pub(super) fn device(endpoint: Node<'_>) -> Node<'_> {
    let mut above_port = endpoint.ancestry().skip(2);
    above_port
        .find(|node| node.name() != "ports")
        .unwrap_or(endpoint)
}

fn number(port: Node<'_>) -> u32 {
    port.cell("reg").unwrap_or(0)
}

/// Returns the far end of a link, or what is wrong with the link.
fn follow(endpoint: Node<'_>) -> Result<Node<'_>, String> {
    let here = endpoint.path();
    let Some(remote) = endpoint.target("remote-endpoint") else {
        return Err(format!(
            "{here} leads nowhere; point its remote-endpoint at the host's endpoint"
        ));
    };
    let there = remote.path();
    if remote
        .parent()
        .is_none_or(|port| port.base_name() != "port")
    {
        return Err(format!(
            "{here} points to {there}, which is no endpoint; point to one in a port"
        ));
    }
    if remote.target("remote-endpoint") != Some(endpoint) {
        return Err(format!(
            "the link from {here} is one-way; point {there} back at it"
        ));
    }
    match remote.disabled_by() {
        Some(off) => Err(disabled(off)),
        None => Ok(remote),
    }
}

/// Checks the links of `panel`, and returns the host's endpoints that feed it.
pub(super) fn check<'a>(
    tree: &'a Tree<'a>,
    panel: Node<'a>,
    findings: &mut Findings,
) -> Vec<Node<'a>> {
    let mut feeds = Vec::new();
    for port in ports(panel).filter(|port| port.is_okay()) {
        let mut links: Vec<_> = port.children_named("endpoint").map(follow).collect();
        if links.is_empty() {
            links.push(Err(format!(
                "{} has no endpoint; link it to the host",
                port.path()
            )));
        }
        match links.iter().flatten().next() {
            Some(&feed) => feeds.push(feed),
            None => {
                for problem in links.into_iter().filter_map(Result::err) {
                    findings.error(format!("port: {problem}"));
                }
            }
        }
    }
    for endpoint in tree.nodes() {
        let ours = endpoint
            .target("remote-endpoint")
            .filter(|&end| device(end) == panel);
        let one_way = ours.filter(|end| end.target("remote-endpoint") != Some(endpoint));
        if let Some(end) = one_way.filter(|_| endpoint.disabled_by().is_none()) {
            findings.error(format!(
                "port: the link from {} is one-way; point {} back at it, or remove it",
                endpoint.path(),
                end.path()
            ));
        }
    }
    // No panel has more than four links.
    feeds.truncate(4);
    for &feed in &feeds {
        check_upstream(feed, findings);
    }
    feeds
}

/// Checks that each bridge behind `output` has a working link on its input, `port@0`.
///
/// Only convention says which port is an input, so past the panel's own host this only warns.
fn check_upstream(mut output: Node<'_>, findings: &mut Findings) {
    for hop in 0..MAX_HOPS {
        let bridge = device(output);
        if CONTROLLERS.contains(&bridge.base_name()) || output.parent().map(number) == Some(0) {
            return;
        }
        let inputs = ports(bridge).filter(|&port| number(port) == 0);
        let inputs = inputs.flat_map(|port| port.children_named("endpoint"));
        let links: Vec<_> = inputs
            .filter(|end| end.has("remote-endpoint"))
            .map(follow)
            .collect();
        if let Some(&next) = links.iter().flatten().next() {
            output = next;
            continue;
        }
        if let Some(Err(problem)) = links.first() {
            let severity = if hop == 0 {
                Severity::Error
            } else {
                Severity::Warning
            };
            findings.add(
                severity,
                format!("port: {} has no input: {problem}", bridge.path()),
            );
        }
        return;
    }
}
