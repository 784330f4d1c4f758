// SPDX-License-Identifier: GPL-2.0

//! Finds which of a panel's modes its host can show.

use super::{plausible, remedies, Findings, Severity, Subject};
use crate::{
    hosts::{Accepted, Effect, HostSetup, Obstacle},
    panel::timing::FASTEST_LINK_HZ,
    spec::timing::Mode,
    units::{decimal, mhz},
};

/// One of a panel's modes.
#[derive(Clone, Debug)]
pub struct OfferedMode {
    /// The mode.
    pub mode: Mode,
    /// Whether the board can show it, if that is known. In an outline of a host alone, which has no
    /// registers and no input, it says whether that host can.
    pub shown: Option<bool>,
    /// What stands in its way, or keeps it from being known.
    pub obstacles: Vec<Obstacle>,
}

impl OfferedMode {
    /// Whether the whole way to the panel can show it: controller, clock and host. [`None`] if
    /// nothing rules it out, but some of that way is not known.
    pub fn verdict(&self) -> Option<bool> {
        self.shown
            .filter(|&shown| !shown || self.obstacles.is_empty())
    }

    /// The obstacle that decides its verdict.
    pub fn reason(&self) -> Option<&Obstacle> {
        self.obstacles
            .iter()
            .min_by_key(|found| found.effect == Effect::Doubtful)
    }

    /// Adds an obstacle that has no remedy of its own.
    pub(super) fn hinder(&mut self, effect: Effect, why: &str) {
        if effect != Effect::Doubtful {
            self.shown = Some(false);
        }
        self.obstacles.push(Obstacle {
            effect,
            why: why.into(),
            remedy: None,
            is_clock: false,
        });
    }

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

/// `is_dark` says that an error has been found which rules every mode out.
pub(super) fn check(
    panel: &Subject<'_>,
    is_dark: bool,
    findings: &mut Findings,
) -> Vec<OfferedMode> {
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
    let mut stated = panel
        .stated
        .timing
        .iter()
        .flatten()
        .map(|timing| timing.figures[0].range);
    let accepted = Accepted {
        window: window.as_ref(),
        stated: stated.find(|range| range.min < range.max),
    };
    for offer in &mut offers {
        offer.obstacles = setup.obstacles_for(&offer.mode, links, accepted);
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
    let doubt = unknowns(setup, links, offers.first(), findings);
    let is_outline = setup.source().is_none() && !setup.controller.has("reg");
    for (place, offer) in offers.iter_mut().enumerate() {
        if setup.host.first_mode_only && place > 0 {
            offer.hinder(Effect::Garbled, "the host always shows the first mode");
        }
        match doubt {
            _ if offer.shown == Some(false) => {}
            _ if is_dark => offer.hinder(Effect::Garbled, "a fault above rules it out"),
            Some(why) => offer.hinder(Effect::Doubtful, why),
            None => {}
        }
        if !is_outline {
            offer.shown = offer.verdict();
        }
    }
    offers
}

/// Reports what is not known of the way to the panel, and returns that in a few words.
fn unknowns(
    setup: &HostSetup<'_>,
    links: u32,
    first: Option<&OfferedMode>,
    findings: &mut Findings,
) -> Option<&'static str> {
    let doubts = first.map_or(Vec::new(), |first| setup.clock_doubts(first.mode.clock_hz));
    for doubt in &doubts {
        findings.warn(format!("clocks: {doubt}"));
    }
    let (controller, clock) = (setup.front().unknown, setup.unknown_clock(links));
    let brief = match (controller.is_some(), clock.is_some() || !doubts.is_empty()) {
        (true, true) => Some("the controller and the clock are not known"),
        (true, false) => Some("the controller is not known"),
        (false, true) => Some("the clock is not known"),
        (false, false) => None,
    };
    findings
        .unchecked
        .extend(controller.into_iter().chain(clock));
    brief
}

/// Reports the obstacles of the first mode that has any. They are errors if the display would start
/// with no mode, or with one that is sent wrongly.
fn report<'a>(
    panel: &Subject<'a>,
    setup: &HostSetup<'a>,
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
                remedies::of(panel, setup, links, &offer.mode, obstacle)
            ),
        );
    }
}
