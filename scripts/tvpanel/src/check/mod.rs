// SPDX-License-Identifier: GPL-2.0

//! Checks the panels in a board's device tree before any of them is powered.

mod backlight;
mod graph;
mod host;
mod suppliers;

use crate::{
    panel::{self, PanelNode},
    spec::{
        dt::{Config, LONE_PORT},
        line::Line,
        model::Model,
    },
    tree::Tree,
};
use std::fmt;

/// The most panel nodes that one tree may have.
const MAX_PANELS: usize = 64;

/// How bad a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The panel will not work, or may be harmed.
    Error,
    /// It may work, but someone should look.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

/// One thing that is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    /// How bad it is.
    pub severity: Severity,
    /// The property, what is wrong with it, and the remedy.
    pub message: String,
}

/// The verdict on one panel node.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The node's path.
    pub path: String,
    /// Its model, unless it is a `panel-lvds-tv`.
    pub model: Option<&'static Model>,
    /// What the probe makes of it, unless its own properties are refused.
    pub config: Option<Config>,
    /// What is wrong.
    pub findings: Vec<Finding>,
}

impl Checked {
    /// Whether nothing worse than a warning was found.
    pub fn is_ok(&self) -> bool {
        self.findings.iter().all(|f| f.severity != Severity::Error)
    }
}

#[derive(Default)]
struct Findings(Vec<Finding>);

impl Findings {
    fn add(&mut self, severity: Severity, message: impl ToString) {
        let message = message.to_string();
        self.0.push(Finding { severity, message });
    }

    fn error(&mut self, message: impl ToString) {
        self.add(Severity::Error, message);
    }

    fn warn(&mut self, message: impl ToString) {
        self.add(Severity::Warning, message);
    }
}

/// Checks every enabled panel, or the disabled ones if there is no other.
///
/// Fails if the tree has no panel to check.
pub fn check(tree: &Tree<'_>) -> Result<Vec<Checked>, String> {
    if tree.nodes().any(|node| node.name() == "__overlay__") {
        return Err(
            "an overlay; apply it to the board's tree with fdtoverlay, and check that".into(),
        );
    }
    let mut panels = panel::nodes(tree);
    if panels
        .iter()
        .any(|panel| panel.node.disabled_by().is_none())
    {
        panels.retain(|panel| panel.node.disabled_by().is_none());
    }
    match panels.len() {
        0 => Err(panel::none_found(tree)),
        1..=MAX_PANELS => Ok(panels.into_iter().map(|p| check_panel(tree, p)).collect()),
        _ => Err(format!("more than {MAX_PANELS} panels")),
    }
}

fn check_panel<'a>(tree: &'a Tree<'a>, PanelNode { node, model }: PanelNode<'a>) -> Checked {
    let mut findings = Findings::default();
    let config = Config::parse(&node, model)
        .map_err(|why| findings.error(why))
        .ok();
    if let Some(off) = node.disabled_by() {
        findings.error(format!("status: {}", graph::disabled(off)));
    }
    suppliers::check(node, config.as_ref(), &mut findings);
    let feeds = graph::check(tree, node, &mut findings);
    if let Some(config) = &config {
        if config.lone_port {
            findings.warn(LONE_PORT);
        }
        host::check(config, &feeds, &mut findings);
        backlight::check(node, config, &mut findings);
        check_strap(config, &mut findings);
    }
    // Links that share a host repeat what is wrong with it.
    let mut seen = std::collections::HashSet::new();
    findings
        .0
        .retain(|finding| seen.insert(finding.message.clone()));
    Checked {
        path: node.path(),
        model,
        config,
        findings: findings.0,
    }
}

/// Warns of a mapping that works only if the board ties SELLVDS, the pin that selects it, to a
/// level. The tree cannot show whether it does.
fn check_strap(config: &Config, findings: &mut Findings) {
    let Some(model) = config.model.filter(|model| model.mapping != config.mapping) else {
        return;
    };
    let open = panel::mapping_name(model.mapping);
    match model.sellvds_high {
        Some(high) if !config.plan.wired.has(Line::Sellvds) => {
            findings.warn(format!(
            "data-mapping: an open SELLVDS selects \"{open}\"; strap it {}, or add sellvds-gpios",
            if high == config.mapping.order { "high" } else { "low" }
        ))
        }
        _ => {}
    }
}
