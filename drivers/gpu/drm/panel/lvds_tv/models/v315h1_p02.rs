// SPDX-License-Identifier: GPL-2.0

//! Chi Mei V315H1-P02: 1920x1080 on two links, an open cell with no backlight.

use super::*;

/// Section 6.1.
const WINDOW: Window = Window {
    links: 2,
    clock_hz: PerLink(Spread::new(60_000_000, 74_250_000, 80_000_000)),
    hactive: PerLink(960),
    htotal: PerLink(Spread::new(1050, 1100, 1150)),
    hblank: PerLink(Blanking::ANY),
    vactive: 1080,
    vtotal: Range::new(1115, 1135),
    vblank: Blanking::ANY,
    bands: List::new(Band::new(47, 53, 1125)).with(Band::new(57, 63, 1125)),
    shunned_line_hz: None,
};

pub(crate) static MODEL: Model = Model {
    name: "V315H1-P02",
    compatible: c"innolux,v315h1-p02",
    // Section 1.2.
    size_mm: (698, 393),
    window: WINDOW,
    rates: &TV_RATES,
    // Section 5.1, note 4: the bit mapping with the SELLVDS pin unconnected, and with it high.
    mapping: Mapping::new(Order::Vesa, 8),
    sellvds_high: Some(Order::Vesa),
    // Section 3.1 and the connector. The 5 V in section 7.1 is a slip.
    vcc: Some(Spread::new(10_800_000, 12_000_000, 13_200_000)),
    rails: &[],
    delays: ASSUMED_DELAYS,
    converter: None,
    // Section 6.1 mentions a pin that selects 50 or 60 Hz (ODSEL), which the connector lacks.
    pins: Lines::NONE,
    stereo: &[],
    demo: None,
    #[cfg(not(CONFIG_RUST))]
    assumed: "T2 to T8",
    replaceable: ASSUMED,
    analog_inputs: false,
};
