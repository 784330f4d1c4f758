// SPDX-License-Identifier: GPL-2.0

//! The tests of the library and the command, in one binary so that they link once.

mod analyser;
mod bad_input;
mod board;
mod check;
mod clocks;
mod command;
mod controllers;
mod datasheet;
mod drawing;
mod escapes;
mod faults;
mod fit;
mod ftrace;
mod hosts;
mod images;
mod import;
mod judge;
mod models;
mod output;
mod pattern;
mod probe;
mod readers;
mod released;
mod scopes;
mod script;
mod seeded;
mod series;
mod session;
mod sources;
mod trace;
mod vcd;
mod verdicts;
mod volts;
mod wired;
