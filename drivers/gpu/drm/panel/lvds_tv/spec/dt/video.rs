// SPDX-License-Identifier: GPL-2.0

//! Reads `panel-timing` and `timing-window`.

use core::ffi::CStr;

use super::{
    super::{
        list::List,
        solver::solve_all,
        timing::{
            Axis,
            Band,
            Mode,
            Modes,
            Window,
            MAX_TOTAL, //
        },
        units::{
            PerLink,
            Range, //
        },
    },
    node::{
        Node,
        Reader,
        ANY,
        MAX_CELLS, //
    },
    Problem, //
};

const SIZE: Range = Range::new(1, MAX_TOTAL);
/// DRM counts a clock in kHz, and hosts multiply that back into an `int`.
const CLOCK_HZ: Range = Range::new(1000, i32::MAX as u32);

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

/// Reads the `timing-window` child of a panel with this many ports.
pub(super) fn window<N: Node>(table: &Reader<'_, N>, ports: u32) -> Option<Window> {
    let size = |name| table.number(table.require(name), SIZE);
    let spread = |name, values| table.spread(table.require(name), 3, values);

    let links = table
        .number(c"link-count", Range::new(1, 4))
        .unwrap_or(ports);
    if links == 3 {
        table.refuse(c"link-count", "give 1, 2 or 4");
    }

    let vtotal = spread(c"vtotal", SIZE);
    let name = table.require(c"frame-rate-ranges-hz");
    let mut cells = [0; MAX_CELLS];
    let mut rates = table.cells(name, Range::new(2, 8), Range::new(1, 1000), &mut cells);
    let mut bands: Option<List<Band, 4>> = None;

    while let &[min, max, ref rest @ ..] = rates {
        let band = Band::new(min, max, vtotal.map_or(0, |vtotal| vtotal.typical));

        if min > max {
            break;
        }
        bands = Some(bands.map_or(List::new(band), |bands| bands.and(band)));
        rates = rest;
    }
    if !rates.is_empty() {
        table.refuse(name, "give pairs of the least and the greatest rate");
    }

    let clocks = Range::new(CLOCK_HZ.min, CLOCK_HZ.max.checked_div(links)?);
    let clock_hz = spread(c"clock-range-hz", clocks);
    let hactive = size(c"hactive");
    let htotal = spread(c"htotal", SIZE);
    let vactive = size(c"vactive");

    Some(Window {
        links,
        clock_hz: PerLink(clock_hz?),
        hactive: PerLink(hactive?),
        htotal: PerLink(htotal?),
        vactive: vactive?,
        vtotal: vtotal?.range,
        bands: bands?,
    })
}

/// Solves for the rates that the `timing-window` child lists, unless its window was refused.
pub(super) fn modes<N: Node>(table: &Reader<'_, N>, window: Option<&Window>) -> Option<Modes> {
    let name = table.require(c"frame-rates-millihertz");
    let mut cells = [0; MAX_CELLS];
    let rates = table.cells(
        name,
        Range::new(1, 8),
        Range::new(1000, 1_000_000),
        &mut cells,
    );

    if rates.is_empty() {
        return None;
    }
    solve_all(window?, rates)
        .map_err(|rate| table.report(name, Problem::NoMode(rate)))
        .ok()
}
