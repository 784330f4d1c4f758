// SPDX-License-Identifier: GPL-2.0

//! The panels' figures, transcribed apart from the driver's `models/`.
//!
//! The proof, the bench and `tvpanel`'s tests all judge by these. The crate is plain data and
//! depends on nothing, so that a slip in the driver cannot find its way in.

mod models;
mod sheet;

pub use models::*;
pub use sheet::*;

/// The table of transcriptions, in the order of the driver's: calls the macro `$then` with it.
///
/// Each line has a name for the model's tests, its [`Sheet`], and `converter` or `no_converter`,
/// since a macro that declares tests cannot look into a constant.
#[macro_export]
macro_rules! with_sheets {
    ($then:ident) => {
        $then! {
            v315b5_le3: V315B5_LE3 converter,
            v315b1_l04: V315B1_L04 converter,
            v320b1_l07: V320B1_L07 no_converter,
            v315h1_p02: V315H1_P02 no_converter,
            v315h3_ls2: V315H3_LS2 converter,
        }
    };
}

macro_rules! has_converter {
    (converter) => {
        true
    };
    (no_converter) => {
        false
    };
}

macro_rules! declare {
    ($($model:ident: $sheet:ident $lamp:ident,)*) => {
        /// The number of transcriptions.
        pub const COUNT: usize = [$(stringify!($model)),*].len();

        /// Every transcription.
        pub static SHEETS: [Sheet; COUNT] = [$($sheet),*];

        $(const _: () = assert!(
            $sheet.converter.is_some() == has_converter!($lamp),
            concat!("the table is wrong about the converter of ", stringify!($sheet))
        );)*
    };
}

with_sheets!(declare);
