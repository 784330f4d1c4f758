// SPDX-License-Identifier: GPL-2.0

//! Puts a host's entry into words, for `tvpanel hosts`, the manual and the remedies.

use super::{entry::Clocking, Effect, Host, Linux, LvdsOrder, MappingFrom, Need, Pairing};
use crate::{spec::transmitter::AtProbe, units::decimal};
use std::fmt;

impl fmt::Display for Need {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Need::Parent(compatible) => write!(f, "a \"{compatible}\" parent"),
            Need::Clock(name) => write!(f, "the clock \"{name}\""),
            Need::Reset(name) => write!(f, "the reset \"{name}\""),
            Need::Phy(name) => write!(f, "the PHY \"{name}\""),
            Need::Property(name) | Need::Output(name) => f.write_str(name),
            Need::Engine(end) => write!(f, "an enabled {}", end.trim_start_matches('-')),
            Need::PanelCompatible(name) => write!(f, "\"{name}\" in the panel's compatible"),
        }
    }
}

impl fmt::Display for Effect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Effect::Dropped => "dropped",
            Effect::Garbled => "sent wrongly",
            Effect::Doubtful => "tried",
        })
    }
}

impl Host {
    /// The headings of [`Host::facts`].
    pub const TOPICS: [&'static str; 5] = ["Links", "Mappings", "Modes", "LVDS runs", "Needs"];

    /// The entry in words, one text for each of [`Host::TOPICS`].
    pub fn facts(&self) -> [String; 5] {
        let mut facts = self.own_facts();
        if let Some((last, earlier)) = self.earlier() {
            for (now, then) in facts.iter_mut().zip(earlier.own_facts()) {
                let is_gone = |part: &&str| !now.split("; ").any(|kept| kept == *part);
                let gone: Vec<_> = then.split("; ").filter(is_gone).collect();
                if !gone.is_empty() {
                    let series = Linux::list(&last.and_older(), "and");
                    *now += &format!("; in Linux {series}: {}", gone.join(", "));
                }
            }
        }
        facts
    }

    fn own_facts(&self) -> [String; 5] {
        let lanes = self.dsi.map(|_| "data-lanes".to_string());
        let needs = lanes
            .into_iter()
            .chain(self.needs.iter().map(Need::to_string));
        let facts = [
            self.link_facts(),
            self.mapping_facts(),
            self.mode_facts(),
            self.order_facts(),
            needs.collect(),
        ];
        facts.map(|parts| {
            if parts.is_empty() {
                "nothing to note".into()
            } else {
                parts.join("; ")
            }
        })
    }

    /// What a tree must have for the host to send two links, if it can.
    pub fn second_link(&self) -> Option<String> {
        let second = self.outputs.last().unwrap_or(&0);
        Some(match self.pairing {
            Pairing::Never | Pairing::Unseen => return None,
            Pairing::Marks { .. } if self.outputs.len() == 1 => {
                "the second channel and marked ports on the panel".into()
            }
            Pairing::Marks { .. } => format!("port@{second} and marked ports on the panel"),
            Pairing::SecondPort => format!("port@{second}"),
            Pairing::Property(name, "") => name.into(),
            Pairing::Property(name, value) => format!("{name} = \"{value}\""),
            Pairing::Companion { property, .. } => {
                format!("{property} and marked ports on the panel")
            }
        })
    }

    fn link_facts(&self) -> Vec<String> {
        let one = match self.outputs {
            [] => "one".into(),
            [first, second] if self.second_alone => format!("one on port@{first} or port@{second}"),
            [first, ..] => format!("one on port@{first}"),
        };
        let order = if self.swaps {
            "in either order"
        } else {
            "odd pixels first"
        };
        let two = self
            .second_link()
            .map(|how| format!("two with {how}, {order}"));
        let split =
            (self.pairing == Pairing::Unseen).then(|| "two if the encoder splits them".into());
        [one].into_iter().chain(two).chain(split).collect()
    }

    fn mapping_facts(&self) -> Vec<String> {
        let mut facts = vec![match self.mappings {
            [] => "as the board is wired".into(),
            names => names.join(", "),
        }];
        facts.extend(self.mirrors.then(|| "data-mirror".into()));
        facts.extend(match self.mapping_from {
            MappingFrom::Driver => None,
            MappingFrom::Channel => Some("fsl,data-mapping overrides the panel's".into()),
            MappingFrom::Node => Some("18 bits unless the panel's node has data-mapping".into()),
        });
        facts
    }

    fn mode_facts(&self) -> Vec<String> {
        let mut facts = Vec::new();
        if let Some(clock) = self.clock {
            let [one, two] = clock.max_khz.map(|khz| decimal(khz, 3));
            let mut text = match clock.min_khz {
                0 => format!("up to {one} MHz"),
                khz if khz == clock.max_khz[0] => format!("{one} MHz"),
                khz => format!("{} to {one} MHz", decimal(khz, 3)),
            };
            if one != two && self.pairing != Pairing::Never {
                text += &format!(", or {two} on two links");
            }
            facts.push(format!("{text} (others are {})", clock.beyond));
        }
        facts.extend(
            self.pll
                .map(|_| "the video PLL divided by a multiple of 7".into()),
        );
        facts.extend(match self.entry().clocking {
            Clocking::Pll(rates @ [_, ..]) => Some(format!("that PLL has {} rates", rates.len())),
            Clocking::Imx6Parent => Some("68.571 MHz a link if the LDB's parent is PLL3".into()),
            Clocking::Forced => {
                Some("always 74.25 MHz, or 148.5 for a mode above 100 on two links".into())
            }
            Clocking::DividesDsi(Some(lanes)) => {
                Some(format!("the right clock only on {lanes} lanes"))
            }
            _ => None,
        });
        let lane_mhz = self.dsi.and_then(|dsi| dsi.max_mhz);
        facts.extend(lane_mhz.map(|mhz| format!("a DSI clock up to {mhz} MHz")));
        let controller = self.entry().controller.map_or(&[][..], |own| own.fields);
        facts.extend(
            self.fields
                .iter()
                .chain(controller)
                .map(|field| format!("{} {}", field.name, field.limit())),
        );
        let step = self.width_step;
        facts.extend((step > 1).then(|| format!("widens the picture to a multiple of {step}")));
        facts.extend(
            self.first_mode_only
                .then(|| "always the panel's first".into()),
        );
        facts
    }

    fn order_facts(&self) -> Vec<String> {
        let order = match self.order {
            LvdsOrder::Kept => "in order",
            LvdsOrder::StopsLate => "starts in order, and stops with the display controller",
            LvdsOrder::StartsEarly => "from before prepare until after unprepare",
            LvdsOrder::IfSwitched => "in order only with powerdown-gpios or a switched supply",
            LvdsOrder::Never => "never calls the panel's driver",
        };
        let ms = self.start_ms;
        let delay = (ms > 0).then(|| format!("takes at least {ms} ms of T2"));
        let probe = match self.habits().at_probe {
            AtProbe::Unknown => "may outlast the probe".into(),
            AtProbe::Stops => "stops at the probe".into(),
            AtProbe::StopsWith(pin) => format!("stops at the probe with {}", pin.to_string_lossy()),
        };
        let fault = self.entry().fault.map(Into::into);
        [order.into(), probe]
            .into_iter()
            .chain(delay)
            .chain(fault)
            .collect()
    }
}

impl super::Field {
    /// The values that the field takes, in words.
    pub(super) fn limit(&self) -> String {
        let mut text = match (self.range.min, self.range.max) {
            (0, max) => format!("up to {max}"),
            (min, u32::MAX) => format!("at least {min}"),
            (min, max) => format!("{min} to {max}"),
        };
        if self.step > 1 {
            text += &format!(" in steps of {}", self.step);
        }
        if self.per_link {
            text += " per link";
        }
        text
    }
}
