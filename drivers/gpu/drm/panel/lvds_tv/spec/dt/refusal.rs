// SPDX-License-Identifier: GPL-2.0

//! What is wrong with a description, in one line that ends with the remedy.

use core::{
    ffi::CStr,
    fmt, //
};

use super::super::{
    timing::Breach,
    units::{
        Decimal,
        MilliHertz,
        Range, //
    },
};

/// What can be wrong with a property.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// Something that needs no figure.
    Text(&'static str),
    /// It has this many bytes, and not a number of cells in this range.
    Length(u32, Range),
    /// It has this value, outside this range.
    Value(u32, Range),
    /// It describes the first number of links, and the panel has the second.
    Links(u32, u32),
    /// Its mode is outside the window.
    Timing(Breach),
    /// The window has no mode with this rate.
    NoMode(MilliHertz),
    /// On a fixed clock no rate has a mode. The typical totals would give this one.
    NoRate(MilliHertz),
    /// It allows nothing in this range, which these other properties call for.
    Contradiction(&'static str, Range),
    /// The supply gives this many µV, outside this range.
    Voltage(i32, Range),
}

/// A reason not to drive a panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The property or child node at fault.
    pub property: &'static CStr,
    /// What is wrong with it.
    pub problem: Problem,
}

impl Refusal {
    /// Creates a refusal.
    pub const fn new(property: &'static CStr, problem: Problem) -> Self {
        Self { property, problem }
    }

    /// Creates a refusal that needs no figure.
    pub const fn text(property: &'static CStr, text: &'static str) -> Self {
        Self::new(property, Problem::Text(text))
    }
}

/// Shows a range as one number or as two.
struct Allowed(Range);

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Range { min, max } = self.0;

        if min == max {
            write!(f, "{min}")
        } else if max == u32::MAX {
            write!(f, "{min} or more")
        } else {
            write!(f, "{min} to {max}")
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.property.to_str().unwrap_or_default())?;
        match self.problem {
            Problem::Text(text) => f.write_str(text),
            Problem::Length(len, cells) => {
                write!(
                    f,
                    "is {len} bytes long; give {} 32-bit cell(s)",
                    Allowed(cells)
                )
            }
            Problem::Value(value, range) => write!(f, "is {value}; give {}", Allowed(range)),
            Problem::Links(found, links) => {
                write!(
                    f,
                    "describes {found} link(s), but the panel has {links}; give one port for each"
                )
            }
            Problem::Timing(breach) => breach.fmt(f),
            Problem::NoMode(rate) => write!(
                f,
                "no mode at {} Hz lies 1 % inside the timing-window; drop this rate or correct the \
                 window",
                Decimal(rate.0, 3)
            ),
            Problem::NoRate(typical) => write!(
                f,
                "no frame rate is within 50 ppm on this clock, whose typical totals give {} Hz; \
                 change the clock or the rates",
                Decimal(typical.0, 3)
            ),
            Problem::Contradiction(others, needed) => write!(
                f,
                "contradicts {others}, which need {}; correct one of them",
                Allowed(needed)
            ),
            Problem::Voltage(microvolts, range) => write!(
                f,
                "gives {}{} V, but the panel needs {} to {} V; use a supply in that range",
                if microvolts < 0 { "-" } else { "" },
                Decimal(microvolts.unsigned_abs(), 6),
                Decimal(range.min, 6),
                Decimal(range.max, 6)
            ),
        }
    }
}
