// SPDX-License-Identifier: GPL-2.0

//! `Config::parse` on damaged nodes: it refuses in one line, or gives something safe to drive.

use crate::findings::examine;
use proof::{
    datasheet::{Figures, Sheet, MS, SHEETS},
    models::MODELS,
    node::Tree,
    spec::{
        dt::{Config, Refusal},
        line::{Line, Lines},
    },
};
use proptest::{collection::vec, prelude::*, sample::Index};
use tvpanel::check::Remark;

use crate::{
    inputs::{cases, number, total},
    timing::accepts,
};

/// What the panel's node can have beside its lines and what [`node`] gives it.
const OPTIONAL: [&str; 18] = [
    "rotation",
    "default-brightness",
    "data-mirror",
    "enable-gpio",
    "sellvds-high-mapping",
    "vcc-range-microvolt",
    "vbl-range-microvolt",
    "dimming-range-hz",
    "min-duty-percent",
    "power-to-video-max-ms",
    "video-off-to-power-off-max-ms",
    "power-off-min-ms",
    "video-to-backlight-min-ms",
    "backlight-off-to-video-off-min-ms",
    "vbl-to-blon-min-ms",
    "blon-off-min-ms",
    "blon-off-to-vbl-off-min-ms",
    "pwm-delay-min-ms",
];

/// Returns a sound node for `sheet`, as a known model or described in full.
pub fn node(sheet: &Sheet, generic: bool, timing: bool) -> Tree {
    let (links, (width, height)) = (sheet.links, sheet.pixels);
    let mut ports = Tree::default();

    for (reg, pixels) in (0..links).zip(["odd", "even"].iter().cycle()) {
        let port = Tree::default().cells("reg", &[reg]);

        ports = ports.with(
            &format!("port@{reg}"),
            port.cells(&format!("dual-lvds-{pixels}-pixels"), &[]),
        );
    }

    let mut node = Tree::default()
        .with("ports", ports)
        .text("data-mapping", &format!("vesa-{}", 3 * sheet.bpc))
        .cells("width-mm", &[sheet.size_mm.0])
        .cells("height-mm", &[sheet.size_mm.1])
        .cells("power-supply", &[1]);
    if sheet.converter.is_some() {
        node = node
            .cells("vbl-supply", &[2])
            .cells("pwms", &[3, 0, 6_250_000]);
    }
    if generic {
        let window = Tree::default()
            .cells("link-count", &[links])
            .cells("clock-range-hz", &sheet.clock_khz.map(|khz| khz * 1000))
            .cells("hactive", &[width / links])
            .cells("htotal", &sheet.htotal)
            .cells("vactive", &[height])
            .cells("vtotal", &sheet.vtotal)
            .cells("frame-rate-ranges-hz", sheet.bands_hz.as_flattened())
            .cells(
                "frame-rates-millihertz",
                &[sheet.bands_hz[1].iter().sum::<u32>() * 500],
            );

        node = node.with("timing-window", window);
    }
    if timing {
        let mode = *sheet.model(&MODELS).modes().first();
        let mut timing = Tree::default()
            .cells("clock-frequency", &[mode.clock_hz])
            .cells("de-active", &[1]);

        for (name, axis) in [("h", mode.h), ("v", mode.v)] {
            timing = timing
                .cells(&format!("{name}active"), &[axis.active])
                .cells(&format!("{name}front-porch"), &[axis.front])
                .cells(&format!("{name}sync-len"), &[axis.sync])
                .cells(&format!("{name}back-porch"), &[axis.back]);
        }
        node = node.with("panel-timing", timing);
    }
    node
}

fn parse(node: &Tree, sheet: &Sheet, generic: bool) -> Result<Config, Refusal> {
    Config::parse(&node, (!generic).then(|| sheet.model(&MODELS)))
}

/// Replaces or removes one property, or removes a node.
fn damage(node: &mut Tree, root: bool, path: &[Index], value: Option<Vec<u8>>) {
    let mut names: Vec<_> = node
        .properties
        .keys()
        .chain(node.children.keys())
        .cloned()
        .collect();

    if root && path[0].index(2) == 0 {
        names = OPTIONAL
            .into_iter()
            .chain(Line::ALL.map(Line::name))
            .map(Into::into)
            .collect();
    }
    let Some(name) = names.get(path[1].index(names.len().max(1))) else {
        return;
    };

    match (node.children.get_mut(name), value) {
        (Some(child), value) if path[2].index(8) > 0 => damage(child, false, &path[2..], value),
        (Some(_), _) => drop(node.children.remove(name)),
        (None, Some(value)) => drop(node.properties.insert(name.clone(), value)),
        (None, None) => drop(node.properties.remove(name)),
    }
}

fn value() -> impl Strategy<Value = Option<Vec<u8>>> {
    let bytes = |cells: Vec<u32>| Some(cells.iter().flat_map(|cell| cell.to_be_bytes()).collect());

    prop_oneof![
        1 => Just(None),
        2 => vec(any::<u8>(), 0..48).prop_map(Some),
        4 => vec(number(), 1).prop_map(bytes),
        3 => vec(number(), 2..=4).prop_map(move |mut cells| {
            cells.sort_unstable();
            bytes(cells)
        }),
        1 => vec(number(), 0..10).prop_map(bytes),
    ]
}

fn is_safe(config: &Config, sheet: &Sheet, number: u32) -> Result<(), TestCaseError> {
    let (d, c, least) = (config.plan.delays, config.plan.converter, sheet.times());
    // A figure that no datasheet gives may be replaced by any other.
    let real = !sheet.sequence.assumed;
    let ton1_assumed = sheet
        .converter
        .is_some_and(|converter| converter.ton1_assumed);
    let driven = (config.plan.wired & Lines::CONVERTER).any();

    for mode in config.modes.as_slice() {
        prop_assert!(config.window.is_none_or(|window| accepts(&window, mode)));
        prop_assert!(total(&mode.h).max(total(&mode.v)) <= u16::MAX.into());
        prop_assert!((1000..=i32::MAX as u32).contains(&mode.clock_hz));
        prop_assert!(!config.mode_pins(mode).stereo || sheet.lines().contains(&Line::Mode3d));
    }
    for (delay, least, applies) in [
        (d.t4, least.t4, real),
        (d.t5, least.t5, real),
        (d.t6, least.t6, real),
        (c.ton, least.ton, driven),
        (c.ton1, least.ton1, driven && !ton1_assumed),
        (c.toff, least.toff, driven),
        (c.tpwm, least.tpwm, driven),
    ] {
        prop_assert!(delay.0 <= 10_000);
        prop_assert!(config.model.is_none() || !applies || u64::from(delay.0) * MS >= least);
    }
    prop_assert!([1, 2, 4].contains(&config.links));
    prop_assert!(!(driven && config.plan.wired.has(Line::Backlight)));
    if config.model.is_some() {
        prop_assert_eq!((config.links, config.mapping.bpc), (sheet.links, sheet.bpc));
        prop_assert!(d
            .t3
            .is_some_and(|t3| !real || u64::from(t3.0) * MS <= least.t3));
        for line in (config.plan.wired - Lines::CONVERTER).iter() {
            let common = [Line::Vcc, Line::Enable, Line::Backlight];

            prop_assert!(
                common.contains(&line) || sheet.lines().contains(&line),
                "{line:?}"
            );
        }
        prop_assert!(sheet.converter.is_some() || !driven);
    }
    if let Ok((dimming, _)) = config.dimming(number) {
        prop_assert!(dimming.duty_ns(0) > 0, "brightness 0 is still lit");
    }
    if let Some(volts) = config.voltage(Line::Vcc) {
        let fits = (volts.range.min..=volts.range.max).contains(&number);

        prop_assert_eq!(config.check_voltage(Line::Vcc, number as i32).is_ok(), fits);
    }
    Ok(())
}

#[test]
fn sound_nodes_are_taken() {
    for sheet in &SHEETS {
        for (generic, timing) in [(false, false), (false, true), (true, false), (true, true)] {
            let config = parse(&node(sheet, generic, timing), sheet, generic).unwrap();

            assert_eq!(config.modes.first(), sheet.model(&MODELS).modes().first());
            is_safe(&config, sheet, 6_250_000).unwrap();
        }
    }
}

proptest! {
    #![proptest_config(cases(30_000))]

    #[test]
    fn damaged_nodes_are_refused_or_safe(
        (sheet, generic, timing) in (0..SHEETS.len(), any::<bool>(), any::<bool>()),
        damages in vec((any::<[Index; 7]>(), value()), 1..4),
        number in number(),
    ) {
        let sheet = &SHEETS[sheet];
        let mut node = node(sheet, generic, timing);

        for (path, value) in damages {
            damage(&mut node, true, &path, value);
        }
        let mut first = None;
        let examined = examine(&node, (!generic).then_some(sheet), &mut |finding| {
            if let Remark::Refusal(_, refusal) = finding {
                first.get_or_insert(refusal.to_string());
            }
        });
        let parsed = parse(&node, sheet, generic);

        prop_assert_eq!(examined, first.is_none());
        prop_assert_eq!(parsed.as_ref().err().map(Refusal::to_string), first);
        match parsed {
            Ok(config) => is_safe(&config, sheet, number)?,
            Err(refusal) => {
                let line = refusal.to_string();
                let text = line.strip_prefix(refusal.property.to_str().unwrap());

                prop_assert!(text.is_some_and(|text| text.len() > 2 && !text.contains('\n')));
            }
        }
    }
}
