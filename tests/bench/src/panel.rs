// SPDX-License-Identifier: GPL-2.0

//! Writes the device tree of one panel, its suppliers and its host.
//!
//! For a panel named `a`, each node is `/a-PART` with the label `a_PART`, and each line is logged
//! as `a.SIGNAL`. The parts are `panel`, `gpio`, `pwm`, `i2c`, `backlight`, `host` and a supply's
//! signal. In the text that a scenario adds, `&_` stands for `&a_`.

use std::fmt::Write;

use tvpanel::judge::Extras;

use crate::{
    run::MS,
    Host, Sheet,
    Signal::{self, *},
};

#[derive(Clone)]
pub struct Panel {
    pub name: String,
    pub sheet: &'static Sheet,
    pub host: Host,
    /// The rules that its node adds to those of `sheet`.
    pub extras: Extras,
    /// Each wired signal, and the panel whose supplier it comes from.
    pub wires: Vec<(Signal, String)>,
    left_on: Vec<Signal>,
    /// The rises, in ns, that differ from the longest that the datasheet allows.
    rises: Vec<(Signal, u64)>,
    recording_regulators: bool,
    changes: String,
}

/// The number of a signal's GPIO.
pub fn gpio(signal: Signal) -> usize {
    signal as usize
}

impl Panel {
    /// A panel with every line wired, and `pwm-backlight` if it has no converter.
    pub fn new(sheet: &'static Sheet) -> Self {
        let lamp: &[Signal] = match sheet.limits.converter {
            Some(_) => &[Vbl, Pwm, Blon],
            None => &[Backlight],
        };
        let signals = [&[Vcc, Lvds], &sheet.pins()[..], lamp].concat();

        Self {
            name: "a".into(),
            sheet,
            host: Host::Mainline,
            extras: Extras::default(),
            wires: signals
                .into_iter()
                .map(|signal| (signal, "a".into()))
                .collect(),
            left_on: Vec::new(),
            rises: Vec::new(),
            recording_regulators: false,
            changes: String::new(),
        }
    }

    pub fn named(mut self, name: &str) -> Self {
        self.name = name.into();
        self.wires.iter_mut().for_each(|wire| wire.1 = name.into());
        self
    }

    pub fn host(mut self, host: Host) -> Self {
        self.host = host;
        self
    }

    pub fn wired(mut self, signal: Signal) -> Self {
        self.wires.push((signal, self.name.clone()));
        self
    }

    pub fn without(mut self, signals: &[Signal]) -> Self {
        self.wires.retain(|wire| !signals.contains(&wire.0));
        self
    }

    /// Takes a supply from the panel named `other`.
    pub fn sharing(mut self, signal: Signal, other: &str) -> Self {
        self = self.without(&[signal]);
        self.wires.push((signal, other.into()));
        self
    }

    /// Has the boot loader leave these GPIOs and supplies on.
    pub fn left_on(mut self, signals: &[Signal]) -> Self {
        self.left_on.extend(signals);
        self
    }

    /// Uses the fixture's regulators, which can fail and be adjusted, for `regulator-fixed`.
    pub fn recording_regulators(mut self) -> Self {
        self.recording_regulators = true;
        self
    }

    /// Adds to, or overrides in, the panel's node.
    pub fn with(self, text: &str) -> Self {
        self.part("panel", text)
    }

    /// Adds to, or overrides in, the node of a part.
    pub fn part(mut self, part: &str, text: &str) -> Self {
        let _ = writeln!(self.changes, "&_{part} {{ {text} }};");
        self
    }

    /// Has a line take this many µs to be valid, of which the device tree says nothing.
    pub fn rising_in(mut self, signal: Signal, us: u64) -> Self {
        self.rises.push((signal, us * 1000));
        self
    }

    /// Has a supply take this many µs to be valid, and its node say so.
    pub fn stating_rise(self, signal: Signal, us: u64) -> Self {
        self.rising_in(signal, us)
            .part(signal.name(), &format!("startup-delay-us = <{us}>;"))
    }

    /// The time from switching a line on to its being valid.
    pub fn rise_ns(&self, signal: Signal) -> u64 {
        let given = self.rises.iter().rfind(|rise| rise.0 == signal);

        given.map_or(u64::from(self.sheet.rise_ms(signal)) * MS, |rise| rise.1)
    }

    /// Changes the voltage of a fixed supply.
    pub fn volts(self, signal: Signal, volts: f64) -> Self {
        self.part(signal.name(), &fixed(volts))
    }

    pub fn was_left_on(&self, signal: Signal) -> bool {
        self.left_on.contains(&signal)
    }

    pub fn has(&self, signal: Signal) -> bool {
        self.wires.iter().any(|wire| wire.0 == signal)
    }

    pub(crate) fn node(&self, part: &str, text: &str) -> String {
        format!("/ {{ {0}_{part}: {0}-{part} {{ {text} }}; }};\n", self.name)
    }

    fn suppliers(&self) -> String {
        let name = &self.name;
        let lines = Signal::ALL.map(|signal| match signal {
            Pwm => format!("\"{name}.spare\""),
            Lvds if !self.host.has_lvds_gpio() => format!("\"{name}.spare-lvds\""),
            _ if self.recording_regulators && self.sheet.volts(signal).is_some() => {
                format!("\"{name}.spare-{signal}\"")
            }
            _ => format!("\"{name}.{signal}\""),
        });
        let high: u32 = self
            .left_on
            .iter()
            .fold(0, |high, &signal| high | 1 << gpio(signal));
        let gpios = format!(
            r#"compatible = "test,bench-gpio"; gpio-controller; #gpio-cells = <2>;
               gpio-line-names = {}; bench,high = <{high}>; bench,outputs = <{high}>;"#,
            lines.join(", ")
        );
        let pwm_name = if self.has(Backlight) {
            "backlight-pwm"
        } else {
            "pwm"
        };
        let pwm = format!(
            r#"compatible = "test,bench-pwm"; #pwm-cells = <3>; label = "{name}.{pwm_name}";"#
        );
        let i2c = format!(r#"compatible = "test,bench-i2c"; label = "{name}.i2c";"#);
        let mut text =
            self.node("gpio", &gpios) + &self.node("pwm", &pwm) + &self.node("i2c", &i2c);

        for &(signal, _) in self.wires.iter().filter(|wire| wire.1 == *name) {
            let Some(volts) = self.sheet.volts(signal) else {
                continue;
            };
            let kind = match self.recording_regulators {
                true => format!(
                    r#""test,bench-regulator"; bench,microvolt = <{:.0}>"#,
                    volts * 1e6
                ),
                false => {
                    format!(
                        r#""regulator-fixed"; enable-active-high; gpio = {}"#,
                        pin(signal)
                    )
                }
            };
            let boot = if self.was_left_on(signal) {
                "regulator-boot-on;"
            } else {
                ""
            };
            let fixed = fixed(volts);

            text += &self.node(
                signal.name(),
                &format!(
                    r#"compatible = {kind}; regulator-name = "{name}.{signal}"; {fixed} {boot}"#
                ),
            );
        }
        if self.has(Backlight) {
            let enable = pin(Backlight);

            text += &self.node(
                "backlight",
                &format!(
                    r#"compatible = "pwm-backlight"; pwms = <&_pwm 0 50000 0>;
                       enable-gpios = {enable};"#
                ),
            );
        }
        text
    }

    fn panel(&self) -> String {
        let mut text = format!("compatible = \"{}\";\n", self.sheet.data.compatible);

        for (signal, owner) in &self.wires {
            text += &match *signal {
                Lvds => continue,
                Vcc => format!("power-supply = <&{owner}_vcc>;\n"),
                Pwm => format!(
                    "pwms = <&_pwm 0 {} 0>;\n",
                    1_000_000_000 / self.sheet.dimming_hz()
                ),
                Backlight => "backlight = <&_backlight>;\n".into(),
                _ if self.sheet.volts(*signal).is_some() => {
                    format!("{signal}-supply = <&{owner}_{signal}>;\n")
                }
                _ => format!("{signal}-gpios = {};\n", pin(*signal)),
            };
        }
        if self.has(Mode3d) {
            text += "i2c-bus = <&_i2c>;\n";
        }

        let [first, second] = [0, 1].map(|link| self.link_end(link, "in", "out"));
        text += &match self.sheet.data.links {
            1 => format!("port {{ {first} }};"),
            2 => ports(&[
                &format!("dual-lvds-odd-pixels; {first}"),
                &format!("dual-lvds-even-pixels; {second}"),
            ]),
            _ => ports(&[&first, "", "", ""]),
        };
        self.node("panel", &text)
    }

    /// The source of all its nodes, as the `index`th panel of a board.
    ///
    /// The host comes first, as a SoC's devices come before a board's. Unless something orders
    /// them, it therefore suspends after the panel's suppliers.
    pub fn dts(&self, index: usize) -> String {
        let text = self.host_nodes(index) + &self.suppliers() + &self.panel() + &self.changes;

        text.replace("&_", &format!("&{}_", self.name))
    }
}

/// The specifier of a signal's GPIO.
pub fn pin(signal: Signal) -> String {
    format!("<&_gpio {} 0>", gpio(signal))
}

fn fixed(volts: f64) -> String {
    let microvolts = (volts * 1e6).round();

    format!(
        "regulator-min-microvolt = <({microvolts})>; regulator-max-microvolt = <({microvolts})>;"
    )
}

/// A `ports` node with these contents of its ports.
pub fn ports(contents: &[&str]) -> String {
    let mut text = String::from("ports { #address-cells = <1>; #size-cells = <0>;");

    for (number, content) in contents.iter().enumerate() {
        let _ = write!(text, " port@{number} {{ reg = <{number}>; {content} }};");
    }
    text + " };"
}
