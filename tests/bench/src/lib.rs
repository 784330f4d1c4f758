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

pub use boot::Boot;
pub use host::Host;
pub use mode::check_mode;
pub use panel::Panel;
pub use run::Run;
pub use sheet::Sheet;
pub use tvpanel::capture::{Level, Signal};
