// SPDX-License-Identifier: GPL-2.0

//! Decides which modes a panel is offered with.

use core::{
    ffi::CStr,
    fmt, //
};

use super::{
    super::{
        list::List,
        model::Model,
        solver::{
            self,
            solve,
            solve_on, //
        },
        timing::{
            Modes,
            Window, //
        },
        units::{
            div,
            mul,
            Decimal,
            MilliHertz,
            Range, //
        },
    },
    node::{
        Node,
        Reader,
        MAX_CELLS, //
    },
    video::{
        self,
        Signals,
        CLOCK_HZ, //
    },
    Problem,
    NO_TIMING, //
};

const PIXEL_CLOCK: &CStr = c"pixel-clock-hz";
const RATES: &CStr = c"frame-rates-millihertz";

/// The frame rates that are not offered, because the one clock that there is cannot make them.
#[derive(Clone, Copy, Debug)]
pub struct LeftOut {
    /// The property that asks for too much.
    pub property: &'static CStr,
    /// The rates.
    pub rates: List<MilliHertz, 8>,
}

impl fmt::Display for LeftOut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut before = ": this clock has no mode at ";

        f.write_str(self.property.to_str().unwrap_or_default())?;
        for rate in self.rates.as_slice() {
            write!(f, "{before}{}", Decimal(rate.0, 3))?;
            before = ", ";
        }
        f.write_str(" Hz; the other rates are offered")
    }
}

/// The modes of a panel, and what goes with them.
pub(super) struct Offer {
    pub(super) modes: Modes,
    pub(super) signals: Signals,
    pub(super) left_out: Option<LeftOut>,
}

/// Returns the frame rate that the typical totals near `rate` make of a clock.
fn typical_rate(window: &Window, clock_hz: u32, rate: MilliHertz) -> MilliHertz {
    let width = window.htotal.0.typical.saturating_mul(window.links);
    let pixels = mul(width, window.band(rate).vtotal);

    MilliHertz(div(mul(clock_hz, 1000) + pixels / 2, pixels))
}

/// Returns the mode of `panel-timing`, or else one for each frame rate of the model or of the
/// `timing-window` in `table`. `window` is [`None`] if there is none, or if it was refused.
#[inline(never)]
pub(super) fn parse<N: Node>(
    panel: &Reader<'_, N>,
    model: Option<&Model>,
    table: Option<&Reader<'_, N>>,
    window: Option<&Window>,
) -> Option<Offer> {
    if let Some(timing) = panel.node.child(c"panel-timing") {
        panel.forbid(
            PIXEL_CLOCK,
            "cannot go with panel-timing; remove one of the two",
        );

        let (mode, signals) = video::timing(&panel.on(c"panel-timing", &timing), window)?;
        return Some(Offer {
            modes: Modes::new(mode),
            signals,
            left_out: None,
        });
    }

    let mut cells = [0; MAX_CELLS];
    let (lister, rates) = match (model, table) {
        (Some(model), _) => (panel, model.rates),
        (None, Some(table)) => {
            let (count, values) = (Range::new(1, 8), Range::new(1000, 1_000_000));

            (
                table,
                table.cells(table.require(RATES), count, values, &mut cells),
            )
        }
        (None, None) => {
            panel.report(NO_TIMING.property, NO_TIMING.problem);
            return None;
        }
    };
    let clocks = window.map_or(CLOCK_HZ, |window| {
        window.clock_hz.0.range.times(window.links)
    });
    let host_clock = panel.soundly(|| panel.number(PIXEL_CLOCK, clocks))?;
    let window = window.filter(|_| !rates.is_empty())?;
    let clock_hz = host_clock.or(solver::fixed_clock(window));
    let (blamed, property) = match host_clock {
        Some(_) => (panel, PIXEL_CLOCK),
        None => (lister, RATES),
    };
    let (mut modes, mut left_out) = (None, None);

    for rate in rates.iter().copied().map(MilliHertz) {
        let mode = match clock_hz {
            Some(clock_hz) => solve_on(window, clock_hz, rate),
            None => solve(window, rate),
        };

        match mode {
            Some(mode) => List::append(&mut modes, mode),
            None => List::append(&mut left_out, rate),
        }
    }

    if let Some(&rate) = left_out.as_ref().map(List::first) {
        match clock_hz {
            // Where any clock may be chosen, a rate without a mode is a mistake in the window.
            None => blamed.report(property, Problem::NoMode(rate)),
            Some(clock_hz) if modes.is_none() => blamed.report(
                property,
                Problem::NoRate(typical_rate(window, clock_hz, rate)),
            ),
            Some(_) => {}
        }
    }

    Some(Offer {
        modes: modes?,
        signals: Signals::DE_ONLY,
        left_out: left_out.map(|rates| LeftOut { property, rates }),
    })
}
