// SPDX-License-Identifier: GPL-2.0

//! The hosts, each as its driver in Linux 7.3 has it. To add one, add an entry to [`HOSTS`].

use super::{Effect::*, Need::*, *};

/// What most hosts do. Each entry gives what differs.
const USUAL: Host = Host {
    name: "",
    driver: "",
    compatibles: &[],
    below: &[],
    outputs: &[1],
    second_alone: false,
    any_endpoint: false,
    pairing: Pairing::Never,
    swaps: false,
    mappings: &["jeida-18", "vesa-24", "jeida-24"],
    mapping_from: MappingFrom::Driver,
    mirrors: false,
    clock: None,
    pll: None,
    dsi: None,
    fields: &[],
    width_step: 1,
    first_mode_only: false,
    order: LvdsOrder::Kept,
    start_ms: 0,
    needs: &[],
};

const fn khz(min_khz: u32, max_khz: [u32; 2], beyond: Effect) -> Option<ClockLimits> {
    Some(ClockLimits {
        min_khz,
        max_khz,
        beyond,
    })
}

const fn field(name: &'static str, min: u32, max: u32, beyond: Effect) -> Field {
    Field {
        name,
        range: Range::new(min, max),
        step: 1,
        per_link: false,
        beyond,
    }
}

const fn per_link(field: Field) -> Field {
    Field {
        per_link: true,
        ..field
    }
}

const fn dsi(max_mhz: Option<u32>, lanes_at_source: bool) -> Option<Dsi> {
    Some(Dsi {
        max_mhz,
        lanes_at_source,
    })
}

/// Completes an entry from the table that the panel's driver has too.
const fn with_habits(mut host: Host) -> Host {
    let habits = host.habits();
    host.first_mode_only = habits.first_mode_only;
    if habits.starts_early {
        host.order = LvdsOrder::StartsEarly;
    }
    host
}

const IMX6: Host = Host {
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
};

const IMX6SX: Host = Host {
    name: "i.MX6 SoloX",
    driver: "bridge/fsl-ldb.c",
    compatibles: &["fsl,imx6sx-ldb"],
    clock: khz(0, [80_000, 160_000], Dropped),
    needs: &[Parent("syscon"), Clock("ldb")],
    ..USUAL
};

const RCAR: Host = Host {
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
};

const ALLWINNER: Host = with_habits(Host {
    name: "Allwinner A20, A83T",
    driver: "sun4i/sun4i_tcon.c",
    compatibles: &["allwinner,sun7i-a20-tcon0", "allwinner,sun8i-a83t-tcon-lcd"],
    // The driver sets the number of bits, and never the bit that selects JEIDA.
    mappings: &["jeida-18", "vesa-24"],
    needs: &[
        PanelCompatible("panel-lvds"),
        Reset("lvds"),
        Engine("-display-engine"),
    ],
    ..USUAL
});

const RK3288: Host = Host {
    name: "Rockchip RK3288",
    driver: "rockchip/rockchip_lvds.c",
    compatibles: &["rockchip,rk3288-lvds"],
    any_endpoint: true,
    pairing: Pairing::Property("rockchip,output", "duallvds"),
    mapping_from: MappingFrom::Node,
    // rockchip_lvds_bind() forgets the panel and replaces the functions of the panel's bridge.
    order: LvdsOrder::Never,
    needs: &[
        Output("rockchip,output"),
        Property("rockchip,grf"),
        Clock("pclk_lvds"),
        Engine("rockchip,display-subsystem"),
    ],
    ..USUAL
};

const PX30: Host = Host {
    name: "Rockchip PX30",
    compatibles: &["rockchip,px30-lvds"],
    pairing: Pairing::Never,
    needs: &[
        Output("rockchip,output"),
        Property("rockchip,grf"),
        Phy("dphy"),
        Engine("rockchip,display-subsystem"),
    ],
    ..RK3288
};

const SN65DSI83: Host = Host {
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
};

const TC358775: Host = Host {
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
};

/// Every host that is known. The first entry that matches a node is taken.
pub static HOSTS: &[Host] = &[
    IMX6,
    Host {
        name: "i.MX53",
        compatibles: &["fsl,imx53-ldb"],
        outputs: &[2],
        ..IMX6
    },
    IMX6SX,
    Host {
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
        ..IMX6SX
    },
    Host {
        name: "i.MX93",
        compatibles: &["fsl,imx93-ldb"],
        pll: Some(Pll {
            provider: "fsl,imx93-ccm",
            ids: &[10],
            serial_id: 79,
            retuned: false,
        }),
        ..IMX6SX
    },
    Host {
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
    Host {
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
            field("vsync-len", 1, 256, Dropped),
        ],
        needs: &[Property("ti,oldi-io-ctrl"), Clock("serial")],
        ..USUAL
    },
    with_habits(Host {
        name: "STM32MP25",
        driver: "stm/lvds.c",
        compatibles: &["st,stm32mp25-lvds"],
        outputs: &[1, 2],
        pairing: Pairing::Marks { required: false },
        swaps: true,
        mappings: &["vesa-24", "jeida-24"],
        needs: &[Clock("pclk"), Clock("ref"), Property("resets")],
        ..USUAL
    }),
    RCAR,
    Host {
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
        ..RCAR
    },
    ALLWINNER,
    Host {
        name: "Allwinner A23, A33",
        compatibles: &["allwinner,sun8i-a23-tcon", "allwinner,sun8i-a33-tcon"],
        needs: &[
            PanelCompatible("panel-lvds"),
            Reset("lvds"),
            Clock("lvds-alt"),
            Engine("-display-engine"),
        ],
        ..ALLWINNER
    },
    RK3288,
    PX30,
    // The output is parallel, and feeds an encoder that the tree leaves out.
    Host {
        name: "Tegra 2, 3",
        driver: "tegra/rgb.c",
        compatibles: &["nvidia,tegra20-dc", "nvidia,tegra30-dc"],
        below: &["rgb"],
        outputs: &[],
        any_endpoint: true,
        pairing: Pairing::Unseen,
        mappings: &[],
        ..USUAL
    },
    Host {
        name: "lvds-encoder",
        driver: "bridge/lvds-codec.c",
        compatibles: &["lvds-encoder", "thine,thc63lvdm83d"],
        pairing: Pairing::Unseen,
        mappings: &[],
        order: LvdsOrder::IfSwitched,
        ..USUAL
    },
    SN65DSI83,
    Host {
        name: "SN65DSI84",
        compatibles: &["ti,sn65dsi84"],
        outputs: &[2, 3],
        pairing: Pairing::Marks { required: false },
        swaps: true,
        ..SN65DSI83
    },
    TC358775,
    Host {
        name: "TC358765",
        compatibles: &["toshiba,tc358765"],
        dsi: dsi(Some(400), true),
        ..TC358775
    },
    Host {
        name: "LT9211",
        driver: "bridge/lontium-lt9211.c",
        compatibles: &["lontium,lt9211"],
        outputs: &[2, 3],
        pairing: Pairing::Marks { required: false },
        swaps: true,
        clock: khz(25_000, [176_000; 2], Dropped),
        dsi: dsi(None, false),
        fields: &[
            field("hsync-len", 0, 255, Garbled),
            field("vsync-len", 0, 255, Garbled),
        ],
        start_ms: 230,
        ..USUAL
    },
];

/// Hosts as they were before their drivers changed, each with the series that changed it.
pub(super) static EARLIER: &[(Linux, Host)] = &[
    (
        Linux::V7_3,
        Host {
            order: LvdsOrder::Kept,
            ..RK3288
        },
    ),
    (
        Linux::V7_3,
        Host {
            order: LvdsOrder::Kept,
            ..PX30
        },
    ),
];
