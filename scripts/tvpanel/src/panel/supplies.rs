// SPDX-License-Identifier: GPL-2.0

//! Turns what a model or a node asks of its supplies into the plain numbers that the judge takes.

use super::requirements::chosen;
use crate::{
    capture::Signal::{self, *},
    judge::Supply,
    spec::{
        line::Line,
        model::Model,
        units::{Millis, Spread},
    },
    tree::Tree,
};

// The driver cannot slow a rise, so its models leave these least times out.

/// The least T1 of every model. It is the V315B5-LE3's, and is assumed for the others.
const VCC_RISE_MIN_US: u32 = 500;
/// The least rise of VBL, for the models whose datasheets give one.
const VBL_RISE_MIN_US: [(&str, u32); 2] = [("V315B5-LE3", 30_000), ("V315H3-LS2", 30_000)];

impl Supply {
    /// A model's supplies as its datasheet has them.
    pub fn all_of_model(model: &Model) -> Vec<Supply> {
        let vbl = model.converter.and_then(|converter| converter.vbl);
        all(Some(model), model.vcc, vbl, model.delays.t1)
    }

    /// The supplies of the panel at `path` in a board's tree, or else of the only one enabled.
    pub fn all_in_tree(tree: &Tree<'_>, path: Option<&str>) -> Result<Vec<Supply>, String> {
        let (panel, config) = chosen(tree, path)?;
        let built_in = panel.model.and_then(|model| model.converter?.vbl);
        let (vcc, vbl) = (config.voltage(Line::Vcc), config.voltage(Line::Vbl));
        let t1 = config.plan.delays.t1;
        Ok(all(panel.model, vcc, vbl.or(built_in), t1))
    }
}

fn all(model: Option<&Model>, vcc: Option<Spread>, vbl: Option<Spread>, t1: Millis) -> Vec<Supply> {
    let supply = |signal: Signal, microvolts: Option<Spread>| Supply {
        signal,
        range_mv: microvolts.map(|uv| (uv.range.min / 1000, uv.range.max.div_ceil(1000))),
        rise_min_us: None,
        rise_max_us: None,
    };
    let mut all = vec![Supply {
        rise_min_us: model.map(|_| VCC_RISE_MIN_US),
        rise_max_us: Some(t1.0.saturating_mul(1000)).filter(|&us| us > 0),
        ..supply(Vcc, vcc)
    }];
    let rails = model.map_or(&[][..], |model| model.rails);
    let rails = [V33, Vaa, Vref, Vgl, Vgh].into_iter().zip(rails);
    all.extend(rails.map(|(signal, &rail)| supply(signal, Some(rail))));
    let is_ours = |entry: &&(&str, u32)| model.is_some_and(|model| model.name == entry.0);
    all.push(Supply {
        rise_min_us: VBL_RISE_MIN_US.iter().find(is_ours).map(|entry| entry.1),
        ..supply(Vbl, vbl)
    });
    all
}
