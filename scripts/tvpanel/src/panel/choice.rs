// SPDX-License-Identifier: GPL-2.0

//! Chooses the panels that a command works on.

use super::{foreign, ours};
use crate::tree::{Tree, TreeNode};

/// What is said of a tree with no LVDS panel of any kind.
pub const NONE_FOUND: &str =
    "no node has a model's compatible or \"panel-lvds-tv\", and none is another driver's LVDS panel";

/// The most panels that an error lists.
const MAX_LISTED: usize = 32;

/// The panels of `tree` that a command works on.
///
/// Enabled ones come before disabled ones, and among either this driver's before others'.
pub fn preferred<'a>(tree: &'a Tree<'a>) -> Vec<TreeNode<'a>> {
    let ours: Vec<_> = ours::nodes(tree).iter().map(|panel| panel.node).collect();
    let others = foreign::nodes(tree);
    let enabled = |nodes: &[TreeNode<'a>]| {
        nodes
            .iter()
            .copied()
            .filter(|node| node.is_enabled())
            .collect()
    };
    let groups = [enabled(&ours), enabled(&others), ours, others];
    groups
        .into_iter()
        .find(|group| !group.is_empty())
        .unwrap_or_default()
}

/// The node at `path`, or without that the only one of `candidates`.
pub fn choose<'a>(
    tree: &'a Tree<'a>,
    candidates: &[TreeNode<'a>],
    path: Option<&str>,
) -> Result<TreeNode<'a>, String> {
    let named = |path: &str| {
        let mut ending = tree.nodes().filter(|node| path.ends_with(node.name()));
        ending.find(|node| node.path() == path)
    };
    match (path.and_then(named), candidates) {
        (Some(node), _) => Ok(node),
        (None, &[node]) if path.is_none() => Ok(node),
        (None, []) => Err(NONE_FOUND.into()),
        (None, _) => {
            // Amlogic's nodes are only numbered, and name their panel in a property.
            let listed = |node: &TreeNode<'_>| match node.string("model_name") {
                Some(model) => format!("{} ({})", node.path(), model.escape_debug()),
                None => node.path(),
            };
            let mut paths: Vec<_> = candidates.iter().take(MAX_LISTED).map(listed).collect();
            if candidates.len() > MAX_LISTED {
                paths.push(format!("and {} more", candidates.len() - MAX_LISTED));
            }
            Err(format!("choose one of {} with --node", paths.join(", ")))
        }
    }
}
