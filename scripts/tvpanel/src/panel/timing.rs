// SPDX-License-Identifier: GPL-2.0

//! A `panel-timing` in full: each figure with its least and greatest value, and the polarities.

use crate::{
    spec::{
        timing::{Axis, Mode, MAX_TOTAL},
        units::Spread,
    },
    tree::TreeNode,
};
use std::fmt;

/// The properties that hold the figures of a mode.
pub const NAMES: [&str; 9] = [
    "clock-frequency",
    "hactive",
    "hfront-porch",
    "hsync-len",
    "hback-porch",
    "vactive",
    "vfront-porch",
    "vsync-len",
    "vback-porch",
];
/// The properties that hold a polarity.
pub const LEVELS: [&str; 5] = [
    "hsync-active",
    "vsync-active",
    "de-active",
    "pixelclk-active",
    "syncclk-active",
];
/// The properties that only need to be there.
const FLAGS: [&str; 3] = ["interlaced", "doublescan", "doubleclk"];

/// The fastest clock that the LVDS receivers in common use take on one link.
pub(crate) const FASTEST_LINK_HZ: u32 = 112_000_000;

/// The figures of `mode` in the order of [`NAMES`].
pub fn figures(Mode { clock_hz, h, v }: &Mode) -> [u32; 9] {
    [
        *clock_hz, h.active, h.front, h.sync, h.back, v.active, v.front, v.sync, v.back,
    ]
}

/// One timing. The clock and the widths count all links together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PanelTiming {
    /// The figures in the order of [`NAMES`].
    pub figures: [Spread; 9],
    /// The polarities that are stated, in the order of [`LEVELS`].
    pub levels: [Option<bool>; 5],
    /// Those of `interlaced`, `doublescan` and `doubleclk` that apply.
    pub flags: Vec<&'static str>,
}

impl PanelTiming {
    /// A timing with one value for each figure, and no polarities.
    pub fn exact(figures: [u32; 9]) -> PanelTiming {
        PanelTiming {
            figures: figures.map(|value| Spread::new(value, value, value)),
            levels: [None; 5],
            flags: Vec::new(),
        }
    }

    /// Such a timing from the active part, front porch, sync and back porch of each axis.
    pub(crate) fn of_axes(clock_hz: u32, h: [u32; 4], v: [u32; 4]) -> PanelTiming {
        PanelTiming::exact([clock_hz, h[0], h[1], h[2], h[3], v[0], v[1], v[2], v[3]])
    }

    /// Reads a `panel-timing`, or a child of `display-timings`.
    pub fn read(node: TreeNode<'_>) -> Result<PanelTiming, String> {
        let mut timing = PanelTiming::exact([0; 9]);
        for (figure, name) in timing.figures.iter_mut().zip(NAMES) {
            *figure = match node.cells(name)[..] {
                [value] => Spread::new(value, value, value),
                [min, typical, max] => Spread::new(min.min(typical), typical, max.max(typical)),
                [] => return Err(format!("{name}: is missing from {}; add it", node.path())),
                _ => return Err(format!("{name}: give one cell or three in {}", node.path())),
            };
        }
        timing.levels = LEVELS.map(|name| node.cell(name).map(|level| level != 0));
        timing.flags = FLAGS.into_iter().filter(|name| node.has(name)).collect();
        timing.checked()
    }

    /// Refuses figures that no mode can have.
    pub fn checked(self) -> Result<PanelTiming, String> {
        let mode = self.mode();
        if mode.clock_hz < 1000 || mode.clock_hz > i32::MAX as u32 {
            return Err(format!(
                "clock-frequency: is {}; give the pixel clock in Hz",
                mode.clock_hz
            ));
        }
        for (name, axis) in [("hactive", mode.h), ("vactive", mode.v)] {
            if axis.active == 0 || axis.total() > MAX_TOTAL {
                return Err(format!(
                    "{name}: is {} of a total of {}; give 1 or more, and a total up to {MAX_TOTAL}",
                    axis.active,
                    axis.total()
                ));
            }
        }
        Ok(self)
    }

    /// The mode that the typical figures make.
    pub fn mode(&self) -> Mode {
        let typical = self.figures.map(|figure| figure.typical);
        let axis = |at: usize| Axis {
            active: typical[at],
            front: typical[at + 1],
            sync: typical[at + 2],
            back: typical[at + 3],
        };
        Mode {
            clock_hz: typical[0],
            h: axis(1),
            v: axis(5),
        }
    }
}

/// Writes the `panel-timing` node.
impl fmt::Display for PanelTiming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "panel-timing {{")?;
        for (name, Spread { range, typical }) in NAMES.iter().zip(self.figures) {
            if range.min == range.max {
                writeln!(f, "\t{name} = <{typical}>;")?;
            } else {
                writeln!(f, "\t{name} = <{} {typical} {}>;", range.min, range.max)?;
            }
        }
        for (name, level) in LEVELS.iter().zip(self.levels) {
            if let Some(level) = level {
                writeln!(f, "\t{name} = <{}>;", u8::from(level))?;
            }
        }
        for flag in &self.flags {
            writeln!(f, "\t{flag};")?;
        }
        writeln!(f, "}};")
    }
}
