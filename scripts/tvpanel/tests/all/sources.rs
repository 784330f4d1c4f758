// SPDX-License-Identifier: GPL-2.0

//! Device-tree source: in a kernel tree, alone, and made to do harm.

use crate::{
    board,
    command::{assert_has, command, finish, fixtures, Folder},
    images::gzip,
};
use std::{env, fs, os::unix::fs::symlink, process::Command};

const PANEL: &str = r#"/ { tv: panel {
    compatible = "panel-lvds"; data-mapping = "vesa-24"; width-mm = <331>; height-mm = <207>;
    timing: panel-timing {
        clock-frequency = <71000000>; hactive = <1280>; vactive = <800>;
        hfront-porch = <48>; hsync-len = <32>; hback-porch = <80>;
        vfront-porch = <3>; vsync-len = <6>; vback-porch = <14>;
    };
}; };
"#;
const AS_STATED: &str = "(71 MHz, total 1440x823)";
const SLOWER: &str = "&timing { clock-frequency = <65000000>; };";
const GPIO: &str = "#include <dt-bindings/gpio/gpio.h>
&tv { enable-gpios = <&gpio 3 GPIO_ACTIVE_LOW>; };\n";
const BOARD: &str = "linux/arch/arm/boot/dts/acme/board.dts";

/// A kernel tree with a board, whose supply has `VOLTS` or else 12.
fn kernel() -> Folder {
    let soc = r#"/dts-v1/;
        #include <dt-bindings/gpio/gpio.h>
        / { #address-cells = <1>; gpio: gpio { gpio-controller; #gpio-cells = <2>; };
            lvds { port { out: endpoint { remote-endpoint = <&in>; }; }; }; };"#;
    let board = r#"#include <arm/soc.dtsi>
        #include "volts.h"
        / { vcc: vcc { compatible = "regulator-fixed"; FIXED(VOLTS) };
            linux: panel { compatible = "innolux,v315b5-le3"; power-supply = <&vcc>;
                port { in: endpoint { remote-endpoint = <&out>; }; }; }; };"#;
    let volts = "#if defined(__DTS__) && !defined(VOLTS)\n#define VOLTS 12\n#endif
        #define FIXED(v) regulator-min-microvolt = <(v * 1000000)>; \\
            regulator-max-microvolt = <(v * 1000000)>;\n";
    let folder = Folder::new()
        .with(
            "linux/include/dt-bindings/gpio/gpio.h",
            "#ifndef GPIO_H\n#define GPIO_H\n#define GPIO_ACTIVE_LOW 1\n#endif\n",
        )
        .with("linux/arch/arm/boot/dts/soc.dtsi", soc)
        .with("linux/arch/arm/boot/dts/acme/volts.h", volts)
        .with(BOARD, board);
    let prefixes = folder.path().join("linux/scripts/dtc/include-prefixes");
    fs::create_dir_all(&prefixes).unwrap();
    symlink("../../../arch/arm/boot/dts", prefixes.join("arm")).unwrap();
    symlink("../../../include/dt-bindings", prefixes.join("dt-bindings")).unwrap();
    folder
}

#[track_caller]
fn import(code: i32, source: &str) -> String {
    let text = Folder::new()
        .with("a.dtsi", source)
        .run(code, "import a.dtsi");
    text.replace("\n * ", " ")
}

#[test]
fn a_board_is_taken_where_it_lies() {
    let kernel = kernel();
    assert_has(
        &kernel.run(0, &format!("check {BOARD}")),
        "(V315B5-LE3): ok",
    );
    assert_has(
        &kernel.run(1, &format!("check {BOARD} -D VOLTS=24")),
        "gives 24 V",
    );
    assert_has(
        &kernel.run(0, &format!("fit {BOARD} --clock 74.25MHz")),
        "<74250000>",
    );
    kernel.run(0, &format!("pattern {BOARD} -DVOLTS=12 --png out.png"));
    assert_has(
        &kernel.run(2, "fit v315b5-le3 -DA"),
        "-D needs a device tree",
    );

    fs::copy(kernel.path().join(BOARD), kernel.path().join("copy.dts")).unwrap();
    let refused = kernel.run(2, "check copy.dts");
    assert_has(&refused, "copy.dts: cpp: line 1:");
    assert_has(&refused, "arm/soc.dtsi");
    kernel.run(
        0,
        "check copy.dts -I linux/scripts/dtc/include-prefixes -Ilinux/arch/arm/boot/dts/acme",
    );
}

#[test]
fn an_overlay_is_judged_on_the_boards_that_the_kernel_builds_with_it() {
    let overlay = |volts| {
        format!("/dts-v1/; /plugin/;\n#include \"volts.h\"\n#include <dt-bindings/gpio/gpio.h>\n&vcc {{ FIXED({volts}) }};")
    };
    let beside = |name| BOARD.replace("board.dts", name);
    let kernel = kernel()
        .with(&beside("low.dtso"), overlay(5))
        .with(&beside("right.dtso"), overlay(12))
        .with(&beside("spare.dtso"), overlay(12))
        .with("mine.dtso", overlay(24))
        .with(&beside("Makefile"), "a-dtbs := board.dtb \\\n\tlow.dtbo\nb-dtbs += a.dtb right.dtbo\n# c-dtbs := board.dtb spare.dtbo\n");
    let check = |code, name| kernel.run(code, &format!("check {}", beside(name)));
    assert_has(&check(1, "low.dtso"), "gives 5 V");
    assert_has(
        &check(0, "right.dtso"),
        "(board.dts + low.dtso + right.dtso)",
    );
    assert_has(&check(2, "spare.dtso"), "give it as --overlay");
    assert_has(
        &kernel.run(1, &format!("check {BOARD} --overlay mine.dtso")),
        "gives 24 V",
    );
}

#[test]
fn an_error_names_the_file_and_the_line() {
    let folder = Folder::new()
        .with(
            "main.dts",
            "/dts-v1/;\n#include \"good.dtsi\"\n\n/ { a = <1> };\n",
        )
        .with("outer.dts", "/dts-v1/;\n#include \"bad.dtsi\"\n")
        .with("good.dtsi", PANEL)
        .with("bad.dtsi", "/* One,\ntwo. */\n/ { a = <1> };\n");
    for command in ["check", "import"] {
        assert_has(
            &folder.run(2, &format!("{command} main.dts")),
            "main.dts: dtc: Error: line 4.",
        );
        assert_has(
            &folder.run(2, &format!("{command} outer.dts")),
            "bad.dtsi:3.",
        );
    }
    assert_has(&folder.run(2, "check good.dtsi"), "good.dtsi: not a ");
}

#[test]
fn only_the_branch_that_is_taken_counts() {
    for (rest, wanted) in [
        (format!("#if 0\n{SLOWER}\n#endif"), AS_STATED),
        (
            format!("#define OLD 2\n#if OLD > 1\n{SLOWER}\n#endif"),
            "(65 MHz",
        ),
        (
            "&tv {\n#if 1\nwidth-mm = <300>;\n#else\nwidth-mm = <400>;\n#endif\n};".into(),
            "width-mm = <300>",
        ),
        (
            "#define SUM(a, b) (a + b)\n&timing { hsync-len = <SUM(30, 4)>; };".into(),
            "hsync-len = <34>",
        ),
        (
            format!("/* a */ #if 0\n{SLOWER}\n/* b */ #endif"),
            AS_STATED,
        ),
        ("#ifndef GUARD\n#define GUARD\n#endif".into(), AS_STATED),
    ] {
        let node = import(0, &format!("{PANEL}{rest}\n"));
        assert_has(&node, wanted);
        assert!(!node.contains("no file defines"), "{node}");
    }
}

#[test]
fn each_unknown_macro_is_named() {
    for (rest, wanted) in [
        (
            format!("#ifdef OLD\n{SLOWER}\n#endif"),
            "An #if depends on OLD,",
        ),
        (
            format!("#if GLASS == 2 || defined(OLD)\n{SLOWER}\n#endif"),
            "depends on GLASS, OLD,",
        ),
        (
            format!("#if IS_ENABLED(OLD)\n{SLOWER}\n#endif"),
            "depends on IS_ENABLED",
        ),
        (
            "&timing { de-active = <LOW>; };".into(),
            "de-active is left out, since it is LOW",
        ),
        (
            "&timing { hsync-active = <(!LOW)>; };".into(),
            "since it is (!LOW)",
        ),
        (
            "&tv { acme,mode = <MODE>; data-mapping = ORDER; MORE(1) };".into(),
            "defines: MODE, MORE, ORDER.",
        ),
        (
            "#include \"../up/a b.h\"\n#include </no/such.h>".into(),
            "not read: ../up/a b.h, /no/such.h,",
        ),
        ("#endif".into(), "passed over: cpp: line 10"),
    ] {
        let node = import(0, &format!("#include <dt-bindings/lcd.h>\n{PANEL}{rest}\n"));
        assert_has(&node, wanted);
        assert_has(&node, "dt-bindings/lcd.h");
        assert_has(&node, AS_STATED);
        assert!(!node.contains("-active = "), "{node}");
    }
}

#[test]
fn a_panel_under_a_switch_of_the_boards_is_imported_and_marked() {
    for (start, end, names) in [
        ("#ifdef LCD", "", "LCD"),
        ("#if GLASS == 2", "", "GLASS"),
        ("#if defined(A) && \\\n defined(B)", "", "A, B"),
        ("#ifdef A /* One,\ntwo. */\n#ifdef B", "#endif", "A, B"),
        ("#if 0\n#elif A", "#else\n/ { };", "A"),
    ] {
        let source = format!("{start}\n{PANEL}#if 0\n{SLOWER}\n#endif\n{end}\n#endif\n");
        let node = import(0, &source);
        assert_has(&node, AS_STATED);
        assert_has(&node, &format!("Each #if on {names} is taken as true"));
    }
    import(2, &format!("#if 0\n{PANEL}#endif\n#ifdef A\n#endif\n"));

    let either = format!("#if A\n{PANEL}#elif B\n{PANEL}{SLOWER}\n#endif\n");
    assert_has(&import(0, &either), "Each #if on A, B is taken as true");
    let folder = Folder::new().with("a.dtsi", either);
    assert_has(&folder.run(0, "import a.dtsi -DB"), "(65 MHz");
}

#[test]
fn a_gpios_flag_is_right_with_its_header_and_without() {
    let source = format!("{PANEL}{GPIO}");
    assert_has(&import(0, &source), "<&gpio 3 GPIO_ACTIVE_LOW>");
    let path = BOARD.replace("board.dts", "tv.dtsi");
    let node = kernel()
        .with(&path, source)
        .run(0, &format!("import {path}"));
    assert_has(&node, "<&gpio 3 1>");
    assert!(!node.contains("GPIO_H"), "{node}");
}

#[test]
fn included_and_preprocessed_files_are_read() {
    let folder = Folder::new()
        .with("dts/tv.dtsi", PANEL)
        .with("dts/broken.h", "struct screen { int x; };\n")
        .with("dts/a.dts", "/dts-v1/;\n#include \"tv.dtsi\"\n")
        .with("dts/b.dtsi", "#include \"tv.dtsi\"\n")
        .with("dts/c.dts", "/include/ \"tv.dtsi\"\n&elsewhere { a; };\n")
        .with(
            "dts/d.dts",
            format!("# 0 \"x.dts\"\n# 1 \"<built-in>\" 1\n/dts-v1/;\n{PANEL}"),
        )
        .with(
            "dts/e.dts",
            format!("# 1 \"x.dts\"\n{PANEL}&elsewhere {{ a; }};"),
        )
        .with("dts/f.dtsi", format!("#include \"broken.h\"\n{PANEL}"));
    for name in ["a.dts", "b.dtsi", "c.dts", "d.dts", "e.dts", "f.dtsi"] {
        let node = folder.run(0, &format!("import dts/{name}"));
        assert_has(&node, AS_STATED);
        assert_eq!(node.contains("broken.h"), name == "f.dtsi", "{node}");
    }
}

#[test]
fn a_macro_of_cpps_own_needs_no_directive() {
    let overlay = "/dts-v1/; /plugin/; &{/} { built = __TIMESTAMP__; };";
    let folder = Folder::new()
        .with("board", board::with_model("v315b5-le3", ""))
        .with("overlay", overlay);
    folder.run(0, "check board --overlay overlay");
    assert_has(&import(0, &format!("{overlay}{PANEL}")), AS_STATED);
}

#[test]
fn what_follows_an_include_on_its_line_counts() {
    for start in ["", "&other { }; "] {
        let node = import(
            0,
            &format!("{PANEL}{start}/include/ \"soc.dtsi\" {SLOWER}\n"),
        );
        assert_has(&node, "(65 MHz");
        assert_has(&node, "not read: soc.dtsi.");
    }
}

#[test]
fn a_header_that_stops_cpp_does_not_stop_the_import() {
    for header in ["#include \"/no/such.h\"\n", "#include \"a.h\"\n"] {
        let folder = Folder::new()
            .with("a.h", header)
            .with("a.dtsi", format!("#include \"a.h\"\n{PANEL}"));
        let node = folder.run(0, "import a.dtsi");
        assert_has(&node, AS_STATED);
        assert_has(&node, "passed over: cpp: a.h:1");
    }
}

#[test]
fn what_only_the_whole_tree_makes_right_is_let_pass() {
    let seed = fs::read_to_string(fixtures().join("seeds/fragment/macros.dtsi")).unwrap();
    for rest in [
        "&out { remote-endpoint = <&in>; }; &memory { reg = <0 0x1000 0 0x100>; };",
        "/delete-node/ &old; / { old: new { }; }; &old { name = \"other\"; };",
        "&late { a; }; / { late: node { /delete-property/ gone; /delete-node/ gone; }; };",
        "/ { pins { a: one { b; b; }; a: one { }; a: two { }; }; };",
        "alias: &outside { a; }; &alias { b = &{/some/path}, <&alias>; };",
        &seed,
    ] {
        assert_has(&import(0, &format!("{PANEL}{rest}")), AS_STATED);
    }
    let by_path = "&{/panel/panel-timing} { clock-frequency = <65000000>; };";
    assert_has(&import(0, &format!("{PANEL}{by_path}")), "(65 MHz");

    let listed = |name| {
        let panel = PANEL.replace(
            "timing: panel-timing {",
            "display-timings { native-mode = <&t>; t: t {",
        );
        panel.replace("tv: panel", name) + "};"
    };
    let folder = Folder::new().with("a.dtsi", listed("a") + &listed("b"));
    folder.run(0, "import a.dtsi --node /a");
    assert_has(
        &folder.run(2, "import a.dtsi --node /b"),
        "a label of its own",
    );
}

#[test]
fn source_is_told_from_c_and_from_settings() {
    for (text, is_source) in [
        ("&lcd0 { lcd_x = <1280>; };", true),
        ("compatible = \"auo,g185han01\"; port { };", true),
        (
            "/ { lcd { lvds_0 { basic_setting = <1280 /* h */\n800>; }; }; };",
            true,
        ),
        (
            "#include <a.h>\n/* compatible, hactive = <1>; */\nconst u8 a[] = { 1, 2 };",
            false,
        ),
        (
            "struct of_device_id a[] = { { .compatible = \"a\" } }; int hactive;",
            false,
        ),
        (
            "[lcd0_para]\n; compatible {a}\nlcd_power = port:PH08<1><0><default><1>\n",
            false,
        ),
        (
            "# if compatible, hactive=<width> {x}\ninclude more.txt\n",
            false,
        ),
    ] {
        let refused = Folder::new()
            .with("a", text)
            .run(2, "import a --node /none");
        assert_eq!(
            !refused.contains("--node needs"),
            is_source,
            "{text}: {refused}"
        );
    }
}

#[test]
fn cpp_is_needed_only_where_it_has_work() {
    let folder = Folder::new()
        .with(
            "plain",
            format!("/dts-v1/; {PANEL}/ {{\n#address-cells = <1>; }};"),
        )
        .with("includes", format!("{PANEL}{GPIO}"))
        .with("chooses", format!("{PANEL}#if 0\n{SLOWER}\n#endif\n"));
    let paths = env::var_os("PATH").unwrap();
    let mut places = env::split_paths(&paths).map(|path| path.join("dtc"));
    symlink(
        places.find(|path| path.is_file()).unwrap(),
        folder.path().join("dtc"),
    )
    .unwrap();
    let import = |name| {
        let here = folder.path();
        finish(
            command()
                .env("PATH", here)
                .current_dir(here)
                .args(["import", name]),
        )
    };
    assert_has(&import("plain").out, AS_STATED);
    assert_has(&import("includes").out, "<&gpio 3 GPIO_ACTIVE_LOW>");
    assert_has(&import("includes").out, "not read: dt-bindings/gpio/gpio.h");
    assert_has(
        &import("chooses").err,
        "cpp is needed; install cpp, or give a DTB",
    );
}

#[test]
fn a_board_without_tools_reads_what_is_compiled_and_says_what_it_lacks() {
    let overlay = "/dts-v1/; /plugin/; &{/} { a; };";
    let folder = Folder::new()
        .with("tree", gzip(&board::with_model("v315b5-le3", "")))
        .with("overlay", board::compile(overlay))
        .with("plain", format!("/dts-v1/; {PANEL}"))
        .with("includes", format!("/dts-v1/; {PANEL}{GPIO}"));
    for (line, code, wanted) in [
        ("check tree", 0, ""),
        ("import tree", 2, "no panel-timing"),
        ("check tree --overlay overlay", 2, "fdtoverlay is needed; "),
        ("check includes", 2, "cpp is needed; install cpp, or"),
        ("check plain", 2, "dtc is needed; install device-tree-"),
        ("import includes", 2, "or give a DTB that was made"),
    ] {
        let mut tool = command();
        tool.env("PATH", "/none").current_dir(folder.path());
        let run = finish(tool.args(line.split(' ')));
        assert_eq!(run.code, code, "{line}: {}", run.err);
        assert_has(&run.err, wanted);
    }
}

#[test]
fn cpp_is_held_to_its_memory_and_its_output() {
    let long = format!(
        "#define A \"{}\"\n#define B {}\n",
        "a".repeat(1 << 16),
        "A ".repeat(64)
    );
    let folder = Folder::new()
        .with("zeros", "/dts-v1/;\n#include \"/dev/zero\"\n")
        .with("itself", "/dts-v1/;\n#include \"itself\"\n")
        .with("bomb", format!("/dts-v1/;\n{long}B B B B B B B B\n"));
    for (name, wanted) in [
        ("zeros", "cpp needs more than 512 MiB"),
        ("itself", "itself:2"),
        ("bomb", "cpp wrote more than 16 MiB"),
    ] {
        assert_has(&folder.run(2, &format!("check {name}")), wanted);
        assert_has(&folder.run(2, &format!("import {name}")), wanted);
    }
}

#[test]
fn a_cpp_that_waits_is_ended_with_its_child() {
    let folder = Folder::new().with("a.dts", "/dts-v1/;\n#include \"pipe\"\n");
    let pipe = folder.path().join("pipe");
    assert!(Command::new("mkfifo")
        .arg(&pipe)
        .status()
        .unwrap()
        .success());
    assert_has(&folder.run(2, "check a.dts"), "cpp did not finish in 10 s");

    // A writer gets through only if there is still a reader.
    let mut writer = Command::new("dd");
    writer.args(["if=/dev/null", "of=pipe", "oflag=nonblock"]);
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert_eq!(finish(writer.current_dir(folder.path())).code, 1);
}
