// SPDX-License-Identifier: GPL-2.0

//! The QEMU bench.
//!
//! A [`Boot`] describes [`Panel`]s on the suppliers of `tests/fixture`, and runs a script in
//! `tests/guest`. Its [`Run`] is what came out of the console, which `tvpanel`'s judge measures
//! against a [`Sheet`]. `scripts/bench.sh` builds what is booted and names it in `$BENCH_RIG`.

pub mod boot;
pub mod host;
mod limits;
pub mod mainline;
mod mode;
pub mod panel;
pub mod qemu;
pub mod run;
pub mod sheet;
pub mod speed;

use std::{error::Error, process::ExitCode};

pub use boot::Boot;
pub use host::Host;
pub use mode::check_mode;
pub use panel::Panel;
pub use run::Run;
pub use sheet::Sheet;
pub use tvpanel::capture::{Level, Signal};

/// How the bench's programs end: with 0 if all went well, 1 if not, and 2 after printing an error.
pub fn exit_code(went_well: Result<bool, Box<dyn Error>>) -> ExitCode {
    match went_well {
        Ok(well) => ExitCode::from(u8::from(!well)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
