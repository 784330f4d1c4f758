// SPDX-License-Identifier: GPL-2.0

//! Names a state, with its instants taken relative to now.
//!
//! An edge is named by its age, up to the longest delay that counts from it; one that has yet to
//! arrive has a negative age. A deadline is named by the time left, down to 0.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::xxh3_128;

use crate::{
    datasheet::{Times, SETTLE},
    spec::{sequence::Sequence, units::Instant},
};

/// When things last happened, by the sequence's account or by that of the rules.
pub struct Edges {
    pub unpowered: u64,
    pub powered: Option<u64>,
    pub valid: u64,
    pub released: u64,
    pub video: u64,
    pub stopped_earliest: Option<u64>,
    pub stopped_latest: u64,
    pub vbl: u64,
    pub pwm: u64,
    pub lit: u64,
    pub dark: u64,
}

/// A [`Hasher`] that takes every `u64` for a deadline. Edges are given to it by name.
pub struct Key<'a> {
    now: u64,
    times: &'a Times,
    bytes: [u8; 512],
    len: usize,
}

impl<'a> Key<'a> {
    pub fn new(times: &'a Times, now: u64) -> Self {
        Self {
            now,
            times,
            bytes: [0; 512],
            len: 0,
        }
    }

    fn age(&self, edge: u64, horizon: u64) -> u64 {
        (self.now as i64 - edge as i64).min(horizon as i64) as u64
    }

    fn time(&mut self, time: Option<u64>) {
        self.write(&time.unwrap_or(1 << 63).to_le_bytes());
    }

    pub fn edges(&mut self, at: Edges) {
        let times = self.times;

        for (edge, horizon) in [
            (Some(at.unpowered), times.t4),
            (at.powered, 0),
            (Some(at.valid), times.t2_min.max(times.reset_hold)),
            (Some(at.released), times.reset_to_video),
            (Some(at.video), times.t5),
            (at.stopped_earliest, times.hold()),
            (Some(at.stopped_latest), times.t3_min),
            (Some(at.vbl), times.ton.max(times.tpwm)),
            (Some(at.pwm), times.tpwm),
            (Some(at.lit), SETTLE),
            (Some(at.dark), times.t6.max(times.ton1).max(times.toff)),
        ] {
            self.time(edge.map(|edge| self.age(edge, horizon)));
        }
    }

    /// Takes the edges out of a copy of `sequence`, and hashes the rest. An edge that is not named
    /// here would pass for a deadline, which the search's comparison of merged states notices.
    pub fn sequence(&mut self, sequence: &Sequence) {
        let mut rest = sequence.clone();
        let at = &mut rest.at;
        let take = |edge: &mut Instant| std::mem::replace(edge, Instant::PAST).0;

        self.edges(Edges {
            unpowered: take(&mut at.unpowered),
            powered: at.powered.take().map(|edge| edge.0),
            valid: take(&mut at.valid),
            released: take(&mut at.released),
            video: take(&mut at.video),
            stopped_earliest: at.video_off.take().map(|edge| edge.0),
            stopped_latest: take(&mut at.stopped),
            vbl: take(&mut at.vbl),
            pwm: take(&mut at.pwm),
            lit: take(&mut at.lit),
            dark: take(&mut at.dark),
        });
        rest.hash(self);
    }

    pub fn deadline(&mut self, deadline: Option<u64>) {
        self.time(deadline.map(|deadline| deadline.saturating_sub(self.now)));
    }

    pub fn fingerprint(&self) -> u128 {
        xxh3_128(&self.bytes[..self.len])
    }
}

impl Hasher for Key<'_> {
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
        self.deadline(Some(instant));
    }

    /// Takes the discriminant of an enum.
    #[inline]
    fn write_isize(&mut self, variant: isize) {
        self.write(&[variant as u8]);
    }

    /// Takes the length of an array, which is fixed.
    fn write_usize(&mut self, _: usize) {}
}
