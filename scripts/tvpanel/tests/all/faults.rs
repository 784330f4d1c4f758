// SPDX-License-Identifier: GPL-2.0

//! The faults that `check` finds on any host, and the files that it takes.

use crate::{
    board,
    command::{assert_has, json, run, Scratch},
    wired::{generic, timing, Board, B5, P02, WUXGA, WXGA},
};

const HOST: &str = "ti,sn65dsi84";

fn any() -> Board {
    Board::new(HOST, &[2], &generic(WXGA))
}

#[test]
fn every_fault_comes_in_one_run() {
    let vendor = format!(
        r#"compatible = "panel-lvds-tv"; acme,width-mm = <336>; height-mm = <210>; data-mapping = "vesa-30";
           pwms = <&pwm 1>; display-timings {{ {} }};"#,
        timing("native", WXGA)
    );
    Board::new(HOST, &[3], &vendor).finds(&[
        "error: panel-timing: is missing",
        "error: width-mm: is missing",
        "error: acme,width-mm: *did you mean width-mm?",
        "error: display-timings: *tvpanel import",
        "error: pwms: has 1 cell(s)",
        "error: port: *on port@2",
        r#"error: data-mapping: *cannot send "vesa-30""#,
    ]);
}

#[test]
fn unknown_names_get_the_nearest() {
    for (property, wanted) in [
        (
            "video-to-backlight-ms = <9>;",
            "error: *did you mean video-to-backlight-min-ms?",
        ),
        (
            "unprepare-delay-ms = <9>;",
            "error: *did you mean power-off-min-ms?",
        ),
        ("vdd-supply = <&vcc>;", "error: *did you mean power-supply?"),
        (
            "fsl,data-width = <24>;",
            "error: *data-width: is not read here; did you mean data-mapping?",
        ),
        (
            "acme,serial-number = <9>;",
            "warning: acme,serial-number: is not read",
        ),
        (
            "timing-windows { };",
            "warning: timing-windows: is not read",
        ),
    ] {
        any().set("panel", property).finds(&[wanted]);
    }
}

#[test]
fn figures_in_the_wrong_unit_are_named() {
    let clock = |hz| {
        any().and(&format!(
            "&panel {{ panel-timing {{ clock-frequency = <{hz}>; }}; }};"
        ))
    };
    clock(71_000).finds(&["error: clock-frequency: *in kHz, so give 71000000"]);
    clock(14_084).finds(&["error: *picoseconds"]);
    clock(497_000_000).finds(&["error: *the serial clock*71000000"]);
    any()
        .set("panel", "vcc-range-microvolt = <10800 13200>;")
        .finds(&[
            "error: *seems to be in mV",
            "error: power-supply: gives 12 V",
        ]);
    any()
        .set("panel", "width-mm = <34>; height-mm = <21>;")
        .finds(&["warning: width-mm: *another unit"]);
    any()
        .set("panel", "power-off-min-ms = <1>;")
        .finds(&["warning: *in seconds"]);
    any()
        .set("panel", "pwms = <&pwm 0 200 0>;")
        .finds(&["warning: pwms: *give 5000000"]);
}

#[test]
fn figures_for_the_wrong_number_of_links_are_named() {
    let two = |panel: &str| Board::new(HOST, &[2, 3], panel);
    two(&generic(WUXGA)).finds(&[]);
    two(&generic([77_000_000, 960, 24, 16, 40, 1200, 3, 6, 26]))
        .finds(&["warning: hactive: 960x1200 on 336x210 mm*per link"]);
    two(&generic([77_000_000, 1920, 48, 32, 80, 1200, 3, 6, 26]))
        .finds(&["warning: clock-frequency: *per link"]);
    two(&generic(WUXGA))
        .set("panel", "/delete-node/ panel-timing; timing-window { clock-range-hz = <60000000 70000000 75000000>; hactive = <1280>; \
            htotal = <1400 1440 1500>; vactive = <800>; vtotal = <810 823 900>; frame-rate-ranges-hz = <55 65>; frame-rates-millihertz = <60000>; };")
        .finds(&["warning: *timing-window counts one link"]);
}

#[test]
fn a_limit_needs_something_wired_to_keep_it() {
    let lamp = r#"/ { lamp: lamp { compatible = "gpio-backlight"; }; };"#;
    let t6 = any().set("panel", "backlight-off-to-video-off-min-ms = <80>;");
    t6.finds(&["warning: backlight-off-to-video-off-min-ms: nothing is wired*add backlight"]);
    t6.and(lamp).finds(&["warning: *nothing uses /lamp"]);
    t6.and(lamp).set("panel", "backlight = <&lamp>;").finds(&[]);
    Board::new(HOST, &[2], B5)
        .and(lamp)
        .finds(&["warning: backlight: is missing*/lamp"]);

    let limits = any().set(
        "panel",
        "vcc-range-microvolt = <10000000 13000000>; power-off-min-ms = <300>;",
    );
    limits.finds(&[]);
    limits
        .set("panel", "/delete-property/ power-supply;")
        .finds(&[
            "warning: vcc-range-microvolt: nothing",
            "warning: power-off-min-ms: nothing",
        ]);
    limits
        .set("vcc", "regulator-always-on;")
        .finds(&["warning: *always on"]);
}

#[test]
fn suppliers_are_followed_to_the_end() {
    let board = any()
        .and(r#"/ {
            rail: rail { compatible = "regulator-fixed"; };
            bus: i2c { };
            mux { i2c-parent = <&bus>; i2c@0 { chip: expander { #gpio-cells = <2>; vcc-supply = <&rail>; }; }; };
        };"#)
        .set("vcc", "gpios = <&chip 3 0>;");
    board.finds(&[]);
    for (label, wanted) in [
        (
            "chip",
            "error: power-supply: /supply needs gpios, but /mux/i2c@0/expander is disabled",
        ),
        (
            "rail",
            "error: power-supply: /mux/i2c@0/expander needs vcc-supply, but /rail is disabled",
        ),
        (
            "bus",
            "error: power-supply: /mux needs i2c-parent, but /i2c is disabled",
        ),
    ] {
        board.set(label, r#"status = "disabled";"#).finds(&[wanted]);
    }
    board
        .set("chip", "vcc-supply = <&vcc>;")
        .finds(&["error: *waits for it in turn"]);
    board
        .set("panel", "enable-gpios = <&chip 3 0>;")
        .finds(&["warning: enable-gpios: is the same GPIO as gpios of /supply"]);
    board
        .set("vcc", "/delete-property/ enable-active-high;")
        .finds(&["warning: *on while its GPIO is low"]);
    any()
        .set("source", "clocks = <&pwm>;")
        .set("pwm", r#"status = "disabled";"#)
        .finds(&["error: port: /video needs clocks"]);
}

#[test]
fn a_malformed_graph_is_named() {
    let two = Board::new("acme,lvds", &[1, 2], &generic(WUXGA));
    let bare = "&port0 { /delete-property/ dual-lvds-odd-pixels; }; &port1 { /delete-property/ dual-lvds-even-pixels; };";
    two.and(bare)
        .set("in0", "dual-lvds-odd-pixels;")
        .finds(&["error: *move it up into the port"]);
    two.and(bare)
        .set("port0", "dual-lvds-odd-pixel;")
        .finds(&["error: *nothing reads dual-lvds-odd-pixel in"]);
    any()
        .set("panel", "endpoint { };")
        .finds(&["error: *is in no port", "warning: endpoint: is not read"]);
}

#[test]
fn a_camera_on_the_display_controller_is_no_input() {
    let camera = r#"/ { ov5640 { status = "disabled"; port { eye: endpoint { remote-endpoint = <&capture>; }; }; }; };"#;
    let ipu = "/delete-node/ &source; / { ipu@2400000 {
        port@0 { reg = <0>; capture: endpoint { remote-endpoint = <&eye>; }; };
        port@3 { reg = <3>; di: endpoint { remote-endpoint = <&input>; }; }; }; };
        &input { remote-endpoint = <&di>; };";
    any().and(camera).and(ipu).finds(&[]);
    any()
        .and(&camera.replace("ov5640", "camera@3c"))
        .and(&ipu.replace("ipu", "engine"))
        .finds(&[]);
    any()
        .and(&camera.replace("ov5640", "mixer"))
        .and(&ipu.replace("ipu", "engine"))
        .finds(&["warning: *has no input"]);
}

#[test]
fn a_slow_rise_breaks_t2() {
    let board = Board::new(HOST, &[2, 3], P02);
    board.set("vcc", "startup-delay-us = <27000>;").finds(&[]);
    board
        .set("vcc", "startup-delay-us = <27001>;")
        .finds(&["error: power-supply: *within 50 ms (T2)*27.001 ms*23 ms"]);
    board
        .set("vcc", "regulator-enable-ramp-delay = <60000>;")
        .finds(&["error: *(T2)"]);
}

#[test]
fn spread_spectrum_must_be_within_the_panels() {
    let spread = |panel: &str, settings: &str| {
        Board::new("fsl,imx8mp-ldb", &[1, 2], panel)
            .with_pll("imx8mp", 1_039_500_000)
            .set("soc", &format!("assigned-clock-sscs = {settings};"))
    };
    let standard = timing(
        "panel-timing",
        [148_500_000, 1920, 88, 44, 148, 1080, 4, 5, 36],
    );
    let model = format!("{P02} {standard}");
    spread(&model, "<0 0 0>, <0 0 0>, <200000 200 1>").finds(&[]);
    spread(&model, "<0 0 0>, <0 0 0>, <30000 250 3>")
        .finds(&["error: assigned-clock-sscs: *2.5 % at 30 kHz"]);
    spread(&model, "<0 0 0>, <0 0 0>, <300000 100 1>").finds(&["error: *at 300 kHz"]);
    spread(&model, "<30000 900 1>").finds(&[]);
    any()
        .and("/ { dpll: dpll { #clock-cells = <0>; ti,ssc-deltam = <30>; }; gate: gate { #clock-cells = <0>; clocks = <&dpll>; }; };")
        .set("source", "clocks = <&gate>;")
        .finds(&["warning: ti,ssc-deltam: *by 3 %"]);
}

#[test]
fn the_sequence_in_force_is_printed() {
    let file = any()
        .set(
            "panel",
            "power-to-video-min-ms = <15>; power-to-video-max-ms = <90>; power-off-min-ms = <700>;",
        )
        .file();
    let text = run(&["check", file.path()]).out;
    assert_has(
        &text,
        "T2    VCC on to LVDS                  15 ms, at most 90\n",
    );
    assert_has(&text, "T4    VCC off to on                   700 ms\n");
    assert_has(&text, "    unknown  1280x800 at 59.91 Hz");
}

#[test]
fn other_drivers_nodes_are_checked_as_they_are() {
    let mainline = any().set("panel", r#"compatible = "acme,screen", "panel-lvds";"#);
    assert_has(
        &mainline.finds(&[]).notes.concat(),
        "panel-lvds-tv would keep T2 to T6",
    );
    mainline
        .and(r#"/ { lamp: lamp { compatible = "pwm-backlight"; pwms = <&pwm 2>; }; };"#)
        .set("panel", "backlight = <&lamp>; /delete-property/ width-mm;")
        .finds(&[
            "error: backlight: pwms of /lamp",
            "error: width-mm: *panel-lvds does not probe",
        ]);

    let simple = Board::new("fsl,imx93-ldb", &[1], r#"compatible = "auo,g185han01";"#);
    assert_eq!(
        simple.finds(&["error: modes: *144 MHz"]).sequence[1].min_ms,
        200
    );
    Board::new(HOST, &[2], r#"compatible = "acme,screen";"#)
        .set("input", "/delete-property/ data-lanes;")
        .finds(&["error: data-lanes"]);

    let timings = format!("display-timings {{ {} }};", timing("t", WXGA));
    Board::new(
        HOST,
        &[2],
        &format!(r#"compatible = "simple-panel"; {timings}"#),
    )
    .finds(&["warning: compatible: *vendor's kernel"]);
    let channel = Board::new("fsl,imx6q-ldb lvds-channel@0", &[4], "")
        .and("/delete-node/ &panel; /delete-node/ &output0;")
        .set("host", &timings);
    assert_eq!(
        channel.finds(&["error: fsl,data-mapping: is missing"]).path,
        "/soc/lvds/lvds-channel@0"
    );
}

#[test]
fn sources_and_overlays_are_taken() {
    let source = Scratch::new("board.dts", Board::new(HOST, &[2], B5).0);
    let overlay = |body: &str| Scratch::new("change.dtso", format!("/dts-v1/; /plugin/; {body}"));
    let (low, high) = (
        overlay(&board::volts("vcc", 5_000_000)),
        overlay(&board::volts("vcc", 12_000_000)),
    );
    json(0, &["check", source.path()]);
    json(1, &["check", source.path(), "--overlay", low.path()]);
    json(
        0,
        &[
            "check",
            source.path(),
            "--overlay",
            low.path(),
            "--overlay",
            high.path(),
        ],
    );

    let refused = |board: &Scratch, overlay: &Scratch| {
        run(&["check", board.path(), "--overlay", overlay.path()]).err
    };
    assert_has(
        &refused(&source, &overlay("&nothing { a; };")),
        "each label",
    );
    assert_has(&refused(&any().file(), &low), "dtc -@");
    assert_has(&refused(&source, &source), "not an overlay");
    let needs_cpp = Scratch::new("board.dts", "/dts-v1/;\n#include \"soc.dtsi\"\n");
    assert_has(&run(&["check", needs_cpp.path()]).err, "C preprocessor");
}

#[test]
fn lists_of_pins_and_pwms_are_split() {
    let straps = |pins: &str| any().set("panel", &format!("strap-gpios = {pins};"));
    straps("<&gpio 1 0>, <&gpio 2 1>").finds(&[]);
    straps("<&gpio 1 0>, <&gpio 2>").finds(&["error: strap-gpios: does not split"]);
    straps("<&gpio 1 0>, <&gpio 1 1>").finds(&["error: strap-gpios: is the same GPIO"]);
    straps("<&gpio 1 0 &gpio 2 0 &gpio 3 0 &gpio 4 0 &gpio 5 0>")
        .finds(&["error: *one to four pins"]);

    let inverter = Board::new(
        HOST,
        &[2],
        r#"compatible = "innolux,v315b1-l04"; pwm-names = "pdim", "adim";"#,
    )
    .and(&board::volts("vcc", 5_000_000));
    inverter
        .set("panel", "pwms = <&pwm 0 6100000 0>, <&pwm 1 50000 0>;")
        .finds(&[]);
    inverter
        .set("panel", "pwms = <&pwm 0 6100000 0>;")
        .finds(&["error: pwms: has fewer entries"]);
}

#[test]
fn a_reset_pulse_takes_its_share_of_t2() {
    let pulsed = any().set(
        "panel",
        "reset-gpios = <&gpio 1 1>; reset-hold-min-ms = <12>; reset-to-video-min-ms = <18>;",
    );
    assert_eq!(pulsed.finds(&[]).sequence[3].min_ms, 30);
    pulsed
        .set("panel", "power-to-video-max-ms = <50>;")
        .finds(&["error: *30 ms for the least T2 and 23 ms"]);
}

#[test]
fn what_the_driver_only_notes_is_no_warning() {
    let fixed = Board::new(HOST, &[2, 3], P02).set("panel", "pixel-clock-hz = <148500000>;");
    assert_has(&fixed.finds(&[]).notes.concat(), "pixel-clock-hz");
}
