// SPDX-License-Identifier: GPL-2.0

//! Kodi straight on DRM, drawn by Mesa's llvmpipe. It plays a film of 23.976 frames a second.

use super::*;

const LOG: &str = "/root/.kodi/temp/kodi.log";

/// The film's two pictures, by the initials of their bars' colours.
const PICTURES: [&str; 2] = ["wycgmrbk", "kbrmgcyw"];

/// The mode that shows each of the film's frames twice.
const FILM_HZ: f64 = 48_000.0 / 1001.0;

/// "Adjust display refresh rate" is on, and the services for the network are off.
const SETTINGS: &str = r#"<settings version="2">
    <setting id="videoplayer.adjustrefreshrate">2</setting>
    <setting id="general.addonupdates">2</setting>
    <setting id="services.esenabled">false</setting>
    <setting id="services.zeroconf">false</setting>
</settings>"#;

/// A frame of YUV4MPEG2, 32 by 18 pixels in 4:2:0, with bars of these colours.
fn frame(bars: &str) -> Vec<u8> {
    let bt601 = |initial| match initial {
        'w' => [235, 128, 128],
        'y' => [210, 16, 146],
        'c' => [170, 166, 16],
        'g' => [145, 54, 34],
        'm' => [106, 202, 222],
        'r' => [81, 90, 240],
        'b' => [41, 240, 110],
        _ => [16, 128, 128],
    };
    let mut frame = b"FRAME\n".to_vec();

    for (plane, bar_width, height) in [(0, 4, 18), (1, 2, 9), (2, 2, 9)] {
        let bar = |initial| vec![bt601(initial)[plane]; bar_width];
        let row: Vec<u8> = bars.chars().flat_map(bar).collect();

        frame.extend(row.repeat(height));
    }
    frame
}

/// Runs `script` with Kodi's settings in place, and a film whose picture changes every second.
fn boot_kodi(argument: &str, script: &[&str]) -> Run {
    let seconds = PICTURES.map(|bars| frame(bars).repeat(24)).concat();
    let files = [
        ("settings", SETTINGS.as_bytes()),
        ("header", b"YUV4MPEG2 W32 H18 F24000:1001 Ip A1:1 C420\n"),
        ("seconds", &seconds),
    ];
    let script = format!(
        "sh mkdir -p /root/.kodi/userdata
         sh cat {FILES}/settings > /root/.kodi/userdata/guisettings.xml
         sh cd {FILES} && cat header $(yes seconds | head -n 60) > /film.avi
         {}",
        script.join("\n")
    );

    boot("kodi", argument, &files, &script)
}

fn start_kodi(arguments: &str) -> String {
    start(&format!(
        "/usr/lib/aarch64-linux-gnu/kodi/kodi.bin --windowing=gbm --audio-backend=alsa {arguments}"
    ))
}

/// Plays the film until both of its pictures have been on the screen, and then ends Kodi.
fn play() -> String {
    [
        &start_kodi("/film.avi"),
        &await_frame_of("kodi.bin"),
        &format!("await {} in colours", PICTURES[0]),
        &format!("await {} in colours", PICTURES[1]),
        "close",
        &look("film"),
        STOP,
        &format!("read {LOG}"),
    ]
    .join("\n")
}

#[test]
fn it_takes_the_panel_from_fbcon_and_gives_it_back() {
    let run = boot_kodi(
        "",
        &[
            &look("before"),
            &play(),
            &look("after"),
            "write /sys/class/graphics/fb0/blank 4\nsleep 2000",
        ],
    );

    assert_shows(&run, "before", "[fbcon]", 60.0);
    assert_shows(&run, "film", "kodi.bin", FILM_HZ);
    assert_shows(&run, "after", "[fbcon]", 60.0);
    assert_off(&run, "end");
    assert_rules_kept(&run);

    // Kodi guesses each mode's rate from its clock, and the driver's clocks make it guess right.
    let log = &run.step(&format!("read {LOG}")).output;
    let found = log.iter().filter(|line| line.contains("Found resolution"));
    let mut rates: Vec<f64> = found
        .map(|line| line.rsplit(' ').nth(1).unwrap().parse().unwrap())
        .collect();
    rates.sort_by(|a, b| b.total_cmp(a));
    assert_eq!(rates.len(), V315B5_LE3.data.rates.len());
    for (read, rate) in rates.iter().zip(V315B5_LE3.data.rates) {
        assert!((read - rate.hz()).abs() < 1e-3, "{rates:?}");
    }
    assert!(field(log, "Starting Kodi from Debian (").starts_with("21."));
}

#[test]
fn without_fbcon_it_takes_the_panel_only_once_that_is_on() {
    let display = format!("display {}", Panel::new(&V315B5_LE3).display(0));
    let run = boot_kodi(
        NO_CONSOLE,
        &[
            &start_kodi(""),
            &format!("await initialize done in read {LOG}"),
            "sleep 2000",
            STOP,
            "mark refused",
            // As a splash screen does.
            &display,
            "on\nyield",
            &play(),
            "sleep 2000",
        ],
    );

    let log = &run.step("await initialize done").output;
    for interface in ["Atomic", "Legacy"] {
        field(log, &format!("failed to initialize {interface} DRM"));
    }
    for signal in [Vcc, Lvds, Vbl, Blon] {
        assert!(run.edges(signal, true)[0] > run.mark("refused"));
    }
    assert_shows(&run, "film", "kodi.bin", FILM_HZ);
    assert_off(&run, "end");
    assert_rules_kept(&run);
}
