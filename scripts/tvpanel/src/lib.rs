// SPDX-License-Identifier: GPL-2.0

//! Host-side checks for LVDS TV panels.
//!
//! A [`timeline::Timeline`] holds what a panel's pins did. [`judge`] measures it against a
//! datasheet, and [`svg`] and [`vcd`] write it out.

pub mod judge;
pub mod svg;
pub mod timeline;
pub mod units;
pub mod vcd;
