// SPDX-License-Identifier: GPL-2.0

//! KUnit suites. Their figures are transcribed from the datasheets, not taken from the models.

// The macro that declares a suite expands to unsafe code.
#![allow(unsafe_code)]

mod abstractions;
mod dt;
mod sequence;
mod solver;
