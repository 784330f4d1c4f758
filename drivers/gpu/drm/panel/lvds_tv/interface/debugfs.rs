// SPDX-License-Identifier: GPL-2.0

//! The file in `Documentation/ABI/testing/debugfs-driver-panel-lvds-tv`.

use kernel::{
    prelude::*,
    seq_file::SeqFile,
    seq_print,
    str::CString,
    sync::Arc, //
};

use crate::{
    abstractions::{
        compat::core_str,
        debugfs::{
            self,
            Show, //
        },
        device, //
    },
    controller::{
        Controller,
        State, //
    },
    spec::{
        dt::Config,
        line::Line,
        sequence::Interval,
        units::Decimal, //
    }, //
};

pub(crate) type File = debugfs::File<Controller>;

pub(crate) fn register(panel: &Arc<Controller>) -> Result<File> {
    let device = device::name(&panel.dev)?;
    let name = CString::try_from_fmt(fmt!("panel_lvds_tv.{}", device.to_str()?))?;

    File::new(core_str(&name), panel.clone())
}

impl Show for Controller {
    fn show(&self, file: &SeqFile) {
        self.read(|state| show(&self.config, state, file));
    }
}

fn show(config: &Config, state: &State, file: &SeqFile) {
    let sequence = &state.sequence;
    let field = |name: &str, value: &dyn core::fmt::Display| {
        seq_print!(file, "{}", format_args!("{name}: {value}\n"));
    };

    field("model", &config.model.map_or("generic", |model| model.name));
    match &state.mode {
        Some(mode) => field("mode", mode),
        None => field("mode", &"unknown"),
    }
    field("state", &sequence.state());

    for line in config.plan.wired.iter() {
        let level = match line {
            Line::Reset => "on",
            Line::Release if !sequence.is_stuck(line) => match sequence.is_on(line) {
                true => "off",
                false => "on",
            },
            Line::Err if sequence.fault() => "fault",
            Line::Err => "ok",
            _ if sequence.is_stuck(line) => "stuck",
            _ if sequence.is_on(line) => "on",
            _ => "off",
        };

        field(line.name(), &level);
    }

    for (name, interval) in [
        ("T2", Interval::T2),
        ("T3", Interval::T3),
        ("T4", Interval::T4),
        ("T5", Interval::T5),
        ("T6", Interval::T6),
    ] {
        match state.board.intervals.last(interval) {
            Some(time) => field(name, &format_args!("{} ms", Decimal(time.0, 3))),
            None => field(name, &"not measured"),
        }
    }
}
