// SPDX-License-Identifier: GPL-2.0

//! The V315B5-LE3 on mainline's `panel-lvds` and `pwm-backlight`, for comparison.

use crate::{
    panel::pin,
    sheet::V315B5_LE3,
    Boot, Panel, Run,
    Signal::{Blon, Err, Sellvds, Vbl, Vcc},
};

/// The datasheet's typical totals at 60 Hz.
pub const TIMING: &str = "panel-timing {
    clock-frequency = <75442000>;
    hactive = <1366>; hfront-porch = <60>; hsync-len = <30>; hback-porch = <104>;
    vactive = <768>; vfront-porch = <3>; vsync-len = <4>; vback-porch = <31>;
};";

/// Runs `script`, with or without every delay that those drivers and `regulator-fixed` offer.
///
/// The driver is loaded `late_ms` after the suppliers.
pub fn run(delays: bool, late_ms: u32, script: &str) -> Run {
    let (lamp_delays, vcc_delays) = match delays {
        true => (
            "post-pwm-on-delay-ms = <500>; pwm-off-delay-ms = <300>;",
            "off-on-delay-us = <500000>;",
        ),
        false => ("", ""),
    };
    let backlight = format!(
        r#"/ {{ lamp: lamp {{
            compatible = "pwm-backlight"; pwms = <&a_pwm 0 6250000 0>;
            power-supply = <&a_vbl>; enable-gpios = {}; {lamp_delays}
        }}; }};"#,
        pin(Blon).replace("&_", "&a_")
    );
    let panel = Panel::new(&V315B5_LE3).without(&[Sellvds, Err]).part("vcc", vcc_delays).with(&format!(
        r#"compatible = "panel-lvds"; data-mapping = "vesa-24"; width-mm = <698>; height-mm = <392>;
           /delete-property/ vbl-supply; /delete-property/ pwms; /delete-property/ blon-gpios;
           backlight = <&lamp>; {TIMING}"#
    ));

    let panel = match delays {
        true => panel.stating_rise(Vcc, 10_000).stating_rise(Vbl, 30_000),
        false => panel,
    };

    Boot::new([panel]).nodes(&backlight).run_bare(&format!(
        "$SUPPLIERS\ninsmod pwm_bl\nsleep {late_ms}\ninsmod panel-lvds\n$HOSTS\n{script}"
    ))
}
