// SPDX-License-Identifier: GPL-2.0

//! What other makers' panels ask for: least waits around LVDS, a reset pulse and strap pins.

use bench::panel::{gpio, pin};
use tvpanel::judge::{Extras, Limits};

use super::{
    sleep::{asleep, SUSPEND},
    *,
};

/// A made-up panel with no option pins, whose times [`panel`] gives.
static SMALL: Sheet = Sheet {
    data: datasheets::Sheet {
        pins: &[],
        converter: None,
        ..datasheets::V315B5_LE3
    },
    limits: Limits {
        t2_max_ms: Some(100),
        t3_max_ms: Some(100),
        t4_min_ms: 300,
        t5_min_ms: 50,
        t6_min_ms: 50,
        converter: None,
    },
};

fn panel(properties: &str, extras: Extras) -> Panel {
    let mut panel = Panel::new(&SMALL).host(Host::Kms).with(&described(&format!(
        "power-rise-max-ms = <10>; power-to-video-max-ms = <100>; power-off-min-ms = <300>;
         video-off-to-power-off-max-ms = <100>; video-to-backlight-min-ms = <50>;
         backlight-off-to-video-off-min-ms = <50>; {properties}"
    )));

    panel.extras = extras;
    panel
}

#[test]
fn the_least_t2_counts_from_valid_vcc_and_the_enable_pin() {
    let extras = Extras {
        t2_min_ms: 20,
        ..Extras::default()
    };
    let panel = panel("power-to-video-min-ms = <20>;", extras).wired(Enable);
    let run = boot(panel, "on\noff\non");

    assert_takes(run.edges(Enable, true)[0] - run.edges(Vcc, true)[0], 10.0);
    assert_takes(run.edges(Lvds, true)[0] - run.edges(Enable, true)[0], 20.0);
    // VCC is held over the pause, so there is nothing to wait for.
    assert_takes(run.edges(Lvds, true)[1] - run.all("on", "")[1].start, 0.0);
    run.assert_kept(&["T2", "T2-min"]);
}

#[test]
fn the_least_t3_is_kept_when_idle_and_at_suspend_removal_and_shutdown() {
    let extras = Extras {
        t3_min_ms: 90,
        ..Extras::default()
    };
    let panel = panel("video-off-to-power-off-min-ms = <90>;", extras);
    let slept = boot(
        panel.clone(),
        &format!("on\noff\nsleep 200\non\n{SUSPEND}\nmark end"),
    );
    let removed = boot(panel, "on\noff\nwrite $DRIVER/unbind a-panel");

    assert_eq!(slept.on_at(asleep(&slept)), []);
    for (run, cycles) in [(slept, 3), (removed, 1)] {
        let (stops, cuts) = (run.edges(Lvds, false), run.edges(Vcc, false));

        assert_eq!(cuts.len(), cycles);
        for (stop, cut) in stops.into_iter().zip(cuts) {
            assert_takes(cut - stop, 90.0);
        }
        run.assert_kept_in(0..u64::MAX, &[]);
    }
}

#[test]
fn a_model_takes_the_least_times_too() {
    let panel = Panel::new(&V315B5_LE3)
        .with("power-to-video-min-ms = <30>; video-off-to-power-off-min-ms = <1000>;");
    let run = boot(panel, "on\noff\nsleep 2000");

    assert_takes(run.edges(Lvds, true)[0] - run.edges(Vcc, true)[0], 40.0);
    assert_takes(run.edges(Vcc, false)[0] - run.edges(Lvds, false)[0], 1000.0);
    run.assert_kept(&["T2", "T3"]);
}

#[test]
fn the_reset_is_pulsed_at_each_power_on() {
    let extras = Extras {
        reset_ms: Some((5, 25)),
        ..Extras::default()
    };
    let panel = panel(
        "reset-hold-min-ms = <5>; reset-to-video-min-ms = <25>;",
        extras,
    );
    let run = boot(
        panel.wired(Reset),
        "on\noff\non\noff\nsleep 200\non\noff\nsleep 200",
    );
    let (released, powered) = (run.edges(Reset, false), run.edges(Vcc, true));

    assert_eq!((released.len(), powered.len()), (2, 2));
    assert_takes(released[1] - powered[1], 15.0);
    assert_takes(run.edges(Lvds, true)[2] - released[1], 25.0);
    assert!(run.level(Reset, run.mark("end")).is_on());
    run.assert_kept(&["hold", "wake", "reset"]);
}

#[test]
fn strap_pins_are_asserted_just_while_the_panel_is_powered() {
    // The last is active low, so it is high while the panel is off.
    let pins = format!(
        "{}, {}, {}, <&_gpio {} 1>",
        pin(Strap),
        pin(Odsel),
        pin(Rpf),
        gpio(LdEn)
    );
    let panel = panel(&format!("strap-gpios = {pins};"), Extras::default());
    let run = boot(panel.wired(Strap), "on\noff\nsleep 200\non\noff\nsleep 200");

    for name in ["a.strap", "a.odsel", "a.rpf"] {
        assert_eq!(run.values("level", name), ["1", "0", "1", "0"]);
    }
    assert_eq!(run.values("level", "a.ld-en"), ["1", "0", "1", "0", "1"]);
    assert_takes(run.edges(Strap, true)[0] - run.edges(Vcc, true)[0], 10.0);
    run.assert_kept(&["T7", "T8"]);
}

#[test]
fn assumed_figures_are_replaced_in_either_direction_with_one_line() {
    let panel = Panel::new(&V315B1_L04).with(
        "power-off-min-ms = <300>; backlight-off-to-video-off-min-ms = <40>;
         video-off-to-power-off-max-ms = <400>; blon-off-min-ms = <100>;",
    );
    let run = boot(
        panel,
        "on\nwrite $BL/bl_power 4\nwrite $BL/bl_power 0\nsleep 500\noff\nsleep 350\non",
    );
    let (dark, stopped, cut) = (
        run.edges(Blon, false),
        run.edges(Lvds, false),
        run.edges(Vcc, false),
    );
    let logged = run.complaints();

    assert_takes(run.edges(Blon, true)[1] - dark[0], 100.0);
    assert_takes(stopped[0] - dark[1], 40.0);
    assert_takes(cut[0] - stopped[0], 299.9);
    assert_takes(run.edges(Vcc, true)[1] - cut[0], 300.0);
    assert_eq!(logged.len(), 1);
    for name in [
        "power-off-min-ms",
        "video-off-to-power-off-max-ms",
        "blon-off-min-ms",
        "assumed",
    ] {
        assert!(logged[0].contains(name), "{logged:?}");
    }
}
