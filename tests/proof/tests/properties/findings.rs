// SPDX-License-Identifier: GPL-2.0

//! `tvpanel`'s `examine` names each mistake of a node once, and nothing else.

use std::ffi::CStr;

use proof::{
    datasheet::{Sheet, SHEETS},
    node::Tree,
    spec::dt::{Config, Node},
};
use tvpanel::check::Remark;

use crate::parse::node;

/// A node for the tool, which has its own build of the parser.
struct ForTool<'a>(&'a Tree);

impl tvpanel::spec::dt::Node for ForTool<'_> {
    fn property(&self, name: &CStr, value: &mut [u8]) -> Option<usize> {
        self.0.property(name, value)
    }

    fn child(&self, name: &CStr) -> Option<Self> {
        self.0.child(name).map(Self)
    }

    fn for_each_child(&self, visit: &mut dyn FnMut(&Self)) {
        self.0.for_each_child(&mut |child| visit(&Self(child)));
    }

    fn for_each_property(&self, visit: &mut dyn FnMut(&str)) {
        self.0.for_each_property(visit);
    }
}

/// Examines a node of this model, or a generic one, and returns whether it is taken.
pub fn examine(node: &Tree, sheet: Option<&Sheet>, found: &mut dyn FnMut(Remark)) -> bool {
    let model = sheet.map(|sheet| {
        let mut models = tvpanel::models::MODELS.into_iter();

        models.find(|model| model.name == sheet.name).unwrap()
    });

    tvpanel::check::examine(&ForTool(node), model, found).is_some()
}

/// Returns the findings for a node of the V315B5-LE3, each behind the child that it is about.
pub fn findings(node: &Tree, generic: bool) -> Vec<String> {
    let mut lines = Vec::new();

    examine(node, (!generic).then_some(&SHEETS[0]), &mut |finding| {
        lines.push(match finding {
            Remark::Refusal(Some(child), refusal) => {
                format!("{}/{refusal}", child.to_str().unwrap())
            }
            Remark::Refusal(None, refusal) => refusal.to_string(),
            Remark::Warning(warning) => warning.to_string(),
        })
    });
    lines
}

fn subjects(node: &Tree, generic: bool) -> Vec<String> {
    let subject = |line: &String| line.split(':').next().unwrap().to_owned();

    findings(node, generic).iter().map(subject).collect()
}

pub fn in_child(mut node: Tree, child: &str, name: &str, cells: &[u32]) -> Tree {
    let changed = node.children.remove(child).unwrap().cells(name, cells);

    node.with(child, changed)
}

#[test]
fn every_mistake_is_named() {
    let mut node = node(&SHEETS[0], true, true)
        .cells("rotation", &[45])
        .cells("power-off-min-ms", &[10_001])
        .text("data-mapping", "vesa");

    node.properties.remove("width-mm");
    node = in_child(node, "timing-window", "vtotal", &[3, 2, 1]);
    node = in_child(node, "timing-window", "hactive", &[0]);
    node = in_child(node, "panel-timing", "hactive", &[]);
    assert_eq!(
        subjects(&node, true),
        [
            "timing-window/vtotal",
            "timing-window/hactive",
            "panel-timing/hactive",
            "width-mm",
            "data-mapping",
            "rotation",
            "power-off-min-ms"
        ]
    );
}

#[test]
fn what_follows_from_a_mistake_is_not_named() {
    let model = || node(&SHEETS[0], false, true);
    let mut pwm = model()
        .cells("pwms", &[0])
        .cells("default-brightness", &[1])
        .cells("pwm-delay-min-ms", &[5])
        .cells("err-gpios", &[1]);
    let dual = SHEETS.iter().find(|sheet| sheet.links == 2).unwrap();
    let mut ports = node(dual, true, true).with("ports", Tree::default());

    pwm.properties.remove("vbl-supply");
    let window = ports.children.get_mut("timing-window").unwrap();
    window.properties.remove("link-count");

    for (node, generic, subject) in [
        (pwm, false, "pwms"),
        (ports, true, "ports"),
        (model().cells("v33-supply", &[1]), false, "v33-supply"),
        (
            model().with("timing-window", Tree::default()),
            false,
            "timing-window",
        ),
        (
            in_child(model(), "panel-timing", "vactive", &[]),
            false,
            "panel-timing/vactive",
        ),
    ] {
        assert_eq!(subjects(&node, generic), [subject]);
    }
}

#[test]
fn an_unknown_property_gets_the_nearest_name() {
    let sound = || node(&SHEETS[0], true, true);

    for (name, remedy) in [
        ("power-of-min-ms", "did you mean power-off-min-ms?"),
        ("blon-gpio", "did you mean blon-gpios?"),
        ("prepare-delay-ms", "did you mean power-to-video-min-ms?"),
        ("unprepare-delay-ms", "did you mean power-off-min-ms?"),
        (
            "acme,enable-delay-ms",
            "did you mean video-to-backlight-min-ms?",
        ),
        ("rockchip,data-mapping", "did you mean data-mapping?"),
        ("htotal", "move or remove it"),
        (&"x".repeat(300), "move or remove it"),
    ] {
        let node = sound().cells(name, &[1]);

        assert_eq!(
            findings(&node, true),
            [format!("{name}: is not read here; {remedy}")]
        );
        assert!(Config::parse(&&node, None).is_ok());
    }
    assert_eq!(
        findings(&in_child(sound(), "panel-timing", "de-activ", &[1]), true),
        ["panel-timing/de-activ: is not read here; did you mean de-active?"]
    );
    for name in ["status", "label", "phandle", "pinctrl-0", "#size-cells"] {
        assert_eq!(findings(&sound().cells(name, &[1]), true), [""; 0]);
    }
}

#[test]
fn every_property_of_the_schema_is_known() {
    let schema = include_str!("../../../../dt-bindings/panel-lvds-tv.yaml");
    let (_, rest) = schema.split_once("\nproperties:\n").unwrap();
    let (panel, rest) = rest.split_once("\n  timing-window:\n").unwrap();
    let (window, _) = rest.split_once("\n  port:\n").unwrap();
    let keys = |text: &str, indent: &str| {
        text.lines()
            .filter_map(|line| line.strip_prefix(indent)?.strip_suffix(':'))
            .filter(|key| !key.contains(' ') && *key != "description")
            .fold(Tree::default(), |node, key| node.cells(key, &[1]))
    };
    let node = keys(panel, "  ").with("timing-window", keys(window, "      "));

    assert!(node.properties.len() > 30 && node.children["timing-window"].properties.len() > 7);
    proof::spec::dt::unknown_properties(&&node, &mut |unknown| panic!("{unknown}"));
}
