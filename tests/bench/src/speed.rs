// SPDX-License-Identifier: GPL-2.0

//! Times turning on, turning off and changing the mode.

use crate::{mainline, run::ms, Boot, Panel, Run, Sheet, Signal};

/// From cold, off and straight on, a mode change, and off for good.
const SCRIPT: &str = "
    sleep 2000
    on
    sleep 1000
    off
    on
    sleep 1000
    $CHANGE
    sleep 1000
    off
    sleep 2000";

/// Times in ms.
#[derive(Clone, Copy, Debug)]
pub struct Speed {
    /// From the start of the commit to light, with T4 long past.
    pub light: f64,
    /// How long the commit that turns off blocks.
    pub off: f64,
    /// The longer of the dark times at a mode change, and at off and straight on.
    pub dark: f64,
    /// The number of broken rules.
    pub broken: usize,
}

impl Speed {
    /// What the datasheet allows.
    pub fn floor(sheet: &Sheet) -> Self {
        let limits = &sheet.limits;

        Self {
            light: limits.t5_min_ms.into(),
            off: limits.t6_min_ms.into(),
            dark: (limits.t5_min_ms + limits.t6_min_ms).into(),
            broken: 0,
        }
    }

    pub fn ours(sheet: &'static Sheet) -> Self {
        Self::of(&Boot::new([Panel::new(sheet)]).run(&SCRIPT.replace("$CHANGE", "on 2")))
    }

    /// Mainline has one mode, so it changes to the 50 Hz one by a modeline.
    pub fn mainline(delays: bool) -> Self {
        Self::of(&mainline::run(
            delays,
            &SCRIPT.replace("$CHANGE", "modeline 62868 1560 806"),
        ))
    }

    fn of(run: &Run) -> Self {
        let lamp = if run.panels[0].has(Signal::Blon) {
            Signal::Blon
        } else {
            Signal::Backlight
        };
        let (lit, dark) = (run.edges(lamp, true), run.edges(lamp, false));
        let off = run
            .all("off", "")
            .iter()
            .map(|step| step.end - step.start)
            .max();

        assert_eq!((lit.len(), dark.len()), (3, 3));
        Self {
            light: ms(lit[0] - run.step("on").start),
            off: ms(off.expect("the script turns off")),
            dark: ms((lit[1] - dark[0]).max(lit[2] - dark[1])),
            broken: run.judge(0, 0..run.mark("end")).broken().len(),
        }
    }
}
