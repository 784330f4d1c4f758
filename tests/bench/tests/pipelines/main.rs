// SPDX-License-Identifier: GPL-2.0

//! Hosts' own drivers, over the simulated hardware of `tests/fixture/pipeline`.

mod board;
mod catalogue;
mod graft;
mod overlays;
mod picture;
mod sequence;
mod spoil;
mod sweep;
mod tool;
mod tree;
