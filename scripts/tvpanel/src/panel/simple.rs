// SPDX-License-Identifier: GPL-2.0

//! The LVDS models of mainline's `panel-simple`, whose figures are in that driver and not in a tree.

use super::{mapping, timing::PanelTiming};
use crate::{
    spec::{model::Mapping, units::Spread},
    tree::TreeNode,
};
use std::{collections::HashMap, sync::LazyLock};

/// One model.
pub struct SimpleModel {
    /// Its compatible.
    pub compatible: &'static str,
    /// Its mapping, unless the node gives another.
    pub mapping: Option<Mapping>,
    /// Its width and height.
    pub size_mm: (u32, u32),
    /// Its waits after `prepare`, before `enable`, after `disable` and after `unprepare`.
    pub delays_ms: [u32; 4],
    /// Its first timing.
    pub timing: PanelTiming,
}

static MODELS: LazyLock<HashMap<&str, SimpleModel>> = LazyLock::new(|| {
    let models = include_str!("panel-simple.txt").lines().filter_map(parse);
    models.map(|model| (model.compatible, model)).collect()
});

fn parse(line: &'static str) -> Option<SimpleModel> {
    let words: [&str; 20] = line.split(' ').collect::<Vec<_>>().try_into().ok()?;
    let number = |at: usize| words[at].parse().ok();
    let mut timing = PanelTiming::exact([0; 9]);
    for (level, word) in timing.levels.iter_mut().zip(&words[8..11]) {
        *level = (*word != "-").then_some(*word == "1");
    }
    for (figure, word) in timing.figures.iter_mut().zip(&words[11..]) {
        let values: Vec<u32> = word.split('/').flat_map(str::parse).collect();
        *figure = Spread::new(
            *values.iter().min()?,
            values[values.len() / 2],
            *values.iter().max()?,
        );
    }
    Some(SimpleModel {
        compatible: words[0],
        mapping: mapping(words[1]),
        size_mm: (number(2)?, number(3)?),
        delays_ms: [number(4)?, number(5)?, number(6)?, number(7)?],
        timing,
    })
}

/// The model that a node names.
pub fn of(node: TreeNode<'_>) -> Option<&'static SimpleModel> {
    node.strings("compatible").find_map(|name| MODELS.get(name))
}
