// SPDX-License-Identifier: GPL-2.0

//! Turns Amlogic's power steps and backlight into this driver's pins and waits.

use super::super::values::Properties;
use crate::import::{formats::vendor::quoted, write::BOARD, Imported};

/// The most steps that Amlogic's driver takes.
const MAX_STEPS: usize = 15;
/// Ends a list of steps, or stands for no pin.
const NONE: u32 = 0xff;
/// The driver takes any greater index of a backlight's pin for none.
const LAST_LAMP_PIN: u32 = 4;
const OTHER_DIMMING: &str = "The backlight's dimming is left out: it is not a single PWM.";

#[derive(Clone, Copy, PartialEq)]
enum Pin<'a> {
    /// Its place in the list of pins of the `lcd` node.
    Listed(u32),
    /// Its chip and its name, in an early tree.
    Named(&'a str, &'a str),
}

#[derive(Clone, Copy, PartialEq)]
enum Action<'a> {
    Set(Pin<'a>),
    /// Starts or stops LVDS.
    Signal,
    /// Works another device, or nothing.
    Other,
}

struct Step<'a> {
    action: Action<'a>,
    /// What a pin is set to: 0 is low, 1 is high, and any other makes it an input.
    level: u32,
    /// The wait after the action.
    ms: u32,
}

/// The steps that turn a panel on and off.
struct Sequence<'a> {
    on: Vec<Step<'a>>,
    off: Vec<Step<'a>>,
}

impl<'a> Sequence<'a> {
    /// The first pin that is set, which is taken for VCC's switch, and its last level.
    fn vcc(&self) -> Option<(Pin<'a>, u32)> {
        let pin = self.on.iter().find_map(|step| match step.action {
            Action::Set(pin) => Some(pin),
            _ => None,
        })?;
        let last = self.on.iter().rfind(|step| step.action == Action::Set(pin));
        Some((pin, last?.level))
    }

    /// Adds the waits. `lamp` has the backlight's own, before it is lit and after it is put out.
    fn add_waits(&self, lamp: [u32; 2], imported: &mut Imported) {
        let (on, off) = (&self.on[..], &self.off[..]);
        let place = |steps: &[Step<'a>], action| steps.iter().rposition(|s| s.action == action);
        let sum = |steps: &[Step<'a>], from: Option<usize>, to: Option<usize>| {
            let between = from.zip(to).and_then(|(from, to)| steps.get(from..to));
            let waits = between.unwrap_or_default().iter().map(|step| step.ms);
            waits.fold(0, u32::saturating_add)
        };
        let vcc = self.vcc().map(|(pin, _)| Action::Set(pin));
        let [vcc_on, vcc_off] = [on, off].map(|steps| place(steps, vcc?));
        let [start, stop] = [on, off].map(|steps| place(steps, Action::Signal));
        let before_lamp = sum(on, start, Some(on.len())).saturating_add(lamp[0]);
        let after_lamp = sum(off, Some(0), stop).saturating_add(lamp[1]);

        let count = imported.properties.len();
        imported.add_wait("power-to-video-min-ms", sum(on, vcc_on, start));
        imported.add_wait("video-to-backlight-min-ms", before_lamp);
        imported.add_wait("backlight-off-to-video-off-min-ms", after_lamp);
        imported.add_wait("video-off-to-power-off-min-ms", sum(off, stop, vcc_off));
        imported.add_wait("power-off-min-ms", sum(off, vcc_off, Some(off.len())));
        if imported.properties.len() > count {
            imported.remark(
                "The waits are the vendor's, and many trees keep those of Amlogic's example, which \
                 may be too short; check each against the datasheet.",
            );
        }
        if on.len().max(off.len()) > 1 + usize::from(vcc.is_some()) {
            imported.remark(
                "The vendor has more power steps than VCC and LVDS. The first pin is taken for \
                 VCC's switch, and of the others only the waits are kept.",
            );
        }
    }
}

/// Leaves a pin to the board, and says what the vendor does with it.
fn add_boards_pin(ours: &str, name: &str, level: u32, imported: &mut Imported) {
    let state = match level {
        0 => "low",
        1 => "high",
        _ => "an input",
    };
    imported.add(ours, format!("<{BOARD}>"));
    imported.remark(format!("For {ours}, the vendor makes {name} {state}."));
}

/// Adds the pin at `index` of the list whose properties start with `list`, asserted at `level`.
fn add_listed_pin(
    ours: &str,
    (holder, list): (Properties<'_>, &str),
    (index, level): (u32, u32),
    imported: &mut Imported,
) {
    let pins = holder.entries(&format!("{list}-gpios"), Some("#gpio-cells"));
    // Linux 3.14 ignores a flag for active low, and later ones do not, so it tells nothing.
    if let Some([chip, number, flags]) = pins.get(index as usize).map(Vec::as_slice) {
        if let ("0" | "GPIO_ACTIVE_HIGH", 0 | 1) = (flags.as_str(), level) {
            return imported.add(ours, format!("<{chip} {number} {}>", 1 - level));
        }
    }
    let names = format!("{list}_gpio_names");
    let name = holder.node.strings(&names).nth(index as usize);
    let name = name.map_or(format!("pin {index} of {list}-gpios"), quoted);
    add_boards_pin(ours, &name, level, imported);
}

/// Reads the steps of a child of `lcd`, each a type, an index, a level and a wait.
fn listed_steps(panel: Properties<'_>, name: &str) -> Result<Vec<Step<'static>>, String> {
    let cells = panel.numbers(name)?;
    let steps = cells.chunks(4).take(MAX_STEPS);
    let read = |step: &[u32]| {
        let &[kind, index, level, ms] = step else {
            return Err(format!("{name} ends within a step; give 4 cells for each"));
        };
        let (action, ms) = match kind {
            0 => (Action::Set(Pin::Listed(index)), ms),
            2 => (Action::Signal, ms),
            // This waits for an input, and the time is only how long at most.
            4 => (Action::Other, 0),
            _ => (Action::Other, ms),
        };
        Ok(Step { action, level, ms })
    };
    steps.take_while(|step| step[0] != NONE).map(read).collect()
}

pub(super) fn late(panel: Properties<'_>, imported: &mut Imported) -> Result<(), String> {
    let lcd = panel.at(panel.node.parent().unwrap_or(panel.node));
    let sequence = Sequence {
        on: listed_steps(panel, "power_on_step")?,
        off: listed_steps(panel, "power_off_step")?,
    };
    if let Some((Pin::Listed(index), level)) = sequence.vcc() {
        add_listed_pin("enable-gpios", (lcd, "lcd_cpu"), (index, level), imported);
    }

    let mut waits = [0; 2];
    if let Some([index]) = panel.array("backlight_index")?.filter(|&one| one != [NONE]) {
        // An SoC with several outputs has a list of backlights for each.
        let (name, output) = (format!("backlight_{index}"), lcd.node.cell("index"));
        let lists = panel.node.tree().nodes();
        let mut lists = lists.filter(|list| list.cell("index").unwrap_or(0) == output.unwrap_or(0));
        match lists.find_map(|list| Some((list, list.child_named(&name)?))) {
            Some((list, lamp)) => waits = backlight(panel.at(list), panel.at(lamp), imported)?,
            None => imported.remark(format!("The panel's {name} is not in this file.")),
        }
    }
    sequence.add_waits(waits, imported);
    Ok(())
}

/// Adds the pin and the PWM of `lamp`, one of `list`, and returns its two waits.
fn backlight(
    list: Properties<'_>,
    lamp: Properties<'_>,
    imported: &mut Imported,
) -> Result<[u32; 2], String> {
    let [index, level, _, on_ms, off_ms] =
        lamp.array("bl_power_attr")?.unwrap_or([NONE, 0, 0, 0, 0]);
    if index <= LAST_LAMP_PIN {
        add_listed_pin("blon-gpios", (list, "bl"), (index, level), imported);
    }
    match (lamp.array("bl_ctrl_method")?, lamp.array("bl_pwm_attr")?) {
        (Some([0]), _) => {}
        (Some([1]), Some([is_positive, mut hz, most, least])) => {
            let port = lamp.node.string("bl_pwm_port").unwrap_or("");
            // This PWM runs at a multiple of the frame rate. The higher bits are its phase.
            if port == "PWM_VS" {
                let rate = imported.timing.mode().rate().0.saturating_add(500) / 1000;
                hz = rate.saturating_mul(hz & 0xff);
            }
            if imported.add_pwm(0, hz, is_positive == 0) {
                imported.remark(format!(
                    "The backlight's PWM is {} at {hz} Hz.",
                    quoted(port)
                ));
                add_duty(least, most, imported);
            }
            if lamp.array("en_sequence_reverse")?.unwrap_or([0]) != [0] {
                imported.remark("The vendor sets BLON before the PWM, and this driver after it.");
            } else if let Some([_, _, on, off]) = lamp.array("bl_pwm_power")? {
                imported.add_wait("pwm-delay-min-ms", on.max(off));
            }
        }
        _ => imported.remark(OTHER_DIMMING),
    }
    Ok([on_ms, off_ms])
}

fn add_duty(least: u32, most: u32, imported: &mut Imported) {
    if (1..=100).contains(&least) {
        imported.add("min-duty-percent", format!("<{least}>"));
    }
    if most < 100 {
        imported.remark(format!(
            "The vendor keeps the PWM's duty to {most} %, and this driver goes to 100 %."
        ));
    }
}

/// Reads the steps of an early `lcd` node, each a property with a chip, a pin's name and a level.
fn named_steps<'a>(lcd: Properties<'a>, way: &str) -> Result<Vec<Step<'a>>, String> {
    let mut steps = Vec::new();
    for (number, ms) in (1..=MAX_STEPS).zip(lcd.numbers(&format!("power_{way}_delay"))?) {
        let name = format!("power_{way}_step_{number}");
        let words: Vec<_> = lcd.node.strings(&name).take(3).collect();
        let (action, level) = match words[..] {
            [] | ["n" | "null", ..] => break,
            [chip @ ("cpu" | "pmu"), pin, level] => (Action::Set(Pin::Named(chip, pin)), level),
            ["signal", ..] => (Action::Signal, ""),
            _ => (Action::Other, ""),
        };
        let level = match level {
            "0" | "output_low" => 0,
            "1" | "output_high" => 1,
            _ => 2,
        };
        steps.push(Step { action, level, ms });
    }
    Ok(steps)
}

pub(super) fn early(lcd: Properties<'_>, imported: &mut Imported) -> Result<(), String> {
    let sequence = Sequence {
        on: named_steps(lcd, "on")?,
        off: named_steps(lcd, "off")?,
    };
    if let Some((Pin::Named(chip, pin), level)) = sequence.vcc() {
        let name = format!("{} of the {}", quoted(pin), chip.to_uppercase());
        add_boards_pin("enable-gpios", &name, level, imported);
    }

    let mut on_ms = 0;
    let mut nodes = lcd.node.tree().nodes();
    if let Some(lamp) = nodes.find(|node| node.has("bl_power_on_delay")) {
        let lamp = lcd.at(lamp);
        [on_ms] = lamp.array("bl_power_on_delay")?.unwrap_or([0]);
        match (lamp.array("bl_ctrl_method")?, lamp.array("bl_pwm_freq")?) {
            (Some([method @ (1 | 2)]), Some([hz])) if imported.add_pwm(0, hz, method == 1) => {
                let [most, least] = lamp.array("bl_pwm_duty_max_min")?.unwrap_or([100, 0]);
                add_duty(least, most, imported);
            }
            _ => imported.remark(OTHER_DIMMING),
        }
        if let Some(name) = lamp.node.string("bl_gpio_port").map(quoted) {
            imported.remark(format!("The backlight's pin, {name}, is left out."));
        }
    }
    sequence.add_waits([on_ms, 0], imported);
    Ok(())
}
