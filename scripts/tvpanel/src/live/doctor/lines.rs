// SPDX-License-Identifier: GPL-2.0

//! What the supplies, the pins, the PWM and the backlight stand at.

use super::{Diagnosis, DRIVER};
use crate::{
    live::{
        gpio::Chips,
        sysfs::{self, Device},
        wiring::{self, Source, Wire},
        Panel,
    },
    tree::TreeNode,
    units::decimal,
};

const HEADING: &str = "Supplies and pins";

/// The driver's file in debugfs.
struct State(String);

impl State {
    fn get(&self, name: &str) -> Option<&str> {
        let mut lines = self.0.lines();
        lines.find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }
}

pub(super) fn examine(panel: &Panel<'_>, is_on: bool, seen: &mut Diagnosis) {
    let device = Device::of(panel.node);
    let device = device.filter(|device| device.driver.as_deref() == Some(DRIVER));
    let state = device.as_ref().and_then(|device| {
        let file = format!("{DRIVER}.{}/state", device.name);
        seen.known("the driver's state", sysfs::debug(&file))
    });
    let state = State(state.unwrap_or_default());
    let fault = device.and_then(|device| sysfs::read(device.directory.join("backlight_fault")));
    if fault.as_deref() == Some("1") {
        let text = "the converter reports a fault, so the lamp is off; check its cable, VBL under \
                    load and the polarity of err-gpios, and then turn the display off and on";
        seen.error(text.into());
    }
    for name in ["state", "T2", "T3", "T4", "T5", "T6"] {
        if let Some(value) = state.get(name).filter(|&value| value != "not measured") {
            seen.fact("Sequence", format!("{name}: {value}"));
        }
    }
    if let Some(state) = state
        .get("state")
        .filter(|&state| is_on && state != "enabled")
    {
        seen.warn(format!(
            "the display is on and the panel is {state}; if that lasts, a supply has failed or \
             the host does not call the panel's driver, so read the log"
        ));
    }

    let chips = seen
        .known("the pins' levels", Chips::read())
        .unwrap_or_default();
    for wire in wiring::wires(panel, false) {
        line(&wire, state.get(&wire.name), &chips, seen);
    }
    backlight(
        panel.node.target("backlight").unwrap_or(panel.node),
        is_on,
        seen,
    );
}

/// Reports one wire, which the driver says that it has `driven` on or off.
fn line(wire: &Wire<'_>, driven: Option<&str>, chips: &Chips, seen: &mut Diagnosis) {
    let name = &wire.name;
    let text = match wire.source {
        Source::Regulator(node) => regulator(node).unwrap_or(format!("{} is absent", node.path())),
        Source::Pwm(chip, channel) => {
            let setting = pwm(chip, channel, seen).unwrap_or("is not known".into());
            format!("channel {channel} of {} {setting}", chip.path())
        }
        Source::Gpio(chip, number) => {
            let high = chips.pin(chip, number).and_then(|pin| chips.is_high(pin));
            let level = high.map(|high| level(wire, high, driven, seen));
            let level = level.unwrap_or("is not known".into());
            format!("line {number} of {} {level}", chip.path())
        }
        Source::Clock(..) => return,
    };
    if driven == Some("stuck") {
        seen.error(format!(
            "{name} cannot be turned off; check the chip that switches it"
        ));
    }
    seen.fact(HEADING, format!("{name}: {text}"));
}

fn level(wire: &Wire<'_>, high: bool, driven: Option<&str>, seen: &mut Diagnosis) -> String {
    let level = if high { "high" } else { "low" };
    let (state, other) = if high == wire.inverted {
        ("off", "on")
    } else {
        ("on", "off")
    };
    if driven == Some(other) {
        seen.warn(format!(
            "{} is driven {other} and reads {level}; check that pinctrl makes the pad a GPIO, and \
             that nothing shorts it",
            wire.name
        ));
    }
    format!("reads {level}, so {} is {state}", wire.signal)
}

fn regulator(node: TreeNode<'_>) -> Option<String> {
    let directory = sysfs::find("class/regulator", node)?;
    let read = |file| sysfs::read(directory.join(file));
    let state = read("state").unwrap_or("not switched".into());
    let microvolts = read("microvolts").and_then(|text| text.parse::<i32>().ok());
    let volts = microvolts.map_or(String::new(), |uv| format!(", set to {} V", decimal(uv, 6)));
    Some(format!("{} is {state}{volts}", read("name")?))
}

/// What the hardware says of a PWM, or failing that what it was asked for.
fn pwm(chip: TreeNode<'_>, channel: u32, seen: &mut Diagnosis) -> Option<String> {
    let chip = format!("{}: ", sysfs::pwm_chip(chip)?);
    let channel = format!(" pwm-{channel} ");
    let all = seen.known("the PWM", sysfs::debug("pwm"))?;

    let lines = all.lines().skip_while(|line| !line.starts_with(&chip));
    let lines = lines
        .skip_while(|line| !line.starts_with(&channel))
        .skip(1)
        .take(2);
    let settings = lines.filter_map(|line| Some(line.split_once(" configuration:")?.1.trim()));
    let setting = settings
        .filter(|setting| !setting.contains("error"))
        .last()?;
    Some(format!("is {setting}"))
}

fn backlight(node: TreeNode<'_>, is_on: bool, seen: &mut Diagnosis) {
    let Some(directory) = sysfs::find("class/backlight", node) else {
        return;
    };
    let [brightness, most, power] = ["brightness", "max_brightness", "bl_power"]
        .map(|file| sysfs::read(directory.join(file)).unwrap_or("?".into()));
    let directory = directory.display();
    let text = format!("{directory}: brightness {brightness} of {most}, bl_power {power}");
    seen.fact(HEADING, text);
    if is_on && power != "0" {
        seen.error(format!(
            "the backlight is turned off; write 0 to {directory}/bl_power"
        ));
    } else if is_on && brightness == "0" {
        seen.warn(format!(
            "the brightness is 0; write {most} to {directory}/brightness"
        ));
    }
}
