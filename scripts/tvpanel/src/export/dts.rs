// SPDX-License-Identifier: GPL-2.0

//! Writes device-tree source to paste into a board's.

use crate::{
    panel,
    spec::{
        line::{Line, Lines},
        model::Model,
    },
    tree::graph::{EVEN, ODD},
    units::SECOND,
};

/// A panel's port. What is not given is left out, or gets a label for the board to replace.
#[derive(Clone, Debug, Default)]
pub struct Port {
    /// The property that says which pixels it takes.
    pub mark: Option<&'static str>,
    /// The label of its endpoint.
    pub label: Option<String>,
    /// The reference to the host's endpoint.
    pub remote: Option<String>,
}

/// A node for `model` with every line wired. Its labels and GPIO numbers are the board's to fill.
pub fn node(model: &Model) -> String {
    let mut text = format!(
        "panel {{\n\tcompatible = \"{}\";\n\tdata-mapping = \"{}\";\n",
        panel::compatible(model),
        panel::mapping_name(model.mapping)
    );
    let mut lines = model.lines();
    lines.set(Line::Enable, false);
    lines.set(Line::Backlight, model.converter.is_none());
    let dimming_hz = model.converter.and_then(|converter| converter.dimming_hz);
    let period_ns = dimming_hz.and_then(|hz| SECOND.checked_div(hz.typical.into()));
    let mut gpios = 0..;
    for line in lines.iter() {
        let value = match line {
            Line::Vcc => "&reg_vcc".into(),
            Line::Pwm => format!("&pwm 0 {} 0", period_ns.unwrap_or(0)),
            Line::Backlight => "&backlight".into(),
            Line::Demo => "&i2c".into(),
            _ if Lines::SUPPLIES.has(line) => {
                format!("&reg_{}", line.name().replace("-supply", ""))
            }
            _ => format!("&gpio {} GPIO_ACTIVE_HIGH", gpios.next().unwrap_or(0)),
        };
        text += &format!("\t{} = <{value}>;\n", line.name());
    }
    text + "\n" + &ports(&usual_ports(model.window.links)) + "};\n"
}

/// One port for each link. Of two, the first takes the odd pixels.
pub(crate) fn usual_ports(links: u32) -> Vec<Port> {
    let port = |link| Port {
        mark: (links == 2).then_some(if link == 0 { ODD } else { EVEN }),
        ..Port::default()
    };
    (0..links).map(port).collect()
}

/// The `port` or `ports` child of a panel's node.
pub(crate) fn ports(ports: &[Port]) -> String {
    let endpoint = |indent: &str, link: usize| {
        let Port { label, remote, .. } = ports[link].clone();
        let label = label.unwrap_or(format!("panel_in{link}"));
        let remote = remote.unwrap_or(format!("&lvds_out{link}"));
        format!(
            "{indent}{label}: endpoint {{\n{indent}\tremote-endpoint = <{remote}>;\n{indent}}};\n"
        )
    };
    if ports.len() == 1 {
        return format!("\tport {{\n{}\t}};\n", endpoint("\t\t", 0));
    }
    let mut text = String::from("\tports {\n\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;\n");
    for (link, port) in ports.iter().enumerate() {
        text += &format!("\n\t\tport@{link} {{\n\t\t\treg = <{link}>;\n");
        if let Some(mark) = port.mark {
            text += &format!("\t\t\t{mark};\n");
        }
        text += &format!("\n{}\t\t}};\n", endpoint("\t\t\t", link));
    }
    text + "\t};\n"
}
