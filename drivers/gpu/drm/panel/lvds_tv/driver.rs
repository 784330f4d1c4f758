// SPDX-License-Identifier: GPL-2.0

//! DRM driver for LVDS TV panels.
//!
//! Data flows one way. [`models`] and the device tree make a checked [`Config`]. The
//! [`Controller`] feeds the calls of DRM, the backlight class, sysfs and its alarm to the state
//! machine in [`spec::sequence`], which tells the [`board`] what to switch.
//!
//! # Limitations
//!
//! - It cannot see LVDS, only the host's calls around its start and stop.
//! - It cannot hold HSYNC and VSYNC low, as the datasheets ask.
//! - It has not been tried on a physical panel.

#![deny(unsafe_code)]

#[allow(unsafe_code)]
mod abstractions;
mod backlight;
mod board;
mod claim;
mod clock;
mod controller;
mod debugfs;
mod fwnode;
// These two are also `tvpanel`'s, which uses more of them.
#[allow(dead_code, unreachable_pub)]
#[macro_use]
mod models;
mod panel;
#[allow(dead_code, unreachable_pub)]
mod spec;
mod sysfs;
#[cfg(CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST)]
mod tests;

use kernel::{
    device::Core,
    driver,
    of,
    platform,
    prelude::*,
    InPlaceModule, //
};

use abstractions::{
    compat::of_table,
    drm_panel::{
        self,
        UnloadBarrier, //
    },
    platform::{
        Adapter,
        Hooks, //
    },
};
use controller::{
    Controller,
    Running, //
};
use spec::{
    dt::{
        self,
        Config, //
    },
    model::Model, //
};

/// A bound panel. Its fields go in this order, so it is off before anything is unregistered.
struct LvdsTv {
    controller: Running,
    _panel: drm_panel::Registration<Controller>,
    _backlight: Option<backlight::Registration>,
    _debugfs: debugfs::File,
}

macro_rules! declare_of_table {
    ($($file:ident,)*) => {
        of_table!(OF_TABLE, Option<&'static Model>, [
            $((
                of::DeviceId::new(models::$file::MODEL.compatible),
                Some(&models::$file::MODEL),
            ),)*
            (of::DeviceId::new(dt::GENERIC), None),
        ]);
    };
}

with_models!(declare_of_table);

impl platform::Driver for LvdsTv {
    type IdInfo = Option<&'static Model>;
    type Data<'bound> = Self;

    const OF_ID_TABLE: Option<of::IdTable<Self::IdInfo>> = Some(&OF_TABLE);

    fn probe<'bound>(
        pdev: &'bound platform::Device<Core<'_>>,
        model: Option<&'bound Self::IdInfo>,
    ) -> impl PinInit<Self, Error> + 'bound {
        let dev = pdev.as_ref();
        // There is no match if the driver was forced on a device through `driver_override`.
        let model = *model.ok_or(ENODEV)?;
        let node = fwnode::Node::of(dev).ok_or(ENODEV)?;
        let config = Config::parse(&node, model).map_err(|refusal| claim::refuse(dev, &refusal))?;
        let (controller, brightness) = Controller::start(dev, config)?;

        if controller.config.lone_port {
            dev_warn!(dev, "{}\n", dt::LONE_PORT);
        }

        Ok(Self {
            _backlight: backlight::register(&controller, brightness)?,
            _debugfs: debugfs::register(&controller)?,
            // Last, since hosts can use the panel from here on.
            _panel: drm_panel::Registration::new(dev, controller.clone())?,
            controller,
        })
    }
}

impl Hooks for LvdsTv {
    fn suspend(&self) {
        self.controller.suspend();
    }

    fn resume(&self) {
        self.controller.resume();
    }

    fn shutdown(&self) {
        self.controller.quiesce();
    }
}

#[pin_data]
struct LvdsTvModule {
    #[pin]
    _driver: driver::Registration<Adapter<LvdsTv>>,
    _barrier: UnloadBarrier,
}

impl InPlaceModule for LvdsTvModule {
    fn init(module: &'static ThisModule) -> impl PinInit<Self, Error> {
        try_pin_init!(Self {
            _driver <- driver::Registration::new(c"panel_lvds_tv", module),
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
