// SPDX-License-Identifier: GPL-2.0

//! What a panel is and how it must be treated.
//!
//! Nothing here knows the kernel, allocates or sleeps, so the same source runs in the driver, in
//! the tests on the host and in `tvpanel`. No input makes it panic. The few items that only those
//! need are left out of the kernel by `#[cfg(not(CONFIG_RUST))]`.

pub mod blanking;
pub mod dimming;
pub mod dt;
pub mod line;
pub mod list;
pub mod model;
pub mod neighbour;
pub mod regulator;
pub mod sequence;
pub mod solver;
pub mod timing;
pub mod transmitter;
pub mod units;
