// SPDX-License-Identifier: GPL-2.0

//! Wrong, cut, damaged and huge files.

use crate::{
    board,
    command::{assert_has, run, Scratch},
    datasheet::V315B5,
    trace::{FTRACE, OWN, SIGROK},
};
use std::fs::File;
use tvpanel::{
    capture::{self, Options, Signal},
    check::check,
    export::svg,
    judge::judge_within,
    tree::Tree,
};

#[track_caller]
fn assert_refused(command: &[&str], file: &Scratch, message: &str) {
    let refused = run(&[command, &[file.path()]].concat());
    assert_eq!(
        (
            refused.code,
            refused.out.as_str(),
            refused.err.lines().count()
        ),
        (2, "", 1),
        "{}",
        refused.err
    );
    assert_has(&refused.err, file.path());
    assert_has(&refused.err, message);
}

#[test]
fn a_bad_capture_gets_one_clear_line() {
    let before = |text: &str, mark| text[..text.find(mark).unwrap()].to_string();
    for (content, message) in [
        (String::new(), "the file is empty"),
        (
            "time,vcc\n0,1\n".into(),
            "neither a VCD file nor a kernel trace",
        ),
        ("PK\x03\x04".into(), "export a sigrok session"),
        (before(SIGROK, "$var wire 1 %"), "truncated VCD"),
        (before(SIGROK, "wire 1 %"), "truncated or damaged VCD"),
        (before(SIGROK, "#0 "), "never gets a level"),
        (before(SIGROK, "900 0\""), "time runs backwards"),
        (SIGROK.replace("$timescale 10 us $end", ""), "no $timescale"),
        (
            SIGROK.replace("#2000 1!", "#2000 x!"),
            "VCC is neither 0 nor 1",
        ),
        (
            SIGROK.replace("#2000 1!", "#2000 1~"),
            "no variable has the code ~",
        ),
        (
            SIGROK.replace("#150000", "#18446744073709551615"),
            "too large",
        ),
        (SIGROK.replace("D5", "vcc"), "vcc could be any of"),
        ("$scope module a $end\n".repeat(100), "too deep"),
        (
            before(FTRACE, "43.100410"),
            "truncated: the header counts 18 entries",
        ),
        (
            before(FTRACE, "_cycle=2500000"),
            "line 17: the entry is cut short",
        ),
        (FTRACE.replace("18/18", "18/900"), "raise buffer_size_kb"),
        (
            format!("CPU:1 [LOST 7 EVENTS]\n{FTRACE}"),
            "raise buffer_size_kb",
        ),
        (
            "sh-1 [000] ..... 4711: gpio_value: 5 set 1\n".into(),
            "set trace_clock to boot",
        ),
    ] {
        assert_refused(
            &["trace", "v315b5-le3"],
            &Scratch::new("capture", content),
            message,
        );
    }
}

#[test]
fn a_bad_tree_gets_one_clear_line() {
    let good = board::with_model("v315b5-le3", "");
    let deep = board::compile(&format!(
        "/dts-v1/; / {{ {} {} }};",
        "a {".repeat(70),
        "};".repeat(70)
    ));
    for (content, message) in [
        (&b"/dts-v1/;\n"[..], "compile a source file with dtc"),
        (&good[..20], "truncated device tree"),
        (&good[..good.len() - 1], "truncated device tree"),
        (&deep, "more than 64 nodes deep"),
    ] {
        assert_refused(&["check"], &Scratch::new("board.dtb", content), message);
    }
    assert_has(&run(&["check", "no-such.dtb"]).err, "no-such.dtb: ");
}

#[test]
fn a_file_past_the_stated_size_is_refused() {
    for (command, mib) in [(&["check"][..], 16), (&["trace", "v315b5-le3"], 2048)] {
        let file = Scratch::new("huge", "");
        File::create(file.path())
            .unwrap()
            .set_len((mib << 20) + 1)
            .unwrap();
        assert_refused(
            command,
            &file,
            &format!("larger than the limit of {mib} MiB"),
        );
        assert_has(
            &run(&[command[0], "--help"]).out,
            &format!("at most {mib} MiB"),
        );
    }
}

#[test]
fn no_damaged_word_of_a_tree_panics() {
    let good = board::with_node(board::GENERIC, "");
    let (mut read, mut refused) = (0, 0);
    for at in (0..good.len() - 4).step_by(4) {
        for word in [0, 2, 3, u32::MAX] {
            let mut bytes = good.clone();
            bytes[at..at + 4].copy_from_slice(&word.to_be_bytes());
            match Tree::parse(&bytes).and_then(|tree| check(&tree)) {
                Ok(_) => read += 1,
                Err(_) => refused += 1,
            }
        }
    }
    assert!(
        read > 100 && refused > 100,
        "{read} read, {refused} refused"
    );
}

#[test]
fn a_property_that_the_boot_loader_has_deleted_is_passed_over() {
    let mut bytes = board::with_node(board::GENERIC, "/ { deleted = <0xdeadbeef>; };");
    let shape = |bytes: &[u8]| {
        let tree = Tree::parse(bytes).unwrap();
        let deleted = tree.nodes().any(|node| node.has("deleted"));
        (tree.nodes().count(), deleted)
    };
    let (nodes, present) = shape(&bytes);
    assert!(present);

    // Its token, length, name and value each become a token that does nothing.
    let value = 0xdead_beef_u32.to_be_bytes();
    let at = bytes.windows(4).position(|word| word == value).unwrap();
    bytes[at - 12..at + 4].copy_from_slice(&[0, 0, 0, 4].repeat(4));
    assert_eq!(shape(&bytes), (nodes, false));
}

#[test]
fn no_damaged_capture_panics() {
    let pwm = Options {
        map: vec![(Signal::Pwm, "0.1".into())],
        ..Options::default()
    };
    let (mut read, mut refused) = (0, 0);
    for (text, options) in [
        (FTRACE, pwm),
        (OWN, Options::default()),
        (&SIGROK[..900], Options::default()),
    ] {
        for at in (0..text.len()).step_by(5) {
            let (head, tail) = text.split_at(at);
            for damaged in [
                head.into(),
                format!("{head}{}", &tail[1..]),
                format!("{head}9999999999{tail}"),
                format!("{head}é {tail}"),
            ] {
                let Ok(capture) = capture::read(damaged.as_bytes(), &options) else {
                    refused += 1;
                    continue;
                };
                let report = judge_within(&capture.timeline, &V315B5, capture.tolerance_ns);
                read +=
                    usize::from(svg::render(&capture.timeline, &report, "").ends_with("</svg>\n"));
            }
        }
    }
    assert!(
        read > 100 && refused > 100,
        "{read} read, {refused} refused"
    );
}
