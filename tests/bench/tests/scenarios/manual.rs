// SPDX-License-Identifier: GPL-2.0

//! Follows the manual's bring-up page, with its panel and its way of recording a trace.

use tvpanel::{
    capture::{self, Options},
    judge::{judge, Limits, Verdict},
};

use super::*;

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

#[test]
fn a_panel_that_is_no_model_comes_up_and_its_trace_is_judged() {
    let page = include_str!("../../../../Documentation/bring-up.rst");
    let node = between(page, "compatible = ", "ports {")
        .replace("&vcc_12v", "&_vcc")
        .replace("&backlight", "&_backlight");
    let page = include_str!("../../../../Documentation/tvpanel.rst");
    let shell = |start, end| between(page, start, end).trim().replace("\n   ", "; ");
    let run = boot(
        // The page's node says nothing of a rise, which is left to the regulator's.
        Panel::new(&P320HVN03).stating_rise(Vcc, 10_000).with(&node),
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
