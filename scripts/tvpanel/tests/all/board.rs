// SPDX-License-Identifier: GPL-2.0

//! Compiles small boards with `dtc`.

use crate::command::Scratch;
use std::process::Command;

/// Suppliers and a host, under the labels that `tvpanel show` uses.
const BOARD: &str = r#"
/dts-v1/;
/ {
    gpio: gpio { gpio-controller; #gpio-cells = <2>; };
    soc: soc { pwm: pwm { #pwm-cells = <3>; }; };
    i2c: i2c { };
    backlight: backlight { compatible = "pwm-backlight"; pwms = <&pwm 1 6250000 0>; };
    lcd: lcd { port { lcd_out: endpoint { remote-endpoint = <&host_in>; }; }; };
    host: host {
        ports {
            port@0 { reg = <0>; host_in: endpoint { remote-endpoint = <&lcd_out>; }; };
            host_port: port@1 { reg = <1>; lvds_out0: endpoint { }; };
            port@2 { reg = <2>; lvds_out1: endpoint { }; };
            port@3 { reg = <3>; lvds_out2: endpoint { }; };
            port@4 { reg = <4>; lvds_out3: endpoint { }; };
        };
    };
};
"#;

/// The V315B5-LE3 from its datasheet alone.
pub const GENERIC: &str = r#"panel {
    compatible = "panel-lvds-tv";
    width-mm = <698>; height-mm = <392>; data-mapping = "vesa-24";
    power-supply = <&reg_vcc>; vcc-range-microvolt = <10800000 13200000>;
    power-to-video-max-ms = <200>; video-off-to-power-off-max-ms = <1100>;
    power-off-min-ms = <500>; video-to-backlight-min-ms = <500>;
    backlight-off-to-video-off-min-ms = <100>;
    vbl-supply = <&reg_vbl>; blon-gpios = <&gpio 3 0>; pwms = <&pwm 0 6250000 0>;
    dimming-range-hz = <150 160 170>; vbl-to-blon-min-ms = <300>; blon-off-min-ms = <300>;
    blon-off-to-vbl-off-min-ms = <300>; pwm-delay-min-ms = <1>;
    timing-window {
        clock-range-hz = <60000000 76000000 82000000>;
        hactive = <1366>; htotal = <1442 1560 2006>; vactive = <768>; vtotal = <776 806 1018>;
        frame-rate-ranges-hz = <47 53>, <57 63>; frame-rates-millihertz = <60000 50000>;
    };
    port { panel_in0: endpoint { remote-endpoint = <&lvds_out0>; }; };
};"#;

pub fn compile(source: &str) -> Vec<u8> {
    let file = Scratch::new("board.dts", source.replace("GPIO_ACTIVE_HIGH", "0"));
    let output = Command::new("dtc")
        .args(["-q", "-O", "dtb", "-Wno-graph_endpoint", file.path()])
        .output()
        .expect("the tests need dtc");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

/// Overrides that fix a regulator at a voltage.
pub fn volts(label: &str, microvolts: i32) -> String {
    format!("&{label} {{ regulator-min-microvolt = <({microvolts})>; regulator-max-microvolt = <({microvolts})>; }};")
}

/// A 12 V board with `panel` linked to its host and labelled `panel`, and then `changes`.
pub fn with_node(panel: &str, changes: &str) -> Vec<u8> {
    let mut source = format!("{BOARD} / {{ panel: {panel} }};");
    for (name, millivolts) in [
        ("vcc", 12_000),
        ("vbl", 24_000),
        ("v33", 3300),
        ("vaa", 13_500),
        ("vref", 12_500),
        ("vgl", 5500),
        ("vgh", 23_000),
    ] {
        source += &format!(r#"/ {{ reg_{name}: {name} {{ compatible = "regulator-fixed"; }}; }};"#);
        source += &volts(&format!("reg_{name}"), millivolts * 1000);
    }
    for link in (0..4).filter(|link| panel.contains(&format!("panel_in{link}"))) {
        source += &format!("&lvds_out{link} {{ remote-endpoint = <&panel_in{link}>; }};");
    }
    compile(&(source + changes))
}

/// The board with the node that `tvpanel show` gives for `model`.
pub fn with_model(model: &str, changes: &str) -> Vec<u8> {
    with_node(
        &tvpanel::export::dts::node(tvpanel::panel::model(model).unwrap()),
        changes,
    )
}
