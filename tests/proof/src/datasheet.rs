// SPDX-License-Identifier: GPL-2.0

//! The panels' figures, transcribed apart from the driver's tables.

use crate::spec::{
    line::Line::{self, *},
    model::Model,
};

/// A millisecond, in the nanoseconds that all times here are counted in.
pub const MS: u64 = 1_000_000;

/// The longest rise of a converter's control signal.
pub const SETTLE: u64 = 100 * MS;

/// The period of a polled ERR pin, and of the tries at a stuck line.
pub const SECOND: u64 = 1000 * MS;

/// The order in which a panel gets power.
pub const POWER_ORDER: [Line; 7] = [Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable];

/// The option pins, which have no order among themselves.
pub const OPTION_PINS: [Line; 6] = [Sellvds, Odsel, Rpf, LdEn, ScnEn, Mode3d];

/// The order in which a lamp is lit.
pub const LAMP_ORDER: [Line; 4] = [Vbl, Pwm, Blon, Backlight];

/// The times of a panel and its converter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Times {
    pub t2: u64,
    pub t3: u64,
    pub t4: u64,
    pub t5: u64,
    pub t6: u64,
    pub ton: u64,
    pub ton1: u64,
    pub toff: u64,
    pub tpwm: u64,
}

impl Times {
    /// Takes T2 to T6, and Ton, Ton1, Toff and TPWM, in milliseconds.
    pub const fn ms(panel: [u64; 5], converter: [u64; 4]) -> Self {
        Self {
            t2: panel[0] * MS,
            t3: panel[1] * MS,
            t4: panel[2] * MS,
            t5: panel[3] * MS,
            t6: panel[4] * MS,
            ton: converter[0] * MS,
            ton1: converter[1] * MS,
            toff: converter[2] * MS,
            tpwm: converter[3] * MS,
        }
    }

    /// Returns how long VCC is held: three quarters of T3, each in whole milliseconds.
    pub fn hold(&self) -> u64 {
        3 * (self.t3 / MS / 4) * MS
    }
}

/// One panel. The clock and the horizontal figures are per link; triples are least, typical and
/// greatest.
#[derive(Debug)]
pub struct Sheet {
    pub name: &'static str,
    pub pixels: (u32, u32),
    pub size_mm: (u32, u32),
    pub links: u32,
    pub bpc: u32,
    pub clock_khz: [u32; 3],
    pub htotal: [u32; 3],
    pub vtotal: [u32; 3],
    /// The typical vertical total in the lower band of rates.
    pub slow_vtotal: u32,
    pub bands_hz: [[u32; 2]; 2],
    pub times: Times,
    /// The order of bits that a high SELLVDS selects.
    pub sellvds_high: Option<&'static str>,
    pub converter: bool,
    /// The lines that it has beside VCC and a converter's three.
    pub pins: &'static [Line],
}

const ASSUMED: [u64; 5] = [50, 50, 1000, 500, 200];
const TV_BANDS: [[u32; 2]; 2] = [[47, 53], [57, 63]];

pub static SHEETS: [Sheet; 5] = [
    Sheet {
        name: "V315B5-LE3",
        pixels: (1366, 768),
        size_mm: (698, 392),
        links: 1,
        bpc: 8,
        clock_khz: [60_000, 76_000, 82_000],
        htotal: [1442, 1560, 2006],
        vtotal: [776, 806, 1018],
        slow_vtotal: 806,
        bands_hz: TV_BANDS,
        times: Times::ms([200, 1100, 500, 500, 100], [300, 300, 300, 1]),
        sellvds_high: Some("jeida"),
        converter: true,
        pins: &[Sellvds, Err],
    },
    Sheet {
        name: "V315B1-L04",
        pixels: (1366, 768),
        size_mm: (698, 392),
        links: 1,
        bpc: 8,
        clock_khz: [60_000, 86_000, 88_000],
        htotal: [1442, 1798, 1936],
        vtotal: [778, 795, 980],
        slow_vtotal: 795,
        bands_hz: TV_BANDS,
        times: Times::ms(ASSUMED, [500, 500, 500, 0]),
        sellvds_high: Some("jeida"),
        converter: true,
        pins: &[Sellvds, Odsel, Rpf],
    },
    Sheet {
        name: "V320B1-L07",
        pixels: (1366, 768),
        size_mm: (709, 399),
        links: 1,
        bpc: 8,
        clock_khz: [60_000, 86_000, 88_000],
        htotal: [1442, 1798, 1936],
        vtotal: [778, 795, 888],
        slow_vtotal: 795,
        bands_hz: TV_BANDS,
        times: Times::ms(ASSUMED, [0; 4]),
        sellvds_high: None,
        converter: false,
        pins: &[V33, Vaa, Vref, Vgl, Vgh],
    },
    Sheet {
        name: "V315H1-P02",
        pixels: (1920, 1080),
        size_mm: (698, 393),
        links: 2,
        bpc: 8,
        clock_khz: [60_000, 74_250, 80_000],
        htotal: [1050, 1100, 1150],
        vtotal: [1115, 1125, 1135],
        slow_vtotal: 1125,
        bands_hz: TV_BANDS,
        times: Times::ms(ASSUMED, [0; 4]),
        sellvds_high: Some("vesa"),
        converter: false,
        pins: &[Sellvds],
    },
    Sheet {
        name: "V315H3-LS2",
        pixels: (1920, 1080),
        size_mm: (698, 393),
        links: 4,
        bpc: 10,
        clock_khz: [60_000, 74_250, 80_000],
        htotal: [520, 550, 670],
        vtotal: [1090, 1125, 1395],
        slow_vtotal: 1350,
        bands_hz: [[94, 106], [114, 126]],
        times: Times::ms(ASSUMED, [300, 300, 300, 100]),
        sellvds_high: Some("vesa"),
        converter: true,
        pins: &[Sellvds, LdEn, ScnEn, Mode3d, Demo, Err],
    },
];

impl Sheet {
    /// Returns the driver's description of this panel.
    pub fn model(&self, models: &[&'static Model]) -> &'static Model {
        let model = models.iter().find(|model| model.name == self.name);

        model.expect("the driver knows every panel")
    }

    /// Checks the times in the driver's description, of which T2 only ever shows in a warning.
    pub fn check_times(&self, model: &Model) -> Result<(), String> {
        let d = model.delays;
        let panel = [d.t2, d.t3, Some(d.t4), Some(d.t5), Some(d.t6)];
        let converter = model.converter.map(|converter| converter.delays);
        let times = Times::ms(
            panel.map(|time| time.map_or(0, |ms| ms.0.into())),
            converter.map_or([0; 4], |c| {
                [c.ton, c.ton1, c.toff, c.tpwm].map(|ms| ms.0.into())
            }),
        );

        (times == self.times)
            .then_some(())
            .ok_or_else(|| format!("{}: the model's times are not the datasheet's", self.name))
    }
}
