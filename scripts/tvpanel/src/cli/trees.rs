// SPDX-License-Identifier: GPL-2.0

//! Opens the device trees that the arguments name.

use clap::ArgMatches;
use std::path::{Path, PathBuf};
use tvpanel::{
    panel,
    tree::{self, dtc, image, Preprocessor, Tree},
};

/// One of the trees that a file stands for.
pub(super) struct Board {
    /// Which one it is, unless the file is nothing but this tree.
    pub title: Option<String>,
    pub bytes: Vec<u8>,
}

impl Board {
    /// Names the file, and this tree of it, in an error.
    pub fn blame(&self, path: &Path, error: String) -> String {
        named(path)(match &self.title {
            Some(title) => format!("{title}: {error}"),
            None => error,
        })
    }
}

/// Names the file in an error.
pub(super) fn named(path: &Path) -> impl Fn(String) -> String + '_ {
    move |error| format!("{}: {error}", path.display())
}

fn directory(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

/// What `-I` and `-D` say, for the source `path`.
pub(super) fn preprocessor(path: &Path, arguments: &ArgMatches) -> Preprocessor {
    let mut cpp = Preprocessor::new(directory(path));
    for directory in arguments.get_many::<PathBuf>("I").into_iter().flatten() {
        cpp.include(directory);
    }
    for definition in arguments.get_many::<String>("D").into_iter().flatten() {
        cpp.define(definition);
    }
    cpp
}

/// Numbers `items` from 1, and keeps all of them or the one that `--tree` names.
fn wanted<T>(items: Vec<T>, arguments: &ArgMatches) -> Result<Vec<(usize, T)>, String> {
    let (count, number) = (items.len(), arguments.get_one::<usize>("tree"));
    if number.is_some_and(|number| !(1..=count).contains(number)) {
        return Err(format!("--tree must be from 1 to {count}"));
    }
    let is_wanted = |item: &(usize, T)| number.is_none_or(|&number| number == item.0);
    Ok((1..).zip(items).filter(is_wanted).collect())
}

/// Gives a title to each of a file's trees, if it has several.
fn titled(trees: Vec<Vec<u8>>, arguments: &ArgMatches) -> Result<Vec<Board>, String> {
    let count = trees.len();
    let board = |(number, bytes): (usize, Vec<u8>)| {
        let title = (count > 1).then(|| {
            let tree = Tree::parse(&bytes).ok();
            let root = tree.as_ref().and_then(|tree| tree.nodes().next());
            let mut names = ["amlogic-dt-id", "model", "compatible"].into_iter();
            let name = root.and_then(|root| names.find_map(|name| root.string(name)));
            let name = name.map_or(String::new(), |name| format!(" ({name:.80})"));
            format!("tree {number} of {count}{name}")
        });
        Board { title, bytes }
    };
    Ok(wanted(trees, arguments)?.into_iter().map(board).collect())
}

/// The trees in the file `path`, or else what it holds, with nothing compiled.
pub(super) fn pieces(path: &Path, arguments: &ArgMatches) -> Result<Vec<Board>, String> {
    titled(image::unpack(&image::read(path)?)?, arguments)
}

/// The only tree, or else the only one that has a panel.
pub(super) fn choose(
    mut boards: Vec<Board>,
    has_panel: impl Fn(&[u8]) -> bool,
) -> Result<Board, String> {
    if boards.len() > 1 {
        // A damaged tree may be the one that is meant.
        let may_be_meant =
            |board: &Board| Tree::parse(&board.bytes).is_err() || has_panel(&board.bytes);
        if boards.iter().any(may_be_meant) {
            boards.retain(may_be_meant);
        }
    }
    if boards.len() == 1 {
        return Ok(boards.remove(0));
    }
    let titles: Vec<_> = boards.into_iter().filter_map(|board| board.title).collect();
    Err(format!("choose with --tree N: {}", titles.join(", ")))
}

fn load(path: &Path, cpp: &Preprocessor) -> Result<Vec<Vec<u8>>, String> {
    dtc::load_all(&image::read(path)?, cpp)
}

/// Applies `overlays` to each of `boards`, which come from the file `path`.
fn apply<'a>(
    boards: &mut [Board],
    path: &Path,
    overlays: impl IntoIterator<Item = &'a PathBuf>,
    arguments: &ArgMatches,
) -> Result<(), String> {
    for file in overlays {
        let mut cpp = preprocessor(file, arguments);
        cpp.include_as(directory(path));
        let overlay = load(file, &cpp).and_then(dtc::only).map_err(named(file))?;
        for board in &mut *boards {
            Tree::parse(&board.bytes).map_err(|error| board.blame(path, error))?;
            board.bytes =
                dtc::apply(&board.bytes, &overlay).map_err(|error| board.blame(file, error))?;
        }
    }
    Ok(())
}

/// The trees in the file `path`, each with every `--overlay` applied.
///
/// An overlay in a kernel tree stands for the trees that the kernel builds with it.
pub(super) fn boards(path: &Path, arguments: &ArgMatches) -> Result<Vec<Board>, String> {
    let open = |path| load(path, &preprocessor(path, arguments));
    let built = tree::boards_with(path);
    let (count, mut boards) = (built.len(), Vec::new());
    if built.is_empty() {
        let trees = open(path).and_then(|trees| titled(trees, arguments));
        boards = trees.map_err(named(path))?;
    } else {
        for (number, files) in wanted(built.iter().collect(), arguments).map_err(named(path))? {
            let names = files.iter().filter_map(|file| file.file_name()?.to_str());
            let names = names.collect::<Vec<_>>().join(" + ");
            let base = &files[0];
            let mut board = [Board {
                title: Some(format!("tree {number} of {count} ({names})")),
                bytes: open(base).and_then(dtc::only).map_err(named(base))?,
            }];
            apply(&mut board, base, &files[1..], arguments)?;
            boards.extend(board);
        }
    }
    let overlays = arguments.get_many("overlay").into_iter().flatten();
    apply(&mut boards, path, overlays, arguments)?;
    Ok(boards)
}

/// Hands `work` the one tree of [`boards`] that is meant.
pub(super) fn with_tree<T>(
    path: &Path,
    arguments: &ArgMatches,
    work: impl for<'a> FnOnce(&'a Tree<'a>) -> Result<T, String>,
) -> Result<T, String> {
    let has_panel =
        |bytes: &[u8]| Tree::parse(bytes).is_ok_and(|tree| !panel::preferred(&tree).is_empty());
    choose(boards(path, arguments)?, has_panel)
        .and_then(|board| work(&Tree::parse(&board.bytes)?))
        .map_err(named(path))
}
