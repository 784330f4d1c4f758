// SPDX-License-Identifier: GPL-2.0

//! Writes out what the driver's parser makes of each panel in a tree.
//!
//! When the parser's types change, change this file so that it still gives the stored figures.

use serde_json::{json, Value};
use tvpanel::{
    panel::{self, mapping_name, PanelNode},
    spec::{
        dt::Config,
        line::{Line, Lines},
        timing::{Axis, Mode, Window},
        units::Spread,
    },
    tree::Tree,
};

/// Returns the figures of each panel by its path, or why it is refused.
pub fn of_tree(dtb: &[u8]) -> Value {
    let tree = Tree::parse(dtb).unwrap();
    let entry = |PanelNode { node, model }| {
        let figures = match Config::parse(&node, model) {
            Ok(config) => figures(&config, node.children_named("panel-timing").count() > 0),
            Err(refusal) => refusal.to_string().into(),
        };
        (node.path(), figures)
    };
    panel::nodes(&tree).into_iter().map(entry).collect()
}

fn spread(spread: Spread) -> [u32; 3] {
    [spread.range.min, spread.typical, spread.range.max]
}

/// Names each line by its variant and not by its property, so that two swapped properties show.
fn names(lines: Lines) -> Vec<String> {
    let mut names: Vec<_> = lines.iter().map(|line| format!("{line:?}")).collect();
    names.sort();
    names
}

fn mode(mode: &Mode) -> Value {
    let axis = |axis: Axis| {
        json!({
            "active": axis.active,
            "front_porch": axis.front,
            "sync": axis.sync,
            "back_porch": axis.back,
            "total": axis.total(),
        })
    };
    json!({
        "clock_hz": mode.clock_hz,
        "rate_millihertz": mode.rate().0,
        "horizontal": axis(mode.h),
        "vertical": axis(mode.v),
    })
}

fn window(window: Window) -> Value {
    let bands = window.bands.as_slice().iter();
    json!({
        "clock_hz": spread(window.clock_hz.0),
        "active": [window.hactive.0, window.vactive],
        "htotal": spread(window.htotal.0),
        "vtotal": [window.vtotal.min, window.vtotal.max],
        "hblank": window.hblank.0.0,
        "vblank": window.vblank.0,
        "bands": bands.map(|band| [band.hz.min, band.hz.max, band.vtotal]).collect::<Vec<_>>(),
    })
}

fn figures(config: &Config, has_timing: bool) -> Value {
    let (plan, signals, modes) = (&config.plan, config.signals, config.modes.as_slice());
    let (delays, lamp) = (plan.delays, plan.converter);
    let volts = |line: Line| Some((format!("{line:?}"), config.voltage(line).map(spread)?));
    let mut figures = json!({
        "model": config.model.map(|model| model.name),
        "size_mm": config.size_mm,
        "links": config.links,
        "lone_port": config.lone_port,
        "mapping": mapping_name(config.mapping),
        "mirror": config.mirror,
        "rotation": config.rotation,
        "window": config.window.map(window),
        "signals": {
            "hsync": signals.hsync,
            "vsync": signals.vsync,
            "de": signals.de,
            "pixelclk": signals.pixelclk,
            "syncclk": signals.syncclk,
            "interlaced": signals.interlaced,
            "doublescan": signals.doublescan,
            "doubleclk": signals.doubleclk,
        },
        "wired": names(plan.wired),
        "straps": names(plan.straps),
        "microvolts": Lines::SUPPLIES.iter().filter_map(volts).collect::<Value>(),
        "delays_ms": {
            "t1": delays.t1.0,
            "t2_min": delays.t2_min.0,
            "t3_min": delays.t3_min.0,
            "reset_hold": delays.reset_hold.0,
            "reset_to_video": delays.reset_to_video.0,
            "off_at_boot": config.off_at_boot.map(|ms| ms.0),
            "t2": delays.t2.map(|ms| ms.0),
            "t3": delays.t3.map(|ms| ms.0),
            "t4": delays.t4.0,
            "t5": delays.t5.0,
            "t6": delays.t6.0,
            "ton": lamp.ton.0,
            "ton1": lamp.ton1.0,
            "toff": lamp.toff.0,
            "tpwm": lamp.tpwm.0,
        },
        "dimming_hz": config.converter.dimming_hz.map(spread),
        "min_duty_percent": config.converter.min_duty_percent,
        "brightness": config.brightness,
        "analog_dimming": config.analog.dimming,
        "lamp_current": config.analog.lamp_current,
    });

    // The solver may choose other totals, but no other clock than one that the node fixes.
    if modes.len() > 1 && modes.iter().all(|mode| mode.clock_hz == modes[0].clock_hz) {
        figures["shared_clock_hz"] = modes[0].clock_hz.into();
    }
    // A mode from `panel-timing` goes under a name that is compared exactly.
    figures[if has_timing { "timing" } else { "modes" }] = modes.iter().map(mode).collect();
    figures
}
