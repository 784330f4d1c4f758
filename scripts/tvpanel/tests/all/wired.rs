// SPDX-License-Identifier: GPL-2.0

//! Builds boards around a real kind of host, and checks them.

use crate::{
    board,
    command::{run, Scratch},
};
use tvpanel::{
    check::{check, Checked},
    tree::Tree,
};

pub const B5: &str = r#"compatible = "innolux,v315b5-le3";"#;
pub const P02: &str = r#"compatible = "innolux,v315h1-p02";"#;
/// What every board with an STM32 is warned of.
pub const NO_SUSPEND: &str = "warning: port: *a suspend fails*(in Linux 6.18, not in";
pub const WXGA: [u32; 9] = [71_000_000, 1280, 48, 32, 80, 800, 3, 6, 14];
pub const WUXGA: [u32; 9] = [154_000_000, 1920, 48, 32, 80, 1200, 3, 6, 26];

/// A node called `name` with the clock, and the four parts of a line and of a frame.
pub fn timing(name: &str, [clock, h, hf, hs, hb, v, vf, vs, vb]: [u32; 9]) -> String {
    format!(
        "{name} {{ clock-frequency = <{clock}>; \
         hactive = <{h}>; hfront-porch = <{hf}>; hsync-len = <{hs}>; hback-porch = <{hb}>; \
         vactive = <{v}>; vfront-porch = <{vf}>; vsync-len = <{vs}>; vback-porch = <{vb}>; }};"
    )
}

/// The body of a `panel-lvds-tv` with a 16:10 screen.
pub fn generic(figures: [u32; 9]) -> String {
    format!(
        r#"compatible = "panel-lvds-tv"; data-mapping = "vesa-24"; width-mm = <336>; height-mm = <210>; {}"#,
        timing("panel-timing", figures)
    )
}

/// That body, with the figure at `place` changed.
pub fn changed(mut figures: [u32; 9], place: usize, value: u32) -> String {
    figures[place] = value;
    generic(figures)
}

/// A board's source, with the labels `panel`, `host`, `controller`, `source`, `vcc` and `gpio`.
#[derive(Clone)]
pub struct Board(pub String);

impl Board {
    /// Links a panel to these ports of a host. Two links are marked, the odd pixels first.
    ///
    /// `host` is a compatible, and then the names of the nodes down to the one with the ports.
    pub fn new(host: &str, outputs: &[u32], panel: &str) -> Board {
        let (compatible, below) = host.split_once(' ').unwrap_or((host, ""));
        let (mut ours, mut theirs) = (String::new(), String::new());
        for (link, port) in outputs.iter().enumerate() {
            let mark = ["dual-lvds-odd-pixels;", "dual-lvds-even-pixels;"][link];
            let end = format!("in{link}: endpoint {{ remote-endpoint = <&out{link}>; }};");
            ours += &match outputs.len() {
                1 => format!("port0: port {{ {end} }};"),
                _ => format!("port{link}: port@{link} {{ reg = <{link}>; {mark} {end} }};"),
            };
            theirs += &format!(
                "output{link}: port@{port} {{ reg = <{port}>; out{link}: endpoint {{ remote-endpoint = <&in{link}>; }}; }};"
            );
        }
        if outputs.len() > 1 {
            ours = format!("ports {{ {ours} }};");
        }
        let mut node = format!(
            "ports {{ port@0 {{ reg = <0>; input: endpoint {{ remote-endpoint = <&video>; data-lanes = <1 2 3 4>; }}; }}; {theirs} }};"
        );
        let mut label = "host: ";
        for name in below.split_whitespace().rev() {
            node = format!(
                "{}{name} {{ reg = <0>; {node} }};",
                std::mem::take(&mut label)
            );
        }
        Board(format!(
            r#"/dts-v1/; / {{
                gpio: pins {{ gpio-controller; #gpio-cells = <2>; }};
                pwm: timer {{ #pwm-cells = <3>; }};
                vcc: supply {{ compatible = "regulator-fixed"; gpios = <&gpio 20 0>; enable-active-high; startup-delay-us = <500>; }};
                source: video {{ port {{ video: endpoint {{ remote-endpoint = <&input>; }}; }}; }};
                soc: soc {{ {label}controller: lvds {{ compatible = "{compatible}"; {node} }}; }};
                panel: screen {{ power-supply = <&vcc>; {panel} {ours} }};
            }}; {}"#,
            board::volts("vcc", 12_000_000)
        ))
    }

    /// Adds source text.
    pub fn and(&self, changes: &str) -> Board {
        Board(format!("{}\n{changes}", self.0))
    }

    /// Adds to the node with this label.
    pub fn set(&self, label: &str, body: &str) -> Board {
        self.and(&format!("&{label} {{ {body} }};"))
    }

    /// Sets the rate of an i.MX8MP's or i.MX93's video PLL.
    pub fn with_pll(&self, soc: &str, hz: u32) -> Board {
        let id = if soc == "imx93" { 10 } else { 20 };
        self.and(&format!(r#"/ {{ ccm: clocks {{ compatible = "fsl,{soc}-ccm"; #clock-cells = <1>; }}; }};"#))
            .set("soc", &format!("assigned-clocks = <&ccm 7>, <0>, <&ccm {id}>; assigned-clock-rates = <5>, <0>, <{hz}>;"))
    }

    pub fn file(&self) -> Scratch {
        Scratch::new("board.dtb", board::compile(&self.0))
    }

    /// What `tvpanel check` prints, with these options.
    pub fn text(&self, options: &[&str]) -> String {
        run(&[&["check", self.file().path()], options].concat()).out
    }

    /// The word that `tvpanel check` prints for the first mode.
    pub fn verdict(&self) -> String {
        let text = self.text(&[]);
        let modes = text.split_once("  Modes on the ").unwrap().1;
        modes
            .lines()
            .nth(1)
            .unwrap()
            .split_whitespace()
            .next()
            .unwrap()
            .into()
    }

    pub fn checked(&self) -> Checked {
        check(&Tree::parse(&board::compile(&self.0)).unwrap())
            .unwrap()
            .remove(0)
    }

    /// Asserts that the findings are just these, in any order. A `*` in one stands for any text.
    #[track_caller]
    pub fn finds(&self, wanted: &[&str]) -> Checked {
        let checked = self.checked();
        let found: Vec<_> = checked
            .findings
            .iter()
            .map(|f| format!("{}: {}", f.severity, f.message))
            .collect();
        let fits = |line: &str, pattern: &str| {
            let rest = pattern
                .split('*')
                .try_fold(line, |rest, part| Some(rest.split_once(part)?.1));
            rest.is_some()
        };
        let all_there = wanted
            .iter()
            .all(|pattern| found.iter().any(|line| fits(line, pattern)));
        assert!(
            all_there && found.len() == wanted.len(),
            "wanted {wanted:#?}\nfound {found:#?}"
        );
        checked
    }
}
