// SPDX-License-Identifier: GPL-2.0

//! What the device tree says of a supply.
//!
//! A regulator with no switch of its own, such as a fuse, is on just when its parent is. So a
//! supply is a chain of regulators, up to the first that has a switch.

use core::ffi::CStr;

use super::{
    neighbour::Neighbour,
    units::Micros, //
};

/// The property that names a regulator's parent.
pub const PARENT: &CStr = c"vin-supply";

/// The longest chain that is followed, which also ends a loop.
pub const MAX_CHAIN: usize = 16;

/// A supply, as the nodes of its chain describe it.
pub struct Chain<N> {
    /// The longest rise that one of the nodes states, or 0.
    pub stated_rise: Micros,
    /// Whether turning the supply off takes its output away.
    pub switched: bool,
    /// Whether one of the nodes says that it is always on.
    pub always_on: bool,
    /// Whether the boot loader is said to leave it on.
    pub boot_on: bool,
    /// The regulator whose [`PARENT`] ends the chain, unless the chain has only one.
    pub last_child: Option<N>,
    /// The GPIO chip whose pin switches it, if a pin does.
    pub pin_chip: Option<N>,
}

/// Returns the properties that may name the pin that switches a regulator, if a pin does.
fn pin_names(node: &impl Neighbour) -> Option<[&'static CStr; 2]> {
    if node.is_compatible(c"regulator-fixed") {
        Some([c"gpio", c"gpios"])
    } else if node.is_compatible(c"regulator-gpio") {
        Some([c"enable-gpio", c"enable-gpios"])
    } else {
        None
    }
}

impl<N: Neighbour> Chain<N> {
    /// Follows the chain that starts at the regulator `node`.
    pub fn starting_at(mut node: N) -> Self {
        let mut chain = Self {
            stated_rise: Micros(0),
            switched: false,
            always_on: false,
            boot_on: false,
            last_child: None,
            pin_chip: None,
        };

        for _ in 0..MAX_CHAIN {
            for name in [c"startup-delay-us", c"regulator-enable-ramp-delay"] {
                chain.stated_rise.0 = chain.stated_rise.0.max(node.number(name).unwrap_or(0));
            }
            chain.always_on |= node.has(c"regulator-always-on");
            chain.boot_on |= node.has(c"regulator-boot-on");

            let names = pin_names(&node);
            let pin = names.into_iter().flatten().find(|name| node.has(name));

            // A regulator of any other kind, such as a PMIC's output, is switched by a register.
            if pin.is_some() || names.is_none() {
                chain.pin_chip = pin.and_then(|name| node.target(name));
                chain.switched = !chain.always_on;
                break;
            }
            let Some(parent) = node.target(PARENT) else {
                break;
            };
            chain.last_child = Some(core::mem::replace(&mut node, parent));
        }
        chain
    }
}
