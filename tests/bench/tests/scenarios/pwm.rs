// SPDX-License-Identifier: GPL-2.0

//! PWM controllers that refuse things: to suspend while they run, a polarity, a period.

use super::{
    sleep::{asleep, SUSPEND},
    *,
};

fn inverted(panel: Panel) -> Panel {
    panel
        .part("pwm", "bench,inverter;")
        .with("pwms = <&_pwm 0 6250000 1>;")
}

/// Suspends a lit panel, which the fixture's PWM allows only if it has been stopped.
fn sleep_through(panel: Panel, lamp: Signal) -> Run {
    let run = boot(
        panel.host(Host::Kms),
        &format!("on\nsleep 200\n{SUSPEND}\nsleep 600"),
    );

    assert!(!run.level(Vbl, asleep(&run)).is_on());
    assert!(run.level(lamp, run.mark("end")).is_on());
    run
}

#[test]
fn the_pwm_stops_for_sleep_when_only_vbl_keeps_the_lamp_dark() {
    let run = sleep_through(Panel::new(&V315B5_LE3).without(&[Blon]), Pwm);

    run.assert_kept(&["T5", "T6", "Toff"]);
}

#[test]
fn an_inverted_pwm_stops_for_sleep_and_is_low_again_before_vbl() {
    let run = sleep_through(inverted(Panel::new(&V315B5_LE3)), Blon);

    // Behind an inverter a stopped PWM is high, as it is before the probe, and VBL is off then.
    assert!(run.level(Pwm, asleep(&run)).is_full());
    assert_eq!(run.broken(), ["TPWM", "order-on"]);
    for on in run.edges(Vbl, true) {
        assert!(!run.level(Pwm, on).is_on());
    }
    for rise in run.edges(Pwm, true) {
        assert!(!run.level(Blon, rise).is_on());
    }
}

#[test]
fn the_pwm_stops_at_unbind() {
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!("on\noff\nwrite $DRIVER/unbind a-panel\n{SUSPEND}"),
    );

    assert_eq!(run.on_at(asleep(&run)), []);
    run.assert_kept(&["order-off"]);
}

#[test]
fn the_pwm_keeps_running_where_nothing_else_keeps_the_lamp_dark() {
    let panel = Panel::new(&V315B5_LE3)
        .without(&[Blon])
        .left_on(&[Vbl])
        .part("vbl", "regulator-always-on;");
    let run = boot(
        inverted(panel),
        "on\nsleep 50\noff\ntry write /sys/power/state freeze\nwrite $DRIVER/unbind a-panel",
    );

    assert!(run.step("write /sys/power").result.contains("os error 16"));
    assert_eq!(run.edges(Pwm, true).len(), 1);
    assert!(!run.level(Pwm, run.mark("end")).is_on());
}

#[test]
fn the_duty_is_inverted_for_a_controller_that_cannot() {
    let panel = inverted(Panel::new(&V315B5_LE3)).part("pwm", "bench,no-inversion;");
    let run = boot(
        panel.with("default-brightness = <51>;"),
        "mark probed\non\nmark lit\noff\nsleep 2000\nmark off",
    );

    assert_eq!(
        ["probed", "lit", "off"].map(|mark| duty(&run, run.mark(mark))),
        [0.0, 28.0, 0.0]
    );
    assert_eq!(run.complaints(), [""; 0]);
    run.assert_kept(&["T5", "order-on", "order-off"]);
}

#[test]
fn a_period_that_the_controller_refuses_fails_the_probe_by_name() {
    let panel = Panel::new(&V315B5_LE3).host(Host::None);
    let run = boot(
        panel.part("pwm", "bench,max-period-ns = <1000000>;"),
        "list $DRIVER",
    );
    let mut logged = run.complaints();

    logged.retain(|line| !line.contains("probe with driver"));
    assert!(
        logged.len() == 1 && logged[0].contains("pwms: the controller refuses a period of 6250000"),
        "{logged:?}"
    );
    assert!(!run.step("list").output.contains(&"a-panel".into()));
}

#[test]
fn a_controller_that_refuses_a_duty_of_0_is_disabled_behind_a_low_blon() {
    let panel = Panel::new(&V315B1_L04).part("pwm", "bench,no-zero; bench,no-inversion;");
    let run = boot(panel, "on\nmark lit\noff\non\noff\nsleep 2000");

    assert_eq!(duty(&run, run.mark("lit")), 100.0);
    assert_eq!(run.on_at(run.mark("end")), []);
    assert_eq!(run.complaints(), [""; 0]);
    run.assert_kept(&["T5", "T6", "TPWM", "order-on", "order-off"]);
}

#[test]
fn a_controller_that_refuses_a_duty_of_0_needs_blon() {
    let panel = Panel::new(&V315B5_LE3).without(&[Blon]).host(Host::None);
    let run = boot(
        panel.part("pwm", "bench,no-zero; bench,no-inversion;"),
        "list $DRIVER",
    );

    assert!(run.complaints()[0].contains("refuses a duty of 0"));
    assert!(run.complaints()[0].contains("add blon-gpios"));
    assert!(!run.step("list").output.contains(&"a-panel".into()));
}

#[test]
fn pwm_rcar_dims_and_turns_off_in_both_polarities() {
    const CONTROL: usize = 0x4f18_0000;

    let nodes = format!(
        r#"/ {{ rcar: pwm@{CONTROL:x} {{
            compatible = "renesas,pwm-rcar"; reg = <0 {CONTROL} 0 8>; clocks = <&apb>;
            #pwm-cells = <3>;
        }}; }};"#
    );
    let look = format!(
        "write $BENCH peek {CONTROL:x}\nwrite $BENCH peek {:x}",
        CONTROL + 4
    );

    // The share of the period that the pin is high for, unless the PWM is disabled: after the
    // probe, at full brightness, at the least, and when off.
    for (flags, wanted) in [
        (0, [None, Some(100), Some(10), None]),
        (1, [Some(100), Some(0), Some(90), Some(100)]),
    ] {
        let panel = Panel::new(&V315B5_LE3).with(&format!("pwms = <&rcar 0 6250000 {flags}>;"));
        let run = Boot::new([panel]).nodes(&nodes).run_bare(&format!(
            "$SUPPLIERS\ninsmod pwm-rcar\ninsmod panel_lvds_tv\n$HOSTS\n{look}\non\n{look}
             write $BL/brightness 0\nsleep 200\n{look}\noff\n{look}"
        ));
        let [control, count] =
            [CONTROL, CONTROL + 4].map(|at| run.values("peek", &format!("{at:x}")));
        let shares = control.iter().zip(count).map(|(control, count)| {
            let [control, count] = [control, count].map(|text| text.parse::<u32>().unwrap());
            let share = f64::from(count & 0x3ff) / f64::from(count >> 16);

            (control & 1 == 1).then(|| (share * 100.0).round() as u32)
        });

        assert_eq!(shares.collect::<Vec<_>>(), wanted);
        assert_eq!(run.complaints(), [""; 0]);
    }
}

#[test]
fn a_controller_that_the_boot_loader_left_running_keeps_its_polarity() {
    // As `pwm-imx-tpm` on the i.MX93.
    let running = "bench,keeps-polarity; bench,running = <6250000 6250000>;";
    let run = boot(
        inverted(Panel::new(&V315B5_LE3)).part("pwm", running),
        "on\nmark lit\noff\nsleep 2000",
    );

    assert_eq!(duty(&run, run.mark("lit")), 100.0);
    assert_eq!(run.complaints(), [""; 0]);
    run.assert_kept(&["T5", "order-on", "order-off"]);
}
