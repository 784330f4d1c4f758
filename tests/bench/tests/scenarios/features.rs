// SPDX-License-Identifier: GPL-2.0

//! The option pins, the sysfs and debugfs files, and what the driver says about its host.

use super::*;

#[test]
fn odsel_follows_the_frame_rate() {
    let run = boot(
        Panel::new(&V315B1_L04),
        "on 0\non 2\non 1\non 4\noff\nsleep 2000\non 0",
    );
    let odsel = run
        .edges(Blon, true)
        .into_iter()
        .map(|at| run.level(Odsel, at).is_on());

    assert_eq!(odsel.collect::<Vec<_>>(), [true, false, true, false, true]);
    run.assert_kept(&["T7", "T8"]);
}

#[test]
fn a_half_turn_is_done_by_the_panel_or_by_userspace_but_not_both() {
    for (panel, rotation, orientation, rpf) in [
        (Panel::new(&V315B1_L04), 180, 0, true),
        (Panel::new(&V315B1_L04), 90, 3, false),
        (Panel::new(&V315B1_L04).without(&[Rpf]), 180, 1, false),
    ] {
        let run = boot(
            panel.with(&format!("rotation = <{rotation}>;")),
            "connector\non",
        );
        let property = format!("panel orientation = {orientation}");

        assert!(run.step("connector").output.contains(&property));
        assert_eq!(run.on_at(run.mark("end")).contains(&Rpf), rpf);
    }
}

#[test]
fn the_enable_pin_lies_between_the_supplies_and_the_options() {
    let run = boot(
        Panel::new(&V315H1_P02).wired(Enable),
        "on\noff\nsleep 100\non\noff\nsleep 100",
    );

    assert_eq!(run.edges(Enable, true).len(), 2);
    run.assert_kept(&["rails", "T4", "T7", "T8"]);
}

#[test]
fn files_are_there_only_where_wired() {
    let panels = [
        Panel::new(&V315H3_LS2),
        Panel::new(&V315H3_LS2)
            .named("b")
            .without(&[LdEn, Mode3d, Err]),
        Panel::new(&V315H1_P02).named("c"),
    ];
    let script = ["a", "b", "c"].map(|name| format!("list /sys/bus/platform/devices/{name}-panel"));
    let run = Boot::new(panels.map(|panel| panel.host(Host::None))).run(&script.join("\n"));
    let ours = [
        "local_dimming",
        "scanning_backlight",
        "stereo_3d",
        "local_dimming_demo",
        "backlight_fault",
    ];
    let present: Vec<_> = run
        .all("list", "")
        .iter()
        .map(|list| ours.map(|file| list.output.contains(&file.into())))
        .collect();

    assert_eq!(
        present,
        [[true; 5], [false, true, false, false, false], [false; 5]]
    );
}

#[test]
fn settings_last_and_reach_the_panel_only_while_it_is_powered() {
    let run = boot(
        Panel::new(&V315H3_LS2),
        "write $PANEL/local_dimming 1
         write $PANEL/local_dimming_demo 1
         try write $PANEL/local_dimming maybe
         mark unpowered
         on
         write $PANEL/scanning_backlight 1
         mark first
         off
         sleep 1000
         mark off
         on
         mark second
         write $PANEL/local_dimming 0
         write $PANEL/local_dimming_demo 0
         write $BENCH fail a.i2c 0 1
         try write $PANEL/local_dimming_demo 1
         read $PANEL/local_dimming
         read $PANEL/scanning_backlight
         read $PANEL/local_dimming_demo",
    );
    let pins = |mark| [LdEn, ScnEn].map(|pin| run.level(pin, run.mark(mark)).is_on());
    let writes = run.events.iter().filter(|event| event.kind == "write");

    assert_eq!(["unpowered", "off"].map(pins), [[false; 2]; 2]);
    assert_eq!(["first", "second"].map(pins), [[true; 2]; 2]);
    assert_eq!(pins("end"), [false, true]);
    assert_eq!(
        run.values("write", "a.i2c")[..3],
        ["61:01:01", "61:01:01", "61:01:00"]
    );
    assert!(writes
        .into_iter()
        .all(|write| run.level(Vcc, write.at).is_on()));
    assert!(run.all("write", "maybe")[0].result.contains("os error 22"));
    assert!(run.all("write", "demo 1")[1].result.contains("os error 5"));
    assert_eq!(run.reads(""), ["0", "1", "0"]);
    run.assert_kept(&["T7", "T8"]);
}

#[test]
fn stereo_needs_a_mode_that_allows_it() {
    let run = boot(
        Panel::new(&V315H3_LS2),
        "on 3
         try write $PANEL/stereo_3d 1
         read $PANEL/stereo_3d
         mark refused
         on 0
         write $PANEL/stereo_3d 1
         mark 120
         on 2
         mark 100
         on 3
         mark 96
         modeline 290400 2200 1100
         mark 1100-lines
         modeline 287760 2200 1090
         mark 1090-lines",
    );
    let marks = ["refused", "120", "100", "96", "1100-lines", "1090-lines"];

    assert!(run.step("write").result.contains("os error 22"));
    assert_eq!(run.reads("stereo_3d"), ["0"]);
    assert_eq!(
        marks.map(|mark| run.level(Mode3d, run.mark(mark)).is_on()),
        [false, true, true, false, true, false]
    );
    run.assert_kept(&["T7"]);
}

#[test]
fn a_modeline_outside_the_window_is_named_once() {
    let run = boot(
        Panel::new(&V315B5_LE3),
        "modeline 74250 1701 873
         modeline 90000 1860 806
         off
         modeline 90000 1860 806
         modeline 69155 1560 806",
    );
    let warnings = run.complaints();

    assert_eq!(warnings.len(), 2);
    assert!(warnings[0].ends_with("the clock is 90 MHz, but must be 60 to 82 MHz"));
    assert!(warnings[1].contains("the frame rate is 55 Hz, but must be 47 to 53 Hz"));
}

#[test]
fn debugfs_shows_the_state_and_the_times() {
    let script = "read $STATE\non\noff\nread $STATE\nsleep 1000\non 2\nread $STATE";
    let run = boot(Panel::new(&V315B5_LE3), script);
    let states = run.reads("state");
    let field = |state: usize, name: &str| {
        let mut lines = states[state].lines();

        lines
            .find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
            .unwrap()
    };
    let report = run.judge(0, 0..run.mark("end"));

    assert_eq!(
        [0, 1, 2].map(|state| field(state, "state")),
        ["off", "holding", "enabled"]
    );
    assert_eq!(
        [0, 1, 2].map(|state| field(state, "power-supply")),
        ["off", "on", "on"]
    );
    assert_eq!(
        [0, 1, 2].map(|state| field(state, "blon-gpios")),
        ["off", "off", "on"]
    );
    assert_eq!(
        (field(0, "model"), field(0, "T4")),
        ("V315B5-LE3", "not measured")
    );
    assert!(field(2, "mode").starts_with("1366x768 at 50 Hz"));
    for name in ["T2", "T3", "T4", "T5", "T6"] {
        let shown: f64 = field(2, name).trim_end_matches(" ms").parse().unwrap();
        let last = report.rule(name).unwrap().measurements.last().unwrap();

        assert!(
            (shown - ms(last.to_ns - last.from_ns)).abs() < 0.5,
            "{name} is not {shown}"
        );
    }
}

#[test]
fn a_slow_host_is_named_once_for_each_limit() {
    let panel = Panel::new(&V315H1_P02)
        .host(Host::Direct)
        .part("host", "bench,slow-ms = <80>;");
    let run = boot(panel, "repeat 2 write $HOST 1; write $HOST 0\nread $STATE");
    let warnings = run.complaints();

    assert_eq!(warnings.len(), 2);
    for (warning, name) in warnings.iter().zip(["T2", "T3"]) {
        let figure = warning
            .split("took up to ")
            .nth(1)
            .unwrap()
            .split(' ')
            .next()
            .unwrap();

        assert!(warning.contains(name) && warning.ends_with("the limit is 50 ms"));
        assert!((80.0..110.0).contains(&figure.parse::<f64>().unwrap()));
    }
    assert!(run.reads("state")[0].contains("mode: unknown"));
}
