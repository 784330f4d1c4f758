// SPDX-License-Identifier: GPL-2.0

//! Each pipeline through on, off, a mode change, suspend and the hand-over.
//!
//! Every run is judged from time 0. It breaks exactly the rules that its host is known to break,
//! and `check` says beforehand that it will.

use bench::{run::MS, sheet::V315B5_LE3, Level, Panel, Run, Sheet, Signal::*};

use crate::{
    board::Board,
    catalogue::{self, drm_has, with_pipelines, Clock, Order, Pipeline},
    picture::{is_near, Picture, Timing},
};

/// The words with which `check` says that a rule will be broken.
const EARLY: &str = "starts LVDS before the panel has power";
const LATE: &str = "stops LVDS up to a frame after";
const SLOW: &str = "(T2)";
const ALWAYS_ON: &str = "T2 to T4 are not kept";
const NEVER: &str = "never calls the panel's";
const CLOCKS: &str = "(T6)";
const STAYS_ON: &str = "refuses to give up its controller";

/// What a run breaks, and the words that predict it.
pub type Breach = (&'static [&'static str], Option<&'static str>);
pub const NONE: Breach = (&[], None);
/// A VCC that is always on outlasts the video.
pub const POWER_STAYS: Breach = (&["T3", "pause"], Some(ALWAYS_ON));
/// The kernel's clock driver stops the video PLL while the lamp is lit, and nothing shows it.
pub const PLL_STOPS: Breach = (&["T6", "pause"], Some(CLOCKS));

fn assert_breaks(board: &Board, run: &Run, (rules, prediction): Breach) {
    let checked = board.check().unwrap();
    let findings = checked.findings.iter().map(|finding| &finding.message);
    let said: Vec<_> = findings.chain(&checked.notes).collect();

    assert_eq!(run.broken(), rules, "{}", run.timeline());
    for words in [EARLY, LATE, SLOW, ALWAYS_ON, NEVER, CLOCKS] {
        let says = said.iter().any(|text| text.contains(words));

        assert_eq!(says, prediction == Some(words), "{words}: {said:#?}");
    }
    assert!(checked.is_ok() || !rules.is_empty(), "{said:#?}");
}

/// Asserts that the panel is lit and shows this rate at a mark.
fn assert_shows(board: &Board, run: &Run, mark: &str, rate_hz: f64, clock: Clock) {
    let at = run.mark(mark);
    let picture = Picture::at(run, at).unwrap_or_else(|| panic!("no picture at {mark}"));
    let lamp = if board.panel.has(Blon) {
        Blon
    } else {
        Backlight
    };
    let error = match clock {
        Clock::Any | Clock::Fixed => 50e-6,
        Clock::Near | Clock::FirstMode => 0.01,
    };

    assert!(
        picture.suits_the_model(run, at, false),
        "{mark}: {picture:?}"
    );
    assert!(
        is_near(picture.rate_hz(), rate_hz, error),
        "{mark}: {picture:?}"
    );
    assert!(run.level(lamp, at).is_on(), "{mark}");
}

/// Whether the host is the STM32 in a series whose driver cannot be turned off.
fn stays_on(clock: Clock) -> bool {
    clock == Clock::FirstMode && drm_has("stm/lvds.c", "if (!conn_state->crtc) return -EINVAL;")
}

fn assert_stays_on(board: &Board) {
    let run = board.run("on\ntry off\ntry write /sys/power/state freeze\nmark lit");
    let findings = board.check().unwrap().findings;

    for command in ["off", "write /sys/power/state"] {
        assert!(run.step(command).result.contains("Invalid argument"));
    }
    assert_shows(board, &run, "lit", 60.0, Clock::FirstMode);
    assert!(
        findings
            .iter()
            .any(|found| found.message.contains(STAYS_ON)),
        "{findings:?}"
    );
}

/// Turns a board on, changes its mode, suspends it, and turns it off and on and off.
pub fn assert_cycles(board: &Board, clock: Clock, breach: Breach) {
    if stays_on(clock) {
        return assert_stays_on(board);
    }

    let data = &board.panel.sheet.data;
    let slower = format!(
        "modeline 60000 {} {}",
        data.htotal[1] * data.links,
        data.vtotal[1]
    );
    let (change, changed_hz) = match (clock, data.links) {
        // It offers one mode, and keeps that clock whatever it is asked for.
        (Clock::FirstMode, _) => (&*slower, 60.0),
        // The clock allows no lower band.
        (Clock::Fixed, 2) => ("on 1", 60.0 / 1.001),
        _ => ("on 2", 50.0),
    };
    let run = board.run(&format!(
        "on\nmark first\n{change}\nmark changed
         write /sys/class/rtc/rtc0/wakealarm +4\nwrite /sys/power/state freeze
         sleep 1000\nmark resumed\noff\nsleep 2000\nmark off\non\nmark again\noff\nsleep 2000"
    ));
    let asleep = run.step("write /sys/power/state").start + 2000 * MS;

    for (mark, rate_hz) in [
        ("first", 60.0),
        ("changed", changed_hz),
        ("resumed", changed_hz),
        ("again", 60.0),
    ] {
        assert_shows(board, &run, mark, rate_hz, clock);
    }
    assert_eq!(run.edges(Lvds, true).len(), 4);
    for at in [asleep, run.mark("off"), run.mark("end")] {
        let on = run.on_at(at);

        assert!(!run.level(Lvds, at).is_on());
        assert!(
            on.is_empty() || (on == [Vcc] && breach == POWER_STAYS),
            "{on:?}"
        );
    }
    assert_eq!(run.logged("*ERROR*"), [""; 0]);
    assert_breaks(board, &run, breach);
}

/// Nothing changes until the panel has been adopted, unless mainline's `pwm_bl` changes it.
///
/// Its probe writes a duty of 0, and then the brightness. If a period of the PWM happens to end
/// between the two, the lamp is dark for that one period.
fn assert_adopted_unchanged(run: &Run) {
    let timeline = run.timeline_of(0, 0..run.mark("adopted"));
    let [dark, lit] = timeline.changes() else {
        return assert_eq!(timeline.changes(), []);
    };
    let probe = run.step("insmod pwm_bl");
    let period_ns = lit.at_ns - dark.at_ns;

    assert!((probe.start..probe.end).contains(&dark.at_ns), "{dark:?}");
    assert_eq!((dark.signal, lit.signal), (Backlight, Backlight));
    assert_eq!(
        dark.level,
        Level::Pwm {
            period_ns,
            duty_ns: 0
        }
    );
    assert_eq!(lit.level, run.level(Backlight, probe.start));
}

/// Has the host's drivers arrive a second after the panel's, and commits five seconds later.
pub fn assert_takes_over(board: &Board, clock: Clock, breach: Breach) {
    let run = board.run("sleep 5000\non\nmark lit\ntry off\nsleep 2000");

    assert_eq!(run.step("off").result == "ok", !stays_on(clock));
    assert!(run.level(Lvds, run.mark("adopted")).is_on());
    assert_adopted_unchanged(&run);
    assert_shows(board, &run, "lit", 60.0, clock);
    match stays_on(clock) {
        true => assert_breaks(board, &run, (&["pause"], breach.1)),
        false => assert_breaks(board, &run, breach),
    }
}

fn breach(pipeline: &Pipeline, sheet: &Sheet) -> Breach {
    let sequence = sheet.data.sequence;

    match pipeline.order {
        Order::Early => POWER_STAYS,
        Order::Slow(ms) if ms > sequence.t2_max_ms && sequence.t3_max_ms == 50 => {
            (&["T2", "pause"], Some(SLOW))
        }
        Order::Slow(ms) if ms > sequence.t2_max_ms => (&["T2"], Some(SLOW)),
        _ => NONE,
    }
}

/// Such a driver takes the connector for one without modes, and sends XGA into no power.
fn assert_is_never_powered(board: &Board) {
    let run = board.run("on\nsleep 100\nmark lit");

    assert!(run.values("picture", "a.lvds")[0].contains(" 1024 "));
    assert_eq!(run.edges(Vcc, true), []);
    assert_breaks(board, &run, (&["LVDS-VCC"], Some(NEVER)));
}

fn cycles(pipeline: &Pipeline) {
    let orders = ["vesa", "jeida"]
        .into_iter()
        .take(1 + usize::from(pipeline.jeida));

    for (sheet, order) in
        orders.flat_map(|order| pipeline.sheets().map(move |sheet| (sheet, order)))
    {
        let panel = match order {
            // Its pin selects JEIDA, and a host that starts early would not wait for that.
            "jeida" if pipeline.order == Order::Early => continue,
            _ => pipeline.safe_panel(sheet),
        };
        let board = pipeline.with_model(panel, order);

        match pipeline.drops_the_panel() {
            true => assert_is_never_powered(&board),
            false => assert_cycles(&board, pipeline.clock, breach(pipeline, sheet)),
        }
    }
}

fn takes_over(pipeline: &Pipeline) {
    let panel = pipeline
        .safe_panel(&V315B5_LE3)
        .left_on(&[Vcc, Lvds, Vbl, Blon]);
    let board = pipeline.with_model(
        panel.part("pwm", "bench,running = <6250000 2875000>;"),
        "vesa",
    );

    if pipeline.drops_the_panel() {
        // Nothing ever tells the driver that the video has stopped, so it leaves VCC on.
        let run = board.run("sleep 5000\non\nsleep 100\noff\nsleep 2000");

        assert_eq!(run.edges(Vcc, false), []);
        return assert_breaks(&board, &run, (&["T3"], Some(NEVER)));
    }
    match pipeline.clock {
        Clock::Fixed => assert_takes_over(&board, pipeline.clock, PLL_STOPS),
        _ => assert_takes_over(&board, pipeline.clock, breach(pipeline, &V315B5_LE3)),
    }
}

macro_rules! tests {
    ($($name:ident: $pipeline:ident,)*) => {
        $(mod $name {
            #[test]
            fn cycles() {
                super::cycles(&super::catalogue::$pipeline);
            }

            #[test]
            fn takes_over() {
                super::takes_over(&super::catalogue::$pipeline);
            }
        })*
    };
}

with_pipelines!(tests);

#[test]
fn a_host_that_starts_early_sends_into_a_switched_vcc() {
    for pipeline in [catalogue::STM32MP25, catalogue::A20, catalogue::A33] {
        let board = pipeline.with_model(Panel::new(&V315B5_LE3), "vesa");
        let run = board.run("on");

        assert_breaks(&board, &run, (&["LVDS-VCC"], Some(EARLY)));
    }
}

#[test]
fn a_host_that_stops_late_needs_a_vcc_that_outlasts_a_frame() {
    let run = |more| {
        let more = format!(r#"data-mapping = "vesa-24"; {more}"#);
        let board = catalogue::RCAR_E3.with_timing(&V315B5_LE3, &Timing::at(74_250_000), &more);

        (board.run("on\noff\nsleep 2000"), board)
    };

    // The first releases of Linux 6.18 stop the controller before they unprepare the panel.
    let is_late = !drm_has(
        "drm_atomic_helper.c",
        " crtc_disable(dev, state); encoder_bridge_post",
    );
    let (cut, board) = run("video-off-to-power-off-max-ms = <4>;");
    assert_breaks(
        &board,
        &cut,
        (&["LVDS-VCC"][..usize::from(is_late)], Some(LATE)),
    );
    let (kept, board) = run("video-off-to-power-off-min-ms = <22>;");
    assert_breaks(&board, &kept, NONE);
}
