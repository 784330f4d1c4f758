// SPDX-License-Identifier: GPL-2.0

//! Lists all that is wrong with a node, for tools that should not make their user try again.

use core::{
    cell::RefCell,
    ffi::CStr, //
};

use super::{
    super::{
        line::Lines,
        model::Model, //
    },
    warnings,
    wiring::{
        NEEDS_CONVERTER,
        NEEDS_RESET, //
    },
    Config,
    Node,
    Problem,
    Refusal,
    Warning,
    NEEDS_PWM, //
};

/// How many refusals are remembered to tell what follows from them. Later ones are still listed.
const REMEMBERED: usize = 64;

/// One thing that is wrong with a node.
#[derive(Clone, Copy, Debug)]
pub enum Finding<'a> {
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

impl Config {
    /// Does what [`Config::parse`] does, and calls `found` for each refusal and then each warning.
    ///
    /// The first refusal is the one that `parse` returns. A property is refused at most once, and
    /// not for a fault that only follows from another one.
    pub fn examine<N: Node>(
        node: &N,
        model: Option<&'static Model>,
        found: &mut dyn FnMut(Finding<'_>),
    ) -> Option<Self> {
        let state = RefCell::new(([None; REMEMBERED], found));
        let config = Self::read_all(node, model, &|child, refusal| {
            let (seen, found) = &mut *state.borrow_mut();
            let explains =
                |(place, earlier): &(_, _)| *place == child && follows(node, &refusal, earlier);

            if seen.iter().flatten().any(explains) {
                return;
            }
            if let Some(free) = seen.iter_mut().find(|slot| slot.is_none()) {
                *free = Some((child, refusal));
            }
            found(Finding::Refusal(child, refusal));
        });
        let (_, found) = state.into_inner();

        warnings(node, config.as_ref(), &mut |warning| {
            found(Finding::Warning(warning))
        });
        config
    }
}
