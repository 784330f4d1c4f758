// SPDX-License-Identifier: GPL-2.0

//! The panels that the driver knows. Each file is data, with the datasheet's section numbers.

use crate::spec::{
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
        pub const MODELS: [&Model; [$(stringify!($file)),*].len()] = [$(&$file::MODEL),*];

        // A rate that has no mode in its model's window stops the build here.
        $(const _: Modes = $file::MODEL.modes();)*
    };
}

with_models!(declare);

/// The rates of television, and twice those of film, in mHz.
const TV_RATES: [u32; 5] = [60_000, 59_940, 50_000, 48_000, 47_952];

/// The sequence of the models whose datasheet's figures are not known.
///
/// Each minimum is the longer of the V315B5-LE3's and of what public TV scaler firmware (Realtek
/// RTD2668) waits for the V320B1-L07. The maxima stay near that firmware's waits.
const ASSUMED_DELAYS: Delays = Delays {
    t2: Some(Millis(50)),
    t3: Some(Millis(50)),
    t4: Millis(1000),
    t5: Millis(500),
    t6: Millis(200),
};
