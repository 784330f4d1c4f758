// SPDX-License-Identifier: GPL-2.0

//! What keeps a host from showing a mode.

use super::{clocks::BITS, HostSetup};
use crate::{
    panel::timing,
    spec::{
        timing::{Mode, Window},
        units::Range,
    },
    units::mhz,
};

/// A clock that is off by no more than one part in this many counts as the one asked for.
const NEAR: u32 = 200;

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

fn clock_obstacle(effect: Effect, why: String, remedy: Option<String>) -> Obstacle {
    Obstacle {
        effect,
        why,
        remedy,
        is_clock: true,
    }
}

/// How bad it is that `mode` comes out with another clock, `real`.
fn effect_of(real: u32, mode: &Mode, accepted: Option<Range>) -> Option<Effect> {
    match accepted {
        _ if real.abs_diff(mode.clock_hz) <= mode.clock_hz / NEAR => None,
        Some(range) if !range.contains(real) => Some(Effect::Garbled),
        _ => Some(Effect::Doubtful),
    }
}

impl HostSetup<'_> {
    /// All that keeps the host from showing `mode` on this many links as it is.
    ///
    /// `window` is what the panel accepts, if that is known.
    pub fn obstacles(&self, mode: &Mode, links: u32, window: Option<&Window>) -> Vec<Obstacle> {
        let mut found = Vec::from_iter(self.clock_limit(mode, links));
        found.extend(self.dsi_limit(mode));
        if found.iter().all(|found| found.effect == Effect::Doubtful) {
            found.extend(self.pll_limit(mode, links, window));
            found.extend(self.raspberry_pi_limit(mode, window));
        }
        let parts = timing::NAMES.into_iter().zip(timing::figures(mode));
        for (name, value) in parts {
            for field in self.host.fields.iter().filter(|field| field.name == name) {
                let own = if field.per_link {
                    value / links.max(1)
                } else {
                    value
                };
                if !field.range.contains(own) || own % field.step != 0 {
                    found.push(Obstacle {
                        effect: field.beyond,
                        why: format!("{name} is {value}, and the host takes {}", field.limit()),
                        remedy: Some("share the blanking out differently".into()),
                        is_clock: false,
                    });
                }
            }
        }
        let padding = mode.h.active.wrapping_neg() % self.host.width_step;
        if padding > mode.h.front {
            found.push(Obstacle {
                effect: Effect::Garbled,
                why: format!(
                    "the host takes {padding} pixels from a front porch of {}",
                    mode.h.front
                ),
                remedy: Some("lengthen hfront-porch".into()),
                is_clock: false,
            });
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

    fn pll_limit(&self, mode: &Mode, links: u32, window: Option<&Window>) -> Option<Obstacle> {
        let (pll_hz, setter) = self.pll?;
        let retuned = self.host.pll?.retuned;
        let (pll, clock) = (
            u64::from(pll_hz),
            u64::from(mode.clock_hz / 1000 * 1000).max(1),
        );
        let (bits, links) = (u64::from(BITS), u64::from(links.max(1)));
        let nearest = |hz: u64| ((pll + hz / 2) / hz.max(1)).max(1);
        let (pixel, serial) = (nearest(clock), nearest(clock * bits / links));
        let real = (pll / pixel) as u32;
        let in_step = pixel * links == serial * bits && (!retuned || pll == clock * pixel);
        let (effect, why) = if in_step {
            let effect = effect_of(real, mode, window.map(|window| window.clocks(mode)))?;
            (effect, format!("makes {} of {}", mhz(real), mhz(clock)))
        } else {
            (
                Effect::Garbled,
                format!("cannot give {BITS} x {}", mhz(clock / links)),
            )
        };
        let listed = if retuned {
            ""
        } else {
            ", if the PLL's driver lists that rate"
        };
        let remedy = format!(
            "set the PLL to {} in assigned-clock-rates of {}{listed}",
            clock * bits,
            setter.path()
        );
        Some(clock_obstacle(
            effect,
            format!("a video PLL of {} {why}", mhz(pll)),
            Some(remedy),
        ))
    }

    fn raspberry_pi_limit(&self, mode: &Mode, window: Option<&Window>) -> Option<Obstacle> {
        let fastest = self.raspberry_pi_hz()?;
        let real = fastest / (fastest / mode.clock_hz.max(1)).max(1);
        // The host stretches the front porch, so the frame rate stays and only the clock matters.
        let accepted = window.map(|window| window.clock_hz.0.range.times(window.links));
        let effect = match self.dsi_max_hz() {
            Some(max) if real > max => Effect::Garbled,
            _ => effect_of(real, mode, accepted)?,
        };
        let why = format!(
            "the Raspberry Pi's DSI host makes {} of {}, if PLLD is at 3 GHz",
            mhz(real),
            mhz(mode.clock_hz)
        );
        Some(clock_obstacle(effect, why, None))
    }
}
