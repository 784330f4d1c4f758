// SPDX-License-Identifier: GPL-2.0

//! Nodes that `panel-lvds` or `panel-simple` matches too.

use bench::mainline::TIMING;

use super::*;

/// A panel of 5 V whose node has all that the rival needs, for each rival's module.
fn contested() -> [(Panel, &'static str); 2] {
    let panel = |compatible: &str, more: &str| {
        Panel::new(&V315B1_L04)
            .without(&[Sellvds, Odsel, Rpf])
            .with(&format!(
                r#"compatible = {compatible}; data-mapping = "vesa-24"; width-mm = <698>;
                   height-mm = <392>; {more}"#
            ))
    };
    // `panel-simple` warns of a `panel-timing` that is not its own.
    let range = "vcc-range-microvolt = <4500000 5500000>; timing-window {
        clock-range-hz = <60000000 76000000 82000000>; frame-rate-ranges-hz = <57 63>;
        hactive = <1366>; htotal = <1442 1560 1936>; vactive = <768>; vtotal = <778 806 888>;
        frame-rates-millihertz = <60000>;
    };";

    [
        (
            panel(r#""innolux,v315b1-l04", "panel-lvds""#, TIMING),
            "panel-lvds",
        ),
        (
            panel(r#""auo,g156xtn01", "panel-lvds-tv""#, range),
            "panel-simple",
        ),
    ]
}

const OURS: &str = "try read $DRIVER/a-panel/modalias";

#[test]
fn a_refused_panel_is_powered_by_nobody() {
    for (panel, rival) in contested() {
        let panel = panel.volts(Vcc, 12.0).host(Host::Kms);
        // The host is asked for a commit, if it has found a panel.
        let light = "insmod drm_kms_helper\ninsmod drm_dma_helper\ninsmod bench_kms\nsleep 100
                     try display a-host\ntry on\ntry off";

        for drivers in [
            format!("$SUPPLIERS\ninsmod panel_lvds_tv\ninsmod {rival}"),
            format!("insmod panel_lvds_tv\ninsmod {rival}\n$SUPPLIERS"),
            format!("$SUPPLIERS\ninsmod panel_lvds_tv\nrmmod panel_lvds_tv\ninsmod {rival}"),
        ] {
            let run = Boot::new([panel.clone()]).run_bare(&format!("{drivers}\n{light}"));

            assert!(run.complaints()[0].contains("power-supply: gives 12 V"));
            assert_eq!(run.edges(Vcc, true), [], "{drivers}");
        }
    }
}

#[test]
fn a_node_is_won_from_an_earlier_driver_that_still_waits_for_it() {
    for (panel, rival) in contested() {
        let run = Boot::new([panel]).run_bare(&format!(
            "insmod {rival}\ninsmod panel_lvds_tv\n$SUPPLIERS\n{OURS}\n$HOSTS\non"
        ));

        assert_eq!(run.step("read").result, "ok");
        assert!(run.level(Blon, run.mark("end")).is_on());
    }
}

#[test]
fn the_log_names_a_driver_that_has_taken_the_node() {
    for (panel, rival) in contested() {
        // It was there first, or the user has asked for it.
        for script in [
            format!("$SUPPLIERS\ninsmod {rival}\ninsmod panel_lvds_tv"),
            format!(
                "write $PANEL/driver_override {rival}\n$SUPPLIERS\ninsmod panel_lvds_tv
                 insmod {rival}"
            ),
        ] {
            let run = Boot::new([panel.clone()]).run_bare(&script);
            let logged = run.logged("keeps no power sequence");

            assert!(
                logged.len() == 1 && logged[0].starts_with(&format!("{rival} a-panel: ")),
                "{logged:?}"
            );
        }
    }
}
