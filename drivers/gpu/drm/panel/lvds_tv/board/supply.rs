// SPDX-License-Identifier: GPL-2.0

//! Keeps a supply's voltage within what the panel takes.

use kernel::prelude::*;

use crate::{
    abstractions::regulator::Supply,
    spec::{
        dt::{
            Config,
            Refusal, //
        },
        line::Line, //
    }, //
};

/// Brings a supply into its range and keeps other users from moving it out, as far as it can be.
pub(super) fn adjust(supply: &Supply, line: Line, config: &Config) {
    let Some(needed) = config.voltage(line) else {
        return;
    };
    let [min, typical, max] = [needed.range.min, needed.typical, needed.range.max]
        .map(|microvolts| microvolts.try_into().unwrap_or(i32::MAX));

    // The core picks the lowest voltage of a range.
    let lowest = match supply.microvolts() {
        Ok(Some(now)) if (min..=max).contains(&now) => now,
        _ if supply.supports(typical, max) => typical,
        _ => min,
    };

    // The voltage that results is what counts, and the caller checks it.
    let _ = supply.set_microvolts(lowest, max);
}

/// Returns why a supply must not be turned on, if its voltage is known and is wrong.
pub(super) fn objection(supply: &Supply, line: Line, config: &Config) -> Result<Option<Refusal>> {
    let microvolts = supply.microvolts()?;

    Ok(microvolts.and_then(|microvolts| config.check_voltage(line, microvolts).err()))
}
