// SPDX-License-Identifier: GPL-2.0

//! Finds what would let a board show a mode, and offers only what that board can do.

use super::Subject;
use crate::{
    fit::{self, Target},
    hosts::{Clocks, HostSetup, Obstacle, FAR},
    spec::{solver::MAX_FIXED_ERROR_PPM, timing::Mode, units::MilliHertz},
    units::{decimal, mhz},
};

/// The remedies for an obstacle. A change to the panel's node comes before one to the board.
pub(super) fn of<'a>(
    panel: &Subject<'a>,
    setup: &HostSetup<'a>,
    links: u32,
    mode: &Mode,
    obstacle: &Obstacle,
) -> String {
    let other = obstacle
        .is_clock
        .then(|| other_clock(panel, setup.clone(), links, None))
        .flatten();
    let all: Vec<_> = other.into_iter().chain(obstacle.remedy.clone()).collect();
    if !all.is_empty() {
        return all.join(", or ");
    }
    let last = other_pll(panel, setup, links, mode)
        .or_else(|| other_rate(panel, setup, links))
        .or_else(|| nearest(panel, setup, links, mode));
    last.unwrap_or("no clock that it makes suits the panel, so use another host".into())
}

/// Names a clock that the host can make and that gives `rate`, or else the panel's own, and how to
/// get it.
fn other_clock<'a>(
    panel: &Subject<'a>,
    setup: HostSetup<'a>,
    links: u32,
    rate: Option<MilliHertz>,
) -> Option<String> {
    let clocks = setup.clocks(links);
    let target = Target::behind(panel.node, Some(setup)).ok()?;
    let rate = rate.unwrap_or(target.rate);
    let found = target.propose(&clocks, rate).ok()?.mode();
    let is_solved = panel.node.child_named("panel-timing").is_none() && panel.is_ours();
    let is_exact = fit::error_ppm(&found, rate).abs() <= MAX_FIXED_ERROR_PPM.into();
    Some(if is_solved && is_exact {
        format!("give pixel-clock-hz = <{}>", found.clock_hz)
    } else {
        format!(
            "take {} and the timing that tvpanel fit prints",
            mhz(found.clock_hz)
        )
    })
}

/// Does what [`other_clock`] does, with another rate from the table of the host's PLL.
fn other_pll<'a>(
    panel: &Subject<'a>,
    setup: &HostSetup<'a>,
    links: u32,
    mode: &Mode,
) -> Option<String> {
    let (_, setter) = setup.pll?;
    let mut rates = setup.pll_rates().to_vec();
    rates.sort_by_key(|rate| (rate / 7).abs_diff(mode.clock_hz));
    rates.into_iter().find_map(|rate| {
        let retuned = HostSetup {
            pll: Some((rate, setter)),
            ..setup.clone()
        };
        let then = other_clock(panel, retuned, links, None)?;
        Some(format!(
            "set the PLL to {rate} in assigned-clock-rates of {} and {then}",
            setter.path()
        ))
    })
}

/// Does what [`other_clock`] does, for the first of the panel's other rates that can be had.
fn other_rate<'a>(panel: &Subject<'a>, setup: &HostSetup<'a>, links: u32) -> Option<String> {
    panel.modes().iter().skip(1).find_map(|mode| {
        let how = other_clock(panel, setup.clone(), links, Some(mode.rate()))?;
        Some(format!(
            "for {} Hz instead, {how}",
            decimal(mode.rate().0, 3)
        ))
    })
}

/// Names the nearest clock that the host makes, for a panel whose limits are not known.
fn nearest(panel: &Subject<'_>, setup: &HostSetup<'_>, links: u32, mode: &Mode) -> Option<String> {
    let hz = match setup.clocks(links) {
        Clocks::Only(all) => all
            .into_iter()
            .min_by_key(|hz| hz.abs_diff(mode.clock_hz))?,
        Clocks::Within(range) => range.nearest(mode.clock_hz),
    };
    let is_open = panel
        .config
        .as_ref()
        .is_none_or(|config| config.window.is_none());
    (is_open && hz.abs_diff(mode.clock_hz) <= mode.clock_hz / FAR).then(|| {
        format!(
            "take {}, the nearest that it makes, if the panel allows",
            mhz(hz)
        )
    })
}
