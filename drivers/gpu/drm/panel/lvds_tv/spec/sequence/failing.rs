// SPDX-License-Identifier: GPL-2.0

//! Keeps track of the lines whose writes fail, as those behind an I2C expander can.

use super::{
    Instant,
    Line,
    Lines,
    POLL, //
};

/// How often in a row a line is told to turn off before the sequence goes on without it.
const TRIES: u8 = 3;

/// What a failed write has left of our knowledge of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    /// Its last write succeeded, so its level is known.
    None,
    /// It may be at either level. Turning it off comes before anything else.
    Fresh,
    /// It has used up its tries at turning off, and waits for the next round of them.
    Stuck,
}

/// The lines that have failed.
///
/// Each line has one [`Doubt`], and apart from that it is refused or not.
#[derive(Clone, Copy, Debug, Hash)]
pub(super) struct Failing {
    /// The lines with [`Doubt::Fresh`]. Only [`Self::set`] writes this and the next.
    fresh: Lines,
    /// The lines with [`Doubt::Stuck`].
    stuck: Lines,
    /// The lines that would not turn on. They are left alone until they are asked for again.
    refused: Lines,
    /// How many tries at turning a line off have failed in a row; less than [`TRIES`].
    misses: u8,
    /// When the stuck lines get their next round of tries.
    retry_at: Instant,
}

impl Failing {
    /// Starts with no failure, and with the level of the `unknown` lines in doubt.
    pub(super) fn new(unknown: Lines, now: Instant) -> Self {
        Self {
            fresh: unknown,
            stuck: Lines::NONE,
            refused: Lines::NONE,
            misses: 0,
            retry_at: now,
        }
    }

    fn set(&mut self, line: Line, doubt: Doubt) {
        self.fresh.set(line, doubt == Doubt::Fresh);
        self.stuck.set(line, doubt == Doubt::Stuck);
    }

    /// Returns the lines that may be at either level.
    pub(super) fn in_doubt(&self) -> Lines {
        self.fresh | self.stuck
    }

    /// Returns the lines that would not turn on.
    pub(super) fn refused(&self) -> Lines {
        self.refused
    }

    /// Returns whether any of `lines` is in doubt or refused.
    pub(super) fn affects(&self, lines: Lines) -> bool {
        ((self.in_doubt() | self.refused) & lines).any()
    }

    /// Returns the line in doubt to turn off next, and when.
    pub(super) fn next_retry(&self) -> Option<(Line, Instant)> {
        match self.fresh.last() {
            Some(line) => Some((line, Instant::PAST)),
            None => Some((self.stuck.last()?, self.retry_at)),
        }
    }

    /// Gives the stuck lines their next round of tries at once.
    pub(super) fn retry_now(&mut self, now: Instant) {
        self.retry_at = now;
    }

    /// Notes that `line` may be at either level, although no write has failed.
    pub(super) fn doubt(&mut self, line: Line) {
        if !self.stuck.has(line) {
            self.set(line, Doubt::Fresh);
        }
    }

    /// Leaves `line` alone until it is asked for again.
    pub(super) fn refuse(&mut self, line: Line) {
        self.refused.set(line, true);
    }

    /// Lets `lines` be tried again, since somebody has asked for them.
    pub(super) fn forgive(&mut self, lines: Lines) {
        self.refused = self.refused - lines;
    }

    /// Records a try at turning `line` on.
    pub(super) fn tried_on(&mut self, line: Line, done: bool) {
        if done {
            self.set(line, Doubt::None);
        } else {
            self.set(line, Doubt::Fresh);
            self.refuse(line);
        }
    }

    /// Records a try at turning `line` off.
    pub(super) fn tried_off(&mut self, line: Line, done: bool, now: Instant) {
        // A try at one stuck line opens a new round for all of them.
        if self.stuck.has(line) {
            for stuck in self.stuck.iter() {
                self.set(stuck, Doubt::Fresh);
            }
        }

        if done {
            self.misses = 0;
            self.set(line, Doubt::None);
        } else if self.misses + 1 < TRIES {
            self.misses += 1;
            self.set(line, Doubt::Fresh);
        } else {
            self.misses = 0;
            self.set(line, Doubt::Stuck);
            self.retry_at = now + POLL;
        }
    }
}
