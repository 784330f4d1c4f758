// SPDX-License-Identifier: GPL-2.0

//! Checks a panel's own properties, as the driver that binds to it would.

use super::{examine, Findings, Remark, Severity, Subject};
use crate::{
    panel::{self, ForeignDriver},
    spec::dt::{Config, Warning},
};

/// The children that the driver reads.
const CHILDREN: [&str; 4] = ["panel-timing", "timing-window", "port", "ports"];

/// Returns what the probe makes of the node, if it is this driver's and is taken.
pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) -> Option<Config> {
    match panel.foreign {
        None => return check_ours(panel, findings),
        Some(driver) => check_foreign(panel, driver, findings),
    }
    None
}

fn check_ours(panel: &Subject<'_>, findings: &mut Findings) -> Option<Config> {
    let config = examine(&panel.node, panel.model, &mut |remark| match remark {
        Remark::Refusal(_, refusal) => findings.error(refusal),
        // The driver binds all the same, but without the limit or the pin that was meant.
        Remark::Warning(Warning::Unknown(unknown)) if unknown.nearest.is_some() => {
            findings.error(unknown)
        }
        // The driver cannot see what the host sends, and here that is known.
        Remark::Warning(Warning::LonePort) if panel.sent_links().is_some() => {}
        Remark::Warning(warning) if warning.is_note() => findings.notes.push(warning.to_string()),
        Remark::Warning(warning) => findings.warn(warning),
    });
    for name in panel.node.children().map(|child| child.base_name()) {
        if name == "display-timings" {
            let severity = if config.is_some() {
                Severity::Warning
            } else {
                Severity::Error
            };
            findings.add(
                severity,
                "display-timings: is not read by this driver; tvpanel import turns it into a \
                 panel-timing",
            );
        } else if !CHILDREN.contains(&name) {
            findings.warn(format!(
                "{name}: is not read here; the driver's children are {}",
                CHILDREN.join(", ")
            ));
        }
    }
    config
}

fn check_foreign(panel: &Subject<'_>, driver: ForeignDriver, findings: &mut Findings) {
    let node = panel.node;
    let is_mainline = panel
        .setup
        .as_ref()
        .is_none_or(|setup| setup.host.vendor().is_none());
    if driver == ForeignDriver::Vendor && is_mainline {
        findings.warn(
            "compatible: the node is written for a vendor's kernel, but the tree is judged by \
             mainline's rules, so that kernel may not have the faults below. No panel driver of \
             mainline's reads the node; tvpanel import prints one for this driver",
        );
    }
    if let Some(Err(problem)) = &panel.stated.timing {
        findings.error(problem);
    }
    let known_mapping = node
        .string("data-mapping")
        .and_then(panel::mapping)
        .is_some();
    if node.has("data-mapping") && !known_mapping && driver != ForeignDriver::Vendor {
        findings.error(r#"data-mapping: is none that the kernel knows; give "jeida-18", "vesa-24" or "jeida-24""#);
    }
    let today = match driver {
        ForeignDriver::PanelLvds => {
            let missing = ["data-mapping", "width-mm", "height-mm"]
                .into_iter()
                .filter(|name| !node.has(name));
            let no_timing = node.child_named("panel-timing").is_none();
            for name in missing.chain(no_timing.then_some("panel-timing")) {
                findings.error(format!(
                    "{name}: is missing, so panel-lvds does not probe; add it"
                ));
            }
            "panel-lvds keeps no waits"
        }
        ForeignDriver::PanelSimple => {
            "panel-simple sleeps for fixed times, and checks no greatest time"
        }
        ForeignDriver::Channel => {
            if !node.has("fsl,data-mapping") {
                findings.error(
                    "fsl,data-mapping: is missing, so with no panel the host does not probe; add \
                     it and fsl,data-width",
                );
            }
            "no driver switches this panel or its backlight with the video"
        }
        ForeignDriver::Vendor => "the node's driver is a vendor's",
        ForeignDriver::Other => "the node's driver is not one that tvpanel knows",
    };
    findings.notes.push(format!(
        "{today}. With the datasheet's figures, panel-lvds-tv would keep T2 to T6 and refuse a \
         wrong voltage; tvpanel import prints its node"
    ));
    findings
        .unchecked
        .push("the voltage and the power sequence, for which the node gives no limits".into());
    if panel.stated.timing.is_none() {
        findings
            .unchecked
            .push("the modes, which are not in the tree".into());
    }
}
