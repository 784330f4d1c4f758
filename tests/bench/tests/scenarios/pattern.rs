// SPDX-License-Identifier: GPL-2.0

//! `tvpanel pattern`, read back from the frame buffer and sent over the tests' own LVDS link.

#[path = "../../../../scripts/tvpanel/tests/all/pattern/link.rs"]
mod link;
#[path = "../../../../scripts/tvpanel/tests/all/pattern/viewer.rs"]
mod viewer;

use link::Image;

use super::{tool::*, *};

/// Reads what the guest's `scanout` has printed.
fn image(lines: &[String], (width, height): (u32, u32)) -> Image {
    let (width, height, mut pixels) = (width as usize, height as usize, Vec::new());

    for word in lines.iter().flat_map(|line| line.split_whitespace()) {
        match word.split_once('*') {
            Some((count, pixel)) => {
                let [_, pixel @ ..] = u32::from_str_radix(pixel, 16).unwrap().to_be_bytes();

                pixels.resize(
                    pixels.len() + count.parse::<usize>().unwrap(),
                    pixel.map(u16::from),
                );
            }
            None if word == "=" => pixels.extend_from_within(pixels.len() - width..),
            None => assert_eq!(word, "+"),
        }
    }
    assert_eq!(pixels.len(), width * height);
    Image {
        width,
        height,
        bits: 8,
        pixels,
    }
}

fn each_fault_shows(panel: Panel, mapping: &'static str) {
    let data = &panel.sheet.data;
    let run = boot(
        panel
            .host(Host::Ldb)
            .with(&format!("data-mapping = \"{mapping}\";")),
        &format!(
            "close\nspawn {}\nsleep 3000\ndisplay 4f000000.a-display\nscanout\nmark shown\njoin",
            tvpanel("pattern --seconds 10")
        ),
    );
    let [reply] = replies(&run);
    let sent = image(&run.step("scanout").output, data.pixels);

    reply.assert(0, &["Showing "]);
    assert!(run.level(Lvds, run.mark("shown")).is_on());
    assert!(!run.level(Lvds, run.mark("end")).is_on());
    viewer::assert_each_fault_shows(&sent, mapping, data.links as usize);
}

#[test]
fn each_fault_shows_on_one_link() {
    each_fault_shows(Panel::new(&V315B5_LE3), "vesa-24");
    each_fault_shows(Panel::new(&V315B5_LE3), "jeida-24");
}

#[test]
fn each_fault_shows_on_two_links() {
    each_fault_shows(Panel::new(&V315H1_P02), "vesa-24");
}

#[test]
fn each_fault_shows_with_18_bits() {
    let panel = Panel::new(&V315B5_LE3).without(&[Sellvds]);

    each_fault_shows(panel.with(&described("")), "jeida-18");
}

#[test]
fn it_takes_a_rate_and_a_time_and_ends_at_a_signal() {
    let run = boot(
        Panel::new(&V315H3_LS2),
        &[
            tvpanel("pattern"),
            "close".into(),
            tvpanel("pattern --rate 60"),
            "mark refused".into(),
            tvpanel("pattern --rate 119.88 --seconds 2 --json"),
            sh("tvpanel pattern --rate 100 & sleep 60; tvpanel doctor; kill -INT $!; wait $!"),
        ]
        .join("\n"),
    );
    let [busy, no_rate, timed, ended] = replies(&run);
    let [lit, dark] = [true, false].map(|on| run.edges(Blon, on));

    busy.assert(2, &["init (process 1) has the display"]);
    no_rate.assert(2, &["no mode has that rate; there are 120, "]);
    assert!(lit[0] > run.mark("refused"));
    // This controller has no frame buffer of 30 bits.
    timed.assert(
        0,
        &[
            "at 119.88 Hz",
            "takes only 8 bits",
            r#""frame_buffer_bits": 8"#,
        ],
    );
    assert!((2000.0..2100.0).contains(&ms(dark[0] - lit[0])));
    ended.assert(
        0,
        &[
            "on, open in tvpanel",
            "by the clock tree: 1920x1080 at 100 Hz",
        ],
    );
    assert!(ms(dark[1] - lit[1]) > 55_000.0);
}
