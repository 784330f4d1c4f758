// SPDX-License-Identifier: GPL-2.0

//! Finds what the kernel's build would give a source that lies in its tree.

use crate::input;
use std::path::{Path, PathBuf};

const PREFIXES: &str = "scripts/dtc/include-prefixes";
/// The most trees that one overlay is tried in.
const MAX_BOARDS: usize = 64;
/// The most steps from a tree that is built with overlays back to a board's source.
const MAX_STEPS: usize = 8;

/// The directories that hold what the sources in `directory` include.
///
/// Mainline needs only the first. Older kernels and vendors' trees use the others.
pub(super) fn includes(directory: &Path) -> Vec<PathBuf> {
    let directory = directory.join(".").canonicalize().unwrap_or_default();
    let is_top =
        |top: &&Path| top.join(PREFIXES).is_dir() || top.join("include/dt-bindings").is_dir();
    let Some(top) = directory.ancestors().find(is_top) else {
        return Vec::new();
    };
    let boards = directory.ancestors().find(|up| up.ends_with("boot/dts"));
    let mut found = vec![top.join(PREFIXES), top.join("include")];
    found.extend(boards.map(PathBuf::from));
    found
}

/// Each tree that the Makefile beside `overlay` builds with it: a board's source, then its overlays.
pub fn boards_with(overlay: &Path) -> Vec<Vec<PathBuf>> {
    let makefile = overlay.with_file_name("Makefile");
    if overlay.extension() != Some("dtso".as_ref()) || !makefile.is_file() {
        return Vec::new();
    }
    let text = input::text(&input::read(&makefile, 1).unwrap_or_default()).replace("\\\n", " ");
    let rules = text.lines().filter_map(|line| {
        let (name, parts) = line.split('#').next()?.split_once('=')?;
        let name = name.trim_matches([' ', ':', '+']).strip_suffix("-dtbs")?;
        Some((name, parts.split_whitespace().collect::<Vec<_>>()))
    });
    let rules: Vec<_> = rules.collect();
    let source = |part: &str| {
        let kind = if part.ends_with(".dtbo") {
            "dtso"
        } else {
            "dts"
        };
        overlay.with_file_name(part).with_extension(kind)
    };
    let mut boards = Vec::new();
    let wanted = rules
        .iter()
        .filter(|rule| rule.1.iter().any(|part| source(part) == overlay));
    for (_, parts) in wanted.take(MAX_BOARDS) {
        let mut parts = parts.clone();
        // The first part may itself be built with overlays.
        for _ in 0..MAX_STEPS {
            let base = parts[0].strip_suffix(".dtb");
            let is_base = |rule: &&(_, Vec<_>)| Some(rule.0) == base && !rule.1.is_empty();
            match rules.iter().find(is_base) {
                Some(rule) if !source(parts[0]).is_file() => parts.splice(..1, rule.1.clone()),
                _ => break,
            };
        }
        let files: Vec<_> = parts.into_iter().map(source).collect();
        if files.iter().all(|file| file.is_file()) && !boards.contains(&files) {
            boards.push(files);
        }
    }
    boards
}
