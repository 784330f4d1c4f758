// SPDX-License-Identifier: GPL-2.0

//! Safe interfaces to what the `kernel` crate lacks. All `unsafe` code of the driver is here.
//!
//! These modules know the kernel and nothing of TV panels, and import nothing from outside this
//! directory. The KUnit suite in `tests/abstractions.rs` shows them in use.

pub(crate) mod backlight;
mod bindings;
pub(crate) mod bus;
pub(crate) mod compat;
pub(crate) mod debugfs;
pub(crate) mod device;
pub(crate) mod device_link;
pub(crate) mod drm_connector;
pub(crate) mod drm_panel;
pub(crate) mod gpio;
pub(crate) mod hrtimer;
pub(crate) mod i2c;
pub(crate) mod interrupt;
#[cfg(CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST)]
pub(crate) mod kunit;
mod left_on;
pub(crate) mod of;
pub(crate) mod of_graph;
pub(crate) mod platform;
pub(crate) mod pwm;
pub(crate) mod regulator;
pub(crate) mod sysfs;
pub(crate) mod system;
pub(crate) mod videomode;
