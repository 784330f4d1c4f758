// SPDX-License-Identifier: GPL-2.0

//! That `check` says only what it knows, says it once, and gives remedies that the board allows.

use crate::{
    command::{assert_has, json, run, Scratch},
    wired::{changed, generic, timing, Board, B5, WUXGA, WXGA},
};

const IMX8MP: &str = "fsl,imx8mp-ldb";

#[test]
fn yes_needs_the_whole_way() {
    let board = Board::new(IMX8MP, &[1], &generic(WXGA));
    assert_eq!(board.verdict(), "unknown");
    let board = board.with_pll("imx8mp", 497_000_000);
    assert_eq!(board.verdict(), "yes");
    assert_eq!(
        json(0, &["check", board.file().path()])["panels"][0]["modes"][0]["verdict"],
        "yes"
    );
    for (label, fault) in [
        ("out0", "reg = <1>;"),
        ("panel", "data-mirror;"),
        ("vcc", r#"status = "disabled";"#),
        ("panel", "/delete-property/ width-mm;"),
    ] {
        assert_eq!(board.set(label, fault).verdict(), "no", "{fault}");
    }
}

#[test]
fn pin_states_are_said_to_be_unchecked() {
    let board = Board::new(IMX8MP, &[1], &generic(WXGA))
        .and(r#"/ { state: state { }; lamp: lamp { compatible = "pwm-backlight"; pwms = <&pwm 0 50000 0>; }; };"#)
        .set("pwm", "pinctrl-0 = <&state>;")
        .set("panel", "backlight = <&lamp>;");
    assert_has(
        &board.text(&[]),
        "not checked: pin states, such as those of /timer",
    );
}

#[test]
fn a_line_must_divide_among_the_links() {
    for host in [IMX8MP, "acme,serializer"] {
        Board::new(host, &[1, 2], &changed(WUXGA, 2, 49))
            .finds(&["error: *a line of 2081 pixels cannot be split over 2 links"]);
    }
    Board::new(IMX8MP, &[1], &changed(WXGA, 2, 49)).finds(&[]);
}

#[test]
fn de_that_is_active_low_is_doubted() {
    let with = |level| {
        Board::new(IMX8MP, &[1], &generic(WXGA)).and(&format!(
            "&panel {{ panel-timing {{ de-active = <{level}>; }}; }};"
        ))
    };
    with(0).finds(&["warning: de-active:"]);
    with(1).finds(&[]);
}

#[test]
fn something_must_wait_for_a_switched_vcc() {
    let silent = |panel: &str| {
        Board::new(IMX8MP, &[1], panel).set("vcc", "/delete-property/ startup-delay-us;")
    };
    let warning = "warning: power-supply: /supply states no rise";
    let board = silent(&generic(WXGA));
    board.finds(&[warning]);
    board
        .set("panel", r#"compatible = "panel-lvds";"#)
        .finds(&[warning]);
    board.set("panel", "power-rise-max-ms = <10>;").finds(&[]);
    board.set("vcc", "regulator-always-on;").finds(&[]);
    silent(B5).finds(&[]);

    let modeline = Scratch::new(
        "mode",
        "Modeline \"m\" 71.0 1280 1328 1360 1440 800 803 809 823",
    );
    assert_has(
        &run(&["import", modeline.path()]).out,
        "// power-rise-max-ms = <ms>;\t/* DATASHEET: T1",
    );
}

#[test]
fn a_clock_for_two_links_asks_for_two_links() {
    let fast = changed(WUXGA, 0, 150_000_000);
    for (host, remedy) in [
        ("fsl,imx6sx-ldb", "a second link, which this host lacks"),
        (IMX8MP, "add port@2"),
    ] {
        let found = Board::new(host, &[1], &fast).finds(&[&format!("error: *{remedy}")]);
        assert!(!found.findings[0].message.contains("; take"), "{found:?}");
    }
}

#[test]
fn two_panels_on_a_split_ldb_are_told_to_unsplit_it() {
    let board = Board::new("fsl,imx6q-ldb lvds-channel@0", &[4], &generic(WXGA))
        .set("controller", "fsl,dual-channel; lvds-channel@1 { reg = <1>; port@4 { reg = <4>; far: endpoint { remote-endpoint = <&near>; }; }; };")
        .and(&format!("/ {{ second {{ {} port {{ near: endpoint {{ remote-endpoint = <&far>; }}; }}; }}; }};", generic(WXGA)));
    let text = board.text(&[]);
    assert_eq!(text.matches("remove fsl,dual-channel").count(), 2, "{text}");
    assert!(!text.contains("link the panel to channel 0"));
}

#[test]
fn a_vendors_tree_is_introduced_and_no_fault_comes_twice() {
    let panel = format!(
        r#"compatible = "simple-panel"; rockchip,output = "duallvds"; display-timings {{ {} }};"#,
        timing("mode", WUXGA)
    );
    let board = Board::new("rockchip,rk3288-lvds", &[1], &panel);
    assert_has(
        &board.checked().findings[0].message,
        "judged by mainline's rules",
    );
    assert_eq!(board.text(&[]).matches("add rockchip,output").count(), 1);
    assert_eq!(board.verdict(), "no");
}

#[test]
fn the_am62s_second_transmitter_must_be_marked() {
    let board = Board::new("ti,am625-dss oldi-transmitters oldi@0", &[1, 2], &generic(WUXGA))
        .and("/delete-node/ &output1; &controller { oldi-transmitters { second: oldi@1 { reg = <1>; ti,companion-oldi = <&host>;
              port@1 { reg = <1>; other: endpoint { remote-endpoint = <&in1>; }; }; }; }; }; &in1 { remote-endpoint = <&other>; };")
        .set("host", "ti,companion-oldi = <&second>;");
    board.finds(&["error: *display controller*add ti,secondary-oldi to *oldi@1"]);
    let marked = board.set("second", "ti,secondary-oldi;");
    marked.finds(&[]);
    marked
        .set("host", "ti,secondary-oldi;")
        .finds(&["error: *remove ti,secondary-oldi from *oldi@0"]);
}

#[test]
fn the_imx8qm_am65x_and_mdp4_are_known() {
    let phy = r#"phy-names = "lvds_phy";"#;
    let qm = Board::new("fsl,imx8qm-ldb channel@0", &[1, 2], &generic(WUXGA))
        .set("host", phy)
        .and("/delete-node/ &output1; &controller { channel@1 { reg = <1>;
              port@1 { reg = <1>; other: endpoint { remote-endpoint = <&in1>; }; }; }; }; &in1 { remote-endpoint = <&other>; };");
    assert_eq!(qm.finds(&[]).host.unwrap().name, "i.MX8QM");
    qm.set("port1", "/delete-property/ dual-lvds-even-pixels;")
        .set("port0", "/delete-property/ dual-lvds-odd-pixels;")
        .finds(&["error: *unmarked ports"]);

    let first_port = |host, panel: &str| {
        Board::new(host, &[1], panel)
            .and("/delete-node/ &source; &host { ports { /delete-node/ port@0; port@1 { }; }; };")
            .set("output0", "reg = <0>;")
    };
    let has_error = |board: Board, text| {
        board
            .checked()
            .findings
            .iter()
            .any(|found| found.message.contains(text))
    };
    assert!(first_port("ti,am65x-dss", B5).checked().is_ok());
    assert!(has_error(
        first_port("ti,am65x-dss", &changed(WXGA, 3, 300)),
        "hsync-len is 300"
    ));
    assert!(has_error(
        first_port("qcom,mdp4", B5),
        "pixel-clock-hz = <72000000>"
    ));
}

#[test]
fn hosts_says_whether_each_was_run() {
    let hosts = json(0, &["hosts"]);
    let is_run = |name: &str| {
        hosts["hosts"]
            .as_array()
            .unwrap()
            .iter()
            .find(|host| host["name"] == name)
            .unwrap()["run"]
            .clone()
    };
    assert_eq!(
        [is_run("lvds-encoder"), is_run("Tegra 2, 3")],
        [true, false]
    );
    assert_has(&run(&["hosts", "tegra"]).out, "only read");
    assert_has(&run(&["hosts", "lvds-encoder", "--rst"]).out, "run in QEMU");
}
