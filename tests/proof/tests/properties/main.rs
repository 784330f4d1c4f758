// SPDX-License-Identifier: GPL-2.0

//! Properties of the arithmetic, the solver and the parser, against wide or brute-force arithmetic.
//!
//! A failure prints its smallest input. `PROPTEST_RNG_SEED` sets the seed.

mod dimming;
mod findings;
mod inputs;
mod models;
mod parse;
mod solver;
mod timing;
mod units;
mod windows;
