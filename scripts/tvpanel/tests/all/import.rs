// SPDX-License-Identifier: GPL-2.0

//! `import`.

mod misreads;
mod random;
mod seeds;
mod vendors;

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
    wired::{timing, Board, WUXGA, WXGA},
};
use serde_json::{json, Value};
use std::path::Path;
use tvpanel::{
    import::{self, Imported},
    panel::{mapping_name, timing::figures},
};

const MODELINE: &str = include_str!("../fixtures/seeds/modeline/x.txt");
const FB_MODES: &str = include_str!("../fixtures/seeds/fb-modes/fb.modes");
const U_BOOT: &str = include_str!("../fixtures/seeds/u-boot/defconfig.txt");
const VENDOR: &str = r#"
#include "soc.dtsi"
#define BACK_PORCH 80
&lvds_panel {
	compatible = "simple-panel"; // "quoted" in a comment
	power-supply = <&vcc_lcd>;
	enable-gpios = <&gpio7 RK_PA3 (GPIO_ACTIVE_HIGH | GPIO_OPEN_DRAIN)>;
	bus-format = <MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA>;
	prepare-delay-ms = <20>; enable-delay-ms = <210>; disable-delay-ms = <220>; unprepare-delay-ms = <600>;
	loader-protect;
	display-timings {
		native-mode = <&wxga>;
		other { };
		wxga: timing1 {
			clock-frequency = <71000000>; hactive = <1280>; vactive = <800>;
			hfront-porch = <48>; hsync-len = <(64 >> 1)>; hback-porch = <BACK_PORCH>;
			vfront-porch = <3>; vsync-len = <6>; vback-porch = <14>;
			hsync-active = <1>; vsync-active = <0>;
		};
	};
};
&leds { label = "10.1\" <LED>"; PIN(gpa0-0, INPUT); function = LED_FUNCTION_STATUS; };
"#;

/// An EDID 1.4 of a 6-bit panel of 331 by 207 mm, which announces one more block.
fn edid() -> Vec<u8> {
    let mut bytes = vec![0; 128];
    bytes[1..7].fill(0xff);
    bytes[8..10].copy_from_slice(&[0x04, 0x6d]);
    bytes[18..23].copy_from_slice(&[1, 4, 0x90, 33, 21]);
    bytes[54..72].copy_from_slice(&[
        0xbc, 0x1b, 0, 160, 0x50, 0x20, 23, 0x30, 48, 32, 0x36, 0, 0x4b, 0xcf, 0x10, 0, 0, 0x1a,
    ]);
    bytes[126] = 1;
    bytes[127] = bytes.iter().fold(0u8, |sum, byte| sum.wrapping_sub(*byte));
    bytes
}

fn dump(row: impl Fn(usize, &[u8]) -> String) -> String {
    let bytes = edid();
    let rows = bytes.chunks(16).enumerate();
    rows.map(|(place, bytes)| row(place * 16, bytes) + "\n")
        .collect()
}

fn spaced(bytes: &[u8], size: usize, gap: &str) -> String {
    bytes
        .chunks(size)
        .map(hex::encode)
        .collect::<Vec<_>>()
        .join(gap)
}

fn imported(content: impl AsRef<[u8]>) -> Value {
    json(0, &["import", Scratch::new("panel", content).path()])
}

/// A seed in which each of these texts, which it must have once, is replaced.
#[track_caller]
fn changed(name: &str, changes: &[(&str, &str)]) -> String {
    let mut text = seeds::seed(name);
    for (from, to) in changes {
        assert_eq!(text.matches(from).count(), 1, "{from:?} in {name}");
        text = text.replace(from, to);
    }
    text
}

fn link(found: &Imported) -> (Option<&'static str>, Option<u32>) {
    (found.mapping.map(mapping_name), found.links)
}

/// Asserts that each text is in the node, or in its comments wherever they are wrapped.
#[track_caller]
fn assert_lines(found: &Imported, wanted: &[&str]) {
    let text = found.to_string().replace("\n * ", " ");
    for line in wanted {
        assert_has(&text, line);
    }
}

#[track_caller]
fn assert_refused(content: impl AsRef<[u8]>, message: &str) {
    match seeds::read(content) {
        Ok(found) => panic!("no {message:?}, but:\n{found}"),
        Err(why) => assert_has(&why, message),
    }
}

#[test]
fn every_format_gives_the_same_timing() {
    let swapped = |row: &[u8]| {
        row.chunks(2)
            .flat_map(|pair| [pair[1], pair[0]])
            .collect::<Vec<_>>()
    };
    let canonical = dump(|at, row| format!("{at:08x}  {}  |ab|cd 12|", spaced(row, 1, " ")));
    let zeros = canonical.lines().nth(6).unwrap();
    let texts = [
        MODELINE.into(),
        "# 1280x800 59.91 Hz (CVT)\nxrandr --newmode wxga 71,00 1280 1328 1360 1440 \\\n 800 803 809 823 +HSync –VSync".into(),
        "[ 9.1] (II) modeset(0): Modeline \"1280x800\"x59.9 71.00 1280 1328 1360 1440 800 803 809 823 +hsync -vsync (49.3 kHz eP)".into(),
        "  #0 1280x800 59.91 1280 1328 1360 1440 800 803 809 823 71000 flags: phsync, nvsync; type: preferred".into(),
        FB_MODES.into(),
        U_BOOT.into(),
        "setenv videomode video=ctfb:x:1280,y:800,pclk:14084,le:80,ri:48,\nup:14,lo:3,hs:32,vs:6,sync:1".into(),
        VENDOR.into(),
        format!("lcd {{ display-timings {{ {} }}; }};", timing("t", WXGA).replace("};", "hsync-active = <1>; vsync-active = <0>; };")),
        hex::encode_upper(edid()),
        format!("LVDS-1 connected\n\tEDID:\n{}\tscaling mode: Full", dump(|_, row| format!("\t\t{}", hex::encode(row)))),
        format!("static const u8 edid[] = {{\n{}}};", dump(|_, row| format!("\t0x{},", spaced(row, 1, ", 0x")))),
        dump(|at, row| format!("{at:08x}: {}  cafe..12", spaced(row, 2, " "))),
        dump(|at, row| format!("{at:07x} {}", spaced(&swapped(row), 2, " "))),
        format!("# i2cdump -y 1 0x50\n     0  1  2  3\n{}", dump(|at, row| format!("{at:02x}: {}    ab", spaced(row, 1, " ")))),
        canonical.replace(zeros, "*"),
    ];
    let utf16 = |text: &String| {
        format!("\u{feff}{}", text.replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect()
    };
    let files = texts
        .iter()
        .flat_map(|text| [text.clone().into_bytes(), utf16(text)]);
    for bytes in files.chain([edid()]) {
        let shown = String::from_utf8_lossy(&bytes);
        let found = import::read(&bytes, Path::new("."), None)
            .unwrap_or_else(|why| panic!("{why}:\n{shown}"));
        assert_eq!(figures(&found.timing.mode()), WXGA, "{shown}");
        assert_eq!(
            found.timing.levels[..2],
            [Some(true), Some(false)],
            "{shown}"
        );
    }
}

#[test]
fn what_the_file_lacks_is_marked() {
    let is_missing =
        |found: &Value, name: &str| found["missing"].as_array().unwrap().contains(&json!(name));
    let (line, edid, vendor) = (imported(MODELINE), imported(edid()), imported(VENDOR));
    assert!(is_missing(&line, "width-mm") && !is_missing(&edid, "width-mm"));
    assert!(is_missing(&edid, "data-mapping") && !is_missing(&vendor, "data-mapping"));
    assert!(is_missing(&line, "power-off-min-ms") && !is_missing(&vendor, "power-off-min-ms"));
    assert_eq!(edid["size_mm"], json!([331, 207]));
    assert_has(
        edid["device_tree"].as_str().unwrap(),
        "\"jeida-18\";\t/* DATASHEET",
    );
    for found in [line, edid, vendor] {
        let marks = found["device_tree"]
            .as_str()
            .unwrap()
            .matches("DATASHEET:")
            .count();
        assert_eq!(marks, found["missing"].as_array().unwrap().len());
    }
}

#[test]
fn a_vendors_names_become_ours() {
    let node = run(&["import", Scratch::new("panel.dtsi", VENDOR).path()]).out;
    for line in [
        "\tdata-mapping = \"jeida-24\";",
        "\tpower-supply = <&vcc_lcd>;",
        "\tenable-gpios = <&gpio7 RK_PA3 (GPIO_ACTIVE_HIGH | GPIO_OPEN_DRAIN)>;",
        "\tpower-to-video-min-ms = <20>;",
        "\tvideo-to-backlight-min-ms = <210>;",
        "\tbacklight-off-to-video-off-min-ms = <220>;",
        "\tpower-off-min-ms = <600>;",
        "loader-protect.",
    ] {
        assert_has(&node, line);
    }

    let timings = format!("display-timings {{ {} }};", timing("t", WUXGA));
    let rockchip = format!(
        r#"rockchip,data-mapping = "jeida"; rockchip,data-width = <18>; rockchip,output = "duallvds"; {timings}"#
    );
    let channel = format!(
        r#"&ldb {{ fsl,dual-channel; lvds-channel@0 {{ fsl,data-mapping = "spwg"; fsl,data-width = <18>; {timings} }}; }};"#
    );
    let compiled = board::compile(&Board::new("rockchip,rk3288-lvds", &[1], &rockchip).0);
    for found in [imported(compiled), imported(channel)] {
        assert_eq!(
            (&found["mapping"], &found["links"]),
            (&json!("jeida-18"), &json!(2))
        );
    }

    let simple = imported(r#"panel { compatible = "auo,g185han01"; };"#);
    assert_has(
        simple["device_tree"].as_str().unwrap(),
        "clock-frequency = <120000000 144000000 175000000>;",
    );
    assert_has(
        simple["device_tree"].as_str().unwrap(),
        "\tpower-off-min-ms = <1000>;",
    );
}

#[test]
fn the_probe_takes_what_is_printed() {
    let fast = "154 1920 1968 2000 2080 1200 1203 1209 1235";
    for (content, links) in [
        (MODELINE.as_bytes(), 1),
        (&edid(), 1),
        (U_BOOT.as_bytes(), 1),
        (fast.as_bytes(), 2),
    ] {
        let found = imported(content);
        let tree = Scratch::new(
            "board.dtb",
            board::with_node(found["device_tree"].as_str().unwrap(), ""),
        );
        let panel = &json(0, &["check", tree.path()])["panels"][0];
        assert_eq!(
            (&panel["findings"], &panel["links"]),
            (&json!([]), &json!(links))
        );
        assert_eq!(panel["modes"][0]["horizontal"], found["mode"]["horizontal"]);
    }
}

#[test]
fn a_bad_file_gets_one_clear_line() {
    let mut flipped = edid();
    flipped[60] ^= 1;
    let two = format!("a {{ {0} }}; b {{ {0} }};", timing("panel-timing", WXGA));
    for (content, message) in [
        (b"Pins 1 2 3 4 5 6 7 8 9".to_vec(), "not a device tree"),
        (edid()[..100].to_vec(), "truncated EDID: 100 of 128"),
        (flipped, "checksum"),
        (
            MODELINE.replace("1360", "1300").into(),
            "four rising numbers",
        ),
        (MODELINE.replace(" 823", "").into(), "four rising numbers"),
        (FB_MODES.replace("14085", "0").into(), "picoseconds"),
        (FB_MODES.replace(" 32 6", "").into(), "\"timings\" with 7"),
        (U_BOOT.replace("hs:32,", "").into(), "lacks \"hs:\""),
        (
            VENDOR.replace("<48>", "<HFP>").into(),
            "hfront-porch is HFP",
        ),
        (
            VENDOR.replace("<48>;", "<48>").into(),
            "dtc: Error: line 16",
        ),
        (two.into(), "choose one of /a, /b with --node"),
    ] {
        let refused = run(&["import", Scratch::new("panel", content).path()]);
        assert_eq!(
            (refused.code, refused.err.lines().count()),
            (2, 1),
            "{message}: {}",
            refused.err
        );
        assert_has(&refused.err, message);
    }
}

#[test]
fn no_damaged_file_panics() {
    let xxd = dump(|at, row| format!("{at:08x}: {}", spaced(row, 2, " ")));
    let (mut read, mut refused) = (0, 0);
    for (text, step) in [
        (MODELINE, 1),
        (FB_MODES, 1),
        (U_BOOT, 1),
        (&xxd, 1),
        (VENDOR, 29),
    ] {
        for (head, tail) in (0..text.len()).step_by(step).map(|at| text.split_at(at)) {
            for damaged in [
                head.into(),
                format!("{head}99999999{tail}"),
                format!("{head}é{tail}"),
            ] {
                match import::read(damaged.as_bytes(), Path::new("."), None) {
                    Ok(found) => read += usize::from(found.to_string().ends_with("};\n")),
                    Err(_) => refused += 1,
                }
            }
        }
    }
    for at in 8..127 {
        let mut bytes = edid();
        bytes[127] = bytes[127].wrapping_add(bytes[at]).wrapping_sub(0xff);
        bytes[at] = 0xff;
        read += usize::from(import::read(&bytes, Path::new("."), None).is_ok());
    }
    assert!(
        read > 100 && refused > 100,
        "{read} read, {refused} refused"
    );
}
