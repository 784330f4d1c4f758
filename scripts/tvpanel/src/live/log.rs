// SPDX-License-Identifier: GPL-2.0

//! Reads the kernel's log.

use super::sysfs;
use rustix::{
    fs::{open, Mode, OFlags},
    io::{read, Errno},
};

const KMSG: &str = "/dev/kmsg";

pub(super) struct Message {
    /// Its number, which is 0 for the first of a boot.
    pub number: u64,
    pub at_us: u64,
    /// Whether it is a warning or worse.
    pub complains: bool,
    pub text: String,
}

impl Message {
    fn parse(record: &str) -> Option<Message> {
        let (fields, text) = record.lines().next()?.split_once(';')?;
        let mut fields = fields.split(',').map(|field| field.parse::<u64>().ok());
        // Programs write to the log too, with a facility above the level's three bits.
        let level = fields.next()?.filter(|&priority| priority < 8)?;
        Some(Message {
            number: fields.next()??,
            at_us: fields.next()??,
            complains: level <= 4,
            text: text.into(),
        })
    }

    /// What it says of the device with this name, if it is about that one.
    pub fn about(&self, device: &str) -> Option<&str> {
        Some(self.text.split_once(&format!(" {device}: "))?.1)
    }
}

/// The kernel's own messages, the oldest first.
pub(super) fn messages() -> Result<Vec<Message>, String> {
    let failure = |error: Errno| sysfs::failure(KMSG, error.into());
    let file = open(KMSG, OFlags::RDONLY | OFlags::NONBLOCK, Mode::empty()).map_err(failure)?;
    let (mut messages, mut record) = (Vec::new(), [0; 8192]);
    loop {
        match read(&file, &mut record) {
            Ok(0) | Err(Errno::AGAIN) => return Ok(messages),
            Ok(size) => messages.extend(Message::parse(&String::from_utf8_lossy(&record[..size]))),
            // The record was overwritten before it could be read.
            Err(Errno::PIPE) => {}
            Err(error) => return Err(failure(error)),
        }
    }
}
