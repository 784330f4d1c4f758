// SPDX-License-Identifier: GPL-2.0

//! Compares what a host, the board's LVDS transmitter, is set to send with what its panel takes.

use super::{graph, Findings};
use crate::{
    panel::mapping_name,
    spec::{
        dt::Config,
        model::{Mapping, Order},
    },
    tree::Node,
};

/// Hosts whose drivers send a second link only when a second port leads to the panel.
const LINK_PER_PORT: [&str; 4] = [
    "fsl,imx8mp-ldb",
    "lontium,lt9211",
    "st,stm32mp25-lvds",
    "ti,sn65dsi84",
];

/// Hosts that send two links from one port when they have `fsl,dual-channel`.
const DUAL_CHANNEL: [&str; 2] = ["fsl,imx53-ldb", "fsl,imx6q-ldb"];

pub(super) fn check(config: &Config, feeds: &[Node<'_>], findings: &mut Findings) {
    for (place, &feed) in feeds.iter().enumerate() {
        let host = graph::device(feed);
        let path = host.path();
        if let Some(sent) = mapping(feed, config.mapping).filter(|&sent| sent != config.mapping) {
            findings.error(format!(
                "data-mapping: the panel takes \"{}\", but {path} sends \"{}\"; make them agree",
                mapping_name(config.mapping),
                mapping_name(sent)
            ));
        }
        if let Some(sent) = links(feed, config, feeds.len()).filter(|&sent| sent != config.links) {
            findings.error(format!(
                "port: the panel has {} link(s), but {path} is set up to send {sent}; make them agree",
                config.links
            ));
        }
        if feeds[..place]
            .iter()
            .any(|other| other.parent() == feed.parent())
        {
            findings.error(format!(
                "ports: two links come from one port of {path}; give each a port of its own"
            ));
        }
    }
}

/// The mapping that a host is fixed to. Most have none, and send what the panel asks for.
fn mapping(feed: Node<'_>, asked: Mapping) -> Option<Mapping> {
    let host = graph::device(feed);
    let mut names = feed
        .strings("data-mapping")
        .chain(host.strings("data-mapping"));
    if let Some(name) = names.next() {
        return Mapping::ALL
            .iter()
            .find(|entry| entry.0 == name)
            .map(|entry| entry.1);
    }
    let order = match host.strings("fsl,data-mapping").next()? {
        "spwg" => Order::Vesa,
        "jeida" => Order::Jeida,
        _ => return None,
    };
    // At 18 bits, the VESA and JEIDA mappings are the same.
    Some(
        match host
            .cell("fsl,data-width")
            .map_or(asked.bpc, |width| width / 3)
        {
            6 => Mapping::new(Order::Jeida, 6),
            bpc => Mapping::new(order, bpc),
        },
    )
}

/// The number of links that a host sends, where the tree shows it.
fn links(feed: Node<'_>, config: &Config, feeds: usize) -> Option<u32> {
    let host = graph::device(feed);
    let is_one_of =
        |node: Node<'_>, names: &[&str]| names.iter().any(|name| node.is_compatible(name));
    if let Some(ldb) = host
        .ancestry()
        .take(2)
        .find(|&node| is_one_of(node, &DUAL_CHANNEL))
    {
        return Some(1 + u32::from(ldb.has("fsl,dual-channel")));
    }
    if host.is_compatible("ti,sn65dsi83") {
        return Some(1);
    }
    let port = feed.parent()?;
    if port.has("dual-lvds-odd-pixels") || port.has("dual-lvds-even-pixels") {
        return (config.links == 1).then_some(2);
    }
    (feeds == 1 && is_one_of(host, &LINK_PER_PORT)).then_some(1)
}
