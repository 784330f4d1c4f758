// SPDX-License-Identifier: GPL-2.0

//! What needs the kernel with KASAN, lockdep, kmemleak and failing allocations.

use bench::mainline::TIMING;
use datasheets::Pin;
use tvpanel::judge::{ConverterLimits, Limits};

use super::*;

#[test]
fn each_allocation_of_the_probe_fails() {
    // One supplier of each kind, since the others take the same path.
    let panel = Panel::new(&V315H3_LS2).without(&[Vbl, Sellvds, LdEn, ScnEn]);
    let run = boot(
        panel.host(Host::Direct),
        "write /sys/kernel/debug/failslab/ignore-gfp-wait 0
         write /sys/kernel/debug/failslab/verbose 0
         starve $DRIVER a-panel
         write $HOST 1
         mark lit
         write $HOST 0",
    );
    let counts: Vec<u32> = run
        .step("starve")
        .output
        .iter()
        .map(|count| count.parse().unwrap())
        .collect();

    println!(
        "{} allocations, of which {} fail the probe",
        counts[0], counts[1]
    );
    assert!(counts[1] >= 20);
    assert_eq!(run.edges(Vcc, true).len(), 1);
    assert!(run.level(Blon, run.mark("lit")).is_on());
    run.assert_kept(&["T5", "T6"]);
}

/// A made-up panel that is quick enough to be cycled a thousand times in real time.
static QUICK: Sheet = Sheet {
    data: datasheets::Sheet {
        pins: &[Pin::LdEn, Pin::ScnEn, Pin::Err],
        ..datasheets::V315B5_LE3
    },
    limits: Limits {
        t2_max_ms: None,
        t3_max_ms: None,
        t4_min_ms: 2,
        t5_min_ms: 3,
        t6_min_ms: 1,
        converter: Some(ConverterLimits {
            ton_ms: 2,
            ton1_ms: 2,
            toff_ms: 2,
            tpwm_ms: 1,
            settle_ms: 100,
            dimming_hz: None,
            min_duty_percent: 10,
        }),
    },
};

#[test]
fn a_thousand_power_cycles_race_with_writers_and_rebinding() {
    let described = format!(
        r#"compatible = "panel-lvds-tv"; data-mapping = "vesa-24"; width-mm = <1>; height-mm = <1>;
           power-off-min-ms = <2>; video-to-backlight-min-ms = <3>;
           backlight-off-to-video-off-min-ms = <1>; {TIMING}"#
    );
    let quick = |panel: Panel| panel.stating_rise(Vcc, 100).with(&described);
    let a = Panel::new(&QUICK).host(Host::Direct).stating_rise(Vbl, 100);
    let a = quick(a).with(
        "vbl-to-blon-min-ms = <2>; blon-off-min-ms = <2>; blon-off-to-vbl-off-min-ms = <2>;
         pwm-delay-min-ms = <1>; pwms = <&_pwm 0 100000 0>;",
    );
    let b = quick(Panel::new(&QUICK))
        .named("b")
        .without(&[Vbl, Pwm, Blon, Err])
        .wired(Backlight);
    let run = Boot::new([a, b]).real_time().run(
        "race try write $BL/brightness 7; sleep 43; try write $BL/brightness 200; sleep 59
         race try write $BL/bl_power 4; sleep 3; try write $BL/bl_power 0; sleep 157
         race try write $PANEL/local_dimming 1; sleep 53; try write $PANEL/local_dimming 0; try read $STATE; sleep 101
         race write $BENCH drive a.err 1; write $BENCH drive a.err 0; sleep 97
         race sleep 2000; write $DRIVER/unbind a-panel; write $DRIVER/bind a-panel
         race on; connector; write /sys/class/backlight/b-backlight/bl_power 0; off; sleep 700
         until 1100 try write $HOST 1; write $HOST 0
         join
         race try on; try connector; off; sleep 10
         rmmod panel_lvds_tv
         join",
    );
    let (cycles, lit) = (run.edges(Vcc, true).len(), run.edges(Blon, true).len());

    println!("{cycles} power cycles, {lit} of them lit");
    assert!(cycles >= 1000 && lit >= 500);
    assert_eq!(run.on_at(run.mark("end")), []);
    // The host starts LVDS even if an unbind has made its `prepare` fail.
    run.assert_kept_in(0..run.mark("end"), &["LVDS-VCC", "T6"]);
}
