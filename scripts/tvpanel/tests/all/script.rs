// SPDX-License-Identifier: GPL-2.0

//! Timelines written as text.
//!
//! A number is a time in milliseconds. `+vcc` and `-vcc` are edges, and `pwm=DUTY/PERIOD` is a
//! wave in nanoseconds. Those before the first time are initial levels; the last time is the end.

use tvpanel::{
    capture::{Change, Level, Timeline},
    judge::Report,
    units::parse_decimal,
};

/// On, a mode change, off and on again on a V315B5-LE3, with every limit met to the nanosecond.
pub const TIGHT: &str = "0 +vcc +enable +sellvds 200 +lvds 400 +vbl 401 pwm=625000/6250000 700 +blon \
    800 pwm=3000000/6250000 1000 -blon -pwm 1100 -lvds 1300 -vbl 2400 +lvds +vbl 2899 +pwm 2900 +blon \
    3000 -blon 3300 +blon 3500 -blon -pwm 3650 -lvds 3850 -vbl 4750 -sellvds -enable -vcc \
    5250 +vcc +enable 5260";

pub fn timeline(script: &str) -> Timeline {
    let mut timeline = Timeline::default();
    let mut now = None;
    for word in script.split_whitespace() {
        if let Some(at_ns) = parse_decimal(word, 6) {
            now = Some(at_ns);
            timeline.end_at(at_ns);
            continue;
        }
        let (name, level) = match word
            .strip_prefix("pwm=")
            .and_then(|wave| wave.split_once('/'))
        {
            Some((duty, period)) => (
                "pwm",
                Level::Pwm {
                    period_ns: period.parse().unwrap(),
                    duty_ns: duty.parse().unwrap(),
                },
            ),
            None => (&word[1..], word.starts_with('+').into()),
        };
        let signal = name.parse().unwrap();
        match now {
            Some(at_ns) => timeline.push(Change {
                at_ns,
                signal,
                level,
            }),
            None => timeline.initial(signal, level),
        };
    }
    timeline
}

/// The names of the broken rules, with spaces between them.
pub fn broken(report: &Report) -> String {
    report
        .broken()
        .iter()
        .map(|rule| rule.name)
        .collect::<Vec<_>>()
        .join(" ")
}
