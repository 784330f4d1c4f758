// SPDX-License-Identifier: GPL-2.0

//! Weston with its desktop shell, drawn by Pixman.

use super::*;

/// One run of Weston, in that mode, whose shell is to paint the screen in that colour.
fn session(name: &str, mode: &str, rgb: &str, initial: &str) -> String {
    let config = [
        "[core] require-input=false [input-method] path=",
        &format!("[output] name=LVDS-1 mode={mode}"),
        &format!("[shell] background-color=0xff{rgb}"),
    ]
    .join(" ");

    [
        &format!("sh echo '{config}' | xargs -n 1 > /{name}.ini"),
        &start(&format!(
            "LIBSEAT_BACKEND=builtin weston --backend=drm --renderer=pixman --config=/{name}.ini"
        )),
        &await_frame_of("weston"),
        &format!("await {} in colours", initial.repeat(8)),
        "close",
        &look(name),
        STOP,
    ]
    .join("\n")
}

#[test]
fn it_lights_a_dark_panel_and_leaves_it_off() {
    let script = [
        "sleep 2000\nmark before",
        &session("first", "preferred", "00ff00", "g"),
        "sleep 2000\nmark between",
        &session("second", "1366x768@50", "ff00ff", "m"),
        "sleep 2000",
    ];
    let run = boot("weston", NO_CONSOLE, &[], &script.join("\n"));

    assert_off(&run, "before");
    assert_shows(&run, "first", "weston", 60.0);
    assert_off(&run, "between");
    assert_shows(&run, "second", "weston", 50.0);
    assert_off(&run, "end");
    assert_eq!(run.edges(Blon, true).len(), 2);
    assert_rules_kept(&run);
    run.assert_kept(&["T4"]);

    let log = &run.step("sh echo $$").output;
    assert!(field(log, "] weston ").starts_with("14."));
}
