// SPDX-License-Identifier: GPL-2.0

//! From the probe to `rmmod`, alone or beside another panel.

use super::*;

#[test]
fn a_panel_that_is_half_on_is_turned_off_in_order() {
    let (running, stopped) = (
        "bench,running = <6250000 6250000>;",
        "bench,running = <6250000 0>;",
    );
    let halves: [(&[Signal], &str, &str); 5] = [
        (&[Vcc, Sellvds], stopped, ""),
        (&[Vcc, Vbl], running, ""),
        (&[Vbl, Blon], running, ""),
        (&[Vcc, Vbl, Blon], stopped, ""),
        // BLON is high only because nobody drives it.
        (&[Vcc, Vbl, Blon], running, "bench,outputs = <0>;"),
    ];
    let panels = halves.iter().enumerate().map(|(index, (on, pwm, gpio))| {
        let panel = Panel::new(&V315B5_LE3)
            .named(&format!("p{index}"))
            .wired(Enable)
            .host(Host::Direct);

        // The enable pin is off, so none of them is powered.
        panel.left_on(on).part("pwm", pwm).part("gpio", gpio)
    });
    let script = (0..halves.len())
        .map(|index| format!("write /sys/bus/platform/devices/p{index}-host/on 1\n"));
    let run = Boot::new(panels).run(&format!(
        "sleep 400\nmark safe\n{}",
        script.collect::<String>()
    ));
    let safe = run.mark("safe");

    for index in 0..halves.len() {
        let report = run.judge(index, 0..run.mark("end"));
        let broken: Vec<_> = report.broken().iter().map(|rule| rule.name).collect();

        assert!(run
            .timeline_of(index, safe..safe)
            .wired()
            .all(|(_, level)| !level.is_on()));
        assert_eq!(report.rule("T5").unwrap().measurements.len(), 1);
        for rule in ["order-off", "Toff", "T4", "T5", "T8"] {
            assert!(!broken.contains(&rule), "{index}\n{report}");
        }
    }
}

/// What comes before a removal, the commit that it meets, and how many ms into that it comes.
const MOMENTS: [(&str, &str, &str, u32); 5] = [
    ("lit", "on", "mark idle", 200),
    ("t4", "on\noff\nsleep 850", "on", 100),
    ("t5", "sleep 1000", "on", 200),
    ("t6", "on", "off", 50),
    ("toff-and-hold", "on", "off", 150),
];

/// Removes the driver at each moment, goes on committing, and lights the panel with a new host.
fn remove(removal: &str, comeback: &str) {
    let script = MOMENTS.map(|(moment, before, during, after_ms)| {
        format!(
            "mark start-{moment}
             {before}
             spawn {during}
             sleep {after_ms}
             {removal}
             mark removed-{moment}
             join
             repeat 2 off; on; connector
             {comeback}
             repeat 2 off; on; connector
             off
             mark back-{moment}
             close
             write /sys/bus/platform/drivers/arcpgu/unbind 4f000000.a-display
             write /sys/bus/platform/drivers/lvds-codec/unbind a-encoder
             write /sys/bus/platform/drivers/lvds-codec/bind a-encoder
             write /sys/bus/platform/drivers/arcpgu/bind 4f000000.a-display
             display 4f000000.a-display
             on
             mark lit-{moment}
             off
             sleep 2000
             mark off-{moment}\n"
        )
    });
    let run = boot(
        Panel::new(&V315B5_LE3).with(r#"data-mapping = "jeida-24";"#),
        &script.concat(),
    );

    for (moment, ..) in MOMENTS {
        let [start, removed, back, lit, off] = ["start", "removed", "back", "lit", "off"]
            .map(|mark| run.mark(&format!("{mark}-{moment}")));
        let later = run.timeline_of(0, removed..back);

        // VCC stays unless the host had stopped LVDS, or not started it, when the driver went.
        let kept = ["lit", "t5"].contains(&moment);

        assert_eq!(
            run.on_at(removed),
            &[Vcc, Sellvds][..2 * usize::from(kept)],
            "{moment}"
        );
        assert!(
            later.changes().iter().all(|change| change.signal == Lvds),
            "{moment}"
        );
        // Nothing can stop a host from starting LVDS after a `prepare` that has failed.
        let excused: &[_] = if moment == "t4" { &["LVDS-VCC"] } else { &[] };
        run.assert_kept_in(start..removed, excused);
        assert!(run.level(Blon, lit).is_on(), "{moment}");
        run.assert_kept_in(back..off, &[]);
    }
    assert_lit_only_with_power(&run, Blon);
    for dark in run.edges(Blon, false) {
        assert!(run.level(Vcc, dark + 100 * run::MS).is_on());
    }
}

#[test]
fn unbind_while_lit_and_during_each_wait() {
    remove("write $DRIVER/unbind a-panel", "write $DRIVER/bind a-panel");
}

#[test]
fn rmmod_while_lit_and_during_each_wait() {
    remove("rmmod panel_lvds_tv", "insmod panel_lvds_tv");
}

#[test]
fn an_open_debugfs_file_and_a_departing_bus_are_harmless() {
    let run = boot(
        Panel::new(&V315H3_LS2).host(Host::Direct),
        "write $HOST 1
         spawn sh busybox sleep 5 <$STATE
         sleep 1000
         write /sys/bus/platform/drivers/bench-i2c/unbind a-i2c
         try rmmod panel_lvds_tv
         join
         rmmod panel_lvds_tv",
    );

    assert_eq!(
        run.on_at(run.step("write /sys/bus/platform/drivers/bench-i2c").end),
        [Vcc, Sellvds]
    );
    assert_ne!(run.step("rmmod").result, "ok");
}

#[test]
fn always_on_supplies_cost_no_t4() {
    let panel = Panel::new(&V315B5_LE3)
        .left_on(&[Vcc, Vbl])
        .part("vcc", "regulator-always-on;")
        .part("vbl", "regulator-always-on;");
    let run = boot(panel, "sleep 1000\non\noff\nsleep 850\non\noff\nsleep 2000");
    let again = run.all("on", "")[1];

    assert_eq!(run.on_at(run.mark("end")), [Vcc, Vbl]);
    assert_takes(run.edges(Blon, true)[1] - again.start, 500.0);
    run.assert_kept_in(0..run.mark("end"), &["T3"]);
}

#[test]
fn t4_counts_from_when_the_other_user_cut_a_shared_supply() {
    let a = Panel::new(&V315B5_LE3).host(Host::Direct);
    let b = a.clone().named("b").sharing(Vcc, "a").sharing(Vbl, "a");
    let other = "write /sys/bus/platform/devices/b-host/on";
    let run = Boot::new([a, b]).run(&format!(
        "write $HOST 1\n{other} 1\nwrite $HOST 0\nsleep 3000\nmark shared\n{other} 0\nsleep 900
         write $HOST 1\nwrite $HOST 0\nsleep 3000\n{other} 1\n{other} 0\nsleep 900\nwrite $HOST 1"
    ));
    let (rises, falls) = (run.edges(Vcc, true), run.edges(Vcc, false));

    assert_eq!(run.on_at(run.mark("shared")), [Vcc, Vbl]);
    assert_takes(rises[1] - falls[0], 500.0);
    assert_takes(rises[3] - falls[2], 500.0);
    for index in 0..2 {
        let report = run.judge(index, 0..run.mark("end"));

        // VCC is on without this panel's LVDS while the other needs it.
        assert!(
            report
                .broken()
                .iter()
                .all(|rule| ["T2", "T3"].contains(&rule.name)),
            "{report}"
        );
    }
}

#[test]
fn a_supply_without_a_switch_follows_its_parent() {
    let panel = Panel::new(&V315B5_LE3).with("power-supply = <&fuse>;");
    let run = Boot::new([panel])
        .nodes(&fuse("vcc", ""))
        .run("on\noff\nsleep 900\non");

    assert_eq!(run.edges(Vcc, true).len(), 2);
    run.assert_kept(&["T3", "T4"]);
}

#[test]
fn a_supply_without_a_switch_is_not_turned_on_by_the_probe() {
    let panel = Panel::new(&V315B5_LE3)
        .left_on(&[Vcc])
        .with("power-supply = <&fuse>;");
    let run = Boot::new([panel.host(Host::Direct)])
        .nodes(&fuse("vcc", "regulator-boot-on;"))
        .run("write $HOST 1\nwrite $HOST 0\nwrite $DRIVER/unbind a-panel\nmark off\nwrite $DRIVER/bind a-panel\nmark end");

    assert_eq!(run.on_at(run.mark("off")), []);
    assert_eq!(
        run.timeline_of(0, run.mark("off")..run.mark("end"))
            .changes(),
        []
    );
}

#[test]
fn two_panels_do_not_wait_for_each_other() {
    let b = Panel::new(&V315H1_P02).named("b");
    let cycles = "on; sleep 70; on 2; off; sleep 1200; on; off; sleep 1000";
    let script = format!(
        "sleep 1000\nspawn display {}; {cycles}\nrepeat 1 {cycles}\njoin",
        b.display(1)
    );
    let run = Boot::new([Panel::new(&V315B5_LE3), b]).run(&script);

    for index in 0..2 {
        let report = run.judge(index, 0..run.mark("end"));
        let lit = &report.rule("T5").unwrap().measurements;

        assert!(report.broken().is_empty() && lit.len() == 3, "{report}");
        lit.iter()
            .for_each(|t5| assert_takes(t5.to_ns - t5.from_ns, 500.0));
    }
}

#[test]
fn t4_counts_from_when_the_other_user_cut_a_shared_parent() {
    let a = Panel::new(&V315B5_LE3).host(Host::Direct);
    let b = a.clone().named("b").sharing(Vcc, "a");
    let other = "write /sys/bus/platform/devices/b-host/on";
    let run = Boot::new([a.with("power-supply = <&fuse>;"), b])
        .nodes(&fuse("vcc", ""))
        .run(&format!(
            "write $HOST 1\n{other} 1\nwrite $HOST 0\nsleep 900\nwrite $HOST 1\nwrite $HOST 0
             sleep 3000\n{other} 0\nsleep 900\nwrite $HOST 1"
        ));
    let shared = run.all("write /sys/bus/platform/devices/a-host", " 1")[1];

    // While the parent stays on there is no T4 and no rise.
    assert_takes(shared.end - shared.start, 500.0);
    assert_takes(run.edges(Vcc, true)[1] - run.edges(Vcc, false)[0], 500.0);
}

#[test]
fn a_departing_supplier_takes_the_panel_down_first() {
    let fixed = Panel::new(&V315B5_LE3).host(Host::Kms);
    let regulated = fixed.clone().recording_regulators();
    let pmic = regulated.clone().with("power-supply = <&ldo>;").part(
        "vcc",
        "ldo: output { regulator-min-microvolt = <12000000>; regulator-max-microvolt = <12000000>; };",
    );
    let (chip, regulator) = ("bench-gpio/unbind a-gpio", "bench-regulator/unbind a-vcc");

    // What VCC depends on cannot be held as it goes, so VCC then falls under the host's video.
    for (panel, unbind, cuts) in [
        (&fixed, chip, true),
        (&regulated, regulator, true),
        (&pmic, regulator, true),
        (&regulated, chip, false),
    ] {
        let run = Boot::new([panel.clone()])
            .argument("fw_devlink=off")
            .run(&format!(
                "on\nwrite /sys/bus/platform/drivers/{unbind}\nlist $DRIVER"
            ));

        assert!(!run.step("list").output.contains(&"a-panel".into()));
        assert_eq!(run.on_at(run.mark("end")), &[Vcc][..usize::from(!cuts)]);
        assert_eq!(run.broken(), &["LVDS-VCC"][..usize::from(cuts)]);
    }
}

#[test]
fn a_bus_whose_probe_will_defer_is_waited_for() {
    let panel = Panel::new(&V315H3_LS2).host(Host::Direct);
    let run = Boot::new([panel.part("i2c", "bench,late; bench,stalls;")]).run_bare(
        "$SUPPLIERS\nspawn try write /sys/bus/platform/drivers/bench-i2c/bind a-i2c\nsleep 500
         insmod panel_lvds_tv\njoin\ntry write /sys/bus/platform/drivers/bench-i2c/bind a-i2c
         sleep 100\nwrite $HOST 1\nwrite $HOST 0\nwrite /sys/bus/platform/drivers/bench-i2c/unbind a-i2c
         list $DRIVER",
    );

    assert!(!run.step("list").output.contains(&"a-panel".into()));
    run.assert_kept(&["T5", "T6"]);
}
