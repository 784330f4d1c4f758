// SPDX-License-Identifier: GPL-2.0

//! `check`.

use crate::{
    board::{self, volts},
    command::{assert_has, json, run, Scratch},
};
use tvpanel::{check::check, tree::Tree};

const ONE_LINK: &str = "v315b5-le3";
const TWO_LINKS: &str = "v315h1-p02";

fn findings(tree: &[u8]) -> String {
    let panels = check(&Tree::parse(tree).unwrap()).unwrap();
    let all = panels.iter().flat_map(|panel| &panel.findings);
    all.map(|found| format!("{}: {}\n", found.severity, found.message))
        .collect::<Vec<_>>()
        .concat()
}

/// Asserts that `changes` to a good board give a finding that starts with `wanted`, or none.
#[track_caller]
fn assert_finds(model: &str, changes: &str, wanted: &str) {
    let found = findings(&board::with_model(model, changes));
    assert!(
        found.lines().any(|line| line.starts_with(wanted)) != wanted.is_empty(),
        "{changes}\nwanted {wanted:?} in:\n{found}"
    );
}

#[test]
fn gives_the_refusals_of_the_probe() {
    for (change, wanted) in [
        (
            r#"data-mapping = "vesa-30";"#,
            "error: data-mapping: this panel takes only",
        ),
        (
            "/delete-property/ power-supply;",
            "error: power-supply: is missing",
        ),
        (
            "odsel-gpios = <&gpio 9 0>;",
            "error: odsel-gpios: this panel has no such line",
        ),
        (
            "power-off-min-ms = <499>;",
            "error: power-off-min-ms: is 499; give 500 to 10000",
        ),
        (
            "backlight-off-to-video-off-min-ms = <10001>;",
            "error: backlight-off-to-video-off-min-ms: is 10001",
        ),
        (r#"rotation = "180°";"#, "error: rotation: is 6 bytes long"),
        (
            "backlight = <&backlight>;",
            "error: vbl-supply: cannot go with backlight",
        ),
        (
            "pwms = <&pwm 0 50000 0>;",
            "warning: pwms: a period of 50000 ns is outside",
        ),
    ] {
        assert_finds(ONE_LINK, &format!("&panel {{ {change} }};"), wanted);
    }
    assert_finds(
        "v320b1-l07",
        "&panel { /delete-property/ vaa-supply; };",
        "error: vaa-supply: is missing",
    );
    assert_finds(
        TWO_LINKS,
        "&panel { ports { port@1 { dual-lvds-odd-pixels; }; }; };",
        "error: ports: mark one port",
    );
}

#[test]
fn checks_voltages_as_the_kernel_would_find_them() {
    assert_finds(
        "v315b1-l04",
        "",
        "error: power-supply: gives 12 V, but the panel needs 4.5 to 5.5 V",
    );
    assert_finds(ONE_LINK, &volts("reg_vcc", 13_200_000), "");
    assert_finds(
        ONE_LINK,
        &volts("reg_vcc", 13_200_001),
        "error: power-supply: gives 13.200001 V",
    );
    assert_finds(
        ONE_LINK,
        &volts("reg_vcc", -12_000_000),
        "error: power-supply: gives -12 V",
    );
    assert_finds(
        ONE_LINK,
        &volts("reg_vbl", 12_000_000),
        "error: vbl-supply: gives 12 V",
    );
    assert_finds("v320b1-l07", &volts("reg_vgl", -5_500_000), "");
    assert_finds(
        "v320b1-l07",
        &volts("reg_vgh", 5_500_000),
        "error: vgh-supply: gives 5.5 V",
    );

    let range = |compatible, max| {
        format!(
            r#"&reg_vcc {{ compatible = "{compatible}"; regulator-min-microvolt = <3300000>; regulator-max-microvolt = <{max}>; }};"#
        )
    };
    assert_finds(ONE_LINK, &range("pwm-regulator", 11_000_000), "");
    assert_finds(
        ONE_LINK,
        &range("pwm-regulator", 5_000_000),
        "error: power-supply: gives 5 V",
    );
    assert_finds(
        ONE_LINK,
        &range("regulator-fixed", 12_000_000),
        "error: power-supply: /vcc is fixed but",
    );

    let switch = |input| {
        format!("&reg_vcc {{ /delete-property/ regulator-min-microvolt; /delete-property/ regulator-max-microvolt; vin-supply = <&{input}>; }};")
    };
    assert_finds(
        ONE_LINK,
        &switch("reg_vbl"),
        "error: power-supply: gives 24 V",
    );
    assert_finds(
        ONE_LINK,
        &switch("reg_vcc"),
        "warning: power-supply: /vcc states no voltage",
    );
    assert_has(
        &findings(&board::with_node(
            board::GENERIC,
            &volts("reg_vcc", 5_000_000),
        )),
        "needs 10.8 to 13.2 V",
    );
}

#[test]
fn checks_suppliers_and_their_cells() {
    for (changes, wanted) in [
        (
            "&panel { pwms = <&pwm 0 6250000>; };",
            "error: pwms: has 2 cell(s) after the phandle, but /soc/pwm has #pwm-cells = <3>",
        ),
        (
            "&panel { blon-gpios = <&gpio 7>; };",
            "error: blon-gpios: has 1 cell(s)",
        ),
        (
            "&panel { enable-gpio = <&gpio 7 0 0>; };",
            "error: enable-gpio: has 3 cell(s)",
        ),
        (
            "&panel { blon-gpios = <&i2c 7 0>; };",
            "error: blon-gpios: /i2c has no #gpio-cells",
        ),
        (
            "&panel { blon-gpios = <&gpio 0 1>; };",
            "error: blon-gpios: is the same GPIO as sellvds-gpios",
        ),
        (
            "&panel { vbl-supply = <999>; };",
            "error: vbl-supply: points to no node",
        ),
        (
            r#"&soc { status = "disabled"; };"#,
            "error: pwms: /soc is disabled",
        ),
        (
            "&reg_vcc { regulator-always-on; };",
            "warning: power-supply: /vcc is always on",
        ),
        (
            "&reg_vcc { regulator-always-on; }; &panel { enable-gpios = <&gpio 7 0>; };",
            "",
        ),
    ] {
        assert_finds(ONE_LINK, changes, wanted);
    }
}

#[test]
fn finds_disabled_and_one_way_links() {
    for (changes, wanted) in [
        (
            r#"&panel { status = "disabled"; };"#,
            "error: status: /panel is disabled",
        ),
        (
            r#"&host { status = "disabled"; };"#,
            "error: port: /host is disabled",
        ),
        (
            r#"&host_port { status = "disabled"; };"#,
            "error: port: /host/ports/port@1 is disabled",
        ),
        (
            r#"&lcd { status = "disabled"; };"#,
            "error: port: /host has no input: /lcd is disabled",
        ),
        (
            "&lcd_out { /delete-property/ remote-endpoint; };",
            "error: port: /host has no input: the link from",
        ),
        (
            "&lvds_out0 { /delete-property/ remote-endpoint; };",
            "error: port: the link from /panel/port/endpoint is one-way",
        ),
        (
            "&panel_in0 { /delete-property/ remote-endpoint; };",
            "warning: port: the link from /host/ports/port@1/endpoint is one-way",
        ),
        (
            "&panel_in0 { /delete-property/ remote-endpoint; };
             &lvds_out0 { /delete-property/ remote-endpoint; };",
            "error: port: /panel/port/endpoint leads nowhere",
        ),
        (
            "&panel_in0 { remote-endpoint = <&host>; };",
            "error: port: /panel/port/endpoint points to /host, which is no endpoint",
        ),
        (
            "&lvds_out1 { remote-endpoint = <&panel_in0>; };",
            "error: port: the link from /host/ports/port@2/endpoint is one-way",
        ),
    ] {
        assert_finds(ONE_LINK, changes, wanted);
    }
}

#[test]
fn compares_the_mapping_with_the_host_and_the_strap() {
    let differs = r#"error: data-mapping: the panel takes "vesa-24", but /host sends "jeida-"#;
    for (changes, wanted) in [
        (r#"&host { data-mapping = "vesa-24"; };"#, ""),
        (r#"&host { data-mapping = "jeida-24"; };"#, differs),
        (r#"&lvds_out0 { data-mapping = "jeida-18"; };"#, differs),
        (
            r#"&host { fsl,data-mapping = "spwg"; fsl,data-width = <24>; };"#,
            "",
        ),
        (
            r#"&host { fsl,data-mapping = "spwg"; fsl,data-width = <18>; };"#,
            differs,
        ),
        (r#"&panel { data-mapping = "jeida-24"; };"#, ""),
        (
            r#"&panel { data-mapping = "jeida-24"; /delete-property/ sellvds-gpios; };"#,
            r#"warning: data-mapping: an open SELLVDS selects "vesa-24"; strap it high"#,
        ),
    ] {
        assert_finds(ONE_LINK, changes, wanted);
    }
}

#[test]
fn compares_the_link_count_with_the_host() {
    let (one, two) = (
        "has 2 link(s), but /host is set up to send 1",
        "error: port: the panel has 1 link(s), but /host is set up to send 2",
    );
    assert_finds(ONE_LINK, "&host_port { dual-lvds-odd-pixels; };", two);
    assert_has(
        &findings(&board::with_model(
            TWO_LINKS,
            r#"&host { compatible = "ti,sn65dsi83"; };"#,
        )),
        one,
    );

    let lone = r#"panel { compatible = "innolux,v315h1-p02"; power-supply = <&reg_vcc>;
        port { panel_in0: endpoint { remote-endpoint = <&lvds_out0>; }; }; };"#;
    let host = |properties| {
        findings(&board::with_node(
            lone,
            &format!("&host {{ {properties} }};"),
        ))
    };
    assert_has(&host(r#"compatible = "fsl,imx8mp-ldb";"#), one);
    let split = host(r#"compatible = "acme,splitter";"#);
    assert!(
        split.starts_with("warning: port: one port") && !split.contains("error"),
        "{split}"
    );
}

#[test]
fn finds_a_pwm_backlight_on_a_converter() {
    let external = "&panel { /delete-property/ vbl-supply; /delete-property/ blon-gpios; /delete-property/ pwms; \
        /delete-property/ err-gpios; backlight = <&backlight>; };";
    for (change, wanted) in [
        (
            "",
            "warning: backlight: /backlight is a pwm-backlight, which does not keep the waits",
        ),
        (
            "power-supply = <&reg_vbl>;",
            "error: backlight: /backlight is a pwm-backlight, which runs the PWM before VBL",
        ),
        (
            "power-supply = <&reg_vcc>;",
            "error: backlight: the supply of /backlight gives 12 V",
        ),
        (
            "pwms = <&pwm 1 50000 0>;",
            "error: backlight: /backlight has a period of 50000 ns",
        ),
        (
            "pwms = <&pwm 1 50000>;",
            "error: backlight: pwms of /backlight: has 2 cell(s)",
        ),
    ] {
        assert_finds(
            ONE_LINK,
            &format!("{external} &backlight {{ {change} }};"),
            wanted,
        );
    }
    assert_finds(
        TWO_LINKS,
        "&backlight { power-supply = <&reg_vbl>; pwms = <&pwm 1 50000 0>; };",
        "",
    );
}

#[test]
fn errors_give_1_and_warnings_0() {
    let warned = Scratch::new(
        "board.dtb",
        board::with_model(ONE_LINK, "&reg_vcc { regulator-always-on; };"),
    );
    assert_eq!(
        json(0, &["check", warned.path()])["panels"][0]["findings"][0]["severity"],
        "warning"
    );
    let wrong = Scratch::new("board.dtb", board::with_model("v315b1-l04", ""));
    assert_eq!(json(1, &["check", wrong.path()])["ok"], false);
    assert_has(
        &run(&["check", wrong.path()]).out,
        "/panel (V315B1-L04): NOT OK\n",
    );
}

#[test]
fn checks_every_enabled_panel() {
    let second = |status| {
        format!(
            r#"/ {{ second {{ compatible = "acme,tv", "panel-lvds-tv"; status = "{status}"; }}; }};"#
        )
    };
    assert_finds(ONE_LINK, &second("disabled"), "");
    assert_finds(ONE_LINK, &second("okay"), "error: panel-timing: is missing");
}

#[test]
fn says_why_there_is_nothing_to_check() {
    for (body, reason) in [
        ("", "no node has a model's compatible"),
        (
            "fragment@0 { __overlay__ { }; };",
            "apply it to the board's tree with fdtoverlay",
        ),
    ] {
        let tree = Scratch::new(
            "board.dtb",
            board::compile(&format!("/dts-v1/; / {{ {body} }};")),
        );
        assert_has(
            json(2, &["check", tree.path()])["error"].as_str().unwrap(),
            reason,
        );
    }
}
