// SPDX-License-Identifier: GPL-2.0

//! Reads a panel's node in mainline's bindings, or in a vendor's that has `display-timings`.

use super::values::Properties;
use crate::{
    driver::dt,
    hosts::{Host, HostSetup},
    import::{
        formats::vendor::{DSI, EDP, PARALLEL},
        Imported,
    },
    panel::{
        mapping_name,
        names::OTHER_DRIVERS_NAMES,
        simple,
        timing::{FASTEST_LINK_HZ, NAMES},
        timing_node, ForeignDriver, StatedVideo,
    },
    tree::{
        graph::{self, MAX_LINKS},
        TreeNode,
    },
};
use std::collections::HashSet;

/// Where Rockchip's kernels name the interface, at the panel or at its host.
const OUTPUT: &str = "rockchip,output";
/// The endings of the properties that are taken care of in other ways.
const READ_ELSEWHERE: [&str; 14] = [
    "compatible",
    "status",
    "phandle",
    "reg",
    "-cells",
    "data-mapping",
    "data-width",
    "bus-format",
    "width-mm",
    "height-mm",
    OUTPUT,
    "display-timings",
    "name",
    "primary",
];
/// The starts of the properties that the driver core reads, and that tie a node to its old board.
const OF_THE_SOC: [&str; 4] = ["assigned-clock", "power-domain", "post-init", "device_type"];
/// The words in names, labels and compatibles that tell an interface other than LVDS.
const INTERFACES: [(&str, &str); 7] = [
    ("edp", EDP),
    ("dp", EDP),
    ("dsi", DSI),
    ("mipi", DSI),
    ("hdmi", "HDMI"),
    ("dpi", PARALLEL),
    ("rgb", PARALLEL),
];
/// The most properties of a node that are looked at.
const MAX_PROPERTIES: usize = 256;

/// The interface that the names of a panel, its host or its bus tell, unless any tells LVDS.
pub(super) fn other_interface(panel: Properties<'_>) -> Option<&'static str> {
    let node = panel.node;
    let ends = graph::ports(node).filter_map(|port| graph::remote(port.child_named("endpoint")?));
    let hosts = ends.take(1).map(graph::device);
    let nodes: Vec<_> = [node]
        .into_iter()
        .chain(hosts)
        .chain(node.parent())
        .collect();
    if nodes.iter().any(|node| node.string(OUTPUT) == Some("rgb")) {
        return Some(PARALLEL);
    }
    if StatedVideo::mapping(node).is_some()
        || simple::of(node).is_some()
        || nodes.iter().any(|&node| Host::of(node).is_some())
    {
        return None;
    }
    // The root's compatible names the board.
    let devices = nodes.into_iter().filter(|node| node.parent().is_some());
    let names = devices.flat_map(|node| {
        let compatibles = node.strings("compatible").take(4);
        compatibles
            .chain([node.base_name()])
            .chain(panel.at(node).label())
    });
    let words: Vec<_> = names
        .flat_map(|name| name.split(|c: char| !c.is_ascii_alphanumeric()).take(16))
        .map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()))
        .collect();
    if words
        .iter()
        .any(|word| word.contains("lvds") || *word == "ldb")
    {
        return None;
    }
    let named = |word| INTERFACES.iter().find(|entry| entry.0 == word);
    Some(words.into_iter().find_map(named)?.1)
}

/// Reads the timing alone.
pub(super) fn timing(panel: Properties<'_>) -> Result<Imported, String> {
    let own = timing_node(panel.node).map(|timing| panel.at(timing));
    for name in NAMES {
        own.map(|own| own.numbers(name)).transpose()?;
    }
    let timing = StatedVideo::read(panel.node).timing.ok_or(format!(
        "{} has no panel-timing or display-timings, and is no LVDS model of panel-simple; take \
         the timing from its driver or its datasheet",
        panel.node.path()
    ))??;
    let mut imported = Imported::new("a device tree", timing);
    if let Some(own) = own.filter(|own| own.node.base_name() != "panel-timing") {
        let count = own.node.parent().map_or(0, |list| list.children().count());
        if count > 1 {
            imported.remark(format!(
                "Of the {count} display-timings, this is {}: the native one, or else the first.",
                own.node.name().escape_debug()
            ));
        }
    }
    Ok(imported)
}

/// Names the macro that keeps a property from being read, if there is one.
pub(super) fn remark_unknown(node: Properties<'_>, name: &str, imported: &mut Imported) {
    if let Some(text) = node.unknown(name) {
        let name = name.escape_debug();
        imported.remark(format!(
            "{name} is {text}, which is defined elsewhere; fill it in."
        ));
    }
}

pub(super) fn read(panel: Properties<'_>) -> Result<Imported, String> {
    let (node, mut imported) = (panel.node, timing(panel)?);
    let stated = StatedVideo::read(node);

    // The mapping and the links may be stated at the host, which then decides.
    let feed = graph::feeds(node).first().copied();
    let host = feed.map(graph::device);
    let at_host = host.into_iter().chain(feed).find_map(StatedVideo::mapping);
    imported.mapping = at_host.or(stated.mapping);
    if let Some(own) = stated.mapping.filter(|&own| Some(own) != imported.mapping) {
        let own = mapping_name(own);
        imported.remark(format!(
            "The mapping is the one that the host sends. The panel's own is \"{own}\"."
        ));
    }
    let split = host.filter(|&host| StatedVideo::is_split(host)).map(|_| 2);
    let sent = HostSetup::of(node).and_then(|setup| setup.known_links());
    // A host may split the pixels of one port in words that are not known here.
    let is_slow = imported.timing.mode().clock_hz <= FASTEST_LINK_HZ;
    let lone = host.filter(|_| is_slow).map(|_| 1);
    let mut ends = host.into_iter().chain([node]);
    let single = ends
        .any(|end| end.string(OUTPUT) == Some("lvds"))
        .then_some(1);
    imported.links = stated.links.or(split).or(sent).or(single).or(lone);
    imported.size_mm = stated.size_mm;

    for name in node.property_names().take(MAX_PROPERTIES) {
        let is_mapping = name.ends_with("bus-format") || name.ends_with("data-width");
        if name.ends_with("-mm") || is_mapping && imported.mapping.is_none() {
            remark_unknown(panel, name, &mut imported);
        }
    }
    imported.remark_swaps(
        host.map(|host| ("rockchip,data-swap", host.has("rockchip,data-swap").into())),
    );

    let kind = host.and_then(|host| host.string("rockchip,link-type"));
    if kind.is_some_and(|kind| kind.contains("left"))
        || graph::ports(node).any(|port| port.has("dual-lvds-left-pixels"))
    {
        imported.remark(
            "The vendor sends half of the picture on each link. Mainline's hosts can only send odd \
             and even pixels.",
        );
    }

    if is_channel(node) {
        imported.remark(
            "The timings were the host's own. Put this node at the root, link it to the channel's \
             output port (port@4 on the i.MX6), and remove display-timings there.",
        );
    } else {
        let ports = graph::ports(node).take(MAX_LINKS);
        imported.ports = ports.map(|port| panel.port(port)).collect();
        carry_over(panel, &mut imported);
    }
    Ok(imported)
}

fn is_channel(node: TreeNode<'_>) -> bool {
    ForeignDriver::of(node) == ForeignDriver::Channel || node.base_name() == "lvds-channel"
}

/// Copies the supplies, pins and waits of a panel, and says which properties are left behind.
fn carry_over(panel: Properties<'_>, imported: &mut Imported) {
    let (node, mut unknown) = (panel.node, HashSet::new());
    dt::unknown_properties(&node, &mut |found| {
        unknown.extend(found.child.is_none().then(|| found.name.to_string()))
    });
    let mut left = Vec::new();
    for name in node.property_names().take(MAX_PROPERTIES) {
        let renamed = OTHER_DRIVERS_NAMES
            .iter()
            .find(|pair| Some(pair.0) == name.rsplit(',').next())
            .map(|pair| pair.1);
        let needs_reset =
            renamed.is_some_and(|ours| ours.starts_with("reset-") && ours.ends_with("-ms"));
        let is_idle = needs_reset && !node.has("reset-gpios") && !node.has("reset-gpio");
        let is_kept = !unknown.contains(name)
            && !OF_THE_SOC.iter().any(|start| name.starts_with(start))
            && name
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b",-_".contains(&byte));
        match renamed {
            _ if READ_ELSEWHERE.iter().any(|end| name.ends_with(end)) => {}
            Some(ours) if !is_idle && !node.has(ours) && !imported.has(ours) => {
                imported.add(ours, panel.source(name))
            }
            None if is_kept => imported.add(name, panel.source(name)),
            _ => left.push(name.escape_debug().to_string()),
        }
    }
    let delays = simple::of(node)
        .map(|model| model.delays_ms)
        .unwrap_or_default();
    for ((_, ours), ms) in OTHER_DRIVERS_NAMES.into_iter().zip(delays) {
        if !imported.has(ours) {
            imported.add_wait(ours, ms);
        }
    }
    if !left.is_empty() {
        imported.remark(format!(
            "Left out, since this driver has no use for them: {}.",
            left.join(", ")
        ));
    }
}
