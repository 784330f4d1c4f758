// SPDX-License-Identifier: GPL-2.0

//! Every scenario boots a kernel. Those in `debug` need the kernel with the bug detectors.

mod analog;
mod any_panel;
mod backlight;
mod debug;
mod description;
mod doctor;
mod faults;
mod features;
mod generic;
mod handover;
mod hosts;
mod kunit;
mod lifecycle;
mod live_video;
mod manual;
mod models;
mod panel_simple;
mod pattern;
mod probe;
mod pwm;
mod rivals;
mod sleep;
mod supplies;
mod timing;
mod tool;
mod verify;

use bench::{boot::lateness_ms, run::ms, sheet::*, Signal::*, *};

/// Boots one panel.
fn boot(panel: Panel, script: &str) -> Run {
    Boot::new([panel]).run(script)
}

/// Asserts that a time is `wanted` ms, or at most [`lateness_ms`] longer.
#[track_caller]
fn assert_takes(ns: u64, wanted: f64) {
    assert!(
        (wanted..wanted + lateness_ms()).contains(&ms(ns)),
        "{} ms, not {wanted}",
        ms(ns)
    );
}

/// The PWM's duty at this time, in percent.
fn duty(run: &Run, at: u64) -> f64 {
    match run.level(Pwm, at) {
        Level::Pwm { period_ns, duty_ns } => {
            (duty_ns as f64 * 1e3 / period_ns as f64).round() / 10.0
        }
        level => f64::from(u8::from(level.is_on())) * 100.0,
    }
}

/// Asserts that the lamp only ever lit with all of the panel's power on.
fn assert_lit_only_with_power(run: &Run, lamp: Signal) {
    let power = [Vcc, V33, Vaa, Vref, Vgl, Vgh, Enable];

    for at in run.edges(lamp, true) {
        let on = run.on_at(at);

        for signal in power
            .into_iter()
            .filter(|&signal| run.panels[0].has(signal))
        {
            assert!(on.contains(&signal), "lit without {signal} at {at}");
        }
    }
}

/// The least that makes a node a `panel-lvds-tv`, with these properties as well.
fn described(properties: &str) -> String {
    format!(
        r#"compatible = "panel-lvds-tv"; data-mapping = "vesa-24"; width-mm = <698>;
           height-mm = <392>; {properties} {}"#,
        mainline::TIMING
    )
}

/// A regulator `fuse` that has no switch of its own, fed by this supply of the first panel.
fn fuse(parent: &str, properties: &str) -> String {
    format!(
        r#"/ {{ fuse: fuse {{
            compatible = "regulator-fixed"; regulator-name = "fuse";
            vin-supply = <&a_{parent}>; {properties}
        }}; }};"#
    )
}
