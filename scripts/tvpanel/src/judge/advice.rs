// SPDX-License-Identifier: GPL-2.0

//! The likely cause of each broken rule, and its remedy.

use super::{report::Form, Rule, RuleId::*, Value};

/// What to make of a broken rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// The likeliest cause.
    pub cause: &'static str,
    /// What to do about it.
    pub remedy: &'static str,
}

const OFF_AT_BOOT: &str = "keep VCC and the lamp off in reset and in the boot loader: pull their \
    switches to off, and remove regulator-boot-on and regulator-always-on";
const LEAVE_THE_LAMP: &str = "let the panel's node work the lamp, through vbl-supply, pwms and \
    blon-gpios or through backlight, and let nothing else switch it";
const LEAVE_THE_PINS: &str = "pull the pin to its inactive level, give it to the panel's node \
    alone, and check its GPIO_ACTIVE_ flag";
const LEAVE_VCC: &str = "give VCC a switch of its own, as the panel's power-supply and with no \
    other user, and run tvpanel check to see whether the host keeps the order";

impl Rule {
    /// The likely cause and the remedy, if the rule is broken.
    pub fn advice(&self) -> Option<Advice> {
        let worst = self.worst().filter(|worst| worst.broken)?;
        let is_reversed = matches!(worst.value, Value::Time(..0) | Value::Stuck { .. });
        let is_unfinished = matches!(worst.value, Value::AtLeast(_));
        let (cause, remedy) = match self.id()? {
            T2 if is_unfinished => (
                "VCC is on and the video never starts: the host failed, or nothing has set a mode",
                "run tvpanel doctor on the board, and keep VCC off in reset and in the boot loader",
            ),
            T2 => (
                "VCC came on long before the video, most likely at reset or in the boot loader",
                OFF_AT_BOOT,
            ),
            T3 => (
                "VCC stays on after the video: another user holds its regulator, it is always on, \
                 or its capacitors are slow to drain",
                "give VCC a switch of its own without regulator-always-on, and a resistor that \
                 drains it",
            ),
            T4 => (
                "VCC came back too soon, as at a reboot, or it was slow to drain",
                "keep VCC off in reset and in the boot loader, and add the time that it takes to \
                 drain to power-off-min-ms",
            ),
            T5 if is_reversed => (
                "the lamp was lit before the video, most likely at reset or by the boot loader",
                OFF_AT_BOOT,
            ),
            T5 => (
                "the lamp is lit without the wait, or the host's video starts late",
                "let the panel's node work the lamp, and add the host's lateness to \
                 video-to-backlight-min-ms",
            ),
            T6 => (
                "the host stops its video before it tells the panel, or something else keeps the \
                 lamp lit",
                "let the panel's node work the lamp, and run tvpanel check to see whether the host \
                 keeps the order",
            ),
            T7 | T8 => (
                "an option pin is high without VCC or changes under the video, by a pull-up to \
                 another supply or by the boot loader",
                LEAVE_THE_PINS,
            ),
            LvdsVcc => (
                "the host or the lamp runs while the panel has no power",
                LEAVE_VCC,
            ),
            Pause => (
                "the host stopped its video without telling the panel, as it may when it probes",
                "keep the display off in the boot loader, or load the panel's driver before the \
                 host's",
            ),
            Rails => (
                "one supply rises or drains more slowly than the next, or is on from boot",
                "state each rise in its regulator's startup-delay-us, keep all off in the boot \
                 loader, and give the slow one a resistor that drains it",
            ),
            T1 | T2Min | T3Min => (
                "the host or a pin does not wait for the panel's driver",
                LEAVE_VCC,
            ),
            Hold | Wake | Reset => (
                "the reset pin is inverted, floats, or is worked by something else",
                "check the GPIO_ACTIVE_ flag of reset-gpios, and pull the pin to its asserted level",
            ),
            Ton | Tpwm | OrderOn => (
                "VBL rises more slowly than the tree says, or another driver starts the lamp",
                "state the rise in startup-delay-us of VBL's regulator, and give vbl-supply, pwms \
                 and blon-gpios to the panel's node alone",
            ),
            Ton1 | Toff | OrderOff | Settle => (
                "another driver or the boot loader works the lamp, or the board lost its power",
                LEAVE_THE_LAMP,
            ),
            Dimming => (
                "the PWM has the wrong period, or its controller cannot make one so long",
                "correct the period in pwms, which is in nanoseconds, or give the controller a \
                 slower clock",
            ),
            Duty => (
                "another driver dims below the converter's least duty, or the PWM is inverted",
                "give pwms to the panel's node alone, and check its PWM_POLARITY_INVERTED flag",
            ),
            VccLevel | VblLevel | V33Level | VaaLevel | VrefLevel | VglLevel | VghLevel => (
                "the supply has the wrong voltage, unless the probe is scaled wrongly or is on the \
                 pin that switches it",
                "unplug the panel and measure the supply; set the instrument to its probe's \
                 factor, and map VCC's switch as enable",
            ),
            VccDip | VblDip => (
                "the supply sags under its load, as when the lamp lights, or is cut while it is \
                 needed",
                "use a stronger supply, thicker wires or more capacitance, and feed VCC and the \
                 lamp apart",
            ),
            VccPeak | VblPeak => (
                "the supply overshoots, or long wires ring as it is switched",
                "slow its switch, shorten the wires, or add capacitance at the panel",
            ),
            VccRise | VblRise if worst.form == Form::TooLong => (
                "the switch's soft start is too slow, or the supply limits its current",
                "shorten the soft start, or switch a supply that is already up",
            ),
            VccRise | VblRise => (
                "the switch has no soft start, so too much current rushes in",
                "slow the switch, as with a capacitor from its gate to its drain",
            ),
        };
        Some(Advice { cause, remedy })
    }
}
