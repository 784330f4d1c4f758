// SPDX-License-Identifier: GPL-2.0

//! Finds the LVDS panels that a tree describes for other drivers, mainline's or a vendor's.

use super::{matching, simple, timing_node};
use crate::{
    hosts::Host,
    tree::{graph, Tree, TreeNode},
};

/// What makes a node with timings an LVDS panel's, where no known host leads to it.
const LVDS_PROPERTIES: [&str; 4] = [
    "data-mapping",
    "fsl,data-mapping",
    "rockchip,data-mapping",
    "lvds-format",
];

/// Which driver a node is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForeignDriver {
    /// Mainline's `panel-lvds`.
    PanelLvds,
    /// Mainline's `panel-simple`, as one of its LVDS models.
    PanelSimple,
    /// None: the node is a host's own, and holds the timings in place of a panel.
    Channel,
    /// One of a vendor's kernel, which takes `display-timings`.
    Vendor,
    /// One that is not known, and that has the figures itself.
    Other,
}

impl ForeignDriver {
    /// The driver of `node`, which is no node of this driver's.
    pub fn of(node: TreeNode<'_>) -> ForeignDriver {
        match node.child_named("display-timings") {
            _ if simple::of(node).is_some() => ForeignDriver::PanelSimple,
            _ if node.is_compatible("panel-lvds") => ForeignDriver::PanelLvds,
            _ if Host::of(node).is_some() => ForeignDriver::Channel,
            Some(_) => ForeignDriver::Vendor,
            None if node.is_compatible("simple-panel") => ForeignDriver::Vendor,
            None => ForeignDriver::Other,
        }
    }

    /// Its name in reports.
    pub fn name(self) -> &'static str {
        match self {
            ForeignDriver::PanelLvds => "panel-lvds",
            ForeignDriver::PanelSimple => "panel-simple",
            ForeignDriver::Channel => "timings without a panel",
            ForeignDriver::Vendor => "a vendor's node",
            ForeignDriver::Other => "another driver's",
        }
    }
}

/// Whether every link of `node` comes from the LVDS output of a known host. A bridge has others.
fn ends_an_lvds_link(node: TreeNode<'_>) -> bool {
    let is_output = |&feed: &TreeNode<'_>| {
        Host::of(graph::device(feed)).is_some_and(|(host, _)| {
            !host.may_be_parallel() && host.outputs.contains(&graph::port_number(feed))
        })
    };
    let feeds = graph::feeds(node);
    let all_ports = feeds.len() == graph::ports(node).count();
    !feeds.is_empty() && all_ports && feeds.iter().all(is_output)
}

fn is_panel(node: TreeNode<'_>) -> bool {
    let has_timings = timing_node(node).is_some();
    match ForeignDriver::of(node) {
        ForeignDriver::PanelLvds | ForeignDriver::PanelSimple => true,
        // A host goes by its own timings only if no panel is linked to it.
        ForeignDriver::Channel => {
            let outputs = Host::of(node).map_or(&[][..], |(host, _)| host.outputs);
            let linked = |&port: &u32| graph::far_end(node, port).is_some();
            has_timings && !outputs.is_empty() && !outputs.iter().any(linked)
        }
        ForeignDriver::Vendor | ForeignDriver::Other => {
            let named = |node: TreeNode<'_>| node.name().contains("lvds");
            let says_so = LVDS_PROPERTIES.iter().any(|name| node.has(name))
                || node.is_compatible("simple-panel")
                || node.ancestry().take(2).any(named);
            (has_timings && says_so) || (node.has("compatible") && ends_an_lvds_link(node))
        }
    }
}

/// Every LVDS panel of `tree` that this driver does not match, enabled or not.
pub fn nodes<'a>(tree: &'a Tree<'a>) -> Vec<TreeNode<'a>> {
    let others = tree.nodes().filter(|&node| matching(node).is_none());
    others.filter(|&node| is_panel(node)).collect()
}
