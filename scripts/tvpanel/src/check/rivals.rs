// SPDX-License-Identifier: GPL-2.0

//! Checks whether another driver matches the node too.
//!
//! The driver reserves its nodes as it is loaded, which is too late if the other has bound one.

use super::{Findings, Subject};
use crate::{hosts::Need, panel::simple};

const PANEL_LVDS: &str = "panel-lvds";

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    if !panel.is_ours() {
        return;
    }
    let takes = "takes this node if it is loaded first, and keeps no power sequence";

    if panel.node.is_compatible(PANEL_LVDS) {
        let needless = panel.setup.as_ref().filter(|setup| {
            let needs = setup.host.needs;
            !needs.contains(&Need::PanelCompatible(PANEL_LVDS))
        });
        match needless {
            Some(setup) => findings.error(format!(
                "compatible: {PANEL_LVDS} {takes}; remove \"{PANEL_LVDS}\", which {} does not need",
                setup.node.path()
            )),
            None => findings.warn(format!(
                "compatible: {PANEL_LVDS} {takes}; leave CONFIG_DRM_PANEL_LVDS out of the kernel, \
                 or build this driver in"
            )),
        }
    }
    if let Some(model) = simple::of(panel.node) {
        findings.warn(format!(
            "compatible: panel-simple knows \"{}\", so it {takes}; leave CONFIG_DRM_PANEL_SIMPLE out of \
             the kernel, build this driver in, or remove that string",
            model.compatible
        ));
    }
}
