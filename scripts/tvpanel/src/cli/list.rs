// SPDX-License-Identifier: GPL-2.0

//! `tvpanel list`.

use super::{Reply, Status};
use serde_json::{json, Value};
use tvpanel::{models::MODELS, panel, spec::model::Model, units::decimal};

/// What both `list` and `show` say of a model.
pub fn summary(model: &Model) -> Value {
    let mode = *model.modes().first();
    json!({
        "name": model.name,
        "compatible": panel::compatible(model),
        "pixels": [mode.h.active, mode.v.active],
        "links": model.window.links,
        "bits_per_colour": model.mapping.bpc,
        "has_converter": model.converter.is_some(),
    })
}

pub fn run() -> Reply {
    let row = |[name, pixels, rate, links, bits, vcc, backlight]: [&str; 7]| {
        format!("{name:<12}{pixels:<11}{rate:<8}{links:<7}{bits:<6}{vcc:<7}{backlight}\n")
    };
    let mut text = row([
        "model",
        "pixels",
        "rate",
        "links",
        "bits",
        "VCC",
        "backlight",
    ]);
    for model in MODELS {
        let mode = *model.modes().first();
        text += &row([
            model.name,
            &format!("{}x{}", mode.h.active, mode.v.active),
            &format!("{} Hz", decimal(mode.rate().0, 3)),
            &model.window.links.to_string(),
            &model.mapping.bpc.to_string(),
            &model
                .vcc
                .map_or("-".into(), |vcc| format!("{} V", decimal(vcc.typical, 6))),
            model
                .converter
                .map_or("the board's", |_| "built-in converter"),
        ]);
    }
    Reply {
        text,
        json: json!({ "models": MODELS.map(summary) }),
        status: Status::Good,
    }
}
