// SPDX-License-Identifier: GPL-2.0

//! The figures of each model.

use crate::sheet::{Converter, Pin::*, Rail, Rate, Rate::*, Sequence, Sheet, VBL_RISE_MS};

const TV_BANDS: [[u32; 2]; 2] = [[47, 53], [57, 63]];
const TV_RATES: &[Rate] = &[Whole(60), Ntsc(60), Whole(50), Whole(48), Ntsc(48)];
const VCC_12V: Option<[u32; 3]> = Some([10_800, 12_000, 13_200]);

const ASSUMED: Sequence = Sequence {
    t1_min_us: 500,
    t1_max_ms: 10,
    t2_max_ms: 50,
    t3_max_ms: 50,
    t4_min_ms: 1000,
    t5_min_ms: 500,
    t6_min_ms: 200,
    assumed: true,
};

const LED: Converter = Converter {
    vbl_typical_mv: 24_000,
    vbl_mv: [22_800, 25_200],
    vbl_rise_min_ms: Some(VBL_RISE_MS),
    ton_ms: 300,
    ton1_ms: 300,
    ton1_assumed: false,
    toff_ms: 300,
    tpwm_ms: 1,
    dimming_hz: [150, 160, 170],
    min_duty_percent: 10,
    lamp_khz: None,
};

pub const V315B5_LE3: Sheet = Sheet {
    name: "V315B5-LE3",
    compatible: "innolux,v315b5-le3",
    pixels: (1366, 768),
    size_mm: (698, 392),
    links: 1,
    bpc: 8,
    clock_khz: [60_000, 76_000, 82_000],
    htotal: [1442, 1560, 2006],
    vtotal: [776, 806, 1018],
    slow_vtotal: 806,
    bands_hz: TV_BANDS,
    rates: TV_RATES,
    vcc_mv: VCC_12V,
    rails: &[],
    open_order: "vesa",
    sellvds_high: Some("jeida"),
    pins: &[Sellvds, Err],
    sequence: Sequence {
        t1_min_us: 500,
        t1_max_ms: 10,
        t2_max_ms: 200,
        t3_max_ms: 1100,
        t4_min_ms: 500,
        t5_min_ms: 500,
        t6_min_ms: 100,
        assumed: false,
    },
    converter: Some(LED),
};

pub const V315B1_L04: Sheet = Sheet {
    name: "V315B1-L04",
    compatible: "innolux,v315b1-l04",
    pixels: (1366, 768),
    size_mm: (698, 392),
    links: 1,
    bpc: 8,
    clock_khz: [60_000, 86_000, 88_000],
    htotal: [1442, 1798, 1936],
    vtotal: [778, 795, 980],
    slow_vtotal: 795,
    bands_hz: TV_BANDS,
    rates: TV_RATES,
    vcc_mv: Some([4500, 5000, 5500]),
    rails: &[],
    open_order: "jeida",
    sellvds_high: Some("jeida"),
    pins: &[Sellvds, Odsel, Rpf],
    sequence: ASSUMED,
    converter: Some(Converter {
        vbl_typical_mv: 24_000,
        vbl_mv: [22_800, 26_400],
        vbl_rise_min_ms: None,
        ton_ms: 500,
        ton1_ms: 500,
        ton1_assumed: true,
        toff_ms: 500,
        tpwm_ms: 0,
        dimming_hz: [161, 164, 167],
        min_duty_percent: 20,
        lamp_khz: Some([39, 43]),
    }),
};

pub const V320B1_L07: Sheet = Sheet {
    name: "V320B1-L07",
    compatible: "innolux,v320b1-l07",
    pixels: (1366, 768),
    size_mm: (709, 399),
    links: 1,
    bpc: 8,
    clock_khz: [60_000, 86_000, 88_000],
    htotal: [1442, 1798, 1936],
    vtotal: [778, 795, 888],
    slow_vtotal: 795,
    bands_hz: TV_BANDS,
    rates: TV_RATES,
    vcc_mv: None,
    rails: &[
        Rail {
            pin: V33,
            typical_mv: 3300,
            range_mv: [3100, 3500],
        },
        Rail {
            pin: Vaa,
            typical_mv: 13_500,
            range_mv: [13_200, 13_800],
        },
        Rail {
            pin: Vref,
            typical_mv: 12_500,
            range_mv: [12_300, 12_700],
        },
        Rail {
            pin: Vgl,
            typical_mv: 5500,
            range_mv: [5000, 6000],
        },
        Rail {
            pin: Vgh,
            typical_mv: 23_000,
            range_mv: [22_000, 24_000],
        },
    ],
    open_order: "vesa",
    sellvds_high: None,
    pins: &[],
    sequence: ASSUMED,
    converter: None,
};

pub const V315H1_P02: Sheet = Sheet {
    name: "V315H1-P02",
    compatible: "innolux,v315h1-p02",
    pixels: (1920, 1080),
    size_mm: (698, 393),
    links: 2,
    bpc: 8,
    clock_khz: [60_000, 74_250, 80_000],
    htotal: [1050, 1100, 1150],
    vtotal: [1115, 1125, 1135],
    slow_vtotal: 1125,
    bands_hz: TV_BANDS,
    rates: TV_RATES,
    vcc_mv: VCC_12V,
    rails: &[],
    open_order: "vesa",
    sellvds_high: Some("vesa"),
    pins: &[Sellvds],
    sequence: ASSUMED,
    converter: None,
};

pub const V315H3_LS2: Sheet = Sheet {
    name: "V315H3-LS2",
    compatible: "innolux,v315h3-ls2",
    pixels: (1920, 1080),
    size_mm: (698, 393),
    links: 4,
    bpc: 10,
    clock_khz: [60_000, 74_250, 80_000],
    htotal: [520, 550, 670],
    vtotal: [1090, 1125, 1395],
    slow_vtotal: 1350,
    bands_hz: [[94, 106], [114, 126]],
    rates: &[Whole(120), Ntsc(120), Whole(100), Whole(96), Ntsc(96)],
    vcc_mv: VCC_12V,
    rails: &[],
    open_order: "vesa",
    sellvds_high: Some("vesa"),
    pins: &[Sellvds, LdEn, ScnEn, Mode3d, Demo, Err],
    sequence: ASSUMED,
    converter: Some(Converter {
        tpwm_ms: 100,
        ..LED
    }),
};
