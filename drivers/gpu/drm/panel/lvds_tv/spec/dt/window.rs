// SPDX-License-Identifier: GPL-2.0

//! Reads the limits in `timing-window`, and refuses those that contradict each other.

use core::ffi::CStr;

use super::{
    super::{
        blanking::Blanking,
        list::List,
        timing::{
            Band,
            Window,
            H_PARTS,
            MAX_TOTAL,
            V_PARTS, //
        },
        units::{
            PerLink,
            Range,
            Spread, //
        },
    },
    node::{
        Node,
        Reader,
        ANY,
        MAX_CELLS, //
    },
    video::{
        CLOCK_HZ,
        SIZE, //
    },
    Problem, //
};

fn blanking<N: Node>(table: &Reader<'_, N>, names: &[&'static CStr; 3]) -> Blanking {
    let mut blanking = Blanking::ANY;

    for (part, name) in blanking.0.iter_mut().zip(names) {
        *part = table
            .spread(name, 3, Range::new(0, MAX_TOTAL))
            .map(|Spread { range, typical }| [range.min as u16, typical as u16, range.max as u16]);
    }
    blanking
}

/// Reads the ranges of frame rates, and the typical vertical total in each.
fn bands<N: Node>(table: &Reader<'_, N>, vtotal: Option<Spread>) -> Option<List<Band, 4>> {
    let name = table.require(c"frame-rate-ranges-hz");
    let (mut cells, mut more_cells) = ([0; MAX_CELLS], [0; MAX_CELLS]);
    let mut rates = table.cells(name, Range::new(2, 8), Range::new(1, 1000), &mut cells);
    let count = match rates.len() as u32 {
        len @ (2 | 4 | 6 | 8) => Range::new(len / 2, len / 2),
        _ => Range::new(1, 4),
    };
    let vtotal = vtotal.unwrap_or(Spread::new(SIZE.min, SIZE.min, SIZE.max));
    let mut typicals = table
        .cells(c"vtotal-typical", count, vtotal.range, &mut more_cells)
        .iter();
    let mut bands: Option<List<Band, 4>> = None;

    while let &[min, max, ref rest @ ..] = rates {
        let band = Band::new(min, max, *typicals.next().unwrap_or(&vtotal.typical));

        if min > max {
            break;
        }
        List::append(&mut bands, band);
        rates = rest;
    }
    if !rates.is_empty() {
        table.refuse(name, "give pairs of the least and the greatest rate");
    }
    bands
}

/// Reads the `timing-window` child of a panel with this many ports.
// This and the other stages of parsing are not inlined, so that they share their stack space.
#[inline(never)]
pub(super) fn parse<N: Node>(table: &Reader<'_, N>, ports: u32) -> Option<Window> {
    let refusals = table.refusals.get();
    let size = |name| table.number(table.require(name), SIZE);
    let spread = |name, values| table.spread(table.require(name), 3, values);

    let links = table
        .number(c"link-count", Range::new(1, 4))
        .unwrap_or(ports);
    if !super::LINK_COUNTS.contains(&links) {
        table.refuse(c"link-count", "give 1, 2 or 4");
    }

    let vtotal = spread(c"vtotal", SIZE);
    let bands = bands(table, vtotal);
    let clocks = Range::new(CLOCK_HZ.min, CLOCK_HZ.max.checked_div(links)?);
    let clock_hz = spread(c"clock-range-hz", clocks);
    let hactive = size(c"hactive");
    let htotal = spread(c"htotal", SIZE);
    let vactive = size(c"vactive");
    let hblank = PerLink(blanking(table, &H_PARTS));
    let vblank = blanking(table, &V_PARTS);

    let window = Window {
        links,
        clock_hz: PerLink(clock_hz?),
        hactive: PerLink(hactive?),
        htotal: PerLink(htotal?),
        hblank,
        vactive: vactive?,
        vtotal: vtotal?.range,
        vblank,
        bands: bands?,
        shunned_line_hz: None,
    };

    if table.refusals.get() != refusals {
        return None;
    }
    cross_check(table, &window)?;
    Some(window)
}

/// Refuses limits that no mode can keep together.
fn cross_check<N: Node>(table: &Reader<'_, N>, window: &Window) -> Option<()> {
    let both = |name, given: Range, others, needed| {
        let both = given.within(needed);

        if both.min > both.max {
            table.report(name, Problem::Contradiction(others, needed));
            return None;
        }
        Some(both)
    };
    let widths = both(
        c"htotal",
        window.htotal.0.range,
        "hactive, hfront-porch, hsync-len and hback-porch",
        window.hblank.0.sums(window.hactive.0, ANY),
    );
    let heights = both(
        c"vtotal",
        window.vtotal,
        "vactive, vfront-porch, vsync-len and vback-porch",
        window.vblank.sums(window.vactive, ANY),
    );
    let (widths, heights) = (widths?, heights?);
    let least = widths.min.saturating_mul(heights.min);
    let most = widths.max.saturating_mul(heights.max);
    let mut clocks = Range::new(u32::MAX, 0);

    for band in window.bands.as_slice() {
        clocks.min = clocks.min.min(least.saturating_mul(band.hz.min));
        clocks.max = clocks.max.max(most.saturating_mul(band.hz.max));
    }

    // A mode's rate is rounded to a mHz before it is judged, so its clock may be that much off.
    let given = window.clock_hz.0.range;
    let slack = most / 1000 + 1;
    both(
        c"clock-range-hz",
        Range::new(
            given.min.saturating_sub(slack),
            given.max.saturating_add(slack),
        ),
        "htotal, vtotal and frame-rate-ranges-hz",
        clocks,
    )
    .map(drop)
}
