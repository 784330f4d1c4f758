// SPDX-License-Identifier: GPL-2.0

//! What the panel's driver, the bridges and the display controller have logged.

use super::{Diagnosis, DRIVER};
use crate::{
    check::Severity::{self, Error, Warning},
    live::log::Message,
    units::decimal,
};

/// The most messages that are shown. They are the newest.
const MAX_SHOWN: usize = 24;

const NO_LOCK: &str = "its PLL has not locked, so it sends no LVDS; check its supplies, and that \
                       its input clock runs steadily before it is enabled";
const BAD_INPUT: &str = "its DSI input has errors; check data-lanes, the DSI clock and the cable";

/// Parts of the messages of Linux 7.3's hosts, and what each means.
const KNOWN: [(&str, Severity, &str); 8] = [
    ("failed to lock PLL", Error, NO_LOCK),
    ("TX PLL unstable", Error, NO_LOCK),
    ("PCR unstable", Error, NO_LOCK),
    ("Unexpected link status", Warning, BAD_INPUT),
    ("reset the pipe", Warning, BAD_INPUT),
    (
        "does not match requested LVDS clock",
        Warning,
        "its PLL cannot make that mode's clock; run tvpanel doctor while the mode is shown",
    ),
    (
        "Unsupported LVDS bus format",
        Warning,
        "it sends vesa-24 whatever the panel takes; give a data-mapping that it knows",
    ),
    (
        "flip_done timed out",
        Warning,
        "the display controller has stalled; check that its pixel clock runs",
    ),
];

pub(super) fn examine(log: &[Message], devices: &[String], seen: &mut Diagnosis) {
    if log.first().is_some_and(|message| message.number > 0) {
        let text = "the start of the kernel's log: it has been overwritten, so boot again";
        seen.unknown.push(text.into());
    }
    let is_ours = |message: &Message| devices.iter().any(|name| message.about(name).is_some());
    let mut shown: Vec<&Message> = Vec::new();
    for message in log.iter().rev() {
        // DRM's older errors, and those of loading the module, name no device.
        let nameless =
            ["[drm", &format!("{DRIVER}: ")].map(|start| message.text.starts_with(start));
        let wanted = is_ours(message) || (message.complains && nameless.contains(&true));
        if wanted && shown.len() < MAX_SHOWN && shown.iter().all(|m| m.text != message.text) {
            shown.push(message);
        }
    }
    for message in shown.into_iter().rev() {
        let (text, seconds) = (&message.text, decimal(message.at_us / 1000, 3));
        seen.fact("Log", format!("[{seconds}] {text}"));

        let logged = format!("logged at {seconds} s: {text}");
        match KNOWN.iter().find(|known| text.contains(known.0)) {
            _ if !is_ours(message) => {}
            Some((_, Error, meaning)) => seen.error(format!("{logged}; {meaning}")),
            // After an error, a warning would only repeat it.
            _ if !seen.is_sound() => {}
            Some((_, Warning, meaning)) => seen.warn(format!("{logged}; {meaning}")),
            // This driver's own messages say what to do.
            None if message.complains && text.starts_with(DRIVER) => seen.warn(logged),
            None => {}
        }
    }
}
