// SPDX-License-Identifier: GPL-2.0

//! Suspend to idle, hibernation, reboot and power-off.

use super::*;

pub const SUSPEND: &str =
    "write /sys/class/rtc/rtc0/wakealarm +4\nwrite /sys/power/state freeze\nasleep";

/// Makes an image, and jumps back into it without a reboot. It needs `no_console_suspend`.
pub const HIBERNATE: &str = "sh busybox insmod /modules/brd.ko rd_nr=1 rd_size=65536
     sh busybox mkswap /dev/ram0 && busybox swapon /dev/ram0
     write /sys/power/resume 1:0
     write /sys/power/disk test_resume
     write /sys/power/state disk";

/// A time at which the system slept, which it must really have done.
pub fn asleep(run: &Run) -> u64 {
    let suspend = run.step("write /sys/power/state");

    assert!(ms(run.step("asleep").output[0].parse().unwrap()) > 2000.0);
    suspend.start + 2000 * run::MS
}

/// A panel whose host suspends and shuts down before it or after it, by the order of suppliers.
fn with_host(first: bool) -> Panel {
    let panel = Panel::new(&V315B5_LE3).host(Host::Direct);

    match first {
        true => panel.part("host", "panel = <&_panel>;"),
        // The driver core takes this for a supplier, and nothing else reads it.
        false => panel.with("pinctrl-1 = <&_host>;"),
    }
}

fn assert_order(run: &Run, host_first: bool) {
    let host = run
        .events
        .iter()
        .find(|event| event.kind == "host")
        .unwrap();

    assert_eq!(host.at < run.edges(Blon, false)[0], host_first);
    assert_eq!(run.complaints(), [""; 0]);
}

#[test]
fn pending_steps_end_before_the_sleep_which_counts_towards_t4() {
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!("on\noff\n{SUSPEND}\non\noff\nsleep 1000"),
    );

    assert_eq!(run.on_at(asleep(&run)), []);
    assert!(ms(run.edges(Vcc, true)[1] - run.all("on", "")[1].start) < 3.0 + lateness_ms());
    run.assert_kept(&["T3", "T4", "Toff"]);
}

#[test]
fn the_lamp_sleeps_even_if_the_host_does_nothing() {
    let script = format!("on\nwrite $BL/brightness 0\n{SUSPEND}\nsleep 600");
    let run = boot(Panel::new(&V315B5_LE3), &script);

    assert_eq!(run.on_at(asleep(&run)), [Vcc]);
    assert_eq!(run.level(Pwm, asleep(&run)), Level::Low);
    assert!(
        run.values("level", "a.pwm").contains(&"0"),
        "the PWM was not disabled"
    );
    assert_eq!(duty(&run, run.mark("end")), 10.0);
    assert!(run.level(Blon, run.mark("end")).is_on());
    run.assert_kept(&["Ton", "Toff", "order-off"]);
}

#[test]
fn the_host_may_suspend_before_or_after_the_panel() {
    for first in [true, false] {
        let run = boot(
            with_host(first),
            &format!("sleep 100\nwrite $HOST 1\n{SUSPEND}\nsleep 600"),
        );

        assert_order(&run, first);
        assert_eq!(run.on_at(asleep(&run)), []);
        assert!(run.level(Blon, run.mark("end")).is_on());
        run.assert_kept(&["T3", "T4", "T5", "T6", "Toff"]);
    }
}

#[test]
fn a_stuck_line_is_left_alone_while_suppliers_sleep() {
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!("on\nwrite $BENCH fail a.blon 0 1000\noff\n{SUSPEND}\nwrite $BENCH fail * 0 0\nsleep 1100"),
    );

    // The fixture's GPIO chip warns if it is written before it has resumed.
    assert_eq!(run.on_at(asleep(&run)), [Blon]);
    assert_eq!(run.on_at(run.mark("end")), []);
}

fn shut_down(panel: Panel, script: &str, left_on: &[Signal]) -> Run {
    let run = boot(panel, script);
    let how = if script.ends_with("reboot") {
        "Restarting system"
    } else {
        "Power down"
    };

    assert_eq!(run.logged(how).len(), 1);
    assert_eq!(run.on_at(u64::MAX), left_on);
    run.assert_kept_in(0..u64::MAX, &[]);
    run
}

#[test]
fn the_lamp_goes_off_at_shutdown_even_if_the_host_does_nothing() {
    // VCC stays, since LVDS still runs.
    shut_down(Panel::new(&V315B5_LE3), "on\nmark end\nreboot", &[Vcc]);
    shut_down(
        Panel::new(&V315H1_P02).without(&[Sellvds]),
        "on\nmark end",
        &[Vcc],
    );
}

#[test]
fn pending_steps_end_before_the_shutdown() {
    shut_down(Panel::new(&V315B5_LE3), "on\noff\nmark end", &[]);
}

#[test]
fn the_host_may_shut_down_before_or_after_the_panel() {
    for (first, end) in [(true, ""), (false, "\nreboot")] {
        let run = shut_down(
            with_host(first),
            &format!("sleep 100\nwrite $HOST 1\nmark end{end}"),
            &[],
        );

        assert_order(&run, first);
    }
}

/// When the panel's GPIO chip suspended or shut down, each time.
fn expander_slept(run: &Run) -> Vec<u64> {
    let events = run.events.iter().filter(|event| event.kind == "asleep");

    events.map(|event| event.at).collect()
}

#[test]
fn a_host_that_never_deferred_still_goes_down_before_the_suppliers() {
    // The fixture's GPIO chip warns if it is written while it sleeps.
    let script = format!("on\n{SUSPEND}\nsleep 600\nmark end");
    let run = shut_down(Panel::new(&V315B5_LE3).host(Host::Kms), &script, &[]);

    assert_eq!(run.on_at(asleep(&run)), []);
    assert!(run.level(Blon, run.mark("end")).is_on());
}

#[test]
fn t4_is_waited_out_before_a_reboot_but_not_before_a_power_off() {
    let kms = Panel::new(&V315B5_LE3).host(Host::Kms);

    for (panel, on) in [(kms, "on"), (with_host(false), "sleep 100\nwrite $HOST 1")] {
        for (end, t4) in [("\nreboot", true), ("", false)] {
            let run = shut_down(panel.clone(), &format!("{on}\nmark end{end}"), &[]);
            let rest = expander_slept(&run)[0] - run.edges(Vcc, false)[0];

            if t4 {
                assert_takes(rest, 500.0);
            } else {
                // Toff may outlast VCC.
                assert!(ms(rest) < 300.0 + lateness_ms(), "{} ms", ms(rest));
            }
        }
    }
}

#[test]
fn t4_is_kept_across_hibernation() {
    // The kernel freezes to make its image, and again to jump back into it. Between machines that
    // would be two kernels, of which the second cannot know when the first cut VCC.
    let boot = Boot::new([Panel::new(&V315B5_LE3).host(Host::Kms)]);
    let run = boot
        .argument("no_console_suspend")
        .run(&format!("on\n{HIBERNATE}\nsleep 1500"));
    let (slept, cut) = (expander_slept(&run), run.edges(Vcc, false));

    for freeze in 0..2 {
        assert!(ms(slept[freeze] - cut[freeze]) >= 500.0);
    }
    assert!(run.level(Blon, run.mark("end")).is_on());
    run.assert_kept(&["T4", "T5"]);
}
