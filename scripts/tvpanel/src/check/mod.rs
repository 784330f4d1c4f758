// SPDX-License-Identifier: GPL-2.0

//! Checks the panels in a board's device tree before any of them is powered.
//!
//! Each kind of fault has a module with a `check` function, which `check_panel` calls in turn.

mod backlight;
pub(crate) mod chain;
mod controller;
mod endpoints;
mod examine;
mod findings;
mod host;
mod mapping;
mod modes;
mod needs;
mod order;
mod parts;
mod pins;
mod plausible;
mod properties;
mod remedies;
mod rivals;
mod series;
pub(crate) mod spelling;
mod spread;
mod subject;
mod suppliers;
mod unwired;
mod waits;

pub use examine::{examine, Remark};
pub use findings::{Finding, Severity};
pub use modes::OfferedMode;
pub use waits::Wait;

pub use crate::deprecated::in_check::*;

use crate::{
    hosts::{Host, HostSetup, Linux, LvdsOrder},
    panel::{self, ForeignDriver, StatedVideo},
    spec::{
        dt::Config,
        model::{Mapping, Model},
    },
    tree::{dtc, Tree, TreeNode},
};
use findings::Findings;
use subject::Subject;

/// The most panel nodes that one tree may have.
const MAX_PANELS: usize = 64;

/// The verdict on one panel node.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The node's path.
    pub path: String,
    /// Its model, if it is one of the driver's.
    pub model: Option<&'static Model>,
    /// What the probe makes of it, unless its own properties are refused.
    pub config: Option<Config>,
    /// What is wrong.
    pub findings: Vec<Finding>,
    /// Which driver the node is written for, unless it is this one.
    pub foreign: Option<ForeignDriver>,
    /// Its host, if that is known.
    pub host: Option<&'static Host>,
    /// The number of its links, if that is known.
    pub links: Option<u32>,
    /// Its mapping, if that is known.
    pub mapping: Option<Mapping>,
    /// Its modes, and what the host does with each.
    pub offers: Vec<OfferedMode>,
    /// The waits that are in force.
    pub sequence: Vec<Wait>,
    /// What is worth knowing, and is no fault.
    pub notes: Vec<String>,
    /// What could not be checked, and why.
    pub unchecked: Vec<String>,
}

impl Checked {
    /// Whether nothing worse than a warning was found.
    pub fn is_ok(&self) -> bool {
        self.findings.iter().all(|f| f.severity != Severity::Error)
    }
}

/// Checks every enabled panel of this driver's. If there is none, it checks those of other drivers,
/// and failing that the disabled ones.
///
/// Fails if the tree has no panel to check.
pub fn check(tree: &Tree<'_>) -> Result<Vec<Checked>, String> {
    check_for(tree, None)
}

/// Does what [`check`] does, with the hosts as this series of Linux has them. With none, a fault that
/// only some series have is a warning that names them.
pub fn check_for(tree: &Tree<'_>, linux: Option<Linux>) -> Result<Vec<Checked>, String> {
    if dtc::is_overlay(tree) {
        return Err(
            "an overlay; give it as --overlay, or apply it to the board's tree with \
                    fdtoverlay and check that"
                .into(),
        );
    }
    let panels = panel::preferred(tree);
    let judge = |node| series::judge(linux, |linux| check_panel(node, linux));
    match panels.len() {
        0 => Err(panel::NONE_FOUND.into()),
        1..=MAX_PANELS => Ok(panels.into_iter().map(judge).collect()),
        _ => Err(format!("more than {MAX_PANELS} panels")),
    }
}

fn check_panel(node: TreeNode<'_>, linux: Linux) -> Checked {
    let findings = &mut Findings::default();
    let ours = panel::matching(node);
    let foreign = ours.is_none().then(|| ForeignDriver::of(node));
    let panel = &mut Subject {
        node,
        model: ours.and_then(|ours| ours.model),
        foreign,
        config: None,
        stated: StatedVideo::read(node),
        setup: HostSetup::in_linux(node, linux)
            .filter(|setup| foreign.is_none() || needs::sends_lvds(setup, node)),
    };
    if let Some(off) = node.disabled_by() {
        findings.error(format!("status: {}", endpoints::disabled(off)));
    }
    let mut offers = OfferedMode::unjudged(&panel.modes());
    // Another driver's disabled node is a template, whose gaps a board or an overlay is to fill.
    if panel.is_ours() || node.is_enabled() {
        let mut config = None;
        let has_error = findings.fails(|findings| config = properties::check(panel, findings));
        panel.config = config;
        rivals::check(panel, findings);
        // Some errors leave no mode with a right picture, and others only endanger the panel.
        let mut is_dark = (has_error && panel.config.is_none()) || !node.is_enabled();
        is_dark |= findings.fails(|findings| plausible::check(panel, findings));
        is_dark |= findings.fails(|findings| suppliers::check(panel, findings));
        backlight::check(panel, findings);
        unwired::check(panel, findings);
        let mut pipeline = Vec::new();
        is_dark |= findings.fails(|findings| {
            pipeline = host::check(panel, findings);
            parts::check(panel, findings);
            controller::check(panel, findings);
            mapping::check(panel, findings);
        });
        is_dark |= order::of(panel) == Some(LvdsOrder::Never);
        offers = modes::check(panel, is_dark, findings);
        order::check(panel, findings);
        spread::check(panel, &pipeline, findings);
        pins::check(panel, &pipeline, findings);
    }
    let Findings {
        faults,
        notes,
        unchecked,
        ..
    } = std::mem::take(findings);
    Checked {
        path: node.path(),
        model: panel.model,
        findings: faults,
        foreign,
        host: panel.setup.as_ref().map(|setup| setup.host),
        links: panel.links(),
        mapping: panel.mapping(),
        offers,
        sequence: waits::in_force(panel),
        notes,
        unchecked,
        config: panel.config.take(),
    }
}
