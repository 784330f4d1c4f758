// SPDX-License-Identifier: GPL-2.0

//! Loading, waiting for suppliers, and refusing what is described wrongly.

use bench::{
    mainline::TIMING,
    panel::{gpio, ports},
};

use super::*;

/// The full-HD timing of the V315H1-P02, with this clock and these widths.
fn full_hd(clock: u32, [active, front, sync, back]: [u32; 4]) -> String {
    format!(
        "panel-timing {{ clock-frequency = <{clock}>; hactive = <{active}>;
         hfront-porch = <{front}>; hsync-len = <{sync}>; hback-porch = <{back}>;
         vactive = <1080>; vfront-porch = <4>; vsync-len = <5>; vback-porch = <36>; }};"
    )
}

fn refusals() -> Vec<(Panel, &'static str)> {
    let [b5, b1, l07, p02, ls2] = [
        &V315B5_LE3,
        &V315B1_L04,
        &V320B1_L07,
        &V315H1_P02,
        &V315H3_LS2,
    ]
    .map(|sheet| move || Panel::new(sheet));
    let generic = || {
        b5().without(&[Sellvds]).with(&format!(
            r#"compatible = "panel-lvds-tv"; data-mapping = "vesa-24";
               width-mm = <698>; height-mm = <392>; {TIMING}"#
        ))
    };
    let links = |panel: Panel, list: &[&str]| {
        panel
            .with("/delete-node/ port; /delete-node/ ports;")
            .with(&ports(list))
    };
    let odd = "dual-lvds-odd-pixels;";

    vec![
        (b1().volts(Vcc, 12.0), "power-supply: gives 12 V, but the panel needs 4.5 to 5.5 V"),
        (b5().volts(Vcc, 5.0), "power-supply: gives 5 V, but the panel needs 10.8 to 13.2 V"),
        (b5().volts(Vcc, -12.0), "power-supply: gives -12 V"),
        (b5().volts(Vbl, 26.0), "vbl-supply: gives 26 V, but the panel needs 22.8 to 25.2 V"),
        (l07().volts(V33, 5.0), "v33-supply: gives 5 V, but the panel needs 3.1 to 3.5 V"),
        (l07().volts(Vaa, 12.0), "vaa-supply: gives 12 V, but the panel needs 13.2 to 13.8 V"),
        (l07().volts(Vref, 13.5), "vref-supply: gives 13.5 V, but the panel needs 12.3 to 12.7"),
        (l07().volts(Vgl, -7.0), "vgl-supply: gives -7 V, but the panel needs 5 to 6 V"),
        (l07().volts(Vgh, 25.0), "vgh-supply: gives 25 V, but the panel needs 22 to 24 V"),
        (l07().without(&[Vref]), "vref-supply: is missing; give all five rails or none"),
        (b5().without(&[Vcc]), "power-supply: is missing"),
        (b5().with("power-supply = <0>;"), "power-supply: starts with 0"),
        (b5().with("power-supply = <0x7777>;"), "power-supply: cannot be used"),
        (b5().with(r#"power-supply = "12 V";"#), "power-supply: is 5 bytes long"),
        (b5().with(r#"data-mapping = "vesa-30";"#), r#"data-mapping: this panel takes only "vesa-24" or"#),
        (ls2().with(r#"data-mapping = "vesa-24";"#), r#"data-mapping: this panel takes only "vesa-30" or"#),
        (b5().with("data-mapping = <1>;"), "data-mapping: this panel takes only"),
        (links(b5(), &[odd, "dual-lvds-even-pixels;"]), "ports: describes 2 link(s), but the panel has 1"),
        (links(ls2(), &[""]), "ports: describes 1 link(s), but the panel has 4"),
        (links(p02(), &[odd, odd]), "ports: mark one port dual-lvds-odd-pixels and the other"),
        (links(ls2(), &[""; 3]), "ports: give 1, 2 or 4 ports"),
        (b5().wired(Odsel), "odsel-gpios: this panel has no such line"),
        (b1().wired(Err), "err-gpios: this panel has no such line"),
        (p02().wired(Blon), "blon-gpios: this panel has no such line"),
        (b5().wired(Backlight), "vbl-supply: cannot go with backlight"),
        (b5().part("gpio", &format!("hog {{ gpio-hog; gpios = <{} 0>; input; }};", gpio(Blon))), "blon-gpios: is in use"),
        (b5().with("rotation = <45>;"), "rotation: give 0, 90, 180 or 270"),
        (b5().with("default-brightness = <256>;"), "default-brightness: is 256; give 0 to 255"),
        (b5().with("power-off-min-ms = <499>;"), "power-off-min-ms: is 499; give 500 to 10000"),
        (b5().with("blon-off-min-ms = <10001>;"), "blon-off-min-ms: is 10001; give 300 to 10000"),
        (b5().with("video-off-to-power-off-max-ms = <5000>;"), "video-off-to-power-off-max-ms: is 5000; give 1 to 1100"),
        (b5().with("power-rise-max-ms = <1>;"), "power-rise-max-ms: is fixed"),
        (b1().with("vbl-to-blon-min-ms = <499>;"), "vbl-to-blon-min-ms: is 499; give 500 to"),
        (b5().with("power-to-video-min-ms = <201>;"), "power-to-video-min-ms: is above power-to-video-max-ms"),
        (p02().with("video-off-to-power-off-min-ms = <51>;"), "video-off-to-power-off-min-ms: is above"),
        (
            l07().volts(Vcc, 24.0).with("vcc-range-microvolt = <4500000 5500000>;"),
            "power-supply: gives 24 V, but the panel needs 4.5 to 5.5 V",
        ),
        (b5().with("analog-dimming;"), "analog-dimming: this panel has no such line"),
        (b1().without(&[Blon]).with("analog-dimming;"), "analog-dimming: needs blon-gpios"),
        (b5().with(r#"pwm-names = "pdim", "adim";"#), "pwm-names: this panel has no such line"),
        (b1().with(r#"pwm-names = "adim", "pdim";"#), r#"pwm-names: give "pdim", "adim""#),
        (b1().with(r#"pwm-names = "pdim", "adim";"#), "pwms: cannot be used"),
        (b5().wired(Strap), "strap-gpios: this panel has no such line"),
        (
            generic().with("strap-gpios = <&_gpio 1 0 &_gpio 2 0 &_gpio 3 0 &_gpio 4 0 &_gpio 5 0>;"),
            "strap-gpios: give one to four pins",
        ),
        (generic().with("reset-hold-min-ms = <1>;"), "reset-hold-min-ms: needs reset-gpios"),
        (
            generic().wired(Reset).with(
                "power-to-video-max-ms = <9>; reset-hold-min-ms = <5>; reset-to-video-min-ms = <5>;",
            ),
            "power-to-video-max-ms: is below reset-hold-min-ms plus reset-to-video-min-ms",
        ),
        (b5().with("power-off-min-ms = /bits/ 64 <600>;"), "power-off-min-ms: is 8 bytes long"),
        (
            p02().with(&full_hd(170_000_000, [1920, 88, 44, 148])),
            "panel-timing: the clock is 170 MHz, but must be 120 to 160 MHz",
        ),
        (
            p02().with(&full_hd(74_250_000, [1920, 88, 44, 148])),
            "panel-timing: the clock is 74.25 MHz, but must be 120 to 160 MHz; the figures seem to be per link",
        ),
        (
            p02().with(&full_hd(148_500_000, [960, 44, 22, 74])),
            "panel-timing: hactive is 960, but must be 1920; the figures seem to be per link",
        ),
        (p02().with(&full_hd(0, [1920, 88, 44, 148])), "clock-frequency: is 0; give"),
        (generic().with(&full_hd(1000, [1920, u32::MAX, 1, 1])), "hfront-porch: is 4294967295; give 0 to"),
        (generic().with("/delete-node/ panel-timing;"), "panel-timing: is missing"),
        (generic().with("pwms = <&_pwm 0 0 0>;"), "pwms: has no period"),
        (generic().wired(Sellvds), "sellvds-high-mapping: is missing"),
        (generic().with("vcc-range-microvolt = <3000000 3600000>;"), "power-supply: gives 12 V"),
    ]
}

#[test]
fn each_refusal_is_one_line_and_nothing_is_powered() {
    let (panels, lines): (Vec<_>, Vec<_>) = refusals().into_iter().unzip();
    let panels = panels.into_iter().enumerate();
    let panels = panels.map(|(index, panel)| panel.named(&format!("p{index}")).host(Host::None));
    let run = Boot::new(panels).run("sleep 3000\nlist $DRIVER");

    for (index, line) in lines.iter().enumerate() {
        // The driver core adds a line of its own, with only the error number.
        let mut logged = run.logged(&format!(" p{index}-panel: "));
        logged.retain(|logged| !logged.contains("probe with driver"));

        assert!(
            logged.len() == 1 && logged[0].contains(line),
            "{logged:?} is not {line:?}"
        );
    }
    assert!(!run
        .step("list")
        .output
        .iter()
        .any(|entry| entry.ends_with("-panel")));
    assert!(run
        .events
        .iter()
        .all(|event| event.kind != "level" || !event.value.starts_with('1')));
}

#[test]
fn an_adjustable_supply_is_set_into_the_range_before_it_is_turned_on() {
    let panel = Panel::new(&V315B1_L04).recording_regulators().part(
        "vcc",
        "bench,microvolt = <12000000>;
         regulator-min-microvolt = <3300000>; regulator-max-microvolt = <12000000>;",
    );
    let run = boot(panel, "on");
    let vcc = run
        .events
        .iter()
        .filter(|event| event.name == "a.vcc" && event.at < run.mark("end"));

    assert_eq!(
        vcc.map(|event| event.value.as_str()).collect::<Vec<_>>(),
        ["5000000", "1"]
    );
}

#[test]
fn what_cannot_be_checked_or_is_split_by_the_host_is_accepted() {
    let unknown =
        "/delete-property/ regulator-min-microvolt; /delete-property/ regulator-max-microvolt;";
    let panels = [
        Panel::new(&V315B5_LE3).part("vcc", unknown),
        Panel::new(&V320B1_L07)
            .named("b")
            .volts(Vgl, -5.5)
            .volts(Vcc, 3.3),
        Panel::new(&V320B1_L07)
            .named("c")
            .without(&[V33, Vaa, Vref, Vgl, Vgh]),
        Panel::new(&V315H1_P02)
            .named("d")
            .with("/delete-node/ ports; port { };"),
    ];
    let run = Boot::new(panels.map(|panel| panel.host(Host::None))).run("list $DRIVER");
    let warnings = run.complaints();

    assert_eq!(
        run.step("list")
            .output
            .iter()
            .filter(|entry| entry.ends_with("-panel"))
            .count(),
        4
    );
    assert!(warnings.len() == 1 && warnings[0].contains("d-panel: port: one port for a panel"));
}

#[test]
fn a_panel_timing_in_the_window_replaces_the_modes() {
    let run = boot(
        Panel::new(&V315H1_P02).with(&full_hd(150_000_000, [1920, 88, 44, 148])),
        "connector\non",
    );
    let modes = run
        .step("connector")
        .output
        .iter()
        .filter(|line| line.starts_with("mode "));

    assert_eq!(modes.collect::<Vec<_>>(), ["mode 150000 kHz"]);
    run.assert_kept(&["T5"]);
}

/// Each supplier comes only after the panel has said that it waits for it.
fn late_suppliers(mut panel: Panel, order: &[(&str, &str, &str)]) {
    let mut script = String::from("insmod bench_fixture\ninsmod panel_lvds_tv\n");

    for (part, driver, _) in order {
        script += "sleep 100\nread /sys/kernel/debug/devices_deferred\n";
        script += &match *driver {
            "pwm_bl" => "insmod pwm_bl\n".into(),
            _ => format!("write /sys/bus/platform/drivers/bench-{driver}/bind a-{part}\n"),
        };
        panel = panel.part(part, "bench,late;");
    }
    script += "sleep 100\nwrite $HOST 1\nmark lit\nwrite $HOST 0\nsleep 1000";

    // Otherwise the driver core does the waiting, and the probe is not put to the test.
    let boot =
        Boot::new([panel.recording_regulators().host(Host::Direct)]).argument("fw_devlink=off");
    let run = boot.run_bare(&script);

    for (deferred, (.., property)) in run.reads("devices_deferred").iter().zip(order) {
        assert!(
            deferred.contains(&format!("{property}: waiting for its supplier")),
            "{deferred}"
        );
    }
    run.assert_kept(&["T5", "T6"]);
}

#[test]
fn every_supplier_of_a_converter_may_be_late() {
    late_suppliers(
        Panel::new(&V315H3_LS2),
        &[
            ("vcc", "regulator", "power-supply"),
            ("vbl", "regulator", "vbl-supply"),
            ("i2c", "i2c", "i2c-bus"),
            ("gpio", "gpio", "sellvds-gpios"),
            ("pwm", "pwm", "pwms"),
        ],
    );
}

#[test]
fn every_rail_and_the_backlight_may_be_late() {
    late_suppliers(
        Panel::new(&V320B1_L07),
        &[
            ("v33", "regulator", "v33-supply"),
            ("vaa", "regulator", "vaa-supply"),
            ("vref", "regulator", "vref-supply"),
            ("vgl", "regulator", "vgl-supply"),
            ("vgh", "regulator", "vgh-supply"),
            ("backlight", "pwm_bl", "backlight"),
        ],
    );
}

#[test]
fn the_module_loads_by_each_alias() {
    let generic = Panel::new(&V315B5_LE3).with(r#"compatible = "acme,tv", "panel-lvds-tv";"#);
    let panels = ALL.map(Panel::new).into_iter().chain([generic]).enumerate();
    let panels = panels.map(|(index, panel)| panel.named(&format!("p{index}")).host(Host::None));
    let mut script = String::from(
        "sh d=/lib/modules/$(busybox uname -r); busybox mkdir -p $d; \
         busybox cp /modules/panel_lvds_tv.ko $d; busybox depmod\n",
    );

    for index in 0..=ALL.len() {
        // Unloading fails unless the module has been loaded.
        script += &format!(
            "sh busybox modprobe \"$(busybox cat /sys/bus/platform/devices/p{index}-panel/modalias)\"
             rmmod panel_lvds_tv\n"
        );
    }
    assert_eq!(
        Boot::new(panels).run_bare(&script).all("rmmod", "").len(),
        ALL.len() + 1
    );
}
