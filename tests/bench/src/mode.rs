// SPDX-License-Identifier: GPL-2.0

//! What a mode that the driver offers must be, by the transcribed datasheet.

/// Checks a mode, given as its clock in kHz and the eight figures of a modeline.
pub fn check_mode(sheet: &datasheets::Sheet, rate_hz: f64, figures: &[u32]) {
    let (clock, h, v) = (figures[0], &figures[1..5], &figures[5..9]);
    let links = sheet.links;
    let rate = f64::from(clock) * 1e3 / f64::from(h[3] * v[3]);
    let porch = |pair: &[u32], links| (1..=255).contains(&((pair[1] - pair[0]) / links));

    assert_eq!((h[0], v[0]), sheet.pixels);
    assert!(
        (rate / rate_hz - 1.0).abs() <= 20e-6,
        "{rate} Hz for {rate_hz}"
    );
    assert!(
        clock * 100 >= sheet.clock_khz[0] * links * 101,
        "{figures:?}"
    );
    assert!(
        clock * 100 <= sheet.clock_khz[2] * links * 99,
        "{figures:?}"
    );
    assert!(
        (sheet.htotal[0]..=sheet.htotal[2]).contains(&(h[3] / links)),
        "{figures:?}"
    );
    assert!(
        (sheet.vtotal[0]..=sheet.vtotal[2]).contains(&v[3]),
        "{figures:?}"
    );
    assert!(h.iter().all(|figure| figure % links == 0), "{figures:?}");
    assert!(h.windows(2).all(|pair| porch(pair, links)), "{figures:?}");
    assert!(v.windows(2).all(|pair| porch(pair, 1)), "{figures:?}");

    if sheet.pixels.0 == 1920 && [60.0, 100.0, 120.0].contains(&rate_hz) {
        assert_eq!((clock, h), (74_250 * links, &[1920, 2008, 2052, 2200][..]));
    }
}
