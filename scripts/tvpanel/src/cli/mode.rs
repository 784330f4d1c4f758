// SPDX-License-Identifier: GPL-2.0

//! A video mode as JSON.

use serde_json::{json, Value};
use tvpanel::spec::timing::{Axis, Mode};

pub fn json(mode: &Mode) -> Value {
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
