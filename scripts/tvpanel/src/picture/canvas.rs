// SPDX-License-Identifier: GPL-2.0

//! Draws boxes and words on a grid of 128 by 72, whatever the picture's size.

use super::{Picture, Rgb};
use embedded_graphics::{
    mono_font::{ascii, MonoFont, MonoTextStyle},
    pixelcolor::BinaryColor,
    prelude::*,
    text::{Baseline, Text},
};
use std::{convert::Infallible, ops::Range};

/// Columns and rows: of the grid as an argument, and of pixels as a result.
pub(super) type Area = (Range<u32>, Range<u32>);

/// From the plainest to the finest.
const FONTS: [&MonoFont<'_>; 3] = [&ascii::FONT_5X8, &ascii::FONT_6X10, &ascii::FONT_9X15_BOLD];

#[derive(Clone, Copy)]
pub(super) enum Align {
    Left,
    Centre,
}

/// The dots of a text, at its font's own size.
struct Dots(Vec<Point>);

impl OriginDimensions for Dots {
    fn size(&self) -> Size {
        Size::new_equal(u16::MAX.into())
    }
}

impl DrawTarget for Dots {
    type Color = BinaryColor;
    type Error = Infallible;

    fn draw_iter<I>(&mut self, dots: I) -> Result<(), Infallible>
    where
        I: IntoIterator<Item = Pixel<BinaryColor>>,
    {
        self.0.extend(dots.into_iter().map(|dot| dot.0));
        Ok(())
    }
}

impl Picture {
    pub(super) fn pixels_of(&self, (columns, rows): &Area) -> Area {
        let x = |column| column * self.format.width / 128;
        let y = |row| row * self.format.height / 72;
        (x(columns.start)..x(columns.end), y(rows.start)..y(rows.end))
    }

    pub(super) fn set(&mut self, x: u32, y: u32, colour: Rgb) {
        self.pixels[(y * self.format.width + x) as usize] = colour;
    }

    /// Gives each pixel of an area the colour for its column.
    pub(super) fn fill(&mut self, area: &Area, colour: impl Fn(u32) -> Rgb) {
        let (columns, rows) = self.pixels_of(area);
        let line: Vec<_> = columns.clone().map(colour).collect();
        for y in rows {
            let start = (y * self.format.width + columns.start) as usize;
            self.pixels[start..][..line.len()].copy_from_slice(&line);
        }
    }

    /// Writes one line as large as the area allows, each pixel in the colour for its column.
    pub(super) fn write(
        &mut self,
        area: &Area,
        align: Align,
        text: &str,
        ink: impl Fn(u32) -> Rgb,
    ) {
        let (columns, rows) = self.pixels_of(area);
        let room = Size::new(columns.len() as u32, rows.len() as u32);
        let size = |font: &MonoFont<'_>| {
            let letters = Size::new(text.len() as u32, 1);
            font.character_size.component_mul(letters)
        };
        let scale = |font| (room.width / size(font).width).min(room.height / size(font).height);
        // The finest font is taken if it fits at all, since the others are for small panels.
        let Some(font) = FONTS.into_iter().rfind(|font| scale(font) > 0) else {
            return;
        };
        let (scale, spare) = (scale(font), room - size(font) * scale(font));
        let left = match align {
            Align::Left => columns.start,
            Align::Centre => columns.start + spare.width / 2,
        };
        let top = rows.start + spare.height / 2;

        let mut dots = Dots(Vec::new());
        let style = MonoTextStyle::new(font, BinaryColor::On);
        let Ok(_) = Text::with_baseline(text, Point::zero(), style, Baseline::Top).draw(&mut dots);
        for dot in dots.0 {
            let (left, top) = (left + dot.x as u32 * scale, top + dot.y as u32 * scale);
            for x in left..left + scale {
                let colour = ink(x);
                (top..top + scale).for_each(|y| self.set(x, y, colour));
            }
        }
    }
}
