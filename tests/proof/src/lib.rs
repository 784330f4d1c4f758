// SPDX-License-Identifier: GPL-2.0

//! Checks the driver's pure logic on the host, from the source that the kernel builds.
//!
//! A [`world::World`] calls the power sequence as the driver does, on a [`board::Bench`] whose
//! lines [`rules`] watches. The rules take their figures from [`datasheet`], never from the driver.
//! [`explore`] visits every state of a world in discrete time, and [`walk`] takes random steps in
//! continuous time.

#[path = "../../../drivers/gpu/drm/panel/lvds_tv/models/mod.rs"]
pub mod models;
#[path = "../../../drivers/gpu/drm/panel/lvds_tv/spec/mod.rs"]
pub mod spec;

pub mod board;
pub mod datasheet;
pub mod explore;
pub mod key;
pub mod node;
pub mod report;
pub mod rig;
pub mod rules;
pub mod walk;
pub mod wirings;
pub mod world;
