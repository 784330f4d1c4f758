// SPDX-License-Identifier: GPL-2.0

//! The ways in which a host's good tree is spoiled.

use std::collections::HashSet;

use bench::{Sheet, Signal};

use crate::{
    board::Board,
    catalogue::{Clock, Pipeline},
    graft::is_simulated,
    picture::Timing,
    tree::Node,
};

/// What the panel on the board takes, whatever its tree now says.
#[derive(Clone, Copy)]
pub enum Wanted {
    /// What its datasheet says. Its cables may be crossed.
    Model {
        swapped: bool,
    },
    Timing(Timing, &'static str),
}

pub struct Spoiled {
    /// What was done.
    pub name: String,
    pub board: Board,
    pub wanted: Wanted,
}

/// All spoiled trees of a pipeline with this panel. The first is the good one.
pub fn all(pipeline: &Pipeline, sheet: &'static Sheet) -> Vec<Spoiled> {
    let good = pipeline.with_model(pipeline.safe_panel(sheet), "vesa");
    let mut spoiled = Vec::new();
    let mut add = |name: String, swapped, change: &dyn Fn(&mut Node)| {
        let mut board = good.clone();

        change(&mut board.tree);
        if board.tree.at("/a-panel").get("sellvds-gpios").is_none() {
            board.panel = board.panel.without(&[Signal::Sellvds]);
        }
        spoiled.push(Spoiled {
            name,
            board,
            wanted: Wanted::Model { swapped },
        });
    };

    add("nothing".into(), false, &|_| {});
    for (path, node) in judged(&good.tree) {
        // No host looks at the panel's supplies and pins, so one pipeline does for those.
        let is_the_hosts =
            |name: &str| ["compatible", "data-mapping", "pixel-clock-hz"].contains(&name);
        let names = node.properties.iter().map(|property| &property.0);

        for name in names
            .filter(|name| path != "/a-panel" || is_the_hosts(name) || pipeline.board == "imx8mp")
        {
            // A stand-in's clocks make every rate, whatever they are assigned.
            let is_felt = !name.starts_with("assigned-") || pipeline.clock == Clock::Fixed;

            if name != "phandle" && is_simulated(name) && is_felt {
                add(format!("{path}: no {name}"), false, &|tree| {
                    tree.at(&path).remove(name)
                });
            }
        }

        let base = node.name.split('@').next().unwrap();
        if ["port", "endpoint"].contains(&base) {
            add(format!("{path}: moved"), false, &|tree| {
                tree.at(&path).set_cells("reg", &[7])
            });
        }
        if base == "port" && !node.children.is_empty() {
            add(format!("{path}: emptied"), false, &|tree| {
                empty(tree, &path)
            });
        }
        if !["ports", "port", "endpoint"].contains(&base) {
            add(format!("{path}: disabled"), false, &|tree| {
                tree.at(&path).set_strings("status", &["disabled"])
            });
        }
        for lanes in (1..4).filter(|_| node.get("data-lanes").is_some()) {
            add(format!("{path}: {lanes} lane(s)"), false, &|tree| {
                tree.at(&path).set_cells("data-lanes", &[1, 2, 3][..lanes]);
            });
        }
    }
    if good
        .tree
        .all()
        .iter()
        .any(|(path, _)| path == "/a-panel/ports/port@1")
    {
        add("cables crossed".into(), true, &cross);
    }
    spoiled.extend(timings(pipeline, sheet));
    spoiled
}

/// The nodes of the panel and of its display, with all below them.
fn judged(tree: &Node) -> Vec<(String, &Node)> {
    let nodes = tree.all();
    let list = nodes
        .iter()
        .find(|(path, _)| path == "/pipeline")
        .unwrap()
        .1
        .cells("bench,judged");
    let tops = nodes
        .iter()
        .filter(|(path, node)| path == "/a-panel" || node.is_among(&list));
    let tops: HashSet<_> = tops.map(|(path, _)| format!("{path}/")).collect();

    nodes
        .into_iter()
        .filter(|(path, _)| tops.iter().any(|top| format!("{path}/").starts_with(top)))
        .collect()
}

/// The path of the endpoint that links to one of these.
fn far_ends(tree: &Node, endpoints: &[Node]) -> Vec<String> {
    let is_linked = |node: &Node| {
        endpoints
            .iter()
            .any(|end| end.is_among(&node.cells("remote-endpoint")))
    };

    tree.all()
        .into_iter()
        .filter(|(_, node)| is_linked(node))
        .map(|(path, _)| path)
        .collect()
}

/// Takes a port's endpoints away, and the references to them, without which it would not compile.
fn empty(tree: &mut Node, port: &str) {
    let endpoints = std::mem::take(&mut tree.at(port).children);

    for path in far_ends(tree, &endpoints) {
        tree.at(&path).remove("remote-endpoint");
    }
}

/// Links each of the panel's ports to the host's other output.
fn cross(tree: &mut Node) {
    let first = std::mem::take(&mut tree.at("/a-panel/ports/port@0").children);
    let second = std::mem::replace(&mut tree.at("/a-panel/ports/port@1").children, first);

    tree.at("/a-panel/ports/port@0").children = second;
}

/// A panel that is no model, in each mapping and on both sides of each limit.
fn timings(pipeline: &Pipeline, sheet: &'static Sheet) -> Vec<Spoiled> {
    let spoil = |name, timing, mapping, more| {
        let wanted = Wanted::Timing(timing, mapping);

        Spoiled {
            name,
            board: pipeline.with_timing(sheet, &timing, more),
            wanted,
        }
    };
    let mappings = [
        ("vesa-24", r#"data-mapping = "vesa-24";"#),
        ("jeida-24", r#"data-mapping = "jeida-24";"#),
        ("jeida-18", r#"data-mapping = "jeida-18";"#),
        ("mirrored", r#"data-mapping = "vesa-24"; data-mirror;"#),
    ];
    let odd_line = [("hfront-porch", [62, 61])];
    let limits = pipeline.limits.iter().chain(&odd_line);
    let limits = limits
        .flat_map(|&(name, values)| values.map(|value| (name, value)))
        .map(|(name, value)| {
            let (mapping, text) = mappings[0];

            spoil(
                format!("{name} = {value}"),
                pipeline.timing.with(name, value),
                mapping,
                text,
            )
        });

    mappings
        .map(|(name, text)| spoil(name.into(), pipeline.timing, name, text))
        .into_iter()
        .chain(limits)
        .collect()
}
