// SPDX-License-Identifier: GPL-2.0

//! The init process of the bench: runs the script in the device tree's `/chosen/bench,script`.
//!
//! Each command is reported to the kernel's log, so that the console has all events in order:
//! `guest: START END ok|failed COMMAND => RESULT`, with boot time in ns, after one
//! `guest: TIME out LINE` for each line of its output.

#![forbid(unsafe_code)]

mod display;
mod script;

use std::{
    fs::{self, File},
    io::{self, Write},
    sync::LazyLock,
};

use rustix::{
    mount::{mount, MountFlags},
    system::{reboot, RebootCommand},
    time::{clock_gettime, ClockId},
};

fn clock(id: ClockId) -> i64 {
    let time = clock_gettime(id);

    time.tv_sec * 1_000_000_000 + time.tv_nsec
}

fn now() -> i64 {
    clock(ClockId::Boottime)
}

fn log(line: &str) {
    static KMSG: LazyLock<File> =
        LazyLock::new(|| File::create("/dev/kmsg").expect("the kernel's log opens"));

    let line: String = line.chars().take(900).collect();
    (&*KMSG)
        .write_all(format!("<6>guest: {line}\n").as_bytes())
        .expect("the kernel's log takes a line");
}

fn main() -> io::Result<()> {
    for (kind, path) in [
        ("devtmpfs", "/dev"),
        ("proc", "/proc"),
        ("sysfs", "/sys"),
        ("debugfs", "/sys/kernel/debug"),
    ] {
        fs::create_dir_all(path)?;
        mount(kind, path, kind, MountFlags::empty(), "")?;
    }
    let tracing = "/sys/kernel/tracing";
    if fs::exists(tracing)? {
        mount("tracefs", tracing, "tracefs", MountFlags::empty(), "")?;
    }

    let text = fs::read_to_string("/sys/firmware/devicetree/base/chosen/bench,script")?;
    let mut shell = script::Shell::default();

    for line in text.split(['\0', '\n']) {
        shell.run(line);
    }
    Ok(reboot(RebootCommand::PowerOff)?)
}
