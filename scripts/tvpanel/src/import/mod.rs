// SPDX-License-Identifier: GPL-2.0

//! Makes this driver's node from whatever describes a panel for other software.

mod formats;
mod fragment;
mod read;
mod source;
mod syntax;
mod write;

// For tests and fuzzers, which need the completer without the programs around it.
#[doc(hidden)]
pub use fragment::complete;
pub use read::{read, read_with};

use crate::{export::dts::Port, panel::timing::PanelTiming, spec::model::Mapping, tree};

/// The largest file that the command reads.
pub const MAX_MIB: u64 = tree::MAX_MIB;

/// What a file says of a panel.
#[derive(Clone, Debug)]
pub struct Imported {
    /// The kind of file.
    pub format: &'static str,
    /// The path of the node, if the file is a device tree.
    pub path: Option<String>,
    /// The timing.
    pub timing: PanelTiming,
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
    fn new(format: &'static str, timing: PanelTiming) -> Imported {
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
