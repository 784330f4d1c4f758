// SPDX-License-Identifier: GPL-2.0

//! Turns a model's or a node's power sequence into the plain numbers that the judge takes.

use super::{nodes, none_found, PanelNode};
use crate::{
    judge::{ConverterLimits, Extras, Limits},
    spec::{
        dt::Config,
        line::{Line, Lines},
        model::{Converter, Delays, Model},
        sequence::SETTLE,
        timing::Window,
        units::MilliHertz,
    },
    tree::{regulator, Tree, TreeNode},
};

/// What a panel requires of its board. `trace` holds a capture to it.
#[derive(Clone, Debug)]
pub struct Requirements {
    /// The model's name, or the path of the node.
    pub name: String,
    /// The modes that it accepts, if that is known.
    pub window: Option<Window>,
    /// The rate of its preferred mode.
    pub rate: MilliHertz,
    /// Its power sequence.
    pub limits: Limits,
    /// What its node adds to that.
    pub extras: Extras,
}

impl Requirements {
    /// A model as its datasheet has it.
    pub fn from_model(model: &Model) -> Requirements {
        Requirements {
            name: model.name.into(),
            window: Some(model.window),
            rate: model.modes().first().rate(),
            limits: limits(model.delays, model.converter),
            extras: Extras::default(),
        }
    }

    /// The panel at `path` in a board's tree, or else the only one that is enabled.
    pub fn from_tree(tree: &Tree<'_>, path: Option<&str>) -> Result<Requirements, String> {
        let (PanelNode { node, model }, config) = chosen(tree, path)?;
        // If the node wires the converter, its limits include the tree's own delays. If not, the
        // model's limits still apply, since another driver may be working the converter.
        let driven = (config.plan.wired & Lines::CONVERTER)
            .any()
            .then_some(config.converter);
        Ok(Requirements {
            name: model.map_or(node.path(), |model| model.name.into()),
            window: config.window,
            rate: config.modes.first().rate(),
            limits: limits(
                config.plan.delays,
                driven.or(model.and_then(|model| model.converter)),
            ),
            extras: extras(node, &config),
        })
    }
}

/// The panel at `path`, or else the only one that is enabled, and what the driver makes of it.
pub(super) fn chosen<'a>(
    tree: &'a Tree<'a>,
    path: Option<&str>,
) -> Result<(PanelNode<'a>, Config), String> {
    let all = nodes(tree);
    if all.is_empty() {
        return Err(none_found(tree));
    }
    let wanted = |panel: &&PanelNode<'_>| match path {
        Some(path) => panel.node.path() == path,
        None => all.len() == 1 || panel.node.disabled_by().is_none(),
    };
    let [&PanelNode { node, model }] = all.iter().filter(wanted).collect::<Vec<_>>()[..] else {
        let paths: Vec<_> = all.iter().map(|panel| panel.node.path()).collect();
        return Err(format!("choose one of {} with --node", paths.join(", ")));
    };
    let config = Config::parse(&node, model).map_err(|why| format!("{}: {why}", node.path()))?;
    Ok((PanelNode { node, model }, config))
}

fn extras(node: TreeNode<'_>, config: &Config) -> Extras {
    let delays = config.plan.delays;
    // A model's T1 is the longest that its board may take, and says nothing of this board.
    let rise_given = node.has("power-rise-max-ms") && regulator::stated_rise_us(node).is_none();
    let pulsed = config.plan.wired.has(Line::Release);
    Extras {
        t1_ms: if rise_given { delays.t1.0 } else { 0 },
        t2_min_ms: delays.t2_min.0,
        t3_min_ms: delays.t3_min.0,
        reset_ms: pulsed.then_some((delays.reset_hold.0, delays.reset_to_video.0)),
        analog_dimming: config.analog.dimming,
    }
}

fn limits(delays: Delays, converter: Option<Converter>) -> Limits {
    Limits {
        t2_max_ms: delays.t2.map(|ms| ms.0),
        t3_max_ms: delays.t3.map(|ms| ms.0),
        t4_min_ms: delays.t4.0,
        t5_min_ms: delays.t5.0,
        t6_min_ms: delays.t6.0,
        converter: converter.map(|converter| ConverterLimits {
            ton_ms: converter.delays.ton.0,
            ton1_ms: converter.delays.ton1.0,
            toff_ms: converter.delays.toff.0,
            tpwm_ms: converter.delays.tpwm.0,
            settle_ms: SETTLE.0,
            dimming_hz: converter.dimming_hz.map(|hz| (hz.range.min, hz.range.max)),
            min_duty_percent: converter.min_duty_percent,
        }),
    }
}
