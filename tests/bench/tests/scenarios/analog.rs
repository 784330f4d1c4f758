// SPDX-License-Identifier: GPL-2.0

//! The V315B1-L04's inputs that take a voltage: analogue dimming, and ADIM.

use super::*;

#[test]
fn analogue_dimming_uses_the_period_as_given_and_the_whole_range() {
    let mut panel = Panel::new(&V315B1_L04).with("analog-dimming; pwms = <&_pwm 0 50000 0>;");
    panel.extras.analog_dimming = true;

    let set = |value| format!("write $BL/brightness {value}\nsleep 1\nmark {value}\n");
    let run = boot(
        panel,
        &format!(
            "on\nsleep 200\n{}{}off\non\nmark again\n{}",
            set(51),
            set(0),
            set(255)
        ),
    );

    assert_eq!(
        ["51", "0", "again"].map(|mark| duty(&run, run.mark(mark))),
        [20.0, 0.0, 0.0]
    );
    assert_eq!(
        run.level(Pwm, run.edges(Blon, true)[0]),
        Level::Pwm {
            period_ns: 50_000,
            duty_ns: 50_000
        }
    );
    assert!(run.level(Blon, run.mark("again")).is_on());
    // The filter has 100 ms to settle before the lamp is lit.
    assert_takes(run.edges(Blon, true)[0] - run.edges(Pwm, true)[0], 100.0);
    assert_eq!(run.complaints(), [""; 0]);
    run.assert_kept(&["Ton", "order-on"]);
}

fn with_adim(panel: Panel, controller: &str, script: &str) -> Run {
    let panel =
        panel.with(r#"pwms = <&_pwm 0 6097560 0>, <&adim 0 33000 0>; pwm-names = "pdim", "adim";"#);

    Boot::new([panel])
        .nodes(&format!(
            r#"/ {{ adim: adim {{ compatible = "test,bench-pwm"; #pwm-cells = <3>;
                                  label = "a.adim"; {controller} }}; }};"#
        ))
        .run(script)
}

#[test]
fn adim_sets_the_lamp_current() {
    let set = |value| format!("try write $PANEL/lamp_current_percent {value}\nsleep 10\n");
    let run = with_adim(
        Panel::new(&V315B1_L04),
        "",
        &format!(
            "read $PANEL/lamp_current_percent\non\nsleep 200\n{}off\nsleep 2000\n{}on
             read $PANEL/lamp_current_percent\noff\n{}",
            ["110", "80", "90", "79", "111", "-1", "high"]
                .map(set)
                .concat(),
            set("105"),
            sleep::SUSPEND,
        ),
    );
    let refused = run
        .all("write", "")
        .into_iter()
        .filter(|write| write.result != "ok");
    // One nanosecond of duty is 0.1 mV. The datasheet has 0 V, 1.6 V and 3.3 V.
    let mut duties: Vec<_> = run
        .values("level", "a.adim")
        .iter()
        .filter_map(|level| level.strip_suffix("/33000"))
        .collect();

    duties.dedup();
    assert_eq!(
        duties,
        ["0", "16000", "33000", "0", "8000", "0", "24500", "0"]
    );
    assert_eq!(run.reads("percent"), ["100", "105"]);
    assert_eq!(refused.count(), 4);
    for event in run.events.iter().filter(|event| event.name == "a.adim") {
        assert!(event.value.starts_with('0') || run.level(Vbl, event.at).is_on());
    }
    assert_eq!(run.on_at(sleep::asleep(&run)), []);
    run.assert_kept(&["Ton", "order-on", "order-off"]);
}

#[test]
fn the_boot_loaders_lamp_current_is_kept() {
    let panel = Panel::new(&V315B1_L04)
        .host(Host::None)
        .left_on(&[Vcc, Lvds, Vbl, Blon])
        .part("pwm", "bench,running = <6097560 6097560>;");
    let run = with_adim(
        panel,
        "bench,running = <33000 8000>;",
        "sleep 1000\nread $PANEL/lamp_current_percent",
    );
    let changes = run
        .events
        .iter()
        .filter(|event| event.kind == "level" && event.name == "a.adim");

    assert_eq!(run.reads("percent"), ["90"]);
    assert_eq!(
        changes.filter(|event| event.at < run.mark("end")).count(),
        0
    );
}
