// SPDX-License-Identifier: GPL-2.0

//! Quantities, and arithmetic on them that also works in a 32-bit kernel.

use core::{
    fmt,
    ops::{
        Add,
        Sub, //
    }, //
};

/// Returns `dividend / divisor`, or [`u32::MAX`] if that is too large or undefined.
///
/// This is long division, bit by bit. A 32-bit kernel has no `/` for `u64`, and its helpers such as
/// `div64_u64()` cannot run at compile time, when the models' modes are checked.
pub const fn div(dividend: u64, divisor: u64) -> u32 {
    let mut rest = dividend;
    let mut quotient = 0;
    let mut bit = u32::BITS;

    while bit > 0 {
        bit -= 1;
        if rest >> bit >= divisor {
            rest -= divisor << bit;
            quotient |= 1 << bit;
        }
    }
    quotient
}

/// Returns `a * b`, which cannot overflow.
pub const fn mul(a: u32, b: u32) -> u64 {
    a as u64 * b as u64
}

/// A delay from a datasheet.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Millis(pub u32);

/// A measured or a short time. It saturates after 71 minutes.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Micros(pub u32);

impl From<Millis> for Micros {
    fn from(ms: Millis) -> Self {
        Self(ms.0.saturating_mul(1000))
    }
}

/// Nanoseconds on a clock that keeps counting while the system sleeps.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instant(pub u64);

impl Instant {
    /// A deadline that has always passed.
    pub const PAST: Self = Self(0);

    /// Returns the time from `earlier` to `self`.
    pub fn since(self, earlier: Self) -> Micros {
        Micros(div(self.0.saturating_sub(earlier.0), 1000))
    }
}

impl Add<Micros> for Instant {
    type Output = Self;

    fn add(self, delay: Micros) -> Self {
        Self(self.0.saturating_add(mul(delay.0, 1000)))
    }
}

impl Sub<Micros> for Instant {
    type Output = Self;

    fn sub(self, delay: Micros) -> Self {
        Self(self.0.saturating_sub(mul(delay.0, 1000)))
    }
}

impl Add<Millis> for Instant {
    type Output = Self;

    fn add(self, delay: Millis) -> Self {
        Self(self.0.saturating_add(mul(delay.0, 1_000_000)))
    }
}

/// A frame rate, in thousandths of a hertz.
///
/// Television's fractional rates, such as 60000/1001 Hz, are within 2 ppm of a whole number of
/// these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MilliHertz(pub u32);

/// A horizontal figure or a clock as one LVDS link sees it, which is how datasheets give them.
///
/// The links take the pixels of a line in turn, so DRM's figure is this times the number of links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PerLink<T>(pub T);

/// The least and the greatest value allowed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    /// The least.
    pub min: u32,
    /// The greatest.
    pub max: u32,
}

impl Range {
    /// Creates a range.
    pub const fn new(min: u32, max: u32) -> Self {
        Self { min, max }
    }

    /// Returns whether `value` is allowed.
    pub const fn contains(self, value: u32) -> bool {
        self.min <= value && value <= self.max
    }

    /// Returns the allowed value nearest to `value`.
    pub const fn nearest(self, value: u32) -> u32 {
        if value < self.min {
            self.min
        } else if value > self.max {
            self.max
        } else {
            value
        }
    }

    /// Returns what both ranges allow, which may be nothing.
    pub const fn within(self, other: Self) -> Self {
        Self {
            min: if other.min > self.min {
                other.min
            } else {
                self.min
            },
            max: if other.max < self.max {
                other.max
            } else {
                self.max
            },
        }
    }

    /// Multiplies both ends, saturating.
    pub const fn times(self, factor: u32) -> Self {
        Self::new(
            self.min.saturating_mul(factor),
            self.max.saturating_mul(factor),
        )
    }
}

/// A datasheet's least, typical and greatest value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spread {
    /// The limits.
    pub range: Range,
    /// The typical value.
    pub typical: u32,
}

impl Spread {
    /// Creates a spread.
    pub const fn new(min: u32, typical: u32, max: u32) -> Self {
        Self {
            range: Range::new(min, max),
            typical,
        }
    }
}

/// Shows the first number divided by 10 to the power of the second, without trailing zeros.
///
/// For example, `Decimal(59_940, 3)` shows mHz as Hz: "59.94".
#[derive(Clone, Copy, Debug)]
pub struct Decimal(pub u32, pub u32);

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut unit = 10u32.saturating_pow(self.1).max(1);
        let mut rest = self.0 % unit;

        write!(f, "{}", self.0 / unit)?;
        if rest != 0 {
            f.write_str(".")?;
        }
        while rest != 0 && unit >= 10 {
            unit /= 10;
            write!(f, "{}", rest / unit)?;
            rest %= unit;
        }
        Ok(())
    }
}
