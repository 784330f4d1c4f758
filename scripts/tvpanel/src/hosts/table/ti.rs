// SPDX-License-Identifier: GPL-2.0

//! TI's OLDI transmitters.

use super::*;

pub(super) const AM62: Entry = Entry {
    host: Host {
        name: "AM62",
        driver: "tidss/tidss_oldi.c",
        compatibles: &["ti,am625-dss"],
        below: &["oldi-transmitters", ""],
        pairing: Pairing::Companion {
            property: "ti,companion-oldi",
            required: true,
        },
        // These are the display controller's, in dispc_vp_mode_valid().
        fields: &[
            Field {
                step: 2,
                ..field("hactive", 2, 4096, Dropped)
            },
            field("hfront-porch", 1, 4096, Dropped),
            field("hsync-len", 1, 256, Dropped),
            field("hback-porch", 1, 4096, Dropped),
            field("vactive", 0, 4096, Dropped),
            field("vfront-porch", 0, 4095, Dropped),
            field("vsync-len", 1, 256, Dropped),
            field("vback-porch", 0, 4095, Dropped),
        ],
        needs: &[Property("ti,oldi-io-ctrl"), Clock("serial")],
        ..USUAL
    },
    controller: Some(&controllers::DSS),
    serial: Some(Serial::Whole("serial")),
    run: true,
    parts: Parts {
        channel: &["reg", "clocks"],
        ..parts(
            &["reg", "reg-names", "interrupts", "clocks", "clock-names"],
            Input::Sought,
        )
    },
    ..READ
};

pub(super) const AM65X: Entry = Entry {
    host: Host {
        name: "AM65x",
        driver: "tidss/tidss_dispc.c",
        compatibles: &["ti,am65x-dss"],
        outputs: &[0],
        fields: AM62.host.fields,
        needs: &[Property("ti,am65x-oldi-io-ctrl")],
        ..USUAL
    },
    controller: Some(&controllers::PLAIN),
    run: true,
    parts: parts(AM62.parts.own, Input::None),
    ..READ
};

pub(super) const AM65X_6_18: Entry = Entry {
    host: Host {
        clock: khz(0, [165_000; 2], Dropped),
        ..AM65X.host
    },
    ..AM65X
};
