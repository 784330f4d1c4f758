// SPDX-License-Identifier: GPL-2.0

//! The transcribed datasheets in the bench's terms. Nothing here comes from the driver.

use datasheets::Pin;
use tvpanel::judge::Limits;

use crate::{
    limits::limits,
    Signal::{self, *},
};

/// A panel to boot. A scenario whose node gives other times changes `limits` to match.
pub struct Sheet {
    pub data: datasheets::Sheet,
    /// What its pins are judged by.
    pub limits: Limits,
}

macro_rules! declare {
    ($($model:ident: $sheet:ident $lamp:ident,)*) => {
        $(pub const $sheet: Sheet = Sheet {
            data: datasheets::$sheet,
            limits: limits(&datasheets::$sheet),
        };)*

        pub const ALL: [&Sheet; datasheets::COUNT] = [$(&$sheet),*];
    };
}

datasheets::with_sheets!(declare);

/// The signal that the bench logs for a pin, if it logs one.
fn signal(pin: Pin) -> Option<Signal> {
    Some(match pin {
        Pin::V33 => V33,
        Pin::Vaa => Vaa,
        Pin::Vref => Vref,
        Pin::Vgl => Vgl,
        Pin::Vgh => Vgh,
        Pin::Sellvds => Sellvds,
        Pin::Odsel => Odsel,
        Pin::Rpf => Rpf,
        Pin::LdEn => LdEn,
        Pin::ScnEn => ScnEn,
        Pin::Mode3d => Mode3d,
        Pin::Err => Err,
        Pin::Demo => return None,
    })
}

impl Sheet {
    /// The name in lower case, as `make demo` takes it.
    pub fn name(&self) -> String {
        self.data.name.to_lowercase()
    }

    /// The bits of a pixel, as `data-mapping` counts them.
    pub fn bits(&self) -> u32 {
        3 * self.data.bpc
    }

    /// Its lines other than VCC and the converter's inputs.
    pub fn pins(&self) -> Vec<Signal> {
        self.data.rails_and_pins().filter_map(signal).collect()
    }

    /// The typical frequency of its converter's PWM, or the V315B5-LE3's if it has no converter.
    pub fn dimming_hz(&self) -> u32 {
        self.converter().dimming_hz[1]
    }

    /// The typical voltage of a supply, by magnitude.
    ///
    /// A scenario may wire a supply that the panel lacks, which gets the voltage of one that has it.
    pub fn volts(&self, supply: Signal) -> Option<f64> {
        let mut rails = self.data.rails.iter().chain(datasheets::V320B1_L07.rails);
        let millivolts = match supply {
            // The bench's timing controller board takes 5 V.
            Vcc => self.data.vcc_mv.map_or(5000, |[_, typical, _]| typical),
            Vbl => self.converter().vbl_typical_mv,
            _ => {
                rails
                    .find(|rail| signal(rail.pin) == Some(supply))?
                    .typical_mv
            }
        };

        Some(f64::from(millivolts) / 1e3)
    }

    /// The longest time that a supply takes to be valid after it is switched, in ms.
    pub fn rise_ms(&self, supply: Signal) -> u32 {
        match supply {
            Vcc => self.data.sequence.t1_max_ms,
            Vbl => datasheets::VBL_RISE_MS,
            V33 | Vaa | Vref | Vgl | Vgh => datasheets::RAIL_RISE_MS,
            _ => 0,
        }
    }

    fn converter(&self) -> datasheets::Converter {
        self.data
            .converter
            .or(datasheets::V315B5_LE3.converter)
            .unwrap()
    }
}
