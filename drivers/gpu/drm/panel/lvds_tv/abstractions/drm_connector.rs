// SPDX-License-Identifier: GPL-2.0

//! Tells a connector about its panel.
//!
//! C header: [`include/drm/drm_connector.h`](srctree/include/drm/drm_connector.h)

use kernel::{
    error::to_result,
    prelude::*, //
};

use super::{
    bindings,
    videomode::Timing, //
};

/// The media bus formats of LVDS. SPWG is the mapping that is also called VESA.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(crate) enum BusFormat {
    Rgb666Spwg = bindings::MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
    Rgb888Spwg = bindings::MEDIA_BUS_FMT_RGB888_1X7X4_SPWG,
    Rgb888Jeida = bindings::MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA,
    Rgb101010Spwg = bindings::MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG,
    Rgb101010Jeida = bindings::MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA,
}

/// What a connector learns of a panel, its modes aside.
#[derive(Clone, Copy)]
pub(crate) struct DisplayInfo {
    pub(crate) size_mm: (u32, u32),
    /// The bits per colour.
    pub(crate) bpc: u32,
    pub(crate) bus_format: BusFormat,
    /// Whether each lane's bits are sent in reverse.
    pub(crate) mirror: bool,
    /// Degrees counter-clockwise.
    pub(crate) rotation: Option<u32>,
}

impl DisplayInfo {
    pub(super) fn orientation(&self) -> bindings::drm_panel_orientation {
        match self.rotation {
            Some(0) => bindings::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_NORMAL,
            Some(90) => bindings::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_RIGHT_UP,
            Some(180) => bindings::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP,
            Some(270) => bindings::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_LEFT_UP,
            _ => bindings::drm_panel_orientation_DRM_MODE_PANEL_ORIENTATION_UNKNOWN,
        }
    }
}

/// A connector whose modes are being probed.
///
/// # Invariants
///
/// The pointer is valid, and the caller of `get_modes` holds the lock for its list of modes.
pub(super) struct Connector(*mut bindings::drm_connector);

impl Connector {
    /// # Safety
    ///
    /// `raw` must be the argument of a `get_modes` call that outlasts the result.
    pub(super) unsafe fn from_raw(raw: *mut bindings::drm_connector) -> Self {
        // INVARIANT: By the safety requirements.
        Self(raw)
    }

    /// Sets the display information, with the bus flags of `timing`.
    pub(super) fn describe(&mut self, info: &DisplayInfo, timing: &Timing) -> Result {
        let mut flags = 0;

        // SAFETY: Both pointers are valid.
        unsafe { bindings::drm_bus_flags_from_videomode(&timing.videomode(), &mut flags) };
        flags |= match info.mirror {
            true => bindings::drm_bus_flags_DRM_BUS_FLAG_DATA_LSB_TO_MSB,
            false => bindings::drm_bus_flags_DRM_BUS_FLAG_DATA_MSB_TO_LSB,
        };

        // SAFETY: The connector is valid, and may be changed by the type invariants.
        to_result(unsafe {
            bindings::lvds_tv_connector_describe(
                self.0,
                info.size_mm.0,
                info.size_mm.1,
                info.bpc,
                info.bus_format as u32,
                flags,
                info.orientation(),
            )
        })
    }

    /// Adds a probed mode.
    pub(super) fn add_mode(
        &mut self,
        info: &DisplayInfo,
        timing: &Timing,
        preferred: bool,
    ) -> Result {
        // SAFETY: The connector is valid, and so is its device.
        let raw = unsafe { bindings::drm_mode_create(bindings::lvds_tv_connector_dev(self.0)) };
        // SAFETY: If it is not NULL, the new mode is zeroed and ours alone.
        let mode = unsafe { raw.as_mut() }.ok_or(ENOMEM)?;

        // SAFETY: Both pointers are valid.
        unsafe { bindings::drm_display_mode_from_videomode(&timing.videomode(), mode) };
        mode.width_mm = info.size_mm.0.try_into().unwrap_or(u16::MAX);
        mode.height_mm = info.size_mm.1.try_into().unwrap_or(u16::MAX);
        mode.type_ = bindings::DRM_MODE_TYPE_DRIVER as u8;
        if preferred {
            mode.type_ |= bindings::DRM_MODE_TYPE_PREFERRED as u8;
        }

        // SAFETY: By the type invariants the list may be changed. It takes the mode over.
        unsafe { bindings::drm_mode_probed_add(self.0, raw) };
        Ok(())
    }
}
