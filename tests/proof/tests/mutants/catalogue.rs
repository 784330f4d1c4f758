// SPDX-License-Identifier: GPL-2.0

//! The mutants: each replaces one expression in the driver's source.

use std::ops::Range;

use proof::datasheet::{LAMP_ORDER, OPTION_PINS, POWER_ORDER};
use regex_lite::Regex;

use crate::copy::{Sources, MODELS, SPEC};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A delay in a model's data.
    Figure,
    /// A place where the sequence applies a delay.
    Delay,
    Order,
    /// Something is taken for proof that the video has stopped, or that it runs.
    Evidence,
}

pub struct Mutant {
    pub name: String,
    pub kind: Kind,
    pub file: String,
    pub span: Range<usize>,
    pub text: String,
}

/// Makes a mutant of each match of `pattern` in the files under `dir`, in which group 1 is the
/// expression. Fails unless there are at least `least`.
fn each(
    sources: &Sources,
    kind: Kind,
    (dir, pattern, least): (&str, &str, usize),
    replace: impl Fn(&str) -> String,
) -> Vec<Mutant> {
    let regex = Regex::new(pattern).unwrap();
    let mut mutants = Vec::new();

    for (file, source) in sources.iter().filter(|(file, _)| file.starts_with(dir)) {
        for found in regex.captures_iter(source) {
            let old = found.get(1).unwrap();
            let line = source[..old.start()].split('\n').count();
            let text = replace(old.as_str());

            mutants.push(Mutant {
                name: format!("{}:{line}: {text}", &file[dir.len()..]),
                kind,
                file: file.clone(),
                span: old.range(),
                text,
            });
        }
    }
    assert!(
        mutants.len() >= least,
        "{pattern} applies in only {} places",
        mutants.len()
    );
    mutants
}

/// Takes a millisecond off every delay, stretches the hold past T3, and drops each wait for an edge.
fn delays(sources: &Sources, sequence: &str) -> Vec<Mutant> {
    const HOLD: &str = r"(Millis\(t3\.0 / 4 \* 3\))";

    let figures = r"\b(?:t[1-6]|ton1?|toff|tpwm): (?:Some\()?Millis\(([1-9]\d*)\)";
    let mut mutants = each(sources, Kind::Figure, (MODELS, figures, 23), |ms| {
        format!("{ms} - 1")
    });

    for (pattern, least) in [
        (
            r"(self\.delays\.t1|self\.plan\.(?:least_off_time|video_\w+_light)\(\))",
            5,
        ),
        (
            r"\+ (self\.plan\.(?:power_\w+_video\(\)|delays\.reset_\w+))",
            4,
        ),
        (r"=> (VBL_RISE|RAIL_RISE)\b", 2),
        (r"[+-] (self\.plan\.pwm_lag)\b", 3),
        (
            r"(self\.plan\.(?:vbl_\w+_light|least_dark_time|pwm_margin)\(\))",
            5,
        ),
        (r"\+ (SETTLE|POLL)\b", 6),
        (HOLD, 1),
    ] {
        let shorten = |delay: &str| format!("crate::mutation::shorter({delay})");

        mutants.extend(each(
            sources,
            Kind::Delay,
            (sequence, pattern, least),
            shorten,
        ));
    }
    for (pattern, text) in [
        (HOLD, "Millis(t3.0 + 1)"),
        (r"(\(self\.host != HostState::Off\)\.then\(.*\)),", "None"),
        (r"(\(leaving && off\)\.then\(.*\)),", "None"),
        (r"(found\.off_since\.unwrap_or\(now\))", "Instant::PAST"),
        (
            r"Request::Restore &&[^{]*\{\s+self\.at\.unpowered = (now);",
            "self.at.unpowered",
        ),
        (
            r"(?:\(|, |Vbl => |_ => )(self\.at\.(?:valid|pwm))[,)]",
            "Instant::PAST",
        ),
        (r"due\.max\((dark)\)", "Instant::PAST"),
    ] {
        mutants.extend(each(sources, Kind::Delay, (sequence, pattern, 1), |_| {
            text.into()
        }));
    }
    mutants
}

/// Swaps each ordered pair, on the way up and on the way down.
fn orders(sources: &Sources, sequence: &str) -> Vec<Mutant> {
    const POWER_UP: &str =
        r"Some\(line\) = (\(\(self\.plan\.wired & Lines::POWER\) - self\.panel\.on\)\.first\(\))";
    const POWER_DOWN: &str = r"(self\.panel\.on\.last\(\))";
    const LAMP_UP: &str = r"(\(\(self\.plan\.wired & Lines::LAMP\) - self\.lamp\.on\)\.first\(\))";
    const LAMP_DOWN: &str = r"(self\.lamp\.on\.last\(\))";

    let [vcc, .., enable] = POWER_ORDER;
    let [vbl, pwm, blon, _] = LAMP_ORDER;
    let power = POWER_ORDER
        .windows(2)
        .map(|pair| (pair[0], pair[1]))
        .chain([(vcc, enable)]);
    let pins = OPTION_PINS.map(|pin| (enable, pin));
    let panel = power.chain(pins).map(|pair| (pair, POWER_UP, POWER_DOWN));
    let lamp = [(vbl, pwm), (pwm, blon), (vbl, blon)].map(|pair| (pair, LAMP_UP, LAMP_DOWN));
    let mut mutants = Vec::new();

    for ((early, late), up, down) in panel.chain(lamp) {
        let on = "self.panel.on | self.lamp.on";
        let wanted = "Lines::POWER | Lines::LAMP | Line::Release.into() | self.panel.options";
        let pending = &*format!("(self.plan.wired & ({wanted})) - ({on})");

        for (pattern, due, instead, among) in [(up, early, late, pending), (down, late, early, on)]
        {
            let swap = |next: &str| {
                format!("crate::mutation::swap({next}, Line::{due:?}, Line::{instead:?}, {among})")
            };

            mutants.extend(each(sources, Kind::Order, (sequence, pattern, 1), swap));
        }
    }

    // The panel goes off before the lamp, and the lamp comes on before the option pins.
    for (pattern, text) in [
        (
            r"self\.retry\(\),\s+(self\.lamp_down\(\))",
            "self.panel_down().or(self.lamp_down())",
        ),
        (
            r"(self\.panel_up\(\)),\s+self\.lamp_up",
            "self.lamp_up().or(self.panel_up())",
        ),
    ] {
        mutants.extend(each(sources, Kind::Order, (sequence, pattern, 1), |_| {
            text.into()
        }));
    }
    mutants
}

/// Cuts the power, or lights the lamp, on what is no evidence.
fn evidence(sources: &Sources, sequence: &str) -> Vec<Mutant> {
    let mut mutants = Vec::new();

    for (pattern, text) in [
        // Any probe has stopped the video.
        (r"false => (Self::Yield)", "Self::VideoLost"),
        // So has a suspend, or it has not.
        (
            r"== HostState::Inherited \{\s+(self\.host = HostState::Yielding);",
            "(self.host, self.video) = (HostState::Off, Video::Stopped)",
        ),
        (
            r"== HostState::Inherited \{\s+(self\.host = HostState::Yielding);",
            "()",
        ),
        // A dark panel gets no video.
        (
            r"if !(found\.is_powered\(self\.plan\.wired\))",
            "found.is_lit(self.plan.wired)",
        ),
        // Nor does one whose first commit has failed, or whose driver leaves.
        (
            r"_ => (\(HostState::Yielding, Video::Started\))",
            "(HostState::Off, Video::Stopped)",
        ),
        (r"\|\| (self\.video_may_run\(\))", "false"),
        // Nothing happens during hibernation.
        (r"(\*self = new);", "drop(new)"),
    ] {
        mutants.extend(each(
            sources,
            Kind::Evidence,
            (sequence, pattern, 1),
            |_| text.into(),
        ));
    }
    mutants
}

pub fn all(sources: &Sources) -> Vec<Mutant> {
    let sequence = format!("{SPEC}sequence/");
    let mut mutants = delays(sources, &sequence);

    mutants.extend(orders(sources, &sequence));
    mutants.extend(evidence(sources, &sequence));
    mutants
}
