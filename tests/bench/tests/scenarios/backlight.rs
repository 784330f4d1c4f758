// SPDX-License-Identifier: GPL-2.0

//! The built-in converters and their backlight device.

use super::*;

const CONVERTER_RULES: [&str; 8] = [
    "Ton",
    "Ton1",
    "Toff",
    "TPWM",
    "order-on",
    "order-off",
    "settle",
    "dimming",
];

fn class_device(sheet: &'static Sheet) {
    let limits = sheet.limits.converter.unwrap();
    let run = boot(
        Panel::new(sheet).with("default-brightness = <51>;"),
        "list $PANEL/backlight
         read $BL/type
         read $BL/scale
         read $BL/max_brightness
         read $BL/brightness
         on
         mark default
         sleep 200
         write $BL/brightness 0
         sleep 7
         mark least
         write $BL/brightness 255
         sleep 7
         mark full
         write $BL/bl_power 4
         mark dark
         write $BL/bl_power 0
         sleep 1000
         write $BL/bl_power 4
         sleep 1000
         mark unpowered
         off
         on
         mark still-dark
         write $BL/bl_power 0
         sleep 1000
         off
         sleep 1000",
    );
    let least = f64::from(limits.min_duty_percent);
    let (lit, dark) = (run.edges(Blon, true), run.edges(Blon, false));

    assert_eq!(run.step("list").output, ["a-panel"]);
    assert_eq!(run.reads(""), ["raw", "linear", "255", "51"]);
    assert_eq!(
        duty(&run, run.mark("default")),
        least + (100.0 - least) / 5.0
    );
    assert_eq!(duty(&run, run.mark("least")), least);
    assert!(run.level(Blon, run.mark("least")).is_on());
    assert_eq!(duty(&run, run.mark("full")), 100.0);
    assert!(!run.level(Blon, run.mark("dark")).is_on());
    assert_takes(lit[1] - dark[0], limits.ton1_ms.into());
    assert!(!run.level(Vbl, run.mark("unpowered")).is_on());
    // A lamp that has long been dark costs the host no wait, and `bl_power` outlasts a commit.
    assert!(ms(run.mark("still-dark") - run.mark("unpowered")) < 5.0);
    assert!(!run.level(Blon, run.mark("still-dark")).is_on());
    assert_eq!(lit.len(), 3);
    run.assert_kept(&CONVERTER_RULES);
}

/// Writes at every 35 ms of T4, T5, the lit time, T6, Toff and the hold of VCC, and after them.
fn writes_in_every_phase(sheet: &'static Sheet) {
    let mut script = String::new();
    let offsets = (0..3200).step_by(35);

    for (cycle, offset) in offsets.clone().enumerate() {
        let writes = match cycle % 3 {
            0 => "",
            1 => "; write $BL/bl_power 4; write $BL/bl_power 0",
            _ => "; write $BL/bl_power 4; sleep 40; write $BL/bl_power 0",
        };

        script += &format!(
            "spawn sleep {offset}; write $BL/brightness {cycle}{writes}
             on\nsleep 400\noff\nsleep 900\njoin\n"
        );
    }
    let run = boot(Panel::new(sheet), &(script + "on\nmark last"));
    let least = f64::from(sheet.limits.converter.unwrap().min_duty_percent);
    let last = least + (100.0 - least) * (offsets.count() - 1) as f64 / 255.0;

    run.assert_kept(&CONVERTER_RULES);
    run.assert_kept(&["T3", "T4", "T5", "T6", "duty"]);
    assert!(run
        .all("write", "")
        .iter()
        .all(|write| ms(write.end - write.start) < 5.0));
    assert!((duty(&run, run.mark("last")) - last).abs() < 0.1);
}

macro_rules! for_each_converter {
    ($($model:ident: $sheet:ident $lamp:ident,)*) => {
        $(for_each_converter!($lamp $model $sheet);)*
    };
    (no_converter $model:ident $sheet:ident) => {};
    (converter $model:ident $sheet:ident) => {
        mod $model {
            #[test]
            fn class_device() {
                super::class_device(&super::$sheet);
            }

            #[test]
            fn writes_in_every_phase() {
                super::writes_in_every_phase(&super::$sheet);
            }
        }
    };
}

datasheets::with_sheets!(for_each_converter);

#[test]
fn userspace_cannot_light_a_panel_that_is_off() {
    let script = |device| {
        let light = format!(
            "write {device}/bl_power 4\nwrite {device}/bl_power 0\nwrite {device}/brightness 9"
        );

        format!("{light}\nsleep 2000\non\noff\n{light}\nsleep 2000\n{light}\nsleep 2000")
    };

    for (sheet, lamp, device) in [
        (&V315B5_LE3, Blon, "$BL"),
        (&V315H1_P02, Backlight, "/sys/class/backlight/a-backlight"),
    ] {
        let run = boot(Panel::new(sheet), &script(device));

        assert_eq!(run.edges(lamp, true).len(), 1);
        run.assert_kept(&["T5", "T6"]);
    }
}

#[test]
fn inverted_polarity_holds_also_when_off() {
    let panel = Panel::new(&V315B5_LE3)
        .part("pwm", "bench,inverter;")
        .with("pwms = <&_pwm 0 6250000 1>; default-brightness = <0>;");
    let run = boot(
        panel,
        "mark probed\non\nmark lit\noff\nsleep 2000\nmark off",
    );

    assert_eq!(duty(&run, run.step("insmod panel").start), 100.0);
    assert_eq!(
        ["probed", "lit", "off"].map(|mark| duty(&run, run.mark(mark))),
        [0.0, 10.0, 0.0]
    );
    run.assert_kept(&["order-on", "order-off"]);
}

#[test]
fn a_period_of_20_khz_is_replaced_with_one_warning() {
    let run = boot(
        Panel::new(&V315B1_L04).with("pwms = <&_pwm 0 50000 0>;"),
        "on\noff\non",
    );
    let warnings = run.complaints();

    assert_eq!(warnings.len(), 1);
    assert!(
        warnings[0].contains("pwms: a period of 50000 ns") && warnings[0].contains("161 to 167")
    );
    assert!(matches!(
        run.level(Pwm, run.mark("end")),
        Level::Pwm {
            period_ns: 6_097_560,
            ..
        }
    ));
    run.assert_kept(&["dimming"]);
}

#[test]
fn every_subset_of_the_converter_works() {
    let unwired: [&[Signal]; 7] = [
        &[Vbl],
        &[Pwm],
        &[Blon],
        &[Vbl, Pwm],
        &[Vbl, Blon],
        &[Pwm, Blon],
        &[Vbl, Pwm, Blon],
    ];
    let panels = unwired.iter().enumerate().map(|(index, unwired)| {
        let panel = Panel::new(&V315H3_LS2)
            .named(&format!("p{index}"))
            .host(Host::Direct);

        panel.without(&[Err]).without(unwired)
    });
    let script = (0..unwired.len()).map(|index| {
        let host = format!("write /sys/bus/platform/devices/p{index}-host/on");

        format!(
            "try read /sys/class/backlight/p{index}-panel/max_brightness
             {host} 1\nsleep 50\n{host} 0\n{host} 1\nsleep 50\n{host} 0\nsleep 1000\n"
        )
    });
    let run = Boot::new(panels).run(&script.collect::<String>());

    assert_eq!(
        run.reads("max_brightness"),
        ["255", "1", "255", "1", "255", "1", ""]
    );
    for (index, unwired) in unwired.iter().enumerate() {
        let report = run.judge(index, 0..run.mark("end"));
        let lit = report.rule("T5").unwrap().measurements.iter();

        assert!(report.broken().is_empty(), "without {unwired:?}\n{report}");
        assert_eq!(lit.len(), if unwired.len() == 3 { 0 } else { 2 });
        // A PWM that lights the lamp does so at the end of its period.
        let by_pwm = unwired.contains(&Blon) && !unwired.contains(&Pwm);
        let late = if by_pwm { 6.3 } else { 2.0 };
        for t5 in lit {
            assert!((500.0..500.0 + late).contains(&ms(t5.to_ns - t5.from_ns)));
        }
    }
}

fn converter_fault(panel: Panel, latency_ms: f64) {
    let run = boot(
        panel,
        r#"sh printf '#!/bin/sh\n[ -z "$BACKLIGHT_FAULT" ] || echo $ACTION $BACKLIGHT_FAULT >>/uevents' >/helper
         sh busybox chmod +x /helper
         write /sys/kernel/uevent_helper /helper
         write $BENCH drive a.err 1
         sleep 2000
         on
         sleep 90
         write $BENCH drive a.err 0
         sleep 1500
         read $PANEL/backlight_fault
         mark fault
         write $BENCH drive a.err 1
         sleep 2000
         write $BENCH drive a.err 0
         write $BL/bl_power 4
         write $BL/bl_power 0
         sleep 2000
         read $PANEL/backlight_fault
         mark dark
         off
         on
         sleep 2000
         read $PANEL/backlight_fault
         read /uevents"#,
    );
    let dark = run.edges(Blon, false);

    assert_eq!(run.reads("backlight_fault"), ["0", "1", "0"]);
    assert_eq!(run.reads("uevents"), ["change 1\nchange 0"]);
    assert_eq!(run.complaints().len(), 1);
    assert_eq!(run.logged("reports a fault").len(), 1);
    assert!(dark[0] > run.mark("fault") && ms(dark[0] - run.mark("fault")) < latency_ms);
    assert_eq!(run.on_at(run.mark("dark")), [Vcc]);
    assert!(run.level(Blon, run.mark("end")).is_on());
    run.assert_kept(&["order-off", "Toff"]);
}

#[test]
fn a_fault_by_interrupt() {
    // Without SMP, the fixture's simulated interrupt waits for the next tick of 4 ms.
    converter_fault(Panel::new(&V315B5_LE3), 6.0);
}

#[test]
fn a_fault_by_polling() {
    converter_fault(
        Panel::new(&V315B5_LE3).part("gpio", "bench,no-interrupts;"),
        1002.0,
    );
}

#[test]
fn brightnessctl_and_systemd_backlight_work() {
    let systemd = "sh SYSTEMD_LOG_TARGET=console LD_LIBRARY_PATH=$(echo /usr/lib/*/systemd) \
                   /usr/lib/systemd/systemd-backlight";
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!(
            "on
             sleep 200
             sh brightnessctl -d a-panel set 40%
             sleep 7
             mark set
             {systemd} save backlight:a-panel
             write $BL/brightness 255
             {systemd} load backlight:a-panel
             sleep 7
             mark restored"
        ),
    );

    assert_eq!(
        ["set", "restored"].map(|mark| duty(&run, run.mark(mark))),
        [46.0; 2]
    );
}
