// SPDX-License-Identifier: GPL-2.0

//! The parts of the picture, in the order in which its viewer should judge them.
//!
//! The captions are full white on black, which differ in every bit and so stay legible.

use super::{
    canvas::{Align, Area},
    wire, Format, Picture, Rgb,
};
use crate::panel::mapping_name;

pub(super) fn draw(picture: &mut Picture) {
    let format = picture.format;
    let plural = if format.links > 1 { "s" } else { "" };
    let title = format!(
        "{}x{}, {}, {} link{plural}",
        format.width,
        format.height,
        mapping_name(format.mapping),
        format.links
    );
    caption(picture, (4..124, 2..7), &title);
    edges(picture);
    pairs(picture);
    mapping(picture);
    colours(picture);
    lines(picture);
    depth(picture);
    levels(picture);
}

/// A grey, given as a level of 8 bits.
fn grey(format: Format, level: u16) -> Rgb {
    [level << (format.bits() - 8); 3]
}

fn white(format: Format) -> Rgb {
    [(1 << format.bits()) - 1; 3]
}

fn caption(picture: &mut Picture, area: Area, text: &str) {
    let ink = white(picture.format);
    picture.write(&area, Align::Left, text, |_| ink);
}

fn label(picture: &mut Picture, area: Area, text: &str, ink: Rgb, ground: Rgb) {
    picture.fill(&area, |_| ground);
    picture.write(&area, Align::Centre, text, |_| ink);
}

fn edges(picture: &mut Picture) {
    let Format { width, height, .. } = picture.format;
    let ink = white(picture.format);
    let text = "1. A white line runs along all four edges.";
    caption(picture, (4..124, 8..11), text);
    for x in 0..width {
        picture.set(x, 0, ink);
        picture.set(x, height - 1, ink);
    }
    for y in 0..height {
        picture.set(0, y, ink);
        picture.set(width - 1, y, ink);
    }
}

/// Each name differs from its ground only in the bits of its pair, and in the columns of its link.
fn pairs(picture: &mut Picture) {
    let format = picture.format;
    let text = "2. Each pair is named, light on dark. Some may be faint.";
    caption(picture, (4..124, 12..15), text);
    let (width, height) = (105 / format.pairs(), 12 / format.links);
    for link in 0..format.links {
        let rows = 15 + link * height..15 + (link + 1) * height;
        caption(
            picture,
            (4..17, rows.clone()),
            &format!("LINK {}", link + 1),
        );
        for pair in 0..format.pairs() {
            let bits = wire::receive(format.order(), format.bits(), wire::places_on(pair));
            // A few low bits show better on grey than on black, and a wrong mapping makes any low.
            let mut greys = [64, 16].map(|level| grey(format, level)).into_iter();
            let ground = greys.find(|grey| bits.iter().all(|bits| bits & grey[0] == 0));
            let ground = ground.unwrap_or_default();
            let ink = [0, 1, 2].map(|colour| ground[colour] | bits[colour]);
            let on_link = |x| {
                if x % format.links == link {
                    ink
                } else {
                    ground
                }
            };

            let area = (19 + pair * width..19 + (pair + 1) * width, rows.clone());
            picture.fill(&area, |_| ground);
            picture.write(&area, Align::Centre, &format!(" PAIR {pair} "), on_link);
        }
    }
}

/// Words that are all but equal to their ground, until their bits change places.
fn mapping(picture: &mut Picture) {
    let format = picture.format;
    caption(picture, (4..124, 28..31), "3. This box is blank.");
    let (text, ink, ground) = if format.mapping.bpc == 6 {
        // These differ only in the two bits that the panel should never get.
        ("THE HOST SENDS 24 BITS", [203; 3], [200; 3])
    } else {
        // The reds are one step apart, and differ in all bits but the highest.
        let [red, green, blue] = grey(format, 192);
        (
            "VESA AND JEIDA MIXED UP",
            [red - 1, green, blue],
            [red, green, blue],
        )
    };
    label(picture, (4..124, 31..37), text, ink, ground);
    // A bad pair brings the words out too.
    label(
        picture,
        (4..124, 37..40),
        "unless a pair above is wrong",
        ink,
        ground,
    );
}

fn colours(picture: &mut Picture) {
    let full = white(picture.format)[0];
    caption(picture, (4..43, 42..45), "4. Colours as named.");
    for (colour, name) in ["  RED  ", " GREEN ", " BLUE "].into_iter().enumerate() {
        let (left, mut ground) = (4 + 13 * colour as u32, [0; 3]);
        ground[colour] = full;
        label(picture, (left..left + 13, 45..53), name, [0; 3], ground);
    }
}

/// Lines that cover an odd column and the next, and so part when the links are swapped.
fn lines(picture: &mut Picture) {
    let ink = white(picture.format);
    caption(picture, (46..85, 42..45), "5. No line is double.");
    let (columns, rows) = picture.pixels_of(&(46..84, 45..53));
    for left in (columns.start | 1..columns.end - 1).step_by(24) {
        for y in rows.clone() {
            picture.set(left, y, ink);
            picture.set(left + 1, y, ink);
        }
    }
}

/// Words in the two lowest bits that the panel has.
fn depth(picture: &mut Picture) {
    let format = picture.format;
    let ground = grey(format, 64);
    let ink = ground.map(|level| level | (3 << (format.bits() - format.mapping.bpc)));
    caption(picture, (87..124, 42..45), "6. Faint words show.");
    let text = format!("{} BITS", 3 * format.mapping.bpc);
    label(picture, (87..124, 45..53), &text, ink, ground);
}

fn levels(picture: &mut Picture) {
    let format = picture.format;
    let text = "7. Eight numbers show, and the ramps are smooth.";
    caption(picture, (4..124, 54..57), text);
    for (place, level) in (0..).zip([4, 8, 12, 16, 239, 243, 247, 251]) {
        let ground = if level < 128 { [0; 3] } else { white(format) };
        let area = (4 + 15 * place..19 + 15 * place, 57..62);
        label(
            picture,
            area,
            &level.to_string(),
            grey(format, level),
            ground,
        );
    }
    for (place, colours) in (0..).zip([[1, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]]) {
        let area = (4..124, 62 + 2 * place..64 + 2 * place);
        let (columns, _) = picture.pixels_of(&area);
        let level = |x| (((x - columns.start) << format.bits()) / columns.len() as u32) as u16;
        picture.fill(&area, |x| colours.map(|used| used * level(x)));
    }
}
