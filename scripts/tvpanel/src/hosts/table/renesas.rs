// SPDX-License-Identifier: GPL-2.0

//! Renesas's LVDS transmitters.

use super::*;

pub(super) const RCAR: Entry = Entry {
    host: Host {
        name: "R-Car, RZ/G1, RZ/G2",
        driver: "renesas/rcar-du/rcar_lvds.c",
        compatibles: &[
            "renesas,r8a7742-lvds",
            "renesas,r8a7743-lvds",
            "renesas,r8a7744-lvds",
            "renesas,r8a774a1-lvds",
            "renesas,r8a774b1-lvds",
            "renesas,r8a774e1-lvds",
            "renesas,r8a7790-lvds",
            "renesas,r8a7791-lvds",
            "renesas,r8a7793-lvds",
            "renesas,r8a7795-lvds",
            "renesas,r8a7796-lvds",
            "renesas,r8a77961-lvds",
            "renesas,r8a77965-lvds",
            "renesas,r8a77970-lvds",
            "renesas,r8a77980-lvds",
        ],
        mirrors: true,
        // The driver moves a clock outside these to the nearest limit, and keeps the totals.
        clock: khz(31_000, [148_500; 2], Garbled),
        needs: &[Property("clocks"), Property("resets")],
        ..USUAL
    },
    controller: Some(&controllers::DU),
    run: true,
    parts: parts(&["reg"], Input::Found),
    ..READ
};

pub(super) const RCAR_D3: Entry = Entry {
    host: Host {
        name: "R-Car D3, E3, RZ/G2E",
        compatibles: &[
            "renesas,r8a774c0-lvds",
            "renesas,r8a77990-lvds",
            "renesas,r8a77995-lvds",
        ],
        pairing: Pairing::Companion {
            property: "renesas,companion",
            required: false,
        },
        swaps: true,
        clock: khz(5000, [148_500; 2], Garbled),
        order: LvdsOrder::StopsLate,
        ..RCAR.host
    },
    controller: RCAR.controller,
    run: true,
    // One of its clocks must be named as the input of its PLL.
    parts: parts(&["reg", "clock-names"], Input::Found),
    ..READ
};
