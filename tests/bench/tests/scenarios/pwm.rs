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
