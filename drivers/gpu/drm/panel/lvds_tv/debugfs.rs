// SPDX-License-Identifier: GPL-2.0

//! The file in `Documentation/ABI/testing/debugfs-driver-panel-lvds-tv`.

use kernel::{
    debugfs::{
        self,
        Dir, //
    },
    fmt,
    prelude::*,
    str::CString,
    sync::Arc, //
};

use crate::{
    board::Board,
    controller::Controller,
    spec::{
        line::{
            Line,
            Lines, //
        },
        sequence::Sequence,
        units::Decimal, //
    }, //
};

/// The file, which keeps its directory in place.
pub(crate) type File = Pin<KBox<debugfs::File<Arc<Controller>>>>;

pub(crate) fn register(panel: &Arc<Controller>) -> Result<File> {
    let dir = Dir::new(&CString::try_from_fmt(fmt!(
        "panel_lvds_tv.{}",
        panel.dev.name()
    ))?);

    KBox::pin_init(
        dir.read_callback_file(c"state", panel.clone(), &read),
        GFP_KERNEL,
    )
}

fn read(panel: &Arc<Controller>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut result = Ok(());

    panel.with(&mut |sequence, board| result = show(sequence, board, f));
    result
}

fn show(sequence: &Sequence, board: &Board<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let config = board.config;

    writeln!(
        f,
        "model: {}",
        config.model.map_or("generic", |model| model.name)
    )?;
    match &board.record.mode {
        Some(mode) => writeln!(f, "mode: {mode}")?,
        None => writeln!(f, "mode: unknown")?,
    }
    writeln!(f, "state: {}", sequence.state())?;

    for line in (config.plan.wired - Lines::of(&[Line::Reset])).iter() {
        let level = match line {
            Line::Err if sequence.fault() => "fault",
            Line::Err => "ok",
            _ if sequence.is_stuck(line) => "stuck",
            _ if sequence.is_on(line) => "on",
            _ => "off",
        };

        writeln!(f, "{}: {level}", line.name())?;
    }

    for (number, time) in (2u32..).zip(board.record.measured) {
        match time {
            Some(time) => writeln!(f, "T{number}: {} ms", Decimal(time.0, 3))?,
            None => writeln!(f, "T{number}: not measured")?,
        }
    }
    Ok(())
}
