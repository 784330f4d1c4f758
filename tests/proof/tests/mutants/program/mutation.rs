// SPDX-License-Identifier: GPL-2.0

//! What the mutated source calls.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::spec::{
    line::{Line, Lines},
    units::{Micros, Millis},
};

static ID: AtomicUsize = AtomicUsize::new(0);

pub fn choose(id: usize) {
    ID.store(id, Relaxed);
}

pub fn id() -> usize {
    ID.load(Relaxed)
}

pub trait Delay {
    fn less_a_millisecond(self) -> Self;
}

impl Delay for Millis {
    fn less_a_millisecond(self) -> Self {
        Millis(self.0.saturating_sub(1))
    }
}

impl Delay for Micros {
    fn less_a_millisecond(self) -> Self {
        Micros(self.0.saturating_sub(1000))
    }
}

pub fn shorter<T: Delay>(delay: T) -> T {
    delay.less_a_millisecond()
}

/// Returns `instead` if `next` is `due` and `instead` is still to come, or else `next`.
pub fn swap(next: Option<Line>, due: Line, instead: Line, to_come: Lines) -> Option<Line> {
    if next == Some(due) && to_come.has(instead) {
        Some(instead)
    } else {
        next
    }
}
