// SPDX-License-Identifier: GPL-2.0

//! Counts a panel's LVDS links in the OF graph.

use super::{
    node::{
        Node,
        Reader,
        ANY, //
    }, //
};

/// How a node describes its links.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ports {
    /// No graph at all, as with hosts that name their panel by a phandle.
    None,
    /// A lone `port`.
    Lone,
    /// This many in `ports`.
    Listed(u32),
}

impl Ports {
    /// Reads the graph. With `marked`, a pair of links must say which carries the odd pixels.
    pub(super) fn parse<N: Node>(panel: &Reader<'_, N>, marked: bool) -> Self {
        let Some(ports) = panel.node.child(c"ports") else {
            return panel.node.child(c"port").map_or(Self::None, |_| Self::Lone);
        };
        let (mut count, mut numbers, mut odd, mut even) = (0u32, 0u32, 0u32, 0u32);
        let before = panel.refusals.get();

        ports.for_each_child(&mut |port| {
            let port = panel.on(c"ports", port);
            let bit = 1 << port.number(c"reg", ANY).unwrap_or(0).min(4);

            count = count.saturating_add(1);
            numbers |= bit;
            if port.has(c"dual-lvds-odd-pixels") {
                odd |= bit;
            }
            if port.has(c"dual-lvds-even-pixels") {
                even |= bit;
            }
        });

        let remedy = match (count, numbers, odd, even) {
            (1, 0b1 | 0b10, ..) | (4, 0b1111, ..) | (2, 0b11, 0b1, 0b10) | (2, 0b11, 0b10, 0b1) => {
                return Self::Listed(count)
            }
            (2, 0b11, 0, 0) if !marked => return Self::Listed(count),
            (2, 0b11, ..) => {
                "mark one port dual-lvds-odd-pixels and the other dual-lvds-even-pixels"
            }
            _ => "give 1, 2 or 4 ports, with reg counting from 0",
        };
        // A `reg` that was refused explains the wrong numbers.
        if panel.refusals.get() == before {
            panel.refuse(c"ports", remedy);
        }
        Self::Lone
    }

    pub(super) fn count(self) -> u32 {
        match self {
            Self::Listed(count) => count,
            Self::None | Self::Lone => 1,
        }
    }
}
