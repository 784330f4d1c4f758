// SPDX-License-Identifier: GPL-2.0

//! What a panel makes of the picture when something is wrong.

use super::{wire, Format, Picture, Rgb};
use crate::spec::model::Order;
use std::fmt;

/// The pair that carries data enable, without which a panel finds no picture.
const TIMING_PAIR: u32 = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Fault {
    /// The panel takes the other order. To a panel of 18 bits, the host sends VESA's 24.
    Mapping,
    /// The host sends 18 bits, and the panel takes more.
    EighteenBits,
    /// A pair of the first link, counted from 0, stays low.
    PairLost(u32),
    /// Its two wires are crossed.
    PairInverted(u32),
    RedBlue,
    LinksSwapped,
    /// A link, counted from 0, stays low.
    LinkLost(u32),
    Shifted,
    Cut,
    /// Levels 16 to 235 are stretched from black to white.
    Clipped,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Mapping => f.write_str("mapping"),
            Fault::EighteenBits => f.write_str("18-bits"),
            Fault::PairLost(pair) => write!(f, "pair{pair}-lost"),
            Fault::PairInverted(pair) => write!(f, "pair{pair}-inverted"),
            Fault::RedBlue => f.write_str("red-blue"),
            Fault::LinksSwapped => f.write_str("links-swapped"),
            Fault::LinkLost(link) => write!(f, "link{}-lost", link + 1),
            Fault::Shifted => f.write_str("shifted"),
            Fault::Cut => f.write_str("cut"),
            Fault::Clipped => f.write_str("clipped"),
        }
    }
}

impl Fault {
    /// The fault with this name, among those that a panel can have.
    pub fn named(name: &str, format: Format) -> Result<Fault, String> {
        use Fault::*;
        let mut all = vec![Mapping, EighteenBits];
        all.extend((0..format.pairs()).flat_map(|pair| [PairLost(pair), PairInverted(pair)]));
        all.extend((format.links > 1).then_some(LinksSwapped));
        all.extend((1..format.links).map(LinkLost));
        all.extend([RedBlue, Shifted, Cut, Clipped]);

        let names: Vec<_> = all.iter().map(Fault::to_string).collect();
        match names.iter().position(|known| known == name) {
            Some(place) => Ok(all[place]),
            None => Err(format!(
                "{name:?} is not a fault of this panel; use one of {}",
                names.join(", ")
            )),
        }
    }
}

impl Picture {
    /// The picture as the panel shows it.
    pub fn shown(&self, fault: Option<Fault>) -> Picture {
        let format = self.format;
        // Most pixels are like the last one on their link.
        let mut last = vec![None; format.links as usize];
        let mut pixels = Vec::with_capacity(self.pixels.len());
        for y in 0..format.height {
            for x in 0..format.width {
                let (link, sent) = (x % format.links, self.arriving_at(x, y, fault));
                let last = &mut last[link as usize];
                let shown = match *last {
                    Some((before, shown)) if before == sent => shown,
                    _ => carry(format, link, sent, fault),
                };
                *last = Some((sent, shown));
                pixels.push(shown);
            }
        }
        Picture { format, pixels }
    }

    /// The pixel that ends up in this place on the panel.
    fn arriving_at(&self, x: u32, y: u32, fault: Option<Fault>) -> Rgb {
        let Format { width, height, .. } = self.format;
        let (x, y) = match fault {
            Some(Fault::PairLost(TIMING_PAIR) | Fault::PairInverted(TIMING_PAIR)) => (width, y),
            Some(Fault::LinksSwapped) => (x ^ 1, y),
            Some(Fault::Shifted) => (x.wrapping_sub(width / 16), y),
            Some(Fault::Cut) if y >= height - height / 16 => (x, height),
            _ => (x, y),
        };
        match x < width && y < height {
            true => self.pixels[(y * width + x) as usize],
            false => [0; 3],
        }
    }
}

/// Takes one pixel from the frame buffer over its link to the glass.
fn carry(format: Format, link: u32, pixel: Rgb, fault: Option<Fault>) -> Rgb {
    let (order, bits, six) = (format.order(), format.bits(), format.mapping.bpc == 6);
    let send = |order| wire::send(order, bits, pixel);
    let receive = |order, places| wire::receive(order, bits, places);
    let with_pair = |pair, change: fn(u16, u16) -> u16| {
        let (places, mask) = (send(order), wire::places_on(pair));
        receive(order, [0, 1, 2].map(|at| change(places[at], mask[at])))
    };
    let shown = match fault {
        Some(Fault::Mapping) if six => receive(order, send(Order::Vesa)),
        Some(Fault::Mapping) if order == Order::Vesa => receive(Order::Jeida, send(order)),
        Some(Fault::Mapping) => receive(Order::Vesa, send(order)),
        Some(Fault::EighteenBits) => {
            let order = if six { Order::Vesa } else { order };
            return receive(order, send(Order::Jeida).map(|places| places & 63));
        }
        Some(Fault::PairLost(pair)) if link == 0 => with_pair(pair, |all, mask| all & !mask),
        Some(Fault::PairInverted(pair)) if link == 0 && pair != TIMING_PAIR => {
            with_pair(pair, |all, mask| all ^ mask)
        }
        Some(Fault::LinkLost(lost)) if link == lost => [0; 3],
        Some(Fault::RedBlue) => [pixel[2], pixel[1], pixel[0]],
        Some(Fault::Clipped) => pixel.map(|level| {
            let (black, range, full) = (16 << (bits - 8), 219 << (bits - 8), (1 << bits) - 1);
            (u32::from(level).saturating_sub(black) * full / range).min(full) as u16
        }),
        _ => pixel,
    };
    match six {
        true => shown.map(|level| (level & !3) | (level >> 6)),
        false => shown,
    }
}
