// SPDX-License-Identifier: GPL-2.0

//! Writes the node, and marks in it each figure that must still come from the datasheet.

use super::Imported;
use crate::{
    export::dts::{self, Port},
    panel::{mapping_name, timing::FASTEST_LINK_HZ},
    units::mhz,
};
use std::fmt;

/// Starts the comment beside each such figure.
const MARK: &str = "DATASHEET";
/// Stands for a label that only the board's tree has. A line with it is commented out.
pub(super) const BOARD: &str = "&BOARD";

/// The limits that the driver can keep, each with the form of its value and its meaning.
const LIMITS: [(&str, &str, &str); 9] = [
    (
        "vcc-range-microvolt",
        "<least greatest>",
        "the range of VCC",
    ),
    ("power-rise-max-ms", "<ms>", "T1, the rise of VCC"),
    ("power-to-video-min-ms", "<ms>", "T2, VCC on to LVDS"),
    ("power-to-video-max-ms", "<ms>", "T2 at most"),
    (
        "video-to-backlight-min-ms",
        "<ms>",
        "T5, LVDS to backlight on",
    ),
    (
        "backlight-off-to-video-off-min-ms",
        "<ms>",
        "T6, backlight off to LVDS stopped",
    ),
    (
        "video-off-to-power-off-min-ms",
        "<ms>",
        "T3, LVDS stopped to VCC off",
    ),
    ("video-off-to-power-off-max-ms", "<ms>", "T3 at most"),
    ("power-off-min-ms", "<ms>", "T4, VCC off to on"),
];

impl Imported {
    pub(super) fn has(&self, name: &str) -> bool {
        self.properties.iter().any(|property| property.0 == name)
    }

    fn size(&self) -> Option<(u32, u32)> {
        self.size_mm
            .filter(|&(width, height)| width > 0 && height > 0)
    }

    /// The properties that the file does not give, and that the node guesses at or leaves out.
    pub fn missing(&self) -> Vec<&'static str> {
        let guessed = [
            ("width-mm", self.size().is_none()),
            ("height-mm", self.size().is_none()),
            ("data-mapping", self.mapping.is_none()),
            ("ports", self.links.is_none()),
        ];
        let guessed = guessed
            .into_iter()
            .filter_map(|(name, guessed)| guessed.then_some(name));
        guessed
            .chain(
                LIMITS
                    .iter()
                    .map(|limit| limit.0)
                    .filter(|name| !self.has(name)),
            )
            .collect()
    }

    /// The ports to write, and what to say of them.
    fn graph(&self) -> (Vec<Port>, Option<String>) {
        let clock = self.timing.mode().clock_hz;
        match self.links {
            Some(links) if self.ports.len() <= 1 && links > 1 => (
                vec![self.ports.first().cloned().unwrap_or_default()],
                Some(format!(
                    "{links} links. One port does for the i.MX6 (fsl,dual-channel) and for Rockchip \
                     (\"duallvds\"); other hosts need one for each."
                )),
            ),
            Some(_) if !self.ports.is_empty() => (self.ports.clone(), None),
            Some(_) => (vec![Port::default()], None),
            None => {
                let links = 1 + u32::from(clock > FASTEST_LINK_HZ);
                let mut ports = dts::usual_ports(links);
                for (port, stated) in ports.iter_mut().zip(self.ports.clone()) {
                    (port.label, port.remote) = (stated.label, stated.remote);
                }
                (ports, Some(format!("{MARK}: the number of links; {links} is a guess from {}", mhz(clock))))
            }
        }
    }
}

/// Writes a property, with a mark if the board must complete it.
fn property(f: &mut fmt::Formatter<'_>, name: &str, value: &str) -> fmt::Result {
    let is_one_pin = name.ends_with("-gpios") && name != "strap-gpios";
    let (start, mark) = if name != "label" && value.contains(BOARD) {
        ("// ", "\t/* the board's */")
    } else if is_one_pin && value.contains(">, <") {
        (
            "",
            "\t/* the board's: keep one pin; strap-gpios takes more */",
        )
    } else {
        ("", "")
    };
    let equals = if value.is_empty() { "" } else { " = " };
    writeln!(f, "\t{start}{name}{equals}{value};{mark}")
}

/// Writes a comment, wrapped to the kernel's width.
fn comment(f: &mut fmt::Formatter<'_>, indent: &str, paragraphs: &[String]) -> fmt::Result {
    writeln!(f, "{indent}/*")?;
    for paragraph in paragraphs {
        let mut line = String::new();
        for word in paragraph.replace("*/", "* /").split(' ') {
            if line.len() + word.len() + 8 * indent.len() > 76 && !line.is_empty() {
                writeln!(f, "{indent} *{}", std::mem::take(&mut line))?;
            }
            line += &format!(" {word}");
        }
        writeln!(f, "{indent} *{line}")?;
    }
    writeln!(f, "{indent} */")
}

impl fmt::Display for Imported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self
            .path
            .as_ref()
            .map_or(String::new(), |path| format!("{path} of "));
        let mut head = vec![
            format!("From {place}{}: {}.", self.format, self.timing.mode()),
            format!("Each line with {MARK} needs a figure from the panel's datasheet."),
        ];
        if self
            .properties
            .iter()
            .any(|property| property.1.contains(BOARD))
        {
            head.push(format!(
                "Each line with {BOARD} is needed too, with a label of the board's."
            ));
        }
        head.extend(self.remarks.iter().cloned());
        comment(f, "", &head)?;
        writeln!(f, "panel {{\n\tcompatible = \"panel-lvds-tv\";")?;

        let (width, height) = self.size().unwrap_or((0, 0));
        for (name, mm) in [("width", width), ("height", height)] {
            let mark = self
                .size()
                .map_or(format!("\t/* {MARK}: of the active area */"), |_| {
                    String::new()
                });
            writeln!(f, "\t{name}-mm = <{mm}>;{mark}")?;
        }
        let guess = match self.bpc {
            Some(6) => "jeida-18",
            Some(10) => "vesa-30",
            _ => "vesa-24",
        };
        match self.mapping.map(mapping_name) {
            Some(name) => writeln!(f, "\tdata-mapping = \"{name}\";")?,
            None => writeln!(
                f,
                "\tdata-mapping = \"{guess}\";\t/* {MARK}: this is a guess */"
            )?,
        }
        let is_limit = |name: &str| LIMITS.iter().any(|limit| limit.0 == name);
        for (name, value) in self
            .properties
            .iter()
            .filter(|property| !is_limit(&property.0))
        {
            property(f, name, value)?;
        }
        let has_converter = ["pwms", "blon-gpios", "vbl-supply"]
            .iter()
            .any(|name| self.has(name));
        for (name, label) in [("power-supply", "reg_vcc"), ("backlight", "backlight")] {
            if !(self.has(name) || name == "backlight" && has_converter) {
                writeln!(f, "\t// {name} = <&{label}>;\t/* the board's */")?;
            }
        }

        writeln!(f)?;
        for (name, form, meaning) in LIMITS {
            match self.properties.iter().find(|property| property.0 == name) {
                Some((_, value)) => writeln!(f, "\t{name} = {value};")?,
                None => writeln!(f, "\t// {name} = {form};\t/* {MARK}: {meaning} */")?,
            }
        }

        writeln!(f)?;
        for line in self.timing.to_string().lines() {
            writeln!(f, "\t{line}")?;
        }
        writeln!(f)?;
        let (ports, remark) = self.graph();
        if let Some(remark) = remark {
            match remark.len() {
                ..=66 => writeln!(f, "\t/* {remark} */")?,
                _ => comment(f, "\t", &[remark])?,
            }
        }
        writeln!(f, "{}}};", dts::ports(&ports))
    }
}
