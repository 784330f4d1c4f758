// SPDX-License-Identifier: GPL-2.0

//! Chi Mei V320B1-L07: 1366x768, behind a separate timing controller board.
//!
//! The panel's own inputs are RSDS, the bus from a timing controller to the column drivers. LVDS
//! and VCC go to that board, and the row and column drivers need five supplies, the rails.

use super::*;

/// Section 6.1, which gives the LVDS timing of that board.
const WINDOW: Window = Window {
    links: 1,
    clock_hz: PerLink(Spread::new(60_000_000, 86_000_000, 88_000_000)),
    hactive: PerLink(1366),
    htotal: PerLink(Spread::new(1442, 1798, 1936)),
    hblank: PerLink(Blanking::ANY),
    vactive: 768,
    vtotal: Range::new(778, 888),
    vblank: Blanking::ANY,
    bands: List::new(Band::new(47, 53, 795)).with(Band::new(57, 63, 795)),
    shunned_line_hz: None,
};

pub(crate) static MODEL: Model = Model {
    name: "V320B1-L07",
    compatible: c"innolux,v320b1-l07",
    // Section 1.4.
    size_mm: (709, 399),
    window: WINDOW,
    rates: &TV_RATES,
    // The mapping and VCC are the timing controller board's. VESA is assumed.
    mapping: Mapping::new(Order::Vesa, 8),
    sellvds_high: None,
    vcc: None,
    // Section 3.1: V33V (logic), VAA (analogue), VREF (grey-level reference), VGL (row off, given
    // by its magnitude since it is negative) and VGH (row on). The order is assumed: logic first,
    // and VGL before VGH, as in the chips that usually make these voltages for an LCD.
    rails: &[
        Spread::new(3_100_000, 3_300_000, 3_500_000),
        Spread::new(13_200_000, 13_500_000, 13_800_000),
        Spread::new(12_300_000, 12_500_000, 12_700_000),
        Spread::new(5_000_000, 5_500_000, 6_000_000),
        Spread::new(22_000_000, 23_000_000, 24_000_000),
    ],
    delays: ASSUMED_DELAYS,
    // It has fluorescent lamps, but no inverter to drive them (section 3.3).
    converter: None,
    pins: Lines::NONE,
    stereo: &[],
    demo: None,
    #[cfg(not(CONFIG_RUST))]
    assumed: "T2 to T8; the order of the rails; the VESA mapping",
    replaceable: ASSUMED,
    analog_inputs: false,
};
