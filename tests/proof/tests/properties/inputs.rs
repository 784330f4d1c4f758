// SPDX-License-Identifier: GPL-2.0

//! Inputs that several properties share.

use proof::spec::{
    blanking::Blanking,
    list::List,
    timing::{Axis, Band, Mode, Window},
    units::{PerLink, Range, Spread},
};
use proptest::{collection::vec, prelude::*};

pub fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Any `u32`: every magnitude is as likely as another, and both ends are frequent.
pub fn number() -> BoxedStrategy<u32> {
    (any::<u32>(), 0..38u32)
        .prop_map(|(bits, shift)| match shift {
            0..32 => bits >> shift,
            32..35 => u32::MAX - bits % 3,
            _ => bits % 3,
        })
        .boxed()
}

fn spread([min, typical, max]: [u32; 3]) -> PerLink<Spread> {
    PerLink(Spread::new(min, typical, max))
}

pub fn window(
    links: u32,
    (hactive, vactive): (u32, u32),
    [clock_hz, htotal]: [[u32; 3]; 2],
    vtotal: [u32; 2],
    bands: &[[u32; 3]],
) -> Window {
    let band = |&[min, max, vtotal]: &[u32; 3]| Band::new(min, max, vtotal);

    Window {
        links,
        clock_hz: spread(clock_hz),
        hactive: PerLink(hactive),
        htotal: spread(htotal),
        hblank: PerLink(Blanking::ANY),
        vactive,
        vblank: Blanking::ANY,
        shunned_line_hz: None,
        vtotal: Range::new(vtotal[0], vtotal[1]),
        bands: bands[1..]
            .iter()
            .map(band)
            .fold(List::new(band(&bands[0])), List::with),
    }
}

/// A window of any figures, in any order.
pub fn wild_window() -> BoxedStrategy<Window> {
    (
        vec(number(), 11),
        vec([number(), number(), number()], 1..=4),
    )
        .prop_map(|(n, bands)| {
            let spreads = [[n[3], n[4], n[5]], [n[6], n[7], n[8]]];

            window(n[0], (n[1], n[2]), spreads, [n[9], n[10]], &bands)
        })
        .boxed()
}

/// A window with up to `span` totals each way, and a rate in mHz that it may well have a mode for.
pub fn likely_window(span: u32) -> BoxedStrategy<(Window, u32)> {
    let axis = || {
        (
            1..2000u32,
            prop_oneof![0..20u32, 0..800u32],
            0..span,
            0..=100u32,
        )
    };
    let hz = (
        24..240u32,
        0..3u32,
        0..3u32,
        prop_oneof![Just(0), 0..1000u32],
    );

    (0..3u32, axis(), axis(), hz, (85..102u64, 100..115u64))
        .prop_map(
            |(links, h, v, (hz, below, above, fraction), (slow, fast))| {
                let totals = |(active, blank, span, typical): (u32, u32, u32, u32)| {
                    [0, span * typical / 100, span].map(|more| active + blank + more)
                };
                let (htotal, vtotal) = (totals(h), totals(v));
                let typical = u64::from(htotal[1] * vtotal[1] * hz);
                let clock = [slow, 100, fast].map(|percent| (typical * percent / 100) as u32);
                let bands = [
                    [hz - below, hz + above, vtotal[1]],
                    [hz + 9, hz + 12, vtotal[0]],
                ];
                let limits = [vtotal[0], vtotal[2]];

                (
                    window(1 << links, (h.0, v.0), [clock, htotal], limits, &bands),
                    hz * 1000 + fraction,
                )
            },
        )
        .boxed()
}

pub fn wild_mode() -> BoxedStrategy<Mode> {
    let axis = |n: &[u32]| Axis {
        active: n[0],
        front: n[1],
        sync: n[2],
        back: n[3],
    };

    vec(number(), 9)
        .prop_map(move |n| Mode {
            clock_hz: n[8],
            h: axis(&n),
            v: axis(&n[4..]),
        })
        .boxed()
}

/// Returns the sum of the parts, which cannot overflow here.
pub fn total(axis: &Axis) -> u128 {
    [axis.active, axis.front, axis.sync, axis.back]
        .map(u128::from)
        .iter()
        .sum()
}
