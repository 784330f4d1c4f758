// SPDX-License-Identifier: GPL-2.0

//! The LVDS transmitters of ST, Allwinner, NVIDIA, Microchip and Qualcomm.

use super::*;

pub(super) const STM32MP25: Entry = Entry {
    host: with_habits(Host {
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
    run: true,
    controller: Some(&controllers::LTDC),
    parts: parts(&["reg", "clocks", "#clock-cells"], Input::Found),
    ..READ
};

pub(super) const STM32MP25_6_18: Entry = Entry {
    fault: Some("refuses to give up its controller, so a suspend fails"),
    ..STM32MP25
};

pub(super) const A20: Entry = Entry {
    host: with_habits(Host {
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
    }),
    controller: Some(&controllers::TCON),
    run: true,
    parts: Parts {
        engine: &["allwinner,pipelines"],
        ..parts(
            &[
                "reg",
                "interrupts",
                "clocks",
                "clock-names",
                "clock-output-names",
                "resets",
            ],
            Input::Sought,
        )
    },
    ..READ
};

pub(super) const A23: Entry = Entry {
    host: Host {
        name: "Allwinner A23, A33",
        compatibles: &["allwinner,sun8i-a23-tcon", "allwinner,sun8i-a33-tcon"],
        needs: &[
            PanelCompatible("panel-lvds"),
            Reset("lvds"),
            Clock("lvds-alt"),
            Engine("-display-engine"),
        ],
        ..A20.host
    },
    controller: Some(&controllers::TCON),
    run: true,
    parts: A20.parts,
    ..READ
};

/// The output is parallel, and feeds an encoder that the tree leaves out.
pub(super) const TEGRA: Entry = Entry {
    host: Host {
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
    controller: Some(&controllers::PLAIN),
    ..READ
};

pub(super) const SAM9X75: Entry = Entry {
    host: Host {
        name: "Microchip SAM9X75",
        driver: "bridge/microchip-lvds.c",
        compatibles: &["microchip,sam9x75-lvds"],
        // The driver never clears the bit that enables the serialiser.
        order: LvdsOrder::StopsLate,
        needs: &[Clock("pclk")],
        ..USUAL
    },
    ..READ
};

/// It always sends jeida-24, whose first three pairs are jeida-18.
pub(super) const SAM9X75_6_18: Entry = Entry {
    host: Host {
        mappings: &["jeida-18", "jeida-24"],
        ..SAM9X75.host
    },
    ..SAM9X75
};

pub(super) const MDP4: Entry = Entry {
    host: Host {
        name: "Qualcomm MDP4",
        driver: "msm/disp/mdp4/mdp4_lcdc_encoder.c",
        compatibles: &["qcom,mdp4"],
        outputs: &[0],
        // The driver goes by the number of bits alone.
        mappings: &["jeida-18", "vesa-24"],
        // mdp4_lvds_pll.c has the settings for one rate.
        clock: khz(72_000, [72_000; 2], Dropped),
        ..USUAL
    },
    controller: Some(&controllers::PLAIN),
    clocking: Clocking::Own,
    ..READ
};
