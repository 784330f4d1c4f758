// SPDX-License-Identifier: GPL-2.0

//! From the boot loader's picture to the host's. Every run is judged from time 0.

use super::*;

pub const LIT: [Signal; 4] = [Vcc, Lvds, Vbl, Blon];

pub fn lit_by_the_boot_loader() -> Panel {
    Panel::new(&V315B5_LE3)
        .left_on(&LIT)
        .part("pwm", "bench,running = <6250000 2875000>;")
}

/// Loads the host a second after the driver.
pub fn host_comes_late(panel: Panel, script: &str) -> Run {
    let run = Boot::new([panel]).run_bare(&format!(
        "$SUPPLIERS\ninsmod panel_lvds_tv\nsleep 1000\nmark adopted\n$HOSTS\n{script}"
    ));

    assert_eq!(run.timeline_of(0, 0..run.mark("adopted")).changes(), []);
    run
}

fn hand_over(panel: Panel, brightness: &str, percent: f64) {
    let run = Boot::new([panel]).run_bare(
        "$SUPPLIERS\ninsmod panel_lvds_tv\nsleep 1000\nmark adopted\nread $BL/brightness
         $HOSTS\non\nmark handed-over\noff\nsleep 1500\non\nmark lit",
    );
    let (adopted, handed_over) = (run.mark("adopted"), run.mark("handed-over"));

    for signal in LIT {
        assert!(run.edges(signal, false)[0] > adopted);
    }
    // The lamp is out for T6 before the host resets LVDS, and the first commit pays no T4.
    assert!(run.edges(Vcc, false)[0] > handed_over);
    assert_takes(run.edges(Blon, true)[0] - run.edges(Lvds, true)[0], 500.0);
    assert_eq!(run.reads("brightness"), [brightness]);
    assert_eq!(
        [handed_over, run.mark("lit")].map(|at| duty(&run, at)),
        [percent; 2]
    );
    run.assert_kept(&["T5", "T6", "pause"]);
}

#[test]
fn a_lit_panel_is_handed_over_with_its_brightness() {
    hand_over(lit_by_the_boot_loader(), "102", 46.0);
}

#[test]
fn a_lit_panel_is_handed_over_on_chips_that_tell_less() {
    let panel = lit_by_the_boot_loader()
        .part("pwm", "bench,write-only;")
        .part("gpio", "bench,no-direction;");

    hand_over(panel, "255", 100.0);
}

#[test]
fn the_panel_goes_off_in_order_if_no_commit_comes() {
    for host in [Host::Mainline, Host::Sn65] {
        let run = host_comes_late(lit_by_the_boot_loader().host(host), "sleep 3000");

        assert_eq!(run.on_at(run.mark("end")), [], "{host:?}");
        run.assert_kept(&["T3", "T6", "Toff", "order-off"]);
    }
}

#[test]
fn a_panel_that_has_no_hold_keeps_its_power_until_lvds_has_stopped() {
    let panel = lit_by_the_boot_loader()
        .without(&[Sellvds])
        .with(&described(
            "backlight-off-to-video-off-min-ms = <100>; blon-off-to-vbl-off-min-ms = <300>;",
        ));
    let run = host_comes_late(panel, "sleep 1000");

    // VCC goes as the transmitter's probe ends.
    assert!(run.edges(Vcc, false)[0] < run.step("insmod lvds-codec").end);
    run.assert_kept(&["T6", "LVDS-VCC"]);
}

#[test]
fn the_lamp_goes_out_at_once_if_the_host_was_first() {
    // Both reset LVDS and are then deferred. Behind the second, a DSI host has already bound.
    for (host, hosts) in [
        (Host::Mainline, "insmod lvds-codec"),
        (
            Host::Sn65,
            "insmod regmap-i2c\ninsmod ti-sn65dsi83\ninsmod drm_dma_helper\ninsmod bench_kms",
        ),
    ] {
        let run = Boot::new([lit_by_the_boot_loader().host(host)]).run_bare(&format!(
            "$SUPPLIERS\ninsmod drm_kms_helper\n{hosts}\nsleep 100\ninsmod panel_lvds_tv\nsleep 3000"
        ));
        let probed = run.step("insmod panel_lvds_tv").end;

        assert!(
            ms(run.edges(Blon, false)[0]) < ms(probed) + lateness_ms(),
            "{host:?}"
        );
        assert_eq!(run.on_at(run.mark("end")), []);
        // LVDS stopped under a lit lamp before the driver was there.
        assert_eq!(run.broken(), ["T6"]);
    }
}

#[test]
fn a_host_that_the_graph_does_not_show_still_gets_t5() {
    let run = boot(lit_by_the_boot_loader().host(Host::Direct), "write $HOST 1");
    let lit = run.edges(Blon, true);

    assert!(run.edges(Blon, false)[0] < run.edges(Lvds, true)[0]);
    assert_takes(lit[0] - run.edges(Lvds, true)[0], 500.0);
    assert_eq!(run.broken(), ["T6"]);
}

#[test]
fn the_picture_stays_while_the_host_waits_for_a_supplier() {
    // Its driver is there, but the driver core does not let it probe, so LVDS still runs.
    let panel = lit_by_the_boot_loader().part("encoder", "power-supply = <&slow>;");
    let run = Boot::new([panel])
        .nodes(
            r#"/ { slow: slow { compatible = "test,bench-regulator"; regulator-name = "slow";
                                bench,microvolt = <3300000>; bench,late; }; };"#,
        )
        .run_bare(
            "$SUPPLIERS\ninsmod drm_kms_helper\ninsmod lvds-codec\ninsmod panel_lvds_tv\nsleep 3000
             mark waited\nwrite /sys/bus/platform/drivers/bench-regulator/bind slow\nsleep 3000",
        );

    assert_eq!(run.timeline_of(0, 0..run.mark("waited")).changes(), []);
    assert_eq!(run.on_at(run.mark("end")), []);
    run.assert_kept(&["T3", "T6"]);
}

#[test]
fn power_stays_while_a_display_controller_that_has_reset_nothing_is_deferred() {
    let run = Boot::new([lit_by_the_boot_loader()]).run_bare(
        "$SUPPLIERS\ninsmod panel_lvds_tv\ninsmod drm_kms_helper\ninsmod drm_dma_helper
         insmod arcpgu\nsleep 1000\nmark deferred\ninsmod lvds-codec\nsleep 1000",
    );

    assert!(run.edges(Lvds, false)[0] > run.mark("deferred"));
    assert_eq!(run.on_at(run.mark("end")), []);
    run.assert_kept(&["T3", "T6", "LVDS-VCC"]);
}

#[test]
fn a_deferred_probe_frees_no_pin_for_a_late_i2c_bus() {
    let panel = Panel::new(&V315H3_LS2)
        .left_on(&LIT)
        .left_on(&[Sellvds])
        .host(Host::None)
        .part("pwm", "bench,running = <6250000 2875000>;")
        .part("gpio", "bench,lets-go;")
        .part("i2c", "bench,late;");
    let run = Boot::new([panel])
        .run("write /sys/bus/platform/drivers/bench-i2c/bind a-i2c\nsleep 2000\nread $STATE");

    assert!(run.reads("state")[0].contains("state: enabled"));
    assert_eq!(run.timeline().changes(), []);
}

#[test]
fn a_malformed_graph_behind_a_lit_panel_does_not_warn() {
    let panel = lit_by_the_boot_loader()
        .host(Host::None)
        .with("port { a_in: endpoint { remote-endpoint = <&tx_out>; }; };");
    // A port has a child that is no endpoint, and a bus has no `#size-cells`.
    let nodes = r#"/ {
        transmitter { compatible = "acme,tx"; ports {
            #address-cells = <1>; #size-cells = <0>;
            port@0 { reg = <0>; stray {}; tx_in: endpoint { remote-endpoint = <&dc_out>; }; };
            port@1 { reg = <1>; tx_out: endpoint { remote-endpoint = <&a_in>; }; };
        }; };
        odd-bus { #address-cells = <1>; controller@0 {
            compatible = "acme,dc"; reg = <0 1>;
            port { dc_out: endpoint { remote-endpoint = <&tx_in>; }; };
        }; };
    };"#;
    let run = Boot::new([panel]).nodes(nodes).run("read $STATE");

    assert!(run.reads("state")[0].contains("state: enabled"));
}

#[test]
fn a_lit_panel_stays_lit_while_the_probe_is_deferred() {
    let panel = lit_by_the_boot_loader()
        .host(Host::None)
        .part("pwm", "bench,late;");
    let run = Boot::new([panel])
        .argument("fw_devlink=off")
        .run("write /sys/bus/platform/drivers/bench-pwm/bind a-pwm\nsleep 2000\nread $STATE");

    assert!(run.reads("state")[0].contains("state: enabled"));
    assert_eq!(run.timeline().changes(), []);
}

#[test]
fn a_boot_on_output_of_a_pmic_is_adopted_although_it_has_a_parent() {
    let panel = lit_by_the_boot_loader()
        .recording_regulators()
        .part("vcc", "vin-supply = <&mains>;");
    let run = Boot::new([panel])
        .nodes(
            r#"/ { mains: mains { compatible = "regulator-fixed"; regulator-name = "mains"; }; };"#,
        )
        .run_bare("$SUPPLIERS\ninsmod panel_lvds_tv\nsleep 1000\nmark adopted\n$HOSTS\nsleep 3000");

    assert_eq!(run.on_at(run.mark("adopted")), [Vcc, Vbl, Pwm, Blon]);
    assert_eq!(run.on_at(run.mark("end")), []);
}
