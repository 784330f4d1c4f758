// SPDX-License-Identifier: GPL-2.0

//! Finds which of a panel's modes its host can show.

use super::{plausible, Findings, Severity, Subject};
use crate::{
    fit,
    hosts::{Clocks, Effect, HostSetup, Obstacle},
    panel::timing::FASTEST_LINK_HZ,
    spec::solver::MAX_FIXED_ERROR_PPM,
    spec::timing::Mode,
    units::{decimal, mhz},
};

/// One of a panel's modes.
#[derive(Clone, Debug)]
pub struct OfferedMode {
    /// The mode.
    pub mode: Mode,
    /// Whether the host can show it, if the host is known.
    pub shown: Option<bool>,
    /// What stands in its way.
    pub obstacles: Vec<Obstacle>,
}

impl OfferedMode {
    pub(super) fn unjudged(modes: &[Mode]) -> Vec<OfferedMode> {
        let offer = |&mode| OfferedMode {
            mode,
            shown: None,
            obstacles: Vec::new(),
        };
        modes.iter().map(offer).collect()
    }

    fn is_dropped(&self) -> bool {
        self.obstacles
            .iter()
            .any(|found| found.effect == Effect::Dropped)
    }
}

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) -> Vec<OfferedMode> {
    let mut offers = OfferedMode::unjudged(&panel.modes());
    let (Some(setup), links) = (&panel.setup, panel.links().unwrap_or(1)) else {
        return offers;
    };
    // A wrong unit has been reported, and would be blamed on the host here.
    if offers
        .iter()
        .any(|offer| plausible::has_absurd_rate(&offer.mode))
    {
        return offers;
    }
    let window = panel.config.as_ref().and_then(|config| config.window);
    for offer in &mut offers {
        offer.obstacles = setup.obstacles(&offer.mode, links, window.as_ref());
        offer.shown = Some(
            offer
                .obstacles
                .iter()
                .all(|found| found.effect == Effect::Doubtful),
        );
    }
    report(panel, setup, links, &offers, findings);

    if let Some(first) = offers.first().filter(|first| first.obstacles.is_empty()) {
        let (clock, width) = (first.mode.clock_hz, first.mode.h.active);
        let may_split = setup.known_links().is_none();
        if clock / links > FASTEST_LINK_HZ && window.is_none() && !may_split {
            let remedy = setup
                .host
                .second_link()
                .map_or("this host has no second link".into(), |how| {
                    format!("if it has two, add {how}")
                });
            findings.warn(format!(
                "clock-frequency: {} on {links} link(s) is more than most panels take; {remedy}",
                mhz(clock)
            ));
        }
        if width % setup.host.width_step != 0 {
            let sent = width.next_multiple_of(setup.host.width_step);
            findings.notes.push(format!(
                "the host sends lines of {sent} pixels, and shortens the front porch"
            ));
        }
    }
    if setup.host.first_mode_only {
        for offer in offers.iter_mut().skip(1) {
            offer.shown = Some(false);
            offer.obstacles.push(Obstacle {
                effect: Effect::Garbled,
                why: "the host always shows the first mode".into(),
                remedy: None,
                is_clock: false,
            });
        }
    }
    if let (Some(_), Some(source), Clocks::Within(_)) =
        (setup.host.dsi, setup.source(), setup.clocks(links))
    {
        findings
            .unchecked
            .push(format!("whether {} can make the DSI clock", source.path()));
    }
    if setup.host.pll.is_some() && setup.pll.is_none() {
        findings.unchecked.push(
            "whether the video PLL can make the clock, since the tree does not set its rate".into(),
        );
    }
    offers
}

/// Reports the obstacles of the first mode that has any. They are errors if the display would start
/// with no mode, or with one that is sent wrongly.
fn report(
    panel: &Subject<'_>,
    setup: &HostSetup<'_>,
    links: u32,
    offers: &[OfferedMode],
    findings: &mut Findings,
) {
    let starting = offers.iter().find(|offer| !offer.is_dropped());
    let is_dark = starting.is_none_or(|offer| offer.shown == Some(false));
    let mut faulty = offers.iter().filter(|offer| !offer.obstacles.is_empty());
    let Some(offer) = starting.filter(|_| is_dark).or(faulty.next()) else {
        return;
    };
    let label = if panel.node.child_named("panel-timing").is_some() {
        "panel-timing"
    } else {
        "modes"
    };
    let (path, hz) = (setup.node.path(), decimal(offer.mode.rate().0, 3));
    for obstacle in &offer.obstacles {
        let outcome = match obstacle.effect {
            Effect::Dropped if starting.is_none() => {
                "drops the mode at {} Hz and leaves the connector with no mode"
            }
            Effect::Dropped => "drops the mode at {} Hz",
            Effect::Garbled => "cannot show the mode at {} Hz",
            Effect::Doubtful => "may not show the mode at {} Hz",
        };
        let other_clock = obstacle
            .is_clock
            .then(|| other_clock(panel, setup, links, &offer.mode));
        let remedies: Vec<_> = other_clock
            .into_iter()
            .chain(obstacle.remedy.clone())
            .collect();
        let is_fatal = is_dark && obstacle.effect != Effect::Doubtful;
        findings.add(
            if is_fatal {
                Severity::Error
            } else {
                Severity::Warning
            },
            format!(
                "{label}: {path} {}: {}; {}",
                outcome.replace("{}", &hz),
                obstacle.why,
                remedies.join(", or ")
            ),
        );
    }
}

/// Names a clock that the host can make in place of that of `mode`, and how to get it.
fn other_clock(panel: &Subject<'_>, setup: &HostSetup<'_>, links: u32, mode: &Mode) -> String {
    let clocks = setup.clocks(links);
    let target = fit::Target::of(panel.node).ok();
    let rate = target.as_ref().map_or(mode.rate(), |target| target.rate);
    let proposed = target.and_then(|target| target.propose(&clocks, rate).ok());
    let is_solved = panel.node.child_named("panel-timing").is_none() && panel.is_ours();
    match (proposed, clocks) {
        (Some(found), _)
            if is_solved
                && fit::error_ppm(&found.mode(), rate).abs() <= MAX_FIXED_ERROR_PPM.into() =>
        {
            format!("give pixel-clock-hz = <{}>", found.mode().clock_hz)
        }
        (Some(found), _) => format!(
            "take {} and the timing that tvpanel fit prints",
            mhz(found.mode().clock_hz)
        ),
        (None, Clocks::Only(all)) => match all.iter().min_by_key(|hz| hz.abs_diff(mode.clock_hz)) {
            Some(&hz) => format!(
                "take {}, the nearest that it makes, if the panel allows",
                mhz(hz)
            ),
            None => "use another host".into(),
        },
        (None, Clocks::Within(_)) => {
            "take a frame rate that needs a clock which it can make".into()
        }
    }
}
