// SPDX-License-Identifier: GPL-2.0

//! The part of the driver's `spec/` that the library offers: what a panel is, and how it must be
//! treated.

pub use crate::driver::{blanking, dimming, line, list, model, solver, timing, units};
pub(crate) use crate::driver::{neighbour, regulator, transmitter};

/// From a model and a device-tree node to a checked configuration.
pub mod dt {
    #[allow(deprecated)]
    pub use crate::deprecated::in_dt::{unknown_properties, warnings, Finding};
    pub use crate::driver::dt::*;
}

/// The power sequence, as a state machine.
pub mod sequence {
    #[allow(deprecated)]
    pub use crate::deprecated::in_sequence::{Board, Outcome};
    pub(crate) use crate::driver::sequence::SETTLE;
    pub use crate::driver::sequence::{
        Action, Found, Interval, ModePins, Plan, Progress, Request, Sequence, SettingError,
        StepResult,
    };
}

// Not in `sequence`, where `use sequence::*` would make the methods of a `Board` ambiguous.
pub use crate::driver::sequence::Hardware;
