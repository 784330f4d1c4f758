// SPDX-License-Identifier: GPL-2.0

//! Video modes, and the window of modes that a panel accepts.
//!
//! A datasheet gives ranges for the clock, the frame rate and the totals (the lengths of a line and
//! of a frame, blanking included), and any mode inside all of them works. Where several LVDS links
//! share the pixels of a line, it counts the clock and the widths for one link.

use core::{
    ffi::CStr,
    fmt, //
};

use super::{
    blanking::{
        self,
        Blanking, //
    },
    list::List,
    units::{
        div,
        mul,
        Decimal,
        MilliHertz,
        PerLink,
        Range,
        Spread, //
    },
};

/// The greatest total that a DRM mode can hold.
pub const MAX_TOTAL: u32 = u16::MAX as u32;

/// The device tree's names for the parts of a line's blanking, in the order of [`Blanking`].
pub const H_PARTS: [&CStr; 3] = [c"hfront-porch", c"hsync-len", c"hback-porch"];

/// The same for a frame's blanking.
pub const V_PARTS: [&CStr; 3] = [c"vfront-porch", c"vsync-len", c"vback-porch"];

/// The modes of a panel, the preferred one first.
pub type Modes = List<Mode, 8>;

/// One direction of a mode, in pixels or lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    /// The visible part.
    pub active: u32,
    /// The front porch.
    pub front: u32,
    /// The sync pulse.
    pub sync: u32,
    /// The back porch.
    pub back: u32,
}

impl Axis {
    /// Returns the sum of the four parts, saturating.
    pub const fn total(&self) -> u32 {
        self.active
            .saturating_add(self.front)
            .saturating_add(self.sync)
            .saturating_add(self.back)
    }
}

/// A mode as DRM sees it: the clock and the widths count all links together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    /// The pixel clock.
    pub clock_hz: u32,
    /// The horizontal timing.
    pub h: Axis,
    /// The vertical timing.
    pub v: Axis,
}

impl Mode {
    /// Returns the frame rate, rounded to the nearest.
    pub const fn rate(&self) -> MilliHertz {
        let pixels = mul(self.h.total(), self.v.total());

        MilliHertz(div(mul(self.clock_hz, 1000) + pixels / 2, pixels))
    }

    /// Returns the number of lines in a second, rounded down.
    pub const fn line_hz(&self) -> u32 {
        div(self.clock_hz as u64, self.h.total() as u64)
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}x{} at {} Hz ({} MHz, total {}x{})",
            self.h.active,
            self.v.active,
            Decimal(self.rate().0, 3),
            Decimal(self.clock_hz, 6),
            self.h.total(),
            self.v.total()
        )
    }
}

/// One unbroken range of frame rates that a panel accepts, such as 47 to 53 Hz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Band {
    /// The rates.
    pub hz: Range,
    /// The typical vertical total at these rates.
    pub vtotal: u32,
}

impl Band {
    /// Creates a band.
    pub const fn new(min_hz: u32, max_hz: u32, vtotal: u32) -> Self {
        Self {
            hz: Range::new(min_hz, max_hz),
            vtotal,
        }
    }
}

/// A datasheet's timing table.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// The number of LVDS links.
    pub links: u32,
    /// The clock.
    pub clock_hz: PerLink<Spread>,
    /// The visible clocks of a line.
    pub hactive: PerLink<u32>,
    /// All clocks of a line, blanking included.
    pub htotal: PerLink<Spread>,
    /// The porches and the sync of a line.
    pub hblank: PerLink<Blanking>,
    /// The visible lines.
    pub vactive: u32,
    /// All lines of a frame. The typical value depends on the frame rate, and so is in [`Band`].
    pub vtotal: Range,
    /// The porches and the sync of a frame.
    pub vblank: Blanking,
    /// The frame rates.
    pub bands: List<Band, 4>,
    /// The line rates that are too near the frequency of a fluorescent lamp.
    ///
    /// The panel works at them, but the two frequencies beat, which shows as crawling bands.
    pub shunned_line_hz: Option<Range>,
}

/// A figure of a mode that a window limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// The visible width.
    Hactive,
    /// The visible height.
    Vactive,
    /// The pixel clock, in Hz.
    Clock,
    /// The horizontal total.
    Htotal,
    /// The vertical total.
    Vtotal,
    /// The frame rate, in mHz.
    Rate,
    /// The porch or sync with this name.
    Part(&'static CStr),
}

/// Why a mode is outside a window. Figures count all links together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// A figure is outside its limits.
    Outside {
        /// Which one.
        figure: Figure,
        /// Its value.
        value: u32,
        /// Its limits; for the frame rate, those of the nearest band.
        limits: Range,
        /// The number of links, if the value would fit once multiplied by it. Such a value was
        /// probably copied from the datasheet, which counts one link.
        per_link: Option<u32>,
    },
    /// The links cannot share a line equally.
    Uneven {
        /// The horizontal total.
        htotal: u32,
        /// The number of links.
        links: u32,
    },
}

impl Breach {
    /// Returns the breach if `value`, which counts all `links`, is outside the `limits` of one.
    const fn of(figure: Figure, value: u32, limits: Range, links: u32) -> Option<Self> {
        if limits.times(links).contains(value) {
            return None;
        }
        Some(Self::Outside {
            figure,
            value,
            limits: limits.times(links),
            per_link: if limits.contains(value) {
                Some(links)
            } else {
                None
            },
        })
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Uneven { htotal, links } => {
                write!(
                    f,
                    "htotal is {htotal}, but must be a multiple of the {links} links"
                )
            }
            Self::Outside {
                figure,
                value,
                limits,
                per_link,
            } => {
                let (name, places, unit) = match figure {
                    Figure::Hactive => ("hactive", 0, ""),
                    Figure::Vactive => ("vactive", 0, ""),
                    Figure::Clock => ("the clock", 6, " MHz"),
                    Figure::Htotal => ("htotal", 0, ""),
                    Figure::Vtotal => ("vtotal", 0, ""),
                    Figure::Rate => ("the frame rate", 3, " Hz"),
                    Figure::Part(name) => (name.to_str().unwrap_or_default(), 0, ""),
                };
                let show = |number| Decimal(number, places);
                let (value, min, max) = (show(value), show(limits.min), show(limits.max));

                write!(f, "{name} is {value}{unit}, but must be {min}")?;
                if limits.min != limits.max {
                    write!(f, " to {max}{unit}")?;
                }
                match per_link {
                    Some(links) => write!(
                        f,
                        "; the figures seem to be per link, so multiply the clock and the widths \
                         by {links}"
                    ),
                    None => Ok(()),
                }
            }
        }
    }
}

impl Window {
    /// Returns the band that holds `rate`, or else the nearest one.
    pub const fn band(&self, rate: MilliHertz) -> &Band {
        const fn distance(band: &Band, rate: MilliHertz) -> u32 {
            band.hz.times(1000).nearest(rate.0).abs_diff(rate.0)
        }

        let mut nearest = self.bands.first();
        let mut bands = self.bands.as_slice();

        while let [band, rest @ ..] = bands {
            if distance(band, rate) < distance(nearest, rate) {
                nearest = band;
            }
            bands = rest;
        }
        nearest
    }

    /// Returns whether the lamp disturbs the picture at this many lines a second.
    pub const fn shuns(&self, line_hz: u32) -> bool {
        matches!(self.shunned_line_hz, Some(shunned) if shunned.contains(line_hz))
    }

    /// Checks that the panel accepts `mode`.
    pub const fn check(&self, mode: &Mode) -> Result<(), Breach> {
        let (htotal, links, rate) = (mode.h.total(), self.links, mode.rate());
        let hactive = Range::new(self.hactive.0, self.hactive.0);
        let vactive = Range::new(self.vactive, self.vactive);
        let mut figures: &[(Figure, u32, Range, u32)] = &[
            (Figure::Hactive, mode.h.active, hactive, links),
            (Figure::Vactive, mode.v.active, vactive, 1),
            (Figure::Clock, mode.clock_hz, self.clock_hz.0.range, links),
            (Figure::Htotal, htotal, self.htotal.0.range, links),
            (Figure::Vtotal, mode.v.total(), self.vtotal, 1),
            (Figure::Rate, rate.0, self.band(rate).hz.times(1000), 1),
        ];

        while let &[(figure, value, limits, links), ref rest @ ..] = figures {
            if let Some(breach) = Breach::of(figure, value, limits, links) {
                return Err(breach);
            }
            figures = rest;
        }

        let mut axes: &[_] = &[
            (&mode.h, &self.hblank.0, &H_PARTS, links),
            (&mode.v, &self.vblank, &V_PARTS, 1),
        ];
        while let &[(axis, limits, names, links), ref rest @ ..] = axes {
            let parts = [axis.front, axis.sync, axis.back];
            let mut index = 0;

            while index < 3 {
                let range = blanking::limits(&limits.0[index], Range::new(0, u32::MAX));
                let figure = Figure::Part(names[index]);

                if let Some(breach) = Breach::of(figure, parts[index], range, links) {
                    return Err(breach);
                }
                index += 1;
            }
            axes = rest;
        }
        match htotal.checked_rem(links) {
            Some(0) => Ok(()),
            _ => Err(Breach::Uneven { htotal, links }),
        }
    }

    /// Returns the pixel clocks, in Hz, that the panel accepts with the totals of `mode`.
    ///
    /// They are within the clock's own limits, and keep the frame rate in the band that it is in.
    pub fn clocks(&self, mode: &Mode) -> Range {
        let pixels = mode.h.total().saturating_mul(mode.v.total());
        let band = self.band(mode.rate()).hz.times(pixels);

        band.within(self.clock_hz.0.range.times(self.links))
    }
}
