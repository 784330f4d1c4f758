// SPDX-License-Identifier: GPL-2.0

//! VCC stays on under video that nothing is known to have stopped. Every run is judged from time 0.

use bench::panel::{gpio, ports};

use super::{
    handover::{host_comes_late, lit_by_the_boot_loader, LIT},
    sleep::{asleep, HIBERNATE, SUSPEND},
    *,
};

/// Commits long after the hand-over, and then turns the display off.
const LATE_COMMIT: &str = "sleep 5000\nmark waited\non\nmark lit\noff\nsleep 2000";

/// A panel that is dimmed by `pwm-backlight`, which the boot loader has lit.
fn lit_with_a_backlight_device() -> Panel {
    Panel::new(&V315H1_P02)
        .left_on(&[Vcc, Sellvds, Lvds, Backlight])
        .part("pwm", "bench,running = <50000 50000>;")
}

/// A lit panel whose converter needs longer than T5 to start, at a clock that `fsl-ldb` takes.
fn lit_with_an_inverter() -> Panel {
    Panel::new(&V315B1_L04)
        .left_on(&LIT)
        .left_on(&[Sellvds, Odsel])
        .with("pixel-clock-hz = <74250000>;")
        .part("pwm", "bench,running = <6097560 6097560>;")
}

/// Asserts that a run of [`LATE_COMMIT`] kept VCC until `off`, and that the commit paid T5 alone.
fn assert_kept_its_power(run: &Run, lamp: Signal) {
    let commit = run.all("on", "").pop().unwrap();
    let cuts = run.edges(Vcc, false);
    let lit = run.edges(lamp, true).pop().unwrap();

    assert!(!run.level(lamp, run.mark("waited")).is_on());
    assert!(!cuts
        .iter()
        .any(|at| (commit.start - 5000 * run::MS..run.mark("lit")).contains(at)));
    assert_takes(lit - commit.start, 500.0);
    assert_eq!(run.on_at(run.mark("end")), []);
    assert_eq!(run.logged("is slow"), [""; 0]);
    run.assert_kept(&["T3", "T6", "LVDS-VCC"]);
}

#[test]
fn behind_fsl_ldb_the_power_stays_until_a_commit() {
    for (panel, lamp) in [
        (lit_by_the_boot_loader(), Blon),
        (lit_with_an_inverter(), Blon),
        (lit_with_a_backlight_device(), Backlight),
    ] {
        assert_kept_its_power(&host_comes_late(panel.host(Host::Ldb), LATE_COMMIT), lamp);
    }
}

#[test]
fn behind_an_encoder_with_no_pin_the_power_stays() {
    for panel in [lit_by_the_boot_loader(), lit_with_a_backlight_device()] {
        let panel = panel.part("encoder", "/delete-property/ powerdown-gpios;");
        let run = host_comes_late(panel, "sleep 5000");

        assert_eq!(run.edges(Vcc, false), []);
        run.assert_kept(&[]);
    }
}

#[test]
fn a_suspend_is_no_sign_that_the_video_has_stopped() {
    let run = Boot::new([lit_by_the_boot_loader().host(Host::Ldb)]).run_bare(&format!(
        "$SUPPLIERS\ninsmod panel_lvds_tv\n{SUSPEND}\nsleep 2000\nmark resumed\n$HOSTS\non"
    ));

    assert_eq!(
        [asleep(&run), run.mark("resumed")].map(|at| run.on_at(at)),
        [[Vcc]; 2]
    );
    assert_eq!(run.edges(Vcc, false), []);
    run.assert_kept(&["T5", "Toff"]);
}

#[test]
fn a_panel_that_is_found_powered_and_dark_keeps_its_power() {
    let dark = Panel::new(&V315B5_LE3).left_on(&[Vcc, Lvds]);
    // `pwm-backlight` takes itself for dark on such a PWM, and drives its enable pin low.
    let unreadable = lit_with_a_backlight_device().part("pwm", "bench,write-only;");
    // Unlike a fixed regulator, a PMIC leaves an output on that the tree says nothing of.
    let unmarked = dark
        .clone()
        .recording_regulators()
        .part("vcc", "/delete-property/ regulator-boot-on; bench,running;");

    for (panel, lamp) in [(dark, Blon), (unreadable, Backlight), (unmarked, Blon)] {
        assert_kept_its_power(&boot(panel.host(Host::Ldb), LATE_COMMIT), lamp);
    }
}

#[test]
fn a_dark_panel_goes_off_once_a_transmitter_has_stopped_its_video() {
    for host in [Host::Mainline, Host::Sn65, Host::Stm32] {
        let panel = Panel::new(&V315B5_LE3).left_on(&[Vcc, Lvds]).host(host);
        let run = host_comes_late(panel, "sleep 3000");

        assert_eq!(run.on_at(run.mark("end")), [], "{host:?}");
        run.assert_kept(&["T3", "LVDS-VCC"]);
    }
}

#[test]
fn a_first_commit_that_fails_leaves_the_power_on() {
    let panel = lit_with_an_inverter().host(Host::Ldb);
    let run = boot(
        panel,
        "write $BENCH fail a.odsel 0 6\non 2\nsleep 2000\nmark failed\noff\non\nmark lit",
    );

    assert_eq!(run.values("fail", "a.odsel").len(), 6);
    assert_eq!(run.on_at(run.mark("failed")), [Vcc, Sellvds]);
    assert!(run.level(Blon, run.mark("lit")).is_on());
    assert!(!run.edges(Vcc, false).iter().any(|at| *at < run.mark("end")));
}

#[test]
fn what_the_boot_loader_lights_before_a_restore_from_hibernation_is_taken_over() {
    let lights = [(Vcc, 10), (Enable, 10), (Lvds, 0), (Vbl, 600), (Blon, 200)];
    let lights = lights
        .map(|(signal, ms)| format!("{} {ms}", gpio(signal)))
        .join(" ");
    let panel = Panel::new(&V315B5_LE3)
        .without(&[Pwm])
        .wired(Enable)
        .left_on(&LIT)
        .left_on(&[Enable])
        .part("gpio", &format!("bench,boot-loader = <{lights}>;"));
    let run = Boot::new([panel])
        .argument("no_console_suspend")
        .run(&format!("sleep 2000\nmark off\n{HIBERNATE}\n{LATE_COMMIT}"));
    let commit = run.step("on");

    assert_eq!(run.on_at(run.mark("off")), []);
    assert_eq!(run.on_at(run.mark("waited")), [Vcc, Enable]);
    assert_takes(run.edges(Blon, true)[1] - commit.start, 500.0);
    assert_eq!(run.on_at(run.mark("end")), []);
    run.assert_kept(&["T3", "T5", "T6", "Toff", "LVDS-VCC"]);
}

#[test]
fn a_host_in_a_probe_that_will_defer_has_stopped_nothing() {
    let panel = lit_by_the_boot_loader()
        .host(Host::Sn65)
        .part("host", "reg = <0 0x4f000000 0 0x1000>; bench,stalls;");
    let run = Boot::new([panel]).run_bare(
        "$SUPPLIERS\ninsmod drm_kms_helper\ninsmod drm_dma_helper\nspawn insmod bench_kms
         sleep 500\ninsmod panel_lvds_tv\nmark probed\njoin\nsleep 3000",
    );

    assert!(run.mark("probed") < run.step("insmod bench_kms").end);
    assert_eq!(run.edges(Vcc, false), []);
    run.assert_kept(&[]);
}

#[test]
fn the_camera_of_an_imx6_is_no_source_of_the_video() {
    let end =
        |here: &str, there: &str| format!("{here}: endpoint {{ remote-endpoint = <&{there}>; }};");
    let panel = lit_by_the_boot_loader()
        .host(Host::None)
        .with(&format!("port {{ {} }};", end("a_in", "ldb_out")));
    // As in imx6q.dtsi. The fixture's I2C bus stands in for the driver of the camera's mux.
    let nodes = format!(
        r#"/ {{
            ldb {{ compatible = "fsl,imx6q-ldb"; lvds-channel {{ {} }}; }};
            ipu {{ compatible = "fsl,imx6q-ipu"; {} }};
            mux {{ compatible = "video-mux", "test,bench-i2c"; label = "mux"; bench,late; {} }};
        }};"#,
        ports(&[&end("ldb_in", "di0"), "", "", "", &end("ldb_out", "a_in")]),
        ports(&[&end("csi0", "mux_out"), "", &end("di0", "ldb_in")]),
        ports(&["", "", &end("mux_out", "csi0")]),
    );
    let run = Boot::new([panel])
        .nodes(&nodes)
        .run("write /sys/bus/platform/drivers/bench-i2c/bind mux\nsleep 3000");

    assert_eq!(run.timeline().changes(), []);
}

#[test]
fn the_power_outlasts_the_module_and_is_taken_over_again() {
    let run = Boot::new([lit_by_the_boot_loader().host(Host::Ldb)]).run_bare(&format!(
        "$SUPPLIERS\ninsmod panel_lvds_tv\nsleep 1000\nrmmod panel_lvds_tv\nsleep 3000\nmark gone
         insmod panel_lvds_tv\n$HOSTS\n{LATE_COMMIT}"
    ));

    assert_eq!(run.on_at(run.mark("gone")), [Vcc]);
    assert_eq!(run.logged("VCC stays on").len(), 1);
    assert_takes(run.edges(Blon, true)[0] - run.step("on").start, 500.0);
    assert_eq!(run.on_at(run.mark("end")), []);
    run.assert_kept(&["T3", "T5", "T6", "LVDS-VCC"]);
}

#[test]
fn an_enable_pin_outlasts_the_module_on_a_chip_that_lets_go() {
    let panel = lit_by_the_boot_loader()
        .wired(Enable)
        .left_on(&[Enable])
        .host(Host::Ldb);
    let run = Boot::new([panel.part("gpio", "bench,lets-go;")]).run_bare(&format!(
        "$SUPPLIERS\ninsmod panel_lvds_tv\nrmmod panel_lvds_tv\nsleep 3000\nmark gone
         insmod panel_lvds_tv\n$HOSTS\n{LATE_COMMIT}"
    ));

    assert_eq!(run.on_at(run.mark("gone")), [Vcc, Enable]);
    assert_eq!(run.on_at(run.mark("end")), []);
    run.assert_kept(&["T3", "T5", "LVDS-VCC"]);
}

#[test]
fn a_supply_that_was_left_on_is_not_used_again_once_its_regulator_has_gone() {
    let regulator =
        |action| format!("try write /sys/bus/platform/drivers/bench-regulator/{action} a-vcc");
    let panel = Panel::new(&V315B5_LE3)
        .recording_regulators()
        .host(Host::Direct);
    let run = Boot::new([panel])
        .expecting("regulator_unregister")
        .run(&format!(
        "write $HOST 1\nwrite $DRIVER/unbind a-panel\nwrite $HOST 0\n{}\n{}\nsleep 100\nmark back
         try write $DRIVER/bind a-panel\nwrite $HOST 1\nmark end",
        regulator("unbind"),
        regulator("bind"),
    ));

    // The new regulator starts off, so it is turned on.
    assert_eq!(run.values("level", "a.vcc")[..2], ["1", "1"]);
    assert!(run.level(Blon, run.mark("end")).is_on());
}

#[test]
fn an_asserted_reset_is_no_sign_of_a_boot_loader_after_hibernation() {
    let panel = Panel::new(&V315H1_P02)
        .without(&[Sellvds])
        .wired(Reset)
        .left_on(&[Vcc]);
    let run = Boot::new([panel.with(&described(""))])
        .argument("no_console_suspend")
        .run(&format!("sleep 2000\n{HIBERNATE}\nsleep 1000"));

    assert_eq!(run.edges(Vcc, false).len(), 1);
    assert_eq!(run.edges(Vcc, true), []);
}
