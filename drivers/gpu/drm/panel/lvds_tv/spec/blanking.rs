// SPDX-License-Identifier: GPL-2.0

//! Divides the blanking of a line or a frame into a front porch, a sync and a back porch.
//!
//! A panel that finds the picture by data enable alone takes any division. Others count clocks and
//! lines from the sync, so their datasheets limit some or all of the three parts.

use super::units::{
    div,
    mul,
    Range, //
};

/// What a part may be if the datasheet does not limit it. Some bridges have 8-bit registers.
const FREE: Range = Range::new(1, 255);

/// A datasheet's limits for the front porch, the sync and the back porch, in that order.
///
/// Each is the least, the typical and the greatest length, which like a DRM mode's have 16 bits.
#[derive(Clone, Copy, Debug)]
pub struct Blanking(pub [Option<[u16; 3]>; 3]);

/// Returns the limits of one part of a [`Blanking`], or `free` if it has none.
pub const fn limits(part: &Option<[u16; 3]>, free: Range) -> Range {
    match *part {
        Some([min, _, max]) => Range::new(min as u32, max as u32),
        None => free,
    }
}

impl Blanking {
    /// No limits.
    pub const ANY: Self = Self([None; 3]);

    /// Returns what `active` and the parts can add up to, if those without limits are among `free`.
    pub const fn sums(&self, active: u32, free: Range) -> Range {
        let mut sums = Range::new(active, active);
        let mut parts = self.0.as_slice();

        while let [part, rest @ ..] = parts {
            let range = limits(part, free);

            sums.min = sums.min.saturating_add(range.min);
            sums.max = sums.max.saturating_add(range.max);
            parts = rest;
        }
        sums
    }

    /// Returns the totals whose blanking [`Blanking::split`] can divide.
    pub const fn totals(&self, active: u32) -> Range {
        self.sums(active, FREE)
    }

    /// Divides `blank` into the three parts.
    ///
    /// A part starts from its typical value, or without limits from its share in the proportions of
    /// `standard`. What is then missing or left over goes to the back porch as far as that can take
    /// it, then to the front porch, and last to the sync.
    pub const fn split(&self, blank: u32, standard: [u8; 3]) -> [u32; 3] {
        let whole = standard[0] as u64 + standard[1] as u64 + standard[2] as u64;
        let mut parts = [0; 3];
        let mut index = 0;

        while index < 3 {
            parts[index] = match self.0[index] {
                Some([_, typical, _]) => typical as u32,
                None => FREE.nearest(div(mul(blank, standard[index] as u32), whole)),
            };
            index += 1;
        }

        // The first round moves only the parts without limits. The second moves the others, but
        // lengthens none beyond what a bridge can hold, and the third uses all of their range.
        let mut rounds: &[u32] = &[0, FREE.max, u32::MAX];

        while let &[most, ref rest @ ..] = rounds {
            let mut order: &[u8] = &[2, 0, 1];

            while let &[index, ref rest @ ..] = order {
                let index = index as usize % 3;
                let (part, now) = (&self.0[index], parts[index]);
                let others = parts[(index + 1) % 3].saturating_add(parts[(index + 2) % 3]);
                let wanted = limits(part, FREE).nearest(blank.saturating_sub(others));

                parts[index] = match (part, most) {
                    (Some(_), 0) => now,
                    (Some(_), _) if wanted > most && now > most => now,
                    (Some(_), _) if wanted > most => most,
                    _ => wanted,
                };
                order = rest;
            }
            rounds = rest;
        }
        parts
    }
}
