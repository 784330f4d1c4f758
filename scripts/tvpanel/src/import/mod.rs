// SPDX-License-Identifier: GPL-2.0

//! Makes this driver's node from whatever describes a panel for other software.

mod edid;
mod fragment;
mod hexdump;
mod modes;
mod node;
mod write;

use crate::{
    dts::Port,
    input, source,
    spec::model::Mapping,
    timing::Timing,
    tree::{self, Tree},
};
use std::path::Path;

/// The largest file that the command reads.
pub const MAX_MIB: u64 = tree::MAX_MIB;

/// The most lines that are searched for a mode or an EDID.
const MAX_LINES: usize = 200_000;

/// What a file says of a panel.
#[derive(Clone, Debug)]
pub struct Imported {
    /// The kind of file.
    pub format: &'static str,
    /// The path of the node, if the file is a device tree.
    pub path: Option<String>,
    /// The timing.
    pub timing: Timing,
    /// The mapping.
    pub mapping: Option<Mapping>,
    /// The bits per colour, which narrow down a mapping that is not known.
    pub bpc: Option<u32>,
    /// The number of links.
    pub links: Option<u32>,
    /// The width and height.
    pub size_mm: Option<(u32, u32)>,
    /// Other properties under this driver's names, each with its value as source text.
    pub properties: Vec<(String, String)>,
    /// The ports that the node has.
    pub ports: Vec<Port>,
    /// What the user should know.
    pub remarks: Vec<String>,
}

impl Imported {
    fn new(format: &'static str, timing: Timing) -> Imported {
        Imported {
            format,
            path: None,
            timing,
            mapping: None,
            bpc: None,
            links: None,
            size_mm: None,
            properties: Vec::new(),
            ports: Vec::new(),
            remarks: Vec::new(),
        }
    }
}

/// Reads a file in any of the formats, which it finds by itself.
///
/// `directory` holds what a device tree's source includes, and `path` chooses among its panels.
pub fn read(bytes: &[u8], directory: &Path, path: Option<&str>) -> Result<Imported, String> {
    if tree::is_compiled(bytes) {
        return node::read(&Tree::parse(bytes)?, path, &[]);
    }
    let text = if bytes.starts_with(&edid::HEADER) {
        String::new()
    } else {
        input::text(bytes)
    };
    if fragment::is_source(&text) {
        // A vendor's file seldom compiles alone, and a node that was pasted never does.
        let whole = text
            .contains("/include/")
            .then(|| source::compiled(bytes, directory).ok());
        let (compiled, macros) = match whole.flatten().filter(|whole| tree::is_compiled(whole)) {
            Some(compiled) => (compiled, Vec::new()),
            None => {
                let (text, macros) = fragment::complete(&text)?;
                (source::compile(&text, directory)?, macros)
            }
        };
        return node::read(&Tree::parse(&compiled)?, path, &macros);
    }
    if path.is_some() {
        return Err("--node needs a device tree".into());
    }
    if text.is_empty() {
        return edid::read(bytes);
    }
    if text.lines().nth(MAX_LINES).is_some() {
        return Err(format!(
            "more than {MAX_LINES} lines; give just those of the mode or the EDID"
        ));
    }
    if let Some(bytes) = hexdump::edid(&text) {
        return edid::read(&bytes);
    }
    modes::read(&text).unwrap_or(Err(
        "not a device tree or a node of one, an X modeline, an fb.modes entry, U-Boot's video \
         string or an EDID"
            .into(),
    ))
}
