// SPDX-License-Identifier: GPL-2.0

//! The pipelines, and what the tests expect of each. Nothing here comes from `tvpanel`.

use std::fs;

use bench::{
    qemu::rig,
    sheet::{V315B5_LE3, V315H1_P02},
    Panel, Sheet,
    Signal::{Backlight, Blon, Err, Pwm, Sellvds, Vbl, Vcc},
};

use crate::{board::Board, picture::Timing};

pub struct Pipeline {
    /// Its board in `boards/`.
    pub board: &'static str,
    /// Its name in `tvpanel hosts`.
    pub host: &'static str,
    /// The most links that it has.
    pub links: u32,
    pub clock: Clock,
    pub order: Order,
    /// Whether it sends JEIDA.
    pub jeida: bool,
    /// The timing that its limits are tried on.
    pub timing: Timing,
    /// For each of its limits on a timing, the property and a value on either side.
    pub limits: &'static [(&'static str, [u32; 2])],
}

#[derive(Clone, Copy, PartialEq)]
pub enum Clock {
    /// A stand-in, which makes every rate.
    Any,
    /// A real PLL that the tree sets, at a multiple of 74.25 MHz.
    Fixed,
    /// A real PLL that comes within 1 % of each rate.
    Near,
    /// The same, for the first mode alone.
    FirstMode,
}

/// When it starts and stops LVDS, and so which rules it breaks by itself.
#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    Kept,
    /// It starts before `prepare`.
    Early,
    /// It stops up to a frame after `unprepare`.
    Late,
    /// It sleeps for this many ms before it starts.
    Slow(u32),
    /// In some series of Linux it never calls the panel's driver.
    Rockchip,
}

const USUAL: Pipeline = Pipeline {
    board: "",
    host: "",
    links: 1,
    clock: Clock::Any,
    order: Order::Kept,
    jeida: true,
    timing: Timing::at(74_250_000),
    limits: &[],
};

const CLOCK: &str = "clock-frequency";

pub const IMX6SX: Pipeline = Pipeline {
    board: "imx6sx",
    host: "i.MX6 SoloX",
    limits: &[
        (CLOCK, [80_000_000, 80_001_000]),
        ("hback-porch", [4085, 4086]),
    ],
    ..USUAL
};

pub const IMX8MP: Pipeline = Pipeline {
    board: "imx8mp",
    host: "i.MX8MP",
    links: 2,
    clock: Clock::Fixed,
    limits: &[
        (CLOCK, [74_250_000, 70_000_000]),
        (CLOCK, [49_500_000, 148_500_000]),
    ],
    ..USUAL
};

pub const IMX93: Pipeline = Pipeline {
    board: "imx93",
    host: "i.MX93",
    clock: Clock::Fixed,
    limits: &[
        (CLOCK, [74_250_000, 65_000_000]),
        (CLOCK, [37_125_000, 80_001_000]),
    ],
    ..USUAL
};

pub const IMX8QXP: Pipeline = Pipeline {
    board: "imx8qxp",
    host: "i.MX8QXP",
    links: 2,
    limits: &[
        (CLOCK, [150_000_000, 150_001_000]),
        (CLOCK, [170_000_000, 170_001_000]),
    ],
    ..USUAL
};

pub const AM62: Pipeline = Pipeline {
    board: "am62",
    host: "AM62",
    links: 2,
    // Its longest porches would otherwise give a frame rate that no panel takes.
    timing: Timing::at(148_500_000),
    limits: &[
        ("hactive", [1366, 1365]),
        ("hfront-porch", [2, 0]),
        ("hfront-porch", [4096, 4098]),
        ("hsync-len", [256, 258]),
        ("hback-porch", [2, 0]),
        ("hback-porch", [4096, 4098]),
        ("vsync-len", [256, 257]),
        ("vfront-porch", [4095, 4096]),
        ("vback-porch", [4095, 4096]),
    ],
    ..USUAL
};

pub const AM65X: Pipeline = Pipeline {
    board: "am65x",
    host: "AM65x",
    links: 1,
    ..AM62
};

pub const STM32MP25: Pipeline = Pipeline {
    board: "stm32mp25",
    host: "STM32MP25",
    links: 2,
    clock: Clock::FirstMode,
    order: Order::Early,
    limits: &[("vback-porch", [900, 1400]), ("hback-porch", [2000, 2800])],
    ..USUAL
};

pub const RCAR_M2: Pipeline = Pipeline {
    board: "rcar-m2",
    host: "R-Car, RZ/G1, RZ/G2",
    limits: &[
        (CLOCK, [31_000_000, 28_000_000]),
        (CLOCK, [148_500_000, 160_000_000]),
        ("vback-porch", [3, 2]),
        ("hback-porch", [10, 8]),
    ],
    ..USUAL
};

pub const RCAR_E3: Pipeline = Pipeline {
    board: "rcar-e3",
    host: "R-Car D3, E3, RZ/G2E",
    links: 2,
    clock: Clock::Near,
    order: Order::Late,
    limits: &[
        (CLOCK, [148_500_000, 160_000_000]),
        ("vback-porch", [3, 2]),
        ("hback-porch", [36, 34]),
    ],
    ..USUAL
};

pub const A20: Pipeline = Pipeline {
    board: "a20",
    host: "Allwinner A20, A83T",
    order: Order::Early,
    jeida: false,
    limits: &[("hback-porch", [4086, 4088]), ("vback-porch", [3000, 3400])],
    ..USUAL
};

pub const A33: Pipeline = Pipeline {
    board: "a33",
    host: "Allwinner A23, A33",
    ..A20
};

pub const RK3288: Pipeline = Pipeline {
    board: "rk3288",
    host: "Rockchip RK3288",
    links: 2,
    order: Order::Rockchip,
    ..USUAL
};

pub const PX30: Pipeline = Pipeline {
    board: "px30",
    host: "Rockchip PX30",
    links: 1,
    ..RK3288
};

pub const ENCODER: Pipeline = Pipeline {
    board: "encoder",
    host: "lvds-encoder",
    ..USUAL
};

pub const SN65DSI83: Pipeline = Pipeline {
    board: "sn65dsi83",
    host: "SN65DSI83",
    limits: &[
        (CLOCK, [25_000_000, 24_999_000]),
        (CLOCK, [154_000_000, 154_001_000]),
        ("hback-porch", [254, 256]),
        ("hback-porch", [510, 512]),
        ("hfront-porch", [254, 256]),
        ("vback-porch", [255, 256]),
    ],
    ..USUAL
};

pub const SN65DSI84: Pipeline = Pipeline {
    board: "sn65dsi84",
    host: "SN65DSI84",
    links: 2,
    ..SN65DSI83
};

pub const TC358775: Pipeline = Pipeline {
    board: "tc358775",
    host: "TC358775",
    links: 2,
    order: Order::Slow(60),
    limits: &[
        (CLOCK, [135_000_000, 135_001_000]),
        (CLOCK, [270_000_000, 270_001_000]),
    ],
    ..USUAL
};

pub const TC358765: Pipeline = Pipeline {
    board: "tc358765",
    host: "TC358765",
    links: 1,
    ..TC358775
};

pub const LT9211: Pipeline = Pipeline {
    board: "lt9211",
    host: "LT9211",
    links: 2,
    order: Order::Slow(230),
    limits: &[
        (CLOCK, [25_000_000, 24_999_000]),
        (CLOCK, [175_999_000, 176_000_000]),
        ("hsync-len", [254, 256]),
        ("vsync-len", [255, 256]),
    ],
    ..USUAL
};

/// Calls a macro with each pipeline, after the name for its tests.
macro_rules! with_pipelines {
    ($macro:ident) => {
        $macro! {
            imx6sx: IMX6SX, imx8mp: IMX8MP, imx93: IMX93, imx8qxp: IMX8QXP, am62: AM62,
            am65x: AM65X, stm32mp25: STM32MP25, rcar_m2: RCAR_M2, rcar_e3: RCAR_E3, a20: A20,
            a33: A33, rk3288: RK3288, px30: PX30, encoder: ENCODER, sn65dsi83: SN65DSI83,
            sn65dsi84: SN65DSI84, tc358775: TC358775, tc358765: TC358765, lt9211: LT9211,
        }
    };
}

pub(crate) use with_pipelines;

/// Whether a file of the running kernel's DRM has this text, however it is spaced.
pub fn drm_has(file: &str, text: &str) -> bool {
    let source = fs::read_to_string(rig().join("source/drivers/gpu/drm").join(file)).unwrap();

    Vec::from_iter(source.split_whitespace())
        .join(" ")
        .contains(text)
}

impl Pipeline {
    /// A model for each number of links that it has.
    pub fn sheets(&self) -> impl Iterator<Item = &'static Sheet> {
        [&V315B5_LE3, &V315H1_P02]
            .into_iter()
            .take(self.links as usize)
    }

    /// Whether the running kernel's driver never calls the panel's.
    pub fn drops_the_panel(&self) -> bool {
        self.order == Order::Rockchip && drm_has("rockchip/rockchip_lvds.c", "lvds->panel = NULL;")
    }

    /// Its board, with `panel` described as this host needs. `compatible` is the panel's own.
    pub fn board(&self, mut panel: Panel, compatible: &str) -> Board {
        let more = if [A20.board, A33.board].contains(&self.board) {
            r#", "panel-lvds""#
        } else {
            ""
        };

        panel = panel.with(&format!(r#"compatible = "{compatible}"{more};"#));
        if self.order == Order::Rockchip && panel.sheet.data.links == 2 {
            // Its graph has one link, however many it sends.
            panel = panel
                .with("/delete-node/ ports;")
                .with("port { a_in0: endpoint { remote-endpoint = <&a_out0>; }; };");
        }
        Board::new(self.board, panel)
    }

    /// Its board with a model, in this order of bits.
    pub fn with_model(&self, panel: Panel, order: &str) -> Board {
        let data = &panel.sheet.data;
        let mut text = format!(r#"data-mapping = "{order}-24";"#);

        if self.clock == Clock::Fixed {
            text += &format!("pixel-clock-hz = <{}>;", 74_250_000 * data.links);
        }
        self.board(panel.with(&text), data.compatible)
    }

    /// Its board with a panel that is no model, and that has VCC and nothing else.
    pub fn with_timing(&self, sheet: &'static Sheet, timing: &Timing, more: &str) -> Board {
        let panel = self
            .safe_panel(sheet)
            .without(&[Backlight, Blon, Err, Pwm, Sellvds, Vbl]);
        let timing = timing.source();
        let text = format!(
            "width-mm = <698>; height-mm = <392>; power-rise-max-ms = <10>; {more}
             panel-timing {{ {timing} }};"
        );

        self.board(panel.with(&text), "panel-lvds-tv")
    }

    /// A panel that is wired as the manual says for this host.
    pub fn safe_panel(&self, sheet: &'static Sheet) -> Panel {
        let panel = Panel::new(sheet);

        match self.order {
            Order::Early => panel
                .without(&[Sellvds])
                .left_on(&[Vcc])
                .part("vcc", "regulator-always-on;"),
            _ => panel,
        }
    }
}
