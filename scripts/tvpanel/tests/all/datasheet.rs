// SPDX-License-Identifier: GPL-2.0

//! The transcribed datasheets in the terms of these tests.

#[path = "../../../../tests/bench/src/limits.rs"]
mod limits;

use datasheets::Sheet;
use serde_json::Value;
use tvpanel::judge::Limits;

pub use limits::limits;

pub const V315B5: Limits = limits(&datasheets::V315B5_LE3);

/// The least and the greatest of a triple, as JSON's numbers are read.
pub fn ends([min, _, max]: [u32; 3]) -> [u64; 2] {
    [min.into(), max.into()]
}

/// Asserts that a mode, as the command prints it in JSON, is legal and near `rate`.
pub fn assert_takes(sheet: &Sheet, mode: &Value, rate: f64, ppm: f64) {
    let links = u64::from(sheet.links);
    let parts = |axis: &str| {
        ["active", "front_porch", "sync", "back_porch"]
            .map(|part| mode[axis][part].as_u64().unwrap())
    };
    let (h, v) = (parts("horizontal"), parts("vertical"));
    let (htotal, vtotal): (u64, u64) = (h.iter().sum(), v.iter().sum());
    let clock = mode["clock_hz"].as_u64().unwrap();
    let within = |value, [min, max]: [u64; 2], scale| (min * scale..=max * scale).contains(&value);
    assert_eq!(
        [h[0], v[0]],
        [sheet.pixels.0, sheet.pixels.1].map(u64::from)
    );
    assert!(within(clock, ends(sheet.clock_khz), links * 1000), "{mode}");
    assert!(within(htotal, ends(sheet.htotal), links), "{mode}");
    assert!(within(vtotal, ends(sheet.vtotal), 1), "{mode}");
    assert!(
        h[1..]
            .iter()
            .all(|&part| part % links == 0 && within(part, [1, 255], links)),
        "{mode}"
    );
    assert!(
        v[1..].iter().all(|&part| within(part, [1, 255], 1)),
        "{mode}"
    );
    let found = clock as f64 / (htotal * vtotal) as f64;
    assert!((found / rate - 1.0).abs() * 1e6 <= ppm, "{mode}");
}
