// SPDX-License-Identifier: GPL-2.0

//! Every LVDS panel of the kernel's `panel-simple.c`, written as a `panel-lvds-tv` node.
//!
//! These need the kernel's source and the driver's parser, but boot nothing.

mod source;

use bench::boot::compile;
use tvpanel::{
    check::{examine, Remark},
    spec::{dt::Config, model::Order, timing::Mode},
    tree::Tree,
};

use source::{lvds_panels, Desc};

/// The figures of a mode: each one's name in `struct display_timing`, and in `panel-timing`.
const FIGURES: [(&str, &str); 9] = [
    ("pixelclock", "clock-frequency"),
    ("hactive", "hactive"),
    ("hfront_porch", "hfront-porch"),
    ("hsync_len", "hsync-len"),
    ("hback_porch", "hback-porch"),
    ("vactive", "vactive"),
    ("vfront_porch", "vfront-porch"),
    ("vsync_len", "vsync-len"),
    ("vback_porch", "vback-porch"),
];

/// Each delay's name in `struct panel_desc`, and its property.
const DELAYS: [(&str, &str); 4] = [
    ("prepare", "power-to-video-min-ms"),
    ("enable", "video-to-backlight-min-ms"),
    ("disable", "backlight-off-to-video-off-min-ms"),
    ("unprepare", "power-off-min-ms"),
];

/// Each polarity's property, and the ends of the flags that make it 0 and 1.
const POLARITIES: [(&str, [&[&str]; 2]); 5] = [
    (
        "hsync-active",
        [&["HSYNC_LOW", "NHSYNC"], &["HSYNC_HIGH", "PHSYNC"]],
    ),
    (
        "vsync-active",
        [&["VSYNC_LOW", "NVSYNC"], &["VSYNC_HIGH", "PVSYNC"]],
    ),
    ("de-active", [&["DE_LOW"], &["DE_HIGH"]]),
    (
        "pixelclk-active",
        [&["PIXDATA_NEGEDGE"], &["PIXDATA_POSEDGE"]],
    ),
    ("syncclk-active", [&["SYNC_NEGEDGE"], &["SYNC_POSEDGE"]]),
];

fn figures(mode: &Mode) -> [u32; 9] {
    let Mode { clock_hz, h, v } = *mode;

    [
        clock_hz, h.active, h.front, h.sync, h.back, v.active, v.front, v.sync, v.back,
    ]
}

impl Desc {
    /// The least, the typical and the greatest value of each of [`FIGURES`].
    fn limits(&self) -> [[u32; 3]; 9] {
        if self.has_ranges {
            return FIGURES.map(|(name, _)| self.video.entry(name));
        }

        let mut values = vec![self.video.number("clock") * 1000];
        for axis in ["h", "v"] {
            let mut before = 0;

            for edge in ["display", "sync_start", "sync_end", "total"] {
                let at = self.video.number(&format!("{axis}{edge}"));

                values.push(at - before);
                before = at;
            }
        }
        std::array::from_fn(|index| [values[index]; 3])
    }

    /// The level of each of [`POLARITIES`], where it has a flag. No flag may be left over.
    fn polarities(&self) -> [Option<bool>; 5] {
        let flags = format!(
            "{}|{}",
            self.video.text("flags"),
            self.fields.text("bus_flags")
        );
        let mut levels = [None; 5];

        for flag in flags.split('|').filter(|flag| !flag.is_empty()) {
            let found = POLARITIES
                .iter()
                .enumerate()
                .find_map(|(index, (_, ends))| {
                    let matches = |ends: &&[&str]| ends.iter().any(|end| flag.ends_with(end));

                    Some((index, ends.iter().position(matches)? == 1))
                });
            let (index, level) = found.unwrap_or_else(|| panic!("{}: {flag} is lost", self.name));

            levels[index] = Some(level);
        }
        levels
    }

    fn mapping(&self) -> (&str, Order, u32) {
        match self.fields.text("bus_format") {
            "MEDIA_BUS_FMT_RGB666_1X7X3_SPWG" => ("jeida-18", Order::Jeida, 6),
            "MEDIA_BUS_FMT_RGB888_1X7X4_SPWG" => ("vesa-24", Order::Vesa, 8),
            "MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA" => ("jeida-24", Order::Jeida, 8),
            other => panic!("{}: the format {other} is lost", self.name),
        }
    }

    fn panel_timing(&self) -> String {
        let mut text = String::new();

        for ((_, property), [_, typical, _]) in FIGURES.iter().zip(self.limits()) {
            text += &format!("{property} = <{typical}>; ");
        }
        for ((property, _), level) in POLARITIES.iter().zip(self.polarities()) {
            text.extend(level.map(|level| format!("{property} = <{}>; ", u8::from(level))));
        }
        format!("panel-timing {{ {text} }};")
    }

    /// Its ranges, which set no limit to the frame rate of their own, and the typical rate in mHz.
    fn timing_window(&self) -> (String, u64) {
        let limits = self.limits();
        let total =
            |parts: &[[u32; 3]]| [0, 1, 2].map(|i| parts.iter().map(|part| part[i]).sum::<u32>());
        let (htotal, vtotal) = (total(&limits[1..5]), total(&limits[5..]));
        let rate = (f64::from(limits[0][1]) * 1e3 / f64::from(htotal[1] * vtotal[1])).round();
        let three = |name: &str, [min, typical, max]: [u32; 3]| {
            format!("{name} = <{min} {typical} {max}>; ")
        };
        let mut text = three("clock-range-hz", limits[0])
            + &three("htotal", htotal)
            + &three("vtotal", vtotal);

        for ((_, property), limits) in FIGURES.iter().zip(limits).skip(1) {
            text += &match property.ends_with("active") {
                true => format!("{property} = <{}>; ", limits[1]),
                false => three(property, limits),
            };
        }
        text += &format!("frame-rate-ranges-hz = <1 1000>; frame-rates-millihertz = <{rate}>;");
        (format!("timing-window {{ {text} }};"), rate as u64)
    }

    /// Parses its node with these children, which must draw neither a refusal nor a warning.
    fn parse(&self, children: &str) -> Config {
        let mut text = format!(
            r#"data-mapping = "{}"; width-mm = <{}>; height-mm = <{}>;"#,
            self.mapping().0,
            self.fields.number("width"),
            self.fields.number("height")
        );
        for (field, property) in DELAYS {
            text += &format!("{property} = <{}>; ", self.fields.number(field));
        }

        let blob = compile(&format!("/dts-v1/; / {{ {text} {children} }};"));
        let tree = Tree::parse(&blob).unwrap();
        let mut found = |finding: Remark| panic!("{}: {finding:?}", self.name);
        let root = tree.nodes().next().unwrap();

        examine(&root, None, &mut found).unwrap()
    }
}

#[test]
fn every_panel_is_described_with_nothing_lost() {
    let panels = lvds_panels();

    println!("{} LVDS panels", panels.len());
    // Linux 6.18 has the fewest.
    assert!(panels.len() >= 76);
    for panel in &panels {
        let name = &panel.name;
        let window = panel.has_ranges.then(|| panel.timing_window().0);
        let config = panel.parse(&(panel.panel_timing() + &window.unwrap_or_default()));
        let (signals, delays) = (config.signals, config.plan.delays);
        let levels = [
            signals.hsync,
            signals.vsync,
            signals.de,
            signals.pixelclk,
            signals.syncclk,
        ];
        let (_, order, bpc) = panel.mapping();

        assert_eq!(
            figures(config.modes.first()),
            panel.limits().map(|limits| limits[1]),
            "{name}"
        );
        assert_eq!(
            config.size_mm,
            (panel.fields.number("width"), panel.fields.number("height")),
            "{name}"
        );
        assert_eq!(
            (config.mapping.order, config.mapping.bpc),
            (order, bpc),
            "{name}"
        );
        assert!([0, bpc].contains(&panel.fields.number("bpc")), "{name}");
        for (level, wanted) in levels.into_iter().zip(panel.polarities()) {
            assert!(wanted.is_none() || level == wanted, "{name}: {signals:?}");
        }
        for (field, delay) in [
            ("prepare", delays.t2_min),
            ("enable", delays.t5),
            ("disable", delays.t6),
            ("unprepare", delays.t4),
        ] {
            assert_eq!(delay.0, panel.fields.number(field), "{name}: {field}");
        }
    }
}

#[test]
fn every_window_gives_a_mode_in_its_ranges() {
    let panels: Vec<_> = lvds_panels()
        .into_iter()
        .filter(|panel| panel.has_ranges)
        .collect();

    println!("{} LVDS panels with ranges", panels.len());
    assert!(panels.len() >= 40);
    for panel in &panels {
        let (window, rate) = panel.timing_window();
        let mode = *panel.parse(&window).modes.first();
        let values = figures(&mode);
        let pixels = values[1..5].iter().sum::<u32>() * values[5..].iter().sum::<u32>();
        let error = f64::from(values[0]) * 1e3 / f64::from(pixels) / rate as f64 - 1.0;

        assert!(error.abs() <= 50e-6, "{}: {mode}", panel.name);
        for (value, [min, _, max]) in values.into_iter().zip(panel.limits()) {
            assert!((min..=max).contains(&value), "{}: {mode:?}", panel.name);
        }
    }
}
