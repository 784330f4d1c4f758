// SPDX-License-Identifier: GPL-2.0

//! Finds a model or a mapping by its name, and the reverse.

use crate::{
    models::MODELS,
    spec::model::{Mapping, Model},
};

/// The names under which the models were sold.
const VENDORS: [&str; 6] = ["", "innolux", "chimei", "chimeiinnolux", "cmo", "cmi"];

/// Finds a model by its name, in any case and with or without the vendor.
pub fn model(name: &str) -> Result<&'static Model, String> {
    let plain = |text: &str| text.to_lowercase().replace([' ', ',', '-', '_'], "");
    let wanted = plain(name);
    let mut models = MODELS.into_iter();
    let found = models.find(|m| {
        wanted
            .strip_suffix(&plain(m.name))
            .is_some_and(|v| VENDORS.contains(&v))
    });
    found.ok_or_else(|| {
        let names = MODELS.map(|model| model.name).join(", ");
        format!("{name:?} is not one of the models {names}")
    })
}

/// A model's compatible.
pub fn compatible(model: &Model) -> &'static str {
    model.compatible.to_str().unwrap_or_default()
}

/// A mapping as `data-mapping` spells it.
pub fn mapping_name(mapping: Mapping) -> &'static str {
    let mut all = Mapping::ALL.into_iter();
    all.find(|entry| entry.1 == mapping)
        .map_or("", |entry| entry.0)
}

/// The mapping that `data-mapping` spells as `name`.
pub fn mapping(name: &str) -> Option<Mapping> {
    let mut all = Mapping::ALL.into_iter();
    all.find(|entry| entry.0 == name).map(|entry| entry.1)
}

/// Other drivers' properties, and this driver's for the same thing. The first four are in the order
/// of `panel-simple`'s delays.
pub(crate) const OTHER_DRIVERS_NAMES: [(&str, &str); 12] = [
    ("prepare-delay-ms", "power-to-video-min-ms"),
    ("enable-delay-ms", "video-to-backlight-min-ms"),
    ("disable-delay-ms", "backlight-off-to-video-off-min-ms"),
    ("unprepare-delay-ms", "power-off-min-ms"),
    ("reset-delay-ms", "reset-hold-min-ms"),
    ("init-delay-ms", "reset-to-video-min-ms"),
    ("vcc-supply", "power-supply"),
    ("vdd-supply", "power-supply"),
    ("enable-gpio", "enable-gpios"),
    ("reset-gpio", "reset-gpios"),
    ("bus-format", "data-mapping"),
    ("data-width", "data-mapping"),
];
