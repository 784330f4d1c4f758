// SPDX-License-Identifier: GPL-2.0

//! The clocks that a tree itself shows: fixed rates and parents, shared PLLs, and DSI links.

use crate::{
    command::{assert_has, json},
    wired::{changed, generic, Board, B5, NO_SUSPEND, WUXGA, WXGA},
};

/// An i.MX6 whose clock controller gives these clocks these parents.
fn imx6(panel: &str, parents: &[(u32, u32)]) -> Board {
    let list = |pick: fn(&(u32, u32)) -> u32| {
        parents
            .iter()
            .map(|pair| format!("&ccm {}", pick(pair)))
            .collect::<Vec<_>>()
            .join(" ")
    };
    Board::new("fsl,imx6q-ldb lvds-channel@0", &[4], panel).and(&format!(
        r#"/ {{ ccm: ccm {{ compatible = "fsl,imx6q-ccm"; #clock-cells = <1>;
            assigned-clocks = <{}>; assigned-clock-parents = <{}>; }}; }};"#,
        list(|pair| pair.0),
        list(|pair| pair.1)
    ))
}

/// Gives the node `label` a fixed clock called `name`.
fn fixed(board: &Board, label: &str, name: &str, hz: u32) -> Board {
    board
        .and(&format!(r#"/ {{ osc: osc {{ compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <{hz}>; }}; }};"#))
        .set(label, &format!(r#"clocks = <&osc>; clock-names = "{name}";"#))
}

#[test]
fn an_imx6_on_pll3_has_one_clock() {
    let pll3 = [(33, 172), (34, 172)];
    imx6(B5, &pll3)
        .finds(&["error: modes: *68.571428 MHz*54.5*; give pixel-clock-hz = <68571000>"]);
    let mended = imx6(B5, &pll3).set("panel", "pixel-clock-hz = <68571000>;");
    mended.finds(&[]);
    assert_eq!(mended.verdict(), "yes");
    imx6(B5, &[(33, 195), (34, 172)]).finds(&[]);
    assert_eq!(imx6(B5, &[(34, 172)]).verdict(), "unknown");

    // The divider rounds down, so a clock just under the PLL's would be halved.
    let two = |panel| imx6(panel, &pll3).set("controller", "fsl,dual-channel;");
    let proposed = json(
        0,
        &[
            "fit",
            two(&generic([138_500_000, 1920, 48, 32, 80, 1080, 3, 5, 23]))
                .file()
                .path(),
        ],
    );
    assert_eq!(proposed["mode"]["clock_hz"], 137_144_000);

    let xga = imx6(&generic(WXGA), &pll3);
    xga.finds(&["warning: *68.571428 MHz"]);
    let range = |cells| {
        xga.and(&format!(
            "&panel {{ panel-timing {{ clock-frequency = <{cells}>; }}; }};"
        ))
    };
    range("60000000 71000000 80000000").finds(&[]);
    range("70000000 71000000 80000000").finds(&["error: *68.571428 MHz"]);
}

#[test]
fn another_display_on_the_same_pll_is_named() {
    let hdmi = r#"/ { hdmi: hdmi { compatible = "fsl,imx6dl-hdmi"; }; };"#;
    let alone = imx6(B5, &[(33, 195)]);
    assert_eq!(alone.verdict(), "yes");
    alone
        .and(hdmi)
        .finds(&["warning: */hdmi retunes the same PLL"]);
    assert_eq!(alone.and(hdmi).verdict(), "unknown");
    alone
        .and(hdmi)
        .set("hdmi", r#"status = "disabled";"#)
        .finds(&[]);
    imx6(B5, &[(33, 195), (35, 6)]).and(hdmi).finds(&[]);

    let imx8mp = Board::new("fsl,imx8mp-ldb", &[1], &generic(WXGA))
        .with_pll("imx8mp", 497_000_000)
        .set(
            "source",
            r#"compatible = "fsl,imx8mp-lcdif"; clocks = <&ccm 274>;"#,
        );
    imx8mp.finds(&[]);
    let both = imx8mp
        .and(r#"/ { other: lcdif1 { compatible = "fsl,imx8mp-lcdif"; clocks = <&ccm 273>; }; };"#);
    both.finds(&["warning: */lcdif1 retunes the same PLL"]);
    both.set(
        "other",
        "assigned-clocks = <&ccm 172>; assigned-clock-parents = <&ccm 39>;",
    )
    .finds(&[]);
}

#[test]
fn the_imx93s_pll_has_only_the_rates_of_its_table() {
    let at = |panel: &str, hz| Board::new("fsl,imx93-ldb", &[1], panel).with_pll("imx93", hz);
    let found = at(B5, 530_000_000)
        .finds(&["error: *table*530 MHz becomes 519.75 MHz*pixel-clock-hz = <74250000>"]);
    assert!(!found.findings[0].message.contains("set the PLL"));
    at(B5, 530_000_000)
        .set("panel", "pixel-clock-hz = <74250000>;")
        .finds(&[]);
    at(&generic(WXGA), 650_000_000).finds(&["error: *set the PLL to 498000000"]);
    at(B5, 650_000_000)
        .finds(&["error: *set the PLL to 519750000*and give pixel-clock-hz = <74250000>"]);
}

#[test]
fn a_fixed_burst_rate_is_the_bridges_clock() {
    let dsim = |host, port, rate: &str| {
        Board::new(host, &[port], &generic(WXGA)).set(
            "source",
            &format!(r#"compatible = "fsl,imx8mp-mipi-dsim"; {rate}"#),
        )
    };
    let burst = |hz: u32| format!("samsung,burst-clock-frequency = <{hz}>;");
    for (host, port) in [("ti,sn65dsi83", 2), ("toshiba,tc358775", 1)] {
        dsim(host, port, &burst(900_000_000))
            .finds(&["error: *150 MHz*; remove samsung,burst-clock-frequency*426000000"]);
        dsim(host, port, &burst(426_000_000)).finds(&[]);
        dsim(host, port, "").finds(&[]);
    }
    // This bridge makes its own clock.
    let recovered = dsim("lontium,lt9211", 2, &burst(900_000_000));
    recovered.finds(&[]);
    assert_eq!(recovered.verdict(), "unknown");
}

#[test]
fn older_raspberry_pis_divide_2_ghz() {
    let pi = |lanes| {
        Board::new("ti,sn65dsi83", &[2], B5)
            .set("source", r#"compatible = "brcm,bcm2835-dsi0";"#)
            .set("input", &format!("data-lanes = <{lanes}>;"))
    };
    pi("1 2 3").finds(&[
        "error: *2 GHz*makes 83.333333 MHz*the panel takes 60 to 82 MHz; for 50 Hz*<62500000>",
    ]);
    pi("1 2")
        .and(r#"/ { compatible = "brcm,bcm2711"; };"#)
        .finds(&["error: *3 GHz"]);
}

#[test]
fn the_tc358775_needs_four_lanes() {
    let board = Board::new("toshiba,tc358775", &[1], &changed(WXGA, 0, 60_000_000));
    board.finds(&[]);
    board
        .set("input", "data-lanes = <1 2 3>;")
        .finds(&["error: *80 MHz*; wire and list 4 data-lanes"]);
}

#[test]
fn nxps_own_drivers_are_known_under_both_names() {
    let nxp = |compatible: &str, panel: &str| {
        Board::new(&format!("{compatible} lvds-channel@0"), &[1], panel)
            .set("host", r#"phy-names = "ldb_phy";"#)
    };
    for compatible in ["fsl,imx8mp-ldb-nxp", "fsl,imx8mp-ldb"] {
        let board = nxp(compatible, r#"compatible = "innolux,v320b1-l07";"#);
        board.finds(&["error: *NXP's driver*74.25 MHz*give pixel-clock-hz = <74250000>"]);
        board
            .set("panel", "pixel-clock-hz = <74250000>;")
            .finds(&[]);
    }
    let two = |hz| {
        nxp("fsl,imx8mp-ldb-nxp", &changed(WUXGA, 0, hz)).set("controller", "fsl,dual-channel;")
    };
    two(148_500_000).finds(&[]);
    two(154_000_000).finds(&["warning: *148.5 MHz"]);
    nxp("fsl,imx93-ldb-nxp", B5)
        .with_pll("imx93", 530_000_000)
        .finds(&["error: *519.75 MHz"]);
}

#[test]
fn a_fixed_clock_is_followed() {
    let stm32 = Board::new("st,stm32mp25-lvds", &[1], &generic(WXGA))
        .set("vcc", "regulator-always-on;")
        .set("source", r#"compatible = "st,stm32mp255-ltdc";"#);
    fixed(&stm32, "source", "lcd", 50_000_000).finds(&[NO_SUSPEND, "warning: *a fixed 50 MHz"]);
    fixed(&stm32, "source", "lcd", 71_000_000).finds(&[NO_SUSPEND]);

    let encoder = Board::new("lvds-encoder", &[1], B5)
        .set("host", "powerdown-gpios = <&gpio 2 1>;")
        .set("source", r#"compatible = "fsl,imx6sx-lcdif";"#);
    fixed(&encoder, "source", "pix", 65_000_000)
        .finds(&["error: *a fixed 65 MHz*; for 50 Hz instead*pixel-clock-hz = <65000000>"]);

    let oldi = Board::new("ti,am625-dss oldi-transmitters oldi@0", &[1], B5)
        .set("host", "ti,oldi-io-ctrl;");
    fixed(&oldi, "host", "serial", 490_000_000)
        .finds(&["error: *70 MHz*pixel-clock-hz = <70000000>"]);
    assert_has(
        &fixed(&oldi, "host", "serial", 24_000_000).text(&[]),
        "    unknown ",
    );
}

#[test]
fn fit_proposes_only_what_the_imx93s_pll_has() {
    let unset = Board::new("fsl,imx93-ldb", &[1], B5).file();
    assert_eq!(
        json(0, &["fit", unset.path()])["mode"]["clock_hz"],
        74_250_000
    );
}

#[test]
fn a_controller_that_is_taken_off_the_pll_is_not_known() {
    let board = Board::new("fsl,imx8mp-ldb", &[1], &generic(WXGA)).with_pll("imx8mp", 497_000_000);
    let parent = |id| {
        board.set(
            "source",
            &format!("assigned-clocks = <&ccm 313>; assigned-clock-parents = <&ccm {id}>;"),
        )
    };
    assert_eq!(
        [parent(40).verdict(), parent(39).verdict()],
        ["yes", "unknown"]
    );
}
