// SPDX-License-Identifier: GPL-2.0

//! The subcommands, each of which turns its arguments into text, JSON and an exit code.
//!
//! To add one, give it a module, its arguments in [`arguments`], and an arm in [`run`].

pub mod arguments;
mod check;
mod fit;
mod hosts;
mod import;
mod inputs;
mod list;
#[cfg(target_os = "linux")]
mod live;
mod mode;
mod pattern;
mod show;
mod trace;
mod trees;

use clap::ArgMatches;

/// The exit code.
#[derive(Clone, Copy)]
pub enum Status {
    Good = 0,
    /// A broken rule, an error in the tree or on the board, or no timing.
    Bad = 1,
    /// Wrong arguments, or a file that cannot be read or written.
    Unusable = 2,
    /// A capture that shows none of the rules.
    Inconclusive = 3,
}

/// What a subcommand prints, as text or as JSON, and how it exits.
pub struct Reply {
    pub text: String,
    pub json: serde_json::Value,
    pub status: Status,
}

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    match arguments.subcommand() {
        Some(("list", _)) => Ok(list::run()),
        Some(("show", arguments)) => show::run(arguments),
        Some(("hosts", arguments)) => hosts::run(arguments),
        Some(("import", arguments)) => import::run(arguments),
        Some(("fit", arguments)) => fit::run(arguments),
        Some(("check", arguments)) => check::run(arguments),
        Some(("trace", arguments)) => trace::run(arguments),
        Some(("pattern", arguments)) if arguments.contains_id("png") => pattern::run(arguments),
        #[cfg(target_os = "linux")]
        Some(("pattern", arguments)) => live::pattern::run(arguments),
        #[cfg(target_os = "linux")]
        Some(("doctor", arguments)) => live::doctor::run(arguments),
        #[cfg(target_os = "linux")]
        Some(("verify", arguments)) => live::verify::run(arguments),
        Some((name, _)) => Err(format!("run {name} on the board")),
        None => Err("no command given; see --help".into()),
    }
}
