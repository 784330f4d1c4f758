// SPDX-License-Identifier: GPL-2.0

//! From a model and a device-tree node to a checked configuration.
//!
//! DRM has C helpers for some of these properties. They are not used because they cut large
//! numbers short in silence, log lines of their own, and cannot give `tvpanel` the same verdict.

pub(crate) mod names;
mod node;
mod offer;
mod ports;
mod power;
mod refusal;
mod video;
mod warning;
mod window;
mod wiring;

use core::{
    cell::Cell,
    ffi::CStr, //
};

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
        Micros,
        MilliHertz,
        Millis,
        Range,
        Spread, //
    },
};
use node::{
    Reader,
    Sink,
    ANY, //
};
use ports::Ports;

pub use names::{
    unknown_properties,
    Unknown, //
};
pub use node::{
    Node,
    MAX_PROPERTY, //
};
pub use offer::LeftOut;
pub use power::MAX_DELAY;
pub use refusal::{
    Problem,
    Refusal, //
};
pub use video::Signals;
pub use warning::{
    warnings,
    Warning, //
};
pub use wiring::Analog;

/// A value, or why the description is refused.
pub type Result<T> = core::result::Result<T, Refusal>;

/// The compatible of a panel that the device tree describes in full.
pub const GENERIC: &CStr = c"panel-lvds-tv";

/// The warning for [`Config::lone_port`].
pub const LONE_PORT: &str =
    "port: one port for a panel with more links; the host must split the pixels by itself";

/// The properties that a model's own figures take the place of.
const GENERIC_ONLY: &[&CStr] = &[
    c"data-mirror",
    c"sellvds-high-mapping",
    c"vbl-range-microvolt",
    c"dimming-range-hz",
    c"min-duty-percent",
];

const FIXED: &str = "is fixed by this model's datasheet; remove it";

// `tvpanel` knows by these texts that a refusal follows from that of another property.
pub(crate) const NEEDS_CONVERTER: &str =
    "needs a converter; remove it, or add vbl-supply, blon-gpios or pwms";
pub(crate) const NEEDS_RESET: &str = "needs reset-gpios; add that or remove this";
pub(crate) const NEEDS_PWM: &str = "needs pwms; add that or remove this";

const NO_TIMING: Refusal = Refusal::text(c"panel-timing", "is missing; add it or timing-window");

/// The numbers of links that a panel can have.
pub(crate) const LINK_COUNTS: [u32; 3] = [1, 2, 4];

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
    /// The frame rates that a fixed clock leaves without a mode.
    pub left_out: Option<LeftOut>,
    /// The polarities of the modes.
    pub signals: Signals,
    /// The data mapping.
    pub mapping: Mapping,
    /// Whether each lane's bits are sent in reverse.
    pub mirror: bool,
    /// The number of links. The module has no use for it, since the host reads the graph itself.
    #[allow(dead_code)]
    pub links: u32,
    /// Whether a single `port` stands for more links than one.
    pub lone_port: bool,
    /// The rotation in degrees that is left for userspace to undo.
    pub rotation: Option<u32>,
    /// What the power sequence works from.
    pub plan: Plan,
    /// The converter's limits.
    pub converter: Converter,
    /// Which of its inputs take a voltage.
    pub analog: Analog,
    /// The brightness to start with.
    pub brightness: u8,
    /// How long VCC has been off when the kernel starts, if the firmware is known to leave it off.
    pub off_at_boot: Option<Millis>,
    vcc: Option<Spread>,
}

fn mapping<N: Node>(panel: &Reader<'_, N>, model: Option<&Model>) -> Option<Mapping> {
    let name = c"data-mapping";
    let Some(model) = model else {
        let remedy = r#"give "jeida-18", "vesa-24", "jeida-24", "vesa-30" or "jeida-30""#;

        return panel.choice(panel.require(name), &Mapping::ALL, remedy);
    };
    let remedy = match model.mapping.bpc {
        8 => r#"this panel takes only "vesa-24" or "jeida-24""#,
        _ => r#"this panel takes only "vesa-30" or "jeida-30""#,
    };
    let mapping = panel
        .choice(name, &Mapping::ALL, remedy)
        .unwrap_or(model.mapping);

    if mapping.bpc != model.mapping.bpc {
        panel.refuse(name, remedy);
    }
    Some(mapping)
}

fn sellvds_high<N: Node>(
    panel: &Reader<'_, N>,
    model: Option<&Model>,
    wired: Lines,
) -> Option<Order> {
    let name = c"sellvds-high-mapping";
    let orders = &[("vesa", Order::Vesa), ("jeida", Order::Jeida)];

    if let Some(model) = model {
        return model.sellvds_high;
    }
    if wired.has(Line::Sellvds) {
        panel.require(name);
    }
    panel.choice(name, orders, r#"give "vesa" or "jeida""#)
}

impl Config {
    /// Reads and checks the node of a panel. `model` is [`None`] for the [`GENERIC`] compatible.
    pub fn parse<N: Node>(node: &N, model: Option<&'static Model>) -> Result<Self> {
        let first = Cell::new(None);
        let config = Self::read_all(node, model, &|_, refusal| {
            first.set(first.get().or(Some(refusal)))
        });

        // There is no configuration only after a refusal, so the fallback is never seen.
        config.ok_or(first.get().unwrap_or(NO_TIMING))
    }

    /// Tells `sink` of every rule that `node` breaks, and returns the configuration if it is none.
    pub(crate) fn read_all<N: Node>(
        node: &N,
        model: Option<&'static Model>,
        sink: Sink<'_>,
    ) -> Option<Self> {
        let panel = Reader {
            node,
            child: None,
            refusals: &Cell::new(0),
            sink,
        };

        Self::read(&panel, model)
    }

    #[inline(never)]
    fn read<N: Node>(panel: &Reader<'_, N>, model: Option<&'static Model>) -> Option<Self> {
        let table = panel.node.child(c"timing-window");
        let table = table
            .as_ref()
            .map(|table| panel.on(c"timing-window", table));
        let graph = panel.soundly(|| Ports::parse(panel, model.is_some()));
        let ports = graph.unwrap_or(Ports::Lone);

        if model.is_some() {
            for name in GENERIC_ONLY {
                panel.forbid(name, FIXED);
            }
            if table.is_some() {
                panel.refuse(c"timing-window", FIXED);
            }
            if ports == Ports::None {
                panel.refuse(c"port", "is missing; add it");
            }
        }

        let mut window = match (model, &table) {
            (Some(model), _) => Some(model.window),
            (None, Some(table)) => window::parse(table, ports.count()),
            (None, None) => None,
        };
        // A window counts for one link, so it says nothing while their number is unknown.
        if model.is_none()
            && graph.is_none()
            && !table.as_ref().is_some_and(|table| table.has(c"link-count"))
        {
            window = None;
        }

        let links = window.as_ref().map_or(ports.count(), |window| window.links);
        if matches!(ports, Ports::Listed(count) if count != links) {
            panel.report(c"ports", Problem::Links(ports.count(), links));
        }

        let offer = offer::parse(panel, model, table.as_ref(), window.as_ref());

        let size = |name, known: Option<u32>| {
            if known.is_none() {
                panel.require(name);
            }
            panel.number(name, Range::new(0, u16::MAX.into())).or(known)
        };
        let size_mm = (
            size(c"width-mm", model.map(|model| model.size_mm.0)),
            size(c"height-mm", model.map(|model| model.size_mm.1)),
        );

        let wired = wiring::parse(panel, model);
        let mapping = mapping(panel, model);
        let mut straps = wired & Line::Straps.into();
        straps.set(
            Line::Sellvds,
            sellvds_high(panel, model, wired) == mapping.map(|mapping| mapping.order),
        );

        let mut rotation = panel.number(c"rotation", ANY);
        match rotation {
            Some(180) if wired.has(Line::Rpf) => {
                straps.set(Line::Rpf, true);
                rotation = Some(0);
            }
            None | Some(0 | 90 | 180 | 270) => {}
            Some(_) => panel.refuse(c"rotation", "give 0, 90, 180 or 270"),
        }

        let name = c"default-brightness";
        if !wired.has(Line::Pwm) {
            panel.forbid(name, NEEDS_PWM);
        }
        let brightness = panel.number(name, Range::new(0, MAX_BRIGHTNESS.into()));
        let analog = wiring::analog(panel, model, wired);
        let converter = power::converter(panel, model, wired, analog);
        let delays = power::delays(panel, model);
        let off_at_boot = panel.number(c"power-off-at-boot-ms", ANY).map(Millis);
        let vcc = power::vcc(panel, model);

        // Every property must have been read by now, or its refusal would not count.
        let offer = offer.as_ref().filter(|_| panel.refusals.get() == 0)?;

        Some(Self {
            model,
            size_mm: (size_mm.0?, size_mm.1?),
            window,
            modes: offer.modes,
            left_out: offer.left_out,
            signals: offer.signals,
            mapping: mapping?,
            mirror: panel.has(c"data-mirror"),
            links,
            lone_port: ports == Ports::Lone && links > 1,
            rotation,
            plan: Plan {
                wired,
                straps,
                delays,
                converter: converter.delays,
                rising: power::rising(model, wired),
                pwm_lag: Micros(0),
            },
            converter,
            analog,
            brightness: brightness.map_or(MAX_BRIGHTNESS, |brightness| brightness as u8),
            off_at_boot,
            vcc,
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

    /// Checks the number of pins in `strap-gpios`, which only their controllers can tell.
    pub fn check_straps(&self, count: u32) -> Result<()> {
        match count {
            1..=4 => Ok(()),
            _ => Err(Refusal::text(
                Line::Straps.property(),
                "give one to four pins",
            )),
        }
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
