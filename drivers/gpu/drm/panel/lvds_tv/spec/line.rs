// SPDX-License-Identifier: GPL-2.0

//! The supplies and pins between a board and a panel.

use core::{
    ffi::CStr,
    ops::{
        BitAnd,
        BitOr,
        Sub, //
    },
};

/// A supply, pin or bus. Within each group of [`Lines`], this is the order of turning on.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Line {
    /// The supply of the panel's logic.
    Vcc,
    /// The logic rail of an RSDS panel.
    V33,
    /// Its source drivers' rail.
    Vaa,
    /// Its gamma reference.
    Vref,
    /// Its negative gate rail.
    Vgl,
    /// Its positive gate rail.
    Vgh,
    /// The board's enable pin, which may switch VCC.
    Enable,
    /// Selects the data mapping, VESA or JEIDA.
    Sellvds,
    /// Selects the table that speeds up the pixels' response: high near 60 Hz, low near 50.
    Odsel,
    /// Turns the picture by 180 degrees.
    Rpf,
    /// Enables local dimming.
    LdEn,
    /// Enables the scanning backlight.
    ScnEn,
    /// Selects 3D.
    Mode3d,
    /// Up to four pins that are asserted just while the panel is powered, and switched together.
    Straps,
    /// A reset pin that is pulsed. The line is on while the reset is released.
    Release,
    /// The supply of the converter, which is the circuit that drives the lamp.
    Vbl,
    /// The converter's dimming input.
    Pwm,
    /// The converter's on/off pin.
    Blon,
    /// A backlight device that is not ours.
    Backlight,
    /// The register of the local-dimming demo.
    Demo,
    /// The converter's fault output.
    Err,
    /// A reset pin that is asserted once at probe, as `panel-lvds` does.
    Reset,
}

impl Line {
    /// Every line, in the order of declaration.
    pub const ALL: [Self; 22] = [
        Self::Vcc,
        Self::V33,
        Self::Vaa,
        Self::Vref,
        Self::Vgl,
        Self::Vgh,
        Self::Enable,
        Self::Sellvds,
        Self::Odsel,
        Self::Rpf,
        Self::LdEn,
        Self::ScnEn,
        Self::Mode3d,
        Self::Straps,
        Self::Release,
        Self::Vbl,
        Self::Pwm,
        Self::Blon,
        Self::Backlight,
        Self::Demo,
        Self::Err,
        Self::Reset,
    ];

    /// Returns the device-tree property that wires this line.
    pub const fn property(self) -> &'static CStr {
        match self {
            Self::Vcc => c"power-supply",
            Self::V33 => c"v33-supply",
            Self::Vaa => c"vaa-supply",
            Self::Vref => c"vref-supply",
            Self::Vgl => c"vgl-supply",
            Self::Vgh => c"vgh-supply",
            Self::Enable => c"enable-gpios",
            Self::Sellvds => c"sellvds-gpios",
            Self::Odsel => c"odsel-gpios",
            Self::Rpf => c"rpf-gpios",
            Self::LdEn => c"ld-en-gpios",
            Self::ScnEn => c"scn-en-gpios",
            Self::Mode3d => c"mode-3d-gpios",
            Self::Vbl => c"vbl-supply",
            Self::Pwm => c"pwms",
            Self::Blon => c"blon-gpios",
            Self::Backlight => c"backlight",
            Self::Demo => c"i2c-bus",
            Self::Err => c"err-gpios",
            Self::Straps => c"strap-gpios",
            Self::Release | Self::Reset => c"reset-gpios",
        }
    }

    /// Returns the old spelling of the property, if `panel-lvds` takes one, as gpiolib does.
    pub(crate) fn old_property(self) -> Option<&'static CStr> {
        match self {
            Self::Enable => Some(c"enable-gpio"),
            Self::Reset => Some(c"reset-gpio"),
            _ => None,
        }
    }

    /// Returns the property's name as text.
    pub fn name(self) -> &'static str {
        self.property().to_str().unwrap_or_default()
    }
}

/// A set of lines.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq)]
pub struct Lines(u32);

impl Lines {
    /// The empty set.
    pub const NONE: Self = Self(0);
    /// Every line.
    pub const ALL: Self = Self::of(&Line::ALL);
    /// The rails of an RSDS panel, which has no timing controller to make them from VCC.
    pub const RAILS: Self = Self::of(&[Line::V33, Line::Vaa, Line::Vref, Line::Vgl, Line::Vgh]);
    /// Every regulator.
    pub const SUPPLIES: Self = Self::RAILS.union(Self::of(&[Line::Vcc, Line::Vbl]));
    /// What must be on for the panel to be powered.
    pub const POWER: Self = Self::RAILS.union(Self::of(&[Line::Vcc, Line::Enable]));
    /// The option pins that userspace sets.
    pub const SETTINGS: Self = Self::of(&[Line::LdEn, Line::ScnEn, Line::Mode3d]);
    /// Every option pin.
    pub const OPTIONS: Self = Self::SETTINGS.union(Self::of(&[
        Line::Sellvds,
        Line::Odsel,
        Line::Rpf,
        Line::Straps,
    ]));
    /// What `prepare` turns on.
    pub const PANEL: Self = Self::POWER
        .union(Self::OPTIONS)
        .union(Self::of(&[Line::Release]));
    /// The inputs of a built-in converter.
    pub const CONVERTER: Self = Self::of(&[Line::Vbl, Line::Pwm, Line::Blon]);
    /// What `enable` turns on.
    pub const LAMP: Self = Self::CONVERTER.union(Self::of(&[Line::Backlight]));

    /// Creates a set.
    pub const fn of(mut lines: &[Line]) -> Self {
        let mut set = 0;

        while let [line, rest @ ..] = lines {
            set |= 1 << *line as u32;
            lines = rest;
        }
        Self(set)
    }

    /// Returns the union, also at compile time.
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Returns whether `line` is in the set.
    pub const fn has(self, line: Line) -> bool {
        self.0 & (1 << line as u32) != 0
    }

    /// Returns whether the set has any line.
    pub const fn any(self) -> bool {
        self.0 != 0
    }

    /// Adds or removes `line`.
    pub fn set(&mut self, line: Line, member: bool) {
        let line = Self::from(line);

        *self = if member { *self | line } else { *self - line };
    }

    /// Returns the line that is turned on first.
    pub fn first(self) -> Option<Line> {
        Line::ALL.get(self.0.trailing_zeros() as usize).copied()
    }

    /// Returns the line that is turned on last.
    pub fn last(self) -> Option<Line> {
        Line::ALL.get(self.0.checked_ilog2()? as usize).copied()
    }

    /// Returns the lines in the order of turning on.
    pub fn iter(mut self) -> impl Iterator<Item = Line> {
        core::iter::from_fn(move || self.first().inspect(|line| self.set(*line, false)))
    }
}

impl From<Line> for Lines {
    fn from(line: Line) -> Self {
        Self(1 << line as u32)
    }
}

impl BitOr for Lines {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}

impl BitAnd for Lines {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Lines {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}
