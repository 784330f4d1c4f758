// SPDX-License-Identifier: GPL-2.0

//! The `kernel` crate's bindings, and ours for `helpers.h`.

#![allow(
    clippy::all,
    clippy::undocumented_unsafe_blocks,
    dead_code,
    improper_ctypes,
    non_camel_case_types,
    non_snake_case,
    non_upper_case_globals,
    unreachable_pub
)]

pub use kernel::bindings::*;
use kernel::ffi;

include!(env!("LVDS_TV_BINDINGS"));
