// SPDX-License-Identifier: GPL-2.0

//! Checks a `pwm-backlight` that works a converter, the panel's own backlight driver.
//!
//! A converter needs its supply (VBL) on before the PWM starts, and `pwm-backlight` does the
//! opposite.

use super::{suppliers, Findings, Subject};
use crate::{tree::regulator, units};

const REMEDY: &str = "replace backlight with vbl-supply, blon-gpios and pwms on the panel";

pub(super) fn check(panel: &Subject<'_>, findings: &mut Findings) {
    let backlight = panel.node.target("backlight");
    let Some(backlight) = backlight.filter(|node| node.is_compatible("pwm-backlight")) else {
        return;
    };
    let path = backlight.path();
    let [pwm, supply, _] = ["pwms", "power-supply", "enable-gpios"].map(|name| {
        suppliers::resolve(
            backlight,
            name,
            &format!("backlight: {name} of {path}"),
            false,
            findings,
        )
    });
    let period_ns = pwm.map(|(_, arguments)| suppliers::period_ns(&arguments));
    let Some(converter) = panel.model.and_then(|model| model.converter) else {
        let label = format!("backlight: pwms of {path}");
        suppliers::check_period(&label, period_ns.unwrap_or(0), findings);
        return;
    };

    let supply = supply.map(|(regulator, _)| regulator);
    if supply.is_some_and(|vbl| !regulator::is_always_on(vbl)) {
        findings.error(format!(
            "backlight: {path} is a pwm-backlight, which runs the PWM before VBL rises and after it \
             falls, and that can damage this panel's converter; {REMEDY}"
        ));
    } else {
        findings.warn(format!(
            "backlight: {path} is a pwm-backlight, which does not keep the waits or the least duty \
             of this panel's converter; {REMEDY}"
        ));
    }

    if let Some(Err(wrong)) = period_ns.map(|ns| converter.check_period(ns)) {
        findings.error(format!(
            "backlight: {path} has a period of {} ns, but the converter dims at {} to {} Hz; give {}",
            wrong.period_ns, wrong.hz.min, wrong.hz.max, wrong.typical_ns
        ));
    }
    if let (Some((min, max)), Some(vbl)) = (supply.and_then(regulator::microvolts), converter.vbl) {
        let (least, most) = (i64::from(vbl.range.min), i64::from(vbl.range.max));
        if i64::from(min) > most || i64::from(max) < least {
            let [found, least, most] = [min.into(), least, most].map(|uv| units::decimal(uv, 6));
            findings.error(format!(
                "backlight: the supply of {path} gives {found} V, but the converter needs {least} to \
                 {most} V; use a supply in that range"
            ));
        }
    }
}
