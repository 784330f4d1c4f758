// SPDX-License-Identifier: GPL-2.0

//! Finds the nodes that this driver binds to.

use crate::{
    models::MODELS,
    spec::{dt, model::Model},
    tree::{Tree, TreeNode},
};
use std::ffi::CStr;

/// A node that the driver binds to.
#[derive(Clone, Copy)]
pub struct PanelNode<'a> {
    /// The node.
    pub node: TreeNode<'a>,
    /// Its model, unless it is a `panel-lvds-tv`.
    pub model: Option<&'static Model>,
}

/// Returns `node` with its model, if the driver matches it.
pub fn matching(node: TreeNode<'_>) -> Option<PanelNode<'_>> {
    let matches =
        |listed: &str, ours: &CStr| listed.as_bytes().eq_ignore_ascii_case(ours.to_bytes());
    node.strings("compatible").find_map(|listed| {
        let model = MODELS.into_iter().find(|m| matches(listed, m.compatible));
        (model.is_some() || matches(listed, dt::GENERIC)).then_some(PanelNode { node, model })
    })
}

/// Every node of `tree` that the driver matches, enabled or not.
pub fn nodes<'a>(tree: &'a Tree<'a>) -> Vec<PanelNode<'a>> {
    tree.nodes().filter_map(matching).collect()
}

/// Says why [`nodes`] found nothing.
pub fn none_found(tree: &Tree<'_>) -> String {
    match tree.nodes().find(|node| node.is_compatible("panel-lvds")) {
        Some(node) => format!(
            "{} goes to mainline's panel-lvds; tvpanel import prints a node with limits to fill in",
            node.path()
        ),
        None => "no node has a model's compatible or \"panel-lvds-tv\"".into(),
    }
}
