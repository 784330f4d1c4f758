// SPDX-License-Identifier: GPL-2.0

//! The display controllers and DSI hosts that feed the hosts, as their drivers have them.

use super::{
    table::{at_least, field},
    Effect::*,
    Field, HostSetup,
};
use crate::tree::{graph, TreeNode};

/// The names of the limits on several parts of a mode together.
pub(super) const SYNC_AND_BACK: &str = "hsync-len + hback-porch";
pub(super) const LINE: &str = "the line's total";
pub(super) const FRAME: &str = "the frame's total";

/// One kind of device in front of a host.
#[derive(Clone, Copy)]
pub(crate) struct Controller {
    /// The compatibles of its node, or of that node's parent.
    compatibles: &'static [&'static str],
    /// A property without which, or with whose target disabled, a later entry applies.
    only_with: Option<&'static str>,
    /// Its limits on a mode.
    pub fields: &'static [Field],
    /// The name of the clock that is its pixel clock, with no divider between.
    pub pixel_clock: Option<&'static str>,
    /// Whether it only passes on the video of a display controller.
    relays: bool,
    /// What its parallel output needs to feed an encoder.
    pub parallel: Parallel,
    /// What else its driver drops a mode for.
    unjudged: Option<&'static str>,
    /// The properties that its driver was seen to need in a whole board's tree.
    pub parts: &'static [&'static str],
    /// Where its driver looks for the host, if that is known.
    pub outlet: Option<Outlet>,
}

/// Where a controller's driver looks for a host.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlet {
    /// At each endpoint of port 0.
    Each,
    /// At endpoint 0 of port 0.
    First,
    /// There, in a port that states its number.
    FirstNumbered,
    /// At as many endpoints of port 0 as it has, from 0.
    Counted,
    /// At one of ports 1 to 3, as the SoC routes them.
    Routed,
}

/// What a parallel output needs to feed an encoder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Parallel {
    Nothing,
    /// It cannot, since it takes the panel's LVDS bus format for its own.
    Never,
    /// `bus-width` in its endpoint. Without that it fails each commit, or else drives 24 lines.
    BusWidth {
        required: bool,
    },
    /// `blue-and-red-wiring`.
    Wiring,
}

/// A controller that adds no limit to those in its host's entry.
pub(super) const PLAIN: Controller = Controller {
    compatibles: &[],
    only_with: None,
    fields: &[],
    pixel_clock: None,
    relays: false,
    parallel: Parallel::Nothing,
    unjudged: None,
    parts: &[],
    outlet: None,
};

const RESOURCES: &[&str] = &["reg", "interrupts", "clocks", "clock-names"];

/// `mxsfb/lcdif_kms.c`.
pub(super) const LCDIF: Controller = Controller {
    compatibles: &["fsl,imx8mp-lcdif", "fsl,imx93-lcdif"],
    pixel_clock: Some("pix"),
    parts: RESOURCES,
    outlet: Some(Outlet::Each),
    ..PLAIN
};

/// `mxsfb/mxsfb_kms.c`.
pub(super) const MXSFB: Controller = Controller {
    compatibles: &["fsl,imx6sx-lcdif"],
    fields: &[field(SYNC_AND_BACK, 0, 4095, Garbled)],
    parts: &["reg", "interrupts", "clocks"],
    outlet: Some(Outlet::First),
    ..LCDIF
};

/// The AM62's, which is one node with its transmitters.
pub(super) const DSS: Controller = Controller {
    outlet: Some(Outlet::FirstNumbered),
    ..PLAIN
};

/// Allwinner's, which is one block with its transmitter.
pub(super) const TCON: Controller = Controller {
    fields: &[
        field(SYNC_AND_BACK, 0, 4096, Garbled),
        field(LINE, 0, 8192, Garbled),
        field(FRAME, 0, 4095, Garbled),
    ],
    ..PLAIN
};

/// `stm/ltdc.c`.
pub(super) const LTDC: Controller = Controller {
    compatibles: &["st,stm32mp251-ltdc", "st,stm32mp255-ltdc"],
    fields: &[
        field(LINE, 0, 4096, Garbled),
        field(FRAME, 0, 2048, Garbled),
    ],
    pixel_clock: Some("lcd"),
    parts: RESOURCES,
    outlet: Some(Outlet::Counted),
    ..PLAIN
};

/// `rcar_du_crtc_mode_valid()`.
pub(super) const DU: Controller = Controller {
    compatibles: &[
        "renesas,du-r8a7742",
        "renesas,du-r8a7743",
        "renesas,du-r8a7744",
        "renesas,du-r8a7745",
        "renesas,du-r8a77470",
        "renesas,du-r8a774a1",
        "renesas,du-r8a774b1",
        "renesas,du-r8a774c0",
        "renesas,du-r8a774e1",
        "renesas,du-r8a7779",
        "renesas,du-r8a7790",
        "renesas,du-r8a7791",
        "renesas,du-r8a7792",
        "renesas,du-r8a7793",
        "renesas,du-r8a7794",
        "renesas,du-r8a7795",
        "renesas,du-r8a7796",
        "renesas,du-r8a77961",
        "renesas,du-r8a77965",
        "renesas,du-r8a77970",
        "renesas,du-r8a77980",
        "renesas,du-r8a77990",
        "renesas,du-r8a77995",
        "renesas,du-r8a779a0",
        "renesas,du-r8a779g0",
        "renesas,du-r8a779h0",
    ],
    fields: &[
        at_least(SYNC_AND_BACK, 20, Dropped),
        at_least("vback-porch", 3, Dropped),
    ],
    parts: RESOURCES,
    outlet: Some(Outlet::Routed),
    ..PLAIN
};

/// `vop_crtc_mode_valid()`.
pub(super) const RK3288_VOP: Controller = Controller {
    compatibles: &["rockchip,rk3288-vop"],
    fields: &[field("hactive", 0, 3840, Dropped)],
    pixel_clock: Some("dclk_vop"),
    parts: &[
        "reg",
        "interrupts",
        "clocks",
        "clock-names",
        "resets",
        "reset-names",
    ],
    ..PLAIN
};

pub(super) const PX30_VOP: Controller = Controller {
    compatibles: &["rockchip,px30-vop-big", "rockchip,px30-vop-lit"],
    fields: &[field("hactive", 0, 1920, Dropped)],
    ..RK3288_VOP
};

/// `atmel_hlcdc_dc_mode_valid()`, for the greatest picture, sync, and porches of a frame and a line.
const fn hlcdc([width, height]: [u32; 2], sync: u32, lines: u32, pixels: u32) -> [Field; 8] {
    [
        field("hactive", 0, width, Dropped),
        field("vactive", 0, height, Dropped),
        field("hsync-len", 1, sync, Dropped),
        field("vsync-len", 1, sync, Dropped),
        field("hfront-porch", 1, pixels, Dropped),
        field("hback-porch", 1, pixels, Dropped),
        field("vfront-porch", 1, lines, Dropped),
        field("vback-porch", 0, lines - 1, Dropped),
    ]
}

const SAMA5D3: Controller = Controller {
    compatibles: &["atmel,sama5d3-hlcdc"],
    fields: &hlcdc([2048; 2], 64, 64, 512),
    parallel: Parallel::BusWidth { required: true },
    ..PLAIN
};

/// The first entry that matches a node is taken.
static CONTROLLERS: &[Controller] = &[
    LCDIF,
    MXSFB,
    LTDC,
    // The colour module takes 25 pixels more. Its driver is built with the controller's by default.
    Controller {
        only_with: Some("renesas,cmms"),
        fields: &[at_least(SYNC_AND_BACK, 45, Dropped), DU.fields[1]],
        parts: &["reg", "interrupts", "clocks", "clock-names", "renesas,vsps"],
        ..DU
    },
    DU,
    RK3288_VOP,
    PX30_VOP,
    SAMA5D3,
    Controller {
        compatibles: &["atmel,at91sam9n12-hlcdc"],
        fields: &hlcdc([1280, 860], 64, 64, 256),
        ..SAMA5D3
    },
    Controller {
        compatibles: &["atmel,at91sam9x5-hlcdc"],
        fields: &hlcdc([800, 600], 64, 64, 256),
        ..SAMA5D3
    },
    Controller {
        compatibles: &[
            "atmel,sama5d2-hlcdc",
            "atmel,sama5d4-hlcdc",
            "microchip,sam9x60-hlcdc",
        ],
        fields: &hlcdc([2048; 2], 256, 256, 1024),
        parallel: Parallel::BusWidth { required: false },
        ..PLAIN
    },
    Controller {
        compatibles: &["microchip,sam9x75-xlcdc"],
        fields: &hlcdc([2048; 2], 1024, 1024, 1024),
        ..PLAIN
    },
    // tilcdc_crtc_mode_valid()
    Controller {
        compatibles: &["ti,am33xx-tilcdc"],
        fields: &[
            Field {
                step: 16,
                ..field("hactive", 0, 2048, Dropped)
            },
            field("hfront-porch", 1, 1024, Dropped),
            field("hsync-len", 1, 1024, Dropped),
            field("hback-porch", 1, 1024, Dropped),
            field("vfront-porch", 0, 255, Dropped),
            field("vsync-len", 1, 64, Dropped),
            field("vback-porch", 0, 255, Dropped),
        ],
        parallel: Parallel::Wiring,
        unjudged: Some("max-width, max-pixelclock and max-bandwidth"),
        ..PLAIN
    },
    // vc4_dpi_encoder_enable()
    Controller {
        compatibles: &["brcm,bcm2835-dpi"],
        parallel: Parallel::Never,
        ..PLAIN
    },
    Controller {
        compatibles: &RASPBERRY_PI_DSI,
        ..PLAIN
    },
    Controller {
        compatibles: &SAMSUNG_DSI,
        relays: true,
        ..PLAIN
    },
];

pub(super) const RASPBERRY_PI_DSI: [&str; 3] = [
    "brcm,bcm2711-dsi1",
    "brcm,bcm2835-dsi0",
    "brcm,bcm2835-dsi1",
];
pub(super) const SAMSUNG_DSI: [&str; 2] = ["fsl,imx8mm-mipi-dsim", "fsl,imx8mp-mipi-dsim"];

impl Controller {
    pub(crate) fn of(device: TreeNode<'_>) -> Option<&'static Controller> {
        CONTROLLERS.iter().find(|known| {
            let mut nodes = device.ancestry().take(2);
            nodes.any(|node| node.is_any_of(known.compatibles))
                && known.only_with.is_none_or(|name| {
                    device.has(name) && device.target(name).is_none_or(TreeNode::is_okay)
                })
        })
    }
}

/// What feeds a host.
#[derive(Default)]
pub(crate) struct Front<'a> {
    /// The devices that are known, from the host back, each with its node if the tree has that.
    pub known: Vec<(&'static Controller, Option<TreeNode<'a>>)>,
    /// What is left unjudged.
    pub unknown: Option<String>,
}

impl<'a> HostSetup<'a> {
    /// Follows the graph from the host back to its display controller.
    pub(crate) fn front(&self) -> Front<'a> {
        let entry = self.host.entry();
        let mut front = Front::default();
        let mut last = self.node;
        if let Some(own) = entry.controller {
            let source = self.source();
            let listed = source.and_then(Controller::of);
            front.known.push((listed.unwrap_or(own), source));
            // An outline may leave it out, and a board may not.
            if source.is_some() || own.compatibles.is_empty() || !self.controller.has("reg") {
                return front;
            }
        }
        for device in graph::pipeline(self.node).into_iter().skip(1) {
            let Some(known) = Controller::of(device).filter(|_| entry.vendor.is_none()) else {
                let name = device.string("compatible").unwrap_or("no compatible");
                front.unknown = Some(format!(
                    "the controller {} ({}), whose driver tvpanel does not know",
                    device.path(),
                    name.escape_debug()
                ));
                return front;
            };
            front.known.push((known, Some(device)));
            if !known.relays {
                front.unknown = known
                    .unjudged
                    .map(|what| format!("{what} of the controller {}", device.path()));
                return front;
            }
            last = device;
        }
        front.unknown = Some(format!(
            "the controller in front of {}, since none is linked to it",
            last.path()
        ));
        front
    }

    /// Each limit on a mode, and whose it is.
    pub(crate) fn fields(&self) -> Vec<(Field, &'static str)> {
        let own = self.host.fields.iter().map(|&field| (field, "host"));
        let front = self
            .front()
            .known
            .into_iter()
            .flat_map(|(known, _)| known.fields);
        own.chain(front.map(|&field| (field, "controller")))
            .collect()
    }
}
