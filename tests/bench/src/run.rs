// SPDX-License-Identifier: GPL-2.0

//! What a boot printed: the script's commands, the fixture's events and the kernel's messages.

use std::{ops::Range, thread};

use tvpanel::{
    capture::{Change, Timeline},
    judge::{judge_with, Report, Verdict},
};

use crate::{Level, Panel, Signal};

/// What the kernel's bug detectors print.
const REPORTS: [&str; 8] = [
    "WARNING:",
    "BUG:",
    "Oops",
    "Call trace",
    "Kernel panic",
    "INFO: ",
    "unreferenced object",
    "disabled due to",
];

pub const MS: u64 = 1_000_000;

/// A command that the guest ran.
#[derive(Debug)]
pub struct Step {
    pub command: String,
    pub start: u64,
    pub end: u64,
    /// `ok`, or the error of a command that was allowed to fail.
    pub result: String,
    pub output: Vec<String>,
}

/// A line that the fixture logged.
#[derive(Debug)]
pub struct Event {
    pub at: u64,
    pub kind: String,
    pub name: String,
    pub value: String,
}

/// The console of one boot. It is printed if the thread panics while this exists.
pub struct Run {
    pub panels: Vec<Panel>,
    pub steps: Vec<Step>,
    pub events: Vec<Event>,
    /// The kernel's own messages.
    pub messages: Vec<String>,
    console: String,
}

pub fn ms(ns: u64) -> f64 {
    ns as f64 / MS as f64
}

fn word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

fn number(text: &str) -> u64 {
    text.parse()
        .unwrap_or_else(|_| panic!("{text:?} is no number"))
}

fn level(value: &str) -> Level {
    match value.split_once('/') {
        Some((duty, period)) => Level::Pwm {
            period_ns: number(period),
            duty_ns: number(duty),
        },
        None if value == "0" => Level::Low,
        None => Level::High,
    }
}

impl Run {
    pub(crate) fn parse(panels: Vec<Panel>, console: String) -> Self {
        let (mut steps, mut events, mut messages) = (Vec::new(), Vec::new(), Vec::new());
        let mut output = Vec::new();

        for line in console.lines() {
            let line = line.split_once("] ").map_or(line, |(_, text)| text);
            let (source, rest) = word(line);
            let (first, rest) = word(rest);
            let (second, rest) = word(rest);

            match (source, second) {
                ("bench:", _) => events.push(Event {
                    at: number(first),
                    kind: second.into(),
                    name: word(rest).0.into(),
                    value: word(rest).1.into(),
                }),
                ("guest:", "out") => output.push(rest.to_owned()),
                ("guest:", _) if word(rest).0 == "ok" => {
                    let (command, result) = word(rest).1.rsplit_once(" => ").unwrap_or_default();

                    steps.push(Step {
                        command: command.into(),
                        start: number(first),
                        end: number(second),
                        result: result.into(),
                        output: std::mem::take(&mut output),
                    });
                }
                _ => messages.push(line.to_owned()),
            }
        }
        // A PWM logs a change with the time at which its period ended.
        events.sort_by_key(|event| event.at);
        Self {
            panels,
            steps,
            events,
            messages,
            console,
        }
    }

    pub(crate) fn assert_healthy(&self, expected: Option<&str>) {
        for report in REPORTS {
            let allowed = expected.is_some() && ["WARNING:", "Call trace"].contains(&report);
            let count = self.console.matches(report).count();

            assert_eq!(count, usize::from(allowed), "the kernel says {report:?}");
        }
        if let Some(function) = expected {
            assert!(self.logged("WARNING:")[0].contains(function));
        }
        assert_eq!(self.logged("guest: "), [""; 0], "a command failed");
        assert_eq!(self.logged("reboot: ").len(), 1, "the script did not end");
    }

    /// The kernel's messages that contain `text`.
    pub fn logged(&self, text: &str) -> Vec<&str> {
        let messages = self.messages.iter().map(String::as_str);

        messages.filter(|message| message.contains(text)).collect()
    }

    /// What the driver, or the DRM core in its name, has logged about any panel.
    pub fn complaints(&self) -> Vec<&str> {
        let mut messages = self.logged("-panel: ");

        messages.retain(|message| message.starts_with("panel_lvds_tv "));
        messages
    }

    /// The commands that begin with `start` and end with `end`, in the order of their ending.
    pub fn all(&self, start: &str, end: &str) -> Vec<&Step> {
        let matches = |step: &&Step| step.command.starts_with(start) && step.command.ends_with(end);

        self.steps.iter().filter(matches).collect()
    }

    /// The first command that begins with `start`.
    pub fn step(&self, start: &str) -> &Step {
        self.all(start, "")
            .first()
            .unwrap_or_else(|| panic!("no command {start:?}"))
    }

    /// The time of `mark NAME`.
    pub fn mark(&self, name: &str) -> u64 {
        let step = self
            .steps
            .iter()
            .find(|step| step.command == format!("mark {name}"));

        step.unwrap_or_else(|| panic!("no mark {name:?}")).end
    }

    /// What each `read` of a file with this name gave.
    pub fn reads(&self, file: &str) -> Vec<String> {
        self.all("read ", file)
            .iter()
            .map(|step| step.output.join("\n"))
            .collect()
    }

    /// The values of the fixture's events of this kind and name.
    pub fn values(&self, kind: &str, name: &str) -> Vec<&str> {
        let events = self
            .events
            .iter()
            .filter(|event| event.kind == kind && event.name == name);

        events.map(|event| event.value.as_str()).collect()
    }

    /// The pins of the `index`th panel during `span`, with each supply on as it is switched.
    pub fn timeline_of(&self, index: usize, span: Range<u64>) -> Timeline {
        self.pins(index, span, |_| 0)
    }

    /// The same with each supply on only once it has risen and is valid.
    pub fn valid_timeline_of(&self, index: usize, span: Range<u64>) -> Timeline {
        self.pins(index, span, |signal| self.panels[index].rise_ns(signal))
    }

    fn pins(&self, index: usize, span: Range<u64>, rise_ns: impl Fn(Signal) -> u64) -> Timeline {
        let mut timeline = Timeline::default();
        let mut changes: Vec<Change> = Vec::new();
        let wires = self.panels[index].wires.iter();
        let names: Vec<_> = wires
            .map(|(s, owner)| (*s, format!("{owner}.{s}")))
            .collect();

        for &(signal, _) in &names {
            timeline.initial(signal, Level::Low);
        }
        for event in self.events.iter().take_while(|event| event.at < span.end) {
            let Some(&(signal, _)) = names.iter().find(|wire| wire.1 == event.name) else {
                continue;
            };

            if event.kind == "start" {
                timeline.initial(signal, level(&event.value));
            } else if event.kind == "level" {
                let level = level(&event.value);
                let rise = if level.is_on() { rise_ns(signal) } else { 0 };

                // A supply that is cut while it rises never becomes valid.
                let last = changes.iter().rposition(|change| change.signal == signal);
                if let Some(last) = last.filter(|&last| changes[last].at_ns > event.at) {
                    changes.remove(last);
                }
                changes.push(Change {
                    at_ns: event.at + rise,
                    signal,
                    level,
                });
            }
        }

        changes.sort_by_key(|change| change.at_ns);
        for change in changes.into_iter().filter(|change| change.at_ns < span.end) {
            match change.at_ns >= span.start {
                true => timeline.push(change),
                false => timeline.initial(change.signal, change.level),
            };
        }
        timeline.end_at(
            span.end
                .min(self.events.last().map_or(0, |e| e.at).max(self.mark("end"))),
        );
        timeline
    }

    /// The pins of the first panel, up to the end of the script.
    pub fn timeline(&self) -> Timeline {
        self.timeline_of(0, 0..self.mark("end"))
    }

    /// When a signal of the first panel went on, or off, shutdown included.
    pub fn edges(&self, signal: Signal, on: bool) -> Vec<u64> {
        let timeline = self.timeline_of(0, 0..u64::MAX);
        let mut was_on = timeline
            .initial_level(signal)
            .expect("the signal is wired")
            .is_on();
        let changes = timeline
            .changes()
            .iter()
            .filter(|change| change.signal == signal);

        changes
            .filter(|change| {
                std::mem::replace(&mut was_on, change.level.is_on()) != on && was_on == on
            })
            .map(|change| change.at_ns)
            .collect()
    }

    /// The level of a signal of the first panel at this time.
    pub fn level(&self, signal: Signal, at: u64) -> Level {
        self.timeline_of(0, at..at)
            .initial_level(signal)
            .expect("the signal is wired")
    }

    /// The signals of the first panel that are on at this time, LVDS and ERR aside.
    pub fn on_at(&self, at: u64) -> Vec<Signal> {
        let timeline = self.timeline_of(0, at..at);
        let driven = |signal| !matches!(signal, Signal::Lvds | Signal::Err);

        timeline
            .wired()
            .filter(|(s, level)| driven(*s) && level.is_on())
            .map(|w| w.0)
            .collect()
    }

    /// The judge's verdicts on the `index`th panel during `span`.
    ///
    /// A supply may rise at once or take its longest time, and a rule must hold for both. The
    /// figures are those of the first, unless only the second breaks the rule.
    pub fn judge(&self, index: usize, span: Range<u64>) -> Report {
        let panel = &self.panels[index];
        let judge = |timeline| judge_with(&timeline, &panel.sheet.limits, &panel.extras, 0);
        let mut report = judge(self.timeline_of(index, span.clone()));
        let slow = judge(self.valid_timeline_of(index, span));

        for (rule, slow) in report.rules.iter_mut().zip(slow.rules) {
            if slow.verdict == Verdict::Broken && rule.verdict != Verdict::Broken {
                *rule = slow;
            }
        }
        report
    }

    /// The names of the rules that the first panel breaks from the boot to the script's end.
    pub fn broken(&self) -> Vec<&'static str> {
        let report = self.judge(0, 0..self.mark("end"));

        report.broken().iter().map(|rule| rule.name).collect()
    }

    /// Asserts that the first panel breaks no rule during `span`, other than the `excused` ones.
    pub fn assert_kept_in(&self, span: Range<u64>, excused: &[&str]) -> Report {
        let report = self.judge(0, span.clone());
        let broken = report
            .broken()
            .into_iter()
            .any(|rule| !excused.contains(&rule.name));

        assert!(!broken, "{}\n{report}", self.timeline_of(0, span));
        report
    }

    /// Asserts that the script broke no rule, and that the `measured` rules were put to the test.
    pub fn assert_kept(&self, measured: &[&str]) {
        let report = self.assert_kept_in(0..self.mark("end"), &[]);

        for name in measured {
            let verdict = report.rule(name).map(|rule| rule.verdict);

            assert_eq!(verdict, Some(Verdict::Kept), "{name}\n{report}");
        }
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        if thread::panicking() {
            let lines: Vec<_> = self.console.lines().collect();
            let init = lines
                .iter()
                .position(|line| line.contains("Run /init"))
                .unwrap_or(0);
            let report = lines
                .iter()
                .position(|line| REPORTS.iter().any(|r| line.contains(r)));
            let start = report.map_or(init, |line| line.saturating_sub(40));

            for line in lines.iter().skip(start).take(400) {
                eprintln!("{line}");
            }
        }
    }
}
