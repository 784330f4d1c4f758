// SPDX-License-Identifier: GPL-2.0

//! `trace`, on the stored captures.

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
    probe::{rule, trace},
    wired::{generic, Board, WXGA},
};
use serde_json::json;
use std::fs;

pub const FTRACE: &str = include_str!("../captures/ftrace.txt");
pub const SIGROK: &str = include_str!("../captures/sigrok.vcd");
pub const OWN: &str = include_str!("../captures/tvpanel-0.1.vcd");

const FTRACE_MAP: &[&str] = &[
    "--map=vcc=regulator:panel 12V",
    "--map=lvds=clk:ldb",
    "--map=sellvds=gpio:516",
    "--map=vbl=vbl_24v",
    "--map=pwm=pwm:0.1",
    "--map=blon=515",
    "--active-low=blon",
];
const SIGROK_MAP: &[&str] = &["--map=blon=D5", "--active-low=blon"];

#[test]
fn reads_a_kernel_trace() {
    let result = trace(0, "v315b5-le3", FTRACE, FTRACE_MAP);
    for (name, us) in [
        ("T2", 4870),
        ("T3", 824_967),
        ("T5", 500_250),
        ("T6", 100_410),
        ("Toff", 300_180),
        ("TPWM", 1088),
    ] {
        assert_eq!(rule(&result, name)["worst"]["ns"], us * 1000, "{name}");
    }
    assert_eq!(rule(&result, "duty")["worst"]["text"], "40 %");
    assert_eq!(rule(&result, "T4")["verdict"], "not measured");
    assert_eq!(result["signals"]["blon"], "gpio:515");
}

#[test]
fn reads_a_real_kernel_over_its_console() {
    let log = include_str!("../captures/console.txt");
    let result = trace(
        0,
        "v315b5-le3",
        log,
        &["--map=vcc=gpio:512", "--map=enable=regulator:panel 12V"],
    );
    assert_eq!(result["changes"][0]["at_ns"], 878_392_000);
    assert_eq!(rule(&result, "rails")["worst"]["ns"], 155_000);
}

#[test]
fn reads_a_sigrok_dump() {
    let result = trace(0, "v315b5-le3", SIGROK, SIGROK_MAP);
    assert_eq!(result["tolerance_ns"], 20_000);
    for (name, us) in [
        ("T2", 10_000),
        ("T5", 501_000),
        ("T6", 103_500),
        ("TPWM", 2000),
        ("settle", 177_000),
    ] {
        assert_eq!(rule(&result, name)["worst"]["ns"], us * 1000, "{name}");
    }
    assert_eq!(rule(&result, "dimming")["worst"]["text"], "160 Hz");
    assert_eq!(rule(&result, "duty")["worst"]["text"], "10.08 %");
}

#[test]
fn a_channel_may_have_any_name() {
    let renamed = SIGROK.replace("& D5", "& Rétro éclairage");
    let result = trace(
        0,
        "v315b5-le3",
        renamed,
        &["--map=blon=Rétro éclairage", "--active-low=blon"],
    );
    assert_eq!(
        result["rules"],
        trace(0, "v315b5-le3", SIGROK, SIGROK_MAP)["rules"]
    );
}

#[test]
fn reads_the_dump_of_the_first_release() {
    let (dump, original) = (
        trace(0, "v315b5-le3", OWN, &[]),
        trace(0, "v315b5-le3", FTRACE, FTRACE_MAP),
    );
    assert_eq!(dump["changes"], original["changes"]);
    assert_eq!(dump["rules"], original["rules"]);
}

#[test]
fn a_broken_rule_gives_1_and_no_measurement_3() {
    let result = trace(1, "v315h3-ls2", OWN, &[]);
    assert_eq!(rule(&result, "T6")["verdict"], "broken");
    assert_eq!(rule(&result, "T5")["verdict"], "kept");
    assert_has(
        &run(&["trace", "v315h3-ls2", Scratch::new("capture", OWN).path()]).out,
        "100.41 ms  BROKEN at 43000 ms",
    );
    assert_eq!(
        trace(3, "v315b5-le3", FTRACE, &["--map=lvds=ldb"])["ok"],
        false
    );
}

#[test]
fn the_tolerance_is_one_sample_unless_it_is_given() {
    let early = FTRACE.replace("42.005120", "42.004850");
    trace(1, "v315b5-le3", &early, FTRACE_MAP);
    trace(
        0,
        "v315b5-le3",
        &early,
        &[FTRACE_MAP, &["--tolerance=20us"]].concat(),
    );
    let late = SIGROK
        .replace("#140000", "#202502")
        .replace("#150000", "#210000");
    trace(0, "v315b5-le3", &late, SIGROK_MAP);
    trace(
        1,
        "v315b5-le3",
        &late,
        &[SIGROK_MAP, &["--tolerance=19us"]].concat(),
    );
}

#[test]
fn takes_the_limits_from_a_tree() {
    let generic = Scratch::new("board.dtb", board::with_node(board::GENERIC, ""));
    assert_eq!(
        trace(0, generic.path(), OWN, &[])["rules"],
        trace(0, "v315b5-le3", OWN, &[])["rules"]
    );

    let changes = r#"&panel { video-to-backlight-min-ms = <600>; }; / { other { compatible = "panel-lvds-tv"; }; };"#;
    let two = Scratch::new("board.dtb", board::with_model("v315b5-le3", changes));
    assert_has(
        &trace(2, two.path(), OWN, &[]).to_string(),
        "choose one of /panel, /other with --node",
    );
    assert_eq!(
        rule(&trace(1, two.path(), OWN, &["--node=/panel"]), "T5")["limit"],
        ">= 600 ms"
    );
    assert_has(
        &trace(2, two.path(), OWN, &["--node=/other"]).to_string(),
        "/other: panel-timing: is missing",
    );
}

#[test]
fn a_rise_that_the_supplys_parent_states_replaces_t1() {
    let panel = format!("power-rise-max-ms = <8>; {}", generic(WXGA));
    let board = Board::new("fsl,imx8mp-ldb", &[1], &panel)
        .and(r#"/ { fuse: fuse { compatible = "regulator-fixed"; vin-supply = <&vcc>; }; };"#)
        .set("vcc", "/delete-property/ startup-delay-us;")
        .set("panel", "power-supply = <&fuse>;");
    // The regulator core returns once the parent has risen, and the video starts 1 ms later.
    let capture = "init-1 [000] ..... 4.000000: regulator_enable: name=fuse
                   init-1 [000] ..... 4.003000: regulator_enable_complete: name=fuse
                   init-1 [000] ..... 4.004000: gpio_value: 9 set 1\n";
    let options = ["--map", "vcc=regulator:fuse", "--map", "lvds=gpio:9"];
    let judged = |code, board: &Board| trace(code, board.file().path(), capture, &options);

    assert_eq!(rule(&judged(1, &board), "T1")["verdict"], "broken");
    judged(0, &board.set("vcc", "startup-delay-us = <3000>;"));
}

#[test]
fn a_wrong_map_says_what_the_capture_holds() {
    for (options, message) in [
        (
            &[][..],
            "give --map SIGNAL=NAME with names from clk:apb, clk:ldb, gpio:515",
        ),
        (
            &["--map=vcc=12v"],
            "is not in the capture, which has clk:apb",
        ),
        (&["--map=vcc=515", "--map=vcc=516"], "vcc is mapped twice"),
        (
            &["--map=vcc=515", "--active-low=blon"],
            "blon is not mapped",
        ),
    ] {
        assert_has(
            &trace(2, "v315b5-le3", FTRACE, options).to_string(),
            message,
        );
    }
}

#[test]
fn an_initial_level_can_be_given() {
    let result = trace(
        3,
        "v315b5-le3",
        FTRACE,
        &["--map=ld-en=516", "--initial=ld-en=high"],
    );
    assert_eq!(
        result["changes"],
        json!([{ "at_ns": 43_925_300_000u64, "signal": "ld-en", "level": "low" }])
    );
}

#[test]
fn writes_the_diagram_and_the_dump_but_not_over_the_capture() {
    let capture = Scratch::new("<b>&.vcd", SIGROK);
    let (svg, vcd) = (Scratch::new("out.svg", ""), Scratch::new("out.vcd", ""));
    let command = [&["trace", "v315b5-le3", capture.path()], SIGROK_MAP].concat();
    let first = json(
        0,
        &[&command[..], &["--svg", svg.path(), "--vcd", vcd.path()]].concat(),
    );
    assert_has(
        &fs::read_to_string(svg.path()).unwrap(),
        "&lt;b&gt;&amp;.vcd</text>",
    );
    assert_eq!(
        json(0, &["trace", "v315b5-le3", vcd.path()])["rules"],
        first["rules"]
    );

    json(2, &[&command[..], &["--vcd", capture.path()]].concat());
    assert_eq!(fs::read_to_string(capture.path()).unwrap(), SIGROK);
}

#[test]
fn encodings_and_console_noise_change_nothing() {
    for (text, map) in [(FTRACE, FTRACE_MAP), (SIGROK, SIGROK_MAP)] {
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let message = "[   42.123456] usb 1-1: new device\n";
        let middle = text.len() * 2 / 3;
        let variants = [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
            format!("\u{feff}{text}").into_bytes(),
            utf16(
                &format!("\u{feff}{text}").replace('\n', "\r\n"),
                u16::to_le_bytes,
            ),
            utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
            utf16(text, u16::to_le_bytes),
            format!("META samplerate: 50000\n{text}").into_bytes(),
            [
                b"\xfe\0\x1b[1;32mroot@board\x1b[0m:~# cat capture\n\x1b[?2004l\r",
                text.as_bytes(),
                b"root@board:~# \nbash-5.2$ \n# exit\n",
            ]
            .concat(),
            text.replace('\n', &format!("\n{message}")).into_bytes(),
            format!("{}{message}{}", &text[..middle], &text[middle..]).into_bytes(),
        ];
        let clean = trace(0, "v315b5-le3", text, map);
        for (place, variant) in variants.iter().enumerate() {
            assert_eq!(
                trace(0, "v315b5-le3", variant, map),
                clean,
                "variant {place}"
            );
        }
    }
}
