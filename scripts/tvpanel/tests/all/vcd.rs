// SPDX-License-Identifier: GPL-2.0

//! Dumps: our own read back, and square waves.

use crate::{
    datasheet::V315B5,
    script::{broken, timeline, TIGHT},
};
use tvpanel::{
    capture::{self, Options, Timeline},
    export::vcd,
    judge::judge,
};

/// A dump in microseconds of a PWM wire that is high during `pulses`, with BLON if it is given.
fn square(
    pulses: impl Iterator<Item = (u64, u64)>,
    blon: Option<(u64, u64)>,
    end: u64,
) -> Timeline {
    let mut edges: Vec<_> = pulses
        .flat_map(|(rise, fall)| [(rise, "1!"), (fall, "0!")])
        .collect();
    edges.extend(
        blon.iter()
            .flat_map(|&(rise, fall)| [(rise, "1?"), (fall, "0?")]),
    );
    edges.sort_by_key(|edge| edge.0);
    let name = if blon.is_some() { "blon" } else { "spare" };
    let mut text = format!("$timescale 1us $end $var wire 1 ! pwm $end $var wire 1 ? {name} $end $enddefinitions $end\n#0 0?\n");
    if edges[0].0 > 0 {
        text += "0!\n";
    }
    text.extend(
        edges
            .iter()
            .filter(|edge| edge.0 <= end)
            .map(|(at, edge)| format!("#{at} {edge}\n")),
    );
    capture::read(format!("{text}#{end}\n").as_bytes(), &Options::default())
        .unwrap()
        .timeline
}

fn wave(start: u64, period: u64, duty: u64, count: u64) -> impl Iterator<Item = (u64, u64)> {
    (0..count).map(move |cycle| (start + cycle * period, start + cycle * period + duty))
}

#[track_caller]
fn assert_is(found: Timeline, script: &str) {
    assert_eq!(found.to_string(), timeline(script).to_string());
}

#[test]
fn our_dump_reads_back_to_the_same_report() {
    for script in [
        TIGHT,
        &TIGHT.replace("1000 -blon -pwm", "1000 -pwm -blon"),
        "+vcc +lvds +mode-3d pwm=50000/50000 -err 0 -lvds 0.000001 pwm=1/50000 +pwm 5000",
    ] {
        let written = timeline(script);
        let read = capture::read(vcd::write(&written).as_bytes(), &Options::default()).unwrap();
        assert_eq!(read.tolerance_ns, 0);
        assert_eq!(read.timeline.changes(), written.changes());
        assert_eq!(judge(&read.timeline, &V315B5), judge(&written, &V315B5));
    }
}

#[test]
fn a_square_wave_becomes_its_settings() {
    let pulses = wave(10_000, 6000, 3000, 20)
        .chain([(130_000, 200_000)])
        .chain(wave(202_000, 6000, 600, 10));
    assert_is(
        square(pulses, None, 400_000),
        "10 pwm=3000000/6000000 130 +pwm 202 pwm=600000/6000000 256.6 -pwm",
    );
}

#[test]
fn a_wave_that_fills_the_capture_has_no_edges() {
    for start in [0, 2000] {
        assert_is(
            square(wave(start, 6000, 3000, 20), None, 101_500),
            "pwm=3000000/6000000",
        );
    }
}

#[test]
fn one_odd_cycle_is_part_of_the_change() {
    let pulses = wave(10_000, 6000, 3000, 30)
        .chain([(190_000, 190_100)])
        .chain(wave(191_000, 6000, 1200, 10));
    assert_is(
        square(pulses, None, 250_000),
        "10 pwm=3000000/6000000 190 pwm=1200000/6000000",
    );
}

#[test]
fn a_wave_may_stop_unseen_just_after_blon_but_no_earlier() {
    let judged = |blon_off| {
        broken(&judge(
            &square(
                wave(10_000, 6000, 1000, 40),
                Some((20_000, blon_off)),
                400_000,
            ),
            &V315B5,
        ))
    };
    assert_eq!(judged(249_000), "");
    assert_eq!(judged(251_000), "order-off");
}

#[test]
fn a_wrong_frequency_or_duty_is_caught() {
    let judged = |period, duty| {
        broken(&judge(
            &square(wave(10_000, period, duty, 40), None, 400_000),
            &V315B5,
        ))
    };
    assert_eq!(judged(50, 25), "dimming");
    assert_eq!(judged(6250, 600), "duty");
}
