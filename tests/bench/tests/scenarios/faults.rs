// SPDX-License-Identifier: GPL-2.0

//! Fails each call to a regulator, GPIO, PWM and I2C bus, one after the other.

use super::*;

fn every_line() -> Panel {
    Panel::new(&V315H3_LS2)
        .wired(Enable)
        .recording_regulators()
        .host(Host::Direct)
}

fn rails() -> Panel {
    Panel::new(&V320B1_L07)
        .recording_regulators()
        .host(Host::Direct)
}

/// The lines that failed, having checked that the sweep went past the last call.
fn failed_lines(run: &Run, last_round: u64) -> Vec<&str> {
    let failures = run.events.iter().filter(|event| event.kind == "fail");
    let mut lines: Vec<_> = failures.clone().map(|event| &event.name[2..]).collect();

    assert!(
        failures.into_iter().all(|event| event.at < last_round),
        "there are more calls"
    );
    lines.sort_unstable();
    lines.dedup();
    lines
}

/// From each call of a power cycle on, its line fails `count` times.
///
/// `lines` has the number of calls on each line. They are counted by line, because two steps that
/// fall due together, as BLON and the demo's register do at T5, may come in either order.
fn sweep(panel: Panel, lamp: Signal, count: u32, lines: &[(&str, usize)]) {
    let each = |&(line, calls): &(&str, usize)| {
        let line = format!("a.{line}");

        (0..calls).map(move |skip| (line.clone(), skip))
    };
    let calls: Vec<_> = lines.iter().flat_map(each).collect();
    // The last round would fail any call that `lines` leaves out.
    let last = calls.len();
    let beyond = ("*".into(), last);

    let mut script = [
        "local_dimming",
        "scanning_backlight",
        "stereo_3d",
        "local_dimming_demo",
    ]
    .map(|file| format!("try write $PANEL/{file} 1\n"))
    .concat();
    for (call, (line, skip)) in calls.iter().chain([&beyond]).enumerate() {
        script += &format!(
            "mark start-{call}
             write $BENCH fail {line} {skip} {count}
             try write $HOST 1
             sleep 200
             try write $BL/brightness {call}
             write $HOST 0
             sleep 1500
             mark failed-{call}
             write $BENCH fail * 0 0
             sleep 1400
             mark healed-{call}
             write $HOST 1
             mark lit-{call}
             write $HOST 0
             sleep 1500
             mark off-{call}\n"
        );
    }
    let run = boot(panel, &script);
    let mark = |name, call| run.mark(&format!("{name}-{call}"));

    assert_eq!(failed_lines(&run, mark("start", last)).len(), lines.len());
    assert_lit_only_with_power(&run, lamp);
    for call in 0..last {
        let round = mark("start", call)..mark("failed", call);
        let mut failures = run.events.iter().filter(|event| event.kind == "fail");

        assert!(
            failures.any(|event| round.contains(&event.at)),
            "call {call}"
        );
        // Only a line that goes on failing can be left on, and only until it recovers.
        assert!(
            run.on_at(mark("failed", call)).len() <= usize::from(count > 1),
            "call {call}"
        );
        assert_eq!(run.on_at(mark("healed", call)), [], "call {call}");
        assert_eq!(
            run.on_at(mark("lit", call)),
            run.on_at(mark("lit", last)),
            "call {call}"
        );
        run.assert_kept_in(mark("healed", call)..mark("off", call), &[]);
    }
    assert!(run.on_at(mark("lit", last)).contains(&lamp));
    if count == 1 {
        // The core lets the host start LVDS even though `prepare` has failed.
        run.assert_kept_in(0..run.mark("end"), &["LVDS-VCC"]);
    }
}

const CONVERTER_LINES: [(&str, usize); 11] = [
    ("vcc", 4),
    ("enable", 2),
    ("sellvds", 2),
    ("ld-en", 2),
    ("scn-en", 2),
    ("mode-3d", 2),
    ("vbl", 4),
    ("pwm", 3),
    ("i2c", 1),
    ("blon", 2),
    ("err", 1),
];
const RAIL_LINES: [(&str, usize); 6] = [
    ("vcc", 4),
    ("v33", 4),
    ("vaa", 4),
    ("vref", 4),
    ("vgl", 4),
    ("vgh", 4),
];

#[test]
fn each_call_fails_once() {
    sweep(every_line(), Blon, 1, &CONVERTER_LINES);
}

#[test]
fn each_line_fails_for_good() {
    sweep(every_line(), Blon, 1000, &CONVERTER_LINES);
}

#[test]
fn each_call_to_a_rail_fails_once() {
    sweep(rails(), Backlight, 1, &RAIL_LINES);
}

#[test]
fn each_rail_fails_for_good() {
    sweep(rails(), Backlight, 1000, &RAIL_LINES);
}

#[test]
fn each_call_of_the_probe_fails() {
    const CALLS: u32 = 24;

    let round = |call| {
        format!(
            "try write $DRIVER/unbind a-panel\nmark start-{call}\nwrite $BENCH fail * {call} 1
             try write $DRIVER/bind a-panel\nwrite $BENCH fail * 0 0\n"
        )
    };
    let run = boot(
        every_line(),
        &((0..=CALLS).map(round).collect::<String>() + "write $HOST 1"),
    );
    let last = run.mark(&format!("start-{CALLS}"));

    assert!(failed_lines(&run, last).len() >= 9);
    assert!(run
        .all("write", "/bind a-panel")
        .iter()
        .any(|bind| bind.result != "ok"));
    assert_eq!(run.timeline_of(0, 0..last).changes(), []);
    run.assert_kept(&["T5"]);
}

#[test]
fn a_supply_that_will_not_go_off_warns_of_nothing_at_unbind() {
    let panel = every_line().with("vbl-supply = <&fuse>;");
    let run = Boot::new([panel]).nodes(&fuse("vbl", "")).run(
        "write $HOST 1
             write $BENCH fail a.vbl 0 1000
             write $HOST 0
             sleep 3000
             write $HOST 1
             write $BENCH fail a.vcc 0 1000
             write $HOST 0
             write $DRIVER/unbind a-panel
             mark end",
    );

    assert!(!run.logged("vbl-supply: cannot turn off").is_empty());
    assert_eq!(run.logged("power-supply: cannot turn off").len(), 1);
    assert!(!run.level(Blon, run.mark("end")).is_on());
}
