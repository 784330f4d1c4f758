// SPDX-License-Identifier: GPL-2.0

//! The `tvpanel` command.

mod cli;

use crate::cli::Status;
use std::{
    io::{self, Write},
    process::ExitCode,
};

fn main() -> ExitCode {
    let arguments = cli::arguments::command().get_matches();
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
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("standard output: {error}"));
            status = Status::Unusable;
        }
        _ => {}
    }
    ExitCode::from(status as u8)
}

fn complain(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "tvpanel: {message}");
}
