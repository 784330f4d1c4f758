// SPDX-License-Identifier: GPL-2.0

//! What is switched: the supplies and pins between a board and its panel.
//!
//! `claim` gets hold of them, `survey` finds out how the boot loader has left them, and
//! `perform` carries the steps of the power sequence out on them.

mod claim;
mod clock;
mod dimmer;
pub(crate) mod fwnode;
mod intervals;
mod overrun;
mod perform;
mod pwm;
mod sources;
mod supply;
mod survey;

use kernel::{
    device::Device,
    prelude::*,
    sync::{
        aref::ARef,
        Arc, //
    }, //
};

use crate::{
    abstractions::{
        backlight::Backlight,
        gpio::Gpio,
        i2c::I2cBus,
        interrupt::WatchedGpio,
        of, //
    },
    spec::{
        dt::Config,
        line::{
            Line,
            Lines, //
        }, //
    }, //
};

use dimmer::Dimmer;
use intervals::Intervals;
use supply::PanelSupply;

pub(crate) use clock::Clock;
pub(crate) use sources::Sources;

/// What drives or reads one line.
enum Handle {
    Supply(PanelSupply),
    Output(Gpio),
    /// Pins that are switched together.
    Outputs(KVec<Gpio>),
    Input(WatchedGpio),
    Pwm(Dimmer),
    Backlight(Backlight),
    Bus(I2cBus),
}

/// The wired lines. The supplies come first, and each kind is in the order of [`Line`].
struct Handles(KVec<(Line, Handle)>);

impl Handles {
    fn get(&mut self, line: Line) -> Option<&mut Handle> {
        let mut handles = self.0.iter_mut();

        handles.find_map(|(wired, handle)| (*wired == line).then_some(handle))
    }
}

/// A panel's lines. Dropping it gives them up, and waits for the handler of the fault pin.
pub(crate) struct Board {
    dev: ARef<Device>,
    config: Arc<Config>,
    clock: Clock,
    handles: Handles,
    /// The lamp current for ADIM, in percent. It reaches the pin with the next duty.
    pub(crate) lamp_current: u32,
    pub(crate) intervals: Intervals,
    /// Whether the host's overrun of T2, and of T3, has been logged.
    overrun: [bool; 2],
    /// The lines whose failure has been logged, and that have not recovered.
    failing: Lines,
    /// Whether BLON is wired, and known to be low.
    blon_is_low: bool,
}

impl Board {
    /// Returns whether the power cannot be left on, because its supplier or the node is going away.
    pub(crate) fn is_vanishing(&self) -> bool {
        let is_leaving = |(line, handle): &(Line, Handle)| match handle {
            _ if !Lines::POWER.has(*line) => false,
            Handle::Supply(supply) => supply.is_leaving(),
            Handle::Output(gpio) => gpio.is_leaving(),
            _ => false,
        };

        self.handles.0.iter().any(is_leaving)
            || of::OfNode::of(&self.dev).is_none_or(|node| node.is_detached())
    }

    /// Has the enable pin stay with the device when the board is dropped, or not, as a held supply
    /// does.
    pub(crate) fn keep_enable(&mut self, keep: bool) {
        if let Some(Handle::Output(gpio)) = self.handles.get(Line::Enable) {
            gpio.keep = keep;
        }
    }

    /// Returns whether nothing keeps video from a panel whose VCC is off.
    pub(crate) fn cuts_vcc_without_buffer(&mut self) -> bool {
        // The enable pin may work an LVDS buffer.
        self.handles.get(Line::Enable).is_none()
            && matches!(self.handles.get(Line::Vcc), Some(Handle::Supply(vcc)) if vcc.switched)
    }
}
