// SPDX-License-Identifier: GPL-2.0

//! The names that the driver's own source has had. They are kept here, and not in the kernel.

use crate::{
    check::{examine, Remark},
    driver::{
        dt::{Config, Node},
        line::Lines,
        list::List,
        model::Model,
    },
};

impl Lines {
    #[deprecated = "renamed to union"]
    pub const fn and(self, other: Self) -> Self {
        self.union(other)
    }
}

impl<T: Copy, const N: usize> List<T, N> {
    #[deprecated = "renamed to with"]
    #[must_use]
    pub const fn and(self, item: T) -> Self {
        self.with(item)
    }
}

impl Config {
    #[deprecated = "use check::examine"]
    pub fn examine<N: Node>(
        node: &N,
        model: Option<&'static Model>,
        found: &mut dyn FnMut(Remark<'_>),
    ) -> Option<Self> {
        examine(node, model, found)
    }
}

pub mod in_dt {
    use crate::{
        check::spelling,
        driver::dt::{self, Config, Node, Unknown, Warning},
    };

    pub use crate::check::Remark as Finding;

    #[deprecated = "use check::examine"]
    pub fn unknown_properties<N: Node>(panel: &N, found: &mut dyn FnMut(Unknown<'_>)) {
        dt::unknown_properties(panel, &mut |unknown| found(spelling::complete(unknown)));
    }

    #[deprecated = "use check::examine"]
    pub fn warnings<N: Node>(node: &N, config: Option<&Config>, warn: &mut dyn FnMut(Warning<'_>)) {
        spelling::warnings(node, config, warn);
    }
}

pub mod in_sequence {
    use crate::driver::{
        sequence::{Action, Hardware, Interval, StepResult},
        units::{Instant, Micros},
    };

    #[deprecated = "use StepResult, which tells a fault from a supply that is kept on"]
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Outcome {
        Done,
        High,
        Failed,
    }

    #[deprecated = "implement spec::Hardware"]
    pub trait Board {
        fn now(&self) -> Instant;
        fn vcc_fell_at(&self) -> Instant;
        fn perform(&mut self, action: Action) -> Outcome;
        fn measured(&mut self, interval: Interval, time: Micros);
    }

    impl<T: Board> Hardware for T {
        fn now(&self) -> Instant {
            Board::now(self)
        }

        fn vcc_fell_at(&self) -> Instant {
            Board::vcc_fell_at(self)
        }

        fn perform(&mut self, action: Action) -> StepResult {
            match Board::perform(self, action) {
                Outcome::Done => StepResult::Done,
                Outcome::High if action == Action::ReadErr => StepResult::Fault,
                Outcome::High => StepResult::KeptOn,
                Outcome::Failed => StepResult::Failed,
            }
        }

        fn measured(&mut self, interval: Interval, time: Micros) {
            Board::measured(self, interval, time);
        }
    }
}
