// SPDX-License-Identifier: GPL-2.0

//! Checks each link of the OF graph, from a panel back towards its display controller.

use super::{Findings, Severity};
use crate::hosts::{Host, Input};
use crate::tree::{
    graph::{self, device, number, ports, CONTROLLERS, EVEN, MAX_HOPS, MAX_LINKS, ODD},
    TreeNode,
};
use std::collections::HashMap;

/// Words in the names of what feeds a camera interface. Some display controllers have one, and
/// number its port 0.
const CAMERAS: [&str; 3] = ["camera", "csi", "sensor"];

pub(super) fn disabled(node: TreeNode<'_>) -> String {
    format!("{} is disabled; set its status to \"okay\"", node.path())
}

/// Returns the far end of a link, or what is wrong with the link.
fn follow(endpoint: TreeNode<'_>) -> Result<TreeNode<'_>, String> {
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
pub(super) fn check<'a>(panel: TreeNode<'a>, findings: &mut Findings) -> Vec<TreeNode<'a>> {
    check_shape(panel, findings);
    let mut unanswered = HashMap::new();
    for (endpoint, end) in graph::pointers(panel) {
        let (there, here) = (endpoint.path(), end.path());
        match graph::remote(end) {
            _ if !endpoint.is_enabled() => {}
            Some(back) if back == endpoint => {}
            Some(_) => findings.error(format!(
                "port: the link from {there} is one-way; point {here} back at it, or remove it"
            )),
            None => {
                findings.warn(format!(
                    "port: the link from {there} is one-way, so the panel's driver does not know \
                     its host; point {here} back at it"
                ));
                unanswered.insert(end, endpoint);
            }
        }
    }
    let mut feeds = Vec::new();
    for port in ports(panel).filter(|port| port.is_okay()) {
        let link = |end| {
            unanswered
                .get(&end)
                .map_or_else(|| follow(end), |&feed| Ok(feed))
        };
        let mut links: Vec<_> = port.children_named("endpoint").map(link).collect();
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
    feeds.truncate(MAX_LINKS);
    for (place, &feed) in feeds.iter().enumerate() {
        if feeds[..place]
            .iter()
            .any(|other| other.parent() == feed.parent())
        {
            findings.error(format!(
                "ports: two links come from one port of {}; give each a port of its own",
                device(feed).path()
            ));
        }
        check_numbers(device(feed), findings);
        check_upstream(feed, place == 0, findings);
    }
    match graph::holder(panel).map(TreeNode::disabled_by) {
        Some(Some(off)) if feeds.is_empty() => findings.error(format!("port: {}", disabled(off))),
        None if ports(panel).next().is_none() => findings.warn(
            "port: no host leads to this panel; add a port, and link it to the host's output",
        ),
        _ => {}
    }
    feeds
}

/// Finds ports whose name gives another number than the one that the kernel goes by.
fn check_numbers(device: TreeNode<'_>, findings: &mut Findings) {
    for port in ports(device) {
        let named = port
            .name()
            .split_once('@')
            .and_then(|(_, unit)| u32::from_str_radix(unit, 16).ok());
        if let Some(named) = named.filter(|&named| named != number(port)) {
            findings.warn(format!(
                "port: {} counts as port {}; give it reg = <{named}>",
                port.path(),
                number(port)
            ));
        }
    }
}

/// Finds ports, and properties of ports, that stand where no driver looks for them.
fn check_shape(panel: TreeNode<'_>, findings: &mut Findings) {
    let loose = panel.children_named("port").count();
    if panel.child_named("ports").is_some() {
        // An overlay cannot delete a port, so one that no host points to any more is no fault.
        let mut ends = panel.children_named("port").flat_map(TreeNode::children);
        if ends.any(|end| follow(end).is_ok()) {
            findings
                .error("port: is ignored beside ports; move it in there, or remove one of the two");
        }
    } else if loose > 1 {
        findings.warn(
            "port: several stand directly in the panel's node; put them in a node called ports",
        );
    }
    check_numbers(panel, findings);
    let holders = [panel].into_iter().chain(panel.child_named("ports"));
    for stray in holders.flat_map(|holder| holder.children_named("endpoint")) {
        findings.error(format!(
            "port: {} is in no port; put it in one",
            stray.path()
        ));
    }
    for port in ports(panel) {
        for name in port
            .property_names()
            .filter(|name| name.contains("lvds") && ![ODD, EVEN].contains(name))
        {
            findings.error(format!(
                "ports: nothing reads {name} in {}; write {ODD} or {EVEN}",
                port.path()
            ));
        }
        for endpoint in port.children() {
            if let Some(mark) = [ODD, EVEN]
                .into_iter()
                .find(|mark| endpoint.has(mark) && !port.has(mark))
            {
                findings.error(format!(
                    "ports: nothing reads {mark} in {}; move it up into the port",
                    endpoint.path()
                ));
            }
        }
    }
}

/// Checks that each bridge behind `output` has a working link on its input, `port@0`.
///
/// Only convention says which port is an input, so past the panel's own host this only warns. So it
/// does for the second of two transmitters, which gets its pixels from the first.
fn check_upstream(mut output: TreeNode<'_>, is_first: bool, findings: &mut Findings) {
    for hop in 0..MAX_HOPS {
        let bridge = device(output);
        if CONTROLLERS.contains(&bridge.base_name()) || output.parent().map(number) == Some(0) {
            return;
        }
        let inputs = ports(bridge).filter(|&port| number(port) == 0);
        let inputs = inputs.flat_map(|port| port.children_named("endpoint"));
        let is_camera = |end| CAMERAS.iter().any(|word| device(end).name().contains(word));
        let links: Vec<_> = inputs
            .filter(|&end| end.has("remote-endpoint") && !graph::remote(end).is_some_and(is_camera))
            .map(follow)
            .collect();
        if let Some(&next) = links.iter().flatten().next() {
            output = next;
            continue;
        }
        if let Some(Err(problem)) = links.first() {
            // Such a host needs no link back from its controller.
            let looks_alone = Host::of(bridge)
                .is_some_and(|(host, _)| host.entry().parts.input == Input::SoughtFromEach)
                && graph::far_end(bridge, 0).is_some();
            let severity = if hop == 0 && is_first && !looks_alone {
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
