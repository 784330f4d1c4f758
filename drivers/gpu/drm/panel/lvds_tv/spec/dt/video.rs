// SPDX-License-Identifier: GPL-2.0

//! Reads `panel-timing`.

use core::ffi::CStr;

use super::{
    super::{
        timing::{
            Axis,
            Mode,
            Window,
            MAX_TOTAL, //
        },
        units::Range, //
    },
    node::{
        Node,
        Reader,
        ANY,
        MAX_CELLS, //
    },
    Problem, //
};

pub(super) const SIZE: Range = Range::new(1, MAX_TOTAL);
/// DRM counts a clock in kHz, and hosts multiply that back into an `int`.
pub(super) const CLOCK_HZ: Range = Range::new(1000, i32::MAX as u32);

/// The polarities and scan flags of a `panel-timing`. `true` is active high, or the rising edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Signals {
    /// HSYNC.
    pub hsync: Option<bool>,
    /// VSYNC.
    pub vsync: Option<bool>,
    /// Data enable.
    pub de: Option<bool>,
    /// The edge on which data is driven.
    pub pixelclk: Option<bool>,
    /// The edge on which the syncs are driven.
    pub syncclk: Option<bool>,
    /// Whether the mode is interlaced.
    pub interlaced: bool,
    /// Whether each line is sent twice.
    pub doublescan: bool,
    /// Whether each pixel is sent twice.
    pub doubleclk: bool,
}

impl Signals {
    /// The signals of a mode from the solver.
    pub const DE_ONLY: Self = Self {
        hsync: Some(true),
        vsync: Some(true),
        de: Some(true),
        pixelclk: None,
        syncclk: None,
        interlaced: false,
        doublescan: false,
        doubleclk: false,
    };

    fn parse<N: Node>(timing: &Reader<'_, N>, default: Self) -> Self {
        let level = |name| timing.number(name, ANY).map(|level| level != 0);
        let pixelclk = level(c"pixelclk-active");

        Self {
            hsync: level(c"hsync-active").or(default.hsync),
            vsync: level(c"vsync-active").or(default.vsync),
            de: level(c"de-active").or(default.de),
            pixelclk,
            syncclk: level(c"syncclk-active").or(pixelclk),
            interlaced: timing.has(c"interlaced"),
            doublescan: timing.has(c"doublescan"),
            doubleclk: timing.has(c"doubleclk"),
        }
    }
}

/// Reads an entry of `panel-timing`: one value, or the typical one of three.
fn entry<N: Node>(timing: &Reader<'_, N>, name: &'static CStr, values: Range) -> u32 {
    let mut cells = [0; MAX_CELLS];

    match *timing.cells(timing.require(name), Range::new(1, 3), ANY, &mut cells) {
        [value] | [_, value, _] if values.contains(value) => return value,
        [value] | [_, value, _] => timing.report(name, Problem::Value(value, values)),
        _ => timing.refuse(name, "has two cells; give one or three"),
    }
    values.min
}

fn axis<N: Node>(timing: &Reader<'_, N>, names: &[&'static CStr; 4]) -> Axis {
    let mut parts = [0; 4];
    let mut values = SIZE;

    for (part, name) in parts.iter_mut().zip(names) {
        *part = entry(timing, name, values);
        values = Range::new(0, values.max.saturating_sub(*part));
    }

    let [active, front, sync, back] = parts;
    Axis {
        active,
        front,
        sync,
        back,
    }
}

/// Reads the `panel-timing` child, which must lie in `window` if there is one.
pub(super) fn timing<N: Node>(
    timing: &Reader<'_, N>,
    window: Option<&Window>,
) -> Option<(Mode, Signals)> {
    let signals = Signals::parse(
        timing,
        window.map_or(Signals::default(), |_| Signals::DE_ONLY),
    );
    let mode = timing.soundly(|| Mode {
        clock_hz: entry(timing, c"clock-frequency", CLOCK_HZ),
        h: axis(
            timing,
            &[c"hactive", c"hfront-porch", c"hsync-len", c"hback-porch"],
        ),
        v: axis(
            timing,
            &[c"vactive", c"vfront-porch", c"vsync-len", c"vback-porch"],
        ),
    });

    if let Some(window) = window {
        if signals.interlaced || signals.doublescan || signals.doubleclk {
            let remedy = "the panel is progressive; remove interlaced, doublescan and doubleclk";

            timing.refuse(c"panel-timing", remedy);
        }
        if let Err(breach) = window.check(mode.as_ref()?) {
            timing.report(c"panel-timing", Problem::Timing(breach));
        }
    }
    Some((mode?, signals))
}
