// SPDX-License-Identifier: GPL-2.0

//! Amlogic's, Allwinner's and the Raspberry Pi's formats, and Rockchip's screens.

use super::{
    assert_lines, assert_refused, changed, link,
    seeds::{read, seed},
};
use crate::command::{assert_has, run, Scratch};

const AMLOGIC: &str = "amlogic/late.dts";
const SCREEN: &str = "rockchip/screen.dts";
const TIMINGS: &str = "config-txt/timings.txt";
const OVERLAY: &str = "config-txt/overlay.txt";

#[test]
fn amlogics_steps_and_backlight_become_pins_and_waits() {
    let (late, early) = (
        read(seed(AMLOGIC)).unwrap(),
        read(seed("amlogic/early.dts")).unwrap(),
    );
    assert_eq!(link(&late), (Some("jeida-24"), Some(2)));
    assert_eq!(link(&early), (Some("jeida-24"), Some(1)));
    for found in [&late, &early] {
        assert_lines(
            found,
            &[
                "\twidth-mm = <331>;",
                "\tpower-to-video-min-ms = <25>;",
                "\tvideo-to-backlight-min-ms = <415>;",
                "\tvideo-off-to-power-off-min-ms = <35>;",
                "\tpower-off-min-ms = <900>;",
                "\tmin-duty-percent = <20>;",
                "check each against the datasheet",
            ],
        );
    }
    assert_lines(
        &late,
        &[
            // A low level turns VCC on.
            "\tenable-gpios = <&gpio 7 1>;",
            "\tblon-gpios = <&gpio 11 0>;",
            "\t// pwms = <&BOARD 0 6250000 1>;\t/* the board's */",
            "\tpwm-delay-min-ms = <12>;",
            "\tbacklight-off-to-video-off-min-ms = <120>;",
            "duty to 90 %",
            "port@1",
        ],
    );
    assert_lines(
        &early,
        &[
            "\t// pwms = <&BOARD 0 6250000 0>;",
            "\"GPIOX_2\" of the CPU high",
            "Linux 3.10",
        ],
    );
    assert!(early
        .missing()
        .contains(&"backlight-off-to-video-off-min-ms"));
}

#[test]
fn amlogics_variants_are_read_as_its_driver_reads_them() {
    let with = |changes: &[(&str, &str)]| read(changed(AMLOGIC, changes)).unwrap();
    // The first generation has no polarities and no clock, and gives the aspect ratio for a size.
    let first = with(&[
        ("32 80 1 6 14 0", "32 80 6 14"),
        (" 71000000>", ">"),
        ("331 207", "16 10"),
    ]);
    assert_lines(
        &first,
        &[
            "<71107200>",
            "vsync-len = <6>",
            "for 60 Hz",
            "width-mm = <0>;\t/* DATASHEET",
        ],
    );
    assert_eq!(first.timing.levels, [None; 5]);
    assert_eq!(
        with(&[("1 71000000", "1 50")]).timing.mode().clock_hz,
        1440 * 823 * 50
    );

    for (bits, repack, mapping) in [
        (6, 1, Some("jeida-18")),
        (10, 0, Some("jeida-30")),
        (10, 2, Some("vesa-30")),
        (10, 1, None),
    ] {
        let found = with(&[
            ("823 8", &format!("823 {bits}")),
            ("<0 1 0 0 0>", &format!("<{repack} 0 0 1 0>")),
        ]);
        assert_eq!(link(&found), (mapping, Some(1)));
        assert_lines(&found, &["(port_swap)"]);
    }
    // A second pin's wait counts, and the limit of a wait for an input does not.
    let more = with(&[
        ("<2 0 0 15>", "<0 0 1 5>, <4 0 1 300>, <2 0 0 15>"),
        ("PWM_B", "PWM_VS"),
        ("0 160", "1 0x4002"),
    ]);
    assert_lines(
        &more,
        &[
            "power-to-video-min-ms = <30>;",
            "more power steps",
            "<&BOARD 0 8333333 0>",
        ],
    );
    let macros = with(&[
        ("<&gpio 7 0>", "<&gpio GPIOH_7 GPIO_ACTIVE_HIGH>"),
        ("_index = <1>", "_index = <0xff>"),
    ]);
    assert_lines(&macros, &["<&gpio GPIOH_7 1>", "\t// backlight = "]);
}

#[test]
fn what_amlogics_tree_leaves_open_is_marked() {
    let names = "<&gpio 7 1>; lcd_cpu_gpio_names = \"GPIOZ_4\", \"GPIOZ_7\"";
    let unwired = "\t// enable-gpios = <&BOARD>;";
    for (from, to, wanted) in [
        // Whether the flag inverts the level depends on the kernel.
        ("<&gpio 7 0>", names, &[unwired, "\"GPIOZ_7\" low"][..]),
        ("<0 1 0 25>", "<0 1 2 25>", &[unwired, "an input"]),
        // VCC is first turned off.
        (
            "<0 1 0 25>",
            "<0 1 0 200>, <0 1 1 25>",
            &["<&gpio 7 0>;", "power-to-video-min-ms = <25>;"],
        ),
        ("lcd {", "lcd { key_valid = <1>;", &["key in its flash"]),
        ("_index = <1>", "_index = <3>", &["backlight_3 is not in"]),
        (
            "bl_pwm_port",
            "en_sequence_reverse = <1>; bl_pwm_port",
            &["BLON before the PWM"],
        ),
        ("_method = <1>", "_method = <3>", &["not a single PWM"]),
        ("1 71000000", "1 240", &["for 240 Hz"]),
    ] {
        assert_lines(&read(changed(AMLOGIC, &[(from, to)])).unwrap(), wanted);
    }
}

#[test]
fn of_amlogics_panels_one_must_be_chosen_and_be_lvds() {
    let two = changed(
        AMLOGIC,
        &[("\"vbyone\";", "\"lvds\"; model_name = \"uhd\";")],
    );
    assert_refused(
        &two,
        "choose one of /lcd/lvds_0 (wxga), /lcd/vbyone_0 (uhd) with --node",
    );
    let chosen = |text: &str| {
        run(&[
            "import",
            Scratch::new("tv.dts", text).path(),
            "--node",
            "/lcd/vbyone_0",
        ])
    };
    assert_has(&chosen(&two).out, "3840x2160 at 60 Hz");
    assert_has(
        &chosen(&seed(AMLOGIC)).err,
        "/lcd/vbyone_0: the panel is V-by-One",
    );
    for (from, to, message) in [
        ("\"lvds\"", "\"minilvds\"", "mini-LVDS"),
        ("1440 823", "1380 823", "horizontal total of 1380"),
        ("80 1 6", "80 HS_POL 6", "lcd_timing is HS_POL"),
        ("1 900", "1 T4", "power_off_step is T4"),
        ("1 900>, <0xff 0 0 0>", "1>", "ends within a step"),
        (" 331 207", "", "basic_setting is too short"),
    ] {
        assert_refused(changed(AMLOGIC, &[(from, to)]), message);
    }
}

#[test]
fn allwinners_links_mapping_and_backlight_are_kept() {
    for name in ["allwinner/lcd0.dts", "fex/a33.fex"] {
        let found = read(seed(name)).unwrap();
        assert_eq!(
            (link(&found), found.size_mm),
            ((Some("jeida-24"), Some(2)), Some((331, 207)))
        );
        assert_lines(
            &found,
            &[
                "\t// pwms = <&BOARD 2 5000000 1>;",
                "\t// blon-gpios = <&BOARD>;",
                "\t// power-supply = <&BOARD>;",
                "\"vcc-lcd\"",
            ],
        );
    }
    let a20 = read(seed("fex/a20.fex")).unwrap();
    assert_eq!(link(&a20), (Some("jeida-18"), Some(1)));
    assert_eq!(a20.properties, [("enable-gpios".into(), "<&BOARD>".into())]);
    assert_lines(&a20, &["half lines", "port:PH08", "de-active = <1>"]);

    // A sync of 0 is one of 1, and what the file does not say is marked.
    let bare = changed(
        "fex/a33.fex",
        &[
            ("lcd_hspw = 32", "lcd_hspw = 0"),
            ("lcd_lvds_if", "x"),
            ("lcd_lvds_mode", "y"),
        ],
    );
    let bare = read(bare).unwrap();
    assert_lines(&bare, &["hsync-len = <1>;", "hback-porch = <111>;"]);
    assert_eq!(link(&bare), (None, None));
    let sizeless = changed("fex/a33.fex", &[("331", "0"), ("207", "0")]);
    assert_eq!(read(sizeless).unwrap().size_mm, None);
    let twins = changed("fex/a33.fex", &[("lvds_if = 1", "lvds_if = 2")]);
    assert_eq!(read(twins).unwrap().links, Some(1));
    // A later SoC's total is never halved.
    assert_lines(
        &read(changed("fex/a33.fex", &[("823", "1700")])).unwrap(),
        &["vfront-porch = <880>;"],
    );
}

#[test]
fn allwinners_other_displays_and_bad_figures_are_refused() {
    for (from, to, message) in [
        (
            "lcd_if = 3\nlcd_x",
            "lcd_if = 0\nlcd_x",
            "[lcd1_para]: the panel is parallel RGB",
        ),
        ("lcd_if = 3\nlcd_x", "lcd_if = 4\nlcd_x", "MIPI DSI"),
        (
            "lcd_used = 0\nlcd_if",
            "lcd_used = 1\nlcd_if",
            "several LVDS panels, in [lcd0_para], [lcd1_para]",
        ),
        (";lcd_vt", "lcd_vt", "lcd_vt is given twice"),
        ("= 71 ", "= 71,1 ", "lcd_dclk_freq is \"71,1\""),
        ("= 71 ", "= 71000 ", "give it in MHz"),
        ("= 112", "= 0112", "leading zero"),
        ("= 112", "= 12", "sync of 32 is longer"),
        ("lcd_ht = 1440", "", "lcd_ht is missing"),
    ] {
        assert_refused(changed("fex/a20.fex", &[(from, to)]), message);
    }
    assert_refused(
        "[product]\n[disp_init]\nhdmi_mode = 4",
        "this .fex describes no panel",
    );
    for (from, to, message) in [
        (
            "\tlcd_if = <3>",
            "\tlcd_if = <5>",
            "/lcd0: the panel is eDP",
        ),
        (
            "lcd_lvds_mode = <1>",
            "lcd_lvds_mode = <NS>",
            "lcd_lvds_mode is NS",
        ),
    ] {
        assert_refused(changed("allwinner/lcd0.dts", &[(from, to)]), message);
    }
}

#[test]
fn rockchips_screen_is_read_by_name_and_by_number() {
    let with = |kind: &str, format: &str| {
        changed(
            SCREEN,
            &[
                ("type = <3>", &format!("type = <{kind}>")),
                ("format = <1>", &format!("format = <{format}>")),
            ],
        )
    };
    for (kind, format, mapping, links) in [
        ("3", "1", Some("jeida-24"), Some(2)),
        ("SCREEN_DUAL_LVDS", "LVDS_8BIT_2", Some("jeida-24"), Some(2)),
        ("SCREEN_LVDS", "LVDS_8BIT_1", Some("vesa-24"), Some(1)),
        ("2", "LVDS_6BIT", Some("jeida-18"), Some(1)),
        ("SCREEN_DUAL_LVDS_10BIT", "5", Some("jeida-30"), Some(2)),
        ("MY_TYPE", "MY_FORMAT", None, None),
    ] {
        let found = read(with(kind, format)).unwrap();
        assert_eq!(
            (link(&found), found.size_mm),
            ((mapping, links), Some((331, 207))),
            "{kind}"
        );
        // The driver takes a de-active of 0 for an active-high DE.
        assert_eq!(found.timing.levels[2], None);
        assert_eq!(
            found.to_string().contains("lvds-format is MY_FORMAT"),
            mapping.is_none()
        );
    }
    for (kind, message) in [
        ("SCREEN_EDP", "eDP"),
        ("7", "MIPI DSI"),
        ("SCREEN_RGB", "parallel RGB"),
    ] {
        let found = read(with(kind, "0")).unwrap();
        assert_lines(&found, &[message]);
        assert_eq!(link(&found), (None, None));
    }

    // A panel for DRM goes by its own properties, whatever its timing has kept.
    let kept = ("wxga {", "wxga { screen-type = <7>; lvds-format = <0>;");
    let found = read(changed("node/simple-panel.dts", &[kept])).unwrap();
    assert_eq!(link(&found), (Some("jeida-24"), Some(2)));
    assert_lines(&found, &["\tpower-supply = <&reg_vcc>;"]);
}

#[test]
fn config_txt_gives_the_mode_that_is_in_force() {
    let firmware = read(seed(TIMINGS)).unwrap();
    assert_eq!((firmware.timing.levels, firmware.bpc), ([None; 5], Some(6)));
    assert_lines(&firmware, &["polarities are left out"]);
    let overlay = read(seed(OVERLAY)).unwrap();
    assert_eq!((overlay.size_mm, overlay.bpc), (Some((331, 207)), None));

    let other = "timings=800 0 40 128 88 600 0 1 4 23 0 0 0 60 0 40000000 1";
    for (name, from, to, wanted) in [
        (
            TIMINGS,
            "[pi4]",
            &format!("hdmi_{other}")[..],
            "also has hdmi_timings",
        ),
        (TIMINGS, "[pi4]", &format!("dpi_{other}"), "1280x800"),
        (TIMINGS, "60 0 71000000", "50 0 71000000", "says 50 Hz"),
        (TIMINGS, "mode=87", "mode=82", "not in use"),
        (OVERLAY, ",vbp=14", "", "vc4-kms-dpi-generic: vbp."),
        (
            OVERLAY,
            "dtoverlay=other",
            "include more.txt",
            "includes another",
        ),
    ] {
        assert_lines(&read(changed(name, &[(from, to)])).unwrap(), &[wanted]);
    }
    for (from, to, message) in [
        ("[none]", "[pi5]", "several modes, for [pi4], [pi5]"),
        (
            "#dpi_timings",
            "dpi_timings",
            "several modes, for [all], [pi4]",
        ),
        ("80 800 0", "80 800", "has 16 numbers; give 17"),
        ("60 0 71000000", "60 1 71000000", "interlaced"),
        ("71000000", "71e6", "number 16 of dpi_timings is \"71e6\""),
        ("[pi4]", "[none]", "no porches and syncs"),
    ] {
        assert_refused(changed(TIMINGS, &[(from, to)]), message);
    }
    let endless = seed(OVERLAY) + &"dtparam=a,b,c\n".repeat(20_000);
    assert_refused(endless, "not a device tree");
}
