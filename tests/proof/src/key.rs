// SPDX-License-Identifier: GPL-2.0

//! Names a state, with its instants taken relative to now.
//!
//! An edge is named by its age, up to the longest delay that counts from it; one that has yet to
//! arrive has a negative age. A deadline is named by the time left, down to 0.

use std::hash::Hasher;

use xxhash_rust::xxh3::xxh3_128;

use crate::datasheet::{Times, SETTLE};

const EDGES: usize = 11;

/// A [`Hasher`] for a `Sequence`, whose only `u64`s are instants.
///
/// It tells them apart by their order: first the edges, as in [`Key::new`], and then deadlines.
/// The search's comparison of merged states fails if that order changes.
pub struct Key {
    now: u64,
    horizons: [u64; EDGES],
    /// How many instants have gone by, counting edges that are `None`.
    instants: usize,
    bytes: [u8; 416],
    len: usize,
}

impl Key {
    pub fn new(times: &Times, now: u64) -> Self {
        Self {
            now,
            // Unpowered, powered, valid, released, video, video off, stopped, VBL, PWM, lit and dark.
            horizons: [
                times.t4,
                0,
                times.t2_min.max(times.reset_hold),
                times.reset_to_video,
                times.t5,
                times.hold(),
                times.t3_min,
                times.ton.max(times.tpwm),
                times.tpwm,
                SETTLE,
                times.t6.max(times.ton1).max(times.toff),
            ],
            instants: 0,
            bytes: [0; 416],
            len: 0,
        }
    }

    fn age(&self, edge: u64, horizon: u64) -> u64 {
        (self.now as i64 - edge as i64).min(horizon as i64) as u64
    }

    fn time(&mut self, time: Option<u64>) {
        self.write(&time.unwrap_or(1 << 63).to_le_bytes());
    }

    pub fn edges(&mut self, edges: [Option<u64>; EDGES]) {
        for (edge, horizon) in edges.into_iter().zip(self.horizons) {
            self.time(edge.map(|edge| self.age(edge, horizon)));
        }
    }

    pub fn deadline(&mut self, deadline: Option<u64>) {
        self.time(deadline.map(|deadline| deadline.saturating_sub(self.now)));
    }

    pub fn fingerprint(&self) -> u128 {
        xxh3_128(&self.bytes[..self.len])
    }
}

impl Hasher for Key {
    fn finish(&self) -> u64 {
        self.fingerprint() as u64
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        self.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.len += bytes.len();
    }

    #[inline]
    fn write_u64(&mut self, instant: u64) {
        match self.horizons.get(self.instants) {
            Some(&horizon) => self.time(Some(self.age(instant, horizon))),
            None => self.deadline(Some(instant)),
        }
        self.instants += 1;
    }

    /// Takes the discriminant of an enum. Among the edges, 0 is one that is `None`.
    #[inline]
    fn write_isize(&mut self, variant: isize) {
        if variant == 0 && (1..EDGES).contains(&self.instants) {
            self.instants += 1;
        }
        self.write(&[variant as u8]);
    }

    /// Takes the length of an array, which is fixed.
    fn write_usize(&mut self, _: usize) {}
}
