// SPDX-License-Identifier: GPL-2.0

//! The events of a kernel trace.

use crate::{command::assert_has, script::timeline};
use tvpanel::capture::{
    self, Options,
    Signal::{self, *},
};

/// Reads `events`, which come one a second from 1 s on.
fn read(events: &[&str], map: &[(Signal, &str)], active_low: &[Signal]) -> Result<String, String> {
    let entry =
        |(second, event)| format!("  a task: 1.5-7  [001] d..1.  {second}.000000: {event}\n");
    let text: String = (1..).zip(events).map(entry).collect();
    let options = Options {
        map: map
            .iter()
            .map(|&(signal, name)| (signal, name.into()))
            .collect(),
        active_low: active_low.into(),
        ..Options::default()
    };
    Ok(capture::read(text.as_bytes(), &options)?
        .timeline
        .to_string())
}

fn listing(script: &str) -> Result<String, String> {
    Ok(timeline(script).to_string())
}

#[test]
fn a_waveform_takes_effect_when_it_is_written() {
    let events = [
        "pwm_round_waveform_tohw: pwmchip2.0: 1250000/6250000 [+0] > 00000000d1e2a3b4 err=0",
        "pwm_write_waveform: pwmchip2.0: 00000000d1e2a3b4 err=0",
        "pwm_round_waveform_tohw: pwmchip2.0: 0/0 [+0] > 00000000d1e2a3b4 err=0",
        "pwm_write_waveform: pwmchip2.0: 00000000d1e2a3b4 err=-5",
        "pwm_write_waveform: pwmchip2.0: 00000000d1e2a3b4 err=0",
    ];
    assert_eq!(
        read(&events, &[(Pwm, "pwm:2.0")], &[]),
        listing("2000 pwm=1250000/6250000 5000 -pwm")
    );
    assert_has(
        &read(&events[1..], &[(Pwm, "pwm:2.0")], &[]).unwrap_err(),
        "record pwm_round_waveform_tohw",
    );
}

#[test]
fn an_inverted_pwm_and_an_inverter_cancel() {
    let events = [
        "pwm_apply: pwmchip0.0: period=6000000 duty_cycle=1000000 polarity=1 enabled=1 err=0",
        "pwm_apply: pwmchip0.0: period=6000000 duty_cycle=1000000 polarity=1 enabled=0 err=0",
    ];
    assert_eq!(
        read(&events, &[(Pwm, "0.0")], &[Pwm]),
        listing("1000 pwm=1000000/6000000 2000 -pwm")
    );
    assert_eq!(
        read(&events, &[(Pwm, "0.0")], &[]),
        listing("1000 pwm=5000000/6000000 2000 +pwm")
    );
}

#[test]
fn a_first_write_of_off_is_an_edge_only_on_a_running_panel() {
    let map = [(Lvds, "ldb"), (Blon, "3"), (Pwm, "0.0")];
    let pwm = "pwm_apply: pwmchip0.0: period=6000000 duty_cycle=1000000 polarity=0 enabled=1 err=0";
    let probe = ["gpio_value: 3 set 0", "clk_enable: ldb", pwm];
    assert_eq!(
        read(&probe, &map, &[]),
        listing("2000 +lvds 3000 pwm=1000000/6000000")
    );
    let lit = [pwm, "gpio_value: 3 set 0", "clk_disable: ldb"];
    assert_eq!(
        read(&lit, &map, &[]),
        listing("+lvds +pwm +blon 1000 pwm=1000000/6000000 2000 -blon 3000 -lvds")
    );
}

#[test]
fn reading_a_pin_shows_its_level() {
    let events = [
        "gpio_value: 7 get 1",
        "gpio_value: 7 get -5",
        "gpio_value: 7 get 0",
    ];
    assert_eq!(
        read(&events, &[(Signal::Err, "7")], &[Signal::Err]),
        listing("3000 +err")
    );
}

#[test]
fn other_layouts_give_the_same_times() {
    let options = Options {
        map: vec![(Vcc, "lcd".into())],
        ..Options::default()
    };
    for line in [
        "modetest-91 [000] 12.500000000: regulator_enable_complete:   name=lcd",
        "[   12.500000] regulator_enable_complete: name=lcd",
        "[   99.000000]  <idle>-0 (-------) [000] d.h2. 12.500000: regulator_enable_complete: name=lcd",
    ] {
        let read = capture::read(line.as_bytes(), &options).map(|capture| capture.timeline.to_string());
        assert_eq!(read, listing("12500 +vcc"), "{line}");
    }
}
