// SPDX-License-Identifier: GPL-2.0

//! Which pixel clocks a host can make on one board.

use super::{
    controllers::{RASPBERRY_PI_DSI, SAMSUNG_DSI},
    entry::{Clocking, Serial},
    HostSetup, Pll,
};
use crate::{
    spec::units::Range,
    tree::{clock, Reference, TreeNode},
    units::mhz,
};

/// LVDS sends this many bits on each pair in one cycle of a link's clock.
pub(super) const BITS: u32 = 7;
/// A DSI link carries this many bits for each pixel.
pub(super) const DSI_BITS: u32 = 24;
/// Fixes the bit rate of a Samsung DSI host's lanes, which otherwise follows the mode.
pub(super) const BURST: &str = "samsung,burst-clock-frequency";
/// No panel's clock is below this, which ends the lists of divided clocks.
const SLOWEST_HZ: u32 = 5_000_000;

/// The pixel clocks that a host can make, all links together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Clocks {
    /// Only these, the fastest first.
    Only(Vec<u32>),
    /// Any in this range, as far as the tree shows.
    Within(Range),
}

/// What decides the pixel clock on one board.
pub(super) enum Source {
    /// It follows the mode.
    Any,
    /// The tree does not show it, for this reason.
    Unknown(String),
    /// It is `hz` whatever the mode's is.
    Fixed {
        hz: u32,
        cause: String,
        remedy: Option<String>,
    },
    /// The video PLL, which runs at this rate, is divided by whole numbers.
    Pll(u32),
    /// A Raspberry Pi's DSI host divides `fastest` by whole numbers, if PLLD has this many GHz.
    RaspberryPi { fastest: u32, ghz: u32 },
    /// The DSI lanes have a fixed rate, which makes this clock.
    Burst(u32),
}

impl Pll {
    /// Whether an entry of `assigned-clocks` is this PLL.
    pub fn is(&self, (provider, id): &Reference<'_>) -> bool {
        provider.is_compatible(self.provider) && matches!(id[..], [id] if self.ids.contains(&id))
    }
}

impl<'a> HostSetup<'a> {
    /// Searches the tree for the rate of the host's PLL, and the node that sets it.
    pub(super) fn find_pll(&self) -> Option<(u32, TreeNode<'a>)> {
        let pll = self.host.pll?;
        let clocks = clock::list;
        let parents = clocks(self.node, "assigned-clock-parents");
        for (clock, parent) in clocks(self.node, "assigned-clocks").iter().zip(&parents) {
            let serial = clock
                .as_ref()
                .is_some_and(|clock| clock.1 == [pll.serial_id]);
            if serial && parent.as_ref().is_some_and(|parent| !pll.is(parent)) {
                return None;
            }
        }
        let rates = self.node.tree().nodes().filter_map(|node| {
            let entries = clocks(node, "assigned-clocks").into_iter();
            let mut entries = entries.zip(node.cells("assigned-clock-rates"));
            let (_, hz) = entries.rfind(|(clock, hz)| {
                *hz > 0 && clock.as_ref().is_some_and(|clock| pll.is(clock))
            })?;
            node.is_enabled().then_some((hz, node))
        });
        // Each node sets its rates as it probes. The host and its display controller come last.
        let source = self.source();
        rates.max_by_key(|&(_, node)| (Some(node) == source, node == self.node))
    }

    /// The only rates that the host's PLL makes, the fastest first. Empty if it makes any.
    pub(crate) fn pll_rates(&self) -> &'static [u32] {
        match self.host.entry().clocking {
            Clocking::Pll(rates) => rates,
            _ => &[],
        }
    }

    /// What decides the clock of a mode that asks for `wanted` on this many links.
    pub(super) fn clock_source(&self, wanted: u32, links: u32) -> Source {
        let unknown = |why: &str| Source::Unknown(why.into());
        let unseen = || unknown("the tree does not show which rates its source makes");
        let fixed = |hz, cause| Source::Fixed {
            hz,
            cause,
            remedy: None,
        };
        if let Some((serial_hz, hz)) = self.fixed_serial(links) {
            return fixed(hz, format!("the serial clock, a fixed {},", mhz(serial_hz)));
        }
        match self.host.entry().clocking {
            Clocking::Unseen => unseen(),
            Clocking::Own => Source::Any,
            Clocking::Pll(rates) => match self.pll.filter(|_| !self.is_off_pll()) {
                // The PLL's driver rounds down, as far as it can.
                Some((hz, _)) => {
                    let listed = rates.iter().find(|&&rate| rate <= hz).or(rates.last());
                    Source::Pll(listed.copied().unwrap_or(hz))
                }
                None => unknown("the tree does not feed it from the video PLL at a set rate"),
            },
            Clocking::Imx6Parent => self.imx6_source(wanted, links),
            Clocking::Forced => {
                let is_fast = links > 1 && wanted / 1000 > 100_000;
                fixed(
                    if is_fast { 148_500_000 } else { 74_250_000 },
                    "NXP's driver".into(),
                )
            }
            Clocking::Controller => match self.fixed_controller() {
                Some((hz, cause)) => fixed(hz, format!("{cause},")),
                None => unseen(),
            },
            Clocking::DividesDsi(_) | Clocking::RecoversDsi => {
                let known = self.dsi_source();
                known.unwrap_or_else(|| unknown("the rates that the DSI host makes are not known"))
            }
        }
    }

    /// The rate of the serial clock, if the tree fixes it, and the pixel clock that it gives.
    fn fixed_serial(&self, links: u32) -> Option<(u32, u32)> {
        let (name, links) = match self.host.entry().serial? {
            Serial::PerLink(name) => (name, links),
            Serial::Whole(name) => (name, 1),
        };
        let hz = clock::fixed_hz(self.with("clocks")?, name)?;
        // One that is too slow for any panel only stands in for a clock controller.
        (hz / BITS >= SLOWEST_HZ).then_some((hz, (hz / BITS).saturating_mul(links)))
    }

    /// The rate of the display controller's pixel clock, if the tree fixes it, and that in words.
    fn fixed_controller(&self) -> Option<(u32, String)> {
        let (known, node) = self.front().known.pop()?;
        let hz = clock::fixed_hz(node?, known.pixel_clock?)?;
        Some((
            hz,
            format!("the clock of {}, a fixed {}", node?.path(), mhz(hz)),
        ))
    }

    fn dsi_source(&self) -> Option<Source> {
        let (host, lanes) = (self.source()?, self.lanes()?);
        if host.is_any_of(&RASPBERRY_PI_DSI) {
            // These are the rates that the firmware is taken to set.
            let is_pi4 = host
                .ancestry()
                .any(|node| node.is_any_of(&["brcm,bcm2711", "brcm,bcm2711-dsi1"]));
            let ghz = if is_pi4 { 3 } else { 2 };
            return Some(Source::RaspberryPi {
                fastest: ghz * 1_000_000_000 / (DSI_BITS / lanes),
                ghz,
            });
        }
        match host.cell(BURST).filter(|&hz| hz > 0) {
            Some(_) if self.host.entry().clocking == Clocking::RecoversDsi => {
                Some(Source::Unknown(format!(
                    "the bridge has to recover it from lanes that {BURST} fixes"
                )))
            }
            Some(hz) => Some(Source::Burst(hz / (DSI_BITS / lanes))),
            None => host.is_any_of(&SAMSUNG_DSI).then_some(Source::Any),
        }
    }

    /// What keeps the clock from being known, if anything does.
    pub(crate) fn unknown_clock(&self, links: u32) -> Option<String> {
        let why = match self.clock_source(u32::MAX, links) {
            Source::Unknown(why) => why,
            Source::RaspberryPi { ghz, .. } => {
                format!("the firmware sets PLLD, and {ghz} GHz is only an assumption")
            }
            _ => return None,
        };
        Some(format!("the pixel clock that the board makes, since {why}"))
    }

    /// What may move the clock `wanted` although the host can make it, each with its remedy.
    pub(crate) fn clock_doubts(&self, wanted: u32) -> Vec<String> {
        let shared = self.pll_rival().map(|(rival, remedy)| {
            format!(
                "{} retunes the same PLL for its own mode, which moves the panel's clock; disable \
                 it, or {remedy}",
                rival.path()
            )
        });
        let is_apart = self.host.entry().clocking != Clocking::Controller;
        let fixed = self
            .fixed_controller()
            .filter(|(hz, _)| is_apart && hz / 1000 != wanted / 1000);
        let fixed = fixed.map(|(_, what)| {
            let wanted = mhz(wanted);
            format!("{what}, is not the mode's {wanted}; measure the frame rate on the board")
        });
        shared.into_iter().chain(fixed).collect()
    }

    /// The fastest pixel clock that the DSI lanes carry.
    pub(super) fn dsi_max_hz(&self) -> Option<u32> {
        Some(self.host.dsi?.max_mhz? * self.lanes()? * 1_000_000 / 12)
    }

    /// The clocks that the host can make for this many links.
    pub fn clocks(&self, links: u32) -> Clocks {
        let mut range = Range::new(0, self.dsi_max_hz().unwrap_or(u32::MAX));
        if let Some(limits) = self.host.clock {
            let khz = Range::new(limits.min_khz, limits.max_khz[usize::from(links > 1)]);
            range = range.within(khz.times(1000));
        }
        let only = |hz: u32| {
            // Two links need whole kHz each, and the i.MX6 halves a clock that is a little too slow.
            let hz = if links > 1 {
                hz.div_ceil(2000).saturating_mul(2000)
            } else {
                hz / 1000 * 1000
            };
            Clocks::Only(Vec::from_iter(range.contains(hz).then_some(hz)))
        };
        let fastest = match self.clock_source(u32::MAX, links) {
            // The tree has yet to choose one of the PLL's rates.
            Source::Unknown(_) if !self.pll_rates().is_empty() => {
                let all = self
                    .pll_rates()
                    .iter()
                    .map(|rate| rate / BITS / 1000 * 1000);
                return Clocks::Only(all.filter(|&hz| range.contains(hz)).collect());
            }
            Source::Any | Source::Unknown(_) => return Clocks::Within(range),
            Source::Fixed { hz, .. } | Source::Burst(hz) => return only(hz),
            Source::Pll(hz) => hz / BITS,
            Source::RaspberryPi { fastest, .. } => fastest,
        };
        // DRM counts in kHz, and the Raspberry Pi rounds up, so the remainder is dropped.
        let divided = (1..).map(|divider| fastest / divider / 1000 * 1000);
        let divided = divided.take_while(|&hz| hz >= SLOWEST_HZ);
        Clocks::Only(divided.filter(|&hz| range.contains(hz)).collect())
    }
}
