// SPDX-License-Identifier: GPL-2.0

//! The compatible `panel-lvds-tv`: against a model, and against mainline's `panel-lvds`.

use std::{fs, process::Command};

use bench::{mainline::TIMING, panel::pin, qemu::rig};

use super::*;

/// The binding's description of the V315B5-LE3, on the bench's suppliers.
fn from_the_binding() -> Panel {
    let binding = include_str!("../../../../dt-bindings/panel-lvds-tv.yaml");
    let node = &binding[binding.find("compatible = \"panel-lvds-tv\";").unwrap()..];
    let node = node[..node.find("port {").unwrap()]
        .replace("<&gpio 4 GPIO_ACTIVE_HIGH>", &pin(Sellvds))
        .replace("<&gpio 3 GPIO_ACTIVE_HIGH>", &pin(Blon))
        .replace("&vcc_12v", "&_vcc")
        .replace("&vbl_24v", "&_vbl")
        .replace("&pwm", "&_pwm");

    Panel::new(&V315B5_LE3).with(&node)
}

#[test]
fn a_description_gives_the_modes_and_the_timeline_of_the_model() {
    let script = "write $BENCH inspect /a-panel\nsleep 1000\nmark start\non\nwrite $BL/brightness 0
                  on 2\noff\nsleep 900\non\nwrite $BL/bl_power 4\nwrite $BL/bl_power 0\nsleep 1000
                  off\nsleep 2000\nread $STATE";
    let [model, described] = [Panel::new(&V315B5_LE3), from_the_binding()]
        .map(|panel| boot(panel.with(r#"data-mapping = "jeida-24";"#), script));

    assert!(described.reads("state")[0].contains("model: generic"));
    assert_eq!(described.values("mode", "/a-panel").len(), 5);
    for kind in ["info", "bpc", "mode", "timing"] {
        assert_eq!(
            described.values(kind, "/a-panel"),
            model.values(kind, "/a-panel")
        );
    }

    let [ours, theirs] = [&described, &model].map(Run::timeline);
    assert_eq!(ours.changes().len(), theirs.changes().len());
    for (ours, theirs) in ours.changes().iter().zip(theirs.changes()) {
        let times = [
            ours.at_ns - described.mark("start"),
            theirs.at_ns - model.mark("start"),
        ];

        assert_eq!((ours.signal, ours.level), (theirs.signal, theirs.level));
        assert!(
            ms(times[0].abs_diff(times[1])) < 1.0,
            "{ours:?} is not {theirs:?}"
        );
    }
    described.assert_kept(&["T3", "T4", "T5", "T6", "T7", "Ton", "Ton1", "Toff", "TPWM"]);
}

#[test]
fn delay_properties_lengthen_the_minima_of_a_model() {
    let panel = Panel::new(&V315B5_LE3).with(
        "power-off-min-ms = <2000>; video-to-backlight-min-ms = <700>;
         backlight-off-to-video-off-min-ms = <250>; blon-off-to-vbl-off-min-ms = <600>;",
    );
    let run = boot(panel, "on\noff\nsleep 900\non");

    assert_takes(run.edges(Vcc, true)[1] - run.edges(Vcc, false)[0], 2000.0);
    assert_takes(run.edges(Blon, true)[0] - run.edges(Lvds, true)[0], 700.0);
    assert_takes(run.edges(Lvds, false)[0] - run.edges(Blon, false)[0], 250.0);
    assert_takes(run.edges(Vbl, false)[0] - run.edges(Blon, false)[0], 600.0);
}

/// Device-tree source without its comments and preprocessor lines.
fn uncommented(source: &str) -> String {
    let mut parts = source.split("/*");
    let mut text = parts.next().unwrap_or_default().to_owned();

    text.extend(parts.map(|part| part.split_once("*/").map_or("", |(_, rest)| rest)));
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    lines
        .map(|line| line.split("//").next().unwrap_or_default())
        .collect::<Vec<_>>()
        .join("\n")
}

/// The inside of the node that holds the byte `at`, which is all of a file made to be included.
fn node_around(text: &str, at: usize) -> &str {
    let unmatched = |brace, other| {
        let mut depth = 0;

        move |c| {
            depth += i32::from(c == other) - i32::from(c == brace);
            depth < 0
        }
    };
    let start = text[..at]
        .rfind(unmatched('{', '}'))
        .map_or(0, |brace| brace + 1);
    let end = text[at..]
        .find(unmatched('}', '{'))
        .map_or(text.len(), |brace| at + brace);

    &text[start..end]
}

/// Points a node at the bench's suppliers, and drops its labels and other references.
fn transplant(node: &str) -> String {
    let statement = |text: &str| {
        let name = text.split(['=', ';']).next().unwrap_or_default().trim();

        match name {
            "backlight" => "backlight = <&_backlight>;".into(),
            "power-supply" => "power-supply = <&_vcc>;".into(),
            "enable-gpios" => format!("enable-gpios = {};", pin(Enable)),
            "reset-gpios" => format!("reset-gpios = {};", pin(Rpf)),
            _ if text.ends_with('{') => text.rsplit(':').next().unwrap_or_default().into(),
            _ if text.contains('&') || name == "status" || name.starts_with("pinctrl") => {
                String::new()
            }
            _ => text.to_owned(),
        }
    };

    node.split_inclusive([';', '{']).map(statement).collect()
}

/// Every `panel-lvds` node of the kernel's device trees.
fn mainline_nodes() -> Vec<String> {
    let grep = Command::new("sh")
        .args(["-c", "grep -rl '\"panel-lvds\"' arch/*/boot/dts"])
        .current_dir(rig().join("source"))
        .output()
        .unwrap();
    let files = String::from_utf8(grep.stdout).unwrap();
    let mut nodes = Vec::new();

    for file in files.lines() {
        let text = uncommented(&fs::read_to_string(rig().join("source").join(file)).unwrap());
        let found = text.match_indices("\"panel-lvds\"");

        nodes.extend(found.map(|(at, _)| transplant(node_around(&text, at))));
    }
    println!("{} nodes in {} files", nodes.len(), files.lines().count());
    assert!(nodes.len() >= files.lines().count() && nodes.len() >= 20);
    nodes
}

#[test]
fn every_mainline_node_tells_the_connector_the_same() {
    let mut nodes = mainline_nodes();

    // A few are completed by the files that include them, and no board uses some properties.
    for node in nodes
        .iter_mut()
        .filter(|node| !node.contains("panel-timing"))
    {
        *node = format!(
            r#"{node} }}; &_node {{ width-mm = <1>; height-mm = <2>; data-mapping = "vesa-24"; {TIMING}"#
        );
    }
    nodes.push(format!(
        r#"compatible = "panel-lvds"; width-mm = <0>; height-mm = <0>; data-mapping = "jeida-30";
           data-mirror; rotation = <270>; enable-gpio = {};
           {} interlaced; doublescan; doubleclk; de-active = <0>; }};"#,
        pin(Enable),
        TIMING.trim_end_matches("};")
    ));

    let names: Vec<_> = (0..nodes.len()).map(|index| format!("p{index}")).collect();
    let [ours, theirs] = [
        ("panel_lvds_tv", "\"panel-lvds-tv\""),
        ("panel-lvds", "\"panel-lvds\""),
    ]
    .map(|(driver, compatible)| {
        let suppliers = names.iter().map(|name| {
            Panel::new(&V315H1_P02)
                .named(name)
                .host(Host::None)
                .with(r#"status = "disabled";"#)
        });
        let (mut boot, mut script) = (Boot::new(suppliers).driver(driver), String::new());

        for (name, node) in names.iter().zip(&nodes) {
            let node = node
                .replace("\"panel-lvds\"", compatible)
                .replace("&_", &format!("&{name}_"));

            boot = boot.nodes(&format!(
                "/ {{ {name}_node: {name} {{ }}; }}; &{name}_node {{ {node} }};\n"
            ));
            script += &format!("write $BENCH inspect /{name}\n");
        }
        boot.run(&script)
    });

    for (name, node) in names.iter().zip(&nodes) {
        for kind in ["info", "mode"] {
            let path = format!("/{name}");

            assert_eq!(theirs.values(kind, &path).len(), 1, "{node}");
            assert_eq!(
                ours.values(kind, &path),
                theirs.values(kind, &path),
                "{node}"
            );
        }
        assert_eq!(
            ours.values("level", &format!("{name}.rpf")),
            theirs.values("level", &format!("{name}.rpf"))
        );
    }
}
