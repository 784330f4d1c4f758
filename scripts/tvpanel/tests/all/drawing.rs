// SPDX-License-Identifier: GPL-2.0

//! The timing diagram.

use crate::{
    command::assert_has,
    datasheet::V315B5,
    script::{timeline, TIGHT},
};
use tvpanel::{export::svg, judge::judge};

fn draw(script: &str, title: &str) -> String {
    let timeline = timeline(script);
    svg::render(&timeline, &judge(&timeline, &V315B5), title)
}

#[test]
fn shows_the_signals_and_the_intervals() {
    let kept = draw(TIGHT, "demo");
    for text in [
        "VCC",
        "SELLVDS",
        "BLON",
        "T3",
        "≤ 1100 ms",
        "1100 ms",
        "1300 ms",
    ] {
        assert_has(&kept, &format!(">{text}</text>"));
    }
    let red = "fill=\"#cf222e\"";
    assert!(!kept.contains(red));
    assert_has(
        &draw("0 +lvds 123 +blon", "demo"),
        &format!("{red}>123 ms</text>"),
    );
}

#[test]
fn a_title_stays_text() {
    let drawn = draw(TIGHT, "</text><script>&\"\u{1}");
    assert_has(
        &drawn,
        "&lt;/text&gt;&lt;script&gt;&amp;&quot;\u{fffd}</text>",
    );
    assert!(!drawn.contains("<script"));
}

#[test]
fn empty_and_endless_timelines_have_finite_coordinates() {
    for script in [
        "",
        "+vcc",
        "0 +vcc",
        "0 +vcc pwm=1/0 18446744073709.551615 +lvds",
    ] {
        let drawn = draw(script, "");
        assert!(drawn.ends_with("</svg>\n") && !drawn.contains("NaN") && !drawn.contains("inf"));
    }
}
