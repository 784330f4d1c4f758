// SPDX-License-Identifier: GPL-2.0

//! Checks that LVDS can start and stop when the panel needs it to.
//!
//! Signals that reach a panel without power can damage it, and so can power for too long without
//! signals. T2 limits the time from power to video.

use super::{waits, Findings, Severity, Subject};
use crate::{
    hosts::{HostSetup, LvdsOrder},
    panel::{simple, ForeignDriver},
    spec::{line::Line, regulator::Chain},
    tree::regulator,
    units::decimal,
};

/// The length of a frame at 47 Hz, the slowest rate of a TV panel, rounded up.
const FRAME_MS: u32 = 22;

/// When the panel's host starts and stops LVDS on this board, if the host is known.
pub(super) fn of(panel: &Subject<'_>) -> Option<LvdsOrder> {
    let setup = panel.setup.as_ref()?;
    let has_switch = ["powerdown-gpios", "powerdown-gpio"]
        .iter()
        .any(|name| setup.node.has(name))
        || setup
            .node
            .target("power-supply")
            .is_some_and(regulator::is_switched);
    Some(match setup.host.order {
        LvdsOrder::IfSwitched if has_switch => LvdsOrder::Kept,
        order => order,
    })
}

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    let node = panel.node;
    let vcc = node.target("power-supply");
    let has_enable = node.has("enable-gpios") || node.has("enable-gpio");
    // With no supply in the tree, the enable pin may be VCC's switch.
    let is_switched = vcc.map_or(has_enable, regulator::is_switched)
        && panel.foreign != Some(ForeignDriver::Channel);
    let path = panel
        .setup
        .as_ref()
        .map(|setup| setup.node.path())
        .unwrap_or_default();
    let label = if vcc.is_some() {
        "power-supply"
    } else {
        "enable-gpios"
    };

    match of(panel) {
        Some(LvdsOrder::Never) => findings.error(format!(
            "port: the driver of {path} never calls the panel's, and sends it \
             1024x768 without power; use another kernel"
        )),
        Some(LvdsOrder::StartsEarly) if is_switched && has_enable => findings.warn(format!(
            "{label}: {path} starts LVDS before the panel is switched on; make sure that \
             enable-gpios works an LVDS buffer, or that VCC is always on"
        )),
        Some(LvdsOrder::StartsEarly) if is_switched => {
            findings.add(
                if panel.is_ours() { Severity::Error } else { Severity::Warning },
                format!(
                    "{label}: {path} starts LVDS before the panel has power, which can damage it; \
                     make VCC regulator-always-on, or put an LVDS buffer on enable-gpios"
                ),
            );
        }
        Some(LvdsOrder::IfSwitched) if is_switched => findings.warn(format!(
            "{label}: nothing stops {path} while the panel has no power; give it powerdown-gpios, \
             or a power-supply that is switched"
        )),
        Some(LvdsOrder::StopsLate) if is_switched && is_cut_within_a_frame(panel) => {
            findings.warn(format!(
                "{label}: {path} stops LVDS up to a frame after it has turned the panel off, and VCC \
                 falls sooner; give video-off-to-power-off-min-ms = <{FRAME_MS}>"
            ))
        }
        Some(LvdsOrder::StopsLate) if panel.is_ours() => findings.notes.push(format!(
            "{path} stops LVDS only with the display controller; see with tvpanel trace that VCC outlasts it"
        )),
        _ => {}
    }
    check_rise(panel, findings);
    let outlasts = |setup: &HostSetup<'_>| !setup.host.habits().at_probe.stops(&setup.node);
    let boot_on = vcc
        .map(Chain::starting_at)
        .is_some_and(|vcc| vcc.boot_on && vcc.switched);
    if boot_on && panel.is_ours() && panel.setup.as_ref().is_some_and(outlasts) {
        findings.notes.push(format!(
            "the boot loader's LVDS may outlast the probe of {path}, so VCC stays on until the \
             display has been turned on and off"
        ));
    }
    let has_pll = |setup: &HostSetup<'_>| setup.host.pll.is_some() && setup.host.is_run();
    if boot_on && panel.is_ours() && panel.setup.as_ref().is_some_and(has_pll) {
        findings.warn(format!(
            "power-supply: the kernel can stop the boot loader's LVDS as it sets the clocks of \
             {path}, while the lamp is lit (T6); have the boot loader turn the panel off first"
        ));
    }
    if of(panel) != Some(LvdsOrder::StartsEarly)
        && !vcc.is_some_and(|vcc| regulator::is_always_on(vcc) && !has_enable)
    {
        check_t2(panel, findings);
    }
}

/// Whether the driver cuts VCC less than a frame after the host has turned the panel off.
fn is_cut_within_a_frame(panel: &Subject<'_>) -> bool {
    let delays = panel.config.as_ref().map(|config| config.plan.delays);
    // The driver uses three quarters of T3, in case the host comes back.
    delays.is_some_and(|delays| {
        delays.t3_min.0.max(delays.t3.map_or(0, |t3| t3.0 / 4 * 3)) < FRAME_MS
    })
}

/// Finds a VCC that a pin switches, and whose rise neither the regulator nor the panel waits for.
fn check_rise(panel: &Subject<'_>, findings: &mut Findings) {
    let Some(vcc) = panel.node.target("power-supply") else {
        return;
    };
    let chain = Chain::starting_at(vcc);
    let waits = match (panel.foreign, &panel.config) {
        (None, Some(config)) => {
            config.plan.longest_rise(Line::Vcc).0 > 0 || waits::least_t2(&config.plan.delays) > 0
        }
        (Some(ForeignDriver::PanelLvds), _) => false,
        (Some(ForeignDriver::PanelSimple), _) => {
            simple::of(panel.node).is_none_or(|model| model.delays_ms[0] > 0)
        }
        (Some(ForeignDriver::Vendor), _) => {
            panel.node.cell("prepare-delay-ms").is_some_and(|ms| ms > 0)
        }
        _ => return,
    };
    if chain.switched && chain.pin_chip.is_some() && chain.stated_rise.0 == 0 && !waits {
        let or = if panel.is_ours() {
            ", or the panel power-rise-max-ms"
        } else {
            ""
        };
        findings.warn(format!(
            "power-supply: {} states no rise, so nothing waits for it and LVDS may come first; give \
             it startup-delay-us{or}",
            vcc.path()
        ));
    }
}

/// Adds up what is known to pass between switching VCC and the start of LVDS.
fn check_t2(panel: &Subject<'_>, findings: &mut Findings) {
    let Some(config) = &panel.config else { return };
    let Some(most) = config.plan.delays.t2 else {
        return;
    };
    let host_ms = panel.setup.as_ref().map_or(0, |setup| setup.host.start_ms);
    let parts = [
        (
            regulator::stated_rise_us(panel.node).unwrap_or(0),
            "the regulator's start-up delay",
        ),
        (
            u64::from(waits::least_t2(&config.plan.delays)) * 1000,
            "the least T2",
        ),
        (u64::from(host_ms) * 1000, "the host's own start"),
    ];
    if parts.iter().map(|part| part.0).sum::<u64>() <= u64::from(most.0) * 1000 {
        return;
    }
    let (label, remedy) = match parts {
        _ if host_ms > most.0 => ("port", "use another host"),
        [(0, _), ..] => ("power-to-video-min-ms", "shorten it by the host's share"),
        _ => (
            "power-supply",
            "use a supply that rises faster, and state its true delay",
        ),
    };
    let parts = parts.iter().filter(|part| part.0 > 0);
    let parts: Vec<_> = parts
        .map(|(us, what)| format!("{} ms for {what}", decimal(*us, 3)))
        .collect();
    findings.error(format!(
        "{label}: video must follow power within {} ms (T2), but it takes {}; {remedy}",
        most.0,
        parts.join(" and ")
    ));
}
