// SPDX-License-Identifier: GPL-2.0

//! Finds the devices that the panel's video comes through, in the device tree's graph.

use kernel::device::Device;

use crate::{
    abstractions::{
        compat::prelude::*,
        of::OfNode,
        of_graph::Remote, //
    },
    spec::{
        neighbour::Neighbour,
        transmitter::{
            has_camera_port,
            Habits, //
        }, //
    }, //
};

/// No pipeline is longer, and a graph with a loop must not hold the probe up.
const MAX_SOURCES: usize = 8;

/// Returns the node of the device that `node` is part of, as a channel is of its transmitter.
fn device_of(mut node: OfNode) -> Option<OfNode> {
    while !node.has(c"compatible") {
        node = node.parent()?;
    }
    Some(node)
}

/// Returns the device that feeds `source`, if any does.
///
/// The graph has no direction, but by convention a bridge's input is its port 0. On a display
/// controller that port is a further output, which leads to the input of a connector or of another
/// bridge. Those are told from a controller by having no registers in memory.
fn before(source: &Remote) -> Option<Remote> {
    if source.port == 0 || has_camera_port(&source.node) {
        return None;
    }

    let remote = source.node.remote(0)?;
    (remote.port != 0 || remote.node.is_memory_mapped()).then_some(remote)
}

/// The devices that a panel's video comes through.
pub(crate) struct Sources {
    /// Their nodes, from the LVDS transmitter back to the display controller.
    pub(crate) nodes: KVec<OfNode>,
    /// The ways of the transmitter.
    pub(crate) habits: Habits,
}

impl Sources {
    /// Finds those of the panel `dev`.
    pub(crate) fn of(dev: &Device) -> Result<Self> {
        let mut nodes = KVec::new();
        let mut next =
            OfNode::of(dev).and_then(|panel| panel.remote(0).or_else(|| panel.remote(1)));

        for _ in 0..MAX_SOURCES {
            let Some(source) = next else {
                break;
            };

            next = before(&source);
            if let Some(node) = device_of(source.node) {
                nodes.push(node, GFP_KERNEL)?;
            }
        }

        let habits = nodes.first().map_or(Habits::UNKNOWN, Habits::of);
        Ok(Self { nodes, habits })
    }
}
