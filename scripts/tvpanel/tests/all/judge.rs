// SPDX-License-Identifier: GPL-2.0

//! The timeline and each rule of the judge.

use crate::{
    command::assert_has,
    datasheet::V315B5,
    script::{broken, timeline, TIGHT},
};
use tvpanel::{
    capture::Signal,
    judge::{judge, judge_within, Limits, Value, Verdict},
};

#[track_caller]
fn assert_breaks(script: &str, rules: &str) {
    let report = judge(&timeline(script), &V315B5);
    assert_eq!(broken(&report), rules, "{script}\n{report}");
}

fn verdict(script: &str, rule: &str) -> Verdict {
    judge(&timeline(script), &V315B5)
        .rule(rule)
        .unwrap()
        .verdict
}

#[test]
fn signals_have_their_documented_names() {
    let names = "vcc v33 vaa vref vgl vgh enable lvds sellvds odsel rpf ld-en scn-en mode-3d vbl pwm blon backlight err strap reset";
    let parsed: Vec<Signal> = names.split(' ').map(|name| name.parse().unwrap()).collect();
    assert_eq!(parsed, Signal::ALL);
    assert_eq!("LD_EN".parse(), Ok(Signal::LdEn));
    assert_has(&"vdd".parse::<Signal>().unwrap_err(), "use one of vcc, v33");
}

#[test]
fn a_timeline_sorts_its_changes_and_drops_repeats() {
    let sorted = timeline("+vbl 5 -vcc 1.5 +vcc +lvds +vbl pwm=0/100 5 -lvds 9");
    let lines: Vec<_> = sorted
        .to_string()
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        lines,
        [
            "before vbl high",
            "1.500 vcc high",
            "1.500 lvds high",
            "5.000 vcc low",
            "5.000 lvds low"
        ]
    );
    assert_eq!(sorted.end_ns(), 9_000_000);
}

#[test]
fn every_limit_is_kept_at_equality() {
    let report = judge(&timeline(TIGHT), &V315B5);
    let kept: Vec<_> = report
        .with(Verdict::Kept)
        .iter()
        .map(|rule| rule.name)
        .collect();
    assert_eq!(kept.join(" "), "T2 T3 T4 T5 T6 T7 T8 LVDS-VCC pause rails Ton Ton1 Toff TPWM order-on order-off settle dimming duty");
    for (rule, ms) in [
        ("T2", 200),
        ("T3", 1100),
        ("T4", 500),
        ("T5", 500),
        ("T6", 100),
        ("pause", 1300),
        ("Ton", 300),
        ("Ton1", 300),
        ("Toff", 300),
        ("TPWM", 1),
        ("settle", 100),
    ] {
        assert_eq!(
            report.rule(rule).unwrap().worst().unwrap().value,
            Value::Time(ms * 1_000_000),
            "{rule}"
        );
    }
}

#[test]
fn one_nanosecond_breaks_each_limit_unless_it_is_tolerated() {
    for (from, to, rules) in [
        ("200 +lvds", "200.000001 +lvds", "T2 T5"),
        ("3650 -lvds", "3649.999999 -lvds", "T3"),
        ("5250", "5249.999999", "T4"),
        (
            "200 +lvds 400 +vbl 401",
            "200 +lvds 400.000001 +vbl 402",
            "Ton",
        ),
        ("2899 +pwm 2900", "2800 +pwm 2899.999999", "T5"),
        ("1100 -lvds", "1099.999999 -lvds", "T6 pause"),
        ("3300", "3299.999999", "Ton1"),
        ("1300", "1299.999999", "Toff"),
        ("401", "400.999999", "TPWM"),
        ("2899", "2899.000001", "TPWM"),
        ("800 pwm", "799.999999 pwm", "settle"),
        ("pwm=625000/", "pwm=624999/", "duty"),
        ("3000000/6250000", "3000000/6666668", "dimming"),
        ("3000000/6250000", "3000000/5882351", "dimming"),
    ] {
        let script = TIGHT.replace(from, to);
        assert_breaks(&script, rules);
        assert_eq!(
            broken(&judge_within(&timeline(&script), &V315B5, 1)),
            "",
            "{to}"
        );
    }
    assert_breaks("0 pwm=3000000/6666667 200 pwm=3000000/5882352", "");
}

#[test]
fn the_order_of_pushes_counts_at_one_time() {
    for (from, to, rules) in [
        ("+enable +sellvds", "+sellvds +enable", "T7"),
        ("-sellvds -enable", "-enable -sellvds", "T8"),
        (
            "0 +vcc +enable +sellvds",
            "0 +enable +vcc +sellvds",
            "rails",
        ),
        ("-enable -vcc", "-vcc -enable", "rails"),
        ("1000 -blon -pwm", "1000 -pwm -blon", "order-off"),
    ] {
        let script = TIGHT.replace(from, to);
        assert_breaks(&script, rules);
        assert_eq!(
            broken(&judge_within(&timeline(&script), &V315B5, 1)),
            "",
            "{to}"
        );
    }
}

#[test]
fn what_a_capture_cannot_show_is_not_measured() {
    for script in ["", "+vcc +lvds +vbl +blon +sellvds 9000", "0 +vcc 100 -vcc"] {
        let report = judge(&timeline(script), &V315B5);
        assert_eq!(report.with(Verdict::NotMeasured).len(), 19, "{report}");
    }
    assert_eq!(verdict("+vcc +lvds 5 +blon", "T5"), Verdict::NotMeasured);
    assert_eq!(verdict("+pwm 0 +blon 50", "settle"), Verdict::NotMeasured);
    assert_eq!(verdict("0 +pwm", "dimming"), Verdict::NotMeasured);
    let unknown = judge(&timeline(TIGHT), &Limits::default());
    assert_eq!(unknown.rules.len(), 10);
    assert_eq!(unknown.summary(), "7 kept, 0 broken, 3 no limit");
}

#[test]
fn waits_that_outlast_the_capture_can_only_break() {
    assert_eq!(
        verdict("+vcc +lvds 0 -lvds 1100", "T3"),
        Verdict::NotMeasured
    );
    assert_breaks("+vcc +lvds 0 -lvds 1100.000001", "T3");
    assert_eq!(verdict("-lvds 0 +vcc 200", "T2"), Verdict::NotMeasured);
    assert_breaks("-lvds 0 +vcc 201", "T2");
    assert_breaks("-lvds 0 +vcc 201 -vcc", "T2");
}

#[test]
fn lvds_and_the_lamp_need_power() {
    assert_breaks("0 +lvds 1 +vcc", "LVDS-VCC");
    assert_breaks("+lvds 1 +vcc", "LVDS-VCC");
    assert_breaks("+vcc +lvds 0 -vcc", "LVDS-VCC");
    assert_breaks("+vcc -enable 0 +backlight", "LVDS-VCC");
    assert_breaks("+vcc +v33 -vgh 0 +lvds", "LVDS-VCC");
    assert_breaks("+vcc 0 +blon 10 +lvds", "T5");
    assert_breaks("+vcc +lvds +backlight 0 -lvds", "T6");
}

#[test]
fn rails_rise_in_order_and_fall_in_reverse() {
    let rails = ["vcc", "v33", "vaa", "vref", "vgl", "vgh"];
    let on = rails.map(|rail| format!("+{rail}"));
    let mut off = rails.map(|rail| format!("-{rail}"));
    off.reverse();
    let script = |on: &[String], off: &[String]| format!("0 {} 9 {}", on.join(" "), off.join(" "));
    assert_eq!(verdict(&script(&on, &off), "rails"), Verdict::Kept);
    for place in 0..5 {
        let (mut early, mut late) = (on.clone(), off.clone());
        early.swap(place, place + 1);
        late.swap(place, place + 1);
        assert_breaks(&script(&early, &off), "rails");
        assert_breaks(&script(&on, &late), "rails");
    }
}

#[test]
fn t4_also_follows_a_power_on_that_failed_and_an_enable_pin() {
    assert_breaks("-vgh 0 +vcc 1 -vcc 100 +vcc +vgh", "T4");
    assert_breaks("+vcc +enable 0 -enable 499 +enable", "T4");
}

#[test]
fn only_some_option_pins_may_change_while_lvds_runs() {
    for pin in ["sellvds", "odsel", "rpf"] {
        assert_breaks(&format!("+vcc +lvds 1 +{pin}"), "T7");
        assert_breaks(&format!("+vcc +lvds +{pin} 1 -{pin}"), "T8");
    }
    for pin in ["ld-en", "scn-en", "mode-3d"] {
        assert_breaks(&format!("+vcc +lvds 1 +{pin} 2 -{pin}"), "");
        assert_breaks(&format!("-vcc 1 +{pin}"), "T7");
        assert_breaks(&format!("+{pin} 1 +vcc"), "T7");
        assert_breaks(&format!("+vcc +{pin} 1 -vcc"), "T8");
    }
}

#[test]
fn the_last_wired_converter_pin_switches_the_lamp() {
    assert_breaks("0 +lvds +vbl 500 +pwm 600 -pwm 700 -lvds 900 -vbl", "");
    assert_breaks(
        "0 +lvds 200 +vbl 499 +pwm 600 -pwm 699 -lvds 899 -vbl",
        "T5 T6 Ton Toff",
    );
    assert_breaks("0 +lvds 499 +vbl 600 -vbl 899 +vbl", "T5 Ton1");
    assert_breaks("0 +lvds +pwm 500 +blon", "");
    assert_breaks("0 +pwm 99 pwm=1000000/6250000", "settle");
    assert_eq!(verdict("0 +vbl 5 -vbl", "Toff"), Verdict::NotMeasured);
}

#[test]
fn a_pwm_that_outlives_vbl_breaks_both_orders() {
    assert_breaks(
        "0 +pwm 1 +vbl 400 +blon 600 -blon 900 -vbl 901 -pwm",
        "TPWM order-on order-off",
    );
}

#[test]
fn the_duty_stands_still_until_the_lamp_has_settled() {
    assert_breaks("0 +pwm 200 pwm=1000000/6250000 300 +blon", "settle");
    assert_breaks("0 +pwm 10 +blon 20 -blon -pwm", "");
    assert_breaks("0 +pwm 10 +blon 20 pwm=6250000/6250000", "");
}

#[test]
fn the_table_gives_the_limit_the_worst_value_and_the_place() {
    let table = judge(
        &timeline("0 +lvds 600 +blon 700 -blon 800 -lvds 900 +lvds 1150.5 +blon"),
        &V315B5,
    )
    .to_string();
    let row = table.lines().find(|line| line.starts_with("T5")).unwrap();
    assert_eq!(
        row.split_whitespace().collect::<Vec<_>>().join(" "),
        "T5 LVDS valid to backlight on >= 500 ms 250.5 ms BROKEN at 900 ms"
    );
}

#[test]
fn what_a_node_adds_is_kept_at_its_limit_and_broken_past_it() {
    use tvpanel::judge::{judge_with, Extras};

    const TIGHT: &str =
        "+reset 0 +vcc 10 +strap 15 -reset 40 +lvds 100 -lvds 130 +reset -strap -vcc";
    let extras = Extras {
        t1_ms: 10,
        t2_min_ms: 40,
        t3_min_ms: 30,
        reset_ms: Some((15, 25)),
        analog_dimming: false,
    };

    for (from, to, rules) in [
        ("", "", ""),
        ("10 +strap", "9.999 +strap", "T1"),
        ("15 -reset", "14.999 -reset", "hold"),
        ("15 -reset", "15.001 -reset", "wake"),
        ("40 +lvds", "39.999 +lvds", "T2-min wake"),
        ("100 -lvds", "100.001 -lvds", "T3-min"),
        ("+reset -strap -vcc", "-strap -vcc +reset", "reset"),
        ("-strap -vcc", "-vcc -strap", "T8"),
    ] {
        let report = judge_with(&timeline(&TIGHT.replace(from, to)), &V315B5, &extras, 0);

        assert_eq!(broken(&report), rules, "{to}");
    }
}

#[test]
fn a_filtered_pwm_may_be_low_under_a_lit_lamp() {
    use tvpanel::judge::{judge_with, Extras};

    let dim = timeline("-pwm 0 +vcc +lvds +vbl 500 +blon 600");
    for (analog_dimming, rules) in [(true, ""), (false, "TPWM order-on")] {
        let extras = Extras {
            analog_dimming,
            ..Extras::default()
        };

        assert_eq!(broken(&judge_with(&dim, &V315B5, &extras, 0)), rules);
    }
}
