// SPDX-License-Identifier: GPL-2.0

//! Tells a device tree from the other formats, and compiles it if it is source.

use super::{
    formats::{self, device_tree},
    fragment, Imported,
};
use crate::{
    input,
    tree::{self, dtc, Tree},
};
use std::path::Path;

/// Reads a file in any of the formats, which it finds by itself.
///
/// `directory` holds what a device tree's source includes, and `path` chooses among its panels.
pub fn read(bytes: &[u8], directory: &Path, path: Option<&str>) -> Result<Imported, String> {
    if tree::is_compiled(bytes) {
        return device_tree::read(&Tree::parse(bytes)?, path, &[]);
    }
    let text = input::text(bytes);
    if !formats::is_edid(bytes) && fragment::is_source(&text) {
        // A vendor's file seldom compiles alone, and a node that was pasted never does.
        let whole = text
            .contains("/include/")
            .then(|| dtc::load(bytes, directory).ok());
        let (compiled, macros) = match whole.flatten().filter(|whole| tree::is_compiled(whole)) {
            Some(compiled) => (compiled, Vec::new()),
            None => {
                let (text, macros) = fragment::complete(&text)?;
                (dtc::compile(&text, directory)?, macros)
            }
        };
        return device_tree::read(&Tree::parse(&compiled)?, path, &macros);
    }
    if path.is_some() {
        return Err("--node needs a device tree".into());
    }
    formats::read(bytes)
}
