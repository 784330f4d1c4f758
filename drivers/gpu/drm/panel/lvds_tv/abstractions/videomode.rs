// SPDX-License-Identifier: GPL-2.0

//! Between our modes and the kernel's descriptions of a timing.
//!
//! C header: [`include/video/videomode.h`](srctree/include/video/videomode.h)

use kernel::prelude::*;

use super::bindings::{
    self,
    display_flags_DISPLAY_FLAGS_DE_HIGH as DE_HIGH,
    display_flags_DISPLAY_FLAGS_DE_LOW as DE_LOW,
    display_flags_DISPLAY_FLAGS_DOUBLECLK as DOUBLECLK,
    display_flags_DISPLAY_FLAGS_DOUBLESCAN as DOUBLESCAN,
    display_flags_DISPLAY_FLAGS_HSYNC_HIGH as HSYNC_HIGH,
    display_flags_DISPLAY_FLAGS_HSYNC_LOW as HSYNC_LOW,
    display_flags_DISPLAY_FLAGS_INTERLACED as INTERLACED,
    display_flags_DISPLAY_FLAGS_PIXDATA_NEGEDGE as PIXDATA_NEGEDGE,
    display_flags_DISPLAY_FLAGS_PIXDATA_POSEDGE as PIXDATA_POSEDGE,
    display_flags_DISPLAY_FLAGS_SYNC_NEGEDGE as SYNC_NEGEDGE,
    display_flags_DISPLAY_FLAGS_SYNC_POSEDGE as SYNC_POSEDGE,
    display_flags_DISPLAY_FLAGS_VSYNC_HIGH as VSYNC_HIGH,
    display_flags_DISPLAY_FLAGS_VSYNC_LOW as VSYNC_LOW, //
};
use crate::spec::{
    dt::Signals,
    timing::{
        Axis,
        Mode, //
    },
    units::Range, //
};

/// A mode with its polarities, and the clocks at which it may also run.
#[derive(Clone, Copy)]
pub(crate) struct Timing {
    pub(crate) mode: Mode,
    pub(crate) signals: Signals,
    pub(crate) clocks_hz: Range,
}

impl Timing {
    fn flags(&self) -> bindings::display_flags {
        let signals = &self.signals;

        [
            (signals.hsync, HSYNC_HIGH, HSYNC_LOW),
            (signals.vsync, VSYNC_HIGH, VSYNC_LOW),
            (signals.de, DE_HIGH, DE_LOW),
            (signals.pixelclk, PIXDATA_POSEDGE, PIXDATA_NEGEDGE),
            (signals.syncclk, SYNC_POSEDGE, SYNC_NEGEDGE),
            (Some(signals.interlaced), INTERLACED, 0),
            (Some(signals.doublescan), DOUBLESCAN, 0),
            (Some(signals.doubleclk), DOUBLECLK, 0),
        ]
        .iter()
        .fold(0, |flags, &(level, high, low)| {
            flags | level.map_or(0, |level| if level { high } else { low })
        })
    }

    pub(super) fn videomode(&self) -> bindings::videomode {
        let Mode { clock_hz, h, v } = self.mode;

        bindings::videomode {
            pixelclock: clock_hz as c_ulong,
            hactive: h.active,
            hfront_porch: h.front,
            hback_porch: h.back,
            hsync_len: h.sync,
            vactive: v.active,
            vfront_porch: v.front,
            vback_porch: v.back,
            vsync_len: v.sync,
            flags: self.flags(),
        }
    }

    pub(super) fn display_timing(&self) -> bindings::display_timing {
        let Mode { clock_hz, h, v } = self.mode;
        let entry = |min, typ, max| bindings::timing_entry { min, typ, max };
        let fixed = |value| entry(value, value, value);

        bindings::display_timing {
            pixelclock: entry(self.clocks_hz.min, clock_hz, self.clocks_hz.max),
            hactive: fixed(h.active),
            hfront_porch: fixed(h.front),
            hback_porch: fixed(h.back),
            hsync_len: fixed(h.sync),
            vactive: fixed(v.active),
            vfront_porch: fixed(v.front),
            vback_porch: fixed(v.back),
            vsync_len: fixed(v.sync),
            flags: self.flags(),
        }
    }
}

pub(super) fn to_mode(vm: &bindings::videomode) -> Mode {
    let axis = |active, front, sync, back| Axis {
        active,
        front,
        sync,
        back,
    };

    Mode {
        clock_hz: vm.pixelclock.try_into().unwrap_or(u32::MAX),
        h: axis(vm.hactive, vm.hfront_porch, vm.hsync_len, vm.hback_porch),
        v: axis(vm.vactive, vm.vfront_porch, vm.vsync_len, vm.vback_porch),
    }
}
