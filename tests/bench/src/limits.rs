// SPDX-License-Identifier: GPL-2.0

//! Turns a transcription into the limits that `tvpanel`'s judge takes.
//!
//! `tvpanel`'s own tests include this file too.

use tvpanel::judge::{ConverterLimits, Limits};

pub const fn limits(sheet: &datasheets::Sheet) -> Limits {
    let sequence = &sheet.sequence;

    Limits {
        t2_max_ms: Some(sequence.t2_max_ms),
        t3_max_ms: Some(sequence.t3_max_ms),
        t4_min_ms: sequence.t4_min_ms,
        t5_min_ms: sequence.t5_min_ms,
        t6_min_ms: sequence.t6_min_ms,
        converter: match &sheet.converter {
            Some(converter) => Some(ConverterLimits {
                ton_ms: converter.ton_ms,
                ton1_ms: converter.ton1_ms,
                toff_ms: converter.toff_ms,
                tpwm_ms: converter.tpwm_ms,
                settle_ms: datasheets::SETTLE_MS,
                dimming_hz: Some((converter.dimming_hz[0], converter.dimming_hz[2])),
                min_duty_percent: converter.min_duty_percent,
            }),
            None => None,
        },
    }
}
