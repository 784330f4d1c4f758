// SPDX-License-Identifier: GPL-2.0

//! Runs the C preprocessor as the kernel's `scripts/Makefile.dtbs` does.

use super::{
    kernel,
    program::{self, Output},
};
use std::{
    ffi::OsString,
    path::{self, Path, PathBuf},
};

const FLAGS: &str = "-nostdinc -undef -D__DTS__ -x assembler-with-cpp";
const DIRECTIVES: [&str; 13] = [
    "include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif", "error",
    "warning", "pragma", "line",
];

/// Where a source lies, and what it is compiled with.
#[derive(Clone, Debug)]
pub struct Preprocessor {
    pub(crate) directory: PathBuf,
    includes: Vec<PathBuf>,
    pub(crate) defines: Vec<String>,
}

/// The name of the directive that `line` starts with. `#address-cells` is none.
pub(crate) fn directive(line: &str) -> Option<&'static str> {
    let rest = line.trim_start_matches([' ', '\t']).strip_prefix('#')?;
    let mut words = rest
        .trim_start_matches([' ', '\t'])
        .split(|c: char| !c.is_ascii_alphanumeric() && !"-_,".contains(c));
    let name = words.next()?;
    DIRECTIVES.into_iter().find(|known| *known == name)
}

impl Preprocessor {
    /// For a source in `directory`. If that is in a kernel tree, the kernel's headers are found.
    pub fn new(directory: &Path) -> Preprocessor {
        Preprocessor {
            directory: directory.join("."),
            includes: Vec::new(),
            defines: Vec::new(),
        }
    }

    /// Does what `-I` does. Such directories are searched in turn, and before the kernel's.
    pub fn include(&mut self, directory: &Path) {
        self.includes.push(directory.join("."));
    }

    /// Also searches wherever a source in `directory` would, as an overlay for it may need.
    pub fn include_as(&mut self, directory: &Path) {
        self.includes.extend(kernel::includes(&self.directory));
        self.include(directory);
        self.includes.extend(kernel::includes(directory));
    }

    /// Does what `-D` does, with `NAME` or `NAME=VALUE`.
    pub fn define(&mut self, definition: &str) {
        self.defines.push(definition.into());
    }

    /// The directories to search, each with `option` before it.
    pub(super) fn search(&self, option: &str) -> Vec<OsString> {
        let all = [self.includes.clone(), kernel::includes(&self.directory)].concat();
        let all = all.into_iter().filter_map(|one| path::absolute(one).ok());
        all.flat_map(|one| [option.into(), one.components().as_path().into()])
            .collect()
    }

    /// Whether `cpp` would change what `text` means.
    pub(crate) fn is_needed(&self, text: &str) -> bool {
        // A directive may follow a comment on its line.
        let mut starts = text.lines().flat_map(|line| line.split("*/"));
        // Its own macros look like `__DATE__`, and the nodes that `dtc` adds like `__symbols__`.
        let is_own = |rest: &str| rest.starts_with(|c: char| c.is_ascii_uppercase());
        !self.defines.is_empty()
            || text.split("__").skip(1).any(is_own)
            || text.contains("\\\n")
            || starts.any(|start| directive(start).is_some())
    }

    /// Runs `cpp` on `text`, with `more` options.
    pub(crate) fn run(&self, text: &str, more: &[OsString]) -> Result<Output, String> {
        let defines = self.defines.iter().flat_map(|one| ["-D", one]);
        let options = FLAGS.split(' ').chain(defines).map(OsString::from);
        let options = [options.collect(), self.search("-I"), more.to_vec()].concat();
        program::run("cpp", &options, &self.directory, text.as_bytes())
    }
}
