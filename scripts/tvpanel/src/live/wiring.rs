// SPDX-License-Identifier: GPL-2.0

//! Finds in the tree which regulator, GPIO, PWM or clock makes each of a panel's signals.

use super::{clocks, Panel};
use crate::{capture::Signal, hosts::LvdsOrder, tree::TreeNode};

/// What is on just while a host sends LVDS.
enum Sign {
    /// A pin or a supply, by its property.
    On(&'static str),
    /// A pin that is asserted to stop it.
    Off(&'static str),
    /// A clock, by the host's name for it.
    Clock(&'static [&'static str]),
    /// The pixel clock of the display controller.
    Pixels,
}

/// The signs of the hosts, by a part of their drivers' paths. Of several, the first tells most.
const SIGNS: [(&str, Sign); 10] = [
    ("fsl-ldb", Sign::Clock(clocks::SERIAL)),
    ("imx8qxp-ldb", Sign::Clock(&["pixel"])),
    ("tidss", Sign::Clock(&["vp1"])),
    ("rcar_lvds", Sign::Clock(&["no_connection_id"])),
    ("ti-sn65dsi83", Sign::On("enable-gpios")),
    ("tc358775", Sign::Off("reset-gpios")),
    // Its driver asserts the pin to end the reset.
    ("lt9211", Sign::On("reset-gpios")),
    ("lvds-codec", Sign::Off("powerdown-gpios")),
    ("lvds-codec", Sign::On("power-supply")),
    ("lvds-codec", Sign::Pixels),
];

/// What makes a signal, with the node that provides it and its number there.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Regulator(TreeNode<'a>),
    Gpio(TreeNode<'a>, u32),
    Pwm(TreeNode<'a>, u32),
    /// The node that uses the clock, and its possible names for it.
    Clock(TreeNode<'a>, &'static [&'static str]),
}

pub(super) struct Wire<'a> {
    pub signal: Signal,
    /// The property that names it, after its node's path unless that is the panel's.
    pub name: String,
    pub source: Source<'a>,
    /// Whether the signal is on while the source is low.
    pub inverted: bool,
}

impl<'a> Wire<'a> {
    /// The first entry of a property.
    fn read(node: TreeNode<'a>, property: &str, signal: Signal) -> Option<Wire<'a>> {
        let first = |count| node.references(property, count).into_iter().next()?;
        let (source, flags) = if property.ends_with("-supply") {
            (Source::Regulator(node.target(property)?), 0)
        } else if property == "pwms" {
            match first("#pwm-cells")? {
                (chip, cells) if cells.len() < 2 => (Source::Pwm(chip, 0), 0),
                (chip, cells) => (Source::Pwm(chip, cells[0]), *cells.get(2).unwrap_or(&0)),
            }
        } else {
            let (chip, cells) = first("#gpio-cells")?;
            match cells[..] {
                [line, flags] => (Source::Gpio(chip, line), flags),
                // Allwinner's.
                [bank @ 0..32, line @ 0..32, flags] => {
                    (Source::Gpio(chip, 32 * bank + line), flags)
                }
                _ => return None,
            }
        };
        Some(Wire {
            signal,
            name: property.into(),
            source,
            inverted: flags & 1 == 1,
        })
    }

    /// The same for a node other than the panel's.
    fn of_other(node: TreeNode<'a>, property: &str, signal: Signal) -> Option<Wire<'a>> {
        Some(Wire {
            name: format!("{}: {property}", node.path()),
            ..Wire::read(node, property, signal)?
        })
    }
}

/// The signal that a property of the panel wires. Most are named after it.
fn signal(property: &str) -> Option<Signal> {
    match property.rsplit_once('-') {
        None => (property == "pwms").then_some(Signal::Pwm),
        Some(("power", "supply")) => Some(Signal::Vcc),
        Some((name, "supply" | "gpios" | "gpio")) => name.parse().ok(),
        Some(_) => None,
    }
}

/// The wires of a panel, by their signals. Of several for one signal, the first tells most.
///
/// If the panel has a `converter` that its node does not wire, its backlight's wires go there.
pub(super) fn wires<'a>(panel: &Panel<'a>, converter: bool) -> Vec<Wire<'a>> {
    use Signal::*;
    let own = |property| Wire::read(panel.node, property, signal(property)?);
    let mut wires: Vec<_> = panel.node.property_names().filter_map(own).collect();

    let wired = |wire: &Wire<'_>| [Vbl, Pwm, Blon].contains(&wire.signal);
    let converter = converter && !wires.iter().any(wired);
    let backlight = panel.node.target("backlight");
    for (property, input) in [
        ("enable-gpios", Blon),
        ("gpios", Blon),
        ("pwms", Pwm),
        ("power-supply", Vbl),
    ] {
        let signal = if converter { input } else { Backlight };
        wires.extend(backlight.and_then(|node| Wire::of_other(node, property, signal)));
    }
    wires.extend(lvds(panel));
    wires.sort_by_key(|wire| wire.signal);
    wires
}

fn lvds<'a>(panel: &Panel<'a>) -> Vec<Wire<'a>> {
    let pipeline = panel.pipeline();
    // A host that stops only with the display controller has its clock on for longer than LVDS.
    let host = panel
        .checked
        .host
        .filter(|host| host.order != LvdsOrder::StopsLate);
    let (Some(host), Some(&node), Some(&controller)) = (host, pipeline.first(), pipeline.last())
    else {
        return Vec::new();
    };
    let clock = |node: TreeNode<'a>, names| Wire {
        signal: Signal::Lvds,
        name: format!("{}: clocks", node.path()),
        source: Source::Clock(node, names),
        inverted: false,
    };
    let signs = SIGNS.iter().filter(|sign| host.driver.contains(sign.0));
    let wires = signs.filter_map(|(_, sign)| match *sign {
        Sign::On(property) => Wire::of_other(node, property, Signal::Lvds),
        Sign::Off(property) => Wire::of_other(node, property, Signal::Lvds).map(|wire| Wire {
            inverted: !wire.inverted,
            ..wire
        }),
        Sign::Clock(names) => Some(clock(node, names)),
        Sign::Pixels => Some(clock(controller, clocks::PIXEL)),
    });
    wires.collect()
}
