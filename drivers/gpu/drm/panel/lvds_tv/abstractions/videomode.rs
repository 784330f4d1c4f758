// SPDX-License-Identifier: GPL-2.0

//! Display timings, which the kernel has as `videomode` and as `display_timing`.
//!
//! C header: [`include/video/videomode.h`](srctree/include/video/videomode.h)

use core::ops::RangeInclusive;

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

/// One direction of a mode, in pixels or lines.
#[derive(Clone, Copy)]
pub(crate) struct Axis {
    pub(crate) active: u32,
    pub(crate) front_porch: u32,
    pub(crate) sync_len: u32,
    pub(crate) back_porch: u32,
}

/// The figures of a mode.
#[derive(Clone, Copy)]
pub(crate) struct VideoMode {
    pub(crate) clock_hz: u32,
    pub(crate) h: Axis,
    pub(crate) v: Axis,
}

impl VideoMode {
    pub(super) fn from_raw(vm: &bindings::videomode) -> Self {
        Self {
            clock_hz: vm.pixelclock.try_into().unwrap_or(u32::MAX),
            h: Axis {
                active: vm.hactive,
                front_porch: vm.hfront_porch,
                sync_len: vm.hsync_len,
                back_porch: vm.hback_porch,
            },
            v: Axis {
                active: vm.vactive,
                front_porch: vm.vfront_porch,
                sync_len: vm.vsync_len,
                back_porch: vm.vback_porch,
            },
        }
    }
}

/// The kernel's `enum display_flags`.
///
/// `true` is active high, or the rising edge, and [`None`] leaves the choice to the host.
#[derive(Clone, Copy)]
pub(crate) struct DisplayFlags {
    pub(crate) hsync: Option<bool>,
    pub(crate) vsync: Option<bool>,
    pub(crate) de: Option<bool>,
    pub(crate) pixdata_edge: Option<bool>,
    pub(crate) sync_edge: Option<bool>,
    pub(crate) interlaced: bool,
    pub(crate) doublescan: bool,
    pub(crate) doubleclk: bool,
}

impl DisplayFlags {
    fn raw(&self) -> bindings::display_flags {
        [
            (self.hsync, HSYNC_HIGH, HSYNC_LOW),
            (self.vsync, VSYNC_HIGH, VSYNC_LOW),
            (self.de, DE_HIGH, DE_LOW),
            (self.pixdata_edge, PIXDATA_POSEDGE, PIXDATA_NEGEDGE),
            (self.sync_edge, SYNC_POSEDGE, SYNC_NEGEDGE),
            (Some(self.interlaced), INTERLACED, 0),
            (Some(self.doublescan), DOUBLESCAN, 0),
            (Some(self.doubleclk), DOUBLECLK, 0),
        ]
        .iter()
        .fold(0, |flags, &(level, high, low)| {
            flags | level.map_or(0, |level| if level { high } else { low })
        })
    }
}

/// A mode with its polarities, and the clocks at which it may also run.
#[derive(Clone)]
pub(crate) struct Timing {
    pub(crate) mode: VideoMode,
    pub(crate) flags: DisplayFlags,
    pub(crate) clocks_hz: RangeInclusive<u32>,
}

impl Timing {
    pub(super) fn videomode(&self) -> bindings::videomode {
        let VideoMode { clock_hz, h, v } = self.mode;

        bindings::videomode {
            pixelclock: clock_hz as c_ulong,
            hactive: h.active,
            hfront_porch: h.front_porch,
            hback_porch: h.back_porch,
            hsync_len: h.sync_len,
            vactive: v.active,
            vfront_porch: v.front_porch,
            vback_porch: v.back_porch,
            vsync_len: v.sync_len,
            flags: self.flags.raw(),
        }
    }

    pub(super) fn display_timing(&self) -> bindings::display_timing {
        let VideoMode { clock_hz, h, v } = self.mode;
        let entry = |min, typ, max| bindings::timing_entry { min, typ, max };
        let fixed = |value| entry(value, value, value);

        bindings::display_timing {
            pixelclock: entry(*self.clocks_hz.start(), clock_hz, *self.clocks_hz.end()),
            hactive: fixed(h.active),
            hfront_porch: fixed(h.front_porch),
            hback_porch: fixed(h.back_porch),
            hsync_len: fixed(h.sync_len),
            vactive: fixed(v.active),
            vfront_porch: fixed(v.front_porch),
            vback_porch: fixed(v.back_porch),
            vsync_len: fixed(v.sync_len),
            flags: self.flags.raw(),
        }
    }
}
