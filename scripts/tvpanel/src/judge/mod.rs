// SPDX-License-Identifier: GPL-2.0

//! Measures a timeline against a datasheet.
//!
//! This is the independent check of the driver's power sequence, so it shares no code with it
//! and takes its limits as plain numbers.

mod advice;
mod converter;
mod extras;
mod gauge;
mod on_off;
mod panel;
mod report;
mod rule_id;
mod supplies;

pub use advice::Advice;
pub use extras::Extras;
pub use report::{Measurement, Report, Rule, Value, Verdict};
pub(crate) use rule_id::RuleId;
pub use supplies::{judge_supplies, Supply};

use crate::capture::{Signal, Timeline};

/// A panel's power sequence, under the datasheets' names. VCC is the supply of its logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Limits {
    /// VCC on to LVDS valid.
    pub t2_max_ms: Option<u32>,
    /// LVDS stopped to VCC off.
    pub t3_max_ms: Option<u32>,
    /// VCC off to on.
    pub t4_min_ms: u32,
    /// LVDS valid to backlight on.
    pub t5_min_ms: u32,
    /// Backlight off to LVDS stopped.
    pub t6_min_ms: u32,
    /// The built-in converter, if there is one.
    pub converter: Option<ConverterLimits>,
}

/// The limits of a converter, the panel's own backlight driver.
///
/// VBL is its supply, the PWM dims it, and BLON turns it on. If BLON is not wired, the last of the
/// other two that is wired lights the lamp, and BLON's limits apply to that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConverterLimits {
    /// VBL on to BLON on.
    pub ton_ms: u32,
    /// BLON off to on.
    pub ton1_ms: u32,
    /// BLON off to VBL off.
    pub toff_ms: u32,
    /// VBL on to PWM on, and PWM on to BLON on.
    pub tpwm_ms: u32,
    /// BLON on to the first change of duty.
    pub settle_ms: u32,
    /// The least and the greatest PWM frequency.
    pub dimming_hz: Option<(u32, u32)>,
    /// The least duty of a running PWM.
    pub min_duty_percent: u32,
}

/// Judges an exact timeline: a limit is kept at equality and broken one nanosecond past it.
pub fn judge(timeline: &Timeline, limits: &Limits) -> Report {
    judge_within(timeline, limits, 0)
}

/// Judges a sampled timeline, forgiving a miss of up to `tolerance_ns` in a time or an order.
pub fn judge_within(timeline: &Timeline, limits: &Limits, tolerance_ns: u64) -> Report {
    judge_with(timeline, limits, &Extras::default(), tolerance_ns)
}

/// Like [`judge_within`], with the rules that a panel's node adds to its datasheet's.
pub fn judge_with(
    timeline: &Timeline,
    limits: &Limits,
    extras: &Extras,
    tolerance_ns: u64,
) -> Report {
    let gauge = gauge::Gauge { tolerance_ns };
    let mut rules = panel::rules(timeline, limits, gauge);
    rules.extend(extras::rules(timeline, extras, gauge));
    if let Some(limits) = &limits.converter {
        // The duty of a filtered PWM says nothing of whether it runs.
        let filtered = extras.analog_dimming.then(|| timeline.without(Signal::Pwm));
        let timeline = filtered.as_ref().unwrap_or(timeline);
        rules.extend(converter::rules(timeline, limits, gauge));
    }
    Report { rules }
}
