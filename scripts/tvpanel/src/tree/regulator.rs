// SPDX-License-Identifier: GPL-2.0

//! Reads what a regulator's node says of its switch and its voltage.

use super::TreeNode;

/// The longest chain of `vin-supply` that is followed, which also ends a loop.
const MAX_CHAIN: usize = 16;

fn has_switch(regulator: TreeNode<'_>) -> bool {
    if regulator.is_compatible("regulator-fixed") {
        regulator.has("gpio") || regulator.has("gpios")
    } else if regulator.is_compatible("regulator-gpio") {
        regulator.has("enable-gpio") || regulator.has("enable-gpios")
    } else {
        // The output of a PMIC, for one, is switched by a register.
        true
    }
}

/// A regulator and its inputs, as far as the first that has a switch of its own.
pub fn up_to_switch(regulator: TreeNode<'_>) -> impl Iterator<Item = TreeNode<'_>> {
    let chain = std::iter::successors(Some(regulator), |&node| {
        node.target("vin-supply").filter(|_| !has_switch(node))
    });
    chain.take(MAX_CHAIN)
}

/// Whether turning a regulator off takes its output away, as far as the tree shows.
pub fn is_switched(regulator: TreeNode<'_>) -> bool {
    let mut chain = up_to_switch(regulator).take_while(|node| !node.has("regulator-always-on"));
    chain.any(has_switch)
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
