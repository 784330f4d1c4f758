// SPDX-License-Identifier: GPL-2.0

//! The figures that describe a panel.

use core::ffi::CStr;

use super::{
    line::Lines,
    solver::solve_all,
    timing::{
        Mode,
        Modes,
        Window, //
    },
    units::{
        Millis,
        Range,
        Spread, //
    },
};

/// One of the two ways to spread a colour's bits over the LVDS lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The least significant bits come first.
    Vesa,
    /// The most significant bits come first.
    Jeida,
}

/// A value of `data-mapping`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mapping {
    /// The order of the bits.
    pub order: Order,
    /// The bits per colour.
    pub bpc: u32,
}

impl Mapping {
    /// Every mapping that DRM knows, with its name.
    pub const ALL: [(&'static str, Self); 5] = [
        ("jeida-18", Self::new(Order::Jeida, 6)),
        ("vesa-24", Self::new(Order::Vesa, 8)),
        ("jeida-24", Self::new(Order::Jeida, 8)),
        ("vesa-30", Self::new(Order::Vesa, 10)),
        ("jeida-30", Self::new(Order::Jeida, 10)),
    ];

    /// Creates a mapping.
    pub const fn new(order: Order, bpc: u32) -> Self {
        Self { order, bpc }
    }
}

/// The power sequence, under the names of the Chi Mei datasheets.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct Delays {
    /// The greatest time from switching VCC to its being valid.
    pub t1: Millis,
    /// The greatest time from VCC on to LVDS valid. VCC is the supply of the panel's logic.
    pub t2: Option<Millis>,
    /// The least time from valid VCC to LVDS.
    pub t2_min: Millis,
    /// The least time from LVDS stopped to VCC off.
    pub t3_min: Millis,
    /// The greatest time from LVDS stopped to VCC off.
    pub t3: Option<Millis>,
    /// The least time from VCC off to on, in which the panel's logic discharges and resets.
    pub t4: Millis,
    /// The least time from LVDS valid to backlight on, in which the picture settles.
    pub t5: Millis,
    /// The least time from backlight off to LVDS stopped.
    pub t6: Millis,
    /// The least time from valid VCC to the release of a reset pin.
    pub reset_hold: Millis,
    /// The least time from there to LVDS.
    pub reset_to_video: Millis,
}

impl Delays {
    /// The sequence of a panel that asks for no wait.
    pub const NONE: Self = Self {
        t1: Millis(0),
        t2: None,
        t2_min: Millis(0),
        t3_min: Millis(0),
        t3: None,
        t4: Millis(0),
        t5: Millis(0),
        t6: Millis(0),
        reset_hold: Millis(0),
        reset_to_video: Millis(0),
    };
}

/// The least times of a backlight converter, whose supply is VBL and whose on/off pin is BLON.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct ConverterDelays {
    /// From VBL on to BLON on.
    pub ton: Millis,
    /// From BLON off to on.
    pub ton1: Millis,
    /// From BLON off to VBL off.
    pub toff: Millis,
    /// From VBL on to the start of the PWM, and from there to BLON on.
    pub tpwm: Millis,
}

/// A backlight converter that is built into the panel.
#[derive(Clone, Copy, Debug)]
pub struct Converter {
    /// Its supply, in µV.
    pub vbl: Option<Spread>,
    /// The frequency of its PWM.
    pub dimming_hz: Option<Spread>,
    /// The least duty that gives steady light.
    pub min_duty_percent: u32,
    /// Its sequence.
    pub delays: ConverterDelays,
}

impl Converter {
    /// A converter of which nothing is known.
    pub const UNKNOWN: Self = Self {
        vbl: None,
        dimming_hz: None,
        min_duty_percent: 10,
        delays: ConverterDelays {
            ton: Millis(0),
            ton1: Millis(0),
            toff: Millis(0),
            tpwm: Millis(0),
        },
    };
}

/// Modes in which a panel can show 3D.
#[derive(Clone, Copy, Debug)]
pub struct Stereo {
    /// Their frame rates.
    pub hz: Range,
    /// Their vertical totals.
    pub vtotal: Range,
}

impl Stereo {
    /// Returns whether `mode` is one of them.
    pub fn allows(&self, mode: &Mode) -> bool {
        self.hz.times(1000).contains(mode.rate().0) && self.vtotal.contains(mode.v.total())
    }
}

/// A register that turns a feature on and off.
#[derive(Clone, Copy, Debug)]
pub struct Register {
    /// The panel's 7-bit I2C address.
    pub address: u16,
    /// The register's index.
    pub index: u8,
}

/// A panel that the driver knows by its compatible.
#[derive(Debug)]
pub struct Model {
    /// The name on its label.
    pub name: &'static str,
    /// Its compatible.
    pub compatible: &'static CStr,
    /// The width and height of the active area, in mm.
    pub size_mm: (u32, u32),
    /// The modes that it accepts.
    pub window: Window,
    /// The frame rates that it is offered with, in mHz, the preferred one first.
    pub rates: &'static [u32],
    /// The mapping that it takes with SELLVDS open.
    pub mapping: Mapping,
    /// What a high SELLVDS selects, if it has the pin.
    pub sellvds_high: Option<Order>,
    /// Its supply, in µV.
    pub vcc: Option<Spread>,
    /// The magnitudes of its RSDS rails in the order of [`Lines::RAILS`], in µV.
    pub rails: &'static [Spread],
    /// Its power sequence.
    pub delays: Delays,
    /// Its backlight converter.
    pub converter: Option<Converter>,
    /// The pins that it has and that no other field implies.
    pub pins: Lines,
    /// The modes in which it can show 3D.
    pub stereo: &'static [Stereo],
    /// The register of its local-dimming demo.
    pub demo: Option<Register>,
    /// Which of these figures no datasheet gives, in words for `tvpanel`.
    #[cfg(not(CONFIG_RUST))]
    pub assumed: &'static str,
    /// The properties for those figures, which may therefore be replaced in either direction.
    pub replaceable: &'static [&'static CStr],
    /// Whether its converter can be dimmed by a voltage, and has ADIM, which sets the lamp current.
    pub analog_inputs: bool,
}

impl Model {
    /// Returns the modes that it is offered with, for constants and tools.
    ///
    /// The driver solves for them at probe, in the same way as for a panel in the device tree.
    ///
    /// # Panics
    ///
    /// If a rate has no mode, which the table of models rules out at compile time.
    // In the kernel only a check at compile time calls it, which rustc 1.85 does not count.
    #[allow(dead_code)]
    pub const fn modes(&self) -> Modes {
        match solve_all(&self.window, self.rates) {
            Ok(modes) => modes,
            Err(_) => panic!("a frame rate has no mode in the model's timing window"),
        }
    }

    /// Returns the lines that a board can wire to this panel.
    pub fn lines(&self) -> Lines {
        use super::line::Line::*;

        let mut lines = self.pins | Lines::of(&[Vcc, Enable, Backlight]);

        lines.set(Sellvds, self.sellvds_high.is_some());
        lines.set(Mode3d, !self.stereo.is_empty());
        lines.set(Demo, self.demo.is_some());
        if !self.rails.is_empty() {
            lines = lines | Lines::RAILS;
        }
        if self.converter.is_some() {
            lines = lines | Lines::CONVERTER;
        }
        lines
    }
}
