// SPDX-License-Identifier: GPL-2.0

//! `tvpanel import`.

use super::{
    inputs::{directory, node, required, with_file},
    mode, Reply, Status,
};
use clap::ArgMatches;
use serde_json::json;
use std::path::PathBuf;
use tvpanel::{import, panel::mapping_name};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let path: &PathBuf = required(arguments, "FILE")?;
    let found = with_file(path, import::MAX_MIB, |bytes| {
        import::read(bytes, directory(path), node(arguments))
    })?;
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
