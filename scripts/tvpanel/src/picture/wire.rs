// SPDX-License-Identifier: GPL-2.0

//! Which LVDS pair carries which bit of a colour.
//!
//! A colour has up to ten places on a link. Places 0 to 5 of red, green and blue follow each other
//! over pairs 0 to 2, seven to a pair. Places 6 and 7 are on pair 3, and 8 and 9 on pair 4. VESA
//! puts a level's lowest bits first, and JEIDA its highest six.

use super::Rgb;
use crate::spec::model::Order;

/// The place of one of a level's `bits`.
fn place(order: Order, bits: u32, bit: u32) -> u32 {
    match (order, bit.checked_sub(bits - 6)) {
        (Order::Vesa, _) => bit,
        (Order::Jeida, Some(among_the_highest)) => among_the_highest,
        (Order::Jeida, None) => (bits - 2 - bit / 2 * 2) + bit % 2,
    }
}

/// Moves the bits of a pixel to their places.
pub(super) fn send(order: Order, bits: u32, pixel: Rgb) -> Rgb {
    let moved = |level: u16, bit| ((level >> bit) & 1) << place(order, bits, bit);
    pixel.map(|level| (0..bits).map(|bit| moved(level, bit)).sum())
}

/// Undoes [`send`].
pub(super) fn receive(order: Order, bits: u32, places: Rgb) -> Rgb {
    let moved = |places: u16, bit| ((places >> place(order, bits, bit)) & 1) << bit;
    places.map(|places| (0..bits).map(|bit| moved(places, bit)).sum())
}

/// The places that are on a pair.
pub(super) fn places_on(pair: u32) -> Rgb {
    [0, 1, 2].map(|colour| {
        let pair_of = |place| match place {
            0..6 => (6 * colour + place) / 7,
            _ => place / 2,
        };
        let places = (0..10).filter(|&place| pair_of(place) == pair);
        places.map(|place| 1 << place).sum()
    })
}
