// SPDX-License-Identifier: GPL-2.0

//! From a model and a device-tree node to a checked configuration.
//!
//! DRM has C helpers for some of these properties. They are not used because they cut large
//! numbers short in silence, log lines of their own, and cannot give `tvpanel` the same verdict.

mod node;
mod ports;
mod power;
mod refusal;
mod video;
mod wiring;

use core::ffi::CStr;

use super::{
    dimming::{
        Dimming,
        WrongPeriod,
        MAX_BRIGHTNESS, //
    },
    line::{
        Line,
        Lines, //
    },
    model::{
        Converter,
        Mapping,
        Model,
        Order, //
    },
    sequence::{
        ModePins,
        Plan, //
    },
    timing::{
        Mode,
        Modes,
        Window, //
    },
    units::{
        MilliHertz,
        Range,
        Spread, //
    },
};
use node::Properties;
use ports::Ports;

pub use node::{
    Node,
    MAX_PROPERTY, //
};
pub use refusal::{
    Problem,
    Refusal, //
};
pub use video::Signals;

/// A value, or why the description is refused.
pub type Result<T> = core::result::Result<T, Refusal>;

/// The compatible of a panel that the device tree describes in full.
pub const GENERIC: &CStr = c"panel-lvds-tv";

/// The warning for [`Config::lone_port`].
pub const LONE_PORT: &str =
    "port: one port for a panel with more links; the host must split the pixels by itself";

/// The properties that a model's own figures take the place of.
const GENERIC_ONLY: [&CStr; 8] = [
    c"data-mirror",
    c"sellvds-high-mapping",
    c"vcc-range-microvolt",
    c"vbl-range-microvolt",
    c"dimming-range-hz",
    c"min-duty-percent",
    c"power-to-video-max-ms",
    c"video-off-to-power-off-max-ms",
];

/// Halfway between the two rates that ODSEL has a table for.
const ODSEL_HIGH_FROM: MilliHertz = MilliHertz(55_000);

/// One panel on one board.
#[derive(Clone, Debug)]
pub struct Config {
    /// The model, unless the compatible is [`GENERIC`].
    pub model: Option<&'static Model>,
    /// The width and height of the active area, in mm.
    pub size_mm: (u32, u32),
    /// The modes that the panel accepts, if that is known.
    pub window: Option<Window>,
    /// The modes to offer.
    pub modes: Modes,
    /// Their polarities.
    pub signals: Signals,
    /// The data mapping.
    pub mapping: Mapping,
    /// Whether each lane's bits are sent in reverse.
    pub mirror: bool,
    /// The number of links.
    pub links: u32,
    /// Whether a single `port` stands for more links than one.
    pub lone_port: bool,
    /// The rotation in degrees that is left for userspace to undo.
    pub rotation: Option<u32>,
    /// What the power sequence works from.
    pub plan: Plan,
    /// The converter's limits.
    pub converter: Converter,
    /// The brightness to start with.
    pub brightness: u8,
    vcc: Option<Spread>,
}

fn mapping<N: Node>(node: &N, model: Option<&Model>) -> Result<Mapping> {
    let name = c"data-mapping";
    let remedy = match model.map(|model| model.mapping.bpc) {
        Some(8) => "this panel takes only \"vesa-24\" or \"jeida-24\"",
        Some(10) => "this panel takes only \"vesa-30\" or \"jeida-30\"",
        _ => "give \"jeida-18\", \"vesa-24\", \"jeida-24\", \"vesa-30\" or \"jeida-30\"",
    };

    match (node.choice(name, &Mapping::ALL, remedy)?, model) {
        (Some(mapping), Some(model)) if mapping.bpc != model.mapping.bpc => {
            Err(Refusal::text(name, remedy))
        }
        (Some(mapping), _) => Ok(mapping),
        (None, Some(model)) => Ok(model.mapping),
        (None, None) => Err(Refusal::missing(name)),
    }
}

fn sellvds_high<N: Node>(node: &N, model: Option<&Model>, wired: Lines) -> Result<Option<Order>> {
    let name = c"sellvds-high-mapping";
    let orders = [("vesa", Order::Vesa), ("jeida", Order::Jeida)];
    let order = node
        .choice(name, &orders, "give \"vesa\" or \"jeida\"")?
        .or(model.and_then(|model| model.sellvds_high));

    if order.is_none() && wired.has(Line::Sellvds) {
        return Err(Refusal::missing(name));
    }
    Ok(order)
}

impl Config {
    /// Reads and checks the node of a panel. `model` is [`None`] for the [`GENERIC`] compatible.
    pub fn parse<N: Node>(node: &N, model: Option<&'static Model>) -> Result<Self> {
        let window_node = node.child(c"timing-window");
        let ports = Ports::parse(node, model.is_some())?;

        if model.is_some() {
            let remedy = "is fixed by this model's datasheet; remove it";

            node.none_of(&GENERIC_ONLY, remedy)?;
            if window_node.is_some() {
                return Err(Refusal::text(c"timing-window", remedy));
            }
            if ports == Ports::None {
                return Err(Refusal::missing(c"port"));
            }
        }

        let window = match &window_node {
            Some(window) => Some(video::window(window, ports.count())?),
            None => model.map(|model| model.window),
        };
        let links = window.map_or(ports.count(), |window| window.links);
        ports.check(links)?;

        let (modes, signals) = match (node.child(c"panel-timing"), &window_node, &window, model) {
            (Some(timing), ..) => video::timing(&timing, window.as_ref())?,
            (_, Some(rates), Some(window), _) => (video::modes(rates, window)?, Signals::DE_ONLY),
            (.., Some(model)) => (model.modes, Signals::DE_ONLY),
            _ => {
                return Err(Refusal::text(
                    c"panel-timing",
                    "is missing; add it or timing-window",
                ))
            }
        };

        let size = |name, known: Option<u32>| {
            let mm = node.number(name, Range::new(0, u16::MAX.into()))?;

            mm.or(known).ok_or(Refusal::missing(name))
        };
        let size_mm = (
            size(c"width-mm", model.map(|model| model.size_mm.0))?,
            size(c"height-mm", model.map(|model| model.size_mm.1))?,
        );

        let wired = wiring::parse(node, model)?;
        let mapping = mapping(node, model)?;
        let mut straps = Lines::NONE;
        straps.set(
            Line::Sellvds,
            sellvds_high(node, model, wired)? == Some(mapping.order),
        );

        let mut rotation = node.number(c"rotation", Range::new(0, u32::MAX))?;
        match rotation {
            Some(180) if wired.has(Line::Rpf) => {
                straps.set(Line::Rpf, true);
                rotation = Some(0);
            }
            None | Some(0 | 90 | 180 | 270) => {}
            Some(_) => return Err(Refusal::text(c"rotation", "give 0, 90, 180 or 270")),
        }

        let name = c"default-brightness";
        if !wired.has(Line::Pwm) {
            node.none_of(&[name], "needs pwms; add that or remove this")?;
        }
        let brightness = node.number(name, Range::new(0, MAX_BRIGHTNESS.into()))?;
        let converter = power::converter(node, model, wired)?;

        Ok(Self {
            model,
            size_mm,
            window,
            modes,
            signals,
            mapping,
            mirror: node.has(c"data-mirror"),
            links,
            lone_port: ports == Ports::Lone && links > 1,
            rotation,
            plan: Plan {
                wired,
                straps,
                delays: power::delays(node, model)?,
                converter: converter.delays,
            },
            converter,
            brightness: brightness.map_or(MAX_BRIGHTNESS, |brightness| brightness as u8),
            vcc: power::vcc(node, model)?,
        })
    }

    /// Returns the magnitude that a supply must have, in µV, if that is known.
    pub fn voltage(&self, supply: Line) -> Option<Spread> {
        match supply {
            Line::Vcc => self.vcc,
            Line::Vbl => self.converter.vbl,
            _ => {
                let index = Lines::RAILS.iter().position(|rail| rail == supply)?;

                self.model?.rails.get(index).copied()
            }
        }
    }

    /// Checks that `supply` may be turned on at this voltage.
    pub fn check_voltage(&self, supply: Line, microvolts: i32) -> Result<()> {
        let Some(Spread { range, .. }) = self.voltage(supply) else {
            return Ok(());
        };

        if range.contains(microvolts.unsigned_abs()) && (microvolts > 0 || supply == Line::Vgl) {
            return Ok(());
        }
        Err(Refusal::new(
            supply.property(),
            Problem::Voltage(microvolts, range),
        ))
    }

    /// Returns the brightness scale for the period in `pwms`, and a warning if that is replaced.
    pub fn dimming(&self, period_ns: u32) -> Result<(Dimming, Option<WrongPeriod>)> {
        let wrong = self.converter.check_period(period_ns).err();

        match wrong.map_or(period_ns, |wrong| wrong.typical_ns) {
            0 => Err(Refusal::text(
                c"pwms",
                "has no period; give one, or add dimming-range-hz",
            )),
            period_ns => Ok((Dimming::new(&self.converter, period_ns), wrong)),
        }
    }

    /// Returns what showing `mode` means for the option pins.
    pub fn mode_pins(&self, mode: &Mode) -> ModePins {
        let stereo = self.model.map_or(&[][..], |model| model.stereo);

        ModePins {
            odsel: mode.rate() >= ODSEL_HIGH_FROM,
            stereo: stereo.iter().any(|stereo| stereo.allows(mode)),
        }
    }
}
