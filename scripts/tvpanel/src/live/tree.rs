// SPDX-License-Identifier: GPL-2.0

//! Reads the running kernel's device tree.
//!
//! `/sys/firmware/fdt` is for root alone, and lacks the overlays that were applied after the boot.
//! The directories have neither fault.

use super::sysfs;
use std::path::Path;

const BASE: &str = "/sys/firmware/devicetree/base";

/// The size of the header, and of the empty list of reserved memory that follows it.
const HEADER: usize = 40;
const RESERVED: usize = 16;

const BEGIN_NODE: usize = 1;
const END_NODE: usize = 2;
const PROPERTY: usize = 3;
const END: usize = 9;

#[derive(Default)]
struct Writer {
    structure: Vec<u8>,
    strings: Vec<u8>,
}

fn cells(words: &[usize]) -> impl Iterator<Item = u8> + '_ {
    words.iter().flat_map(|&word| (word as u32).to_be_bytes())
}

impl Writer {
    fn token(&mut self, words: &[usize], bytes: &[u8]) {
        let structure = &mut self.structure;
        structure.extend(cells(words).chain(bytes.iter().copied()));
        structure.resize(structure.len().next_multiple_of(4), 0);
    }

    fn node(&mut self, directory: &Path, name: &str) {
        let entries = sysfs::entries(directory).into_iter();
        let (children, properties): (Vec<_>, _) = entries.partition(|entry| entry.is_dir());

        self.token(&[BEGIN_NODE], format!("{name}\0").as_bytes());
        // The kernel adds `name` to each node, and hides the values of a few secrets.
        for file in properties.iter().filter(|file| !file.ends_with("name")) {
            let value = std::fs::read(file).unwrap_or_default();
            self.token(&[PROPERTY, value.len(), self.strings.len()], &value);
            self.strings.extend(sysfs::name(file).bytes().chain([0]));
        }
        for child in children {
            self.node(&child, &sysfs::name(&child));
        }
        self.token(&[END_NODE], &[]);
    }
}

/// The tree as a DTB.
pub fn flattened_tree() -> Result<Vec<u8>, String> {
    if !Path::new(BASE).is_dir() {
        return Err(format!("there is no {BASE}; run this on the board"));
    }
    let mut writer = Writer::default();
    writer.node(Path::new(BASE), "");
    writer.token(&[END], &[]);

    let Writer { structure, strings } = writer;
    let strings_at = HEADER + RESERVED + structure.len();
    let header = [
        0xd00d_feed,
        strings_at + strings.len(),
        HEADER + RESERVED,
        strings_at,
        HEADER,
        // This version of the format, the oldest that it suits, and the CPU that boots.
        17,
        16,
        0,
        strings.len(),
        structure.len(),
    ];
    let start = cells(&header).chain([0; RESERVED]);
    Ok(start.chain(structure).chain(strings).collect())
}

/// What `uname -r` prints.
pub fn kernel_release() -> String {
    rustix::system::uname().release().to_string_lossy().into()
}
