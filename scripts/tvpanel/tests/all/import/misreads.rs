// SPDX-License-Identifier: GPL-2.0

//! Nodes and EDIDs in which a figure is easily lost or mistaken.

use super::{
    assert_lines, assert_refused, changed, edid, link,
    seeds::{read, seed},
};
use crate::{
    board,
    wired::{generic, timing, WUXGA, WXGA},
};
use tvpanel::tree::Tree;

const SIMPLE: &str = "node/simple-panel.dts";

/// A pasted `panel-lvds` node with these properties too.
fn pasted(more: &str) -> String {
    format!(
        "tv: panel {{ {more} {} }};",
        generic(WXGA).replace("panel-lvds-tv", "panel-lvds")
    )
}

/// A vendor's panel, linked to the node that `host` labels in another file.
fn behind(host: &str, body: &str, figures: [u32; 9]) -> String {
    format!(
        "/ {{ panel {{ compatible = \"simple-panel\"; display-timings {{ {} }}; \
         port {{ in: endpoint {{ remote-endpoint = <&out>; }}; }}; }}; }}; \
         &{host} {{ {body} ports {{ port@1 {{ out: endpoint {{ remote-endpoint = <&in>; }}; }}; }}; }};",
        timing("t", figures)
    )
}

#[test]
fn the_host_says_how_many_links_there_are() {
    for (body, figures, links) in [
        ("dual-channel;", WUXGA, Some(2)),
        (
            "rockchip,link-type = \"dual-link-odd-even-pixels\";",
            WUXGA,
            Some(2),
        ),
        ("dual-channel = <0>;", WXGA, Some(1)),
        ("", WXGA, Some(1)),
        // One link cannot carry this clock, so the host must have its own word for two.
        ("acme,both;", WUXGA, None),
    ] {
        let found = read(behind("lvds", body, figures)).unwrap();
        assert_eq!(found.links, links, "{body}");
        assert_eq!(
            found.to_string().contains("DATASHEET: the number of links"),
            links.is_none()
        );
        assert_lines(&found, &["remote-endpoint = <&out>;"]);
    }
}

#[test]
fn what_the_node_cannot_say_of_a_link_is_said_beside_it() {
    for (host, remark) in [
        (
            "rockchip,link-type = \"dual-link-left-right-pixels\";",
            "half of the picture",
        ),
        ("rockchip,data-swap;", "signals (rockchip,data-swap)"),
        (
            "data-mapping = \"vesa-24\";",
            "The panel's own is \"jeida-24\"",
        ),
    ] {
        assert_lines(
            &read(changed(SIMPLE, &[("dual-channel;", host)])).unwrap(),
            &[remark],
        );
    }
    assert_refused(
        "panel { compatible = \"acme,tv\"; port { }; };",
        "take the timing from its driver",
    );
}

#[test]
fn rockchips_output_tells_the_interface_and_the_links() {
    let with = |output| {
        let output = format!("rockchip,output = \"{output}\";");
        read(pasted(&output).replace("port {", "unlinked {")).unwrap()
    };
    assert_eq!(
        (with("lvds").links, with("duallvds").links),
        (Some(1), Some(2))
    );
    assert_lines(&with("rgb"), &["parallel RGB, not LVDS"]);
}

#[test]
fn a_panel_may_point_to_its_timings() {
    let panel = "panel { compatible = \"simple-panel\"; bus-format = <0x1011>; \
                 display-timings = <&list>; }; list: display-timings {";
    let found = read(changed(
        "rockchip/screen.dts",
        &[("display-timings {", panel)],
    ))
    .unwrap();
    assert_eq!(link(&found).0, Some("vesa-24"));
    assert_lines(&found, &["Of the 2 display-timings, this is wxga"]);

    let screen = "screen { display-timings = <&list>; }; list: display-timings {";
    let text = changed("rockchip/screen.dts", &[("display-timings {", screen)]);
    // Each of the vendor's files for a screen gives the list its label again.
    let text = text.replace("/dts-v1/;", "/ { list: display-timings { }; };");
    assert_eq!(link(&read(text).unwrap()), (Some("jeida-24"), Some(2)));
}

#[test]
fn every_lvds_bus_format_is_known_by_name_and_by_number() {
    for (format, mapping) in [
        ("MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA", Some("jeida-30")),
        ("MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG", Some("vesa-30")),
        ("MEDIA_BUS_FMT_RGB666_1X7X3_JEIDA", Some("jeida-18")),
        ("0x1027", Some("jeida-30")),
        // Rockchip's number.
        ("0x1022", Some("vesa-30")),
        ("MY_FORMAT", None),
    ] {
        let found = read(changed(SIMPLE, &[("0x1012", format)])).unwrap();
        assert_eq!(link(&found), (mapping, Some(2)), "{format}");
        assert_eq!(
            found.to_string().contains("bus-format is MY_FORMAT"),
            mapping.is_none()
        );
    }
}

#[test]
fn a_panel_of_another_kind_is_named() {
    let by_compatible = behind("out0", "", WXGA).replace("simple-panel", "simple-panel-dsi");
    for (text, interface) in [
        (behind("edp", "", WUXGA), "eDP, not LVDS"),
        (behind("dsi1", "", WXGA), "MIPI DSI, not LVDS"),
        (by_compatible, "MIPI DSI, not LVDS"),
        (behind("rgb", "", WXGA), "parallel RGB, not LVDS"),
    ] {
        assert_lines(
            &read(text).unwrap(),
            &[interface, "DATASHEET: the number of links"],
        );
    }
    // A bridge from those to LVDS is no reason, and neither is such a panel beside the LVDS one.
    let bridged = read(behind("dsi_lvds_bridge", "", WXGA)).unwrap();
    assert!(!bridged.to_string().contains("not LVDS"));
    let both = behind("edp", "", WUXGA).replace("panel {", "other {") + &pasted("");
    assert_eq!(read(both).unwrap().path.unwrap(), "/panel");
}

#[test]
fn a_compiled_overlay_keeps_the_boards_labels() {
    let pins = "strap-gpios = <&gpio 1 0>, <&expander 1 2 0>, <&gpio 2 0>;";
    let overlay = changed("node/overlay.dts", &[("enable-gpios = <&gpio 1 0>;", pins)]);
    let found = read(board::compile(&overlay)).unwrap();
    assert_lines(
        &found,
        &[pins, "\tpower-supply = <&reg_vcc>;\n", "<&lvds_out0>"],
    );
    let dsi = behind("dsi", "", WXGA).replacen("/ {", "/dts-v1/; /plugin/; &{/} {", 1);
    assert_lines(&read(board::compile(&dsi)).unwrap(), &["MIPI DSI"]);
}

#[test]
fn a_bare_phandle_is_left_to_the_board() {
    // The label of the panel itself gets the phandle 1.
    let found = read(pasted(
        "power-supply = <0x51>; backlight = <0x01>; enable-gpios = <0x2f 0x0b 0x01>;",
    ));
    assert_lines(
        &found.unwrap(),
        &[
            "\t// power-supply = <&BOARD>;\t/* the board's */",
            "\t// backlight = <&BOARD>;\t/* the board's */",
            "\t// enable-gpios = <&BOARD 11 1>;\t/* the board's */",
        ],
    );
}

#[test]
fn values_are_printed_as_the_file_has_them() {
    for line in [
        "enable-gpios = <&gpio2 1 0>, <&gpio5 2 1>;\t/* the board's: keep one pin",
        "strap-gpios = <&pio 1 2 0>, <&r_pio 2 1 1>;\n",
        "reset-gpios = <&pio 1 2 0>;\n",
        "pinctrl-0 = <&first>, <&second>;\n",
    ] {
        let property = line.split_inclusive(';').next().unwrap();
        assert_lines(&read(pasted(property)).unwrap(), &[line]);
    }

    let label = r#"label = "Na\xc3\xafve\xff \x1b[0m1 \"it's\" \\' */\n";"#;
    let printed = read(pasted(label)).unwrap().to_string();
    assert!(printed.is_ascii() && !printed.contains('\x1b'));
    let tree = board::with_node(&printed, "");
    let tree = Tree::parse(&tree).unwrap();
    let again = tree.nodes().find_map(|node| node.bytes("label"));
    assert_eq!(
        again,
        Some(&b"Na\xc3\xafve\xff \x1b[0m1 \"it's\" \\' */\n\0"[..])
    );
}

#[test]
fn a_doubtful_polarity_or_rate_is_pointed_out() {
    let with = |from, to| read(changed(SIMPLE, &[(from, to)])).unwrap();
    let unknown = with("hsync-active = <1>", "hsync-active = <LEVEL>");
    assert_eq!(unknown.timing.levels[..2], [None, Some(false)]);
    assert_lines(&unknown, &["LEVEL"]);
    assert_lines(
        &with("hsync-active = <1>", "de-active = <0>"),
        &["active-high DE"],
    );
    assert_lines(&with("71000000", "71000"), &["frame rate is unlikely"]);
    let fast = changed("fex/a20.fex", &[("= 71 ", "= 142 ")]);
    assert_lines(&read(fast).unwrap(), &["too fast for one link"]);
}

/// The EDID with these sizes in its detailed timing and in its basic parameters.
fn sized((width, height): (u32, u32), cm: [u8; 2]) -> Vec<u8> {
    let mut bytes = edid();
    bytes[21..23].copy_from_slice(&cm);
    bytes[66..69].copy_from_slice(
        &[width, height, (width >> 8 << 4) + (height >> 8)].map(|byte| byte as u8),
    );
    bytes[127] = bytes[..127]
        .iter()
        .fold(0u8, |sum, byte| sum.wrapping_sub(*byte));
    bytes
}

#[test]
fn an_aspect_ratio_is_no_size() {
    for (detailed, basic, size) in [
        ((16, 10), [52, 33], Some((520, 330))),
        ((160, 90), [93, 52], Some((930, 520))),
        ((52, 33), [52, 33], Some((520, 330))),
        ((518, 324), [16, 10], Some((518, 324))),
        ((518, 324), [0, 0], Some((518, 324))),
        ((1600, 900), [160, 90], None),
        ((16, 9), [0, 0], None),
        ((518, 324), [89, 50], None),
    ] {
        assert_eq!(
            read(sized(detailed, basic)).unwrap().size_mm,
            size,
            "{detailed:?}"
        );
    }
}

#[test]
fn the_size_is_that_of_the_first_timing_even_if_none_is_preferred() {
    let mut bytes = sized((518, 324), [52, 32]);
    bytes[127] = bytes[127].wrapping_add(bytes[24] & 2);
    (bytes[24], bytes[19], bytes[127]) =
        (bytes[24] & !2, 3, bytes[127].wrapping_add(bytes[19] - 3));
    assert_eq!(read(bytes).unwrap().size_mm, Some((518, 324)));
}

#[test]
fn several_edids_are_refused_unless_they_are_the_same() {
    let output = |name: &str, bytes: &[u8]| {
        let rows: Vec<_> = bytes.chunks(16).map(hex::encode).collect();
        format!(
            "{name} connected\n\tEDID:\n\t\t{}\n\tscaling mode: Full\n",
            rows.join("\n\t\t")
        )
    };
    let (panel, other) = (edid(), sized((518, 324), [52, 32]));
    let message = "several EDIDs (1280x800, 1280x800)";
    assert_refused(output("DP-1", &other) + &output("LVDS-1", &panel), message);
    assert_refused([other, edid()].concat(), message);
    assert!(read(output("LVDS-1", &panel).repeat(2)).is_ok());
    assert_eq!(
        read(seed("edid/array.txt")).unwrap().size_mm,
        Some((331, 207))
    );
}
