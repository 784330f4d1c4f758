// SPDX-License-Identifier: GPL-2.0

//! Guesses what a property that nothing reads was meant to be.

use crate::{
    driver::dt::{self, names, Config, Node, Unknown, Warning},
    panel::names::OTHER_DRIVERS_NAMES,
};

/// The longest name that is compared with the driver's.
const MAX_NAME: usize = 47;

/// How many letters must be added, dropped or changed to make `real` of `name`.
fn distance(name: &str, real: &str) -> usize {
    // `row[i]` is the distance from the first `i` letters of `name` to what is seen of `real`.
    let mut row: Vec<_> = (0..=name.len()).collect();
    for wanted in real.bytes() {
        let mut diagonal = row[0];
        row[0] += 1;
        for (at, letter) in name.bytes().enumerate() {
            let changed = diagonal + usize::from(letter != wanted);
            diagonal = row[at + 1];
            row[at + 1] = changed.min(row[at].min(diagonal) + 1);
        }
    }
    row[name.len()]
}

/// Returns `unknown` with the name that was probably meant, unless none is close.
pub(crate) fn complete(unknown: Unknown<'_>) -> Unknown<'_> {
    // A vendor's prefix, as in `rockchip,data-mapping`, is no part of the comparison.
    let bare = unknown.name.rsplit(',').next().unwrap_or_default();
    // Spelling is no guide to these: it would take `enable-delay-ms` for a pin.
    let vendors = OTHER_DRIVERS_NAMES
        .iter()
        .find(|pair| unknown.child.is_none() && pair.0 == bare);
    // A name that is more than half wrong is no misspelling.
    let mut best = (bare.len() / 2 + 1, None);
    if bare.len() <= MAX_NAME {
        names::for_each_read(unknown.child, &mut |real| {
            let distance = distance(bare, real);
            if distance < best.0 {
                best = (distance, Some(real));
            }
        });
    }
    Unknown {
        nearest: vendors.map(|pair| pair.1).or(best.1),
        ..unknown
    }
}

/// Calls `warn` for each of the driver's warnings, with the nearest name to each unknown one.
pub(crate) fn warnings<N: Node>(
    node: &N,
    config: Option<&Config>,
    warn: &mut dyn FnMut(Warning<'_>),
) {
    dt::warnings(node, config, &mut |warning| match warning {
        Warning::Unknown(unknown) => warn(Warning::Unknown(complete(unknown))),
        other => warn(other),
    });
}
