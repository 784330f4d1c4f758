// SPDX-License-Identifier: GPL-2.0

//! Chi Mei V315H3-LS2: 1920x1080 at 120 Hz on four links, with 3D and local dimming.

use super::*;

/// Sections 6.1, 6.1.1 and 6.1.2.
const WINDOW: Window = Window {
    links: 4,
    clock_hz: PerLink(Spread::new(60_000_000, 74_250_000, 80_000_000)),
    hactive: PerLink(480),
    htotal: PerLink(Spread::new(520, 550, 670)),
    hblank: PerLink(Blanking::ANY),
    vactive: 1080,
    vtotal: Range::new(1090, 1395),
    vblank: Blanking::ANY,
    bands: List::new(Band::new(94, 106, 1350)).with(Band::new(114, 126, 1125)),
    shunned_line_hz: None,
};

pub(crate) static MODEL: Model = Model {
    name: "V315H3-LS2",
    compatible: c"innolux,v315h3-ls2",
    // Section 1.4.
    size_mm: (698, 393),
    window: WINDOW,
    rates: &[120_000, 119_880, 100_000, 96_000, 95_904],
    // Sections 5.1, note 2, and 5.5: the bit mapping with the SELLVDS pin unconnected, and high.
    mapping: Mapping::new(Order::Vesa, 10),
    sellvds_high: Some(Order::Vesa),
    // Section 3.1.
    vcc: Some(Spread::new(10_800_000, 12_000_000, 13_200_000)),
    rails: &[],
    delays: ASSUMED_DELAYS,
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
            tpwm: Millis(100),
        },
    }),
    // Sections 5.1 and 5.3: local dimming, the scanning backlight and the converter's fault output.
    pins: Lines::of(&[Line::LdEn, Line::ScnEn, Line::Err]),
    // Section 6.1, notes 7 and 8: the modes in which 3D works.
    stereo: &[
        Stereo {
            hz: Range::new(97, 103),
            vtotal: Range::new(1320, 1380),
        },
        Stereo {
            hz: Range::new(117, 123),
            vtotal: Range::new(1095, 1155),
        },
    ],
    // Appendix A: the I2C register that shows local dimming on half of the screen.
    demo: Some(Register {
        address: 0x61,
        index: 0x01,
    }),
    #[cfg(not(CONFIG_RUST))]
    assumed: "T2 to T8; which edges the converter's times lie between",
    replaceable: ASSUMED,
    analog_inputs: false,
};
