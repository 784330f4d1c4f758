// SPDX-License-Identifier: GPL-2.0

//! What keeps a host from showing a mode.

use super::{
    controllers::{FRAME, LINE, SYNC_AND_BACK},
    Accepted, Field, HostSetup,
};
use crate::{
    panel::timing::{self, FASTEST_LINK_HZ},
    spec::timing::{Mode, Window},
    units::mhz,
};

/// What a host does with a mode that it cannot show as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It leaves the mode out of the connector's list.
    Dropped,
    /// It offers the mode, and sends something else.
    Garbled,
    /// It offers the mode, which may work.
    Doubtful,
}

/// One reason why a host cannot show a mode as it is.
#[derive(Clone, Debug)]
pub struct Obstacle {
    /// What happens.
    pub effect: Effect,
    /// The reason.
    pub why: String,
    /// What would mend it on the host's side, if anything would.
    pub remedy: Option<String>,
    /// Whether another clock would mend it.
    pub is_clock: bool,
}

pub(super) fn clock_obstacle(effect: Effect, why: String, remedy: Option<String>) -> Obstacle {
    Obstacle {
        effect,
        why,
        remedy,
        is_clock: true,
    }
}

pub(super) fn other_obstacle(effect: Effect, why: String, remedy: String) -> Obstacle {
    Obstacle {
        is_clock: false,
        ..clock_obstacle(effect, why, Some(remedy))
    }
}

impl HostSetup<'_> {
    /// All that keeps the host from showing `mode` on this many links as it is.
    ///
    /// `window` is what the panel accepts, if that is known.
    pub fn obstacles(&self, mode: &Mode, links: u32, window: Option<&Window>) -> Vec<Obstacle> {
        self.obstacles_for(
            mode,
            links,
            Accepted {
                window,
                stated: None,
            },
        )
    }

    pub(crate) fn obstacles_for(
        &self,
        mode: &Mode,
        links: u32,
        accepted: Accepted<'_>,
    ) -> Vec<Obstacle> {
        let mut found = Vec::from_iter(self.clock_limit(mode, links));
        found.extend(self.lane_limit(mode).or_else(|| self.dsi_limit(mode)));
        if found.iter().all(|found| found.effect == Effect::Doubtful) {
            found.extend(self.source_limit(mode, links, accepted));
        }
        let fields = self.fields();
        let parts = timing::NAMES.into_iter().zip(timing::figures(mode));
        let sums = [
            (SYNC_AND_BACK, mode.h.sync.saturating_add(mode.h.back)),
            (LINE, mode.h.total()),
            (FRAME, mode.v.total()),
        ];
        for (name, value) in parts.chain(sums) {
            let broken = fields.iter().find(|(field, _)| {
                let own = value / if field.per_link { links.max(1) } else { 1 };
                field.name == name && (!field.range.contains(own) || own % field.step != 0)
            });
            if let Some((field, whose)) = broken {
                let remedy = match name.ends_with("active") {
                    true => format!("use another {whose}"),
                    false if name.ends_with("total") => "shorten the blanking".into(),
                    false => "share the blanking out differently".into(),
                };
                let field = Field {
                    per_link: field.per_link && links > 1,
                    ..*field
                };
                let why = format!("{name} is {value}, and the {whose} takes {}", field.limit());
                found.push(other_obstacle(field.beyond, why, remedy));
            }
        }
        let padding = mode.h.active.wrapping_neg() % self.host.width_step;
        if padding > mode.h.front {
            let why = format!(
                "the host takes {padding} pixels from a front porch of {}",
                mode.h.front
            );
            found.push(other_obstacle(
                Effect::Garbled,
                why,
                "lengthen hfront-porch".into(),
            ));
        }
        found
    }

    fn clock_limit(&self, mode: &Mode, links: u32) -> Option<Obstacle> {
        let limits = self.host.clock?;
        let (khz, max) = (mode.clock_hz / 1000, limits.max_khz[usize::from(links > 1)]);
        let (side, limit) = match khz {
            _ if khz < limits.min_khz => ("at least", limits.min_khz),
            _ if khz > max => ("at most", max),
            _ => return None,
        };
        let why = format!(
            "the clock is {}, and on {links} link(s) the host takes {side} {}",
            mhz(mode.clock_hz),
            mhz(limit * 1000)
        );
        // No panel takes such a clock on one link, so a lower frame rate is not what it lacks.
        if links == 1 && khz > max && mode.clock_hz > FASTEST_LINK_HZ {
            let remedy = match self.host.second_link() {
                Some(how) => format!("such a clock needs a second link, so add {how}"),
                None => {
                    "such a clock needs a second link, which this host lacks; use another".into()
                }
            };
            return Some(other_obstacle(limits.beyond, why, remedy));
        }
        let two = self
            .host
            .second_link()
            .filter(|_| khz > max && khz <= limits.max_khz[1]);
        let remedy = two.map(|how| format!("if the panel has two links, add {how}"));
        Some(clock_obstacle(limits.beyond, why, remedy))
    }

    fn dsi_limit(&self, mode: &Mode) -> Option<Obstacle> {
        let (lanes, max_mhz) = (self.lanes()?, self.host.dsi?.max_mhz?);
        let needed = |lanes| u64::from(mode.clock_hz) * 12 / u64::from(lanes);
        let fits = |&lanes: &u32| needed(lanes) <= u64::from(max_mhz) * 1_000_000;
        if fits(&lanes) {
            return None;
        }
        let why = format!(
            "{lanes} lane(s) need a DSI clock of {}, and the bridge takes {max_mhz} MHz",
            mhz(needed(lanes))
        );
        let remedy = (lanes..=4)
            .find(fits)
            .map(|lanes| format!("wire and list {lanes} data-lanes"));
        Some(clock_obstacle(Effect::Garbled, why, remedy))
    }
}
