// SPDX-License-Identifier: GPL-2.0

//! Each model in each mapping: its modes, what its connector learns, and on, off, on.

use std::cmp::Reverse;

use super::*;

fn check_modetest(run: &Run, sheet: &Sheet) {
    let output = &run.step("sh modetest").output;
    let mut modes: Vec<_> = output
        .iter()
        .filter(|line| line.contains(" type: "))
        .collect();

    assert_eq!(modes.len(), sheet.data.rates.len());
    assert!(modes[0].contains("preferred"));
    // DRM sorts the others by their rounded rates, and then by their clocks.
    modes.sort_by_key(|line| Reverse(line.split_whitespace().nth(2).map(|hz| (hz.len(), hz))));
    assert!(output.iter().any(|line| line.contains("LVDS-1")));
    for (index, (line, rate)) in modes.iter().zip(sheet.data.rates).enumerate() {
        let words = line.split_whitespace().skip(3).take(9);
        let mut figures: Vec<u32> = words.map(|word| word.parse().unwrap()).collect();

        figures.rotate_right(1);
        check_mode(&sheet.data, rate.hz(), &figures);
        assert_eq!(line.contains("preferred"), index == 0, "{line}");
    }
}

/// The values in `include/uapi/linux/media-bus-format.h`.
fn bus_format(order: &str, bits: u32) -> u32 {
    match (order, bits) {
        ("vesa", 24) => 0x1011,
        ("jeida", 24) => 0x1012,
        ("vesa", _) => 0x1026,
        _ => 0x1027,
    }
}

fn check_connector(run: &Run, sheet: &Sheet, path: &str, order: &str) {
    let ((width, height), format) = (sheet.data.size_mm, bus_format(order, sheet.bits()));

    // An LVDS connector, with DE high and the most significant bit first.
    let info = format!("type=7 size={width}x{height} format={format:#x} flags=0x12 orientation=-1");
    assert_eq!(run.values("info", path), [info]);
    assert_eq!(run.values("bpc", path), [sheet.data.bpc.to_string()]);
    assert_eq!(
        run.values("timings", path),
        [sheet.data.rates.len().to_string()]
    );

    let timings = run.values("timing", path);
    assert_eq!(timings.len(), 3);
    for (timing, mode) in timings.iter().zip(run.values("mode", path)) {
        let timing: Vec<u32> = timing
            .split(' ')
            .map(|word| word.parse().unwrap())
            .collect();
        let clocks = sheet
            .data
            .clock_khz
            .map(|khz| khz * 1000 * sheet.data.links);

        assert!([clocks[0], timing[0], timing[1], timing[2], clocks[2]].is_sorted());
        assert!(mode.starts_with(&format!("{} {} ", timing[1] / 1000, timing[3])));
    }
}

fn light(sheet: &'static Sheet, order: &str) {
    let panel = Panel::new(sheet).with(&format!("data-mapping = \"{order}-{}\";", sheet.bits()));
    let run = boot(
        panel,
        "sh modetest -M arcpgu -c
         write $BENCH inspect /a-panel
         on
         mark lit
         sleep 300
         off
         sleep 1200
         on 1
         on 2
         off
         sleep 200
         on 3
         on 4
         off
         sleep 2000",
    );

    check_modetest(&run, sheet);
    check_connector(&run, sheet, "/a-panel", order);

    run.assert_kept(&["T2", "T3", "T4", "T5", "T6", "LVDS-VCC", "pause"]);
    match sheet.limits.converter {
        Some(_) => run.assert_kept(&["Ton", "Ton1", "Toff", "TPWM", "order-on", "order-off"]),
        None => assert_eq!(run.edges(Backlight, true).len(), 5),
    }
    if sheet.pins().contains(&Sellvds) {
        assert_eq!(
            run.level(Sellvds, run.mark("lit")).is_on(),
            Some(order) == sheet.data.sellvds_high
        );
    }
    if !sheet.data.rails.is_empty() {
        run.assert_kept(&["rails"]);
    }

    let t4 = run.edges(Vcc, true)[0] - run.step("insmod panel_lvds_tv").start;
    assert!(
        ms(t4) >= sheet.limits.t4_min_ms.into(),
        "the first T4 is {} ms",
        ms(t4)
    );
    assert_eq!(run.on_at(run.mark("end")), []);
    assert_eq!(run.complaints(), [""; 0]);
}

macro_rules! scenarios {
    ($($model:ident: $sheet:ident $lamp:ident,)*) => {$(
        mod $model {
            #[test]
            fn vesa() {
                super::light(&super::$sheet, "vesa");
            }

            #[test]
            fn jeida() {
                super::light(&super::$sheet, "jeida");
            }
        }
    )*};
}

datasheets::with_sheets!(scenarios);

#[test]
fn the_default_mapping_is_that_of_the_open_pin() {
    let name = |sheet: &Sheet| sheet.name().replace('-', "");
    let panels = ALL.map(|sheet| Panel::new(sheet).named(&name(sheet)).host(Host::None));
    let script = ALL.map(|sheet| format!("write $BENCH inspect /{}-panel", name(sheet)));
    let run = Boot::new(panels).run(&script.join("\n"));

    for sheet in ALL {
        check_connector(
            &run,
            sheet,
            &format!("/{}-panel", name(sheet)),
            sheet.data.open_order,
        );
    }
}
