// SPDX-License-Identifier: GPL-2.0

//! Reads a tree that has a directory for each node and a file for each property, as sysfs shows it.

use super::{
    blob::{BEGIN_NODE, END, END_NODE, HEADER_BYTES, MAGIC, PROPERTY},
    MAX_DEPTH, MAX_MIB,
};
use std::{
    fs::{self, DirEntry, File},
    io::{self, Read},
    path::Path,
};

/// The size of the empty list of reserved memory that follows the header.
const RESERVED: usize = 16;
/// The most files and directories. The largest boards have a tenth of that.
const MAX_ENTRIES: usize = 200_000;

#[derive(Default)]
struct Writer {
    structure: Vec<u8>,
    strings: Vec<u8>,
    entries: usize,
}

fn cells(words: &[u32]) -> impl Iterator<Item = u8> + '_ {
    words.iter().flat_map(|word| word.to_be_bytes())
}

fn no_tree(path: &Path, why: &str) -> String {
    format!("not a device tree's directory: {} {why}", path.display())
}

impl Writer {
    fn token(&mut self, words: &[u32], bytes: &[u8]) {
        let structure = &mut self.structure;
        structure.extend(cells(words).chain(bytes.iter().copied()));
        structure.resize(structure.len().next_multiple_of(4), 0);
    }

    fn node(&mut self, directory: &Path, name: &str, depth: usize) -> Result<(), String> {
        let failed = |path: &Path, error: io::Error| format!("{}: {error}", path.display());
        let mut entries: Vec<DirEntry> = fs::read_dir(directory)
            .and_then(|listed| listed.take(MAX_ENTRIES + 1).collect())
            .map_err(|error| failed(directory, error))?;
        self.entries += entries.len();
        if self.entries > MAX_ENTRIES || depth > MAX_DEPTH {
            return Err(no_tree(directory, "is too deep, or has too many files"));
        }
        entries.sort_by_cached_key(DirEntry::file_name);

        self.token(&[BEGIN_NODE], format!("{name}\0").as_bytes());
        let mut children = Vec::new();
        for entry in entries {
            let (path, name) = (entry.path(), entry.file_name());
            let name = name.to_string_lossy().into_owned();
            let about = entry.metadata().map_err(|error| failed(&path, error))?;
            let written = (self.structure.len() + self.strings.len()) as u64;
            if about.is_dir() {
                children.push((path, name));
            } else if !about.is_file() {
                return Err(no_tree(&path, "is a link or a special file"));
            } else if name.ends_with(".dtb") || name.ends_with(".dts") {
                return Err(no_tree(&path, "is a file of its own; give such a file"));
            } else if written.saturating_add(about.len()) > MAX_MIB << 20 {
                return Err(format!("larger than the limit of {MAX_MIB} MiB"));
            } else if name != "name" {
                // The kernel adds `name` to each node. Its secrets are for root, and have no size.
                let mut value = Vec::new();
                if about.len() > 0 {
                    File::open(&path)
                        .and_then(|file| file.take(about.len()).read_to_end(&mut value))
                        .map_err(|error| failed(&path, error))?;
                }
                let words = [PROPERTY, value.len() as u32, self.strings.len() as u32];
                self.token(&words, &value);
                self.strings.extend(name.bytes().chain([0]));
            }
        }
        for (path, name) in children {
            self.node(&path, &name, depth + 1)?;
        }
        self.token(&[END_NODE], &[]);
        Ok(())
    }
}

/// The tree under `root` as a DTB. Directories keep no order, so nodes are sorted by name.
pub(crate) fn flatten(root: &Path) -> Result<Vec<u8>, String> {
    let mut writer = Writer::default();
    writer.node(root, "", 0)?;
    writer.token(&[END], &[]);

    let (structure, strings) = (writer.structure, writer.strings);
    let strings_at = HEADER_BYTES + RESERVED + structure.len();
    let header = [
        strings_at + strings.len(),
        HEADER_BYTES + RESERVED,
        strings_at,
        HEADER_BYTES,
        // This version of the format, the oldest that it suits, and the CPU that boots.
        17,
        16,
        0,
        strings.len(),
        structure.len(),
    ]
    .map(|word| word as u32);
    let start = MAGIC.into_iter().chain(cells(&header)).chain([0; RESERVED]);
    Ok(start.chain(structure).chain(strings).collect())
}
