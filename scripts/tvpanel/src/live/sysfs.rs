// SPDX-License-Identifier: GPL-2.0

//! Reads the kernel's files, and finds the devices that it has made for a node.

use crate::tree::TreeNode;
use std::{
    fs, io,
    path::{Path, PathBuf},
};

const DEBUGFS: &str = "/sys/kernel/debug";

/// The buses whose devices come from the tree, and work only with a driver.
const BUSES: [&str; 5] = ["platform", "amba", "i2c", "spi", "mipi-dsi"];

pub(super) fn read(path: impl AsRef<Path>) -> Option<String> {
    Some(fs::read_to_string(path).ok()?.trim_end().into())
}

/// The contents of a directory, in order.
pub(super) fn entries(directory: impl AsRef<Path>) -> Vec<PathBuf> {
    let listed = fs::read_dir(directory).into_iter().flatten().flatten();
    let mut entries: Vec<_> = listed.map(|entry| entry.path()).collect();
    entries.sort();
    entries
}

pub(super) fn name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into()
}

/// Says why a file cannot be used.
pub(super) fn failure(path: impl AsRef<Path>, error: io::Error) -> String {
    let path = path.as_ref().display();
    match error.kind() {
        io::ErrorKind::PermissionDenied => format!("{path} needs root"),
        _ => format!("{path}: {error}"),
    }
}

/// Reads a file of debugfs.
pub(super) fn debug(file: &str) -> Result<String, String> {
    let path = Path::new(DEBUGFS).join(file);
    fs::read_to_string(&path).map_err(|error| match error.kind() {
        io::ErrorKind::PermissionDenied => failure(DEBUGFS, error),
        _ if entries(DEBUGFS).is_empty() => format!(
            "there is no debugfs; run mount -t debugfs none {DEBUGFS}, on a kernel with \
             CONFIG_DEBUG_FS"
        ),
        _ => failure(path, error),
    })
}

/// Whether the device in this directory was made for `node`.
pub(super) fn stands_for(directory: &Path, node: TreeNode<'_>) -> bool {
    let wanted = format!("devicetree/base{}", node.path());
    fs::read_link(directory.join("of_node")).is_ok_and(|link| link.ends_with(wanted))
}

/// The entry of a class or a bus that was made for `node`, or whose parent was.
pub(super) fn find(list: &str, node: TreeNode<'_>) -> Option<PathBuf> {
    let mut entries = entries(Path::new("/sys").join(list)).into_iter();
    entries.find(|entry| stands_for(entry, node) || stands_for(&entry.join("device"), node))
}

/// The number that the kernel has given a PWM controller.
pub(super) fn pwm_chip(node: TreeNode<'_>) -> Option<u32> {
    let name = name(&find("class/pwm", node)?);
    name.strip_prefix("pwmchip")?.parse().ok()
}

/// A device on a bus.
pub(super) struct Device {
    pub directory: PathBuf,
    pub name: String,
    pub driver: Option<String>,
}

impl Device {
    pub fn of(node: TreeNode<'_>) -> Option<Device> {
        // An I2C bus without a compatible, such as a channel of a mux, has a device and no driver.
        let mut buses = BUSES.iter().filter(|_| node.has("compatible"));
        let directory = buses.find_map(|bus| find(&format!("bus/{bus}/devices"), node))?;
        let driver = fs::read_link(directory.join("driver")).ok();
        Some(Device {
            name: name(&directory),
            driver: driver.as_deref().map(name),
            directory,
        })
    }

    /// The device that drives `node`, which may be only a part of it, and that device's node.
    pub fn holding(node: TreeNode<'_>) -> Option<(Device, TreeNode<'_>)> {
        let owner = node.ancestry().find(|node| node.has("compatible"))?;
        Some((Device::of(owner)?, owner))
    }
}
