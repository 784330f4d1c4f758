// SPDX-License-Identifier: GPL-2.0

//! Checks that the parallel output of a display controller can feed an encoder.

use super::{Findings, Subject};
use crate::{hosts::Parallel, tree::graph};

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    let Some(setup) = &panel.setup else { return };
    let front = setup.front();
    let (Some(&(known, Some(node))), Some(output)) =
        (front.known.first(), graph::far_end(setup.node, 0))
    else {
        return;
    };
    let (path, endpoint) = (node.path(), output.path());
    let is_told = matches!(
        node.string("blue-and-red-wiring"),
        Some("straight" | "crossed")
    );
    match (known.parallel, output.cell("bus-width")) {
        (Parallel::Never, _) => findings.error(format!(
            "port: {path} cannot feed an encoder, since its driver takes the panel's LVDS bus \
             format for its own; use a bridge from DSI, such as the SN65DSI84"
        )),
        (Parallel::BusWidth { required: true }, None) => findings.error(format!(
            "bus-width: is missing, so {path} finds no output format and fails every commit; add \
             the number of wires to {endpoint}"
        )),
        (Parallel::BusWidth { .. }, None) => findings.warn(format!(
            "bus-width: is missing, so {path} drives 24 wires; add their number to {endpoint}"
        )),
        (Parallel::BusWidth { .. }, Some(width)) if ![12, 16, 18, 24].contains(&width) => findings
            .error(format!(
            "bus-width: {path} does not probe with {width}; give 12, 16, 18 or 24 in {endpoint}"
        )),
        (Parallel::Wiring, _) if !is_told => findings.warn(format!(
            "blue-and-red-wiring: {path} swaps red and blue between 16 and 24 bits, and is not \
             told how it is wired; give \"straight\" or \"crossed\" there"
        )),
        _ => {}
    }
}
