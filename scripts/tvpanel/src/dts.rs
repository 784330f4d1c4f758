// SPDX-License-Identifier: GPL-2.0

//! Writes device-tree source to paste into a board's.

use crate::{
    panel,
    spec::{
        line::{Line, Lines},
        model::Model,
        timing::Mode,
    },
    units::SECOND,
};

/// The `panel-timing` node for `mode`.
pub fn timing(mode: &Mode) -> String {
    let properties = [
        ("clock-frequency", mode.clock_hz),
        ("hactive", mode.h.active),
        ("hfront-porch", mode.h.front),
        ("hsync-len", mode.h.sync),
        ("hback-porch", mode.h.back),
        ("vactive", mode.v.active),
        ("vfront-porch", mode.v.front),
        ("vsync-len", mode.v.sync),
        ("vback-porch", mode.v.back),
    ];
    let lines = properties.map(|(name, value)| format!("\t{name} = <{value}>;\n"));
    format!("panel-timing {{\n{}}};\n", lines.concat())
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
    text + "\n" + &ports(model.window.links) + "};\n"
}

fn ports(links: u32) -> String {
    let endpoint = |indent: &str, link: u32| {
        format!(
            "{indent}panel_in{link}: endpoint {{\n\
             {indent}\tremote-endpoint = <&lvds_out{link}>;\n{indent}}};\n"
        )
    };
    if links == 1 {
        return format!("\tport {{\n{}\t}};\n", endpoint("\t\t", 0));
    }
    let mut text = String::from("\tports {\n\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;\n");
    for link in 0..links {
        text += &format!("\n\t\tport@{link} {{\n\t\t\treg = <{link}>;\n");
        if links == 2 {
            let pixels = if link == 0 { "odd" } else { "even" };
            text += &format!("\t\t\tdual-lvds-{pixels}-pixels;\n");
        }
        text += &format!("\n{}\t\t}};\n", endpoint("\t\t\t", link));
    }
    text + "\t};\n"
}
