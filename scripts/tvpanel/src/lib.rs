// SPDX-License-Identifier: GPL-2.0

//! Host-side checks for LVDS TV panels.
//!
//! A [`timeline::Timeline`] holds what a panel's pins did, and [`capture`] reads one from a file.
//! [`judge`] measures it against a datasheet, and [`svg`] and [`vcd`] write it out.
//!
//! [`spec`] and [`models`] are the driver's own source, on which [`check`] and [`fit`] build.
//! Both know the [`hosts`], and take the [`foreign`] nodes of other drivers, which [`import`] turns
//! into this driver's.
//!
//! Pins and times have their datasheets' names, which [`timeline::Signal`], [`judge::Limits`] and
//! the manual's `terms.rst` explain. The host is the board's LVDS transmitter, and the converter is
//! the panel's own backlight driver.

pub mod capture;
pub mod check;
pub mod dts;
pub mod fit;
mod flattened;
pub mod foreign;
pub mod graph;
pub mod hosts;
pub mod import;
pub mod input;
pub mod judge;
pub mod panel;
pub mod source;
pub mod svg;
pub mod timeline;
pub mod timing;
pub mod tree;
pub mod units;
pub mod vcd;

// These follow the kernel's formatting, which is checked with the driver.
#[rustfmt::skip]
#[path = "../../../drivers/gpu/drm/panel/lvds_tv/models/mod.rs"]
pub mod models;
#[rustfmt::skip]
#[path = "../../../drivers/gpu/drm/panel/lvds_tv/spec/mod.rs"]
pub mod spec;
