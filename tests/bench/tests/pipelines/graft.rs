// SPDX-License-Identifier: GPL-2.0

//! Makes a real board's tree boot on QEMU's machine, with the display's nodes as they are.
//!
//! The whole tree becomes a bus whose addresses lie in RAM. What the display needs of the rest of
//! the SoC goes to the fixture's stand-in, and every other device is disabled.

use crate::tree::Node;

/// The beginnings of the properties that name what the bench does not simulate.
const UNSIMULATED: [&str; 8] = [
    "access-controller",
    "dmas",
    "gpio-ranges",
    "interconnect",
    "iommus",
    "mbox",
    "pinctrl-",
    "power-domain",
];

/// The beginnings of the compatibles whose drivers run on every board.
const EVERYWHERE: [&str; 8] = [
    "fixed-clock",
    "fixed-factor-clock",
    "gpio-backlight",
    "innolux,",
    "panel-lvds-tv",
    "pwm-backlight",
    "regulator-fixed",
    "test,",
];

pub fn is_simulated(property: &str) -> bool {
    !UNSIMULATED.iter().any(|start| property.starts_with(start))
}

struct Roles {
    real: Vec<u32>,
    stand_ins: Vec<u32>,
}

/// The source of a node for QEMU's root that holds the board.
pub fn graft(mut root: Node) -> String {
    let pipeline = root.at("/pipeline");
    let roles = Roles {
        real: [pipeline.cells("bench,judged"), pipeline.cells("bench,real")].concat(),
        stand_ins: pipeline.cells("bench,stand-ins"),
    };
    let zeros = |name| vec![0; *root.cells(name).first().unwrap_or(&1) as usize];
    let (address, mut size) = (zeros("#address-cells"), zeros("#size-cells"));

    *size.last_mut().unwrap() = u32::MAX;
    for (name, cells) in [("#address-cells", &address), ("#size-cells", &size)] {
        root.set_cells(name, &[cells.len() as u32]);
    }
    root.set_cells("ranges", &[&address[..], &[1, 0], &size].concat());
    root.set_strings("compatible", &["simple-bus"]);
    root.children.retain(|child| child.name != "__symbols__");
    for child in &mut root.children {
        roles.assign(child);
    }
    format!("/ {{ board {root} }};")
}

impl Roles {
    /// Gives a node and those below it their drivers. Returns whether it stays.
    fn assign(&self, node: &mut Node) -> bool {
        let compatibles = node.strings("compatible");
        let first = compatibles.first().copied().unwrap_or_default();
        let (is_ours, is_syscon) = (first.starts_with("test,"), compatibles.contains(&"syscon"));
        let runs = EVERYWHERE.iter().any(|start| first.starts_with(start));

        if runs || node.is_among(&self.real) {
            strip(node, is_ours);
            return true;
        }

        let children = node.children.iter_mut();
        let is_a_way = children
            .map(|child| self.assign(child))
            .filter(|stays| *stays)
            .count()
            > 0;
        if is_a_way || node.is_among(&self.stand_ins) {
            let compatibles = ["test,bench-part", "syscon"];

            node.set_strings("compatible", &compatibles[..1 + usize::from(is_syscon)]);
            unwire(node, true);
            return true;
        }

        node.remove("device_type");
        if node.get("compatible").is_some() {
            node.remove("compatible");
            node.set_strings("status", &["disabled"]);
        }
        false
    }
}

fn strip(node: &mut Node, is_fixture: bool) {
    unwire(node, is_fixture);
    for child in &mut node.children {
        strip(child, is_fixture);
    }
}

/// Takes from a node what it would wait for in vain. A fixture needs none of a real part's inputs.
fn unwire(node: &mut Node, is_fixture: bool) {
    let has_clocks = node.get("#clock-cells").is_some();
    let is_input = |name: &str| {
        ["clocks", "interrupts", "interrupts-extended", "resets"].contains(&name)
            || (has_clocks && name.starts_with("assigned-"))
    };

    node.properties
        .retain(|(name, _)| is_simulated(name) && !(is_fixture && is_input(name)));
}
