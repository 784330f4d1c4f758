// SPDX-License-Identifier: GPL-2.0

//! Names with control characters.

use crate::{
    board,
    command::{assert_has, run_in, Folder},
};
use serde_json::Value;

const NAME: &str = "a\x1b[2J\n\u{9b}\u{202e}\x7fz";
const ESCAPED: &str = r"a\x1b[2J\n\xc2\x9b\xe2\x80\xae\x7fz";

#[track_caller]
fn assert_safe(text: &str) {
    assert!(
        !text.contains(['\x1b', '\u{9b}', '\u{202e}', '\x7f']) && !text.contains("[2J\n"),
        "{text:?}"
    );
}

#[test]
fn a_files_name_is_escaped() {
    let folder = Folder::new().with(NAME, "nothing");
    for command in [
        "check",
        "import",
        "show",
        "fit",
        "trace v315b5-le3",
        "pattern --png out",
    ] {
        assert_safe(&folder.run(2, &format!("{command} {NAME}")));
        assert_safe(&folder.run(2, &format!("{command} {NAME} --json")));
    }
    assert_has(&folder.run(2, &format!("check {NAME}")), ESCAPED);
    let json = run_in(folder.path(), &["check", NAME, "--json"]).out;
    let json: Value = serde_json::from_str(&json).unwrap();
    assert_has(json["error"].as_str().unwrap(), NAME);

    let surplus = run_in(folder.path(), &["list", NAME]).err;
    assert_safe(&surplus);
    assert_has(&surplus, ESCAPED);
}

#[test]
fn the_names_in_a_tree_are_escaped() {
    let blank = "q".repeat(NAME.len());
    let node = board::GENERIC.replace(
        "panel {",
        &format!("{blank} {{ {blank}; {blank}-supply = <&reg_vcc>;"),
    );
    let host = format!("&host {{ compatible = \"{blank}\"; }}; / {{ model = \"{blank}\"; }};");
    let mut tree = board::with_node(&node, &host);
    while let Some(at) = tree
        .windows(blank.len())
        .position(|part| part == blank.as_bytes())
    {
        tree[at..][..NAME.len()].copy_from_slice(NAME.as_bytes());
    }
    let folder = Folder::new().with("one", &tree).with("two", tree.repeat(2));
    for line in [
        "check one",
        "check two",
        "check one --json",
        "import one",
        "fit one --clock 74.25MHz",
    ] {
        let run = run_in(folder.path(), &line.split(' ').collect::<Vec<_>>());
        let text = run.out + &run.err;
        assert_safe(&text);
        assert_has(&text, r"x1b[2J\");
    }
}
