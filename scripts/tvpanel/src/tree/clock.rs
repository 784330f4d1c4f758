// SPDX-License-Identifier: GPL-2.0

//! Reads what a tree says of a clock: its fixed rate, or the parent that it is assigned.

use super::{Reference, Tree, TreeNode};

/// The most fixed factors that are followed, which also ends a loop.
const MAX_FACTORS: usize = 8;

/// The entries of a list of clocks.
pub fn list<'a>(node: TreeNode<'a>, name: &str) -> Vec<Option<Reference<'a>>> {
    node.references(name, "#clock-cells")
}

/// The rate of the clock that `device` calls `name`, if the tree fixes it.
pub fn fixed_hz(device: TreeNode<'_>, name: &str) -> Option<u32> {
    let place = device
        .strings("clock-names")
        .position(|listed| listed == name)?;
    let mut clock = list(device, "clocks").into_iter().nth(place)??.0;
    let mut factor = 1.0;
    for _ in 0..MAX_FACTORS {
        if !clock.is_compatible("fixed-factor-clock") {
            break;
        }
        factor *= f64::from(clock.cell("clock-mult")?) / f64::from(clock.cell("clock-div")?.max(1));
        clock = clock.target("clocks")?;
    }
    let hz = clock
        .cell("clock-frequency")
        .filter(|_| clock.is_compatible("fixed-clock"))?;
    Some((f64::from(hz) * factor).round() as u32)
}

/// The parents that `node` assigns to clocks of `provider`: each clock's number, and its parent's if
/// that is one of the same provider's.
pub fn parents_in(node: TreeNode<'_>, provider: &str) -> Vec<(u32, Option<u32>)> {
    let number = |(node, cells): Reference<'_>| {
        cells
            .first()
            .copied()
            .filter(|_| node.is_compatible(provider))
    };
    let pairs = list(node, "assigned-clocks")
        .into_iter()
        .zip(list(node, "assigned-clock-parents"));
    pairs
        .filter_map(|(clock, parent)| Some((number(clock?)?, number(parent?))))
        .collect()
}

/// Does what [`parents_in`] does, for every enabled node.
pub fn parents(tree: &Tree<'_>, provider: &str) -> Vec<(u32, Option<u32>)> {
    let setters = tree
        .nodes()
        .filter(|node| node.has("assigned-clock-parents") && node.is_enabled());
    setters
        .flat_map(|node| parents_in(node, provider))
        .collect()
}
