// SPDX-License-Identifier: GPL-2.0

//! What the readers of vendors' formats have in common.

use crate::{
    export::dts,
    import::{write::BOARD, Imported},
    spec::dt::MAX_DELAY,
    units::SECOND,
};

pub(super) const PARALLEL: &str = "parallel RGB";
pub(super) const DSI: &str = "MIPI DSI";
pub(super) const EDP: &str = "eDP";

/// What is said of an 8-bit mapping that the vendor fills with 6 bits.
pub(super) const DITHERED: &str =
    "The vendor dithers to 6 bits. If the panel has only three data pairs, it takes \"jeida-18\".";

/// Why the panel at `place` is refused.
pub(super) fn not_lvds(place: &str, interface: &str) -> String {
    format!("{place}: the panel is {interface}, and this driver takes only LVDS panels")
}

/// What is said of a panel that is read although it is not LVDS.
pub(super) fn needs_bridge(interface: &str) -> String {
    format!(
        "The file has this panel as {interface}, not LVDS. This driver takes it only if it is an \
         LVDS panel behind a bridge."
    )
}

/// The start of a file's text, in quotes and safe to print.
pub(super) fn quoted(text: &str) -> String {
    format!("{:?}", text.chars().take(40).collect::<String>())
}

/// Reads a number in decimal or hex. A leading zero is refused, since some programs read octal.
pub(super) fn integer(name: &str, word: &str) -> Result<u32, String> {
    let number = match word.to_lowercase().strip_prefix("0x") {
        Some(hex) => u32::from_str_radix(hex, 16).ok(),
        None => word
            .parse()
            .ok()
            .filter(|&n| n < 8 || !word.starts_with('0')),
    };
    number.ok_or_else(|| {
        let word = quoted(word);
        format!("{name} is {word}; give a whole number with no leading zero")
    })
}

/// The active part, front porch, sync and back porch of a line or frame of a known total.
///
/// `lead` is the sync and the back porch together.
pub(super) fn axis(
    name: &str,
    active: u32,
    total: u32,
    sync: u32,
    lead: u32,
) -> Result<[u32; 4], String> {
    let back = lead.checked_sub(sync).ok_or(format!(
        "the {name} sync of {sync} is longer than the back porch of {lead}, which includes it; \
         correct one of them"
    ))?;
    let front = total.checked_sub(active.saturating_add(lead));
    let front = front.ok_or(format!(
        "the {name} total of {total} is less than {active} active and {lead} of sync and back \
         porch; correct one of them"
    ))?;
    Ok([active, front, sync, back])
}

impl Imported {
    pub(super) fn remark(&mut self, text: impl Into<String>) {
        self.remarks.push(text.into());
    }

    pub(super) fn add(&mut self, name: &str, value: impl Into<String>) {
        self.properties.push((name.into(), value.into()));
    }

    /// Adds a wait, unless it is 0 and so says nothing of the panel.
    pub(super) fn add_wait(&mut self, name: &str, ms: u32) {
        if ms > MAX_DELAY.0 {
            self.remark(format!(
                "{name} would be {ms}, which is too long to be right."
            ));
        } else if ms > 0 {
            self.add(name, format!("<{ms}>"));
        }
    }

    /// Adds the backlight's PWM, and returns whether a PWM can have that frequency.
    pub(super) fn add_pwm(&mut self, channel: u32, hz: u32, inverted: bool) -> bool {
        let period = SECOND.checked_div(hz.into()).filter(|&ns| ns > 0);
        if let Some(ns) = period {
            self.add(
                "pwms",
                format!("<{BOARD} {channel} {ns} {}>", u8::from(inverted)),
            );
        }
        period.is_some()
    }

    /// Sets the number of links, with a port for each.
    pub(super) fn set_links(&mut self, links: Option<u32>) {
        self.links = links;
        self.ports = dts::usual_ports(links.unwrap_or(0));
    }

    /// Names those of the vendor's switches for crossed or inverted wires that are on.
    pub(super) fn remark_swaps<'a>(&mut self, switches: impl IntoIterator<Item = (&'a str, u32)>) {
        let on = switches.into_iter().filter(|switch| switch.1 != 0);
        let names: Vec<_> = on.map(|switch| switch.0).collect();
        if !names.is_empty() {
            self.remark(format!(
                "The vendor's host swaps or inverts signals ({}), which this node does not; check \
                 the wiring.",
                names.join(", ")
            ));
        }
    }
}
