// SPDX-License-Identifier: GPL-2.0

//! Checks the regulators, GPIOs and PWMs that a node points to.

use super::{graph::disabled, Findings};
use crate::{
    spec::{
        dt::Config,
        line::{Line, Lines},
    },
    tree::{self, Node},
    units::decimal,
};

/// The longest chain of `vin-supply` that is followed, which also ends a loop.
const MAX_CHAIN: usize = 16;

pub(super) fn check(panel: Node<'_>, config: Option<&Config>, findings: &mut Findings) {
    let mut gpios: Vec<(&str, Node<'_>, Vec<u32>)> = Vec::new();
    // A pulsed reset has the same property as any other.
    for line in (Lines::ALL - Line::Release.into()).iter() {
        // gpiolib also takes the names that end in "-gpio".
        let singular = line
            .name()
            .strip_suffix('s')
            .filter(|name| name.ends_with("-gpio"));
        let Some(name) = [line.name()]
            .into_iter()
            .chain(singular)
            .find(|name| panel.has(name))
        else {
            continue;
        };
        let Some((supplier, arguments)) = resolve(panel, name, name, findings) else {
            continue;
        };
        if singular.is_some() {
            // The last of several cells holds the flags.
            let pin = match &arguments[..] {
                [pin @ .., _] if !pin.is_empty() => pin.to_vec(),
                pin => pin.to_vec(),
            };
            if let Some((other, ..)) = gpios
                .iter()
                .find(|gpio| gpio.1 == supplier && gpio.2 == pin)
            {
                findings.error(format!(
                    "{name}: is the same GPIO as {other}; give each its own"
                ));
            }
            gpios.push((name, supplier, pin));
        }
        let Some(config) = config else { continue };
        if Lines::SUPPLIES.has(line) {
            check_voltage(supplier, line, config, findings);
        }
        if line == Line::Pwm {
            match config.dimming(period_ns(&arguments)) {
                Ok((_, None)) => {}
                Ok((_, Some(wrong))) => findings.warn(wrong),
                Err(refusal) => findings.error(refusal),
            }
        }
        let switched = (config.plan.wired & Lines::POWER) != Lines::of(&[Line::Vcc]);
        let limited = config.plan.delays.t2.or(config.plan.delays.t3).is_some();
        if line == Line::Vcc && supplier.has("regulator-always-on") && limited && !switched {
            findings.warn(format!(
                "{name}: {} is always on, so T2 and T3 cannot be kept; switch it, unless the \
                 host starts LVDS before the panel is prepared",
                supplier.path()
            ));
        }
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
/// Findings about it start with `label`.
pub(super) fn resolve<'a>(
    node: Node<'a>,
    name: &str,
    label: &str,
    findings: &mut Findings,
) -> Option<(Node<'a>, Vec<u32>)> {
    // The probe's own refusal covers a property with no phandle in it.
    node.cell(name).filter(|&phandle| phandle != 0)?;
    let Some(supplier) = node.target(name) else {
        findings.error(format!(
            "{label}: points to no node; start it with a &label"
        ));
        return None;
    };
    if let Some(off) = supplier.disabled_by() {
        findings.error(format!("{label}: {}", disabled(off)));
    }
    let arguments: Vec<u32> = tree::cells(node.bytes(name)?).skip(1).collect();
    let (kind, count) = match name {
        "pwms" => ("PWM", "#pwm-cells"),
        _ if name.contains("-gpio") => ("GPIO", "#gpio-cells"),
        _ => return Some((supplier, arguments)),
    };
    let (path, found) = (supplier.path(), arguments.len());
    match supplier.cell(count) {
        Some(wanted) if wanted as usize == found => return Some((supplier, arguments)),
        Some(wanted) => findings.error(format!(
            "{label}: has {found} cell(s) after the phandle, but {path} has {count} = <{wanted}>; \
             give {wanted}"
        )),
        None => findings.error(format!(
            "{label}: {path} has no {count}; point to a {kind} controller"
        )),
    }
    None
}

/// The least and greatest voltage of a regulator.
///
/// A fixed regulator that states neither is only a switch, and has the voltage of its `vin-supply`.
pub(super) fn microvolts(regulator: Node<'_>) -> Option<(i32, i32)> {
    let input = |node: &Node<'_>| node.is_compatible("regulator-fixed");
    let chain = std::iter::successors(Some(regulator), |node| {
        node.target("vin-supply").filter(|_| input(node))
    });
    chain.take(MAX_CHAIN).find_map(|node| {
        let min = node.cell("regulator-min-microvolt")? as i32;
        let max = node.cell("regulator-max-microvolt")? as i32;
        Some((min.min(max), min.max(max))).filter(|&range| range != (0, 0))
    })
}

fn check_voltage(regulator: Node<'_>, line: Line, config: &Config, findings: &mut Findings) {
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
