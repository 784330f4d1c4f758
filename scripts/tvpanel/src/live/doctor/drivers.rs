// SPDX-License-Identifier: GPL-2.0

//! Which drivers have the panel and the devices in front of it, and what the others wait for.

use super::{Diagnosis, DRIVER};
use crate::{
    check::chain::suppliers,
    live::{
        log::Message,
        sysfs::{self, Device},
        Panel,
    },
    tree::TreeNode,
};
use std::{collections::HashSet, path::Path};

/// A device that has no driver.
struct Unbound<'a> {
    node: TreeNode<'a>,
    name: String,
    /// The node that needs it, and the property that says so.
    needed_by: Option<(TreeNode<'a>, &'a str)>,
}

/// Returns the names of the devices that it has looked at.
pub(super) fn examine(panel: &Panel<'_>, log: &[Message], seen: &mut Diagnosis) -> Vec<String> {
    let nodes = [panel.node].into_iter().chain(panel.pipeline());
    let (mut names, mut unbound, mut visited) = (Vec::new(), Vec::new(), HashSet::new());
    for node in nodes {
        let held = Device::holding(node);
        let (name, driver) = match &held {
            Some((device, _)) => (&device.name[..], device.driver.as_deref()),
            None => ("no device", None),
        };
        let driver = driver.unwrap_or("no driver");
        seen.fact("Drivers", format!("{} ({name}): {driver}", node.path()));
        names.extend(held.map(|(device, _)| device.name));
        find_unbound(node, None, &mut visited, &mut unbound);
    }
    names.extend(unbound.iter().map(|device| device.name.clone()));

    let deferred = seen.known("deferred probes", sysfs::debug("devices_deferred"));
    let deferred = deferred.iter().flat_map(|list| list.lines());
    let deferred: Vec<_> = deferred.filter_map(|line| line.split_once('\t')).collect();
    for (name, reason) in &deferred {
        let reason = if reason.is_empty() {
            "no reason given"
        } else {
            reason
        };
        seen.fact("Deferred", format!("{name}: {reason}"));
    }

    if panel.checked.foreign.is_none() {
        ours(panel, seen);
    }
    // A device that waits has a driver, and is seldom the one at fault.
    let reason = |device: &Unbound<'_>| deferred.iter().find(|line| line.0 == device.name);
    let blamed = unbound.iter().min_by_key(|device| reason(device).is_some());
    if let Some(device) =
        blamed.filter(|device| device.node != panel.node || seen.findings.is_empty())
    {
        let message = blame(panel, device, reason(device).map(|line| line.1), log);
        seen.error(message);
    }
    names
}

/// Adds the devices without a driver that keep `node` from working, and that lack no supplier.
fn find_unbound<'a>(
    node: TreeNode<'a>,
    needed_by: Option<(TreeNode<'a>, &'a str)>,
    visited: &mut HashSet<TreeNode<'a>>,
    unbound: &mut Vec<Unbound<'a>>,
) {
    // `check` reports a disabled node.
    if !node.is_enabled() || !visited.insert(node) {
        return;
    }
    match Device::of(node) {
        Some(device) if device.driver.is_some() => {}
        Some(device) => {
            let before = unbound.len();
            for (property, supplier) in suppliers(node) {
                if Some(supplier) != node.parent() {
                    find_unbound(supplier, Some((node, property)), visited, unbound);
                }
            }
            if unbound.len() == before {
                let name = device.name;
                unbound.push(Unbound {
                    node,
                    name,
                    needed_by,
                });
            }
        }
        // It is a part of its parent, or on its parent's bus, or set up early and with no device.
        None => {
            if let Some(parent) = node
                .parent()
                .filter(|parent| !parent.is_compatible("simple-bus"))
            {
                find_unbound(parent, needed_by, visited, unbound);
            }
        }
    }
}

/// Whether a node for this driver can have it.
fn ours(panel: &Panel<'_>, seen: &mut Diagnosis) {
    let path = &panel.checked.path;
    let loaded = Path::new("/sys/bus/platform/drivers").join(DRIVER).exists();
    match Device::of(panel.node).map(|device| device.driver) {
        Some(Some(other)) if other != DRIVER => seen.error(format!(
            "{other} has taken {path}, and keeps no power sequence; leave {other} out of the \
             kernel, or load {DRIVER} before it"
        )),
        Some(None) if !loaded => seen.error(format!(
            "the driver is not loaded; run modprobe {DRIVER}, and install it for this kernel if \
             that fails"
        )),
        None if panel.node.is_enabled() => seen.error(format!(
            "the kernel has made no device for {path}; put the node at the root of the tree"
        )),
        _ => {}
    }
}

fn blame(panel: &Panel<'_>, device: &Unbound<'_>, waits: Option<&str>, log: &[Message]) -> String {
    let mut name = device.node.path();
    if let Some((user, property)) = device.needed_by {
        name += &format!(", which {} needs for {property},", user.path());
    }
    // The driver core's own line comes last, and has only the error's number.
    let complaints = log.iter().rev().filter(|message| message.complains);
    let mut complaints = complaints.filter_map(|message| message.about(&device.name));
    let is_the_cores = |text: &&str| text.starts_with("probe with driver ");
    let failed = complaints.clone().find(is_the_cores);
    let why = complaints.find(|text| !is_the_cores(text)).or(failed);
    let is_ours = device.node == panel.node && panel.checked.foreign.is_none();

    match (waits, why) {
        (Some(""), _) => format!(
            "{name} waits, and its driver does not say for what; load the drivers of the devices \
             that its node names and that its ports lead to"
        ),
        (Some(reason), _) => format!("{name} waits: {reason}; load the driver that provides that"),
        (None, Some(why)) if is_ours => format!("the driver has refused {name}: {why}"),
        (None, Some(why)) if failed.is_some() => {
            format!("{name} failed to probe: {why}; correct its node or its wiring")
        }
        (None, _) if is_ours => format!(
            "the driver is loaded and does not have {name}; bind it again, and read what it logs"
        ),
        (None, _) => format!(
            "{name} has no driver; build or load the one for \"{}\"",
            device.node.string("compatible").unwrap_or_default()
        ),
    }
}
