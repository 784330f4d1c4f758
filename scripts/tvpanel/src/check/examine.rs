// SPDX-License-Identifier: GPL-2.0

//! Lists all that the driver has against a node, where its probe stops at the first refusal.

use super::spelling;
use crate::spec::{
    dt::{Config, Node, Problem, Refusal, Warning, NEEDS_CONVERTER, NEEDS_PWM, NEEDS_RESET},
    line::Lines,
    model::Model,
};
use std::{cell::RefCell, ffi::CStr};

/// One thing that the driver has to say of a node.
#[derive(Clone, Copy, Debug)]
pub enum Remark<'a> {
    /// A reason not to drive the panel, and the child that it was found in, if any.
    Refusal(Option<&'static CStr>, Refusal),
    /// Something that the driver only logs.
    Warning(Warning<'a>),
}

/// Returns whether `later` would go away, or could change, once `earlier` is put right.
///
/// A line whose property is refused counts as not wired, so whatever needs it is refused too.
fn follows<N: Node>(node: &N, later: &Refusal, earlier: &Refusal) -> bool {
    let among = |lines: Lines, refusal: &Refusal| {
        lines.iter().any(|line| line.property() == refusal.property)
    };

    match later.problem {
        _ if later.property == earlier.property => true,
        Problem::Text(NEEDS_CONVERTER) => among(Lines::CONVERTER, earlier),
        Problem::Text(NEEDS_RESET) => earlier.property == c"reset-gpios",
        Problem::Text(NEEDS_PWM) => earlier.property == c"pwms",
        _ => {
            among(Lines::RAILS, earlier)
                && among(Lines::RAILS, later)
                && node.property(later.property, &mut []).is_none()
        }
    }
}

/// Does what [`Config::parse`] does, and calls `found` for each refusal and then each warning.
///
/// The first refusal is the one that `parse` returns. A property is refused at most once, and not
/// for a fault that only follows from another one.
pub fn examine<N: Node>(
    node: &N,
    model: Option<&'static Model>,
    found: &mut dyn FnMut(Remark<'_>),
) -> Option<Config> {
    let refusals = RefCell::new(Vec::new());
    let config = Config::read_all(node, model, &|child, refusal| {
        let mut seen = refusals.borrow_mut();
        let explains =
            |(place, earlier): &(_, _)| *place == child && follows(node, &refusal, earlier);

        if !seen.iter().any(explains) {
            seen.push((child, refusal));
        }
    });

    for (child, refusal) in refusals.into_inner() {
        found(Remark::Refusal(child, refusal));
    }
    spelling::warnings(node, config.as_ref(), &mut |warning| {
        found(Remark::Warning(warning))
    });
    config
}
