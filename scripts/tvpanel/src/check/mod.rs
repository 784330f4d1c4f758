// SPDX-License-Identifier: GPL-2.0

//! Checks the panels in a board's device tree before any of them is powered.

mod backlight;
mod chain;
mod endpoints;
mod host;
mod mapping;
mod modes;
mod needs;
mod order;
mod plausible;
mod properties;
mod spread;
mod suppliers;
mod unwired;
mod waits;

pub use modes::Offer;
pub use waits::Wait;

use crate::{
    hosts::{Host, Link},
    panel::{self, foreign, Figures, Kind},
    spec::{
        dt::Config,
        model::{Mapping, Model},
        timing::Mode,
    },
    tree::{dtc, Node, Tree},
};
use std::{collections::HashSet, fmt};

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
    /// Its model, if it is one of the driver's.
    pub model: Option<&'static Model>,
    /// What the probe makes of it, unless its own properties are refused.
    pub config: Option<Config>,
    /// What is wrong.
    pub findings: Vec<Finding>,
    /// Which driver the node is written for, unless it is this one.
    pub foreign: Option<Kind>,
    /// Its host, if that is known.
    pub host: Option<&'static Host>,
    /// The number of its links, if that is known.
    pub links: Option<u32>,
    /// Its mapping, if that is known.
    pub mapping: Option<Mapping>,
    /// Its modes, and what the host does with each.
    pub offers: Vec<Offer>,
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

/// The most findings that are kept for one panel. Only a damaged tree has more.
const MAX_FINDINGS: usize = 256;

#[derive(Default)]
struct Findings {
    faults: Vec<Finding>,
    /// Links that share a host would repeat what is wrong with it.
    seen: HashSet<String>,
    notes: Vec<String>,
    unchecked: Vec<String>,
}

impl Findings {
    fn add(&mut self, severity: Severity, message: impl ToString) {
        let message = message.to_string().replace(char::is_control, "?");
        // A flood of warnings must not hide the first error.
        let room = if severity == Severity::Error {
            2 * MAX_FINDINGS
        } else {
            MAX_FINDINGS
        };
        if self.faults.len() < room && self.seen.insert(message.clone()) {
            self.faults.push(Finding { severity, message });
        }
    }

    fn error(&mut self, message: impl ToString) {
        self.add(Severity::Error, message);
    }

    fn warn(&mut self, message: impl ToString) {
        self.add(Severity::Warning, message);
    }
}

/// What is known of the panel that is being checked.
///
/// A node that the probe refuses, or that is another driver's, has no `config`. Its `figures` then
/// let the other checks go on.
struct Subject<'a> {
    node: Node<'a>,
    model: Option<&'static Model>,
    foreign: Option<Kind>,
    config: Option<Config>,
    figures: Figures,
    link: Option<Link<'a>>,
}

impl Subject<'_> {
    fn is_ours(&self) -> bool {
        self.foreign.is_none()
    }

    fn mapping(&self) -> Option<Mapping> {
        let stated = self.config.as_ref().map(|config| config.mapping);
        stated
            .or(self.figures.mapping)
            .or(self.model.map(|model| model.mapping))
    }

    fn modes(&self) -> Vec<Mode> {
        match (&self.config, &self.figures.timing, self.model) {
            (Some(config), ..) => config.modes.as_slice().to_vec(),
            (_, Some(Ok(timing)), _) => vec![timing.mode()],
            (_, None, Some(model)) if !self.node.has("pixel-clock-hz") => {
                model.modes().as_slice().to_vec()
            }
            _ => Vec::new(),
        }
    }

    /// The number of links that the node insists on. A lone `port` takes what the host sends.
    fn stated_links(&self) -> Option<u32> {
        let counted = self
            .node
            .child_named("timing-window")
            .and_then(|table| table.cell("link-count"));
        let known = self.model.map(|model| model.window.links);
        known
            .or(counted.filter(|links| (1..=4).contains(links)))
            .or(self.figures.links)
    }

    /// The number of links that the host sends, if it is known and takes the tree.
    fn sent_links(&self) -> Option<u32> {
        self.link.as_ref()?.known_links()
    }

    fn links(&self) -> Option<u32> {
        let assumed = self.config.as_ref().map(|config| config.links);
        self.stated_links().or(self.sent_links()).or(assumed)
    }
}

/// Checks every enabled panel of this driver's. If there is none, it checks those of other drivers,
/// and failing that the disabled ones.
///
/// Fails if the tree has no panel to check.
pub fn check(tree: &Tree<'_>) -> Result<Vec<Checked>, String> {
    if dtc::is_overlay(tree) {
        return Err(
            "an overlay; give it as --overlay, or apply it to the board's tree with \
                    fdtoverlay and check that"
                .into(),
        );
    }
    let panels = panel::preferred(tree);
    match panels.len() {
        0 => Err(foreign::NONE_FOUND.into()),
        1..=MAX_PANELS => Ok(panels.into_iter().map(check_panel).collect()),
        _ => Err(format!("more than {MAX_PANELS} panels")),
    }
}

fn check_panel(node: Node<'_>) -> Checked {
    let findings = &mut Findings::default();
    let ours = panel::matching(node);
    let foreign = ours.is_none().then(|| Kind::of(node));
    let panel = &mut Subject {
        node,
        model: ours.and_then(|ours| ours.model),
        foreign,
        config: None,
        figures: Figures::read(node),
        link: Link::of(node).filter(|link| foreign.is_none() || needs::sends_lvds(link, node)),
    };
    if let Some(off) = node.disabled_by() {
        findings.error(format!("status: {}", endpoints::disabled(off)));
    }
    let mut offers = Offer::unjudged(&panel.modes());
    // Another driver's disabled node is a template, whose gaps a board or an overlay is to fill.
    if panel.is_ours() || node.is_enabled() {
        panel.config = properties::check(panel, findings);
        plausible::check(panel, findings);
        suppliers::check(panel, findings);
        backlight::check(panel, findings);
        unwired::check(panel, findings);
        let pipeline = host::check(panel, findings);
        mapping::check(panel, findings);
        offers = modes::check(panel, findings);
        order::check(panel, findings);
        spread::check(panel, &pipeline, findings);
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
        host: panel.link.as_ref().map(|link| link.host),
        links: panel.links(),
        mapping: panel.mapping(),
        offers,
        sequence: waits::in_force(panel),
        notes,
        unchecked,
        config: panel.config.take(),
    }
}
