// SPDX-License-Identifier: GPL-2.0

//! Real hosts' drivers, judged by their registers, and the ways in which hosts differ.

use bench::{
    host::{arcpgu_registers, ldb_registers},
    speed::Speed,
};

use super::{
    sleep::{asleep, SUSPEND},
    *,
};

/// Each panel that these hosts can drive, in each mapping.
const PANELS: [(&Sheet, &str); 4] = [
    (&V315B5_LE3, "vesa"),
    (&V315B5_LE3, "jeida"),
    (&V315H1_P02, "vesa"),
    (&V315H1_P02, "jeida"),
];

fn behind(host: Host, sheet: &'static Sheet, order: &str) -> Panel {
    let panel = Panel::new(sheet).host(host);

    panel.with(&format!(r#"data-mapping = "{order}-24";"#))
}

/// Shows the preferred mode and the 50 Hz one, with `look` after each, and checks every rule.
fn show(panel: Panel, look: &str) -> Run {
    let run = boot(panel, &format!("on\n{look}\non 2\n{look}\noff\nsleep 2000"));

    run.assert_kept(&["T2", "T3", "T5", "T6", "LVDS-VCC"]);
    assert_eq!(run.complaints(), [""; 0]);
    assert_eq!(run.logged("Unsupported LVDS bus format"), [""; 0]);
    run
}

#[test]
fn fsl_ldb_sends_the_mapping_the_links_and_the_timing() {
    // LDB_CTRL, and arcpgu's totals, syncs and blanking.
    let control = ldb_registers(0) + 0x5c;
    let timing = [0x10, 0x14, 0x18, 0x1c].map(|offset| arcpgu_registers(0) + offset);
    let look = [control].into_iter().chain(timing);
    let look = look.fold(String::new(), |script, at| {
        script + &format!("write $BENCH peek {at:x}\n")
    });

    for (sheet, order) in PANELS {
        let run = show(behind(Host::Ldb, sheet, order), &look);
        let links = sheet.data.links;

        for (shown, rate) in [60.0, 50.0].into_iter().enumerate() {
            let peek = |at: usize| -> u32 {
                run.values("peek", &format!("{at:x}"))[shown]
                    .parse()
                    .unwrap()
            };
            let bits = |bits: [u32; 2]| bits.map(|bit| (peek(control) >> bit) & 1 == 1);
            let (two, jeida) = (links == 2, order == "jeida");

            assert_eq!(bits([0, 2]), [true, two], "the channels");
            assert_eq!(bits([4, 4]), [two; 2], "split mode");
            assert_eq!(bits([5, 7]), [true, two], "24 bits");
            assert_eq!(bits([6, 8]), [jeida, jeida && two], "the mapping");

            // Each register holds two figures, less one.
            let [total, hsync, vsync, blank] =
                timing.map(|at| [(peek(at) >> 16) + 1, (peek(at) & 0xffff) + 1]);
            let axis = |axis: usize, [start, end]: [u32; 2]| {
                let active = total[axis] - blank[axis];

                [active, active + start, active + end, total[axis]]
            };
            let serial: u32 = run.values("rate", "a.lvds")[shown].parse().unwrap();
            let khz = serial / 7 * links / 1000;

            check_mode(
                &sheet.data,
                rate,
                &[&[khz][..], &axis(0, hsync), &axis(1, vsync)].concat(),
            );
        }
    }
}

#[test]
fn the_sn65dsi83_sends_the_mapping_the_links_and_the_timing() {
    // The driver in Linux 6.18.0 writes the blanking of both links together, which is its fault.
    let driver = qemu::rig().join("source/drivers/gpu/drm/bridge/ti-sn65dsi83.c");
    let divides = std::fs::read_to_string(driver)
        .unwrap()
        .contains("/ dual_factor");

    for (sheet, order) in PANELS {
        let run = show(behind(Host::Sn65, sheet, order), "connector");
        let links = sheet.data.links;

        for (shown, (mode, rate)) in [(0, 60.0), (2, 50.0)].into_iter().enumerate() {
            let dump = run.values("registers", "a.lvds")[shown];
            let byte = |at: usize| u32::from_str_radix(&dump[2 * at..][..2], 16).unwrap();
            let word = |at| byte(at) | (byte(at + 1) << 8);
            let bits = |bits: [u32; 2]| bits.map(|bit| (byte(0x18) >> bit) & 1 == 1);
            let (two, jeida) = (links == 2, order == "jeida");

            assert_eq!(bits([4, 7]), [!two, false], "link A alone, and DE high");
            assert_eq!(bits([3, 2]), [true, two], "24 bits");
            assert_eq!(bits([1, 0]), [jeida, jeida && two], "the mapping");
            assert_eq!((byte(0x1a) >> 6) & 1, 0, "odd pixels on link A");

            // The clock comes over DSI, and the chip is told only its range per link.
            let line = &run.step("connector").output[mode];
            let khz: u32 = line.split(' ').nth(1).unwrap().parse().unwrap();
            assert_eq!((byte(0x0a) >> 1) & 7, (khz / links - 12_500) / 25_000);

            // The chip counts the horizontal blanking per link.
            let axis = |active: u32, [front, sync, back]: [u32; 3], links: u32| {
                [0, front, front + sync, front + sync + back].map(|part| active + part * links)
            };
            let factor = if divides { links } else { 1 };
            let h = axis(word(0x20), [byte(0x38), word(0x2c), byte(0x34)], factor);
            let v = axis(word(0x24), [byte(0x3a), word(0x30), byte(0x36)], 1);

            check_mode(&sheet.data, rate, &[&[khz][..], &h, &v].concat());
        }
    }
}

#[test]
fn waits_for_vblank_cost_a_mode_change_two_frames_and_no_t4() {
    for sheet in [&V315B5_LE3, &V315B1_L04] {
        let (floor, ours) = (Speed::floor(sheet), Speed::with_vblank(sheet));

        // A whole frame of 50 Hz at the start, and up to one of 60 Hz at the stop.
        assert!((20.0..38.0).contains(&(ours.dark - floor.dark)), "{ours:?}");
        assert_eq!(ours.broken, 0);
    }
}

/// The level of ODSEL, which follows the frame rate, each time that the lamp was lit.
fn odsel(run: &Run) -> Vec<bool> {
    let lit = run.edges(Blon, true).into_iter();

    lit.map(|at| run.level(Odsel, at).is_on()).collect()
}

#[test]
fn the_mode_is_known_with_two_panel_bridges_and_with_none() {
    for kind in ["bench,companion;", "bench,no-bridge;"] {
        let panel = Panel::new(&V315B1_L04).host(Host::Kms).part("host", kind);
        let run = boot(panel, "on 2\nread $STATE\non 0");

        assert_eq!(odsel(&run), [false, true], "{kind}");
        assert!(run.reads("state")[0].contains("mode: 1366x768 at 50 Hz"));
    }
}

#[test]
fn a_connector_that_has_gone_is_not_looked_at() {
    let host = |action| format!("write /sys/bus/platform/drivers/bench-kms/{action} a-host");
    let panel = Panel::new(&V315B1_L04).host(Host::Kms);
    let run = Boot::new([panel.part("host", "bench,no-bridge;")])
        .nodes(
            r#"/ { b-host { compatible = "test,bench-host"; bench,panel = <&a_panel>;
                               lvds-gpios = <&a_gpio 7 0>; }; };"#,
        )
        .run(&format!(
            "on 2\nclose\n{}\nwrite {other} 1\nread $STATE\nwrite {other} 0
             {}\ndisplay a-host\non 2\nwrite $BENCH inspect /a-panel\non 0\non 2",
            host("unbind"),
            host("bind"),
            other = "/sys/bus/platform/devices/b-host/on",
        ));

    assert!(run.reads("state")[0].contains("mode: unknown"));
    assert_eq!(odsel(&run), [false, true, false, true, false]);
}

#[test]
fn an_i2c_mux_in_front_of_the_panel_can_be_unbound() {
    let mux = |action| format!("write /sys/bus/platform/drivers/i2c-mux-gpio/{action} mux");
    let panel = Panel::new(&V315H3_LS2).host(Host::Direct);
    let run = Boot::new([panel.with("i2c-bus = <&channel>;")])
        .nodes(
            r#"/ { mux {
                compatible = "i2c-mux-gpio"; i2c-parent = <&a_i2c>; mux-gpios = <&a_gpio 1 0>;
                #address-cells = <1>; #size-cells = <0>;
                channel: i2c@1 { reg = <1>; };
            }; };"#,
        )
        .run(&format!(
            "insmod i2c-mux\ninsmod i2c-mux-gpio\nsleep 100\nwrite $HOST 1\nspawn {}\nsleep 1000
             mark unbound\ntry write $PANEL/local_dimming_demo 1
             try {}\ntry write $PANEL/local_dimming_demo 1",
            mux("unbind"),
            mux("bind"),
        ));
    let writes = run.all("write", "demo 1");

    assert!(run.all("write", "unbind mux")[0].end < run.mark("unbound"));
    assert!(writes[0].result.contains("os error 5") && writes[1].result == "ok");
    assert_eq!(run.values("write", "a.i2c").last(), Some(&"61:01:01"));
}

/// A panel behind the STM32's drivers, with a VCC that is always on, as our overlay has it.
fn behind_stm32(sheet: &'static Sheet) -> Panel {
    let panel = Panel::new(sheet).host(Host::Stm32).left_on(&[Vcc]);

    panel.part("vcc", "regulator-always-on;")
}

#[test]
fn the_fixed_clock_of_the_stm32s_controller_is_not_taken_for_the_panels() {
    let run = boot(behind_stm32(&V315B1_L04), "on\nread $STATE");

    assert_eq!(run.complaints(), [""; 0]);
    assert_eq!(odsel(&run), [true]);
    assert!(run.reads("state")[0].contains("mode: 1366x768 at 60 Hz"));
}

/// Its driver asks for the interrupt before it has a CRTC, and would not survive an early one.
#[test]
fn the_stm32s_controller_interrupts_only_once_its_driver_lets_it() {
    let look = "sleep 100\nread /proc/interrupts";
    let run = boot(behind_stm32(&V315B1_L04), &format!("{look}\non\n{look}"));
    let has_interrupted = |table: &String| {
        let lines = table.lines().filter(|line| line.ends_with("a-display"));
        let words = lines.flat_map(|line| line.split_whitespace().skip(1).take(1));

        words.map(|count| count != "0").collect::<Vec<_>>()
    };
    let seen: Vec<_> = run
        .reads("interrupts")
        .iter()
        .map(has_interrupted)
        .collect();

    assert_eq!(seen, [[false, false], [true, false]]);
}

#[test]
fn a_switched_vcc_is_warned_of_where_lvds_starts_before_prepare() {
    let run = boot(Panel::new(&V315B5_LE3).host(Host::Stm32), "");
    let warnings = run.complaints();

    assert!(
        warnings.len() == 1 && warnings[0].contains("power-supply: the host starts LVDS before"),
        "{warnings:?}"
    );
}

#[test]
fn a_host_whose_device_belongs_to_a_module_can_leave_before_the_panel() {
    let panel = Panel::new(&V315B1_L04).host(Host::Kms);
    let run = Boot::new([panel.part("host", "bench,own-device;")]).run_bare(&format!(
        "$SUPPLIERS\ninsmod drm_kms_helper\ninsmod drm_dma_helper\ninsmod panel_lvds_tv
         insmod bench_kms\ndisplay a-host/logical\non 2\n{SUSPEND}\nsleep 700\nclose
         rmmod bench_kms\nsleep 1000\nrmmod panel_lvds_tv\nsleep 1000"
    ));

    // The mode is known, and the host goes to sleep first.
    assert_eq!(odsel(&run), [false; 2]);
    assert_eq!(run.on_at(asleep(&run)), []);
}
