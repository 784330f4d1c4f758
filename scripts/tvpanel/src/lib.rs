// SPDX-License-Identifier: GPL-2.0

//! Host-side checks for LVDS TV panels.
//!
//! [`tree`] reads a device tree, and [`panel`] finds the panels in it. [`check`] judges them, and
//! [`fit`] finds a timing for one, both with what is known of the [`hosts`]. [`import`] turns other
//! descriptions of a panel into this driver's node.
//!
//! [`capture`] reads what a panel's pins did, and [`judge`] measures that against a datasheet.
//! [`export`] writes SVG, VCD and device-tree source.
//!
//! [`spec`] and [`models`] are the driver's own source.
//!
//! Pins and times have their datasheets' names, which [`capture::Signal`], [`judge::Limits`] and
//! the manual's `terms.rst` explain. The host is the board's LVDS transmitter, and the converter is
//! the panel's own backlight driver.

pub mod capture;
pub mod check;
pub mod export;
pub mod fit;
pub mod hosts;
pub mod import;
pub mod input;
pub mod judge;
pub mod panel;
pub mod spec;
pub mod tree;
pub mod units;

// These three are for the command alone, and may change in any release.
#[doc(hidden)]
pub mod escape;
#[cfg(all(feature = "cli", target_os = "linux"))]
#[doc(hidden)]
pub mod live;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod picture;

mod deprecated;
#[allow(deprecated)]
pub use deprecated::{dts, foreign, graph, source, svg, timeline, timing, vcd};

// These follow the kernel's formatting, which is checked with the driver.
#[rustfmt::skip]
#[path = "../../../drivers/gpu/drm/panel/lvds_tv/models/mod.rs"]
pub mod models;
// Some of the power sequence is for the kernel alone.
#[allow(dead_code)]
#[rustfmt::skip]
#[path = "../../../drivers/gpu/drm/panel/lvds_tv/spec/mod.rs"]
mod driver;
