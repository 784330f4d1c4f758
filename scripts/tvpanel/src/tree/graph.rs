// SPDX-License-Identifier: GPL-2.0

//! Walks the OF graph, the ports and endpoints that link a panel to its display controller.

use super::TreeNode;
use std::collections::HashMap;

/// The properties with which some hosts name their panel in place of a graph.
const PANEL_HANDLES: [&str; 2] = ["nvidia,panel", "fsl,panel"];
/// No panel has more links than this.
pub const MAX_LINKS: usize = 4;
/// The most bridges that are followed, which also ends a loop.
pub const MAX_HOPS: usize = 8;
/// The names of display controllers, whose first port is an output where a bridge's is its input.
pub const CONTROLLERS: [&str; 8] = [
    "display",
    "display-controller",
    "dss",
    "ipu",
    "lcd-controller",
    "lcdc",
    "lcdif",
    "vop",
];

/// Marks the port that takes the first pixel of a line, and every other one from there.
pub const ODD: &str = "dual-lvds-odd-pixels";
/// Marks the port that takes the rest.
pub const EVEN: &str = "dual-lvds-even-pixels";
/// Marks the second of an AM62's two transmitters.
pub(crate) const SECONDARY: &str = "ti,secondary-oldi";

/// The ports of a device.
pub fn ports(device: TreeNode<'_>) -> impl Iterator<Item = TreeNode<'_>> {
    let holder = device.child_named("ports").unwrap_or(device);
    holder.children_named("port")
}

/// The device that an endpoint belongs to.
pub fn device(endpoint: TreeNode<'_>) -> TreeNode<'_> {
    let mut above_port = endpoint.ancestry().skip(2);
    above_port
        .find(|node| node.name() != "ports")
        .unwrap_or(endpoint)
}

/// The number of a port, an endpoint or a channel. The kernel goes by `reg`, not by the name.
pub fn number(node: TreeNode<'_>) -> u32 {
    node.cell("reg").unwrap_or(0)
}

/// The number of the port that holds an endpoint.
pub fn port_number(endpoint: TreeNode<'_>) -> u32 {
    endpoint.parent().map_or(0, number)
}

/// The endpoint that another one points to.
pub fn remote(endpoint: TreeNode<'_>) -> Option<TreeNode<'_>> {
    endpoint.target("remote-endpoint")
}

/// The endpoints in one port of a device.
pub fn endpoints(device: TreeNode<'_>, port: u32) -> impl Iterator<Item = TreeNode<'_>> {
    let ports = ports(device).filter(move |&candidate| number(candidate) == port);
    ports.flat_map(|port| port.children_named("endpoint"))
}

/// The endpoint of an enabled device that one port of `near` leads to.
pub fn far_end(near: TreeNode<'_>, port: u32) -> Option<TreeNode<'_>> {
    let mut ends = endpoints(near, port).filter_map(remote);
    ends.find(|&end| device(end).is_okay())
}

/// The endpoints that point to one of `near`'s, each with the one that it points to.
pub(crate) fn pointers(near: TreeNode<'_>) -> Vec<(TreeNode<'_>, TreeNode<'_>)> {
    let links = near
        .tree()
        .nodes()
        .filter_map(|end| Some((end, remote(end)?)));
    links.filter(|&(_, own)| device(own) == near).collect()
}

/// The host's endpoints that the ports of `panel` point to, one for each port.
///
/// A host finds its panel without a link back, so one that only points to a port counts too.
pub fn feeds(panel: TreeNode<'_>) -> Vec<TreeNode<'_>> {
    let pointing: HashMap<_, _> = pointers(panel)
        .into_iter()
        .map(|(far, own)| (own, far))
        .collect();
    let enabled = ports(panel).filter(|port| port.is_okay());
    let feeds = enabled.filter_map(|port| {
        let ends = port.children_named("endpoint");
        let ends = ends.filter_map(|end| remote(end).or(pointing.get(&end).copied()));
        ends.min_by_key(|end| !end.is_enabled())
    });
    feeds.take(MAX_LINKS).collect()
}

/// The node that names `panel` by a phandle, as Tegra's outputs do.
pub fn holder(panel: TreeNode<'_>) -> Option<TreeNode<'_>> {
    let names = |node: &TreeNode<'_>| {
        PANEL_HANDLES
            .iter()
            .any(|name| node.target(name) == Some(panel))
    };
    let holders = panel.tree().nodes().filter(names);
    holders.min_by_key(|node| !node.is_enabled())
}

/// The host and the devices in front of it, as far as their first inputs lead.
pub fn pipeline(host: TreeNode<'_>) -> Vec<TreeNode<'_>> {
    let mut devices = vec![host];
    while let Some(&last) = devices.last().filter(|_| devices.len() < MAX_HOPS) {
        let inputs = endpoints(last, 0).filter_map(remote).map(device);
        let mut inputs = inputs.filter(|_| !CONTROLLERS.contains(&last.base_name()));
        match inputs.find(|input| input.is_enabled() && !devices.contains(input)) {
            // The output of a device with a single port leads back to the panel.
            Some(input) if ports(last).count() > 1 => devices.push(input),
            _ => break,
        }
    }
    devices
}
