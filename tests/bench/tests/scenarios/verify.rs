// SPDX-License-Identifier: GPL-2.0

//! `tvpanel verify`, against what the fixture saw at the panel's pins.

use tvpanel::judge::Verdict;

use super::{tool::*, *};

/// The row of a rule in the table.
fn row<'a>(reply: &'a Reply, rule: &str) -> &'a str {
    let mut lines = reply.text.lines();
    let row = lines.find(|line| line.len() > 60 && line.starts_with(&format!("{rule:<9}  ")));

    row.unwrap_or_else(|| panic!("no {rule} in:\n{}", reply.text))
}

/// Asserts that the tool's verdict on each rule is that of the tests' own limits on the fixture's
/// log of the same run, and returns the rules that are kept and those that are broken.
fn assert_agrees(run: &Run, reply: &Reply) -> [Vec<&'static str>; 2] {
    let step = run.step("sh tvpanel verify");
    let pins = run.timeline_of(0, step.start..step.end);
    // The tool's own end turns the display off once more.
    let lit_again = pins.changes().iter().rfind(|change| change.level.is_on());
    let pins = run.timeline_of(0, step.start..lit_again.unwrap().at_ns + 400 * run::MS);
    let report = tvpanel::judge::judge(&pins, &run.panels[0].sheet.limits);

    for rule in &report.rules {
        let row = row(reply, rule.name).to_lowercase();

        assert!(
            row.contains(&rule.verdict.to_string()),
            "{}\n{report}",
            reply.text
        );
    }
    [Verdict::Kept, Verdict::Broken]
        .map(|verdict| report.with(verdict).iter().map(|rule| rule.name).collect())
}

fn keeps_every_rule(panel: Panel, lvds: &str) {
    let sheet = panel.sheet;
    let run = boot(panel, &format!("close\n{}\nsleep 2000", tvpanel("verify")));
    let [reply] = replies(&run);
    let [kept, _] = assert_agrees(&run, &reply);
    let mut wanted = vec!["T2", "T3", "T4", "T5", "T6", "LVDS-VCC"];

    if sheet.limits.converter.is_some() {
        wanted.extend(["Ton", "Ton1", "Toff", "TPWM", "order-on", "order-off"]);
    }
    if !sheet.data.rails.is_empty() {
        wanted.push("rails");
    }
    println!(
        "{} in {:.0} ms",
        reply.text.lines().last().unwrap(),
        reply.ms
    );
    reply.assert(0, &[" 0 broken", "vcc is regulator:a.vcc", lvds]);
    assert!(
        wanted.iter().all(|rule| kept.contains(rule)),
        "{}",
        reply.text
    );
    assert!(reply.ms < 15_000.0);
    assert_eq!(run.on_at(run.mark("end")), []);
    run.assert_kept(&wanted);
}

#[test]
fn each_model_keeps_every_rule_behind_an_encoder() {
    for sheet in ALL {
        keeps_every_rule(Panel::new(sheet), "lvds is gpio:519");
    }
}

/// It takes up to 80 MHz on each of two links, which rules out the V315H3-LS2's 297 MHz.
#[test]
fn each_model_that_fsl_ldb_can_drive_keeps_every_rule_behind_it() {
    for panel in [
        Panel::new(&V315B5_LE3),
        Panel::new(&V315B1_L04).with("pixel-clock-hz = <74250000>;"),
        Panel::new(&V320B1_L07).with("pixel-clock-hz = <74250000>;"),
        Panel::new(&V315H1_P02),
    ] {
        keeps_every_rule(panel.host(Host::Ldb), "lvds is clk:a-serial");
    }
}

#[test]
fn the_rules_that_panel_lvds_breaks_are_found() {
    let script = format!(
        "close\n{}\nsleep 2000\n{}",
        tvpanel("verify --model v315b5-le3"),
        tvpanel("verify")
    );

    for delays in [false, true] {
        let run = mainline::run(delays, 1000, &script);
        let [reply, without_model] = replies(&run);
        let [_, broken] = assert_agrees(&run, &reply);

        reply.assert(
            1,
            &[
                "vbl is regulator:a.vbl",
                "pwm is pwm:0.0",
                "blon is gpio:528",
            ],
        );
        // Without delays it also sends LVDS while VCC may still rise, which no trace shows.
        match delays {
            true => assert_eq!(broken, ["TPWM", "order-on", "order-off"]),
            false => assert_eq!(
                broken.join(" "),
                "T4 T5 T6 Ton Ton1 Toff TPWM order-on order-off"
            ),
        }
        without_model.assert(0, &["gives no limits", "backlight is gpio:528"]);
    }
}

#[test]
fn inverted_pins_and_a_supply_without_a_switch_are_followed() {
    let panel = Panel::new(&V315B5_LE3)
        .with("power-supply = <&fuse>; blon-gpios = <&_gpio 16 1>; pwms = <&_pwm 0 6250000 1>;")
        .part("vbl", "regulator-always-on;");
    let run = Boot::new([panel]).nodes(&fuse("vcc", "")).run(&format!(
        "close\n{}\n{}\nread /out.vcd\nread /out.svg",
        tvpanel("verify --svg /out.svg --vcd /out.vcd"),
        tvpanel("verify --json --map lvds=clk:a-clock"),
    ));
    let [reply, mapped] = replies(&run);

    reply.assert(
        0,
        &[
            "vcc is regulator:a.vcc",
            "vbl-supply was not seen to switch",
        ],
    );
    for rule in ["T4", "T5", "T6", "TPWM"] {
        assert!(row(&reply, rule).ends_with("kept"), "{}", reply.text);
    }
    assert!(run.reads("out.vcd")[0].contains(" blon $end"));
    assert!(run.reads("out.svg")[0].ends_with("</svg>"));
    // That clock starts before the panel has power.
    mapped.assert(1, &[r#""lvds": "clk:a-clock""#, r#""ok": false"#]);
}

#[test]
fn the_pins_and_times_that_a_node_adds_are_judged() {
    let times = "power-rise-max-ms = <10>; reset-hold-min-ms = <5>; reset-to-video-min-ms = <25>;";
    let panel = Panel::new(&V315B5_LE3).without(&[Sellvds, Err, Vbl, Pwm, Blon]);
    let panel = panel
        .wired(Enable)
        .wired(Reset)
        .wired(Strap)
        .with(&described(times));
    let [reply] = replies(&boot(panel, &format!("close\n{}", tvpanel("verify"))));

    reply.assert(0, &["before  reset      high"]);
    for rule in ["T1", "T7", "T8", "rails", "hold", "wake", "reset"] {
        assert!(row(&reply, rule).ends_with("kept"), "{}", reply.text);
    }
}

#[test]
fn a_display_that_is_on_is_turned_off_first() {
    // As a console does, this leaves a picture on the screen and the card without a master.
    let script = format!("on\nyield\n{}\nsleep 2000", tvpanel("verify"));
    let run = boot(Panel::new(&V315B5_LE3), &script);
    let [reply] = replies(&run);

    reply.assert(0, &["note: sellvds-gpios stayed off", "16 kept, 0 broken"]);
    assert!(!reply.text.contains("before"), "{}", reply.text);
    assert_eq!(run.edges(Vcc, true).len(), 3);
    run.assert_kept(&["T4", "Ton1"]);
}

#[test]
fn it_says_how_well_it_sees_lvds() {
    let verify = |panel| {
        let [reply] = replies(&boot(panel, &format!("close\n{}", tvpanel("verify"))));

        reply
    };
    // Its pin rises after 10 ms, and LVDS starts 15 ms after that.
    let times = "power-rise-max-ms = <10>; power-to-video-max-ms = <20>;
                 video-to-backlight-min-ms = <500>;";
    let panel = Panel::new(&V315B5_LE3).without(&[Sellvds]);
    let bridge = verify(panel.host(Host::Sn65).with(&described(times)));
    let unknown = verify(Panel::new(&V315B5_LE3).host(Host::Kms));

    bridge.assert(
        0,
        &["lvds is gpio:", "note: the SN65DSI83 takes 23 ms to start"],
    );
    assert!(
        row(&bridge, "T2").ends_with("not measured"),
        "{}",
        bridge.text
    );
    assert!(row(&bridge, "T5").ends_with("kept"), "{}", bridge.text);
    unknown.assert(
        0,
        &["note: nothing is known that shows when this host sends"],
    );
    assert!(row(&unknown, "T5").ends_with("not measured"));
}

#[test]
fn tracing_is_left_as_it_was_even_after_a_signal() {
    let look = "sh cd $TRACING; cat tracing_on trace_clock set_event trace; ls instances";
    let signal = |name| {
        sh(&format!(
            "tvpanel verify & sleep 1; kill -{name} $!; wait $!"
        ))
    };
    let verify = tvpanel("verify");
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!(
            "close\nwrite $TRACING/set_event module_load\nwrite $TRACING/trace_marker mine
             write $TRACING/tracing_on 0\n{look}\n{verify}\n{look}\n{}\n{look}\n{}\n{look}
             {}\nread $TRACING/instances/tvpanel/tracing_on\n{verify}\n{look}\nsleep 2000",
            signal("INT"),
            signal("TERM"),
            signal("KILL"),
        ),
    );
    let [whole, interrupted, terminated, killed, after] = replies(&run);
    let looks = run.all("sh cd ", "ls instances");

    assert!(looks[0].output.iter().any(|line| line.ends_with(": mine")));
    assert!(looks.len() == 5 && looks.iter().all(|look| look.output == looks[0].output));
    whole.assert(0, &[]);
    interrupted.assert(2, &["tvpanel: interrupted"]);
    terminated.assert(2, &["tvpanel: interrupted"]);
    killed.assert(137, &[]);
    assert_eq!(run.reads("tvpanel/tracing_on"), ["0"]);
    after.assert(0, &[]);
    run.assert_kept(&["T4", "T5", "T6"]);
}

#[test]
fn it_does_nothing_without_the_display_or_the_trace() {
    let verify = tvpanel("verify");
    let run = boot(
        Panel::new(&V315B5_LE3),
        &format!(
            "{verify}\n{}\nclose\n{}\nsh chmod 666 /dev/dri/card0\n{0}\nsh umount $TRACING
             sh umount /sys/kernel/debug\n{verify}",
            as_nobody("verify"),
            tvpanel("verify --model v999"),
        ),
    );
    let [busy, no_card, misspelt, no_root, no_tracefs] = replies(&run);

    busy.assert(2, &["init (process 1) has the display; stop it first"]);
    no_card.assert(2, &["/dev/dri/card0 needs root"]);
    misspelt.assert(2, &["\"v999\" is not one of the models"]);
    no_root.assert(2, &["tvpanel needs root"]);
    no_tracefs.assert(2, &["mount -t tracefs"]);
    assert_eq!(run.timeline().changes(), []);
}
