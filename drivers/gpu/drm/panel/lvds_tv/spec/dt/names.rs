// SPDX-License-Identifier: GPL-2.0

//! Finds the properties that nothing reads.
//!
//! Most properties are optional, so a misspelt one would otherwise remove a wait in silence.

use core::{
    ffi::CStr,
    fmt, //
};

use super::{
    super::line::Line,
    Node, //
};

// Each list is one string of words, since a slice would cost a pointer and a length for each.

/// What is read in the panel's node, beside the property of each [`Line`].
const PANEL: &str = "width-mm height-mm rotation data-mapping data-mirror sellvds-high-mapping \
    enable-gpio reset-gpio pwm-names analog-dimming default-brightness pixel-clock-hz \
    vcc-range-microvolt vbl-range-microvolt dimming-range-hz min-duty-percent power-rise-max-ms \
    power-to-video-min-ms power-to-video-max-ms video-off-to-power-off-min-ms \
    video-off-to-power-off-max-ms power-off-min-ms power-off-at-boot-ms reset-hold-min-ms \
    reset-to-video-min-ms video-to-backlight-min-ms backlight-off-to-video-off-min-ms \
    vbl-to-blon-min-ms blon-off-min-ms blon-off-to-vbl-off-min-ms pwm-delay-min-ms";

/// What is read in both timing children.
const AXES: &str = "hactive hfront-porch hsync-len hback-porch vactive vfront-porch vsync-len \
    vback-porch";

/// What else is read in `panel-timing`.
const TIMING: &str = "clock-frequency hsync-active vsync-active de-active pixelclk-active \
    syncclk-active interlaced doublescan doubleclk";

/// What else is read in `timing-window`.
const WINDOW: &str = "clock-range-hz htotal vtotal vtotal-typical frame-rate-ranges-hz \
    frame-rates-millihertz link-count";

/// What the driver core, a boot loader or the common bindings give a meaning. A final `*` stands
/// for any ending.
const STANDARD: &str = "compatible status secure-status name label phandle linux,phandle reg \
    device_type #* pinctrl-* bootph-* u-boot,* assigned-clock* power-domain* post-init-providers \
    ddc-i2c-bus te-gpios";

/// A property that nothing reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unknown<'a> {
    /// The timing child that has it, or [`None`] for the panel's own node.
    pub child: Option<&'static CStr>,
    /// Its name.
    pub name: &'a str,
    /// The real name that was probably meant. Only `tvpanel` looks for one.
    pub nearest: Option<&'static str>,
}

impl fmt::Display for Unknown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(child) = self.child {
            write!(f, "{}/", child.to_str().unwrap_or_default())?;
        }
        write!(f, "{}: is not read here; ", self.name)?;
        match self.nearest {
            Some(nearest) => write!(f, "did you mean {nearest}?"),
            None => f.write_str("move or remove it"),
        }
    }
}

/// The children whose properties are looked at, with what each reads beside [`AXES`].
const CHILDREN: [(&CStr, &str); 2] = [(c"panel-timing", TIMING), (c"timing-window", WINDOW)];

/// Calls `visit` with each name that is read in a timing `child`, or else in the panel's own node.
pub(crate) fn for_each_read(child: Option<&CStr>, visit: &mut dyn FnMut(&'static str)) {
    let own = CHILDREN.iter().find(|(name, _)| Some(*name) == child);

    for list in own.map_or([PANEL, ""], |(_, list)| [AXES, list]) {
        list.split_ascii_whitespace().for_each(&mut *visit);
    }
    if own.is_none() {
        Line::ALL.iter().for_each(|line| visit(line.name()));
    }
}

fn is_known(child: Option<&CStr>, name: &str) -> bool {
    let mut known = STANDARD
        .split_ascii_whitespace()
        .any(|word| match word.as_bytes() {
            [start @ .., b'*'] => name.as_bytes().starts_with(start),
            _ => word == name,
        });

    for_each_read(child, &mut |read| known |= read == name);
    known
}

/// Calls `found` for each property of a panel's node and of its timing children that nothing reads.
pub fn unknown_properties<N: Node>(panel: &N, found: &mut dyn FnMut(Unknown<'_>)) {
    let mut search = |node: &N, child| {
        node.for_each_property(&mut |name| {
            if !is_known(child, name) {
                found(Unknown {
                    child,
                    name,
                    nearest: None,
                });
            }
        });
    };

    search(panel, None);
    for (name, _) in CHILDREN {
        if let Some(child) = panel.child(name) {
            search(&child, Some(name));
        }
    }
}
