// SPDX-License-Identifier: GPL-2.0

//! Finds limits that a node states, but that nothing is wired to keep.

use super::{order, Findings, Subject};
use crate::{
    hosts::LvdsOrder,
    spec::line::{Line, Lines},
    tree::{regulator, TreeNode},
};

const POWER: &[&str] = &["power-supply", "enable-gpios", "enable-gpio"];
const LAMP: &[&str] = &["backlight", "vbl-supply", "blon-gpios", "pwms"];

/// Each limit, and the properties of which it needs one.
const NEEDS: [(&str, &[&str]); 14] = [
    ("vcc-range-microvolt", &["power-supply"]),
    ("power-rise-max-ms", POWER),
    ("power-to-video-min-ms", POWER),
    ("power-to-video-max-ms", POWER),
    ("video-off-to-power-off-min-ms", POWER),
    ("video-off-to-power-off-max-ms", POWER),
    ("power-off-min-ms", POWER),
    ("video-to-backlight-min-ms", LAMP),
    ("backlight-off-to-video-off-min-ms", LAMP),
    ("vbl-range-microvolt", &["vbl-supply"]),
    ("vbl-to-blon-min-ms", &["vbl-supply"]),
    ("blon-off-to-vbl-off-min-ms", &["vbl-supply"]),
    ("dimming-range-hz", &["pwms"]),
    ("min-duty-percent", &["pwms"]),
];

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    let node = panel.node;
    let lacks = |names: &[&str]| !names.iter().any(|name| node.has(name));
    let spare = lacks(LAMP).then(|| unused_backlight(node)).flatten();
    if let Some(backlight) = spare.filter(|_| panel.model.is_some()) {
        findings.warn(format!(
            "backlight: is missing, so T5 and T6 are not kept, and nothing uses {}; point to that",
            backlight.path()
        ));
    }
    if !panel.is_ours() {
        return;
    }
    for (limit, wiring) in NEEDS {
        if node.cell(limit).is_some_and(|value| value > 0) && lacks(wiring) {
            let remedy = match spare {
                Some(backlight) if wiring == LAMP => {
                    format!(
                        "nothing uses {}, so point backlight at it",
                        backlight.path()
                    )
                }
                _ => format!("add {}", wiring[0]),
            };
            findings.warn(format!("{limit}: nothing is wired to keep it; {remedy}"));
        }
    }

    let (Some(config), Some(vcc)) = (&panel.config, node.target("power-supply")) else {
        return;
    };
    let delays = config.plan.delays;
    let limited = delays.t2.or(delays.t3).is_some() || delays.t4.0 > 0;
    let other_switch = (config.plan.wired & Lines::POWER) != Lines::of(&[Line::Vcc]);
    if !limited || other_switch || regulator::is_switched(vcc) {
        return;
    }
    let path = vcc.path();
    if order::of(panel) == Some(LvdsOrder::StartsEarly) {
        findings.notes.push(format!(
            "{path} stays on, as this host needs, and so T2 to T4 are not kept"
        ));
    } else if regulator::is_always_on(vcc) {
        let unless = panel.setup.as_ref().map_or(
            ", unless the host starts LVDS before the panel is prepared",
            |_| "",
        );
        findings.warn(format!(
            "power-supply: {path} is always on, so T2 and T3 cannot be kept; switch it{unless}"
        ));
    } else {
        findings.notes.push(format!(
            "{path} has no GPIO, so T2 to T4 are kept only if something else switches VCC"
        ));
    }
}

/// An enabled backlight device that no node points to.
fn unused_backlight(panel: TreeNode<'_>) -> Option<TreeNode<'_>> {
    let enabled = || panel.tree().nodes().filter(|node| node.is_enabled());
    let used: std::collections::HashSet<_> = enabled()
        .filter_map(|node| node.target("backlight"))
        .collect();
    let is_backlight = |node: &TreeNode<'_>| {
        node.strings("compatible")
            .any(|name| name.ends_with("-backlight"))
    };
    enabled().find(|node| is_backlight(node) && !used.contains(node))
}
