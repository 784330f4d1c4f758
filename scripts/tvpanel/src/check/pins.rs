// SPDX-License-Identifier: GPL-2.0

//! Names the pin states that a panel depends on. Only the board's schematic could judge them.

use super::{chain, Findings, Subject};
use crate::tree::TreeNode;

/// The most devices that are named.
const MAX_NAMED: usize = 6;
/// The most of the panel's suppliers that are followed.
const MAX_SUPPLIERS: usize = 64;

pub(super) fn check<'a>(panel: &Subject<'a>, pipeline: &[TreeNode<'a>], findings: &mut Findings) {
    let suppliers = |device| {
        chain::suppliers(device)
            .into_iter()
            .map(|(_, supplier)| supplier)
    };
    // A backlight's PWM is two steps from the panel.
    let near = suppliers(panel.node)
        .take(MAX_SUPPLIERS)
        .flat_map(|device| [device].into_iter().chain(suppliers(device)));
    let devices = [panel.node]
        .into_iter()
        .chain(near)
        .chain(pipeline.iter().copied());
    let mut paths = Vec::new();
    for path in devices
        .filter(|device| device.has("pinctrl-0"))
        .map(TreeNode::path)
    {
        if paths.len() < MAX_NAMED && !paths.contains(&path) {
            paths.push(path);
        }
    }
    let named = match paths.is_empty() {
        true => String::new(),
        false => format!(" such as those of {},", paths.join(", ")),
    };
    findings.unchecked.push(format!(
        "pin states,{named} and each signal's pin and polarity on the board"
    ));
}
