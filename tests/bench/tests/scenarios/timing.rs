// SPDX-License-Identifier: GPL-2.0

//! Speed and wake-ups, and proof that the bench can fail.

use bench::{mainline, speed::Speed};

use super::*;

#[test]
fn every_model_runs_at_its_datasheets_floor() {
    for sheet in ALL {
        let (floor, ours) = (Speed::floor(sheet), Speed::ours(Panel::new(sheet)));

        for (time, floor) in [
            (ours.light, floor.light),
            (ours.cold_boot, floor.cold_boot),
            (ours.off, floor.off),
            (ours.dark, floor.dark),
        ] {
            assert!((floor..=floor + 2.0).contains(&time), "{ours:?}");
        }
        assert_eq!(ours.broken, 0);
    }
}

fn broken_by_mainline(delays: bool) -> Vec<&'static str> {
    let script = "on\nsleep 500\noff\non\nsleep 500\noff\nsleep 1000";

    mainline::run(delays, 1000, script).broken()
}

#[test]
fn mainline_without_delays_breaks_the_rules() {
    assert_eq!(
        broken_by_mainline(false),
        [
            "T4",
            "T5",
            "T6",
            "LVDS-VCC",
            "Ton",
            "Ton1",
            "Toff",
            "TPWM",
            "order-on",
            "order-off"
        ]
    );
}

#[test]
fn mainline_with_every_delay_still_has_the_converter_in_the_wrong_order() {
    assert_eq!(broken_by_mainline(true), ["TPWM", "order-on", "order-off"]);
}

/// The driver's timer and work events in 60 s of being off, in a cycle, and in 60 s of being lit.
fn wake_ups(panel: Panel) -> Vec<usize> {
    let watch = |commands| format!("write $TRACING/trace 0\n{commands}\nread $TRACING/trace\n");
    let script = [
        "write $TRACING/set_event hrtimer_expire_entry timer_expire_entry workqueue_execute_start\n",
        "write $TRACING/events/timer/hrtimer_expire_entry/filter function.function != tick_nohz_handler\n",
        &watch("sleep 60000"),
        &watch("on\noff\nsleep 2000\non\nsleep 200"),
        &watch("sleep 60000"),
    ];
    let run = boot(panel, &script.concat());

    run.reads("trace")
        .iter()
        .map(|trace| trace.matches("[panel_lvds_tv]").count())
        .collect()
}

#[test]
fn nothing_wakes_up_while_the_panel_is_steadily_off_or_on() {
    let events = wake_ups(Panel::new(&V315B5_LE3));

    assert!(
        events[0] == 0 && events[1] > 0 && events[2] == 0,
        "{events:?}"
    );
}

#[test]
fn a_polled_fault_pin_wakes_up_once_a_second_while_lit() {
    let events = wake_ups(Panel::new(&V315B5_LE3).part("gpio", "bench,no-interrupts;"));

    // A timer and a work event for each.
    assert!(
        events[0] == 0 && (118..=122).contains(&events[2]),
        "{events:?}"
    );
}
