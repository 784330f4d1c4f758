// SPDX-License-Identifier: GPL-2.0

//! NXP's LDBs, with mainline's drivers and with those of NXP's own kernel.

use super::*;

pub(super) const IMX6: Entry = Entry {
    host: Host {
        name: "i.MX6 Quad, DualLite",
        driver: "imx/ipuv3/imx-ldb.c",
        compatibles: &["fsl,imx6q-ldb"],
        below: &[""],
        outputs: &[4],
        pairing: Pairing::Property("fsl,dual-channel", ""),
        mapping_from: MappingFrom::Channel,
        clock: khz(0, [85_000, 170_000], Doubtful),
        width_step: 8,
        needs: &[Property("gpr"), Clock("di0_sel")],
        ..USUAL
    },
    controller: Some(&controllers::PLAIN),
    clocking: Clocking::Imx6Parent,
    ..READ
};

pub(super) const IMX53: Entry = Entry {
    host: Host {
        name: "i.MX53",
        compatibles: &["fsl,imx53-ldb"],
        outputs: &[2],
        ..IMX6.host
    },
    controller: Some(&controllers::PLAIN),
    ..READ
};

pub(super) const IMX6SX: Entry = Entry {
    host: Host {
        name: "i.MX6 SoloX",
        driver: "bridge/fsl-ldb.c",
        compatibles: &["fsl,imx6sx-ldb"],
        clock: khz(0, [80_000, 160_000], Dropped),
        needs: &[Parent("syscon"), Clock("ldb")],
        ..USUAL
    },
    controller: Some(&controllers::MXSFB),
    serial: Some(Serial::PerLink("ldb")),
    run: true,
    parts: parts(&["clocks"], Input::Found),
    ..READ
};

pub(super) const IMX8MP: Entry = Entry {
    host: Host {
        name: "i.MX8MP",
        compatibles: &["fsl,imx8mp-ldb"],
        outputs: &[1, 2],
        second_alone: true,
        pairing: Pairing::Marks { required: true },
        pll: Some(Pll {
            provider: "fsl,imx8mp-ccm",
            ids: &[20, 40],
            serial_id: 174,
            retuned: true,
        }),
        ..IMX6SX.host
    },
    run: true,
    controller: Some(&controllers::LCDIF),
    clocking: Clocking::Pll(&[]),
    serial: IMX6SX.serial,
    parts: IMX6SX.parts,
    ..READ
};

pub(super) const IMX93: Entry = Entry {
    host: Host {
        name: "i.MX93",
        compatibles: &["fsl,imx93-ldb"],
        pll: Some(Pll {
            provider: "fsl,imx93-ccm",
            ids: &[10],
            serial_id: 79,
            retuned: false,
        }),
        ..IMX6SX.host
    },
    controller: Some(&controllers::LCDIF),
    // fracn_tbl[] in drivers/clk/imx/clk-fracn-gppll.c
    clocking: Clocking::Pll(&[
        1_039_500_000,
        650_000_000,
        594_000_000,
        560_000_000,
        519_750_000,
        498_000_000,
        484_000_000,
        477_400_000,
        445_333_333,
        400_000_000,
        393_216_000,
        333_333_333,
        332_600_000,
        300_000_000,
        241_900_000,
    ]),
    serial: IMX6SX.serial,
    run: true,
    parts: IMX6SX.parts,
    ..READ
};

pub(super) const IMX93_6_18: Entry = Entry {
    clocking: Clocking::Pll(&[
        1_039_500_000,
        650_000_000,
        594_000_000,
        560_000_000,
        519_750_000,
        498_000_000,
        484_000_000,
        445_333_333,
        400_000_000,
        393_216_000,
        300_000_000,
    ]),
    ..IMX93
};

/// NXP's older releases use mainline's compatible, and differ from it by their channels.
pub(super) const IMX8MP_NXP: Entry = Entry {
    host: Host {
        name: "i.MX8MP, NXP's kernel",
        driver: "imx/imx8mp-ldb.c",
        compatibles: &["fsl,imx8mp-ldb-nxp", "fsl,imx8mp-ldb"],
        below: &["lvds-channel"],
        pairing: Pairing::Property("fsl,dual-channel", ""),
        mapping_from: MappingFrom::Channel,
        needs: &[Property("gpr"), Clock("ldb"), Phy("ldb_phy")],
        ..USUAL
    },
    vendor: Some("NXP"),
    clocking: Clocking::Forced,
    ..READ
};

pub(super) const IMX93_NXP: Entry = Entry {
    host: Host {
        name: "i.MX93, NXP's kernel",
        driver: "imx/imx93-ldb.c",
        compatibles: &["fsl,imx93-ldb-nxp", "fsl,imx93-ldb"],
        pairing: Pairing::Never,
        clock: IMX93.host.clock,
        pll: IMX93.host.pll,
        ..IMX8MP_NXP.host
    },
    clocking: IMX93_6_18.clocking,
    ..IMX8MP_NXP
};

pub(super) const IMX8QXP: Entry = Entry {
    host: Host {
        name: "i.MX8QXP",
        driver: "bridge/imx/imx8qxp-ldb.c",
        compatibles: &["fsl,imx8qxp-ldb"],
        below: &[""],
        pairing: Pairing::Companion {
            property: "fsl,companion-ldb",
            required: true,
        },
        clock: khz(0, [150_000, 170_000], Dropped),
        needs: &[
            Parent("syscon"),
            Clock("pixel"),
            Clock("bypass"),
            Phy("lvds_phy"),
        ],
        ..USUAL
    },
    run: true,
    parts: Parts {
        channel: &["reg", "phys"],
        ..parts(&["clocks"], Input::Sought)
    },
    ..READ
};

pub(super) const IMX8QM: Entry = Entry {
    host: Host {
        name: "i.MX8QM",
        driver: "bridge/imx/imx8qm-ldb.c",
        compatibles: &["fsl,imx8qm-ldb"],
        pairing: Pairing::Marks { required: true },
        clock: khz(0, [150_000, 300_000], Dropped),
        ..IMX8QXP.host
    },
    ..READ
};
