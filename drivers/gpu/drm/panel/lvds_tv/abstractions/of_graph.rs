// SPDX-License-Identifier: GPL-2.0

//! The ports and endpoints that connect the devices of a display pipeline.
//!
//! C header: [`include/linux/of_graph.h`](srctree/include/linux/of_graph.h)

use super::{
    bindings,
    of::OfNode, //
};

/// The far end of a connection.
pub(crate) struct Remote {
    /// The node that owns the port.
    pub(crate) node: OfNode,
    /// The number of the port.
    pub(crate) port: u32,
}

impl OfNode {
    /// Follows the first endpoint of the port with this number.
    pub(crate) fn remote(&self, port: u32) -> Option<Remote> {
        let mut number = 0;

        // SAFETY: Both pointers are valid. The helper returns NULL or takes a reference.
        let node = unsafe {
            OfNode::from_raw(bindings::lvds_tv_graph_remote(
                self.raw(),
                port,
                &mut number,
            ))
        }?;

        Some(Remote { node, port: number })
    }
}
