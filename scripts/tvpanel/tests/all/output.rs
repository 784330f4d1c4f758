// SPDX-License-Identifier: GPL-2.0

//! Compares all that each command prints and writes with the text in `fixtures/output/`.
//!
//! After a change that users are meant to see, rewrite that text and review it with `git diff`:
//!
//! ```sh
//! TVPANEL_REWRITE=1 cargo test -p tvpanel output::
//! ```

use crate::command::{fixtures, run_in, Scratch};
use similar::TextDiff;
use std::{env, fs};

const BOARD: &str = "569d372/board.dts --overlay 569d372/panel.dtso";
const KERNEL_TRACE: &str = "0.1/cycle.txt --map vcc=regulator:vcc_12v --map lvds=clk:ldb \
    --map sellvds=gpio:516 --map vbl=regulator:vbl_24v --map pwm=pwm:0.1 --map blon=gpio:515";
const WITH_RESET: &str = "569d372/properties.dts --node /timed 569d372/reset.txt \
    --map vcc=regulator:v5 --map lvds=clk:ldb --map strap=gpio:513 --map reset=gpio:515 \
    --active-low reset --initial reset=high";

/// Runs `command` in `fixtures/`, and returns all that it did. The word `OUT` is a file to write.
fn transcript(command: &str) -> String {
    let file = Scratch::new("out", "");
    let words = command.split_whitespace();
    let arguments: Vec<_> = words
        .map(|word| if word == "OUT" { file.path() } else { word })
        .collect();
    let run = run_in(&fixtures(), &arguments);
    let written = fs::read_to_string(file.path()).unwrap();

    let mut text = format!("$ tvpanel {command}").trim_end().to_string() + "\n";
    for (name, part) in [("stdout", run.out), ("stderr", run.err), ("OUT", written)] {
        if !part.is_empty() {
            text += &format!("--- {name}\n{part}");
        }
    }
    text + &format!("--- exit {}\n", run.code)
}

#[track_caller]
fn assert_stored(name: &str, commands: &[&str]) {
    let path = fixtures().join(format!("output/{name}.txt"));
    let transcripts: Vec<_> = commands.iter().copied().map(transcript).collect();
    let now = transcripts.join("\n");
    if env::var_os("TVPANEL_REWRITE").is_some_and(|value| value == "1") {
        fs::write(&path, &now).unwrap();
    }
    let stored = fs::read_to_string(&path).unwrap_or_default();
    assert!(
        stored == now,
        "{}If that is meant, run the test again with TVPANEL_REWRITE=1.",
        TextDiff::from_lines(&stored, &now)
            .unified_diff()
            .header(&path.to_string_lossy(), "now")
    );
}

#[test]
fn help() {
    assert_stored("help", &["--help", "--version", "", "polish"]);
}

/// The subcommands come from the help, so that a new one cannot go without stored text.
#[test]
fn each_subcommand_has_its_help_and_a_file() {
    let help = run_in(&fixtures(), &["--help"]).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let mut commands = Vec::new();
    for name in names.filter(|name| *name != "help") {
        let file = fixtures().join(format!("output/{name}.txt"));
        assert!(file.exists(), "add a test that stores {}", file.display());
        commands.push(format!("{name} --help"));
    }
    let commands: Vec<_> = commands.iter().map(String::as_str).collect();
    assert_stored("help-subcommands", &commands);
}

#[test]
fn list() {
    assert_stored("list", &["list", "list --json", "list all"]);
}

#[test]
fn show() {
    assert_stored(
        "show",
        &[
            "show v315b5-le3",
            "show v315b1-l04",
            "show v320b1-l07",
            "show v315h1-p02",
            "show v315h3-ls2",
            "show v315b5-le3 --json",
            "show v999",
            "show v999 --json",
            "show",
        ],
    );
}

#[test]
fn hosts() {
    assert_stored(
        "hosts",
        &[
            "hosts",
            "hosts sn65 --rst",
            "hosts sn65 --json",
            "hosts z80",
        ],
    );
}

#[test]
fn import() {
    assert_stored(
        "import",
        &[
            "import 569d372/modeline.txt",
            "import 569d372/fb.modes",
            "import 569d372/u-boot.txt",
            "import 569d372/edid.hex",
            "import 569d372/vendor.dtsi",
            "import 569d372/foreign.dts --node /lvds",
            "import 569d372/foreign.dts --node /simple",
            "import 569d372/edid.bin --json",
            "import 569d372/foreign.dts",
            "import 569d372/modeline.txt --node /panel",
            "import 569d372/saleae.csv",
        ],
    );
}

#[test]
fn check() {
    assert_stored(
        "check",
        &[
            &format!("check {BOARD}"),
            &format!("check {BOARD} --overlay 569d372/faults.dtso"),
            &format!("check {BOARD} --overlay 569d372/faults.dtso --json"),
            "check 569d372/properties.dts",
            "check 569d372/foreign.dts",
            "check 0.1/wrong.dts",
            "check 569d372/board.dts",
            "check 569d372/panel.dtso",
            "check 569d372/saleae.csv --json",
            "check missing.dtb",
        ],
    );
}

#[test]
fn fit() {
    assert_stored(
        "fit",
        &[
            "fit v315b5-le3 --clock 74.25MHz --rate 50",
            "fit v315b5-le3 --clock 74.25MHz --rate 50 --json",
            &format!("fit {BOARD}"),
            "fit 569d372/properties.dts --node /filtered --clock 66MHz",
            "fit 569d372/foreign.dts --node /lvds --clock 72MHz",
            "fit v315h1-p02 --clock 74.25MHz",
            "fit v315b5-le3 --clock 519.75MHz --json",
            "fit v315b5-le3",
            "fit v315b5-le3 --clock fast",
        ],
    );
}

#[test]
fn trace() {
    assert_stored(
        "trace",
        &[
            &format!("trace v315b5-le3 {KERNEL_TRACE} --active-low blon"),
            "trace v315b1-l04 0.1/cycle.vcd --tolerance 50us",
            "trace v315h1-p02 569d372/sigrok.csv",
            "trace v315h1-p02 569d372/saleae.csv --json",
            &format!("trace {WITH_RESET}"),
            "trace v315b5-le3 0.1/cycle.txt --map lvds=clk:ldb",
            "trace v315b5-le3 0.1/cycle.txt",
            "trace v315b5-le3 569d372/modeline.txt",
            "trace 569d372/foreign.dts 0.1/cycle.vcd",
        ],
    );
}

/// These commands need a board, so the bench runs them. Only their arguments are refused here.
#[test]
fn doctor_and_verify() {
    assert_stored("doctor", &["doctor board.dtb"]);
    assert_stored("verify", &["verify --map lvds", "verify --svg"]);
}

#[test]
fn pattern() {
    assert_stored(
        "pattern",
        &[
            "pattern v315h1-p02 --png /dev/null --fault link2-lost --json",
            &format!("pattern {BOARD} --png /dev/null --json"),
            "pattern v315b5-le3 --png OUT --fault links-swapped",
            "pattern v315h3-ls2 --png OUT --fault white",
            "pattern v315b5-le3 --png missing/picture.png",
            "pattern 569d372/foreign.dts --png OUT",
            "pattern v315b5-le3",
            "pattern --png OUT",
            "pattern --fault mapping",
            "pattern v315b5-le3 --png OUT --rate 50",
            "pattern --seconds soon",
        ],
    );
}

#[test]
fn trace_files() {
    assert_stored(
        "trace-files",
        &[
            &format!("trace v315b5-le3 {KERNEL_TRACE} --active-low blon --vcd OUT"),
            &format!("trace v315b5-le3 {KERNEL_TRACE} --active-low blon --svg OUT"),
            &format!("trace v315b5-le3 {KERNEL_TRACE} --svg OUT"),
            &format!("trace {WITH_RESET} --svg OUT"),
        ],
    );
}
