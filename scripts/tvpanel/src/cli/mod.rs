// SPDX-License-Identifier: GPL-2.0

//! The subcommands, each of which turns its arguments into text, JSON and an exit code.

pub mod arguments;
mod check;
mod fit;
mod list;
mod mode;
mod show;
mod trace;

use clap::ArgMatches;
use std::path::{Path, PathBuf};
use tvpanel::{
    input,
    panel::{self, Panel},
    tree::{self, Tree},
};

/// The exit code.
#[derive(Clone, Copy)]
pub enum Status {
    Good = 0,
    /// A broken rule, an error in the tree, or no timing.
    Bad = 1,
    /// Wrong arguments, or a file that cannot be read or written.
    Unusable = 2,
    /// A capture that shows none of the rules.
    Inconclusive = 3,
}

pub struct Outcome {
    pub text: String,
    pub json: serde_json::Value,
    pub status: Status,
}

pub fn run(arguments: &ArgMatches) -> Result<Outcome, String> {
    match arguments.subcommand() {
        Some(("list", _)) => Ok(list::run()),
        Some(("show", arguments)) => show::run(arguments),
        Some(("fit", arguments)) => fit::run(arguments),
        Some(("check", arguments)) => check::run(arguments),
        Some(("trace", arguments)) => trace::run(arguments),
        _ => Err("no command given; see --help".into()),
    }
}

fn required<'a, T: Clone + Send + Sync + 'static>(
    arguments: &'a ArgMatches,
    name: &str,
) -> Result<&'a T, String> {
    arguments
        .get_one(name)
        .ok_or(format!("{name} is missing; see --help"))
}

/// Hands a file's bytes to `parse`, and names the file in any error.
fn with_file<T>(
    path: &Path,
    max_mib: u64,
    parse: impl FnOnce(&[u8]) -> Result<T, String>,
) -> Result<T, String> {
    let parsed = input::read(path, max_mib).and_then(|bytes| parse(&bytes));
    parsed.map_err(|error| format!("{}: {error}", path.display()))
}

/// The panel that `PANEL` and `--node` name.
fn named_panel(arguments: &ArgMatches) -> Result<Panel, String> {
    let path: &PathBuf = required(arguments, "PANEL")?;
    let node = arguments.get_one::<String>("node").map(String::as_str);
    match panel::model(&path.to_string_lossy()) {
        Ok(_) if node.is_some() => Err("--node needs a device tree in place of the model".into()),
        Ok(model) => Ok(Panel::from_model(model)),
        Err(error) if !path.exists() => Err(format!("{error}, nor a file")),
        Err(_) => with_file(path, tree::MAX_MIB, |bytes| {
            Panel::from_tree(&Tree::parse(bytes)?, node)
        }),
    }
}
