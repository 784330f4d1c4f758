// SPDX-License-Identifier: GPL-2.0

//! Turns source files and overlays into the tree that the kernel gets, with `dtc` and `fdtoverlay`.

use super::{
    image,
    program::{self, Output},
    Preprocessor, Tree,
};
use crate::{input, tree};
use std::{ffi::OsString, io::Write, path::Path};
use tempfile::NamedTempFile;

/// The checks of graphs only warn, and make some releases of `dtc` abort.
const FLAGS: &str = "-q -@ -Wno-graph_nodes -I dts -O dtb -i .";

/// Runs `dtc` on `text`, with `more` options. The tree keeps its labels.
pub(crate) fn run(text: &str, cpp: &Preprocessor, more: &[&str]) -> Result<Output, String> {
    // That would put any file of this computer into the tree.
    if text.contains("/incbin/") {
        return Err("/incbin/ is not followed".into());
    }
    let options = FLAGS.split(' ').chain(more.iter().copied());
    let options = [options.map(OsString::from).collect(), cpp.search("-i")].concat();
    program::run("dtc", &options, &cpp.directory, text.as_bytes())
}

/// Compiles `text`, whose `/include/` files are in `directory`.
pub(crate) fn compile(text: &str, directory: &Path) -> Result<Vec<u8>, String> {
    run(text, &Preprocessor::new(directory), &[])?.checked()
}

/// Returns the tree that a file holds, and compiles it if it is source that lies in `directory`.
///
/// Fails if the file holds several. Anything else is returned as it is, for [`Tree::parse`] to
/// refuse.
pub fn load(bytes: &[u8], directory: &Path) -> Result<Vec<u8>, String> {
    only(load_all(bytes, &Preprocessor::new(directory))?)
}

/// The one tree of `trees`.
pub fn only(trees: Vec<Vec<u8>>) -> Result<Vec<u8>, String> {
    let [tree] = trees.try_into().map_err(|trees: Vec<_>| {
        format!(
            "holds {} device trees; take one out, as dumpimage and mkdtboimg dump do",
            trees.len()
        )
    })?;
    Ok(tree)
}

/// Does what [`load`] does, but returns every tree of the file.
pub fn load_all(bytes: &[u8], cpp: &Preprocessor) -> Result<Vec<Vec<u8>>, String> {
    let pieces = image::unpack(bytes)?;
    let mut text = match &pieces[..] {
        [piece] if !tree::is_compiled(piece) => input::text_with_tabs(piece),
        _ => return Ok(pieces),
    };
    if !text.contains("/dts-v1/") && !text.contains("#include") && !text.contains("/include/") {
        return Ok(pieces);
    }
    if cpp.is_needed(&text) {
        let expanded = cpp.run(&text, &[])?.checked().map_err(|error| {
            if error.contains("No such file") || error.contains("no include path") {
                format!("{error}; put the source in its kernel tree, or give the C preprocessor -I")
            } else {
                error
            }
        })?;
        text = String::from_utf8_lossy(&expanded).into();
    }
    if !text.contains("/dts-v1/") && !text.contains("/include/") {
        return Err("not a whole tree, since it lacks /dts-v1/; give the board's .dts".into());
    }
    let compiled = run(&text, cpp, &[])?
        .checked()
        .map_err(|error| format!("{error}; mend that, or compile a source file with dtc -O dtb"))?;
    Ok(vec![compiled])
}

/// Applies a compiled overlay to a compiled tree.
pub fn apply(base: &[u8], overlay: &[u8]) -> Result<Vec<u8>, String> {
    let has_labels = Tree::parse(base)?
        .nodes()
        .any(|node| node.name() == "__symbols__");
    if !is_overlay(&Tree::parse(overlay)?) {
        return Err(
            "not an overlay; its source must say /plugin/, and change a &label or &{/path}".into(),
        );
    }
    let file = NamedTempFile::new()
        .and_then(|mut file| file.write_all(overlay).map(|()| file))
        .map_err(|error| format!("temporary file: {error}"))?;
    let mut arguments = ["-i", "-", "-o", "-"].map(OsString::from).to_vec();
    arguments.push(file.path().into());
    let output = program::run("fdtoverlay", &arguments, Path::new("."), base)?;
    output.checked().map_err(|error| {
        let error = error.replace(&*file.path().to_string_lossy(), "overlay");
        if has_labels {
            format!("{error}; the board must have each label and path that the overlay names")
        } else {
            format!("{error}; the board's tree has no labels, so compile it with dtc -@")
        }
    })
}

/// Whether `tree` is an overlay, and not a board's.
pub(crate) fn is_overlay(tree: &Tree<'_>) -> bool {
    tree.nodes().any(|node| node.name() == "__overlay__")
}
