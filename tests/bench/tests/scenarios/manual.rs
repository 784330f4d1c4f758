// SPDX-License-Identifier: GPL-2.0

//! Follows the manual's bring-up page, with its panel, its commands and a trace made by hand.

use tvpanel::{
    capture::{self, Options},
    judge::{judge, Limits, Verdict},
};

use super::{tool::*, *};

static P320HVN03: Sheet = Sheet {
    data: datasheets::Sheet {
        pins: &[],
        ..datasheets::V315H1_P02
    },
    limits: Limits {
        t2_max_ms: Some(50),
        t3_max_ms: Some(50),
        t4_min_ms: 500,
        t5_min_ms: 450,
        t6_min_ms: 200,
        converter: None,
    },
};

/// The part of `text` from `start` up to `end`.
fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    let text = &text[text.find(start).unwrap()..];

    &text[..text.find(end).unwrap()]
}

const BRING_UP: &str = include_str!("../../../../Documentation/bring-up.rst");

fn the_pages_panel() -> Panel {
    let node = between(BRING_UP, "compatible = ", "ports {")
        .replace("&reg_vcc", "&_vcc")
        .replace("&backlight", "&_backlight");

    // The page's node says nothing of a rise, which is left to the regulator's.
    Panel::new(&P320HVN03).stating_rise(Vcc, 10_000).with(&node)
}

#[test]
fn the_commands_for_the_board_work_as_written() {
    let steps = BRING_UP.split_once("5. Check the board").unwrap().1.lines();
    let commands = steps.filter(|line| line.starts_with("   tvpanel "));
    let script: Vec<_> = commands.map(|line| sh(line.trim())).collect();
    let run = behind_ldb(the_pages_panel()).run(&format!("close\n{}", script.join("\n")));
    let [doctor, verify, measuring, pattern] = replies(&run);

    doctor.assert(0, &["No fault found"]);
    verify.assert(0, &["/a-panel: 6 kept, 0 broken"]);
    measuring.assert(0, &["No fault found. ", "inside the panel's limits"]);
    pattern.assert(0, &["Showing 1920x1080 at 60 Hz"]);
    run.assert_kept(&["T2", "T3", "T4", "T5", "T6"]);
}

#[test]
fn a_panel_that_is_no_model_comes_up_and_its_trace_is_judged() {
    let page = include_str!("../../../../Documentation/tvpanel.rst");
    let shell = |start, end| between(page, start, end).trim().replace("\n   ", "; ");
    let run = boot(
        the_pages_panel(),
        &format!(
            "connector\nsh {}\non\noff\nsleep 100\non\nsh cd $TRACING; {}\nread $TRACING/trace",
            shell("cd /sys/kernel/tracing", "# Turn"),
            shell("echo end", "cat trace")
        ),
    );

    // The fixture's GPIOs are the first, and so count from 512.
    let gpio = |signal| (signal, format!("gpio:{}", 512 + panel::gpio(signal)));
    let options = Options {
        map: vec![(Vcc, "regulator:a.vcc".into()), gpio(Lvds), gpio(Backlight)],
        ..Options::default()
    };
    let trace = run.reads("trace")[0].replace("\\x09", "\t") + "\n";
    let capture = capture::read(trace.as_bytes(), &options).unwrap();
    let report = judge(&capture.timeline, &P320HVN03.limits);

    assert_eq!(
        run.step("connector").output[..2],
        ["mode 139050 kHz", "mode 115660 kHz"]
    );
    assert_eq!(run.complaints(), [""; 0]);
    for name in ["T2", "T3", "T4", "T5", "T6"] {
        assert_eq!(
            report.rule(name).unwrap().verdict,
            Verdict::Kept,
            "{report}"
        );
    }
    run.assert_kept(&["T2", "T3", "T4", "T5", "T6"]);
}
