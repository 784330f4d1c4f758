// SPDX-License-Identifier: GPL-2.0

//! What a panel is and how it must be treated.
//!
//! Nothing here knows the kernel, allocates, sleeps or panics, so the same source runs in the
//! driver, in the tests on the host and in `tvpanel`.

pub mod dimming;
pub mod dt;
pub mod line;
pub mod list;
pub mod model;
pub mod sequence;
pub mod solver;
pub mod timing;
pub mod units;
