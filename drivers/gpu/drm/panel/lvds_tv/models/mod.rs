// SPDX-License-Identifier: GPL-2.0

//! The panels that the driver knows. Each file is data, with the datasheet's section numbers.
//!
//! The names are the datasheets'. VCC is the supply of the panel's logic. The converter is the
//! panel's own backlight driver, with a supply (VBL), a dimming input (PWM) and an on/off pin
//! (BLON). [`Delays`] and [`ConverterDelays`] say which two edges each of the T names lies between,
//! and the manual's `terms.rst` defines the rest.
//!
//! Three figures in a [`Spread`] are the least, the typical and the greatest. Voltages are in µV.

use core::ffi::CStr;

use crate::spec::{
    blanking::Blanking,
    line::*,
    list::List,
    model::*,
    timing::*,
    units::*, //
};

/// The table of models: calls the macro `$then` with the name of each one's file.
macro_rules! with_models {
    ($then:ident) => {
        $then! {
            v315b5_le3,
            v315b1_l04,
            v320b1_l07,
            v315h1_p02,
            v315h3_ls2,
        }
    };
}

macro_rules! declare {
    ($($file:ident,)*) => {
        $(pub(crate) mod $file;)*

        /// Every model.
        pub const MODELS: [&Model; <[&str]>::len(&[$(stringify!($file)),*])] =
            [$(&$file::MODEL),*];

        // A rate that has no mode in its model's window stops the build here.
        $(const _: Modes = $file::MODEL.modes();)*
    };
}

with_models!(declare);

/// The frame rates of television, and twice those of film (24 and 23.976 Hz), in mHz.
const TV_RATES: [u32; 5] = [60_000, 59_940, 50_000, 48_000, 47_952];

/// The power sequence of the models whose datasheets have it only in a drawing that is missing.
///
/// These are a cautious choice, and no source gives them for these models. No minimum (T4 to T6) is
/// shorter than the V315B5-LE3's, and no maximum (T2 and T3) is longer.
const ASSUMED_DELAYS: Delays = Delays {
    t1: Millis(10),
    t2: Some(Millis(50)),
    t3: Some(Millis(50)),
    t4: Millis(1000),
    t5: Millis(500),
    t6: Millis(200),
    ..Delays::NONE
};

/// The properties for those figures, and last the one for Ton1, which is assumed on one model.
const ASSUMED_WITH_TON1: &[&CStr] = &[
    c"power-rise-max-ms",
    c"power-to-video-max-ms",
    c"video-off-to-power-off-max-ms",
    c"power-off-min-ms",
    c"video-to-backlight-min-ms",
    c"backlight-off-to-video-off-min-ms",
    c"blon-off-min-ms",
];

/// The properties for [`ASSUMED_DELAYS`] alone.
const ASSUMED: &[&CStr] = ASSUMED_WITH_TON1.split_at(ASSUMED_WITH_TON1.len() - 1).0;
