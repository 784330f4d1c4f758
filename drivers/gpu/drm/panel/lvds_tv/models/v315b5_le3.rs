// SPDX-License-Identifier: GPL-2.0

//! Chi Mei V315B5-LE3: 1366x768, with an LED backlight and its converter.

use super::*;

/// Section 6.1.
const WINDOW: Window = Window {
    links: 1,
    clock_hz: PerLink(Spread::new(60_000_000, 76_000_000, 82_000_000)),
    hactive: PerLink(1366),
    htotal: PerLink(Spread::new(1442, 1560, 2006)),
    hblank: PerLink(Blanking::ANY),
    vactive: 768,
    vtotal: Range::new(776, 1018),
    vblank: Blanking::ANY,
    bands: List::new(Band::new(47, 53, 806)).with(Band::new(57, 63, 806)),
    shunned_line_hz: None,
};

pub(crate) static MODEL: Model = Model {
    name: "V315B5-LE3",
    compatible: c"innolux,v315b5-le3",
    // Section 1.4: the active area. The sub-pixel pitch given there would make another size.
    size_mm: (698, 392),
    window: WINDOW,
    rates: &TV_RATES,
    // Section 5.1, note 2: the bit mapping with the SELLVDS pin unconnected, and with it high.
    mapping: Mapping::new(Order::Vesa, 8),
    sellvds_high: Some(Order::Jeida),
    // Section 3.1.
    vcc: Some(Spread::new(10_800_000, 12_000_000, 13_200_000)),
    rails: &[],
    // Section 6.2.
    delays: Delays {
        t1: Millis(10),
        t2: Some(Millis(200)),
        t3: Some(Millis(1100)),
        t4: Millis(500),
        t5: Millis(500),
        t6: Millis(100),
        ..Delays::NONE
    },
    converter: Some(Converter {
        // Section 3.2.2. It also names a duty of 5 %, but only as an electrical limit.
        vbl: Some(Spread::new(22_800_000, 24_000_000, 25_200_000)),
        dimming_hz: Some(Spread::new(150, 160, 170)),
        min_duty_percent: 10,
        // Section 3.2.3.
        delays: ConverterDelays {
            ton: Millis(300),
            ton1: Millis(300),
            toff: Millis(300),
            tpwm: Millis(1),
        },
    }),
    // Section 5.3: the converter's fault output.
    pins: Lines::of(&[Line::Err]),
    stereo: &[],
    demo: None,
    #[cfg(not(CONFIG_RUST))]
    assumed: "which edges the converter's times lie between",
    replaceable: &[],
    analog_inputs: false,
};
