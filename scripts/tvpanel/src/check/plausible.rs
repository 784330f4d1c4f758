// SPDX-License-Identifier: GPL-2.0

//! Finds figures that a driver takes but a panel does not, as when they have the wrong unit.

use super::{Findings, Subject};
use crate::{panel::timing_node, spec::timing::Mode, units::decimal};
use std::ops::RangeInclusive;

/// The frame rates that panels are made for, in Hz.
const RATES: RangeInclusive<f64> = 20.0..=250.0;
/// The widths that their pixels have, in mm.
const PITCHES: RangeInclusive<f64> = 0.04..=2.0;
/// The place of `de-active` among a timing's levels.
const DE: usize = 2;
/// No supply of a panel is below this many µV.
const LEAST_MICROVOLTS: u32 = 500_000;

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    for name in ["vcc-range-microvolt", "vbl-range-microvolt"] {
        if let Some(&most) = panel
            .node
            .cells(name)
            .last()
            .filter(|&&most| (1..LEAST_MICROVOLTS).contains(&most))
        {
            let unit = if most < 500 { "V" } else { "mV" };
            findings.error(format!(
                "{name}: ends at {} V, so it seems to be in {unit}; give microvolts",
                decimal(most, 6)
            ));
        }
    }
    if let Some(ms @ 1..=2) = panel.node.cell("power-off-min-ms") {
        findings.warn(format!(
            "power-off-min-ms: is {ms} ms, and seems to be in seconds; if so, give {ms}000"
        ));
    }
    let mut timing = panel.stated.timing.iter().flatten();
    if timing_node(panel.node).is_some() && timing.any(|timing| timing.levels[DE] == Some(false)) {
        findings.warn(
            "de-active: DE is active low, and nearly every LVDS panel needs it high during the \
             picture; give <1>, unless the datasheet says otherwise",
        );
    }
    // A model's window has refused all of the following, and panel-simple's figures are not the
    // tree's to mend.
    let has_timing = matches!(panel.stated.timing, Some(Ok(_)));
    let in_tree = panel.is_ours() || timing_node(panel.node).is_some();
    let Some(mode) = panel
        .modes()
        .first()
        .copied()
        .filter(|_| panel.model.is_none() && in_tree)
    else {
        return;
    };
    if has_timing {
        check_rate(panel, &mode, findings);
        check_split(panel, &mode, findings);
    }
    check_shape(panel, &mode, findings);
}

/// Each link carries the same share of a line.
fn check_split(panel: &Subject<'_>, mode: &Mode, findings: &mut Findings) {
    let (links, total) = (panel.links().unwrap_or(1).max(1), mode.h.total());
    if total % links != 0 {
        findings.error(format!(
            "panel-timing: a line of {total} pixels cannot be split over {links} links; lengthen \
             hfront-porch by {}",
            links - total % links
        ));
    }
}

/// The frame rate of a mode in Hz, however small.
fn rate(mode: &Mode) -> f64 {
    f64::from(mode.clock_hz) / f64::from(mode.h.total()) / f64::from(mode.v.total())
}

/// Whether a mode's rate is so far from any panel's that its clock cannot be the one meant.
pub(super) fn has_absurd_rate(mode: &Mode) -> bool {
    !(RATES.start() / 2.0..=*RATES.end()).contains(&rate(mode))
}

fn check_rate(panel: &Subject<'_>, mode: &Mode, findings: &mut Findings) {
    let (hz, clock) = (rate(mode), u64::from(mode.clock_hz));
    let gives = format!(
        "clock-frequency: {clock} Hz gives {} frames a second",
        decimal(mode.rate().0, 3)
    );
    let is_interlaced =
        matches!(&panel.stated.timing, Some(Ok(timing)) if timing.flags.contains(&"interlaced"));
    let links = panel.links().unwrap_or(1);
    let period = 1e12 / clock as f64;
    if has_absurd_rate(mode) {
        let guesses = [
            ("in kHz", clock as f64 * 1e3),
            ("in MHz", clock as f64 * 1e6),
            ("a period in picoseconds", period),
            (
                "the serial clock, which is 7 times a link's",
                clock as f64 * f64::from(links) / 7.0,
            ),
            ("in units of 10 kHz", clock as f64 * 1e4),
        ];
        let off = |meant: f64| (hz * meant / clock as f64 / 60.0).ln().abs();
        let likely = guesses
            .into_iter()
            .filter(|guess| RATES.contains(&(hz * guess.1 / clock as f64)));
        findings.error(match likely.min_by(|a, b| off(a.1).total_cmp(&off(b.1))) {
            Some((unit, meant)) => {
                format!("{gives}; the clock seems to be {unit}, so give {meant:.0}")
            }
            None => format!("{gives}; give the pixel clock in Hz"),
        });
    } else if links > 1 && !is_interlaced && hz < 33.0 {
        findings.warn(format!(
            "{gives}; the clock seems to be per link, so multiply it by {links}"
        ));
    }
}

/// Compares the shape of the picture with that of the glass. A panel's pixels are nearly square.
fn check_shape(panel: &Subject<'_>, mode: &Mode, findings: &mut Findings) {
    let (across, down) = (mode.h.active, mode.v.active);
    let links = panel.links().unwrap_or(1);
    let size = panel
        .stated
        .size_mm
        .filter(|&(width, height)| width > 0 && height > 0);
    // Without a size, only a wide screen on several links is guessed at.
    let Some((width, height)) = size.or((links > 1).then_some((16, 9))) else {
        return;
    };
    let pitch = f64::from(width) / f64::from(across);
    let stretch = pitch / (f64::from(height) / f64::from(down));
    let is_near = |factor: f64| (stretch / factor - 1.0).abs() < 0.12;
    let on = size.map_or(String::new(), |_| format!(" on {width}x{height} mm"));
    let seen = format!("hactive: {across}x{down}{on} and {links} link(s)");
    let from_window = panel.node.child_named("panel-timing").is_none()
        && panel.node.child_named("timing-window").is_some();
    // A width and a height that are swapped can stretch a pixel by as much.
    let is_turned = is_near((f64::from(down) / f64::from(across)).powi(2)) && links == 1;

    match [2, 4].into_iter().find(|&factor| is_near(factor.into())) {
        Some(_) if is_turned => {}
        Some(factor) if from_window => findings.warn(format!(
            "{seen} seems to be one link's share; give {} ports, or that link-count",
            factor * panel.config.as_ref().map_or(1, |config| config.links)
        )),
        Some(factor) => findings.warn(format!(
            "{seen} seems to be per link; multiply the clock and the widths by {factor}, since \
             they count all links together"
        )),
        None if from_window && size.is_some() && links > 1 && is_near(1.0 / f64::from(links)) => {
            findings.warn(format!(
            "{seen} is too wide; timing-window counts one link, so divide its clock and widths \
             by {links}"
        ))
        }
        None if size.is_some() && !PITCHES.contains(&pitch) => findings.warn(format!(
            "width-mm: {width} mm for {across} pixels seems to be in another unit; give the \
             active area in millimetres"
        )),
        None => {}
    }
}
