// SPDX-License-Identifier: GPL-2.0

//! Reads what a panel's node says of its video, in any of the ways that kernels spell it.

use super::{simple, timing::PanelTiming};
use crate::{
    hosts::Host,
    spec::model::{Mapping, Order},
    tree::{graph, TreeNode},
};

/// The values of `bus-format` that are LVDS mappings: the kernel's `MEDIA_BUS_FMT_` names and
/// numbers.
const BUS_FORMATS: [(&str, u32, &str); 6] = [
    ("RGB666_1X7X3_SPWG", 0x1010, "jeida-18"),
    ("RGB888_1X7X4_SPWG", 0x1011, "vesa-24"),
    ("RGB888_1X7X4_JEIDA", 0x1012, "jeida-24"),
    ("RGB101010_1X7X5_SPWG", 0x1026, "vesa-30"),
    ("RGB101010_1X7X5_JEIDA", 0x1027, "jeida-30"),
    // Only Rockchip's kernels have this name, for the same bits as the first.
    ("RGB666_1X7X3_JEIDA", 0x1010, "jeida-18"),
];
/// The numbers that Rockchip's kernels give some of those. To mainline they are parallel formats.
const ROCKCHIP_FORMATS: [(u32, &str); 3] = [
    (0x101b, "jeida-18"),
    (0x1022, "vesa-30"),
    (0x1023, "jeida-30"),
];

/// What is known of a panel's video.
#[derive(Clone, Debug, Default)]
pub struct StatedVideo {
    /// Its timing, or what is wrong with that, unless it has none.
    pub timing: Option<Result<PanelTiming, String>>,
    /// Its mapping.
    pub mapping: Option<Mapping>,
    /// The number of its links, where the node itself shows that.
    pub links: Option<u32>,
    /// Its width and height.
    pub size_mm: Option<(u32, u32)>,
}

/// The node that holds a panel's timing: `panel-timing`, or the native one of `display-timings`.
pub fn timing_node(panel: TreeNode<'_>) -> Option<TreeNode<'_>> {
    panel.child_named("panel-timing").or_else(|| {
        // Rockchip's kernels also take a reference to the list.
        let name = "display-timings";
        let list = panel.child_named(name).or(panel.target(name))?;
        list.target("native-mode").or(list.children().next())
    })
}

/// The first cell of the property `name`, which may have a vendor's prefix.
fn prefixed(node: TreeNode<'_>, name: &str) -> Option<u32> {
    let mut names = node.property_names();
    node.cell(names.find(|listed| listed.rsplit(',').next() == Some(name))?)
}

impl StatedVideo {
    /// Reads the node of a panel. Whatever it lacks is taken from `panel-simple`, if that has it.
    pub fn read(node: TreeNode<'_>) -> StatedVideo {
        let model = simple::of(node);
        let own =
            timing_node(node).filter(|own| model.is_none() || own.base_name() == "panel-timing");
        let size = |node| prefixed(node, "width-mm").zip(prefixed(node, "height-mm"));
        let vendor_size = node
            .cell("panel-width-mm")
            .zip(node.cell("panel-height-mm"));
        let ports = graph::ports(node).filter(|port| port.is_okay()).count() as u32;
        let is_host = Host::of(node).is_some() || node.base_name() == "lvds-channel";
        StatedVideo {
            timing: own
                .map(PanelTiming::read)
                .or(model.map(|model| Ok(model.timing.clone()))),
            mapping: StatedVideo::mapping(node).or(model.and_then(|model| model.mapping)),
            links: (ports > 1 && !is_host)
                .then_some(ports)
                .or(StatedVideo::is_split(node).then_some(2)),
            size_mm: model
                .map(|model| model.size_mm)
                .or(size(node))
                .or(vendor_size),
        }
    }

    /// Whether a node, be it a panel's or a host's, asks for two links in a vendor's words.
    pub fn is_split(node: TreeNode<'_>) -> bool {
        let says_so = |node: TreeNode<'_>| {
            let is_on = |name: &&str| node.has(name) && node.cell(name) != Some(0);
            let names = ["split-mode", "fsl,dual-channel", "dual-channel"];
            let kind = node.string("rockchip,link-type");
            names.iter().any(is_on) || kind.is_some_and(|kind| kind.starts_with("dual"))
        };
        node.string("rockchip,output") == Some("duallvds") || node.ancestry().take(2).any(says_so)
    }

    /// The mapping that a node states, be it a panel's or a host's.
    pub fn mapping(node: TreeNode<'_>) -> Option<Mapping> {
        let with_width = |vendor: &str| {
            let order = match &*node
                .string(&format!("{vendor},data-mapping"))?
                .to_lowercase()
            {
                "spwg" | "vesa" => Order::Vesa,
                "jeida" => Order::Jeida,
                _ => return None,
            };
            // At 18 bits, the VESA and JEIDA mappings are the same.
            match node.cell(&format!("{vendor},data-width")).unwrap_or(24) {
                18 => Some(Mapping::new(Order::Jeida, 6)),
                width @ (24 | 30) => Some(Mapping::new(order, width / 3)),
                _ => None,
            }
        };
        let format = node.cell("bus-format");
        let mainline = BUS_FORMATS.iter().map(|entry| (entry.1, entry.2));
        let rockchip = ROCKCHIP_FORMATS
            .into_iter()
            .filter(|_| node.is_compatible("simple-panel"));
        let format = mainline
            .chain(rockchip)
            .find(|entry| Some(entry.0) == format);
        let name = node.string("data-mapping").or(format.map(|entry| entry.1));
        name.and_then(super::mapping)
            .or_else(|| with_width("fsl"))
            .or_else(|| with_width("rockchip"))
    }

    /// The number that the kernel gives the macro `name`, if that is an LVDS bus format.
    pub fn bus_format(name: &str) -> Option<u32> {
        let name = name.strip_prefix("MEDIA_BUS_FMT_")?;
        BUS_FORMATS
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1)
    }
}
