// SPDX-License-Identifier: GPL-2.0

//! The panel as DRM sees it.

use kernel::prelude::*;

use crate::{
    abstractions::{
        drm_connector::DisplayInfo,
        drm_panel::Panel,
        videomode::Timing, //
    },
    controller::Controller,
    spec::{
        sequence::Request,
        timing::Mode,
        units::Range, //
    }, //
};

impl Panel for Controller {
    fn prepare(&self, mode: Option<&Mode>) -> Result {
        let config = &self.config;
        let pins = config.mode_pins(mode.unwrap_or(config.modes.first()));

        self.with(&mut |sequence, board| {
            let last = core::mem::replace(&mut board.record.mode, mode.copied());

            sequence.set_mode(pins);

            // A panel cannot refuse a modeline. It is named once, not at every unblank.
            let (Some(mode), Some(window)) = (mode, &config.window) else {
                return;
            };
            if let (Err(breach), true) = (window.check(mode), last != Some(*mode)) {
                let reason = format_args!("{breach}");

                dev_warn!(
                    self.dev,
                    "the mode is outside the panel's limits: {}\n",
                    reason
                );
            }
        });
        self.request(Request::Prepare)
    }

    fn enable(&self) -> Result {
        self.request(Request::Enable)
    }

    fn disable(&self) {
        self.demand(Request::Disable);
    }

    fn unprepare(&self) {
        self.demand(Request::Unprepare);
    }

    fn info(&self) -> DisplayInfo {
        DisplayInfo {
            size_mm: self.config.size_mm,
            mapping: self.config.mapping,
            mirror: self.config.mirror,
            rotation: self.config.rotation,
        }
    }

    fn timing(&self, index: usize) -> Option<Timing> {
        let mode = *self.config.modes.as_slice().get(index)?;

        Some(Timing {
            mode,
            signals: self.config.signals,
            clocks_hz: match &self.config.window {
                Some(window) => window.clocks(&mode),
                None => Range::new(mode.clock_hz, mode.clock_hz),
            },
        })
    }
}
