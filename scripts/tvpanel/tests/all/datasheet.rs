// SPDX-License-Identifier: GPL-2.0

//! The datasheets' figures, transcribed apart from the driver's.

use serde_json::Value;
use tvpanel::judge::{ConverterLimits, Limits};

pub struct Sheet {
    pub name: &'static str,
    pub pixels: [u64; 2],
    pub links: u64,
    /// The least and the greatest, as are the totals. The clock and the H total are per link.
    pub clock_mhz: [u64; 2],
    pub htotal: [u64; 2],
    pub vtotal: [u64; 2],
    pub rates: [f64; 5],
    pub vcc_mv: Option<[u64; 2]>,
    pub limits: Limits,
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

pub const V315B5: Limits = Limits {
    t2_max_ms: Some(200),
    t3_max_ms: Some(1100),
    t4_min_ms: 500,
    t5_min_ms: 500,
    t6_min_ms: 100,
    converter: Some(LED),
};

const ASSUMED: Limits = Limits {
    t2_max_ms: Some(50),
    t3_max_ms: Some(50),
    t4_min_ms: 1000,
    t5_min_ms: 500,
    t6_min_ms: 200,
    converter: None,
};

pub const SHEETS: [Sheet; 5] = [
    Sheet {
        name: "V315B5-LE3",
        pixels: [1366, 768],
        links: 1,
        clock_mhz: [60, 82],
        htotal: [1442, 2006],
        vtotal: [776, 1018],
        rates: TV,
        vcc_mv: Some([10_800, 13_200]),
        limits: V315B5,
    },
    Sheet {
        name: "V315B1-L04",
        pixels: [1366, 768],
        links: 1,
        clock_mhz: [60, 88],
        htotal: [1442, 1936],
        vtotal: [778, 980],
        rates: TV,
        vcc_mv: Some([4500, 5500]),
        limits: Limits {
            converter: Some(ConverterLimits {
                ton_ms: 500,
                ton1_ms: 500,
                toff_ms: 500,
                tpwm_ms: 0,
                settle_ms: 100,
                dimming_hz: Some((161, 167)),
                min_duty_percent: 20,
            }),
            ..ASSUMED
        },
    },
    Sheet {
        name: "V320B1-L07",
        pixels: [1366, 768],
        links: 1,
        clock_mhz: [60, 88],
        htotal: [1442, 1936],
        vtotal: [778, 888],
        rates: TV,
        vcc_mv: None,
        limits: ASSUMED,
    },
    Sheet {
        name: "V315H1-P02",
        pixels: [1920, 1080],
        links: 2,
        clock_mhz: [60, 80],
        htotal: [1050, 1150],
        vtotal: [1115, 1135],
        rates: TV,
        vcc_mv: Some([10_800, 13_200]),
        limits: ASSUMED,
    },
    Sheet {
        name: "V315H3-LS2",
        pixels: [1920, 1080],
        links: 4,
        clock_mhz: [60, 80],
        htotal: [520, 670],
        vtotal: [1090, 1395],
        rates: [120.0, 120.0 / 1.001, 100.0, 96.0, 96.0 / 1.001],
        vcc_mv: Some([10_800, 13_200]),
        limits: Limits {
            converter: Some(ConverterLimits {
                tpwm_ms: 100,
                ..LED
            }),
            ..ASSUMED
        },
    },
];

impl Sheet {
    /// Asserts that a mode, as the command prints it in JSON, is legal and near `rate`.
    pub fn assert_takes(&self, mode: &Value, rate: f64, ppm: f64) {
        let parts = |axis: &str| {
            ["active", "front_porch", "sync", "back_porch"]
                .map(|part| mode[axis][part].as_u64().unwrap())
        };
        let (h, v) = (parts("horizontal"), parts("vertical"));
        let (htotal, vtotal): (u64, u64) = (h.iter().sum(), v.iter().sum());
        let clock = mode["clock_hz"].as_u64().unwrap();
        let within =
            |value, [min, max]: [u64; 2], scale| (min * scale..=max * scale).contains(&value);
        assert_eq!([h[0], v[0]], self.pixels);
        assert!(
            within(clock, self.clock_mhz, self.links * 1_000_000),
            "{mode}"
        );
        assert!(within(htotal, self.htotal, self.links), "{mode}");
        assert!(within(vtotal, self.vtotal, 1), "{mode}");
        assert!(
            h[1..]
                .iter()
                .all(|&part| part % self.links == 0 && within(part, [1, 255], self.links)),
            "{mode}"
        );
        assert!(
            v[1..].iter().all(|&part| within(part, [1, 255], 1)),
            "{mode}"
        );
        let found = clock as f64 / (htotal * vtotal) as f64;
        assert!((found / rate - 1.0).abs() * 1e6 <= ppm, "{mode}");
    }
}
