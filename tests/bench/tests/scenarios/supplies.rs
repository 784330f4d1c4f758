// SPDX-License-Identifier: GPL-2.0

//! Supplies as real boards have them: slow to rise, adjustable, and off since the boot.

use super::*;

/// The time from the first rise of one signal to that of another.
fn gap(run: &Run, from: Signal, to: Signal) -> u64 {
    run.edges(to, true)[0] - run.edges(from, true)[0]
}

#[test]
fn nothing_meets_a_supply_that_is_still_rising() {
    let run = boot(
        Panel::new(&V315B5_LE3).with(r#"data-mapping = "jeida-24";"#),
        "on",
    );

    assert_takes(gap(&run, Vcc, Sellvds), 10.0);
    assert_takes(gap(&run, Vcc, Lvds), 10.0);
    // The PWM is written TPWM and one period before BLON, and starts within that period.
    assert!((1.0..7.5).contains(&ms(gap(&run, Pwm, Blon))));
    run.assert_kept(&["T7", "LVDS-VCC", "Ton", "TPWM"]);
}

#[test]
fn each_rail_is_valid_before_the_next_is_switched() {
    let run = boot(Panel::new(&V320B1_L07), "on");

    for pair in [V33, Vaa, Vref, Vgl, Vgh, Lvds].windows(2) {
        assert_takes(gap(&run, pair[0], pair[1]), 2.0);
    }
    run.assert_kept(&["rails", "T2"]);
}

#[test]
fn a_stated_rise_replaces_the_datasheets_longest() {
    let panel = Panel::new(&V315B1_L04)
        .stating_rise(Vcc, 1000)
        .rising_in(Vbl, 4000)
        .part("vbl", "regulator-enable-ramp-delay = <4000>;");
    let run = boot(panel, "on");

    assert_takes(gap(&run, Vcc, Lvds), 1.0);
    assert_takes(gap(&run, Vbl, Blon), 504.0);
    run.assert_kept(&["LVDS-VCC", "Ton"]);
}

#[test]
fn a_stated_rise_is_kept_where_the_regulators_driver_ignores_it() {
    let panel = Panel::new(&V315B5_LE3).recording_regulators();
    let run = boot(panel.stating_rise(Vcc, 15_000), "on");

    assert_takes(gap(&run, Vcc, Lvds), 15.0);
}

#[test]
fn an_enable_pin_that_switches_vcc_is_given_its_rise() {
    let always_on = |panel: Panel| {
        panel
            .wired(Enable)
            .rising_in(Enable, 10_000)
            .left_on(&[Vcc])
            .part("vcc", "regulator-always-on;")
    };
    let model = Panel::new(&V315H1_P02);
    let generic = Panel::new(&V315H1_P02)
        .without(&[Sellvds])
        .with(&described("power-rise-max-ms = <10>;"));

    for panel in [model, generic] {
        let run = boot(always_on(panel), "sleep 2000\non");

        assert_takes(run.edges(Lvds, true)[0] - run.step("on").start, 10.0);
        assert_takes(gap(&run, Enable, Lvds), 10.0);
    }
}

#[test]
fn a_start_up_delay_counts_in_the_warning_about_t2() {
    let run = boot(Panel::new(&V315H1_P02).stating_rise(Vcc, 60_000), "on");
    let warnings = run.complaints();

    assert_eq!(run.broken(), ["T2"]);
    assert!(
        warnings.len() == 1 && warnings[0].contains("T2"),
        "{warnings:?}"
    );
    assert!(warnings[0].contains("start-up delay of 60 ms"));
}

/// A `pwm-regulator` of 5 V to this many µV as VCC, whose PWM is logged as `a.control`.
fn pwm_regulator(max_microvolts: u32, script: &str) -> Run {
    let nodes = format!(
        r#"/ {{
            control: control {{
                compatible = "test,bench-pwm"; #pwm-cells = <3>; label = "a.control";
            }};
            adjustable: adjustable {{
                compatible = "pwm-regulator"; pwms = <&control 0 10000 0>;
                pwm-dutycycle-unit = <10000>; pwm-dutycycle-range = <0 10000>;
                regulator-name = "adjustable"; regulator-min-microvolt = <5000000>;
                regulator-max-microvolt = <{max_microvolts}>;
            }};
        }};"#
    );
    let panel = Panel::new(&V315B5_LE3).host(Host::Direct);

    Boot::new([panel.with("power-supply = <&adjustable>;")])
        .nodes(&nodes)
        .run(&format!("insmod pwm-regulator\nsleep 100\n{script}"))
}

#[test]
fn a_pwm_regulator_is_set_as_near_to_the_typical_voltage_as_it_goes() {
    for (max, wanted) in [(13.5, 12.0), (13.0, 12.0), (12.5, 12.0), (11.5, 11.5)] {
        let run = pwm_regulator(
            (max * 1e6) as u32,
            "repeat 2 write $HOST 1; write $HOST 0; sleep 2000",
        );
        let levels = run.values("level", "a.control");
        let duties = levels
            .iter()
            .filter_map(|level| level.strip_suffix("/10000"));
        let volts: Vec<_> = duties
            .map(|duty| 5.0 + (max - 5.0) * duty.parse::<f64>().unwrap() / 1e4)
            .collect();

        assert_eq!(volts.len(), 2, "{levels:?}");
        assert!(
            volts.iter().all(|volts| (volts - wanted).abs() < 0.01),
            "{volts:?}"
        );
        assert_eq!(run.complaints(), [""; 0]);
    }
}

#[test]
fn a_pwm_regulator_that_cannot_reach_the_range_is_refused() {
    let run = pwm_regulator(9_000_000, "");

    assert!(run.complaints()[0].contains("but the panel needs 10.8 to 13.2 V"));
    assert!(run
        .values("level", "a.control")
        .iter()
        .all(|level| *level == "0"));
}

#[test]
fn the_first_t4_counts_from_the_boot_if_the_firmware_says_so() {
    // The enable pin floats, which must not count as a panel that was on.
    let panel = Panel::new(&V315H1_P02).wired(Enable);
    let run = boot(
        panel.with("power-off-min-ms = <6000>; power-off-at-boot-ms = <1000>;"),
        "on",
    );

    assert_takes(run.edges(Vcc, true)[0], 5000.0);
}

#[test]
fn the_firmware_is_not_believed_about_a_panel_that_is_on() {
    // It goes off a while after the encoder's probe.
    let panel = Panel::new(&V315B5_LE3).left_on(&[Vcc]);
    let run = boot(
        panel.with("power-off-at-boot-ms = <9000>;"),
        "sleep 900\non",
    );

    assert_takes(run.edges(Vcc, true)[0] - run.edges(Vcc, false)[0], 500.0);
}

#[test]
fn a_rebind_keeps_t4_although_it_counts_from_the_boot() {
    let panel = Panel::new(&V315B5_LE3).host(Host::Direct);
    let run = boot(
        panel.with("power-off-at-boot-ms = <9000>;"),
        "write $HOST 1\nwrite $HOST 0\nwrite $DRIVER/unbind a-panel\nwrite $DRIVER/bind a-panel
         write $HOST 1",
    );

    assert!(ms(run.edges(Vcc, true)[1] - run.edges(Vcc, false)[0]) < 600.0);
    run.assert_kept(&["T4"]);
}
