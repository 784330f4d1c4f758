// SPDX-License-Identifier: GPL-2.0

//! `tvpanel doctor` on sound boards, and on boards with one fault each.

use bench::mainline::TIMING;

use super::{tool::*, *};

const SOUND: &str = "No fault found";

/// Asserts that the doctor fails the board, and ends with a cause that has these parts.
#[track_caller]
fn assert_names(reply: &Reply, parts: &[&str]) {
    let cause = reply.text.lines().last().unwrap();

    reply.assert(1, &[]);
    for part in [&["Likeliest cause: "], parts].concat() {
        assert!(
            cause.contains(part),
            "no {part:?} at the end of:\n{}",
            reply.text
        );
    }
}

/// A board whose pixel `clock` or `serial` clock is divided from a PLL that stays at this rate.
fn behind_pll(hz: u32, divider: &str) -> Boot {
    behind_ldb(Panel::new(&V315B5_LE3).part(divider, "clocks = <&pll>;")).nodes(&format!(
        r#"/ {{ pll: video-pll {{
            compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <{hz}>;
        }}; }};"#
    ))
}

#[test]
fn a_sound_board_passes_and_nothing_is_switched() {
    let doctor = tvpanel("doctor");
    let run = behind_ldb(Panel::new(&V315B5_LE3)).run(&format!(
        "close\n{doctor}\ndisplay 4f000000.a-display\nmark on\non 2\nsleep 200\nmark lit
             {doctor}\n{}\n{}\nsh umount $TRACING /sys/kernel/debug\n{doctor}",
        tvpanel("doctor --json"),
        as_nobody("doctor"),
    ));
    let [off, on, json, nobody, no_debugfs] = replies(&run);

    off.assert(
        0,
        &[
            SOUND,
            "card0-LVDS-1: off\n",
            "a.vcc is disabled",
            "the display is off",
        ],
    );
    assert_eq!(off.text.matches("\n    1366x768 at ").count(), 5);
    on.assert(
        0,
        &[
            SOUND,
            "/a-panel (V315B5-LE3): ok",
            "/a-panel (a-panel): panel_lvds_tv",
            ":ldb): fsl-ldb",
            "(4f000000.a-display): arcpgu",
            "card0-LVDS-1: on, open in init (process 1)",
            "by the clock tree: 1366x768 at 50 Hz",
            "inside the panel's limits",
            "state: enabled",
            "power-supply: a.vcc is enabled, set to 12 V",
            "vbl-supply: a.vbl is enabled, set to 24 V",
            "blon-gpios: line 16 of /a-gpio reads high, so blon is on",
            "err-gpios: line 18 of /a-gpio reads low",
            "/6250000 ns",
            "bl_power 0",
            "arc_pgu ID",
        ],
    );
    assert!(!on.text.contains("not known:"), "{}", on.text);
    assert!(nobody.text.contains("No fault found in what could be read"));
    json.assert(
        0,
        &[
            r#""cause": null"#,
            r#""unknown": []"#,
            r#""state: enabled""#,
        ],
    );
    nobody.assert(
        0,
        &[
            "a.vcc is enabled",
            "levels: /sys/kernel/debug needs root",
            "card0 needs root",
        ],
    );
    no_debugfs.assert(
        0,
        &[
            "the clock tree: there is no debugfs",
            "its pixel clock is not known",
        ],
    );

    for span in [0..run.mark("on"), run.mark("lit")..run.mark("end")] {
        assert_eq!(run.timeline_of(0, span).changes(), []);
    }
}

#[test]
fn each_missing_driver_is_named_as_the_board_comes_up() {
    let doctor = tvpanel("doctor");
    let panel = Panel::new(&V320B1_L07);
    let run = Boot::new([panel]).run_bare(&format!(
        "insmod drm_kms_helper\ninsmod drm_dma_helper\ninsmod bench_fixture\nsleep 100\n{doctor}
         insmod panel_lvds_tv\nsleep 100\n{doctor}
         insmod pwm_bl\ninsmod arcpgu\nsleep 100\n{doctor}
         insmod lvds-codec\nsleep 100\n{doctor}"
    ));
    let [no_driver, no_backlight, no_encoder, sound] = replies(&run);

    assert_names(
        &no_driver,
        &["the driver is not loaded; run modprobe panel_lvds_tv"],
    );
    assert_names(
        &no_backlight,
        &[
            "/a-backlight, which /a-panel needs for backlight, has no driver",
            "\"pwm-backlight\"",
        ],
    );
    no_backlight.assert(1, &["Deferred\n    a-panel: "]);
    assert_names(
        &no_encoder,
        &["/a-encoder has no driver", "\"lvds-encoder\""],
    );
    sound.assert(0, &["card0-LVDS-1: off"]);
}

#[test]
fn a_supplier_with_no_driver_is_found_behind_those_that_wait_for_it() {
    let panel = Panel::new(&V315B5_LE3).part("vcc", "gpio = <&expander 3 0>;");
    let run = Boot::new([panel])
        .nodes(
            r#"&a_i2c {
                #address-cells = <1>; #size-cells = <0>;
                expander: gpio@20 {
                    compatible = "nxp,pca9555"; reg = <0x20>; gpio-controller; #gpio-cells = <2>;
                };
            };"#,
        )
        .run_bare(&format!(
            "$SUPPLIERS\ninsmod panel_lvds_tv\n{}",
            tvpanel("doctor")
        ));
    let [reply] = replies(&run);

    assert_names(
        &reply,
        &[
            "/a-i2c/gpio@20, which /a-vcc needs for gpio, has no driver",
            "nxp,pca9555",
        ],
    );
}

#[test]
fn a_supplier_that_fails_to_probe() {
    let panel = Panel::new(&V315B5_LE3).recording_regulators();
    let run = Boot::new([panel.part("vbl", "/delete-property/ bench,microvolt;")]).run_bare(
        &format!("$SUPPLIERS\ninsmod panel_lvds_tv\n{}", tvpanel("doctor")),
    );
    let [reply] = replies(&run);

    assert_names(
        &reply,
        &[
            "/a-vbl, which /a-panel needs for vbl-supply, failed to probe",
            "-22",
        ],
    );
}

#[test]
fn a_node_that_panel_lvds_has_taken() {
    let panel = Panel::new(&V315B5_LE3).with(&format!(
        r#"compatible = "innolux,v315b5-le3", "panel-lvds"; data-mapping = "vesa-24";
           width-mm = <698>; height-mm = <392>; {TIMING}"#
    ));
    let run = Boot::new([panel])
        .driver("panel-lvds")
        .run(&format!("insmod panel_lvds_tv\n{}", tvpanel("doctor")));
    let [reply] = replies(&run);

    assert_names(
        &reply,
        &["panel-lvds has taken /a-panel", "leave panel-lvds out"],
    );
}

/// The tree does not show this fault, so `check` cannot find it.
#[test]
fn a_refused_node() {
    let panel = Panel::new(&V315B5_LE3).part("pwm", "bench,max-period-ns = <1000000>;");
    let run = Boot::new([panel]).run_bare(&format!(
        "$SUPPLIERS\ninsmod panel_lvds_tv\n{}",
        tvpanel("doctor")
    ));
    let [reply] = replies(&run);

    reply.assert(1, &["/a-panel (V315B5-LE3): ok"]);
    assert_names(&reply, &["the driver has refused /a-panel: ", "pwms: "]);
}

#[test]
fn a_pll_that_stays_at_another_rate() {
    let run = behind_pll(1_039_500_000, "serial").run(&format!("on\n{}", tvpanel("doctor")));
    let [reply] = replies(&run);

    assert_names(
        &reply,
        &[
            "gives a-serial at 519.75 MHz, from video-pll at 1039.5 MHz",
            "assigned-clock-rates",
        ],
    );
    reply.assert(1, &["does not match requested LVDS clock"]);
}

#[test]
fn a_pll_that_leaves_no_mode() {
    let run = behind_pll(100_000_000, "clock").run_bare(&format!(
        "$SUPPLIERS\ninsmod panel_lvds_tv\ninsmod drm_kms_helper\ninsmod drm_dma_helper
         insmod fsl-ldb\ninsmod arcpgu\nsleep 100\n{}\n{}",
        tvpanel("doctor"),
        tvpanel("pattern"),
    ));
    let [doctor, pattern] = replies(&run);

    assert_names(&doctor, &["turned down every mode"]);
    pattern.assert(2, &["/a-panel has no mode; run tvpanel doctor"]);
}

/// The fixture's vertical blanks come 60 times a second, whatever the mode.
#[test]
fn vertical_blanks_show_the_true_rate() {
    let panel = Panel::new(&V315B5_LE3).host(Host::Stm32).left_on(&[Vcc]);
    let panel = panel.part("vcc", "regulator-always-on;");
    let doctor = tvpanel("doctor");
    let run = boot(
        panel,
        &format!("on\n{doctor}\nmodeline 72000 1936 888\n{doctor}"),
    );
    let [right, wrong] = replies(&run);

    for reply in [&right, &wrong] {
        let (_, rate) = reply
            .text
            .split_once("timed by its vertical blanks: 1366x768 at ")
            .unwrap();
        let hz: f64 = rate.split(' ').next().unwrap().parse().unwrap();

        assert!((hz - 60.0).abs() < 0.06, "{hz} Hz");
    }
    right.assert(0, &[SOUND, "inside the panel's limits"]);
    // 1936 by 888 pixels, 60 times a second.
    assert_names(
        &wrong,
        &[
            "outside the panel's limits: the clock is 103.",
            "must be 60 to 82 MHz",
        ],
    );
}

#[test]
fn a_bridge_that_fails_to_lock() {
    let [sound, unlocked] = ["", "bench,no-clock;"].map(|fault| {
        let panel = Panel::new(&V315B5_LE3).host(Host::Sn65).part("sn65", fault);
        let [reply] = replies(&boot(panel, &format!("on\n{}", tvpanel("doctor"))));

        reply
    });

    sound.assert(0, &["002c): sn65dsi83", "reports no vertical blanks"]);
    assert_names(&unlocked, &["002c: failed to lock PLL", "sends no LVDS"]);
}

#[test]
fn each_fault_of_the_lamp() {
    let doctor = tvpanel("doctor");
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!(
            "on\nsleep 200\nwrite $BENCH drive a.blon 0\n{doctor}
             write $BL/bl_power 4\n{doctor}\nwrite $BL/bl_power 0\nsleep 2000
             write $BENCH drive a.err 1\nsleep 200\n{doctor}
             write $BENCH drive a.err 0\noff\non\nwrite $BENCH fail a.blon 0 1000\noff\n{doctor}"
        ),
    );
    let [shorted, blanked, fault, stuck] = replies(&run);

    shorted.assert(
        0,
        &["of a bad picture: blon-gpios is driven on and reads low"],
    );
    assert_names(
        &blanked,
        &["write 0 to /sys/class/backlight/a-panel/bl_power"],
    );
    assert_names(&fault, &["the converter reports a fault", "VBL under load"]);
    assert_names(&stuck, &["blon-gpios cannot be turned off"]);
}

#[test]
fn each_of_two_panels_has_its_own_connector() {
    let panels = [Panel::new(&V315B5_LE3), Panel::new(&V315B1_L04).named("b")];
    let run = Boot::new(panels).run(
        &[
            "on".into(),
            tvpanel("doctor --node /a-panel"),
            tvpanel("doctor --node /b-panel"),
            tvpanel("verify"),
            tvpanel("verify --node /b-panel --connector HDMI-1"),
            tvpanel("verify --node /b-panel"),
            tvpanel("doctor --node /b-panel --connector card0-LVDS-1"),
        ]
        .join("\n"),
    );
    let [a, b, either, misnamed, second, named] = replies(&run);

    a.assert(0, &[SOUND, ": on, open in init"]);
    b.assert(0, &[SOUND, ": off\n", "b.vcc is disabled"]);
    either.assert(2, &["choose one of /a-panel, /b-panel with --node"]);
    misnamed.assert(2, &["choose one of card0-LVDS-", "with --connector"]);
    second.assert(0, &["vcc is regulator:b.vcc", "blon is gpio:", " 0 broken"]);
    // The user is believed, although that is the first panel's.
    assert!(named.text.contains("card0-LVDS-1: on"), "{}", named.text);
    assert_eq!(run.edges(Vcc, true).len(), 1);
}
