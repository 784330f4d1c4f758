// SPDX-License-Identifier: GPL-2.0

//! What `check` knows of each host, and `hosts`.

use crate::{
    command::{assert_has, json, run},
    wired::{generic, Board, B5, NO_SUSPEND, P02, WUXGA, WXGA},
};

const IMX6: &str = "fsl,imx6q-ldb lvds-channel@0";
const IMX8MP: &str = "fsl,imx8mp-ldb";
const AM62: &str = "ti,am625-dss oldi-transmitters oldi@0";
const STM32: &str = "st,stm32mp25-lvds";
const SN65: &str = "ti,sn65dsi84";
/// What a panel needs behind a host that stops late.
const OUTLASTS: &str = "video-off-to-power-off-min-ms = <22>;";

fn with_clock(mut figures: [u32; 9], hz: u32) -> String {
    figures[0] = hz;
    generic(figures)
}

#[test]
fn the_manual_lists_each_host_as_it_is_known() {
    let page = include_str!("../../../../Documentation/boards.rst");
    let rows = page.lines().map(|line| {
        let cells = line.split("  ").map(str::trim);
        let cells = cells.filter(|cell| !cell.is_empty());
        cells.collect::<Vec<_>>().join("|").replace('`', "")
    });
    let rows: Vec<_> = rows
        .filter(|row| row.contains("|run|") || row.contains("|read|"))
        .collect();
    let hosts = json(0, &["hosts"]);
    let known = hosts["hosts"].as_array().unwrap().iter().map(|host| {
        let [name, driver, order] = [&host["name"], &host["driver"], &host["text"]["order"]]
            .map(|text| text.as_str().unwrap());
        let stops = order
            .split("; ")
            .find_map(|fact| fact.strip_prefix("stops at the probe"));
        format!(
            "{name}|{}|{}|{}|{}",
            driver.rsplit('/').next().unwrap(),
            if host["run"] == true { "run" } else { "read" },
            host["max_links"],
            stops.map_or("no", |with| if with.is_empty() {
                "yes"
            } else {
                with.trim()
            })
        )
    });

    assert_eq!(rows, known.collect::<Vec<_>>());
}

#[test]
fn hosts_are_found_by_name_or_compatible() {
    assert_has(
        &run(&["hosts", "imx8mp"]).out,
        "up to 80 MHz, or 160 on two links",
    );
    assert_eq!(json(0, &["hosts", "lontium"])["hosts"][0]["start_ms"], 230);
    assert_eq!(run(&["hosts", "z80"]).code, 2);
}

#[test]
fn each_host_wants_its_own_port() {
    for (host, port) in [
        (IMX6, 4),
        ("fsl,imx53-ldb lvds-channel@0", 2),
        ("fsl,imx6sx-ldb", 1),
        (IMX8MP, 1),
        ("fsl,imx93-ldb", 1),
        (AM62, 1),
        ("renesas,r8a7795-lvds", 1),
        ("renesas,r8a774c0-lvds", 1),
        ("ti,sn65dsi83", 2),
        (SN65, 2),
        ("toshiba,tc358775", 1),
        ("lontium,lt9211", 2),
    ] {
        let panel = format!("{OUTLASTS} {}", generic(WXGA));
        let right = Board::new(host, &[port], &panel);
        assert_ne!(right.finds(&[]).offers[0].verdict(), Some(false), "{host}");
        Board::new(host, &[5], &panel).finds(&[&format!(
            "error: port: *on port@{port}, and this link is on port@5"
        )]);
        right
            .set("out0", "reg = <1>;")
            .finds(&["error: port: *on endpoint 0"]);
    }
    Board::new(IMX8MP, &[2], &generic(WXGA)).finds(&[]);
    Board::new(SN65, &[3], &generic(WXGA)).finds(&["error: *on port@2"]);
    Board::new(SN65, &[2], &generic(WXGA))
        .set("output0", "/delete-property/ reg;")
        .finds(&[
            "warning: *counts as port 0; give it reg = <2>",
            "error: *on port@2",
        ]);
}

#[test]
fn an_unknown_host_is_said_to_be_unchecked() {
    let board = Board::new("acme,serializer", &[1], B5);
    assert_has(
        &board.finds(&[]).unchecked.concat(),
        "/soc/lvds (acme,serializer)",
    );
    let text = run(&["check", board.file().path()]).out;
    assert_has(&text, "ok, but its host is not checked\n");
    assert_has(
        &text,
        "not checked: the host's ports, links, mappings and clocks",
    );
}

#[test]
fn two_links_need_what_the_host_goes_by() {
    let unmarked = "&port0 { /delete-property/ dual-lvds-odd-pixels; }; &port1 { /delete-property/ dual-lvds-even-pixels; };";
    let swapped = format!(
        "{unmarked} &port0 {{ dual-lvds-even-pixels; }}; &port1 {{ dual-lvds-odd-pixels; }};"
    );
    let two = |host, outputs: [u32; 2]| Board::new(host, &outputs, &generic(WUXGA));

    two(IMX8MP, [1, 2]).finds(&[]);
    two(IMX8MP, [1, 2])
        .and(unmarked)
        .finds(&["error: ports: *does not probe with two links to unmarked ports"]);
    two(IMX8MP, [1, 2])
        .and(&swapped)
        .finds(&["error: ports: *cannot swap"]);
    two(IMX8MP, [2, 1]).finds(&["error: ports: *cannot swap"]);
    two(SN65, [2, 3]).and(&swapped).finds(&[]);
    two(SN65, [2, 3])
        .and(unmarked)
        .finds(&["error: port: *set up to send 1; add port@3 and marked ports"]);
    two("toshiba,tc358775", [1, 2]).and(unmarked).finds(&[]);
    two("renesas,r8a7791-lvds", [1, 2])
        .finds(&["error: *no more links", "error: *at most 148.5 MHz"]);

    // An encoder may split them unseen.
    Board::new("lvds-encoder", &[1], P02)
        .set("host", "powerdown-gpios = <&gpio 2 1>;")
        .finds(&["warning: port: one port for a panel with more links"]);

    // The i.MX6 splits the pixels by itself, for a model and for any other panel.
    for panel in [P02.into(), generic(WUXGA)] {
        let split = Board::new(IMX6, &[4], &panel).set("controller", "fsl,dual-channel;");
        assert_eq!(split.finds(&[]).links, Some(2));
        split
            .set("host", "reg = <1>;")
            .finds(&["error: port: *is ignored with fsl,dual-channel"]);
    }
    Board::new(IMX6, &[4], P02).finds(&["error: port: *set up to send 1; add fsl,dual-channel"]);
    Board::new(IMX6, &[4], B5)
        .set("controller", "fsl,dual-channel;")
        .finds(&["error: *send 2; remove fsl,dual-channel"]);
}

#[test]
fn a_companion_carries_the_second_link() {
    let pair = |host, second: &str| {
        let port = "port@1 { reg = <1>; other: endpoint { remote-endpoint = <&in1>; }; };";
        let panel = format!("{OUTLASTS} {}", with_clock(WUXGA, 148_000_000));
        Board::new(host, &[1, 2], &panel).and(&format!(
            "/delete-node/ &output1; {} &in1 {{ remote-endpoint = <&other>; }};",
            second.replace("PORT", port)
        ))
    };
    let oldi = pair(AM62, "&controller { oldi-transmitters { second: oldi@1 { reg = <1>; ti,secondary-oldi; PORT }; }; };");
    oldi.finds(&["error: port: *add ti,companion-oldi"]);
    let oldi = oldi.set("host", "ti,companion-oldi = <&second>;");
    oldi.finds(&[]);
    // The driver sets the secondary up whatever its status is.
    let off = oldi.set("second", r#"status = "disabled";"#);
    off.finds(&[]);
    off.set("second", "/delete-property/ ti,secondary-oldi;")
        .finds(&[
            "error: port: *oldi@1 is disabled",
            "error: ports: *its companion",
        ]);

    let rcar = pair(
        "renesas,r8a77990-lvds",
        r#"/ { second: lvds1 { compatible = "renesas,r8a77990-lvds"; PORT }; };"#,
    );
    rcar.finds(&["error: port: *add renesas,companion"]);
    rcar.set("host", "renesas,companion = <&second>;")
        .finds(&[]);

    pair("fsl,imx8qxp-ldb channel@0", r#"/ { second: ldb1 { compatible = "fsl,imx8qxp-ldb"; channel@1 { reg = <1>; PORT }; }; };"#)
        .set("host", r#"phy-names = "lvds_phy";"#)
        .set("controller", "fsl,companion-ldb = <&second>;")
        .finds(&[]);
}

#[test]
fn a_mapping_must_be_one_that_the_host_sends() {
    let with = |host, port, name| {
        Board::new(host, &[port], &generic(WXGA))
            .set("panel", &format!(r#"data-mapping = "{name}";"#))
    };
    for (host, port) in [(IMX8MP, 1), (IMX6, 4), (AM62, 1), (SN65, 2)] {
        with(host, port, "jeida-18").finds(&[]);
        with(host, port, "jeida-30").finds(&[r#"error: data-mapping: *cannot send "jeida-30""#]);
    }
    with(STM32, 1, "jeida-18")
        .set("vcc", "regulator-always-on;")
        .finds(&[NO_SUSPEND, "error: *only vesa-24, jeida-24"]);
    with(IMX8MP, 1, "vesa-24")
        .set("panel", "data-mirror;")
        .finds(&["error: data-mirror:"]);
    with("renesas,r8a7795-lvds", 1, "vesa-24")
        .set("panel", "data-mirror;")
        .finds(&[]);

    let channel =
        |order, width| format!(r#"fsl,data-mapping = "{order}"; fsl,data-width = <{width}>;"#);
    with(IMX6, 4, "vesa-24")
        .set("host", &channel("jeida", 24))
        .finds(&[r#"error: *sends "jeida-24""#]);
    with(IMX6, 4, "jeida-18")
        .set("host", &channel("jeida", 24))
        .finds(&[]);
    with(IMX6, 4, "jeida-18")
        .set("host", &channel("jeida", 18))
        .finds(&["error: fsl,data-mapping: *does not probe"]);
    // This host's driver does not read them.
    with(IMX8MP, 1, "vesa-24")
        .set("host", &channel("jeida", 24))
        .finds(&[]);
}

#[test]
fn clocks_beyond_a_host_are_dropped_or_sent_wrongly() {
    let at = |host, port, hz| Board::new(host, &[port], &with_clock(WXGA, hz));
    at("fsl,imx93-ldb", 1, 80_000_000).finds(&[]);
    at("fsl,imx93-ldb", 1, 80_001_000).finds(&["error: panel-timing: *no mode*at most 80 MHz"]);
    at(IMX8MP, 1, 90_000_000).finds(&["error: *if the panel has two links, add port@2"]);
    at(IMX6, 4, 90_000_000).finds(&["warning: *at most 85 MHz"]);
    at(SN65, 2, 24_000_000).finds(&["error: *at least 25 MHz"]);
    at("renesas,r8a7795-lvds", 1, 30_000_000).finds(&["error: *cannot show*at least 31 MHz"]);
    at(AM62, 1, 140_000_000).finds(&["warning: clock-frequency: 140 MHz on 1 link(s)"]);

    // The slower modes are left, so the display comes up.
    let some = Board::new(IMX8MP, &[1], r#"compatible = "innolux,v320b1-l07";"#)
        .finds(&["warning: modes: *drops the mode at 60 Hz"]);
    assert_eq!(
        [0, 2].map(|place| some.offers[place].shown),
        [Some(false), None]
    );
}

#[test]
fn the_video_pll_must_make_both_clocks() {
    let imx8mp = |panel: &str, hz| Board::new(IMX8MP, &[1], panel).with_pll("imx8mp", hz);
    imx8mp(&generic(WXGA), 994_000_000).finds(&[]);
    imx8mp(&generic(WXGA), 1_039_500_000).finds(&[
        "error: *1039.5 MHz cannot give 7 x 71 MHz; take 74.25 MHz*set the PLL to 497000000",
    ]);
    // The pixel clock divides this one, and the serial clock does not.
    imx8mp(&generic(WXGA), 710_000_000).finds(&["error: *cannot give 7 x 71 MHz"]);
    imx8mp(B5, 1_039_500_000).finds(&["error: modes: *give pixel-clock-hz = <74250000>"]);
    let two = |hz| Board::new(IMX8MP, &[1, 2], &generic(WUXGA)).with_pll("imx8mp", hz);
    two(1_078_000_000).finds(&[]);
    two(539_000_000).finds(&["error: *cannot give 7 x 77 MHz"]);
    // The host's own setting comes after its parent's.
    two(539_000_000)
        .set(
            "host",
            "assigned-clocks = <&ccm 20>; assigned-clock-rates = <1078000000>;",
        )
        .finds(&[]);

    let imx93 = |hz| Board::new("fsl,imx93-ldb", &[1], &generic(WXGA)).with_pll("imx93", hz);
    imx93(498_000_000).finds(&[]);
    imx93(484_000_000).finds(&["warning: *makes 69.142857 MHz of 71 MHz"]);
    imx93(650_000_000).finds(&["error: *cannot give 7 x 71 MHz"]);
}

#[test]
fn dsi_lanes_must_be_given_and_must_suffice() {
    for (host, port) in [
        ("ti,sn65dsi83", 2),
        ("toshiba,tc358775", 1),
        ("lontium,lt9211", 2),
    ] {
        let none =
            Board::new(host, &[port], &generic(WXGA)).set("input", "/delete-property/ data-lanes;");
        none.finds(&["error: data-lanes: *does not probe"]);
        let at_source = none.set("video", "data-lanes = <0 1 2 3>;").checked();
        assert_eq!(at_source.is_ok(), host.starts_with("toshiba"));
    }
    let lanes = |list| {
        Board::new(SN65, &[2, 3], &generic(WUXGA)).set("input", &format!("data-lanes = <{list}>;"))
    };
    lanes("1 2 3").finds(&["error: *3 lane(s) need a DSI clock of 616 MHz*4 data-lanes"]);

    let pi = |panel: &str| {
        Board::new(SN65, &[2], panel)
            .set("source", r#"compatible = "brcm,bcm2711-dsi1";"#)
            .set("input", "data-lanes = <1 2>;")
    };
    pi(B5).finds(&["error: *Raspberry Pi's DSI host makes 83.333333 MHz"]);
    pi(&generic(WXGA)).finds(&["warning: *makes 83.333333 MHz of 71 MHz*take 83.333 MHz"]);
    pi(&with_clock(WXGA, 62_500_000)).finds(&[]);
}

#[test]
fn porches_must_fit_the_registers() {
    let with = |host, outputs: &[u32], place: usize, value| {
        let mut figures = WXGA;
        figures[place] = value;
        Board::new(host, outputs, &generic(figures))
    };
    with(SN65, &[2], 4, 256).finds(&["error: *hback-porch is 256"]);
    with(SN65, &[2, 3], 4, 510).finds(&["warning: *hback-porch is 510*(in Linux 6.18,"]);
    with("lontium,lt9211", &[2], 3, 256).finds(&["warning: *hsync-len is 256"]);
    with(AM62, &[1], 3, 257).finds(&["error: *drops*hsync-len is 257"]);
    with(AM62, &[1], 1, 1281).finds(&["error: *drops*hactive is 1281"]);
    with(IMX6, &[4], 1, 1281)
        .and("&panel { panel-timing { hfront-porch = <6>; }; };")
        .finds(&["error: *takes 7 pixels"]);
}

#[test]
fn lvds_must_not_reach_an_unpowered_panel() {
    let early = Board::new(STM32, &[1], B5);
    early.finds(&[
        NO_SUSPEND,
        "error: power-supply: *starts LVDS before the panel has power",
    ]);
    early
        .set("panel", "enable-gpios = <&gpio 2 0>;")
        .finds(&[NO_SUSPEND, "warning: *LVDS buffer"]);
    let mended = early
        .set("vcc", "regulator-always-on;")
        .finds(&[NO_SUSPEND]);
    assert_eq!(mended.offers[1].shown, Some(false));

    let encoder = Board::new("lvds-encoder", &[1], B5);
    encoder.finds(&["warning: *nothing stops /soc/lvds"]);
    encoder
        .set("host", "powerdown-gpios = <&gpio 2 1>;")
        .finds(&[]);

    Board::new("lontium,lt9211", &[2], B5)
        .finds(&["error: port: *within 200 ms (T2)*230 ms for the host"]);
    Board::new("toshiba,tc358775", &[1], B5).finds(&[]);
    Board::new("toshiba,tc358775", &[1, 2], P02).finds(&["error: port: *within 50 ms (T2)*60 ms"]);
}

#[test]
fn a_host_needs_its_surroundings() {
    let real = Board::new(IMX8MP, &[1], B5).set("host", "reg = <0x5c>;");
    real.finds(&[r#"error: *a "syscon" parent"#, r#"error: *the clock "ldb""#]);
    real.set("soc", r#"compatible = "syscon";"#)
        .set("host", r#"clock-names = "ldb";"#)
        .finds(&[]);

    let sunxi = Board::new("allwinner,sun8i-a83t-tcon-lcd", &[1], &generic(WXGA))
        .set("vcc", "regulator-always-on;");
    sunxi.finds(&["error: compatible: *parallel RGB"]);
    let sunxi = sunxi.set("panel", r#"compatible = "panel-lvds-tv", "panel-lvds";"#);
    let rival = "warning: compatible: panel-lvds takes this node*leave CONFIG_DRM_PANEL_LVDS out";
    sunxi.finds(&[rival]);
    sunxi
        .set("host", r#"reset-names = "lcd";"#)
        .finds(&[rival, r#"error: *the reset "lvds""#]);
    sunxi
        .and(r#"/ { de { compatible = "allwinner,sun8i-a83t-display-engine"; status = "disabled"; }; };"#)
        .finds(&[rival, "error: */de is disabled"]);

    let never = "warning: *never calls the panel's";
    let rockchip = Board::new("rockchip,px30-lvds", &[1], B5);
    rockchip.finds(&[
        never,
        "error: *rockchip,output",
        r#"error: *the PHY "dphy""#,
        "error: *sends 18 bits",
    ]);
    rockchip
        .and(r#"/ { phy: phy { #phy-cells = <0>; status = "disabled"; }; };"#)
        .set(
            "host",
            r#"rockchip,output = "lvds"; phys = <&phy>; phy-names = "dphy";"#,
        )
        .set("panel", r#"data-mapping = "vesa-24";"#)
        .finds(&[
            never,
            "error: port: /soc/lvds needs phys, but /phy is disabled",
        ]);
}

#[test]
fn tegra_names_its_panel_by_a_phandle() {
    let loose = Board::new("nvidia,tegra30-dc rgb", &[1], &generic(WXGA))
        .and("/delete-node/ &port0; /delete-node/ &output0;");
    loose.finds(&["warning: port: no host leads to this panel"]);
    let named = loose.set("host", "nvidia,panel = <&panel>;");
    assert_eq!(named.finds(&[]).host.unwrap().name, "Tegra 2, 3");
    named
        .set("controller", r#"status = "disabled";"#)
        .finds(&["error: port: /soc/lvds is disabled"]);
}

#[test]
fn another_driver_that_matches_the_node_is_named() {
    let board = Board::new("renesas,r8a7796-lvds", &[1], &generic(WXGA));
    board
        .set("panel", r#"compatible = "panel-lvds-tv", "panel-lvds";"#)
        .finds(&[r#"error: compatible: *remove "panel-lvds", which /soc/lvds does not need"#]);
    board
        .set("panel", r#"compatible = "auo,g121ean01", "panel-lvds-tv";"#)
        .finds(&[r#"warning: compatible: panel-simple knows "auo,g121ean01""#]);
    board
        .set("panel", r#"compatible = "acme,tv32", "panel-lvds-tv";"#)
        .finds(&[]);
}

#[test]
fn a_vcc_that_stays_on_from_the_boot_is_noted() {
    let stays = |board: &Board| {
        let notes = board.set("vcc", "regulator-boot-on;").checked().notes;
        notes.iter().any(|note| note.contains("VCC stays on"))
    };
    let bridge = Board::new(SN65, &[2], B5);

    assert!(stays(&Board::new(IMX8MP, &[1], B5)) && stays(&bridge));
    assert!(!stays(&Board::new(AM62, &[1], B5)));
    assert!(!stays(&bridge.set("host", "enable-gpios = <&gpio 3 0>;")));
}
