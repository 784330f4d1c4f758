// SPDX-License-Identifier: GPL-2.0

//! `tvpanel show`.

use super::{inputs::required, list, mode, Reply, Status};
use clap::ArgMatches;
use serde_json::{json, Value};
use tvpanel::{
    capture::Timeline,
    export::dts,
    judge::{judge, Report},
    panel::{self, mapping_name, Requirements},
    spec::{
        line::{Line, Lines},
        model::{Mapping, Model, Order},
        timing::Axis,
        units::{Range, Spread},
    },
    units::decimal,
};

pub fn run(arguments: &ArgMatches) -> Result<Reply, String> {
    let model = panel::model(required::<String>(arguments, "MODEL")?)?;
    // With nothing to measure, the judge lists its rules and their limits.
    let rules = judge(
        &Timeline::default(),
        &Requirements::from_model(model).limits,
    );
    Ok(Reply {
        text: text(model, &rules),
        json: object(model),
        status: Status::Good,
    })
}

fn supplies(model: &Model) -> Vec<(&'static str, Spread)> {
    let vcc = model.vcc.map(|vcc| (Line::Vcc, vcc));
    let rails = Lines::RAILS.iter().zip(model.rails.iter().copied());
    let vbl = model.converter.and_then(|converter| converter.vbl);
    let all = vcc
        .into_iter()
        .chain(rails)
        .chain(vbl.map(|vbl| (Line::Vbl, vbl)));
    all.map(|(line, volts)| (line.name(), volts)).collect()
}

/// The mappings that a low and a high SELLVDS select.
fn sellvds(model: &Model) -> Option<[&'static str; 2]> {
    let orders = match model.sellvds_high? {
        Order::Vesa => [Order::Jeida, Order::Vesa],
        Order::Jeida => [Order::Vesa, Order::Jeida],
    };
    Some(orders.map(|order| mapping_name(Mapping::new(order, model.mapping.bpc))))
}

fn text(model: &Model, rules: &Report) -> String {
    let window = &model.window;
    let range = |range: Range, places| {
        format!(
            "{} to {}",
            decimal(range.min, places),
            decimal(range.max, places)
        )
    };
    let spread = |spread: Spread, places, unit| {
        let typical = decimal(spread.typical, places);
        format!("{}{unit}, typically {typical}", range(spread.range, places))
    };
    let row = |name: &str, value: String| format!("  {name:<14}{value}\n");

    let mut text = format!("{} ({})\n", model.name, panel::compatible(model));
    text += &row(
        "size",
        format!("{} x {} mm", model.size_mm.0, model.size_mm.1),
    );
    text += &row(
        "links",
        format!("{}, {} bits per colour", window.links, model.mapping.bpc),
    );
    let open = mapping_name(model.mapping);
    text += &row(
        "mapping",
        match sellvds(model) {
            Some([low, high]) => format!("SELLVDS low {low}, high {high}, open {open}"),
            None => format!("{open}; there is no SELLVDS pin"),
        },
    );
    text += &row("assumed", model.assumed.into());

    text += "\nModes (active, front porch, sync, back porch = total)\n";
    let axis = |a: Axis| {
        format!(
            "{:>4} {:>4} {:>3} {:>4} = {:>4}",
            a.active,
            a.front,
            a.sync,
            a.back,
            a.total()
        )
    };
    for mode in model.modes().as_slice() {
        let (hz, mhz) = (decimal(mode.rate().0, 3), decimal(mode.clock_hz, 6));
        text += &format!(
            "  {hz:>7} Hz {mhz:>8} MHz   H {}   V {}\n",
            axis(mode.h),
            axis(mode.v)
        );
    }

    text += "\nLimits (the clock and the H total are per link)\n";
    text += &row("clock", spread(window.clock_hz.0, 6, " MHz"));
    text += &row("H total", spread(window.htotal.0, 0, ""));
    text += &row("V total", range(window.vtotal, 0));
    for band in window.bands.as_slice() {
        let typical = band.vtotal;
        text += &row(
            "frame rate",
            format!("{} Hz, typical V total {typical}", range(band.hz, 0)),
        );
    }
    for (name, volts) in supplies(model) {
        let unit = if name == Line::Vgl.name() {
            " V below ground"
        } else {
            " V"
        };
        text += &row(name, spread(volts, 6, unit));
    }

    text += "\nSequence\n";
    text += &row(
        "T1",
        format!("{:<32}<= {} ms", "VCC switched to valid", model.delays.t1.0),
    );
    for rule in &rules.rules {
        let limit = rule.limit.as_deref().unwrap_or("-");
        text += &row(rule.name, format!("{:<32}{limit}", rule.meaning));
    }
    text + "\nDevice tree (put in the board's labels, and drop what is not wired)\n\n"
        + &dts::node(model)
}

fn object(model: &Model) -> Value {
    let window = &model.window;
    let spread =
        |s: Spread| json!({ "min": s.range.min, "typical": s.typical, "max": s.range.max });
    let bands = window.bands.as_slice().iter();
    let bands = bands
        .map(|b| json!({ "min_hz": b.hz.min, "max_hz": b.hz.max, "typical_vtotal": b.vtotal }));
    let limits = Requirements::from_model(model).limits;

    let mut object = list::summary(model);
    object["size_mm"] = json!(model.size_mm);
    object["mapping"] = json!({
        "open": mapping_name(model.mapping),
        "low": sellvds(model).map(|[low, _]| low),
        "high": sellvds(model).map(|[_, high]| high),
    });
    object["modes"] = model.modes().as_slice().iter().map(mode::json).collect();
    object["window"] = json!({
        "link_clock_hz": spread(window.clock_hz.0),
        "link_htotal": spread(window.htotal.0),
        "vtotal": { "min": window.vtotal.min, "max": window.vtotal.max },
        "rates": bands.collect::<Value>(),
    });
    object["supplies_microvolt"] = supplies(model)
        .into_iter()
        .map(|(name, uv)| (name, spread(uv)))
        .collect();
    object["sequence"] = json!({
        "t1_max_ms": model.delays.t1.0,
        "t2_max_ms": limits.t2_max_ms,
        "t3_max_ms": limits.t3_max_ms,
        "t4_min_ms": limits.t4_min_ms,
        "t5_min_ms": limits.t5_min_ms,
        "t6_min_ms": limits.t6_min_ms,
    });
    object["converter"] = json!(limits.converter.map(|converter| json!({
        "ton_ms": converter.ton_ms,
        "ton1_ms": converter.ton1_ms,
        "toff_ms": converter.toff_ms,
        "tpwm_ms": converter.tpwm_ms,
        "settle_ms": converter.settle_ms,
        "dimming_hz": converter.dimming_hz,
        "min_duty_percent": converter.min_duty_percent,
    })));
    object["assumed"] = model.assumed.split("; ").collect();
    object["device_tree"] = dts::node(model).into();
    object
}
