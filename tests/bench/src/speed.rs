// SPDX-License-Identifier: GPL-2.0

//! Times turning on, turning off and changing the mode.

use crate::{
    mainline,
    run::{ms, MS},
    Boot, Host, Panel, Run, Sheet,
    Signal::{self, Vbl, Vcc},
};

/// How long after its suppliers the driver arrives, as a module from the root file system does.
const LATE_MS: u32 = 2000;

/// Straight after the probe, from cold again, off and straight on, a mode change, and off for good.
const SCRIPT: &str = "
    on
    sleep 1000
    off
    sleep 3000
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
    /// The same for the first commit, which follows the probe at once.
    pub cold_boot: f64,
    /// How long the commit that turns off blocks.
    pub off: f64,
    /// The longer of the dark times at a mode change, and at off and straight on.
    pub dark: f64,
    /// The number of broken rules.
    pub broken: usize,
}

impl Speed {
    /// What the datasheet allows, if each supply takes its longest to rise and VBL follows LVDS.
    pub fn floor(sheet: &Sheet) -> Self {
        let limits = &sheet.limits;
        let supplies = sheet.pins().into_iter().chain([Vcc]);
        let power: u32 = supplies.map(|signal| sheet.rise_ms(signal)).sum();
        let converter = limits.converter.map_or(0, |converter| {
            sheet.rise_ms(Vbl) + converter.ton_ms.max(2 * converter.tpwm_ms)
        });
        let light = f64::from(power + limits.t5_min_ms.max(converter));

        Self {
            light,
            cold_boot: light,
            off: limits.t6_min_ms.into(),
            dark: (limits.t5_min_ms + limits.t6_min_ms).into(),
            broken: 0,
        }
    }

    /// Our driver on `panel`, whose firmware leaves it off.
    pub fn ours(panel: Panel) -> Self {
        let script = SCRIPT.replace("$CHANGE", "on 2");
        let boot = Boot::new([panel.with("power-off-at-boot-ms = <0>;")]);

        Self::of(&boot.run_bare(&format!(
            "$SUPPLIERS\nsleep {LATE_MS}\ninsmod panel_lvds_tv\n$HOSTS\n{script}"
        )))
    }

    /// With the rises in the regulators' nodes, so that the regulator core does that waiting.
    pub fn with_stated_rises(sheet: &'static Sheet) -> Self {
        let mut panel = Panel::new(sheet);

        for (signal, _) in panel.wires.clone() {
            if let rise @ 1.. = panel.rise_ns(signal) {
                panel = panel.stating_rise(signal, rise * 1000 / MS);
            }
        }
        Self::ours(panel)
    }

    /// Behind a host that waits for a vertical blank as it starts and as it stops.
    pub fn with_vblank(sheet: &'static Sheet) -> Self {
        let panel = Panel::new(sheet).host(Host::Kms);

        Self::ours(panel.part("host", "bench,vblank;"))
    }

    /// Mainline has one mode, so it changes to the 50 Hz one by a modeline.
    pub fn mainline(delays: bool) -> Self {
        let script = SCRIPT.replace("$CHANGE", "modeline 62868 1560 806");

        Self::of(&mainline::run(delays, LATE_MS, &script))
    }

    fn of(run: &Run) -> Self {
        let lamp = if run.panels[0].has(Signal::Blon) {
            Signal::Blon
        } else {
            Signal::Backlight
        };
        let (lit, dark) = (run.edges(lamp, true), run.edges(lamp, false));
        let on = run.all("on", "");
        let off = run
            .all("off", "")
            .iter()
            .map(|step| step.end - step.start)
            .max();

        assert_eq!((lit.len(), dark.len()), (4, 4));
        Self {
            light: ms(lit[1] - on[1].start),
            cold_boot: ms(lit[0] - on[0].start),
            off: ms(off.expect("the script turns off")),
            dark: ms((lit[2] - dark[1]).max(lit[3] - dark[2])),
            broken: run.broken().len(),
        }
    }
}
