// SPDX-License-Identifier: GPL-2.0

//! Reads the screen of Rockchip's framebuffer driver, whose timing holds the interface as well.

use super::{node, values::Properties};
use crate::{
    import::{
        formats::vendor::{DITHERED, DSI, EDP, PARALLEL},
        Imported,
    },
    panel::{self, timing_node},
    tree::{graph, TreeNode},
};

/// The values of `screen-type`, each with its number of LVDS links or its other interface.
const TYPES: [(&str, u32, Result<u32, &str>); 13] = [
    ("SCREEN_RGB", 1, Err(PARALLEL)),
    ("SCREEN_LVDS", 2, Ok(1)),
    ("SCREEN_DUAL_LVDS", 3, Ok(2)),
    ("SCREEN_MCU", 4, Err("on a CPU bus")),
    ("SCREEN_TVOUT", 5, Err("an analogue TV")),
    ("SCREEN_HDMI", 6, Err("HDMI")),
    ("SCREEN_MIPI", 7, Err(DSI)),
    ("SCREEN_DUAL_MIPI", 8, Err(DSI)),
    ("SCREEN_EDP", 9, Err(EDP)),
    ("SCREEN_TVOUT_TEST", 10, Err("an analogue TV")),
    ("SCREEN_LVDS_10BIT", 11, Ok(1)),
    ("SCREEN_DUAL_LVDS_10BIT", 12, Ok(2)),
    ("SCREEN_DP", 13, Err("DisplayPort")),
];
/// The values of `lvds-format`. The third leaves the fourth pair empty.
const FORMATS: [(&str, u32, &str); 6] = [
    ("LVDS_8BIT_1", 0, "vesa-24"),
    ("LVDS_8BIT_2", 1, "jeida-24"),
    ("LVDS_8BIT_3", 2, "jeida-18"),
    ("LVDS_6BIT", 3, "jeida-18"),
    ("LVDS_10BIT_1", 4, "vesa-30"),
    ("LVDS_10BIT_2", 5, "jeida-30"),
];
/// The values of `out-face` that have 6 bits for each colour.
const SIX_BITS: [(&str, u32, u32); 2] = [("OUT_P666", 1, 6), ("OUT_D888_P666", 0x21, 6)];

/// Whether `node` holds a screen's timings. A panel for DRM may have kept them, but its driver does
/// not read the interface there.
pub(super) fn is_screen(node: TreeNode<'_>) -> bool {
    let is_typed = |timing: TreeNode<'_>| timing.has("screen-type") || timing.has("lvds-format");
    let is_for_drm = || {
        let mut compatibles = node.strings("compatible");
        graph::ports(node).next().is_some() || compatibles.any(|name| name.contains("panel"))
    };
    timing_node(node).is_some_and(is_typed) && !is_for_drm()
}

fn timing(holder: Properties<'_>) -> Properties<'_> {
    holder.at(timing_node(holder.node).unwrap_or(holder.node))
}

pub(super) fn other_interface(holder: Properties<'_>) -> Option<&'static str> {
    timing(holder).choice("screen-type", &TYPES)?.err()
}

pub(super) fn read(holder: Properties<'_>) -> Result<Imported, String> {
    let (screen, mut imported) = (timing(holder), node::timing(holder)?);
    let kind = screen.choice("screen-type", &TYPES);
    imported.links = kind.and_then(Result::ok);
    imported.mapping = screen
        .choice("lvds-format", &FORMATS)
        .and_then(panel::mapping);
    imported.bpc = screen.choice("out-face", &SIX_BITS);
    if imported.bpc.is_some() && imported.mapping.is_some_and(|mapping| mapping.bpc > 6) {
        imported.remark(DITHERED);
    }
    let cell = |name| screen.node.cell(name);
    imported.size_mm = cell("screen-width").zip(cell("screen-hight"));
    for (name, is_read) in [
        ("screen-type", kind.is_some()),
        ("lvds-format", imported.mapping.is_some()),
    ] {
        if !is_read {
            node::remark_unknown(screen, name, &mut imported);
        }
    }

    // The driver writes these to bits that invert the signal, so 0 is an active-high DE.
    if imported.timing.levels[2..].iter().any(Option::is_some) {
        imported.timing.levels[2..].fill(None);
        imported.remark(
            "de-active and pixelclk-active are left out: to Rockchip's driver they only say \
             whether to invert the signal.",
        );
    }
    imported.remark_swaps(
        ["swap-rb", "swap-rg", "swap-gb"].map(|name| (name, cell(name).unwrap_or(0))),
    );
    let mut nodes = holder.node.tree().nodes();
    if nodes.any(|node| node.name() == "power_ctr") {
        imported.remark("The pins and waits in power_ctr are left out: nothing says which is VCC.");
    }
    Ok(imported)
}
