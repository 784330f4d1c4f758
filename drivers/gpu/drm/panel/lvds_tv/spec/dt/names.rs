// SPDX-License-Identifier: GPL-2.0

//! Finds the properties that nothing reads, and guesses what each was meant to be.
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

/// Pairs of a name from the panel drivers of vendors' kernels, and ours for the same thing.
///
/// Spelling is no guide here: it would take `enable-delay-ms` for a pin.
const VENDORS: &str = "prepare-delay-ms power-to-video-min-ms \
    enable-delay-ms video-to-backlight-min-ms \
    disable-delay-ms backlight-off-to-video-off-min-ms \
    unprepare-delay-ms power-off-min-ms \
    reset-delay-ms reset-hold-min-ms \
    init-delay-ms reset-to-video-min-ms \
    bus-format data-mapping \
    data-width data-mapping \
    vcc-supply power-supply \
    vdd-supply power-supply";

/// The longest name that is compared with ours.
const MAX_NAME: usize = 47;

/// A property that nothing reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unknown<'a> {
    /// The timing child that has it, or [`None`] for the panel's own node.
    pub child: Option<&'static CStr>,
    /// Its name.
    pub name: &'a str,
    /// The real name that was probably meant, unless none is close.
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

/// Calls `visit` for each word of `list`.
fn words(list: &'static str, visit: &mut dyn FnMut(&'static str)) {
    list.split_ascii_whitespace().for_each(visit);
}

/// Returns how many letters must be added, dropped or changed to make `real` of `name`.
fn distance(name: &[u8], real: &[u8]) -> u8 {
    if name.len() > MAX_NAME {
        return u8::MAX;
    }

    // `row[i]` is the distance from the first `i + 1` letters of `name` to what is seen of `real`.
    let mut row = [0; MAX_NAME];
    let mut last = 0u8;

    for cell in &mut row {
        last = last.saturating_add(1);
        *cell = last;
    }
    for (seen, wanted) in real.iter().enumerate() {
        let mut diagonal = seen as u8;

        last = diagonal.saturating_add(1);
        for (cell, letter) in row.iter_mut().zip(name) {
            let changed = diagonal.saturating_add(u8::from(letter != wanted));

            last = changed.min(last.min(*cell).saturating_add(1));
            diagonal = core::mem::replace(cell, last);
        }
    }
    last
}

/// Returns what is wrong with `name` in a node that reads the words of `lists`, if anything.
fn judge<'a>(
    child: Option<&'static CStr>,
    lists: &[&'static str],
    name: &'a str,
) -> Option<Unknown<'a>> {
    let whole = name.as_bytes();
    // A vendor's prefix, as in `rockchip,data-mapping`, is no part of the comparison.
    let bare = whole.rsplit(|&letter| letter == b',').next()?;
    let mut known = false;
    // A name that is more than half wrong is no misspelling.
    let mut best = (bare.len().min(MAX_NAME) / 2 + 1, None);
    let mut compare = |real: &'static str| {
        let distance = distance(bare, real.as_bytes()).into();

        known |= real == name;
        if distance < best.0 {
            best = (distance, Some(real));
        }
    };

    for list in lists {
        words(list, &mut compare);
    }
    if child.is_none() {
        let mut theirs = None;

        for line in &Line::ALL {
            compare(line.name());
        }
        words(VENDORS, &mut |word| match theirs.take() {
            None => theirs = Some(word),
            Some(theirs) if theirs.as_bytes() == bare => best.1 = Some(word),
            Some(_) => {}
        });
    }
    words(STANDARD, &mut |word| {
        known |= match word.as_bytes() {
            [start @ .., b'*'] => whole.starts_with(start),
            word => word == whole,
        }
    });

    (!known).then_some(Unknown {
        child,
        name,
        nearest: best.1,
    })
}

/// Calls `found` for each property of a panel's node and of its timing children that nothing reads.
pub fn unknown_properties<N: Node>(panel: &N, found: &mut dyn FnMut(Unknown<'_>)) {
    let mut search = |node: &N, child, lists: &[_]| {
        node.for_each_property(&mut |name| {
            if let Some(unknown) = judge(child, lists, name) {
                found(unknown);
            }
        });
    };

    search(panel, None, &[PANEL]);
    for &(name, list) in &[(c"panel-timing", TIMING), (c"timing-window", WINDOW)] {
        if let Some(child) = panel.child(name) {
            search(&child, Some(name), &[AXES, list]);
        }
    }
}
