// SPDX-License-Identifier: GPL-2.0

//! Opens the files and panels that the arguments name.

use super::trees::with_tree;
use clap::ArgMatches;
use std::path::{Path, PathBuf};
use tvpanel::{
    judge::Supply,
    panel::{self, Requirements},
    spec::model::Model,
};

pub(super) fn required<'a, T: Clone + Send + Sync + 'static>(
    arguments: &'a ArgMatches,
    name: &str,
) -> Result<&'a T, String> {
    arguments
        .get_one(name)
        .ok_or(format!("{name} is missing; see --help"))
}

/// The value of `--node`.
pub(super) fn node(arguments: &ArgMatches) -> Option<&str> {
    arguments.get_one::<String>("node").map(String::as_str)
}

/// The model that `PANEL` names, unless it names a file.
pub(super) fn named_model(arguments: &ArgMatches) -> Result<Option<&'static Model>, String> {
    let path: &PathBuf = required(arguments, "PANEL")?;
    let for_trees = ["--node", "--overlay", "--tree", "-I", "-D"]
        .into_iter()
        .find(|name| arguments.contains_id(name.trim_start_matches('-')));
    match (panel::model(&path.to_string_lossy()), for_trees) {
        (Ok(_), Some(name)) => Err(format!("{name} needs a device tree in place of the model")),
        (Ok(model), None) => Ok(Some(model)),
        (Err(error), _) if !path.exists() && path != Path::new("-") => {
            Err(format!("{error}, nor a file"))
        }
        (Err(_), _) => Ok(None),
    }
}

/// The panel that `PANEL` and `--node` name, and its supplies.
pub(super) fn named_panel(arguments: &ArgMatches) -> Result<(Requirements, Vec<Supply>), String> {
    match named_model(arguments)? {
        Some(model) => Ok((Requirements::from_model(model), Supply::all_of_model(model))),
        None => with_tree(
            required::<PathBuf>(arguments, "PANEL")?,
            arguments,
            |tree| {
                let panel = Requirements::from_tree(tree, node(arguments))?;
                Ok((panel, Supply::all_in_tree(tree, node(arguments))?))
            },
        ),
    }
}
