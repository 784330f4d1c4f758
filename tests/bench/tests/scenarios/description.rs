// SPDX-License-Identifier: GPL-2.0

//! What the probe says about a doubtful node, and the modes that it offers on a given clock.

use bench::mainline::TIMING;

use super::*;

#[test]
fn an_unread_property_is_named_once_however_often_the_probe_is_deferred() {
    let timing = TIMING.replace("hactive", "de-activ = <1>; hactive");
    let panel = Panel::new(&V315B5_LE3)
        .host(Host::Direct)
        .part("pwm", "bench,late;")
        .with(&format!(
            r#"label = "tv"; power-of-min-ms = <900>; prepare-delay-ms = <20>; {timing}"#
        ));
    let run = Boot::new([panel]).argument("fw_devlink=off").run_bare(
        "insmod bench_fixture\ninsmod panel_lvds_tv\nsleep 100
         read /sys/kernel/debug/devices_deferred
         write /sys/bus/platform/drivers/bench-pwm/bind a-pwm\nsleep 100\nread $STATE",
    );

    assert!(run.reads("devices_deferred")[0].contains("pwms: waiting"));
    for line in [
        "power-of-min-ms: is not read here; move or remove it, or see what tvpanel check proposes",
        "prepare-delay-ms: is not read here; move or remove it, or see what tvpanel check proposes",
        "panel-timing/de-activ: is not read here; move or remove it, or see what tvpanel check proposes",
    ] {
        assert_eq!(run.logged(line).len(), 1, "{line}");
    }
    assert_eq!(run.logged("is not read here").len(), 3);
}

#[test]
fn a_given_clock_makes_every_rate_that_it_can() {
    for (sheet, khz, count, note) in [
        (&V315B5_LE3, 74_250, 5, None),
        (&V315B1_L04, 74_250, 5, None),
        (
            &V315H1_P02,
            148_500,
            2,
            Some("no mode at 50, 48, 47.952 Hz"),
        ),
    ] {
        let panel = Panel::new(sheet).with(&format!("pixel-clock-hz = <{khz}000>;"));
        let run = boot(panel, "connector");
        let output = run.step("connector").output.iter();
        let modes: Vec<_> = output.filter(|line| line.starts_with("mode ")).collect();
        let notes = run.logged("pixel-clock-hz: ");

        assert_eq!(modes, vec![&format!("mode {khz} kHz"); count]);
        assert_eq!(notes.len(), note.iter().count());
        assert!(note.is_none_or(|note| notes[0].contains(note)), "{notes:?}");
    }
}

#[test]
fn a_timing_that_beats_with_the_lamp_gets_a_warning() {
    let timing = TIMING.replace("75442000", "62868000");
    let run = boot(Panel::new(&V315B1_L04).with(&timing), "on");

    assert_eq!(run.logged("panel-timing: a line rate of 40.3 kHz").len(), 1);
}

#[test]
fn solving_adds_little_to_the_probe() {
    let load = |panel| {
        let run = boot(panel, "read $STATE");
        let step = run.step("insmod panel_lvds_tv");

        ms(step.end - step.start)
    };
    let given = load(Panel::new(&V315B5_LE3).with(TIMING));

    for more in ["", "pixel-clock-hz = <74250000>;"] {
        let solved = load(Panel::new(&V315B5_LE3).with(more));

        println!("{solved} ms to load with '{more}', {given} ms with a panel-timing");
        assert!(solved - given < 5.0);
    }
}
