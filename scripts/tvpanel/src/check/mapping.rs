// SPDX-License-Identifier: GPL-2.0

//! Compares the mapping, the order of the colour bits, that a host sends with the panel's.

use super::{Findings, Severity, Subject};
use crate::{
    hosts::{HostSetup, MappingFrom},
    panel::{mapping_name, ForeignDriver, StatedVideo},
    spec::{
        line::Line,
        model::{Mapping, Order},
    },
    tree::{graph, TreeNode},
};

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    check_strap(panel, findings);
    let setup = panel.setup.as_ref();
    if let Some(setup) = setup {
        check_host(panel, setup, findings);
    }
    // A known host's driver ignores a mapping in its own node, unless it is one that reads it.
    let is_stated = setup.is_none_or(|setup| {
        let overrides =
            setup.host.mapping_from == MappingFrom::Channel && setup.node.has("fsl,data-mapping");
        setup.host.mappings.is_empty() || overrides
    });
    let Some(taken) = panel
        .mapping()
        .filter(|_| is_stated && panel.foreign != Some(ForeignDriver::Channel))
    else {
        return;
    };
    for feed in graph::feeds(panel.node) {
        let host = graph::device(feed);
        match StatedVideo::mapping(feed).or(StatedVideo::mapping(host)) {
            Some(sent) => compare(panel, taken, host, sent, findings),
            None if setup.is_some_and(|setup| setup.host.mappings.is_empty()) => {
                let name = mapping_name(taken);
                findings.unchecked.push(format!(
                    "whether {} is wired to send \"{name}\"",
                    host.path()
                ));
                break;
            }
            None => {}
        }
    }
}

fn compare(
    panel: &Subject<'_>,
    taken: Mapping,
    host: TreeNode<'_>,
    sent: Mapping,
    findings: &mut Findings,
) {
    // JEIDA puts the lowest bits on the last pair, which a panel with fewer bits does not have.
    let both_jeida = taken.order == Order::Jeida && sent.order == Order::Jeida;
    if sent == taken || (both_jeida && sent.bpc > taken.bpc) {
        return;
    }
    // panel-simple has one mapping for each model, and a board may strap the panel for another.
    let is_default =
        panel.foreign == Some(ForeignDriver::PanelSimple) && !panel.node.has("data-mapping");
    findings.add(
        if is_default {
            Severity::Warning
        } else {
            Severity::Error
        },
        format!(
            "data-mapping: the panel takes \"{}\", but {} sends \"{}\"; make them agree",
            mapping_name(taken),
            host.path(),
            mapping_name(sent)
        ),
    );
}

fn check_host(panel: &Subject<'_>, setup: &HostSetup<'_>, findings: &mut Findings) {
    let (host, path) = (setup.host, setup.node.path());
    let wanted = panel.mapping().map(mapping_name);
    if let Some(name) =
        wanted.filter(|name| !host.mappings.is_empty() && !host.mappings.contains(name))
    {
        findings.error(format!(
            "data-mapping: {path} cannot send \"{name}\", only {}; set the panel to one of those, \
             or use another host",
            host.mappings.join(", ")
        ));
    }
    if panel.node.has("data-mirror") && !host.mirrors && !host.mappings.is_empty() {
        findings.error(format!(
            "data-mirror: {path} cannot reverse the bits; set the panel not to need it"
        ));
    }
    match host.mapping_from {
        // NXP's newer releases fall back on the panel's mapping.
        MappingFrom::Channel if host.vendor().is_none() => {
            let order = setup.node.string("fsl,data-mapping").map(str::to_lowercase);
            let pair = order
                .as_deref()
                .map(|order| (order, setup.node.cell("fsl,data-width")));
            if !matches!(
                pair,
                None | Some(("spwg", Some(18 | 24)) | ("jeida", Some(24)))
            ) {
                findings.error(format!(
                    "fsl,data-mapping: {path} does not probe with this one; give \"spwg\" with an \
                     fsl,data-width of 18 or 24, or \"jeida\" with 24"
                ));
            }
        }
        // The probe has refused a panel-lvds-tv for the same lack.
        MappingFrom::Node if panel.is_ours() && panel.model.is_none() => {}
        MappingFrom::Node if !panel.node.has("data-mapping") && wanted != Some("jeida-18") => {
            findings.error(format!(
                "data-mapping: is missing, so {path} sends 18 bits; add it to the panel's node"
            ));
        }
        _ => {}
    }
}

/// Warns of a mapping that works only if the board ties SELLVDS, the pin that selects it, to a
/// level. The tree cannot show whether it does.
fn check_strap(panel: &Subject<'_>, findings: &mut Findings) {
    let Some(config) = &panel.config else { return };
    let Some(model) = config.model.filter(|model| model.mapping != config.mapping) else {
        return;
    };
    let open = mapping_name(model.mapping);
    if let Some(high) = model
        .sellvds_high
        .filter(|_| !config.plan.wired.has(Line::Sellvds))
    {
        let level = if high == config.mapping.order {
            "high"
        } else {
            "low"
        };
        findings.warn(format!(
            "data-mapping: an open SELLVDS selects \"{open}\"; strap it {level}, or add sellvds-gpios"
        ));
    }
}
