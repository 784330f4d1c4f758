// SPDX-License-Identifier: GPL-2.0

//! `tvpanel import`.

use super::{
    inputs::{node, required},
    mode,
    trees::{choose, named, pieces, preprocessor},
    Reply, Status,
};
use clap::ArgMatches;
use serde_json::json;
use std::path::PathBuf;
use tvpanel::{escape, import, panel::mapping_name, tree::Tree};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let path: &PathBuf = required(arguments, "FILE")?;
    let cpp = preprocessor(path, arguments);
    let read = |bytes: &[u8]| import::read_with(bytes, &cpp, node(arguments));
    let board = pieces(path, arguments)
        .and_then(|pieces| choose(pieces, |bytes| read(bytes).is_ok()))
        .map_err(named(path))?;
    let mut found = read(&board.bytes).map_err(|error| board.blame(path, error))?;
    if let Some(title) = &board.title {
        let remark = format!("This is {} in the file.", escape::line(title));
        found.remarks.push(remark);
    }
    if path.is_dir() && has_unnamed_choice(&Tree::parse(&board.bytes)?) {
        found.remarks.push(
            "A directory keeps no order, so the first of the display-timings is the first by \
             name. /sys/firmware/fdt has the true order."
                .into(),
        );
    }
    Ok(Reply {
        text: found.to_string(),
        json: json!({
            "format": found.format,
            "path": found.path,
            "mode": mode::json(&found.timing.mode()),
            "mapping": found.mapping.map(mapping_name),
            "links": found.links,
            "size_mm": found.size_mm,
            "missing": found.missing(),
            "remarks": found.remarks,
            "device_tree": found.to_string(),
        }),
        status: Status::Good,
    })
}

/// Whether a list of timings leaves it to their order which one is used.
fn has_unnamed_choice(tree: &Tree<'_>) -> bool {
    let mut lists = tree.nodes().filter(|node| node.name() == "display-timings");
    lists.any(|list| !list.has("native-mode") && list.children().count() > 1)
}
