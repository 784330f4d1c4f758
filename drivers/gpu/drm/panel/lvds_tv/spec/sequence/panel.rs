// SPDX-License-Identifier: GPL-2.0

//! The state of the panel without its backlight.
//!
//! The panel is powered by its logic supply (VCC), and on some boards by further rails and an
//! enable pin. Its option pins may be high only while it is powered, or they would feed its logic
//! through their protection diodes.

use super::{
    Line,
    Lines, //
};

/// What is known of the register that turns the local-dimming demo on.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub(super) enum Demo {
    Off,
    On,
    /// A write has failed, or the register was set and may or may not have lost its power since.
    Unknown,
}

impl From<bool> for Demo {
    fn from(on: bool) -> Self {
        if on {
            Self::On
        } else {
            Self::Off
        }
    }
}

/// The panel: what is wanted of its options, and how far it has come.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) struct PanelState {
    /// Those of [`Lines::PANEL`] that are known to be on.
    pub(super) on: Lines,
    /// The option pins, and the demo, that the board, the mode and userspace ask for.
    pub(super) options: Lines,
    /// Whether the mode allows 3D. If not, that pin stays low although it is among `options`.
    pub(super) stereo_allowed: bool,
    pub(super) demo: Demo,
}

impl PanelState {
    /// Returns the supplies, and the enable pin, that are known to be on.
    pub(super) fn power(&self) -> Lines {
        self.on & Lines::POWER
    }

    /// Returns the option pins that should be high while the panel is powered.
    pub(super) fn wanted_pins(&self) -> Lines {
        let mut pins = self.options & Lines::OPTIONS;

        if !self.stereo_allowed {
            pins.set(Line::Mode3d, false);
        }
        pins
    }
}
