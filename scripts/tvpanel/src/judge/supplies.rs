// SPDX-License-Identifier: GPL-2.0

//! The rules that only volts can show: a supply's level, its dips and peaks, and its rise.

use super::{gauge::Gauge, on_off::OnOff, report::Form, Measurement, Rule, RuleId, Value};
use crate::{
    capture::{
        Point,
        Signal::{self, *},
        Spell, Timeline, Wave,
    },
    units,
};

/// What a panel asks of one of its supplies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Supply {
    /// Which supply it is.
    pub signal: Signal,
    /// The least and the greatest magnitude of its voltage.
    pub range_mv: Option<(u32, u32)>,
    /// The least time that it may take to rise from 10 to 90 %.
    pub rise_min_us: Option<u32>,
    /// The greatest.
    pub rise_max_us: Option<u32>,
}

/// Judges the signals that were recorded in volts, and adds to `notes` what they leave open.
pub fn judge_supplies(
    timeline: &Timeline,
    waves: &[Wave],
    supplies: &[Supply],
    tolerance_ns: u64,
    notes: &mut Vec<String>,
) -> Vec<Rule> {
    use RuleId::*;
    let mut rules = Vec::new();
    for supply in supplies {
        let wave = waves.iter().find(|wave| wave.signal == supply.signal);
        let Some(wave) = wave.filter(|wave| wave.is_supply) else {
            continue;
        };
        let (level, others, loads): (_, _, &[_]) = match supply.signal {
            Vcc => (VccLevel, Some([VccDip, VccPeak, VccRise]), &[Lvds]),
            Vbl => (VblLevel, Some([VblDip, VblPeak, VblRise]), &[Pwm, Blon]),
            V33 => (V33Level, None, &[]),
            Vaa => (VaaLevel, None, &[]),
            Vref => (VrefLevel, None, &[]),
            Vgl => (VglLevel, None, &[]),
            Vgh => (VghLevel, None, &[]),
            _ => continue,
        };
        let mut meter = Meter {
            wave,
            supply,
            load: OnOff::all(timeline, loads),
            end_ns: timeline.end_ns(),
            notes,
        };
        let level = meter.level(level);
        // A supply of the wrong voltage is one fault, and not a dip or a peak as well.
        let is_wrong = |spell: &&Spell| {
            let found = &level.measurements;
            let place = found.binary_search_by_key(&spell.on_ns, |m| m.from_ns);
            place.is_ok_and(|place| found[place].broken)
        };
        let spells: Vec<_> = wave.spells.iter().filter(|s| !is_wrong(s)).collect();
        rules.push(level);
        if let Some([dip, peak, rise]) = others {
            rules.push(meter.dips(dip, &spells));
            rules.push(meter.peaks(peak, &spells));
            rules.push(meter.rises(rise, Gauge { tolerance_ns }));
        }
    }
    rules
}

struct Meter<'a> {
    wave: &'a Wave,
    supply: &'a Supply,
    /// What needs the supply. While this is on, a fall is a dip and not the supply's turning off.
    load: Option<OnOff>,
    end_ns: u64,
    notes: &'a mut Vec<String>,
}

fn millivolts(volts: f32) -> i64 {
    (volts * 1000.0).round() as i32 as i64
}

fn volts(mv: u32) -> String {
    units::decimal(mv, 3)
}

impl Meter<'_> {
    /// A voltage that must be at least the least of the range, at most its greatest, or both.
    fn measure(&self, at_ns: u64, volts: f32, [is_low, is_high]: [bool; 2]) -> Measurement {
        let mv = millivolts(volts);
        let (min, max) = self.supply.range_mv.unwrap_or((0, u32::MAX));
        let margins = [
            (is_low, mv - i64::from(min)),
            (is_high, i64::from(max) - mv),
        ];
        let margins = margins.into_iter().filter(|margin| margin.0);
        let margin = margins.map(|margin| margin.1).min().unwrap_or(0);
        // A level is a mean, but a dip or a peak is one sample, with all of its noise.
        let noise = match is_low && is_high {
            true => 0,
            false => millivolts(self.wave.noise),
        };
        Measurement {
            from_ns: at_ns,
            to_ns: at_ns,
            value: Value::Held,
            broken: self.supply.range_mv.is_some() && margin + noise < 0,
            margin: margin.into(),
            form: Form::Millivolts(mv),
        }
    }

    /// The points of the outline that lie wholly between `from_ns` and the end of `spell`.
    fn points(&self, from_ns: u64, spell: &Spell) -> &[Point] {
        let all = &self.wave.outline[..];
        let later = &all[all.partition_point(|point| point.from_ns < from_ns)..];
        &later[..later.partition_point(|point| spell.off_ns.is_none_or(|off| point.to_ns < off))]
    }

    fn level(&self, id: RuleId) -> Rule {
        let level = |spell: &Spell| {
            let means = self.points(spell.on_ns, spell).iter().map(Point::mean);
            let mut high: Vec<_> = means.filter(|&v| v >= 0.9 * self.wave.level).collect();
            high.sort_by(f32::total_cmp);
            Some(self.measure(spell.on_ns, *high.get(high.len() / 2)?, [true, true]))
        };
        let range = self.supply.range_mv;
        let limit = range.map(|(min, max)| format!("{}-{} V", volts(min), volts(max)));
        let found = self.wave.spells.iter().filter_map(level);
        Rule::new(id, limit, found.collect())
    }

    fn dips(&mut self, id: RuleId, spells: &[&Spell]) -> Rule {
        let (mut found, mut doubt) = (Vec::new(), None);
        for spell in spells {
            let measure = |(at_ns, volts)| self.measure(at_ns, volts, [true, false]);
            let least = |point: &Point| measure((point.from_ns, point.least));
            // What follows the last time at its level may be its turning off.
            let tail = self.points(spell.settled_ns.unwrap_or(spell.on_ns), spell);
            let is_needed = |point: &&Point| {
                let load = self.load.as_ref();
                load.is_some_and(|load| load.is_on_throughout(point.from_ns, point.to_ns))
            };
            let all = tail.iter().filter(is_needed).map(least);
            let all = spell.least.map(measure).into_iter().chain(all);
            let worst = all.min_by_key(|m| m.margin);

            // A supply that is turned off does not linger just under its range.
            let is_low = |point: &&Point| least(point).broken;
            let is_near = |point: &&Point| point.mean() >= 0.7 * self.wave.level;
            let mut lingering = tail.iter().filter(is_low).filter(is_near);
            let first = lingering.next().map(|point| point.from_ns);
            let last = lingering.next_back().map(|point| point.to_ns);
            let end_ns = spell.off_ns.unwrap_or(self.end_ns);
            let lingers = |&first: &u64| {
                spell.off_ns.is_none() || last.is_some_and(|l| l - first > (end_ns - l) * 2)
            };
            match first.filter(lingers) {
                Some(at_ns) if self.load.is_none() && worst.is_none_or(|m| !m.broken) => {
                    doubt.get_or_insert(at_ns);
                }
                _ => found.extend(worst),
            }
        }
        if let Some(at_ns) = doubt {
            let signal = self.wave.signal;
            let load = if signal == Vcc { Lvds } else { Blon };
            self.notes.push(format!(
                "{signal} is under its range from {}, which is a dip unless it is being turned \
                 off; map {load} to have that judged",
                units::ms(at_ns)
            ));
            found.retain(|m| m.broken);
        }
        let range = self.supply.range_mv;
        self.noisy(id, range.map(|r| format!(">= {} V", volts(r.0))), found)
    }

    fn peaks(&mut self, id: RuleId, spells: &[&Spell]) -> Rule {
        let peak = |spell: &&Spell| self.measure(spell.greatest.0, spell.greatest.1, [false, true]);
        let (range, found) = (self.supply.range_mv, spells.iter().map(peak).collect());
        self.noisy(id, range.map(|r| format!("<= {} V", volts(r.1))), found)
    }

    /// Makes a rule, and says so if only the allowance for noise keeps it.
    fn noisy(&mut self, id: RuleId, limit: Option<String>, found: Vec<Measurement>) -> Rule {
        let rule = Rule::new(id, limit, found);
        if rule.worst().is_some_and(|m| m.margin < 0 && !m.broken) {
            self.notes.push(format!(
                "{} misses its limit by no more than the noise of {}, and counts as kept",
                rule.name,
                units::volts(self.wave.noise)
            ));
        }
        rule
    }

    fn rises(&mut self, id: RuleId, gauge: Gauge) -> Rule {
        let ns = |us: Option<u32>| us.map(|us| i128::from(us) * 1000);
        let (min, max) = (ns(self.supply.rise_min_us), ns(self.supply.rise_max_us));
        let (mut found, mut unseen) = (Vec::new(), None);
        for spell in &self.wave.spells {
            let Some(rise) = spell.rise else { continue };
            let length = i128::from(rise.length_ns.unwrap_or(spell.on_ns - rise.from_ns));
            let too_fast = min.map(|min| length - min);
            let margins = too_fast.into_iter().chain(max.map(|max| max - length));
            let margin = margins.min().unwrap_or(0);
            let measured = gauge.measure(rise.from_ns, spell.on_ns, Value::Time(length), margin);
            if rise.length_ns.is_some() {
                let is_long = max.is_some_and(|max| length > max);
                let form = if is_long { Form::TooLong } else { Form::Plain };
                found.push(Measurement { form, ..measured });
            } else if too_fast.is_some_and(|margin| margin < 0) {
                found.push(Measurement {
                    broken: true,
                    form: Form::AtMost,
                    ..measured
                });
            } else {
                unseen.get_or_insert(spell.on_ns);
            }
        }
        if let Some(at_ns) = unseen {
            self.notes.push(format!(
                "the rise of {} at {} has too few samples to be timed",
                self.wave.signal,
                units::ms(at_ns)
            ));
        }
        let limit = match (min, max) {
            (Some(min), Some(max)) => {
                Some(format!("{}-{}", units::decimal(min, 6), units::ms(max)))
            }
            (Some(min), None) => Some(format!(">= {}", units::ms(min))),
            (None, max) => max.map(|max| format!("<= {}", units::ms(max))),
        };
        Rule::new(id, limit, found)
    }
}
