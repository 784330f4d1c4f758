// SPDX-License-Identifier: GPL-2.0

//! The chips that make LVDS of parallel RGB or of DSI.

use super::*;

pub(super) const ENCODER: Entry = Entry {
    host: Host {
        name: "lvds-encoder",
        driver: "bridge/lvds-codec.c",
        compatibles: &["lvds-encoder", "thine,thc63lvdm83d"],
        pairing: Pairing::Unseen,
        mappings: &[],
        order: LvdsOrder::IfSwitched,
        ..USUAL
    },
    run: true,
    clocking: Clocking::Controller,
    parts: parts(&[], Input::Found),
    ..READ
};

pub(super) const SN65DSI83: Entry = Entry {
    host: Host {
        name: "SN65DSI83",
        driver: "bridge/ti-sn65dsi83.c",
        compatibles: &["ti,sn65dsi83"],
        outputs: &[2],
        clock: khz(25_000, [154_000; 2], Dropped),
        dsi: dsi(Some(500), false),
        // Each is written to one 8-bit register. The chip needs the back porch of a line to make its
        // output, and may do without the others.
        fields: &[
            per_link(field("hback-porch", 0, 255, Garbled)),
            per_link(field("hfront-porch", 0, 255, Doubtful)),
            field("vfront-porch", 0, 255, Doubtful),
            field("vback-porch", 0, 255, Doubtful),
        ],
        start_ms: 23,
        ..USUAL
    },
    run: true,
    clocking: Clocking::DividesDsi(None),
    parts: parts(&["reg"], Input::Sought),
    ..READ
};

pub(super) const SN65DSI84: Entry = Entry {
    host: Host {
        name: "SN65DSI84",
        compatibles: &["ti,sn65dsi84"],
        outputs: &[2, 3],
        pairing: Pairing::Marks { required: false },
        swaps: true,
        ..SN65DSI83.host
    },
    run: true,
    clocking: SN65DSI83.clocking,
    parts: SN65DSI83.parts,
    ..READ
};

/// The driver writes the porches of both links together.
pub(super) const SN65DSI84_6_18: Entry = Entry {
    host: Host {
        fields: &[
            field("hback-porch", 0, 255, Garbled),
            field("hfront-porch", 0, 255, Doubtful),
            SN65DSI83.host.fields[2],
            SN65DSI83.host.fields[3],
        ],
        ..SN65DSI84.host
    },
    ..SN65DSI84
};

pub(super) const TC358775: Entry = Entry {
    host: Host {
        name: "TC358775",
        driver: "bridge/tc358775.c",
        compatibles: &["toshiba,tc358775"],
        outputs: &[1, 2],
        pairing: Pairing::SecondPort,
        clock: khz(0, [135_000, 270_000], Dropped),
        dsi: dsi(Some(500), true),
        // It sleeps for 30 ms as it powers up, and for 30 more after its reset.
        start_ms: 60,
        needs: &[Property("reset-gpios")],
        ..USUAL
    },
    clocking: Clocking::DividesDsi(Some(4)),
    run: true,
    parts: parts(&["reg"], Input::SoughtAtFirst),
    ..READ
};

pub(super) const TC358765: Entry = Entry {
    host: Host {
        name: "TC358765",
        compatibles: &["toshiba,tc358765"],
        dsi: dsi(Some(400), true),
        ..TC358775.host
    },
    clocking: TC358775.clocking,
    run: true,
    parts: TC358775.parts,
    ..READ
};

pub(super) const LT9211: Entry = Entry {
    host: Host {
        name: "LT9211",
        driver: "bridge/lontium-lt9211.c",
        compatibles: &["lontium,lt9211"],
        outputs: &[2, 3],
        pairing: Pairing::Marks { required: false },
        swaps: true,
        // A mode of exactly 176 MHz is offered, and then refused.
        clock: khz(25_000, [175_999; 2], Dropped),
        dsi: dsi(None, false),
        // Each is cut to 8 bits. The totals stay, and a panel that goes by DE may not mind.
        fields: &[
            field("hsync-len", 0, 255, Doubtful),
            field("vsync-len", 0, 255, Doubtful),
        ],
        start_ms: 230,
        ..USUAL
    },
    clocking: Clocking::RecoversDsi,
    run: true,
    parts: SN65DSI83.parts,
    ..READ
};
