// SPDX-License-Identifier: GPL-2.0

//! Finds a panel's DRM connector, and reads what sysfs says of it.

use super::{sysfs, Panel};
use crate::panel;
use std::{fs, path::PathBuf, process};

const CLASS: &str = "/sys/class/drm";

/// The kinds of connector that hosts give an LVDS panel.
const KINDS: [&str; 4] = ["LVDS", "DPI", "DSI", "Unknown"];

pub(super) struct Connector {
    /// As in `card0`.
    card: String,
    /// As in `LVDS-1`.
    pub name: String,
}

impl Connector {
    /// The panel's connector, if there is one.
    ///
    /// DRM does not say which node a connector belongs to. Most cards are made by a device of the
    /// panel's pipeline. Others are gathered from several devices by one that has no ports, and
    /// then only the connector's kind tells.
    pub fn of(panel: &Panel<'_>) -> Result<Option<Connector>, String> {
        let all = sysfs::entries(CLASS).into_iter().filter_map(|entry| {
            let name = sysfs::name(&entry);
            let (card, name) = name.split_once('-')?;
            Some(Connector {
                card: card.into(),
                name: name.into(),
            })
        });
        let mut all: Vec<_> = all.collect();
        let choose = |all: &[Connector]| {
            let names: Vec<_> = all.iter().map(Connector::full_name).collect();
            format!("choose one of {} with --connector", names.join(", "))
        };
        if let Some(name) = panel.connector.filter(|_| !all.is_empty()) {
            let place = all.iter().position(|found| found.full_name() == name);
            return Ok(Some(all.swap_remove(place.ok_or_else(|| choose(&all))?)));
        }

        let pipeline = panel.pipeline();
        let alone = panel::preferred(panel.node.tree()).len() == 1;
        let rank = |connector: &Connector| {
            let kind = KINDS.iter().position(|k| connector.name.starts_with(k))?;
            let device = connector.device();
            let mut nodes = pipeline.iter().flat_map(|node| node.ancestry());
            let near = nodes.any(|node| sysfs::stands_for(&device, node));
            let has = |name| device.join("of_node").join(name).is_dir();
            let gathered = !has("port") && !has("ports");
            (near || (KINDS[kind] == "LVDS" && (alone || gathered))).then_some((!near, kind))
        };
        let best = all.iter().filter_map(rank).min();
        all.retain(|connector| best.is_some() && rank(connector) == best);
        match all.len() {
            0 | 1 => Ok(all.pop()),
            _ => Err(choose(&all)),
        }
    }

    pub fn full_name(&self) -> String {
        format!("{}-{}", self.card, self.name)
    }

    /// The directory of the device that has made its card.
    pub fn device(&self) -> PathBuf {
        [CLASS, &self.card, "device"].iter().collect()
    }

    pub fn card_file(&self) -> PathBuf {
        ["/dev/dri", &self.card].iter().collect()
    }

    pub fn is_on(&self) -> bool {
        let read = |file| sysfs::read(format!("{CLASS}/{}/{file}", self.full_name()));
        read("enabled").as_deref() == Some("enabled") && read("dpms").as_deref() == Some("On")
    }

    /// The other programs that have its card open, as far as this user may see.
    pub fn users(&self) -> Vec<String> {
        let card = self.card_file();
        let user = |directory: PathBuf| {
            let id: u32 = sysfs::name(&directory).parse().ok()?;
            let mut files = sysfs::entries(directory.join("fd")).into_iter();
            let holds = files.any(|file| fs::read_link(file).is_ok_and(|target| target == card));
            let name = sysfs::read(directory.join("comm"))?;
            (holds && id != process::id()).then(|| format!("{name} (process {id})"))
        };
        sysfs::entries("/proc")
            .into_iter()
            .filter_map(user)
            .collect()
    }

    /// Whether closing its card would have the kernel's console turn the display on.
    pub fn wakes_when_closed(&self) -> bool {
        !self.is_on() && self.device().join("graphics").exists() && self.users().is_empty()
    }
}
