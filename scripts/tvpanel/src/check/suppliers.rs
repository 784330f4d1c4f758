// SPDX-License-Identifier: GPL-2.0

//! Checks the regulators, GPIOs and PWMs that a node points to.

use super::{chain, Findings, Severity, Subject};
use crate::{
    spec::{
        dt::Config,
        line::{Line, Lines},
    },
    tree::{self, regulator::microvolts, Reference, TreeNode},
    units::{decimal, SECOND},
};
use std::collections::HashMap;

/// The most GPIO properties of one node that are compared.
const MAX_PINS: usize = 64;
/// A dimming period below this, which is 1 MHz, was meant in another unit.
const SHORTEST_PERIOD_NS: u32 = 1000;

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    let (node, config) = (panel.node, panel.config.as_ref());
    let mut users = vec![node];
    // A pulsed reset has the same property as any other.
    for line in (Lines::ALL - Line::Release.into()).iter() {
        let singular = line.old_property().and_then(|name| name.to_str().ok());
        let Some(name) = [line.name()]
            .into_iter()
            .chain(singular)
            .find(|name| node.has(name))
        else {
            continue;
        };
        let Some((supplier, arguments)) = resolve(node, name, name, panel.is_ours(), findings)
        else {
            continue;
        };
        if Lines::SUPPLIES.has(line) || line == Line::Backlight {
            users.push(supplier);
        }
        if Lines::SUPPLIES.has(line) && panel.is_ours() {
            check_polarity(name, supplier, findings);
        }
        let Some(config) = config else { continue };
        if Lines::SUPPLIES.has(line) {
            check_voltage(supplier, line, config, findings);
        }
        if line == Line::Straps {
            let count = node.references(name, "#gpio-cells").len();
            if let Err(refusal) = config.check_straps(count as u32) {
                findings.error(refusal);
            }
        }
        if line == Line::Pwm {
            match config.dimming(period_ns(&arguments)) {
                Ok((_, None)) => check_period(name, period_ns(&arguments), findings),
                Ok((_, Some(wrong))) => findings.warn(wrong),
                Err(refusal) => findings.error(refusal),
            }
        }
    }
    check_shared_gpios(&users, findings);
}

/// Warns of a period that seems to be a frequency, or in microseconds.
pub(super) fn check_period(label: &str, period_ns: u32, findings: &mut Findings) {
    if (1..SHORTEST_PERIOD_NS).contains(&period_ns) {
        findings.warn(format!(
            "{label}: a period of {period_ns} ns is more than 1 MHz; if {period_ns} Hz was meant, give {}",
            SECOND / u64::from(period_ns)
        ));
    }
}

/// Finds a GPIO that the panel, which is the first of `users`, claims twice or shares with another.
fn check_shared_gpios(users: &[TreeNode<'_>], findings: &mut Findings) {
    let mut claimed = HashMap::new();
    for (place, &user) in users.iter().enumerate() {
        for name in user
            .property_names()
            .filter(|name| chain::is_gpio(name))
            .take(MAX_PINS)
        {
            for (chip, mut pin) in user.references(name, "#gpio-cells").into_iter().flatten() {
                // The last of several cells holds the flags.
                pin.truncate(pin.len().max(2) - 1);
                match claimed.get(&(chip, pin.clone())) {
                    Some(other) if place == 0 => {
                        findings.error(format!(
                            "{name}: is the same GPIO as {other}; give each its own"
                        ));
                    }
                    Some(other) => findings.warn(format!(
                        "{other}: is the same GPIO as {name} of {}, and without \
                         CONFIG_GPIO_SHARED only one can claim it; remove one of the two",
                        user.path()
                    )),
                    None if place == 0 && !pin.is_empty() => _ = claimed.insert((chip, pin), name),
                    None => {}
                }
            }
        }
    }
}

/// Warns of a fixed regulator whose GPIO reads as active high, and is driven as active low.
fn check_polarity(label: &str, regulator: TreeNode<'_>, findings: &mut Findings) {
    let pins = ["gpio", "gpios"].map(|name| regulator.references(name, "#gpio-cells"));
    let says_high =
        |(_, cells): &Reference<'_>| matches!(cells[..], [_, .., flags] if flags & 1 == 0);
    let is_low = regulator.is_compatible("regulator-fixed") && !regulator.has("enable-active-high");
    if is_low && pins.iter().flatten().flatten().any(says_high) {
        findings.warn(format!(
            "{label}: {} is on while its GPIO is low, whatever the flags say; add \
             enable-active-high, or write GPIO_ACTIVE_LOW",
            regulator.path()
        ));
    }
}

/// The period among the cells of a PWM: the second, or the only one.
pub(super) fn period_ns(arguments: &[u32]) -> u32 {
    match *arguments {
        [period] | [_, period, ..] => period,
        [] => 0,
    }
}

/// Returns the supplier that the property `name` points to and the cells after the phandle.
///
/// Findings about it start with `label`. The kernel ignores cells to spare, so those are an error
/// only if the check is `strict`.
pub(super) fn resolve<'a>(
    node: TreeNode<'a>,
    name: &str,
    label: &str,
    strict: bool,
    findings: &mut Findings,
) -> Option<(TreeNode<'a>, Vec<u32>)> {
    // The probe's own refusal covers a property with no phandle in it.
    node.cell(name).filter(|&phandle| phandle != 0)?;
    let Some(supplier) = node.target(name) else {
        findings.error(format!(
            "{label}: points to no node; start it with a &label"
        ));
        return None;
    };
    chain::check(label, supplier, findings);
    let arguments: Vec<u32> = tree::cells(node.bytes(name)?).skip(1).collect();
    let (kind, count) = match name {
        "pwms" => ("PWM", "#pwm-cells"),
        _ if name.contains("-gpio") => ("GPIO", "#gpio-cells"),
        _ => return Some((supplier, arguments)),
    };
    // A list of several is right if its entries use its cells up. The first one is returned.
    let entries: Vec<_> = node.references(name, count).into_iter().flatten().collect();
    let used: usize = entries.iter().map(|entry| 1 + entry.1.len()).sum();
    let is_list = name == "strap-gpios" || name == "pwms" && node.strings("pwm-names").count() > 1;
    if is_list && used == 1 + arguments.len() && entries.iter().all(|entry| entry.0.has(count)) {
        for entry in &entries {
            chain::check(label, entry.0, findings);
        }
        if name == "pwms" && entries.len() < node.strings("pwm-names").count() {
            findings.error(format!(
                "{label}: has fewer entries than pwm-names; give one for each name"
            ));
        }
        return entries.into_iter().next();
    }
    if is_list {
        findings.error(format!("{label}: does not split into whole entries; give each a phandle and its controller's {count}"));
        return None;
    }
    let (path, found) = (supplier.path(), arguments.len());
    match supplier.cell(count) {
        Some(wanted) if wanted as usize == found => return Some((supplier, arguments)),
        Some(wanted) => findings.add(
            if strict || found < wanted as usize {
                Severity::Error
            } else {
                Severity::Warning
            },
            format!(
            "{label}: has {found} cell(s) after the phandle, but {path} has {count} = <{wanted}>; \
             give {wanted}"
        ),
        ),
        None => findings.error(format!(
            "{label}: {path} has no {count}; point to a {kind} controller"
        )),
    }
    None
}

fn check_voltage(regulator: TreeNode<'_>, line: Line, config: &Config, findings: &mut Findings) {
    let Some(needed) = config.voltage(line) else {
        return;
    };
    let (name, path) = (line.name(), regulator.path());
    let volts = format!(
        "{} to {} V",
        decimal(needed.range.min, 6),
        decimal(needed.range.max, 6)
    );
    let Some((min, max)) = microvolts(regulator) else {
        return findings.warn(format!(
            "{name}: {path} states no voltage; measure that it gives {volts}"
        ));
    };
    if min != max && regulator.is_compatible("regulator-fixed") {
        return findings.error(format!(
            "{name}: {path} is fixed but has two voltages, so it never probes; make them equal"
        ));
    }
    // An adjustable supply is set as near to the range as it goes.
    let typical = i32::try_from(needed.typical).unwrap_or(i32::MAX);
    let target = if line == Line::Vgl && min < 0 {
        -typical
    } else {
        typical
    };
    if let Err(refusal) = config.check_voltage(line, target.clamp(min, max)) {
        findings.error(refusal);
    }
}
