// SPDX-License-Identifier: GPL-2.0

//! The boards that each panel is tried on.

use crate::{
    datasheet::{Figures, Sheet, OPTION_PINS},
    rig::Wiring,
    spec::line::Line::{self, *},
};

fn wiring(groups: &[&[Line]]) -> Wiring {
    Wiring {
        lines: groups.concat(),
        ..Wiring::default()
    }
}

/// Returns no backlight, a backlight device, and every subset of a converter's inputs.
fn lamps(sheet: &Sheet) -> &'static [&'static [Line]] {
    const ALL: [&[Line]; 9] = [
        &[],
        &[Backlight],
        &[Vbl],
        &[Pwm],
        &[Blon],
        &[Vbl, Pwm],
        &[Vbl, Blon],
        &[Pwm, Blon],
        &[Vbl, Pwm, Blon],
    ];

    &ALL[..if sheet.converter.is_some() { 9 } else { 2 }]
}

/// Returns the boards whose every state is visited.
///
/// The states of independent pins multiply, so each board has one part in full: the lamp, ERR, the
/// supplies, an option pin, or a reset. Rises and PWM periods move edges off the ticks, which multiplies the
/// states again, so only the last few boards leave those waits to the sequence.
pub fn searched(sheet: &Sheet) -> Vec<Wiring> {
    let pins = sheet.lines();
    let mut all: Vec<_> = lamps(sheet).iter().map(|lamp| wiring(&[lamp])).collect();

    if pins.contains(&Err) {
        for err_interrupt in [false, true] {
            all.push(Wiring {
                err_interrupt,
                ..wiring(&[&[Vbl, Blon, Err]])
            });
        }
    }
    for lines in [&[Backlight][..], &[Enable]] {
        all.push(Wiring {
            shared: true,
            ..wiring(&[lines])
        });
    }
    if pins.contains(&V33) {
        all.push(wiring(&[&pins, &[Enable, Backlight]]));
    }
    for &pin in &pins {
        if OPTION_PINS.contains(&pin) || pin == Demo {
            all.push(wiring(&[&[pin, Backlight]]));
        }
    }
    if pins.contains(&Sellvds) {
        for straps_low in [false, true] {
            all.push(Wiring {
                straps_low,
                ..wiring(&[&[Enable, Sellvds]])
            });
        }
    }
    all.push(Wiring {
        least: true,
        ..wiring(&[&[Straps, Release]])
    });
    all.iter_mut().for_each(|board| board.waits_itself = true);

    let slow: &[&[Line]] = &[&[], &[Backlight], &[Vbl], &[Pwm, Blon]];
    let slow = slow.iter().filter(|lamp| lamps(sheet).contains(lamp));
    all.extend(slow.map(|lamp| wiring(&[lamp])));
    all
}

/// Returns the boards for random steps: those above, and each lamp with every other pin at once.
pub fn walked(sheet: &Sheet) -> Vec<Wiring> {
    let pins = sheet.lines();
    let mut all = Vec::new();

    for lamp in lamps(sheet).iter().rev() {
        let mut full = wiring(&[&[Enable], &pins, lamp]);

        if matches!(lamp, [] | [Backlight]) {
            full.lines.retain(|line| *line != Err);
        }
        for (other, slow) in [(false, false), (true, false), (false, true)] {
            all.push(Wiring {
                lines: full.lines.clone(),
                shared: other,
                err_interrupt: !other,
                straps_low: other,
                slow,
                least: other || slow,
                waits_itself: other && lamp.len() % 2 == 0,
            });
        }
    }
    for least in [false, true] {
        for lines in [&[Enable, Straps, Release, Backlight][..], &[Release]] {
            all.push(Wiring {
                least,
                shared: least,
                ..wiring(&[lines])
            });
        }
    }
    all.extend(searched(sheet));
    all
}
