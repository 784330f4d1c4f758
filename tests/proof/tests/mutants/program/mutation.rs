// SPDX-License-Identifier: GPL-2.0

//! What the mutated source calls.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::spec::{
    line::{Line, Lines},
    units::Millis,
};

static ID: AtomicUsize = AtomicUsize::new(0);

pub fn choose(id: usize) {
    ID.store(id, Relaxed);
}

pub fn id() -> usize {
    ID.load(Relaxed)
}

pub fn shorter(delay: Millis) -> Millis {
    Millis(delay.0.saturating_sub(1))
}

/// Returns `instead` if `next` is `due` and `instead` is still to come, or else `next`.
pub fn swap(next: Option<Line>, due: Line, instead: Line, to_come: Lines) -> Option<Line> {
    if next == Some(due) && to_come.has(instead) {
        Some(instead)
    } else {
        next
    }
}
