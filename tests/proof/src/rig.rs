// SPDX-License-Identifier: GPL-2.0

//! One panel on one board: what the rules know of it, and what the driver makes of its node.

use crate::{
    datasheet::{
        Figures, Sheet, Times, LAMP_ORDER, MS, OPTION_PINS, POWER_ORDER, PWM_PERIOD, RAIL_RISE,
        VBL_RISE,
    },
    node::Tree,
    spec::{
        dt::Config,
        line::{Line, Lines},
        model::Model,
        sequence::{Found, Plan},
        units::{Instant, Micros},
    },
};

/// When the driver is probed.
pub const PROBE: u64 = 100_000_000_000;

/// How a board connects a panel.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    /// The lines beside VCC.
    pub lines: Vec<Line>,
    /// Whether VCC has another user.
    pub shared: bool,
    /// Whether ERR has an interrupt.
    pub err_interrupt: bool,
    /// Whether the node asks for what SELLVDS and RPF select when they are low.
    pub straps_low: bool,
    /// Whether the node lengthens every minimum to more than a second.
    pub slow: bool,
    /// Whether the node gives a least T2 and T3.
    pub least: bool,
    /// Whether the regulators wait for their own rise, and the PWM for the end of its period.
    pub waits_itself: bool,
}

#[derive(Debug)]
pub struct Rig {
    pub name: String,
    pub wiring: Wiring,
    pub times: Times,
    /// The wired lines of each group, in the order of turning on.
    pub power: Vec<Line>,
    pub options: Vec<Line>,
    pub lamp: Vec<Line>,
    /// For the driver only.
    pub plan: Plan,
}

/// Adds what a panel that is no model must say itself. Only such a panel has a reset pin.
fn described(mut node: Tree, times: &Times) -> Tree {
    let mut timing = Tree::default().cells("clock-frequency", &[1_000_000]);

    for axis in ["h", "v"] {
        for part in ["active", "front-porch", "sync-len", "back-porch"] {
            timing = timing.cells(&format!("{axis}{part}"), &[10]);
        }
    }
    for (name, time) in [
        ("power-rise-max-ms", times.t1),
        ("power-to-video-max-ms", times.t2),
        ("video-off-to-power-off-max-ms", times.t3),
        ("power-off-min-ms", times.t4),
        ("video-to-backlight-min-ms", times.t5),
        ("backlight-off-to-video-off-min-ms", times.t6),
    ] {
        node = node.cells(name, &[(time / MS) as u32]);
    }
    node.with("panel-timing", timing)
        .cells("width-mm", &[1])
        .cells("height-mm", &[1])
}

impl Rig {
    pub fn new(sheet: &Sheet, model: &'static Model, mut wiring: Wiring) -> Self {
        wiring.lines.insert(0, Line::Vcc);

        let wired = |order: &[Line]| -> Vec<Line> {
            let lines = order.iter().copied();

            lines.filter(|line| wiring.lines.contains(line)).collect()
        };
        let order = match (sheet.sellvds_high, wiring.straps_low) {
            (Some("jeida"), false) | (Some("vesa"), true) => "jeida",
            _ => "vesa",
        };
        let mut node = Tree::default()
            .with("port", Tree::default())
            .text("data-mapping", &format!("{order}-{}", 3 * sheet.bpc))
            .cells("rotation", &[if wiring.straps_low { 0 } else { 180 }]);
        for line in &wiring.lines {
            node = node.cells(line.name(), &[1]);
        }

        let mut times = sheet.times();
        let converter = !wired(&[Line::Vbl, Line::Pwm, Line::Blon]).is_empty();
        if !converter {
            (times.ton, times.ton1, times.toff, times.tpwm) = (0, 0, 0, 0);
        }
        for (name, time, ms, applies) in [
            ("power-off-min-ms", &mut times.t4, 1700, true),
            ("video-to-backlight-min-ms", &mut times.t5, 1300, true),
            (
                "backlight-off-to-video-off-min-ms",
                &mut times.t6,
                1500,
                true,
            ),
            ("vbl-to-blon-min-ms", &mut times.ton, 2500, converter),
            ("blon-off-min-ms", &mut times.ton1, 1900, converter),
            (
                "blon-off-to-vbl-off-min-ms",
                &mut times.toff,
                1200,
                converter,
            ),
            ("pwm-delay-min-ms", &mut times.tpwm, 1100, converter),
        ] {
            if wiring.slow && applies {
                node = node.cells(name, &[ms]);
                *time = u64::from(ms) * MS;
            }
        }

        // Each failed start moves the next one by the hold, so a round hold keeps the states few.
        let generic = wiring.lines.contains(&Line::Release);
        for (name, time, ms, applies) in [
            ("power-to-video-min-ms", &mut times.t2_min, 9, wiring.least),
            (
                "video-off-to-power-off-min-ms",
                &mut times.t3_min,
                5,
                wiring.least,
            ),
            ("reset-hold-min-ms", &mut times.reset_hold, 10, generic),
            (
                "reset-to-video-min-ms",
                &mut times.reset_to_video,
                4,
                generic,
            ),
        ] {
            if applies {
                node = node.cells(name, &[ms]);
                *time = u64::from(ms) * MS;
            }
        }
        if generic {
            node = described(node, &times);
        }

        let name = format!("{} {wiring:?}", sheet.name);
        let config = Config::parse(&&node, (!generic).then_some(model));
        let mut plan = config.unwrap_or_else(|why| panic!("{name}: {why}")).plan;

        // What the driver learns from the suppliers.
        if wiring.waits_itself {
            plan.rising = plan.rising - Lines::SUPPLIES;
        } else {
            plan.pwm_lag = Micros((PWM_PERIOD / 1000) as u32);
        }

        Self {
            plan,
            name,
            times,
            power: wired(&POWER_ORDER),
            options: wired(&OPTION_PINS),
            lamp: wired(&LAMP_ORDER),
            wiring,
        }
    }

    pub fn has(&self, line: Line) -> bool {
        self.wiring.lines.contains(&line)
    }

    /// Returns how long after a write a line that is turned on is at its level.
    pub fn rise(&self, line: Line) -> u64 {
        match line {
            Line::Enable if self.has(Line::Release) => 0,
            Line::Enable => self.times.t1,
            _ if self.wiring.waits_itself => 0,
            Line::Pwm => PWM_PERIOD,
            Line::Vcc => self.times.t1,
            Line::Vbl => VBL_RISE,
            _ if self.power.contains(&line) => RAIL_RISE,
            _ => 0,
        }
    }

    /// Returns the line that lights the lamp.
    pub fn switch(&self) -> Option<Line> {
        self.lamp.last().copied()
    }

    /// Returns every way to find the board at probe: each line off, on or, unless it is a supply,
    /// floating, and a running PWM at the wanted duty or not. A board that is all off may also be
    /// known to have been so for a part of T4, or for all of it.
    pub fn probes(&self) -> Vec<Found> {
        let mut all = vec![Found {
            err_interrupt: self.wiring.err_interrupt,
            ..Found::default()
        }];

        for &line in self.power.iter().chain(&self.options).chain(&self.lamp) {
            let only = Lines::of(&[line]);

            for found in all.clone() {
                let (on, floating) = (found.on | only, found.floating | only);

                all.push(Found { on, ..found });
                if !line.name().ends_with("-supply") {
                    all.push(Found { floating, ..found });
                }
                if line == Line::Pwm {
                    all.push(Found {
                        on,
                        dimmed: true,
                        ..found
                    });
                }
            }
        }
        for rest in [self.times.t4 / 2, self.times.t4] {
            all.push(Found {
                off_since: Some(Instant(PROBE - rest)),
                ..all[0]
            });
        }
        all
    }
}
