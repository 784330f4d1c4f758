// SPDX-License-Identifier: GPL-2.0

//! Reads the running kernel's device tree.
//!
//! `/sys/firmware/fdt` is for root alone, and lacks the overlays that were applied after the boot.
//! The directories have neither fault.

use crate::tree::directory;
use std::path::Path;

const BASE: &str = "/sys/firmware/devicetree/base";

/// The tree as a DTB.
pub fn flattened_tree() -> Result<Vec<u8>, String> {
    if !Path::new(BASE).is_dir() {
        return Err(format!("there is no {BASE}; run this on the board"));
    }
    directory::flatten(Path::new(BASE))
}

/// What `uname -r` prints.
pub fn kernel_release() -> String {
    rustix::system::uname().release().to_string_lossy().into()
}
