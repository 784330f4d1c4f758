// SPDX-License-Identifier: GPL-2.0

//! The panel as DRM sees it.

use kernel::prelude::*;

use crate::{
    abstractions::{
        drm_connector::{
            BusFormat,
            DisplayInfo, //
        },
        drm_panel::PanelOps,
        system,
        videomode::{
            self,
            DisplayFlags,
            Timing,
            VideoMode, //
        }, //
    },
    controller::Controller,
    spec::{
        dt::Signals,
        model::{
            Mapping,
            Order, //
        },
        sequence::Request,
        timing::{
            Axis,
            Mode, //
        },
        units::Range, //
    }, //
};

fn from_kernel(mode: &VideoMode) -> Mode {
    let axis = |axis: videomode::Axis| Axis {
        active: axis.active,
        front: axis.front_porch,
        sync: axis.sync_len,
        back: axis.back_porch,
    };

    Mode {
        clock_hz: mode.clock_hz,
        h: axis(mode.h),
        v: axis(mode.v),
    }
}

fn to_kernel(mode: &Mode) -> VideoMode {
    let axis = |axis: Axis| videomode::Axis {
        active: axis.active,
        front_porch: axis.front,
        sync_len: axis.sync,
        back_porch: axis.back,
    };

    VideoMode {
        clock_hz: mode.clock_hz,
        h: axis(mode.h),
        v: axis(mode.v),
    }
}

fn display_flags(signals: &Signals) -> DisplayFlags {
    DisplayFlags {
        hsync: signals.hsync,
        vsync: signals.vsync,
        de: signals.de,
        pixdata_edge: signals.pixelclk,
        sync_edge: signals.syncclk,
        interlaced: signals.interlaced,
        doublescan: signals.doublescan,
        doubleclk: signals.doubleclk,
    }
}

fn bus_format(mapping: Mapping) -> BusFormat {
    match (mapping.order, mapping.bpc) {
        // With six bits the two orders are the same.
        (_, 6) => BusFormat::Rgb666Spwg,
        (Order::Vesa, 10) => BusFormat::Rgb101010Spwg,
        (Order::Jeida, 10) => BusFormat::Rgb101010Jeida,
        (Order::Vesa, _) => BusFormat::Rgb888Spwg,
        (Order::Jeida, _) => BusFormat::Rgb888Jeida,
    }
}

impl Controller {
    /// Warns of a mode outside the datasheet's limits, since a panel has no way to refuse one.
    fn check_mode(&self, mode: &Mode) {
        if let Some(Err(breach)) = self.config.window.map(|window| window.check(mode)) {
            dev_warn!(
                self.dev,
                "the mode is outside the panel's limits: {}\n",
                format_args!("{breach}")
            );
        }
    }
}

impl PanelOps for Controller {
    fn prepare(&self, mode: Option<&VideoMode>) -> Result {
        let config = &self.config;
        let mut mode = mode.map(from_kernel);

        // The display controller in front of such a transmitter reports a clock of its own.
        if let (Some(mode), true) = (&mut mode, self.sources.habits.first_mode_only) {
            mode.clock_hz = config.modes.first().clock_hz;
        }

        let pins = config.mode_pins(mode.as_ref().unwrap_or(config.modes.first()));

        self.update(|state| {
            // A wrong mode is named once, not at every unblank.
            if let Some(new) = mode.filter(|_| mode != state.mode) {
                self.check_mode(&new);
            }
            state.mode = mode;
            state.sequence.set_mode(pins);
        });
        self.try_request(Request::Prepare)
    }

    fn enable(&self) -> Result {
        // Nobody is there to wait for light yet, and fbcon would hold up the whole boot for it.
        match system::is_booting() {
            true => self.enable_in_background(),
            false => self.try_request(Request::Enable),
        }
    }

    fn disable(&self) {
        self.request(Request::Disable);
    }

    fn unprepare(&self) {
        self.request(Request::Unprepare);
    }

    fn attached(&self) {
        // A host that the graph does not lead to has been probed unseen.
        self.request(Request::Yield);
    }

    fn info(&self) -> DisplayInfo {
        DisplayInfo {
            size_mm: self.config.size_mm,
            bpc: self.config.mapping.bpc,
            bus_format: bus_format(self.config.mapping),
            mirror: self.config.mirror,
            rotation: self.config.rotation,
        }
    }

    fn timing(&self, index: usize) -> Option<Timing> {
        let mode = self.config.modes.as_slice().get(index)?;
        let clocks = match &self.config.window {
            Some(window) => window.clocks(mode),
            None => Range::new(mode.clock_hz, mode.clock_hz),
        };

        Some(Timing {
            mode: to_kernel(mode),
            flags: display_flags(&self.config.signals),
            clocks_hz: clocks.min..=clocks.max,
        })
    }
}
