// SPDX-License-Identifier: GPL-2.0

//! Tells a device tree from the other formats, and says what its source leaves unknown.

use super::{
    formats::{self, device_tree},
    fragment::macro_text,
    source::{self, Compiled},
    syntax, Imported,
};
use crate::{
    escape, input,
    panel::{self, timing::LEVELS, timing_node},
    tree::{self, dtc, image, Preprocessor, Tree},
};
use std::{collections::BTreeSet, path::Path};

/// The most names in one remark.
const MAX_NAMED: usize = 100;
/// Under how many nested `#if`s on unknown macros a panel is still found.
const MAX_SWITCHES: usize = 3;

/// Reads a file in any of the formats, which it finds by itself.
///
/// `directory` holds what a device tree's source includes, and `path` chooses among its panels.
pub fn read(bytes: &[u8], directory: &Path, path: Option<&str>) -> Result<Imported, String> {
    read_with(bytes, &Preprocessor::new(directory), path)
}

/// Does what [`read`] does, with more options for a device tree's source.
pub fn read_with(bytes: &[u8], cpp: &Preprocessor, path: Option<&str>) -> Result<Imported, String> {
    let bytes = &dtc::only(image::unpack(bytes)?)?;
    if tree::is_compiled(bytes) {
        return device_tree::read(&Tree::parse(bytes)?, path, &[]);
    }
    let text = input::text_with_tabs(bytes);
    if !formats::is_edid(bytes) && syntax::is_source(&text) {
        return read_source(&text, cpp, path);
    }
    if path.is_some() {
        return Err("--node needs a device tree".into());
    }
    formats::read(bytes)
}

fn read_source(text: &str, cpp: &Preprocessor, path: Option<&str>) -> Result<Imported, String> {
    let compiled = source::compile(text, cpp)?;
    let error = match read_compiled(&compiled, path) {
        Ok(imported) => return Ok(imported),
        Err(error) => error,
    };
    let refusal = [vec![error], doubts(&compiled)].concat().join(". ");
    if refusal.contains("--node") {
        return Err(refusal);
    }

    // The panel may lie under an #if whose macro the board's file defines.
    let (mut switches, mut found) = (BTreeSet::new(), compiled.tested);
    for _ in 0..MAX_SWITCHES {
        if found.is_subset(&switches) {
            break;
        }
        switches.append(&mut found);
        let Ok(forced) = source::compile(&source::force(text, &switches), cpp) else {
            break;
        };
        if let Ok(mut imported) = read_compiled(&forced, path) {
            imported.remarks.extend(list(&switches).map(|names| {
                format!(
                    "Each #if on {names} is taken as true, since no file defines that and there \
                     is no panel otherwise. Give -D if that is wrong."
                )
            }));
            return Ok(imported);
        }
        found = forced.tested;
    }
    Err(refusal)
}

fn read_compiled(compiled: &Compiled, path: Option<&str>) -> Result<Imported, String> {
    let tree = Tree::parse(&compiled.tree)?;
    let mut imported = device_tree::read(&tree, path, &compiled.macros)?;
    let text = |cell: u32| macro_text(&compiled.macros, cell);
    let node = panel::choose(&tree, &[], imported.path.as_deref()).ok();
    if let Some((node, timing)) = node.and_then(|node| Some((node, timing_node(node)?))) {
        let holder = node.target("display-timings").unwrap_or(node);
        if compiled.repeats_label && !timing.ancestry().any(|above| above == holder) {
            return Err(format!(
                "native-mode of {} leads to {}; give each timing a label of its own",
                node.path(),
                timing.path()
            ));
        }
        for (level, name) in imported.timing.levels.iter_mut().zip(LEVELS) {
            if let Some(text) = timing.cell(name).and_then(text) {
                *level = None;
                imported.remarks.push(format!(
                    "{name} is left out, since it is {text}; put its number in."
                ));
            }
        }
    }

    // The node shows some macros as they were. Of the others, the panel's own come first.
    let printed = imported.to_string();
    let printed: BTreeSet<_> = syntax::names(&printed).collect();
    let inside = tree
        .nodes()
        .filter(|one| one.ancestry().any(|above| Some(above) == node));
    let values = inside.flat_map(|one| one.properties()).map(|one| one.1);
    let own: BTreeSet<_> = values.flat_map(tree::cells).filter_map(text).collect();
    let own: BTreeSet<_> = own.into_iter().flat_map(syntax::names).collect();
    let mut unknown: Vec<_> = compiled
        .unknown
        .iter()
        .filter(|name| !printed.contains(&name[..]))
        .collect();
    unknown.sort_by_key(|name| !own.contains(&name[..]));
    imported.remarks.extend(doubts(compiled));
    imported
        .remarks
        .extend(list(unknown).map(|names| format!("Macros that no file defines: {names}.")));
    Ok(imported)
}

/// What may make the tree differ from the one that its author builds.
fn doubts(compiled: &Compiled) -> Vec<String> {
    let unread = list(&compiled.unread)
        .map(|names| format!("Included, but not read: {names}. Give -I if the panel needs them."));
    let tested = list(&compiled.tested).map(|names| {
        format!("An #if depends on {names}, which is not defined there. Give -D if that is wrong.")
    });
    let error = compiled.error.as_ref();
    let error = error.map(|error| format!("This error was passed over: {error}."));
    [error, unread, tested].into_iter().flatten().collect()
}

fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> Option<String> {
    let mut names = names.into_iter();
    let first: Vec<_> = names
        .by_ref()
        .take(MAX_NAMED)
        .map(|name| escape::line(name))
        .collect();
    match (first.join(", "), names.count()) {
        (text, _) if text.is_empty() => None,
        (text, 0) => Some(text),
        (text, more) => Some(format!("{text} and {more} more")),
    }
}
