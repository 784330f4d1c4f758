// SPDX-License-Identifier: GPL-2.0

//! Checks that a host has what its driver looks for.

use super::{endpoints::disabled, parts, Findings};
use crate::{
    hosts::{HostSetup, Need},
    panel::StatedVideo,
    tree::TreeNode,
};

/// Whether the host sends LVDS to `panel`, where the same pins could be parallel RGB.
pub(super) fn sends_lvds(setup: &HostSetup<'_>, panel: TreeNode<'_>) -> bool {
    let refuses =
        |need: &Need| matches!(need, Need::PanelCompatible(name) if !panel.is_compatible(name));
    !setup.host.needs.iter().any(refuses)
}

/// Whether the host's own node asks for LVDS, where it has to.
pub(super) fn is_asked(setup: &HostSetup<'_>) -> bool {
    setup.host.needs.iter().all(|need| match need {
        Need::Output(name) => matches!(setup.node.string(name), Some("lvds" | "duallvds")),
        _ => true,
    })
}

pub(super) fn check(setup: &HostSetup<'_>, panel: TreeNode<'_>, findings: &mut Findings) {
    let path = setup.node.path();
    if setup.host.dsi.is_some() && setup.lanes().is_none() {
        findings.error(format!(
            "data-lanes: {path} does not probe without 1 to 4 of them; add them, as in \
             <1 2 3 4>, to the endpoint of its port@0"
        ));
    }
    // A node with neither registers nor clocks is an outline, written to try a panel out before
    // the SoC's own description is at hand. What that description brings is not held against it.
    let is_outline = !setup.controller.has("reg")
        && setup.with("clocks").is_none()
        && !parts::is_in_a_whole_board(panel);
    let mut left_out = Vec::new();
    for &need in setup.host.needs {
        // Whether a list has a name, unless there is no such list.
        let lists = |list, name| {
            setup
                .with(list)
                .map(|node| node.strings(list).any(|listed| listed == name))
        };
        let is_met = match need {
            Need::Parent(name) => setup
                .controller
                .parent()
                .is_some_and(|parent| parent.is_compatible(name))
                .then_some(true),
            Need::Clock(name) => lists("clock-names", name),
            Need::Reset(name) => lists("reset-names", name),
            Need::Phy(name) => lists("phy-names", name).or(Some(false)),
            Need::Property(name) => setup.with(name).map(|_| true),
            Need::Engine(_) | Need::PanelCompatible(_) | Need::Output(_) => {
                check_switch(need, setup, panel, findings);
                continue;
            }
        };
        match is_met {
            Some(true) => {}
            None if is_outline => left_out.push(need.to_string()),
            _ => findings.error(format!(
                "port: {path} gives no LVDS without {need}; add that"
            )),
        }
    }
    if !left_out.is_empty() {
        findings.unchecked.push(format!(
            "the rest of {path}, which has neither reg nor clocks; on a board it needs {}",
            left_out.join(", ")
        ));
    }
}

/// The node that gathers the display's parts, by the end of its compatible.
pub(super) fn engine<'a>(setup: &HostSetup<'a>, end: &str) -> Option<TreeNode<'a>> {
    let mut nodes = setup.node.tree().nodes();
    nodes.find(|node| node.strings("compatible").any(|name| name.ends_with(end)))
}

/// Checks one of the needs that turn a host's LVDS on, and that a board's own file has to meet.
fn check_switch(need: Need, setup: &HostSetup<'_>, panel: TreeNode<'_>, findings: &mut Findings) {
    let path = setup.node.path();
    match need {
        Need::Engine(end) => {
            if let Some(off) = engine(setup, end).and_then(TreeNode::disabled_by) {
                findings.error(format!(
                    "port: {path} is part of no display while {}",
                    disabled(off)
                ));
            }
        }
        Need::PanelCompatible(name) if !panel.is_compatible(name) => findings.error(format!(
            "compatible: {path} sends parallel RGB, not LVDS, unless the panel lists \"{name}\"; \
             add that last, and build the kernel without the {name} driver"
        )),
        Need::Output(name) if !is_asked(setup) => {
            let value = if StatedVideo::read(panel).links == Some(2) {
                "duallvds"
            } else {
                "lvds"
            };
            findings.error(format!("port: {path} sends no LVDS unless its own node asks; add {name} = \"{value}\" there"));
        }
        _ => {}
    }
}
