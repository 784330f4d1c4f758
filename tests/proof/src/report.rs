// SPDX-License-Identifier: GPL-2.0

//! Prints the tests' counts.

use std::io::{stderr, Write};

/// Prints past the harness's capture, so that the line also shows in a run that passes.
pub fn report(line: String) {
    writeln!(stderr(), "{line}").expect("stderr is open");
}
