// SPDX-License-Identifier: GPL-2.0

//! What a timing is fitted to: all that is known of a panel's limits, and of its host's.

use super::cells;
use crate::{
    hosts::{Clocks, Effect, Field, HostSetup, Linux},
    panel::{
        self,
        timing::{self, PanelTiming},
        StatedVideo,
    },
    spec::{dt::Config, model::Model, timing::Window, units::MilliHertz},
    tree::TreeNode,
    units::{decimal, mhz},
};

/// The most clocks that are tried when one is proposed.
const MAX_TRIES: usize = 64;
/// The step between the clocks that are proposed to a host that makes any.
const STEP_HZ: u32 = 250_000;

/// What bounds a panel's timing.
#[derive(Clone, Debug)]
enum Bounds {
    /// Its datasheet's table.
    Window(Box<Window>),
    /// A `panel-timing`, with or without least and greatest values.
    Cells(Box<PanelTiming>),
}

/// A panel to fit a timing to.
#[derive(Clone)]
pub struct Target<'a> {
    /// The model's name, or the path of the node.
    pub name: String,
    /// The rate of its preferred mode.
    pub rate: MilliHertz,
    /// The clock of that mode.
    clock_hz: u32,
    links: u32,
    bounds: Bounds,
    /// The node's own timing, whose polarities are kept.
    known: Option<PanelTiming>,
    setup: Option<HostSetup<'a>>,
}

impl<'a> Target<'a> {
    /// A model, on no particular board.
    pub fn model(model: &Model) -> Target<'a> {
        let mode = *model.modes().first();
        Target {
            name: model.name.into(),
            rate: mode.rate(),
            clock_hz: mode.clock_hz,
            links: model.window.links,
            bounds: Bounds::Window(model.window.into()),
            known: None,
            setup: None,
        }
    }

    /// The panel that a node describes, for this driver or for another.
    pub fn of(node: TreeNode<'a>) -> Result<Target<'a>, String> {
        Target::in_linux(node, None)
    }

    /// Does what [`Target::of`] does, with the host as this series has it, or else the newest.
    pub fn in_linux(node: TreeNode<'a>, linux: Option<Linux>) -> Result<Target<'a>, String> {
        Target::behind(
            node,
            HostSetup::in_linux(node, linux.unwrap_or(Linux::NEWEST)),
        )
    }

    /// The panel that a node describes, behind this host.
    pub(crate) fn behind(
        node: TreeNode<'a>,
        setup: Option<HostSetup<'a>>,
    ) -> Result<Target<'a>, String> {
        let (path, stated) = (node.path(), StatedVideo::read(node));
        let ours = panel::matching(node);
        let model = ours.and_then(|ours| ours.model);
        let known = stated
            .timing
            .transpose()
            .map_err(|why| format!("{path}: {why}"))?;
        let config = match ours.map(|ours| Config::parse(&node, ours.model)) {
            Some(Ok(config)) => Some(config),
            // What else is wrong with the node does not matter, unless it hides the window.
            Some(Err(why)) if model.is_none() && node.child_named("timing-window").is_some() => {
                return Err(format!("{path}: {why}"));
            }
            _ => None,
        };
        let window = config
            .as_ref()
            .and_then(|config| config.window)
            .or(model.map(|model| model.window));
        let first = config.map(|config| *config.modes.first());
        let first = first
            .or(model.map(|model| *model.modes().first()))
            .or(known.as_ref().map(PanelTiming::mode));
        let bounds = match window {
            Some(window) => Some(Bounds::Window(window.into())),
            None => known.clone().map(|timing| Bounds::Cells(timing.into())),
        };
        let (Some(bounds), Some(first)) = (bounds, first) else {
            return Err(format!(
                "{path} has no timing-window and no panel-timing to fit; add one"
            ));
        };
        let sent = setup.as_ref().and_then(|setup| setup.links().ok());
        let given = window.map(|window| window.links).or(stated.links);
        Ok(Target {
            name: model.map_or(path, |model| model.name.into()),
            rate: first.rate(),
            clock_hz: first.clock_hz,
            links: given
                .unwrap_or(1)
                .max(sent.filter(|_| window.is_none()).unwrap_or(1)),
            bounds,
            known,
            setup,
        })
    }

    /// The clocks that the panel's host can make, if the host is known.
    pub fn host_clocks(&self) -> Option<Clocks> {
        Some(self.setup.as_ref()?.clocks(self.links))
    }

    fn fields(&self) -> Vec<Field> {
        let all = self.setup.iter().flat_map(HostSetup::fields);
        all.map(|(field, _)| field).collect()
    }

    fn fit_exactly(&self, clock_hz: u64, rate: MilliHertz) -> Result<PanelTiming, String> {
        match &self.bounds {
            Bounds::Cells(timing) => cells::fit(timing, self.links, &self.fields(), clock_hz, rate),
            Bounds::Window(window) => {
                let mut found =
                    PanelTiming::exact(timing::figures(&super::fit(window, clock_hz, rate)?));
                found.levels = self
                    .known
                    .as_ref()
                    .map_or(found.levels, |known| known.levels);
                Ok(found)
            }
        }
    }

    /// Returns a timing with this pixel clock, which counts all links, or why there is none.
    pub fn fit(&self, clock_hz: u64, rate: MilliHertz) -> Result<PanelTiming, String> {
        self.fit_exactly(clock_hz, rate).map_err(|why| {
            // LVDS sends seven bits in each cycle of a link's clock, and clock trees show that rate.
            let (per_link, links) = (clock_hz / 7000 * 1000, u64::from(self.links));
            if self.fit_exactly(per_link * links, rate).is_ok() {
                let (each, all) = (decimal(per_link, 6), per_link * links);
                format!("{why}; this seems to be the serial clock, 7 x {each} MHz, so give --clock {all}")
            } else if matches!(self.bounds, Bounds::Cells(_)) && self.fit_exactly(clock_hz.saturating_mul(links), rate).is_ok() {
                format!("{why}; the clock seems to be per link, so multiply it by {links}")
            } else {
                why
            }
        })
    }

    /// Returns a timing on the one of `clocks` that is nearest to the panel's own, and fits.
    pub fn propose(&self, clocks: &Clocks, rate: MilliHertz) -> Result<PanelTiming, String> {
        let wanted = u64::from(self.clock_hz) * u64::from(rate.0) / u64::from(self.rate.0.max(1));
        let wanted = u32::try_from(wanted).unwrap_or(u32::MAX);
        let (mut candidates, made) = match clocks {
            Clocks::Only(all) => {
                let names: Vec<_> = all.iter().take(4).map(|&hz| mhz(hz)).collect();
                let more = if all.len() > 4 {
                    " and slower ones"
                } else {
                    ""
                };
                (
                    all.clone(),
                    if all.is_empty() {
                        "no usable clock".into()
                    } else {
                        names.join(", ") + more
                    },
                )
            }
            Clocks::Within(range) => {
                let own = range.nearest(wanted);
                let steps = (0..MAX_TRIES as u32)
                    .map(|step| (own / STEP_HZ + step).saturating_sub(MAX_TRIES as u32 / 2));
                let all = steps
                    .map(|step| step.saturating_mul(STEP_HZ))
                    .chain([own / 1000 * 1000]);
                let made = match range.max {
                    u32::MAX => "any clock".into(),
                    max => format!("{} to {}", decimal(range.min, 6), mhz(max)),
                };
                (all.filter(|&hz| range.contains(hz)).collect(), made)
            }
        };
        candidates.sort_by_key(|hz| hz.abs_diff(wanted));
        let mut fitted = candidates
            .into_iter()
            .take(MAX_TRIES)
            .flat_map(|hz| self.fit_exactly(hz.into(), rate));
        let found = fitted.find(|timing| {
            self.obstacles(timing)
                .all(|found| found.0 == Effect::Doubtful)
        });
        found.ok_or(format!(
            "the host makes {made}, and none of that gives {} Hz on this panel",
            decimal(rate.0, 3)
        ))
    }

    fn obstacles(&self, timing: &PanelTiming) -> impl Iterator<Item = (Effect, String)> {
        let setup = self.setup.as_ref();
        let found = setup.map(|setup| setup.obstacles(&timing.mode(), self.links, None));
        found
            .into_iter()
            .flatten()
            .map(|found| (found.effect, found.why))
    }

    /// What a user of `timing` should know.
    pub fn caveats(&self, timing: &PanelTiming) -> Vec<String> {
        let unknown = match &self.bounds {
            Bounds::Window(_) => None,
            Bounds::Cells(known) => {
                match (cells::limits_clock(known), cells::limits_blanking(known)) {
                    (true, true) => None,
                    (true, false) => Some("totals"),
                    (false, true) => Some("clock"),
                    (false, false) => Some("clock and totals"),
                }
            }
        };
        let unknown = unknown.map(|what| {
            format!(
                "the limits of the panel's {what} are unknown; compare these with its datasheet"
            )
        });
        let setup = self.setup.as_ref();
        let doubts = setup
            .into_iter()
            .flat_map(|setup| setup.clock_doubts(timing.mode().clock_hz));
        let host = self.obstacles(timing).map(|(_, why)| why).chain(doubts);
        let host = host.map(|why| format!("on this board, {why}"));
        let clock = setup.and_then(|setup| setup.unknown_clock(self.links));
        let clock = clock.map(|what| format!("measure {what}"));
        unknown.into_iter().chain(host).chain(clock).collect()
    }
}
