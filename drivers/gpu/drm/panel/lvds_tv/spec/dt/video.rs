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
        Properties,
        MAX_CELLS, //
    },
    Problem,
    Refusal,
    Result, //
};

const ANY: Range = Range::new(0, u32::MAX);
const SIZE: Range = Range::new(1, MAX_TOTAL);
/// DRM counts a clock in kHz, and hosts multiply that back into an `int`.
const CLOCK_HZ: Range = Range::new(1000, i32::MAX as u32);

/// The polarities and scan flags of a `panel-timing`. `true` is active high, or the rising edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    fn parse<N: Node>(timing: &N) -> Result<Self> {
        let level = |name| Ok(timing.number(name, ANY)?.map(|level| level != 0));
        let pixelclk = level(c"pixelclk-active")?;

        Ok(Self {
            hsync: level(c"hsync-active")?,
            vsync: level(c"vsync-active")?,
            de: level(c"de-active")?,
            pixelclk,
            syncclk: level(c"syncclk-active")?.or(pixelclk),
            interlaced: timing.has(c"interlaced"),
            doublescan: timing.has(c"doublescan"),
            doubleclk: timing.has(c"doubleclk"),
        })
    }
}

/// Reads an entry of `panel-timing`: one value, or the typical one of three.
fn entry<N: Node>(timing: &N, name: &'static CStr, values: Range) -> Result<u32> {
    let mut cells = [0; MAX_CELLS];

    match *timing.cells(name, Range::new(1, 3), ANY, &mut cells)? {
        [value] | [_, value, _] if values.contains(value) => Ok(value),
        [value] | [_, value, _] => Err(Refusal::new(name, Problem::Value(value, values))),
        [] => Err(Refusal::text(name, "is missing; add it to panel-timing")),
        _ => Err(Refusal::text(name, "has two cells; give one or three")),
    }
}

fn axis<N: Node>(timing: &N, names: [&'static CStr; 4]) -> Result<Axis> {
    let mut parts = [0; 4];
    let mut values = SIZE;

    for (part, name) in parts.iter_mut().zip(names) {
        *part = entry(timing, name, values)?;
        values = Range::new(0, values.max - *part);
    }

    let [active, front, sync, back] = parts;
    Ok(Axis {
        active,
        front,
        sync,
        back,
    })
}

/// Reads the `panel-timing` child, which must lie in `window` if there is one.
pub(super) fn timing<N: Node>(timing: &N, window: Option<&Window>) -> Result<(Modes, Signals)> {
    let mut signals = Signals::parse(timing)?;
    let mode = Mode {
        clock_hz: entry(timing, c"clock-frequency", CLOCK_HZ)?,
        h: axis(
            timing,
            [c"hactive", c"hfront-porch", c"hsync-len", c"hback-porch"],
        )?,
        v: axis(
            timing,
            [c"vactive", c"vfront-porch", c"vsync-len", c"vback-porch"],
        )?,
    };

    if let Some(window) = window {
        if signals.interlaced || signals.doublescan || signals.doubleclk {
            let remedy = "the panel is progressive; remove interlaced, doublescan and doubleclk";

            return Err(Refusal::text(c"panel-timing", remedy));
        }
        window
            .check(&mode)
            .map_err(|breach| Refusal::new(c"panel-timing", Problem::Timing(breach)))?;
        signals.hsync = signals.hsync.or(Signals::DE_ONLY.hsync);
        signals.vsync = signals.vsync.or(Signals::DE_ONLY.vsync);
        signals.de = signals.de.or(Signals::DE_ONLY.de);
    }
    Ok((Modes::new(mode), signals))
}

/// Reads the `timing-window` child of a panel with this many ports.
pub(super) fn window<N: Node>(node: &N, ports: u32) -> Result<Window> {
    let size = |name| node.required(name, |node, name| node.number(name, SIZE));
    let spread = |name, values| node.required(name, |node, name| node.spread(name, 3, values));

    let links = node
        .number(c"link-count", Range::new(1, 4))?
        .unwrap_or(ports);
    if !links.is_power_of_two() {
        return Err(Refusal::text(c"link-count", "give 1, 2 or 4"));
    }

    let vtotal = spread(c"vtotal", SIZE)?;
    let name = c"frame-rate-ranges-hz";
    let mut cells = [0; MAX_CELLS];
    let mut bands: Option<List<Band, 4>> = None;

    for pair in node
        .cells(name, Range::new(2, 8), Range::new(1, 1000), &mut cells)?
        .chunks(2)
    {
        let band = match *pair {
            [min, max] if min <= max => Band::new(min, max, vtotal.typical),
            _ => {
                return Err(Refusal::text(
                    name,
                    "give pairs of the least and the greatest rate",
                ))
            }
        };

        bands = Some(bands.map_or(List::new(band), |bands| bands.and(band)));
    }

    let clocks = Range::new(CLOCK_HZ.min, CLOCK_HZ.max >> links.trailing_zeros());
    Ok(Window {
        links,
        clock_hz: PerLink(spread(c"clock-range-hz", clocks)?),
        hactive: PerLink(size(c"hactive")?),
        htotal: PerLink(spread(c"htotal", SIZE)?),
        vactive: size(c"vactive")?,
        vtotal: vtotal.range,
        bands: bands.ok_or(Refusal::missing(name))?,
    })
}

/// Solves for the rates that the `timing-window` child lists.
pub(super) fn modes<N: Node>(node: &N, window: &Window) -> Result<Modes> {
    let name = c"frame-rates-millihertz";
    let mut cells = [0; MAX_CELLS];

    match node.cells(
        name,
        Range::new(1, 8),
        Range::new(1000, 1_000_000),
        &mut cells,
    )? {
        [] => Err(Refusal::missing(name)),
        rates => solve_all(window, rates).map_err(|rate| Refusal::new(name, Problem::NoMode(rate))),
    }
}
