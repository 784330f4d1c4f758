// SPDX-License-Identifier: GPL-2.0

//! The `tvpanel` command.

mod cli;

use crate::cli::{arguments::command, Status};
use clap::ArgMatches;
use std::{
    env,
    io::{self, Write},
    process::ExitCode,
};
use tvpanel::escape;

fn main() -> ExitCode {
    let arguments = arguments();
    let json = arguments.get_flag("json");
    let (text, mut status) = match cli::run(&arguments) {
        Ok(reply) if json => (format!("{:#}\n", reply.json), reply.status),
        Ok(reply) => (reply.text, reply.status),
        Err(error) => {
            complain(&error);
            let object = json.then(|| format!("{:#}\n", serde_json::json!({ "error": error })));
            (object.unwrap_or_default(), Status::Unusable)
        }
    };
    let text = if json {
        escape::json(&text)
    } else {
        escape::text(&text)
    };
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("standard output: {error}"));
            status = Status::Unusable;
        }
        _ => {}
    }
    ExitCode::from(status as u8)
}

/// Parses the command line, or exits with the help or an error.
fn arguments() -> ArgMatches {
    command().try_get_matches().unwrap_or_else(|error| {
        // An error quotes the argument, so it is made again from arguments that are safe to print.
        let safe = env::args_os().map(|word| escape::line(&word.to_string_lossy()).into_owned());
        command()
            .try_get_matches_from(safe)
            .err()
            .unwrap_or(error)
            .exit()
    })
}

fn complain(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "tvpanel: {}", escape::line(message));
}
