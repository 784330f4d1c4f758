// SPDX-License-Identifier: GPL-2.0

//! What the driver has to know of the devices that its video comes through.
//!
//! DRM tells a panel none of this. It is taken from the drivers of Linux 7.3.

use core::ffi::CStr;

use super::neighbour::Neighbour;

/// What a successful probe of an LVDS transmitter does to video that is running.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtProbe {
    /// It may leave it running, or may take its clock away.
    Unknown,
    /// It stops it.
    Stops,
    /// It stops it if the node has this property, which names a pin.
    StopsWith(&'static CStr),
}

/// The ways of one kind of LVDS transmitter.
#[derive(Clone, Copy, Debug)]
pub struct Habits {
    /// What its probe does.
    pub at_probe: AtProbe,
    /// Whether it starts LVDS before `prepare`, and stops it after `unprepare`.
    pub starts_early: bool,
    /// Whether it sends at the clock of the panel's first mode, whatever the commit says.
    pub first_mode_only: bool,
}

const fn usual(at_probe: AtProbe) -> Habits {
    Habits {
        at_probe,
        starts_early: false,
        first_mode_only: false,
    }
}

/// The transmitters that differ from `usual(AtProbe::Unknown)`, by their compatibles.
pub(crate) const KNOWN: &[(&[&CStr], Habits)] = &[
    (
        &[
            c"fsl,imx53-ldb",
            c"fsl,imx6q-ldb",
            c"ti,am625-dss",
            c"ti,am65x-dss",
            c"toshiba,tc358765",
            c"toshiba,tc358775",
        ],
        usual(AtProbe::Stops),
    ),
    (
        &[c"lvds-encoder", c"thine,thc63lvdm83d"],
        usual(AtProbe::StopsWith(c"powerdown-gpios")),
    ),
    (
        &[c"ti,sn65dsi83", c"ti,sn65dsi84"],
        usual(AtProbe::StopsWith(c"enable-gpios")),
    ),
    (
        &[c"lontium,lt9211"],
        usual(AtProbe::StopsWith(c"reset-gpios")),
    ),
    (
        &[c"st,stm32mp25-lvds"],
        Habits {
            at_probe: AtProbe::Stops,
            starts_early: true,
            first_mode_only: true,
        },
    ),
    (
        &[
            c"allwinner,sun7i-a20-tcon0",
            c"allwinner,sun8i-a23-tcon",
            c"allwinner,sun8i-a33-tcon",
            c"allwinner,sun8i-a83t-tcon-lcd",
        ],
        Habits {
            starts_early: true,
            ..usual(AtProbe::Unknown)
        },
    ),
];

impl Habits {
    /// Those of a transmitter that is not known.
    pub const UNKNOWN: Self = usual(AtProbe::Unknown);

    /// Returns those of the transmitter `node`.
    pub fn of(node: &impl Neighbour) -> Self {
        let mut known = KNOWN.iter();

        known
            .find(|(names, _)| names.iter().any(|name| node.is_compatible(name)))
            .map_or(Self::UNKNOWN, |(_, habits)| *habits)
    }
}

impl AtProbe {
    /// Returns whether LVDS has surely stopped once the transmitter `node` has been bound.
    pub fn stops(self, node: &impl Neighbour) -> bool {
        match self {
            Self::Unknown => false,
            Self::Stops => true,
            Self::StopsWith(pin) => node.has(pin),
        }
    }
}

/// Returns whether `node` is a display controller whose port 0 comes from a camera.
pub fn has_camera_port(node: &impl Neighbour) -> bool {
    node.is_compatible(c"fsl,imx6q-ipu") || node.is_compatible(c"fsl,imx53-ipu")
}
