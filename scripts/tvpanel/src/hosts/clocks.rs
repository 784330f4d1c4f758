// SPDX-License-Identifier: GPL-2.0

//! Which pixel clocks a host can make on one board.

use super::{HostSetup, Pll};
use crate::{
    spec::units::Range,
    tree::{Reference, TreeNode},
};

/// LVDS sends this many bits on each pair in one cycle of a link's clock.
pub(super) const BITS: u32 = 7;
/// The rate that the firmware of a Raspberry Pi 4 is taken to give PLLD. The tree does not show it.
const PLLD_HZ: u32 = 3_000_000_000;
/// No panel's clock is below this, which ends the lists of divided clocks.
const SLOWEST_HZ: u32 = 5_000_000;

/// The pixel clocks that a host can make, all links together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clocks {
    /// Only these, the fastest first.
    Only(Vec<u32>),
    /// Any in this range, as far as the tree shows.
    Within(Range),
}

impl Pll {
    /// Whether an entry of `assigned-clocks` is this PLL.
    pub fn is(&self, (provider, id): &Reference<'_>) -> bool {
        provider.is_compatible(self.provider) && matches!(id[..], [id] if self.ids.contains(&id))
    }
}

impl<'a> HostSetup<'a> {
    /// Searches the tree for the rate of the host's PLL, and the node that sets it.
    pub(super) fn find_pll(&self) -> Option<(u32, TreeNode<'a>)> {
        let pll = self.host.pll?;
        let clocks = |node: TreeNode<'a>, name| node.references(name, "#clock-cells");
        let parents = clocks(self.node, "assigned-clock-parents");
        for (clock, parent) in clocks(self.node, "assigned-clocks").iter().zip(&parents) {
            let serial = clock
                .as_ref()
                .is_some_and(|clock| clock.1 == [pll.serial_id]);
            if serial && parent.as_ref().is_some_and(|parent| !pll.is(parent)) {
                return None;
            }
        }
        let rates = self.node.tree().nodes().filter_map(|node| {
            let entries = clocks(node, "assigned-clocks").into_iter();
            let mut entries = entries.zip(node.cells("assigned-clock-rates"));
            let (_, hz) = entries.rfind(|(clock, hz)| {
                *hz > 0 && clock.as_ref().is_some_and(|clock| pll.is(clock))
            })?;
            node.is_enabled().then_some((hz, node))
        });
        // Each node sets its rates as it probes. The host and its display controller come last.
        let source = self.source();
        rates.max_by_key(|&(_, node)| (Some(node) == source, node == self.node))
    }

    /// The fastest pixel clock of a Raspberry Pi 4's DSI host, which divides it by whole numbers.
    pub(super) fn raspberry_pi_hz(&self) -> Option<u32> {
        let lanes = self.lanes()?;
        let is_pi = self.source()?.is_compatible("brcm,bcm2711-dsi1");
        is_pi.then(|| PLLD_HZ / (24 / lanes))
    }

    /// The fastest pixel clock that the DSI lanes carry.
    pub(super) fn dsi_max_hz(&self) -> Option<u32> {
        Some(self.host.dsi?.max_mhz? * self.lanes()? * 1_000_000 / 12)
    }

    /// The clocks that the host can make for this many links.
    pub fn clocks(&self, links: u32) -> Clocks {
        let mut range = Range::new(0, self.dsi_max_hz().unwrap_or(u32::MAX));
        if let Some(limits) = self.host.clock {
            let khz = Range::new(limits.min_khz, limits.max_khz[usize::from(links > 1)]);
            range = range.within(khz.times(1000));
        }
        let Some(fastest) = self.pll.map(|pll| pll.0 / BITS).or(self.raspberry_pi_hz()) else {
            return Clocks::Within(range);
        };
        // DRM counts in kHz, and the Raspberry Pi rounds up, so the remainder is dropped.
        let divided = (1..).map(|divider| fastest / divider / 1000 * 1000);
        let divided = divided.take_while(|&hz| hz >= SLOWEST_HZ);
        Clocks::Only(divided.filter(|&hz| range.contains(hz)).collect())
    }
}
