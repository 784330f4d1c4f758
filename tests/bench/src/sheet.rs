// SPDX-License-Identifier: GPL-2.0

//! The bench's own transcription of the datasheets. Nothing here comes from the driver.

use tvpanel::judge::{ConverterLimits, Limits};

use crate::Signal::{self, *};

pub struct Sheet {
    pub name: &'static str,
    pub pixels: (u32, u32),
    pub size_mm: (u32, u32),
    pub links: u32,
    pub bits: u32,
    /// The least and the greatest, per link.
    pub clock_khz: (u32, u32),
    /// The least and the greatest, per link.
    pub htotal: (u32, u32),
    pub vtotal: (u32, u32),
    pub rates_hz: [f64; 5],
    pub vcc_volts: f64,
    /// What a high SELLVDS selects, and what an open one does.
    pub sellvds: (&'static str, &'static str),
    /// Its lines other than VCC and the converter's inputs.
    pub pins: &'static [Signal],
    pub limits: Limits,
    pub dimming_hz: u32,
}

const TV: [f64; 5] = [60.0, 60.0 / 1.001, 50.0, 48.0, 48.0 / 1.001];

const LED: ConverterLimits = ConverterLimits {
    ton_ms: 300,
    ton1_ms: 300,
    toff_ms: 300,
    tpwm_ms: 1,
    settle_ms: 100,
    dimming_hz: Some((150, 170)),
    min_duty_percent: 10,
};

const fn assumed(converter: Option<ConverterLimits>) -> Limits {
    Limits {
        t2_max_ms: Some(50),
        t3_max_ms: Some(50),
        t4_min_ms: 1000,
        t5_min_ms: 500,
        t6_min_ms: 200,
        converter,
    }
}

pub const V315B5_LE3: Sheet = Sheet {
    name: "v315b5-le3",
    pixels: (1366, 768),
    size_mm: (698, 392),
    links: 1,
    bits: 24,
    clock_khz: (60_000, 82_000),
    htotal: (1442, 2006),
    vtotal: (776, 1018),
    rates_hz: TV,
    vcc_volts: 12.0,
    sellvds: ("jeida", "vesa"),
    pins: &[Sellvds, Err],
    limits: Limits {
        t2_max_ms: Some(200),
        t3_max_ms: Some(1100),
        t4_min_ms: 500,
        t5_min_ms: 500,
        t6_min_ms: 100,
        converter: Some(LED),
    },
    dimming_hz: 160,
};

pub const V315B1_L04: Sheet = Sheet {
    name: "v315b1-l04",
    clock_khz: (60_000, 88_000),
    htotal: (1442, 1936),
    vtotal: (778, 980),
    vcc_volts: 5.0,
    sellvds: ("jeida", "jeida"),
    pins: &[Sellvds, Odsel, Rpf],
    limits: assumed(Some(ConverterLimits {
        ton_ms: 500,
        ton1_ms: 500,
        toff_ms: 500,
        tpwm_ms: 0,
        settle_ms: 100,
        dimming_hz: Some((161, 167)),
        min_duty_percent: 20,
    })),
    dimming_hz: 164,
    ..V315B5_LE3
};

pub const V320B1_L07: Sheet = Sheet {
    name: "v320b1-l07",
    size_mm: (709, 399),
    vtotal: (778, 888),
    sellvds: ("none", "vesa"),
    pins: &[V33, Vaa, Vref, Vgl, Vgh],
    limits: assumed(None),
    ..V315B1_L04
};

pub const V315H1_P02: Sheet = Sheet {
    name: "v315h1-p02",
    pixels: (1920, 1080),
    size_mm: (698, 393),
    links: 2,
    clock_khz: (60_000, 80_000),
    htotal: (1050, 1150),
    vtotal: (1115, 1135),
    sellvds: ("vesa", "vesa"),
    pins: &[Sellvds],
    limits: assumed(None),
    ..V315B5_LE3
};

pub const V315H3_LS2: Sheet = Sheet {
    name: "v315h3-ls2",
    links: 4,
    bits: 30,
    htotal: (520, 670),
    vtotal: (1090, 1395),
    rates_hz: [120.0, 120.0 / 1.001, 100.0, 96.0, 96.0 / 1.001],
    pins: &[Sellvds, LdEn, ScnEn, Mode3d, Err],
    limits: assumed(Some(ConverterLimits {
        tpwm_ms: 100,
        ..LED
    })),
    ..V315H1_P02
};

pub const ALL: [&Sheet; 5] = [
    &V315B5_LE3,
    &V315B1_L04,
    &V320B1_L07,
    &V315H1_P02,
    &V315H3_LS2,
];

impl Sheet {
    /// The typical voltage of a supply, by magnitude.
    pub fn volts(&self, signal: Signal) -> Option<f64> {
        Some(match signal {
            Vcc => self.vcc_volts,
            Vbl => 24.0,
            V33 => 3.3,
            Vaa => 13.5,
            Vref => 12.5,
            Vgl => 5.5,
            Vgh => 23.0,
            _ => return None,
        })
    }
}
