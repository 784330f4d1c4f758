// SPDX-License-Identifier: GPL-2.0

//! The clock trees of the i.MX6, i.MX8MP and i.MX93, by the numbers in their bindings.

use super::{clocks::Source, entry::Clocking, HostSetup};
use crate::{
    panel::StatedVideo,
    tree::{clock, graph, TreeNode},
};
use std::ops::RangeInclusive;

const IMX6_CCM: &str = "fsl,imx6q-ccm";
/// The clock of channel 0, which that of channel 1 follows.
const LDB_DI0_SEL: u32 = 33;
/// The clocks of the IPUs' other outputs, which the kernel puts on PLL5.
const IPU_DI_PRE_SELS: RangeInclusive<u32> = 35..=38;
const PLL3_USB_OTG: u32 = 172;
const PLL5_VIDEO_DIV: u32 = 195;
const PLL3_HZ: u32 = 480_000_000;
/// The outputs that `ipu_di_config_clock()` retunes PLL5 for.
const IMX6_OUTPUTS: [&str; 3] = [
    "fsl,imx6q-hdmi",
    "fsl,imx6dl-hdmi",
    "fsl,imx-parallel-display",
];

/// The pixel clock of the i.MX8MP's first LCDIF.
const MEDIA_DISP1_PIX: u32 = 172;
/// The pixel clock of the LCDIF that feeds the LDB, for each clock controller.
const LDB_PIXEL_CLOCKS: [(&str, u32); 2] = [("fsl,imx8mp-ccm", 313), ("fsl,imx93-ccm", 80)];

impl<'a> HostSetup<'a> {
    /// Whether the tree gives the clock `id` another parent than the host's video PLL.
    fn is_moved(&self, id: u32) -> bool {
        self.host.pll.is_some_and(|pll| {
            let mut all = clock::parents(self.node.tree(), pll.provider).into_iter();
            all.any(|(clock, parent)| {
                clock == id && parent.is_none_or(|parent| !pll.ids.contains(&parent))
            })
        })
    }

    /// Whether the LDB's display controller runs from another clock than the video PLL.
    pub(super) fn is_off_pll(&self) -> bool {
        let provider = self.host.pll.map(|pll| pll.provider);
        LDB_PIXEL_CLOCKS
            .iter()
            .any(|&(name, id)| Some(name) == provider && self.is_moved(id))
    }

    /// The parent of the clock of an i.MX6's channel.
    fn imx6_parent(&self, channel: TreeNode<'_>) -> Option<u32> {
        // Only the QuadPlus lets any node but the clock controller's own change it.
        let tree = self.node.tree();
        let all = match tree.nodes().next()?.is_compatible("fsl,imx6qp") {
            true => clock::parents(tree, IMX6_CCM),
            false => clock::parents_in(
                tree.nodes().find(|node| node.is_compatible(IMX6_CCM))?,
                IMX6_CCM,
            ),
        };
        let id = LDB_DI0_SEL.checked_add(graph::number(channel))?;
        all.into_iter().rfind(|pair| pair.0 == id)?.1
    }

    /// What an i.MX6's channel makes of the clock `wanted`.
    pub(super) fn imx6_source(&self, wanted: u32, links: u32) -> Source {
        match self.imx6_parent(self.node) {
            Some(PLL5_VIDEO_DIV) => Source::Any,
            Some(PLL3_USB_OTG) => {
                // The divider is 3.5 or 7, and rounds the clock down.
                let fast = PLL3_HZ * 2 / 7;
                Source::Fixed {
                    hz: if links > 1 && wanted >= fast {
                        fast
                    } else {
                        fast / 2
                    },
                    cause: "the LDB's parent clock, PLL3 at a fixed 480 MHz,".into(),
                    remedy: self
                        .imx6_output()
                        .is_none()
                        .then(|| "make IMX6QDL_CLK_PLL5_VIDEO_DIV its parent".into()),
                }
            }
            _ => {
                Source::Unknown("the tree gives the LDB neither PLL5 nor PLL3 as its parent".into())
            }
        }
    }

    /// Another display that retunes the host's PLL, and what would part the two.
    pub(super) fn pll_rival(&self) -> Option<(TreeNode<'a>, &'static str)> {
        match self.host.entry().clocking {
            Clocking::Imx6Parent => Some((
                self.imx6_rival()?,
                "give one of the two another parent clock",
            )),
            _ => Some((
                self.imx8mp_rival()?,
                "give IMX8MP_CLK_MEDIA_DISP1_PIX another parent",
            )),
        }
    }

    /// An output other than the LDB that runs from PLL5.
    fn imx6_output(&self) -> Option<TreeNode<'a>> {
        let tree = self.node.tree();
        // A board that moves one of these has parted its displays.
        let is_moved =
            |(id, parent)| IPU_DI_PRE_SELS.contains(&id) && parent != Some(PLL5_VIDEO_DIV);
        let is_parted = clock::parents(tree, IMX6_CCM).into_iter().any(is_moved);
        tree.nodes()
            .find(|node| !is_parted && node.is_any_of(&IMX6_OUTPUTS) && node.is_enabled())
    }

    fn imx6_rival(&self) -> Option<TreeNode<'a>> {
        let on_pll5 = |channel| self.imx6_parent(channel) == Some(PLL5_VIDEO_DIV);
        if !on_pll5(self.node) {
            return None;
        }
        let clock_hz = |channel| {
            let panel = self.panel_of(channel).unwrap_or(channel);
            Some(StatedVideo::read(panel).timing?.ok()?.mode().clock_hz)
        };
        let differs = |&other: &TreeNode<'a>| {
            clock_hz(other).is_none() || clock_hz(other) != clock_hz(self.node)
        };
        let other = self
            .other_channel()
            .filter(|&other| self.links() == Ok(1) && on_pll5(other));
        self.imx6_output().or(other.filter(differs))
    }

    /// The third LCDIF has the clock of the HDMI PHY, and so is no rival.
    fn imx8mp_rival(&self) -> Option<TreeNode<'a>> {
        let (pll, own) = (self.host.pll.filter(|pll| pll.retuned)?, self.source()?);
        if self.is_moved(MEDIA_DISP1_PIX) {
            return None;
        }
        let tree = self.node.tree();
        tree.nodes().find(|&node| {
            let from_ccm = node
                .target("clocks")
                .is_some_and(|ccm| ccm.is_compatible(pll.provider));
            node != own && from_ccm && node.is_compatible("fsl,imx8mp-lcdif") && node.is_enabled()
        })
    }
}
