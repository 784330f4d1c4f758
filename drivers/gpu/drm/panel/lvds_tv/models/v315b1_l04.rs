// SPDX-License-Identifier: GPL-2.0

//! Chi Mei V315B1-L04: 1366x768, with a 5 V supply.
//!
//! Its backlight is fluorescent tubes (CCFL), whose converter the datasheet calls an inverter.

use super::*;

/// Section 6.1.
const WINDOW: Window = Window {
    links: 1,
    clock_hz: PerLink(Spread::new(60_000_000, 86_000_000, 88_000_000)),
    hactive: PerLink(1366),
    htotal: PerLink(Spread::new(1442, 1798, 1936)),
    hblank: PerLink(Blanking::ANY),
    vactive: 768,
    vtotal: Range::new(778, 980),
    vblank: Blanking::ANY,
    bands: List::new(Band::new(47, 53, 795)).with(Band::new(57, 63, 795)),
    // The lamps run at 39 to 43 kHz, and section 3.2.1, note 3, wants the line rate far from that.
    // It names no distance, so the 2 kHz on each side are our choice.
    shunned_line_hz: Some(Range::new(37_000, 45_000)),
};

pub(crate) static MODEL: Model = Model {
    name: "V315B1-L04",
    compatible: c"innolux,v315b1-l04",
    // Section 1.4: the active area. The sub-pixel pitch given there would make another size.
    size_mm: (698, 392),
    window: WINDOW,
    rates: &TV_RATES,
    // Section 5.1, note 5: the bit mapping with the SELLVDS pin unconnected, and with it high.
    mapping: Mapping::new(Order::Jeida, 8),
    sellvds_high: Some(Order::Jeida),
    // Section 3.1. More than 6 V destroys it (section 2.2.1).
    vcc: Some(Spread::new(4_500_000, 5_000_000, 5_500_000)),
    rails: &[],
    delays: ASSUMED_DELAYS,
    converter: Some(Converter {
        // Section 3.2.2.
        vbl: Some(Spread::new(22_800_000, 24_000_000, 26_400_000)),
        dimming_hz: Some(Spread::new(161, 164, 167)),
        min_duty_percent: 20,
        // Section 3.2.3, which gives no delay around the start of the PWM (TPWM). BLON's least time
        // off (Ton1) is assumed to equal the wait from VBL to BLON (Ton).
        delays: ConverterDelays {
            ton: Millis(500),
            ton1: Millis(500),
            toff: Millis(500),
            tpwm: Millis(0),
        },
    }),
    // Section 5.1: the pins that select the overdrive for 50 or 60 Hz, and turn the picture.
    pins: Lines::of(&[Line::Odsel, Line::Rpf]),
    stereo: &[],
    demo: None,
    #[cfg(not(CONFIG_RUST))]
    assumed: "T2 to T8; Ton1; which edges the converter's times lie between",
    replaceable: ASSUMED_WITH_TON1,
    // Sections 3.2.3 and 5.3.
    analog_inputs: true,
};
