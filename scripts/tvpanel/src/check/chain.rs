// SPDX-License-Identifier: GPL-2.0

//! Follows what a device waits for at probe, through expanders, buses and PHYs, to the end.

use super::{endpoints::disabled, Findings};
use crate::tree::TreeNode;
use std::collections::{HashSet, VecDeque};

/// The lists of suppliers, each with the property in which a supplier counts its cells.
const LISTS: [(&str, &str); 9] = [
    ("pwms", "#pwm-cells"),
    ("phys", "#phy-cells"),
    ("clocks", "#clock-cells"),
    ("resets", "#reset-cells"),
    ("power-domains", "#power-domain-cells"),
    ("mux-controls", "#mux-control-cells"),
    ("i2c-parent", ""),
    ("leds", ""),
    ("backlight", ""),
];
/// The most devices that are visited from one start, and the most properties of each.
const MAX_VISITS: usize = 256;

/// Whether a property lists GPIOs.
pub(super) fn is_gpio(name: &str) -> bool {
    matches!(name.rsplit('-').next(), Some("gpio" | "gpios")) && !name.ends_with("nr-gpios")
}

/// What `device` needs, each with the property that says so.
pub(crate) fn suppliers(device: TreeNode<'_>) -> Vec<(&str, TreeNode<'_>)> {
    let mut found = Vec::new();
    for name in device.property_names().take(MAX_VISITS) {
        let count = match LISTS.iter().find(|list| list.0 == name) {
            // A clock controller lists every input that it could have, and needs only some.
            Some(("clocks", _)) if device.has("#clock-cells") => continue,
            Some(list) => list.1,
            None if name.ends_with("-supply") => "",
            None if is_gpio(name) => "#gpio-cells",
            None => continue,
        };
        let entries = device.references(name, count).into_iter().flatten();
        found.extend(entries.map(|(supplier, _)| (name, supplier)));
    }
    // A chip needs its bus, and a PMIC's regulator needs the PMIC.
    found.extend(device.parent().map(|parent| ("its parent", parent)));
    found
}

/// Reports each disabled device that `start` depends on. Findings start with `label`.
pub(super) fn check(label: &str, start: TreeNode<'_>, findings: &mut Findings) {
    match start.disabled_by() {
        Some(off) => findings.error(format!("{label}: {}", disabled(off))),
        None => check_suppliers(label, start, findings),
    }
}

/// Does what [`check`] does, but says nothing of `start` itself being disabled.
pub(super) fn check_suppliers(label: &str, start: TreeNode<'_>, findings: &mut Findings) {
    let mut seen: HashSet<_> = start.disabled_by().into_iter().chain([start]).collect();
    // Each device comes with whether it is reached by GPIOs and inputs alone, which a fixed
    // regulator cannot probe without. Other loops, as of a PMIC that feeds itself, are harmless.
    let mut queue = VecDeque::from([(start, start.is_compatible("regulator-fixed"))]);
    while let Some((device, strict)) = queue.pop_front().filter(|_| seen.len() < MAX_VISITS) {
        for (name, supplier) in suppliers(device) {
            let needs = || format!("{label}: {} needs {name}", device.path());
            if supplier == start && strict {
                findings.error(format!(
                    "{} from {}, which waits for it in turn; feed it from another supply",
                    needs(),
                    start.path()
                ));
            }
            match supplier.disabled_by() {
                _ if !seen.insert(supplier) => {}
                Some(off) if off == supplier || seen.insert(off) => {
                    findings.error(format!("{}, but {}", needs(), disabled(off)));
                }
                Some(_) => {}
                None => {
                    queue.push_back((supplier, strict && (is_gpio(name) || name == "vin-supply")))
                }
            }
        }
    }
}
