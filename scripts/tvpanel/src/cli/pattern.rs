// SPDX-License-Identifier: GPL-2.0

//! `tvpanel pattern PANEL --png FILE`.

use super::{
    inputs::{named_model, node, required},
    trees::with_tree,
    Reply, Status,
};
use clap::ArgMatches;
use serde_json::{json, Value};
use std::{fs, path::PathBuf};
use tvpanel::{
    check::check,
    panel::{self, mapping_name},
    picture::{Fault, Format, Picture},
    tree::Tree,
};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let format = match named_model(arguments)? {
        Some(model) => Format::of_model(model),
        None => with_tree(
            required::<PathBuf>(arguments, "PANEL")?,
            arguments,
            |tree| format_in(tree, node(arguments)),
        )?,
    };
    let name = arguments.get_one::<String>("fault");
    let fault = name.map(|name| Fault::named(name, format)).transpose()?;
    let file = Picture::draw(format)?.shown(fault).png();
    let file = file.map_err(|error| error.to_string())?;
    let path: &PathBuf = required(arguments, "png")?;
    fs::write(path, file).map_err(|error| format!("{}: {error}", path.display()))?;

    let mut json = object(format);
    json["fault"] = json!(name);
    Ok(Reply {
        text: String::new(),
        json,
        status: Status::Good,
    })
}

fn format_in<'a>(tree: &'a Tree<'a>, path: Option<&str>) -> Result<Format, String> {
    let path = panel::choose(tree, &panel::preferred(tree), path)?.path();
    let checked = check(tree)?.into_iter().find(|panel| panel.path == path);
    let format = checked.and_then(|checked| {
        let mode = checked.offers.first()?.mode;
        Some(Format::of_node(&checked, (mode.h.active, mode.v.active)))
    });
    format.ok_or(format!(
        "{path} is not a panel with a mode; run tvpanel check"
    ))
}

pub(super) fn object(format: Format) -> Value {
    json!({
        "width": format.width,
        "height": format.height,
        "mapping": mapping_name(format.mapping),
        "links": format.links,
    })
}
