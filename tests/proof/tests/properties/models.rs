// SPDX-License-Identifier: GPL-2.0

//! The models against their datasheets.

use proof::{
    datasheet::{Figures, Sheet, SHEETS},
    models::MODELS,
    spec::{timing::Window, units::Range},
};

use crate::{
    inputs::{total, window},
    solver::{brute_force, has_rate, is_legal, kodi_hz, rank},
};

pub fn sheet_window(sheet: &Sheet) -> Window {
    let [slow, fast] = sheet.bands_hz;
    let window = window(
        sheet.links,
        (sheet.pixels.0 / sheet.links, sheet.pixels.1),
        [sheet.clock_khz.map(|khz| khz * 1000), sheet.htotal],
        [sheet.vtotal[0], sheet.vtotal[2]],
        &[
            [slow[0], slow[1], sheet.slow_vtotal],
            [fast[0], fast[1], sheet.vtotal[1]],
        ],
    );

    Window {
        shunned_line_hz: sheet
            .shunned_line_hz()
            .map(|[min, max]| Range::new(min, max)),
        ..window
    }
}

#[test]
fn every_model_has_a_transcription() {
    assert_eq!(
        MODELS.map(|model| model.name)[..],
        SHEETS.map(|sheet| sheet.name)[..],
        "the tables in models/mod.rs and tests/datasheets/src/lib.rs differ"
    );
}

#[test]
fn figures_are_the_datasheets() {
    for sheet in &SHEETS {
        let model = sheet.model(&MODELS);

        assert_eq!(model.compatible.to_str(), Ok(sheet.compatible));
        assert_eq!(
            (model.size_mm, model.mapping.bpc),
            (sheet.size_mm, sheet.bpc)
        );
        assert_eq!(
            format!("{:?}", model.window),
            format!("{:?}", sheet_window(sheet))
        );
        sheet.check_times(model).unwrap();
    }
}

#[test]
fn modes_are_legal_and_nearest_to_the_typical_totals() {
    for sheet in &SHEETS {
        let window = sheet_window(sheet);
        let modes = sheet.model(&MODELS).modes();

        assert_eq!(modes.as_slice().len(), sheet.rates.len(), "{}", sheet.name);
        for (mode, rate) in modes.as_slice().iter().zip(sheet.rates) {
            let name = format!("{} {mode}", sheet.name);
            let (frames, seconds) = rate.fraction();
            let typical_v = if rate.hz() >= sheet.bands_hz[1][0].into() {
                sheet.vtotal[1]
            } else {
                sheet.slow_vtotal
            };
            let millihertz = frames * 1000 / seconds;
            let best = brute_force(&window, typical_v, millihertz);

            assert!(has_rate(mode, (frames, seconds), 20), "{name}");
            assert!(is_legal(&window, mode), "{name}");
            assert_eq!(
                Some(rank(&window, typical_v, millihertz, mode)),
                best,
                "{name}"
            );
        }
    }
}

#[test]
fn kodi_reads_every_rate_rightly() {
    let mut misread = Vec::new();

    for sheet in &SHEETS {
        for (mode, rate) in sheet
            .model(&MODELS)
            .modes()
            .as_slice()
            .iter()
            .zip(sheet.rates)
        {
            if (kodi_hz(mode) - rate.hz()).abs() > 1e-6 {
                misread.push(format!("{} {mode}", sheet.name));
            }
        }
    }
    assert_eq!(misread, [""; 0]);
}

#[test]
fn full_hd_keeps_the_standard_timings() {
    for (name, index, clock_hz, totals) in [
        ("V315H1-P02", 0, 148_500_000, (2200, 1125)),
        ("V315H3-LS2", 0, 297_000_000, (2200, 1125)),
        ("V315H3-LS2", 2, 297_000_000, (2200, 1350)),
    ] {
        let model = MODELS.iter().find(|model| model.name == name).unwrap();
        let mode = model.modes().as_slice()[index];

        assert_eq!(
            (mode.clock_hz, (total(&mode.h), total(&mode.v))),
            (clock_hz, totals)
        );
        assert_eq!(
            (mode.h.front, mode.h.sync, mode.h.back),
            (88, 44, 148),
            "{name}"
        );
        if totals.1 == 1125 {
            assert_eq!(
                (mode.v.front, mode.v.sync, mode.v.back),
                (4, 5, 36),
                "{name}"
            );
        }
    }
}
