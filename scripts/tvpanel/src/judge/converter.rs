// SPDX-License-Identifier: GPL-2.0

//! The rules of a converter, the panel's own backlight driver.
//!
//! Its supply (VBL), its dimming input (PWM) and its on/off pin (BLON) must turn on in that order
//! and off in reverse. The last of them that is wired is the `switch`, which lights the lamp.

use super::{
    gauge::{minimum, ordering, Gauge},
    on_off::{Edge, OnOff},
    ConverterLimits, Measurement, Rule, RuleId, Value,
};
use crate::{
    capture::{Level, Signal::*, Timeline},
    units::{MS, SECOND},
};

pub(super) fn rules(timeline: &Timeline, limits: &ConverterLimits, gauge: Gauge) -> Vec<Rule> {
    let chain = OnOff::each(timeline, &[Vbl, Pwm, Blon]);
    let wired = |signal| chain.iter().find(|line| line.signal == signal);
    let switch = chain.last();

    let (mut ton, mut toff) = (Vec::new(), Vec::new());
    if let (Some(vbl), Some(switch)) = (wired(Vbl), switch.filter(|line| line.signal != Vbl)) {
        let lit = |rise| gauge.lead(vbl, true, limits.ton_ms, rise);
        ton.extend(switch.rises().filter_map(lit));
        let cut = |fall| gauge.lead(switch, false, limits.toff_ms, fall);
        toff.extend(vbl.falls().filter_map(cut));
    }
    let ton1 = switch.map_or(Vec::new(), |line| gauge.rests(line, limits.ton1_ms));

    let mut tpwm = Vec::new();
    for (first, second) in [(Vbl, Pwm), (Pwm, Blon)] {
        if let (Some(first), Some(second)) = (wired(first), wired(second)) {
            let started = |rise| gauge.lead(first, true, limits.tpwm_ms, rise);
            tpwm.extend(second.rises().filter_map(started));
        }
    }

    let settle = match (wired(Pwm), switch) {
        (Some(pwm), Some(switch)) => settling(timeline, pwm, switch, limits.settle_ms, gauge),
        _ => Vec::new(),
    };
    let (dimming, duty) = waveforms(timeline, limits, gauge);
    let range = limits
        .dimming_hz
        .map(|(min, max)| format!("{min}-{max} Hz"));
    let least = Some(format!(">= {} %", limits.min_duty_percent));

    vec![
        minimum(RuleId::Ton, limits.ton_ms, ton),
        minimum(RuleId::Ton1, limits.ton1_ms, ton1),
        minimum(RuleId::Toff, limits.toff_ms, toff),
        minimum(RuleId::Tpwm, limits.tpwm_ms, tpwm),
        ordering(RuleId::OrderOn, gauge.rising_in_order(&chain)),
        ordering(RuleId::OrderOff, gauge.falling_in_reverse(&chain)),
        minimum(RuleId::Settle, limits.settle_ms, settle),
        Rule::new(RuleId::Dimming, range, dimming),
        Rule::new(RuleId::Duty, least, duty),
    ]
}

/// The duty must stand still from the start of the PWM until `settle_ms` after the lamp lights.
fn settling(
    timeline: &Timeline,
    pwm: &OnOff,
    switch: &OnOff,
    settle_ms: u32,
    gauge: Gauge,
) -> Vec<Measurement> {
    let mut found = Vec::new();
    let mut level = timeline.initial_level(Pwm).unwrap_or(Level::Low);
    let changes = timeline.changes().iter().enumerate();
    for (index, change) in changes.filter(|(_, change)| change.signal == Pwm) {
        let old = std::mem::replace(&mut level, change.level);
        if !old.is_on() || !level.is_on() || (old.is_full() && level.is_full()) {
            continue;
        }
        let moment = Edge {
            index,
            at_ns: change.at_ns,
            signal: Pwm,
            on: true,
        };
        let place = |line: &OnOff| line.before(moment).map(|edge| edge.index);
        if switch.is_on(moment) || place(pwm) > place(switch) {
            found.extend(gauge.lead(switch, true, settle_ms, moment));
        }
    }
    for rise in switch.rises() {
        let running = switch.signal == Pwm || pwm.is_on(rise);
        let seen_for = timeline.end_ns() - rise.at_ns;
        if running && (switch.after(rise).is_some() || seen_for >= u64::from(settle_ms) * MS) {
            found.push(gauge.held(rise.at_ns));
        }
    }
    found
}

/// The frequency and the duty of every level at which the PWM ran.
fn waveforms(
    timeline: &Timeline,
    limits: &ConverterLimits,
    gauge: Gauge,
) -> (Vec<Measurement>, Vec<Measurement>) {
    let before = timeline.initial_level(Pwm).map(|level| (0, level));
    let changes = timeline.changes().iter().filter(|c| c.signal == Pwm);
    let levels = before
        .into_iter()
        .chain(changes.map(|c| (c.at_ns, c.level)));
    let (mut dimming, mut duty) = (Vec::new(), Vec::new());
    for (at_ns, level) in levels.filter(|(_, level)| level.is_on()) {
        let (period_ns, duty_ns) = match level {
            Level::Pwm { period_ns, duty_ns } => {
                let period = i128::from(period_ns);
                let margin = limits.dimming_hz.map_or(0, |(min, max)| {
                    // The period at a limit is rarely a whole number of nanoseconds, so it is
                    // rounded outwards.
                    let shortest = SECOND / u64::from(max.max(1));
                    let longest = SECOND.div_ceil(min.max(1).into());
                    (period - i128::from(shortest)).min(i128::from(longest) - period)
                });
                dimming.push(gauge.measure(at_ns, at_ns, Value::Period(period_ns), margin));
                (period_ns.max(1), duty_ns)
            }
            _ => (SECOND, SECOND),
        };
        let least = (i128::from(period_ns) * i128::from(limits.min_duty_percent) + 99) / 100;
        let value = Value::Duty { duty_ns, period_ns };
        duty.push(Measurement {
            // The worst duty is the least share of its period, whatever the period.
            margin: i128::from(duty_ns) * i128::from(SECOND) / i128::from(period_ns),
            ..gauge.measure(at_ns, at_ns, value, i128::from(duty_ns) - least)
        });
    }
    (dimming, duty)
}
