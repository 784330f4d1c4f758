// SPDX-License-Identifier: GPL-2.0

//! DRM driver for LVDS TV panels.
//!
//! Data flows one way. [`models`] and the device tree make a checked [`dt::Config`]. The
//! [`Controller`] feeds the calls that come in through [`interface`], and those of its own alarm,
//! to the state machine in [`spec::sequence`], which tells the [`board`] what to switch.
//!
//! Imports go one way too: from here to `interface`, `controller`, `board`, and last to `spec` and
//! `abstractions`, which know nothing of each other.
//!
//! # Limitations
//!
//! - It cannot see LVDS, only the host's calls around its start and stop.
//! - It cannot hold HSYNC and VSYNC low, as the datasheets ask.
//! - It has not been tried on a physical panel.

#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod abstractions;
mod board;
mod controller;
mod interface;
// These two are also part of `tvpanel`'s library.
#[allow(unreachable_pub)]
#[macro_use]
mod models;
#[allow(unreachable_pub)]
mod spec;
#[cfg(CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST)]
mod tests;

use kernel::{
    driver,
    of,
    prelude::*,
    InPlaceModule, //
};

use abstractions::{
    bus::BusWatch,
    compat::{
        kernel_str,
        of_table, //
    },
    device::Probing,
    drm_panel::UnloadBarrier,
    platform::{
        self,
        Adapter,
        PowerEvent, //
    },
};
use controller::Controller;
use interface::Interfaces;
use spec::{
    dt,
    model::Model,
    sequence::Request, //
};

const NAME: &core::ffi::CStr = c"panel_lvds_tv";

struct LvdsTv;

macro_rules! declare_of_table {
    ($($file:ident,)*) => {
        of_table!(OF_TABLE, Option<&'static Model>, [
            $((
                of::DeviceId::new(kernel_str(models::$file::MODEL.compatible)),
                Some(&models::$file::MODEL),
            ),)*
            (of::DeviceId::new(kernel_str(dt::GENERIC)), None),
        ]);
    };
}

with_models!(declare_of_table);

impl platform::Driver for LvdsTv {
    /// The model, or [`None`] for a panel that the device tree describes in full.
    type IdInfo = Option<&'static Model>;
    type Data = Interfaces;

    const OF_ID_TABLE: of::IdTable<Self::IdInfo> = &OF_TABLE;

    fn probe(dev: &Probing<'_>, model: &Self::IdInfo) -> Result<Interfaces> {
        let config = board::fwnode::read_config(dev, *model)?;
        let controller = Controller::start(dev, config, interface::fault_changed)?;

        board::fwnode::warn(dev, Some(&controller.config));
        Interfaces::register(dev, controller)
    }

    fn power_event(panel: &Interfaces, event: PowerEvent) {
        let controller = &panel.controller;

        match event {
            PowerEvent::Suspend => controller.sleep(Request::Quiesce),
            PowerEvent::Freeze => controller.sleep(Request::Leave),
            PowerEvent::PowerOff => controller.request(Request::Quiesce),
            PowerEvent::Restart => controller.request(Request::Leave),
            PowerEvent::Restore => controller.restore(),
            PowerEvent::Resume => controller.request(Request::Resume),
        }
    }
}

#[pin_data]
struct LvdsTvModule {
    #[pin]
    _driver: driver::Registration<Adapter<LvdsTv>>,
    _reservation: BusWatch,
    _barrier: UnloadBarrier,
}

impl InPlaceModule for LvdsTvModule {
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            _reservation: interface::rivals::keep_off(NAME)?,
            _driver <- driver::Registration::new(kernel_str(NAME), module),
            _barrier: UnloadBarrier,
        })
    }
}

module! {
    type: LvdsTvModule,
    name: "panel_lvds_tv",
    description: "LVDS TV panels with a power sequence",
    license: "GPL v2",
}
