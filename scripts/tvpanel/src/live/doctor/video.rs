// SPDX-License-Identifier: GPL-2.0

//! The connector, its modes, and the frame rate and the clock that the panel really gets.

use super::Diagnosis;
use crate::{
    live::{
        clocks::{self, Clocks},
        connector::Connector,
        Display, Panel,
    },
    spec::timing::Mode,
    units::mhz,
};
use std::{
    io::{self, ErrorKind},
    time::Duration,
};

/// How many vertical blanks are timed.
const FRAMES: usize = 60;
/// How far a clock may be from another and count as the same, in parts per million. A late
/// interrupt moves a vertical blank's time, and a clock's rate is only rounded.
const TIMED_PPM: u64 = 5000;
const STATED_PPM: u64 = 100;

const REFIT: &str = "set the PLL to a multiple of the clock with assigned-clock-rates, or take \
                     a clock that the host can make as pixel-clock-hz or with tvpanel fit";

pub(super) fn examine(panel: &Panel<'_>, connector: Option<Connector>, seen: &mut Diagnosis) {
    let Some(connector) = connector else {
        seen.fact("Connector", "none".into());
        if seen.is_sound() {
            let text = "DRM has no connector for the panel; load the display controller's \
                        driver, and enable each node between it and the panel";
            seen.error(text.into());
        }
        return;
    };
    let state = if connector.is_on() { "on" } else { "off" };
    let users = connector.users().into_iter();
    let users = users.fold(String::new(), |text, user| text + ", open in " + &user);
    seen.fact(
        "Connector",
        format!("{}: {state}{users}", connector.full_name()),
    );

    let display = match connector.wakes_when_closed() {
        true => Err("asking for them would wake the console; turn the display on first".into()),
        false => Display::watch(connector),
    };
    let Some(display) = seen.known("the modes and the clock", display) else {
        return;
    };
    let modes = display.modes();
    for mode in &modes {
        seen.fact("Connector", mode.to_string());
    }
    match display.current_mode() {
        Some(mode) => clock(panel, &display, mode, seen),
        None if modes.is_empty() => seen.error(format!(
            "the host has turned down every mode, most likely for its clock; {REFIT}"
        )),
        None => seen.unknown.push(
            "the frame rate and the clock: the display is off; run this beside tvpanel pattern"
                .into(),
        ),
    }
}

/// The time of one frame in ns, from those of vertical blanks that may be late or missing.
///
/// The kernel's count of them is no use: without a counter in the hardware, it is worked out from
/// the rate that the mode should have.
fn frame_ns(blanks: &[Duration]) -> Option<u128> {
    let gap = |pair: &[Duration]| pair[1].saturating_sub(pair[0]).as_nanos();
    let gaps: Vec<_> = blanks.windows(2).map(gap).collect();
    let mut sorted = gaps.clone();
    sorted.sort_unstable();
    let usual = *sorted.get(sorted.len() / 2).filter(|&&gap| gap > 0)?;

    // Each run of half the gaps is a measurement. In their sum, no one late blank counts for much.
    let runs = gaps.windows(gaps.len().div_ceil(2)).flatten();
    let frames: u128 = runs.clone().map(|gap| (gap + usual / 2) / usual).sum();
    runs.sum::<u128>().checked_div(frames)
}

/// The pixel clock by the vertical blanks, if the display controller reports them.
fn timed_hz(display: &Display, mode: &Mode, seen: &mut Diagnosis) -> Option<u64> {
    let blanks: io::Result<Vec<_>> = (0..=FRAMES).map(|_| display.next_vblank()).collect();
    if blanks
        .as_ref()
        .is_err_and(|error| error.kind() == ErrorKind::ResourceBusy)
    {
        let text = "the display is on and no vertical blank comes; check that the display \
                    controller's pixel clock runs, and its interrupt";
        seen.error(text.into());
    }
    let pixels = u128::from(mode.h.total()) * u128::from(mode.v.total());
    let hz = pixels * 1_000_000_000 / frame_ns(&blanks.ok()?)?;
    Some(((hz + 500) / 1000 * 1000) as u64)
}

fn differs(hz: u64, other: u64, ppm: u64) -> bool {
    hz.abs_diff(other) > other / 1000 * ppm / 1000
}

fn clock(panel: &Panel<'_>, display: &Display, mode: Mode, seen: &mut Diagnosis) {
    seen.fact("Video", format!("asked for: {mode}"));
    let clocks = seen.known("the clock tree", Clocks::read());
    let (clocks, pipeline) = (clocks.unwrap_or_default(), panel.pipeline());
    let find = |names| pipeline.iter().find_map(|&node| clocks.of(node, names));
    let (pixel, serial) = (find(clocks::PIXEL), find(clocks::SERIAL));
    for (kind, clock) in [("pixel", pixel), ("serial", serial)] {
        if let Some(clock) = clock {
            seen.fact("Video", format!("{kind} clock: {clock}"));
        }
    }

    let stated = pixel.map(|clock| clock.hz);
    let (hz, how) = match (timed_hz(display, &mode, seen), stated) {
        (Some(hz), _) => (hz, "timed by its vertical blanks"),
        (None, Some(hz)) => (hz, "by the clock tree"),
        (None, None) => {
            let text = "the frame rate and the clock: the display controller reports no \
                        vertical blanks, and its pixel clock is not known";
            return seen.unknown.push(text.into());
        }
    };
    let real = Mode {
        clock_hz: hz.try_into().unwrap_or(u32::MAX),
        ..mode
    };
    seen.fact("Video", format!("{how}: {real}"));

    if let Some(serial) = serial {
        let links = u64::from(panel.checked.links.unwrap_or(1).max(1));
        let needed = stated.unwrap_or(hz) * 7 / links;
        if differs(serial.hz, needed, stated.map_or(TIMED_PPM, |_| STATED_PPM)) {
            seen.error(format!(
                "the pixels need a serial clock of {}, and its PLL gives {serial}; {REFIT}",
                mhz(needed)
            ));
        }
    }
    let window = panel.checked.config.as_ref().and_then(|c| c.window);
    // A mode at the very limit must not be pushed over it by the error of the measurement.
    let is_off = differs(hz, mode.clock_hz.into(), TIMED_PPM);
    match window.map(|window| window.check(if is_off { &real } else { &mode })) {
        Some(Err(breach)) => {
            return seen.error(format!(
                "the video is outside the panel's limits: {breach}; use one of the connector's \
                 modes, and if this is one, {REFIT}"
            ))
        }
        Some(Ok(())) => seen.fact("Video", "that is inside the panel's limits".into()),
        None => {
            let text = "whether the panel takes that clock: its node gives no limits";
            seen.unknown.push(text.into());
        }
    }
    if is_off {
        let (real, asked) = (mhz(hz), mhz(mode.clock_hz));
        seen.warn(format!(
            "the pixel clock is {real}, not the mode's {asked}; {REFIT}"
        ));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_and_missed_blanks_hardly_change_the_frame() {
        // A frame of 16.667 ms, seen only at ticks of 4 ms, and with every tenth blank missed.
        let frames = (0..=66u64).filter(|frame| frame % 10 != 9);
        let ticks = frames.map(|frame| (frame * 16_667).next_multiple_of(4000));
        let blanks: Vec<_> = ticks.map(Duration::from_micros).collect();
        assert!(frame_ns(&blanks).unwrap().abs_diff(16_667_000) < 16_667);
        assert_eq!(frame_ns(&[Duration::ZERO; 3]), None);
    }
}
