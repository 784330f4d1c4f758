// SPDX-License-Identifier: GPL-2.0

//! Checks that a whole board's tree has what the drivers of its display need in order to probe.
//!
//! These parts come from the SoC's own description, so a tree without CPUs, which is only an outline
//! of a board, is not held to them. Each was found by booting the real drivers without it.

use super::{needs, Findings, Severity, Subject};
use crate::{
    hosts::{Controller, Host, HostSetup, Input, Need, Outlet, Pairing},
    tree::{clock, graph, TreeNode},
};

/// What holds devices, and gives no driver to a child that has no compatible.
const BUSES: [&str; 3] = ["simple-bus", "simple-mfd", "syscon"];

pub(super) fn is_in_a_whole_board(node: TreeNode<'_>) -> bool {
    node.ancestry()
        .last()
        .is_some_and(|root| root.child_named("cpus").is_some())
}

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    if !is_in_a_whole_board(panel.node) {
        return;
    }
    let Some(setup) = &panel.setup else {
        if let Some(&feed) = graph::feeds(panel.node).first() {
            check_driver(graph::device(feed), findings);
        }
        return;
    };

    check_host(setup, findings);
    check_input(setup, findings);
    check_engine(setup, findings);
    check_serial_clock(setup, findings);
    check_companion(setup, panel.node, findings);
    for &feed in setup.feeds.iter().filter(|_| !setup.host.any_endpoint) {
        check_unhidden(feed, findings);
    }
}

fn require(node: TreeNode<'_>, properties: &[&str], findings: &mut Findings) {
    let has =
        |name: &str| node.has(name) || (name == "interrupts" && node.has("interrupts-extended"));
    let assigned = node
        .has("assigned-clock-parents")
        .then_some("assigned-clocks");

    for name in properties
        .iter()
        .copied()
        .chain(assigned)
        .filter(|name| !has(name))
    {
        findings.error(format!(
            "port: the display does not work without {name} in {}; add that",
            node.path()
        ));
    }
}

/// Finds a device that no driver can match. A channel has the driver of the node above it.
fn check_driver(device: TreeNode<'_>, findings: &mut Findings) {
    let is_bus = |node: TreeNode<'_>| {
        node.is_any_of(&BUSES) || node.base_name() == "i2c" || node.parent().is_none()
    };
    let owner = device
        .ancestry()
        .find(|&node| node.has("compatible") || is_bus(node));

    if owner.is_some_and(|owner| owner != device && is_bus(owner)) {
        findings.error(format!(
            "port: no driver takes {}, since it belongs to no node with a compatible; add that",
            device.path()
        ));
    }
}

fn check_host(setup: &HostSetup<'_>, findings: &mut Findings) {
    let parts = setup.host.entry().parts;

    require(setup.controller, parts.own, findings);
    require(setup.node, parts.channel, findings);
    let endpoints = || graph::ports(setup.node).flat_map(|port| port.children_named("endpoint"));
    let is_input =
        |far: TreeNode<'_>| far.is_enabled() && Controller::of(graph::device(far)).is_some();
    let has_first = graph::endpoints(setup.node, 0).any(|end| graph::number(end) == 0);
    let is_lost = match parts.input {
        Input::None | Input::Found => false,
        Input::Sought => setup.source().is_none(),
        Input::SoughtAtFirst => setup.source().is_none() || !has_first,
        Input::SoughtFromEach => {
            endpoints().for_each(|end| require(end, &["remote-endpoint"], findings));
            !endpoints().filter_map(graph::remote).any(is_input)
        }
    };
    if is_lost {
        findings.error(format!(
            "port: {} finds nothing to feed it; link endpoint 0 of its port@0 to the controller",
            setup.node.path()
        ));
    }
}

/// Checks the link from the display controller, and that controller.
fn check_input(setup: &HostSetup<'_>, findings: &mut Findings) {
    let entry = setup.host.entry();
    if entry.parts.input == Input::None {
        return;
    }
    let is_input = |&(far, own): &(TreeNode<'_>, _)| {
        let has_video = graph::port_number(own) == 0 || entry.parts.input == Input::Found;
        far.is_enabled() && has_video && !setup.feeds.contains(&own)
    };
    let pointing = graph::pointers(setup.node)
        .into_iter()
        .find(is_input)
        .map(|link| link.0);
    let Some(output) = pointing
        .or(graph::far_end(setup.node, 0).filter(|_| entry.parts.input == Input::SoughtFromEach))
    else {
        // A link that is one-way or disabled has been reported as that.
        if entry.parts.input == Input::Found
            && graph::endpoints(setup.node, 0).all(|end| graph::remote(end).is_none())
        {
            findings.error(format!(
                "port: nothing feeds {}; link the display controller to its port@0",
                setup.node.path()
            ));
        }
        return;
    };
    let device = graph::device(output);

    check_driver(device, findings);
    let own = entry.controller.filter(|_| device == setup.controller);
    if let Some(known) = Controller::of(device).or(own) {
        require(device, known.parts, findings);
        if let Some(outlet) = known.outlet {
            check_outlet(outlet, output, findings);
        }
    }
}

fn check_outlet(outlet: Outlet, output: TreeNode<'_>, findings: &mut Findings) {
    let (port, number) = (graph::port_number(output), graph::number(output));
    let count = graph::endpoints(graph::device(output), port).count();
    let (is_there, place) = match outlet {
        Outlet::Each => (port == 0, "in port 0"),
        Outlet::First | Outlet::FirstNumbered => {
            ((port, number) == (0, 0), "at endpoint 0 of port 0")
        }
        Outlet::Counted => (
            port == 0 && (number as usize) < count,
            "in port 0, counting from endpoint 0",
        ),
        Outlet::Routed => (
            (1..=3).contains(&port),
            "in the port that its SoC routes to LVDS",
        ),
    };

    // An older R-Car's parallel output, port 0, can come from the same unit as its LVDS.
    let may_do =
        outlet == Outlet::Routed && port == 0 && !graph::device(output).has("renesas,vsps");

    if !is_there {
        findings.add(
            if may_do {
                Severity::Warning
            } else {
                Severity::Error
            },
            format!(
                "port: {} looks for the host {place}, and not at {}; mend its reg",
                graph::device(output).path(),
                output.path()
            ),
        );
    }
    if let Some(port) = output.parent().filter(|_| outlet == Outlet::FirstNumbered) {
        require(port, &["reg"], findings);
    }
    if outlet != Outlet::Routed {
        check_unhidden(output, findings);
    }
}

/// Finds an endpoint that the kernel never gets to, because an earlier one has the same numbers.
fn check_unhidden(endpoint: TreeNode<'_>, findings: &mut Findings) {
    let mut alike = graph::endpoints(graph::device(endpoint), graph::port_number(endpoint));
    let first = alike.find(|&other| graph::number(other) == graph::number(endpoint));

    if let Some(first) = first.filter(|&first| first != endpoint) {
        findings.error(format!(
            "port: {} hides {}, which has the same numbers; give each a reg of its own",
            first.path(),
            endpoint.path()
        ));
    }
}

fn check_engine(setup: &HostSetup<'_>, findings: &mut Findings) {
    for need in setup.host.needs {
        let Need::Engine(end) = *need else { continue };

        match needs::engine(setup, end) {
            Some(engine) => require(engine, setup.host.entry().parts.engine, findings),
            None => findings.error(format!(
                "port: {} is part of no display without a node whose compatible ends in \"{end}\"; \
                 add that",
                setup.node.path()
            )),
        }
    }
}

/// After a reset an LDB's serial clock runs from the oscillator.
fn check_serial_clock(setup: &HostSetup<'_>, findings: &mut Findings) {
    let Some(pll) = setup.host.pll.filter(|_| setup.host.vendor().is_none()) else {
        return;
    };
    let parents = clock::parents(setup.node.tree(), pll.provider);
    let is_its_own = setup
        .node
        .target("clocks")
        .is_some_and(|clocks| clocks.is_compatible(pll.provider));

    if is_its_own && !parents.iter().any(|&(id, _)| id == pll.serial_id) {
        findings.error(format!(
            "clocks: nothing gives the serial clock of {} a parent, so it stays at 24 MHz; give it \
             the video PLL in assigned-clock-parents",
            setup.node.path()
        ));
    }
}

/// The first of two transmitters waits for the second, even if the panel has only one link.
fn check_companion(setup: &HostSetup<'_>, panel: TreeNode<'_>, findings: &mut Findings) {
    let Pairing::Companion { property, .. } = setup.host.pairing else {
        return;
    };
    let Some(companion) = setup.companion(property) else {
        return;
    };
    if companion.parent() == setup.node.parent() && setup.node != setup.controller {
        // It is only a second channel, which the first one's driver sets up.
        return require(companion, &["reg"], findings);
    }

    let mut nodes = [companion]
        .into_iter()
        .chain(companion.children().filter(|node| node.is_okay()));
    let found = nodes.find_map(|node| Some((node, Host::of(node)?.1)));
    match found {
        Some((node, controller)) if node.is_enabled() => {
            let second = HostSetup {
                node,
                controller,
                feeds: Vec::new(),
                ..setup.clone()
            };

            check_host(&second, findings);
            needs::check(&second, panel, findings);
        }
        None if !companion.has("compatible") => require(companion, &["compatible"], findings),
        _ => {}
    }
}
