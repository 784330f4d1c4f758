// SPDX-License-Identifier: GPL-2.0

//! The display controller in front of a host.

use crate::{
    command::assert_has,
    wired::{changed, generic, Board, B5, WXGA},
};

fn encoder(controller: &str, panel: &str) -> Board {
    Board::new("lvds-encoder", &[1], panel)
        .set("host", "powerdown-gpios = <&gpio 2 1>;")
        .set("source", &format!(r#"compatible = "{controller}";"#))
}

#[test]
fn an_unknown_controller_is_named() {
    let board = encoder("acme,lcdc", &generic(WXGA));
    assert_has(&board.finds(&[]).unchecked.concat(), "/video (acme,lcdc)");
    assert_eq!(board.verdict(), "unknown");
    assert_eq!(board.checked().offers[0].shown, None);
}

#[test]
fn r_cars_controller_needs_its_porches() {
    let rcar = |panel: &str| Board::new("renesas,r8a77965-lvds", &[1], panel);
    rcar(&changed(WXGA, 8, 3)).finds(&[]);
    rcar(&changed(WXGA, 8, 1))
        .finds(&["error: *vback-porch is 1, and the controller takes at least 3"]);
    let short = |sync| rcar(&generic([71_000_000, 1280, 140, sync, 10, 800, 3, 6, 14]));
    short(9).finds(&["error: *hsync-len + hback-porch is 19"]);
    short(10).finds(&[]);
    short(10)
        .set(
            "source",
            r#"compatible = "renesas,du-r8a77965"; renesas,cmms;"#,
        )
        .finds(&["error: *at least 45"]);
}

#[test]
fn the_raspberry_pis_dpi_cannot_feed_an_encoder() {
    let board = encoder("brcm,bcm2835-dpi", B5);
    board.finds(&["error: port: /video cannot feed an encoder"]);
    assert_eq!(board.verdict(), "no");
}

#[test]
fn atmels_controller_needs_a_bus_width() {
    let atmel = |soc: &str| {
        encoder("atmel,hlcdc-display-controller", &generic(WXGA))
            .and(&format!(r#"/ {{ compatible = "atmel,{soc}-hlcdc"; }};"#))
    };
    atmel("sama5d3").finds(&["error: bus-width: */video/port/endpoint"]);
    atmel("sama5d3")
        .set("video", "bus-width = <18>;")
        .finds(&[]);
    atmel("sama5d2").finds(&["warning: bus-width: *24"]);
    atmel("sama5d2")
        .set("video", "bus-width = <20>;")
        .finds(&["error: bus-width:"]);
    atmel("sama5d3")
        .set("video", "bus-width = <24>;")
        .and("&panel { panel-timing { hsync-len = <65>; }; };")
        .finds(&["error: *hsync-len is 65"]);
}

#[test]
fn the_am335x_needs_its_wiring_and_a_width_in_steps_of_16() {
    let wiring = r#"blue-and-red-wiring = "crossed";"#;
    let board = encoder("ti,am33xx-tilcdc", &generic(WXGA));
    board.finds(&["warning: blue-and-red-wiring:"]);
    board.set("source", wiring).finds(&[]);
    encoder("ti,am33xx-tilcdc", B5)
        .set("source", wiring)
        .finds(&["error: *hactive is 1366*; use another"]);
}

#[test]
fn only_a_whole_board_is_held_to_what_its_soc_brings() {
    let outline = Board::new("renesas,r8a7791-lvds", &[1], &generic(WXGA))
        .set(
            "host",
            "reg = <0 0 32>; clocks = <&gpio>; resets = <&gpio>;",
        )
        .set(
            "source",
            r#"compatible = "renesas,du-r8a7791"; reg = <0 0 32>; clocks = <&gpio>;
            clock-names = "du.0"; port { reg = <1>; };"#,
        );
    let whole = outline.and("/ { cpus { }; };");

    outline.finds(&[]);
    whole.finds(&["error: port: *without interrupts in /video"]);
    whole
        .set("source", "interrupts-extended = <&gpio 1 0>;")
        .finds(&[]);
}
