// SPDX-License-Identifier: GPL-2.0

//! Reads what a regulator's node says of its switch, its rise and its voltage.

use super::TreeNode;
use crate::spec::regulator::{Chain, MAX_CHAIN};

/// Whether turning a regulator off takes its output away, as far as the tree shows.
pub fn is_switched(regulator: TreeNode<'_>) -> bool {
    Chain::starting_at(regulator).switched
}

/// Whether a regulator, or a parent that would switch it, is marked as always on.
pub fn is_always_on(regulator: TreeNode<'_>) -> bool {
    Chain::starting_at(regulator).always_on
}

/// The rise that the tree states for a panel's VCC.
pub fn stated_rise_us(panel: TreeNode<'_>) -> Option<u64> {
    let vcc = Chain::starting_at(panel.target("power-supply")?);
    Some(vcc.stated_rise.0.into()).filter(|&us| us > 0)
}

/// The least and greatest voltage of a regulator.
///
/// A fixed regulator that states neither is only a switch, and has the voltage of its `vin-supply`.
pub fn microvolts(regulator: TreeNode<'_>) -> Option<(i32, i32)> {
    let input = |node: &TreeNode<'_>| node.is_compatible("regulator-fixed");
    let chain = std::iter::successors(Some(regulator), |node| {
        node.target("vin-supply").filter(|_| input(node))
    });
    chain.take(MAX_CHAIN).find_map(|node| {
        let min = node.cell("regulator-min-microvolt")? as i32;
        let max = node.cell("regulator-max-microvolt")? as i32;
        Some((min.min(max), min.max(max))).filter(|&range| range != (0, 0))
    })
}
