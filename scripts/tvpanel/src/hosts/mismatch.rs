// SPDX-License-Identifier: GPL-2.0

//! Compares the clock that a board makes with the one that a mode asks for.

use super::{
    clocks::{Source, BITS, BURST, DSI_BITS},
    entry::Clocking,
    obstacles::{clock_obstacle, other_obstacle},
    Effect, HostSetup, Obstacle,
};
use crate::{
    spec::{
        timing::{Mode, Window},
        units::Range,
    },
    units::{decimal, mhz},
};

/// A clock that is off by no more than one part in this many counts as the one asked for.
const NEAR: u32 = 200;
/// One that is off by more than one part in this many suits no panel.
pub(crate) const FAR: u32 = 4;

/// What is known of the clocks that a panel takes in place of a mode's.
#[derive(Clone, Copy)]
pub(crate) struct Accepted<'a> {
    /// Its datasheet's table.
    pub window: Option<&'a Window>,
    /// The least and the greatest clock of its timing, if that gives them.
    pub stated: Option<Range>,
}

impl Accepted<'_> {
    /// How bad it is that `mode` comes out with the clock `real`, given the `range` of its window.
    fn effect(self, real: u32, mode: &Mode, range: Option<Range>) -> Option<Effect> {
        let off = real.abs_diff(mode.clock_hz);
        match (range, self.stated) {
            _ if off <= mode.clock_hz / NEAR => None,
            (Some(range), _) | (None, Some(range)) if !range.contains(real) => {
                Some(Effect::Garbled)
            }
            (None, Some(_)) => None,
            (None, None) if off > mode.clock_hz / FAR => Some(Effect::Garbled),
            _ => Some(Effect::Doubtful),
        }
    }

    /// Judges a clock that changes the frame rate, since the totals stay. Says what is made.
    fn same_totals(self, real: u32, mode: &Mode) -> Option<(Effect, String)> {
        let effect = self.effect(real, mode, self.window.map(|window| window.clocks(mode)))?;
        let rate = Mode {
            clock_hz: real,
            ..*mode
        }
        .rate();
        Some((
            effect,
            format!(
                "{}, which gives {} Hz",
                makes(real, mode),
                decimal(rate.0, 3)
            ),
        ))
    }

    /// Judges a clock that leaves the frame rate as it is, since the blanking takes up the change.
    fn same_rate(self, real: u32, mode: &Mode) -> Option<(Effect, String)> {
        let range = self
            .window
            .map(|window| window.clock_hz.0.range.times(window.links));
        let takes = range.or(self.stated).map_or(String::new(), |range| {
            format!(
                ", and the panel takes {} to {}",
                decimal(range.min, 6),
                mhz(range.max)
            )
        });
        Some((self.effect(real, mode, range)?, makes(real, mode) + &takes))
    }
}

fn makes(real: u32, mode: &Mode) -> String {
    format!("makes {} of {}", mhz(real), mhz(mode.clock_hz))
}

impl HostSetup<'_> {
    /// Finds a bridge whose divider suits another number of lanes.
    pub(super) fn lane_limit(&self, mode: &Mode) -> Option<Obstacle> {
        let Clocking::DividesDsi(Some(suited)) = self.host.entry().clocking else {
            return None;
        };
        let lanes = self.lanes().filter(|&lanes| lanes != suited)?;
        let real = (mode.clock_hz / lanes).saturating_mul(suited);
        let why = format!(
            "its driver divides the DSI clock as for {suited} lanes, and so on {lanes} {}",
            makes(real, mode)
        );
        Some(other_obstacle(
            Effect::Garbled,
            why,
            format!("wire and list {suited} data-lanes"),
        ))
    }

    /// Finds a source of the clock that does not make the mode's.
    pub(super) fn source_limit(
        &self,
        mode: &Mode,
        links: u32,
        accepted: Accepted<'_>,
    ) -> Option<Obstacle> {
        match self.clock_source(mode.clock_hz, links) {
            Source::Any | Source::Unknown(_) => None,
            Source::Fixed { hz, cause, remedy } => {
                let (effect, makes) = accepted.same_totals(hz, mode)?;
                Some(clock_obstacle(effect, format!("{cause} {makes}"), remedy))
            }
            Source::Burst(hz) => {
                let (effect, makes) = accepted.same_rate(hz, mode)?;
                // Slower lanes cannot carry a line in its time.
                let effect = if hz < mode.clock_hz {
                    Effect::Garbled
                } else {
                    effect
                };
                let why = format!("the fixed rate of the DSI lanes {makes}");
                let bits = u64::from(mode.clock_hz) * u64::from(DSI_BITS / self.lanes()?);
                let remedy = format!(
                    "remove {BURST} from {}, or set it to {bits}",
                    self.source()?.path()
                );
                Some(other_obstacle(effect, why, remedy))
            }
            Source::Pll(hz) => self.pll_limit(hz, mode, links, accepted),
            Source::RaspberryPi { fastest, ghz } => {
                self.raspberry_pi_limit(fastest, ghz, mode, accepted)
            }
        }
    }

    fn pll_limit(
        &self,
        pll_hz: u32,
        mode: &Mode,
        links: u32,
        accepted: Accepted<'_>,
    ) -> Option<Obstacle> {
        let (assigned, setter) = self.pll?;
        let retuned = self.host.pll?.retuned;
        let (pll, clock) = (
            u64::from(pll_hz),
            u64::from(mode.clock_hz / 1000 * 1000).max(1),
        );
        let (bits, links) = (u64::from(BITS), u64::from(links.max(1)));
        let nearest = |hz: u64| ((pll + hz / 2) / hz.max(1)).max(1);
        let (pixel, serial) = (nearest(clock), nearest(clock * bits / links));
        let in_step = pixel * links == serial * bits && (!retuned || pll == clock * pixel);
        let (effect, why) = match in_step {
            true => accepted.same_totals((pll / pixel) as u32, mode)?,
            false => (
                Effect::Garbled,
                format!("cannot give {BITS} x {}", mhz(clock / links)),
            ),
        };
        // A rate that the PLL lacks is the tree's fault, even if the panel bears the result.
        let (effect, pll) = match assigned.abs_diff(pll_hz) > assigned / NEAR {
            true => (
                Effect::Garbled,
                format!(
                    "the video PLL makes only the rates in its table, so {} becomes {}, and that",
                    mhz(assigned),
                    mhz(pll)
                ),
            ),
            false => (effect, format!("a video PLL of {}", mhz(pll))),
        };
        let wanted = clock * bits;
        let is_near = |rate: &u64| {
            let divided = rate / ((rate + wanted / 2) / wanted).max(1);
            divided.abs_diff(wanted) <= wanted / u64::from(NEAR)
        };
        let rate = match self.pll_rates() {
            [] => Some(wanted),
            rates => rates.iter().map(|&rate| u64::from(rate)).rfind(is_near),
        };
        let path = setter.path();
        let remedy =
            rate.map(|rate| format!("set the PLL to {rate} in assigned-clock-rates of {path}"));
        Some(clock_obstacle(effect, format!("{pll} {why}"), remedy))
    }

    fn raspberry_pi_limit(
        &self,
        fastest: u32,
        ghz: u32,
        mode: &Mode,
        accepted: Accepted<'_>,
    ) -> Option<Obstacle> {
        let real = fastest / (fastest / mode.clock_hz.max(1)).max(1);
        let (effect, makes) = match self.dsi_max_hz() {
            Some(max) if real > max => (Effect::Garbled, makes(real, mode)),
            _ => accepted.same_rate(real, mode)?,
        };
        let why = format!("with PLLD at {ghz} GHz, the Raspberry Pi's DSI host {makes}");
        Some(clock_obstacle(effect, why, None))
    }
}
