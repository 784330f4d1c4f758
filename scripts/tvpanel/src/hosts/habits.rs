// SPDX-License-Identifier: GPL-2.0

//! Looks a host up in the driver's table of transmitters, at compile time.

use crate::spec::transmitter::{Habits, KNOWN};

const fn same(mut one: &[u8], mut other: &[u8]) -> bool {
    while let ([first, rest @ ..], [other_first, other_rest @ ..]) = (one, other) {
        if *first != *other_first {
            return false;
        }
        (one, other) = (rest, other_rest);
    }
    one.is_empty() && other.is_empty()
}

pub(super) const fn by_name(compatible: &str) -> Habits {
    let mut entries = KNOWN;
    while let [(names, habits), rest @ ..] = entries {
        let mut names = *names;
        while let [name, others @ ..] = names {
            if same(name.to_bytes(), compatible.as_bytes()) {
                return *habits;
            }
            names = others;
        }
        entries = rest;
    }
    Habits::UNKNOWN
}
