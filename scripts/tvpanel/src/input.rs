// SPDX-License-Identifier: GPL-2.0

//! Reads files, and undoes what editors, Windows and terminals do to text.

use std::{
    fs::File,
    io::{self, Read},
    path::Path,
};

/// Reads a file, or standard input for `-`, refusing more than `max_mib` mebibytes.
pub fn read(path: &Path, max_mib: u64) -> Result<Vec<u8>, String> {
    let max = max_mib << 20;
    let too_big = || format!("larger than the limit of {max_mib} MiB");
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(|error| error.to_string())?;
        if file.metadata().is_ok_and(|about| about.len() > max) {
            return Err(too_big());
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    match source.take(max + 1).read_to_end(&mut bytes) {
        Ok(0) => Err("the file is empty".into()),
        Ok(length) if length as u64 > max => Err(too_big()),
        Ok(_) => Ok(bytes),
        Err(error) => Err(error.to_string()),
    }
}

/// Decodes UTF-8 or UTF-16 into lines that end in `\n`, free of terminal control codes.
pub fn text(bytes: &[u8]) -> String {
    text_with_tabs(bytes).replace('\t', " ")
}

/// Does what [`text`] does, but keeps tabs, which may separate the columns of a table.
pub fn text_with_tabs(bytes: &[u8]) -> String {
    match utf16_order(bytes) {
        Some(order) => clean(&from_utf16(bytes, order)),
        None => clean(&String::from_utf8_lossy(bytes)),
    }
}

/// Ends each line with `\n`, and takes out terminal control codes.
pub(crate) fn clean(decoded: &str) -> String {
    let mut clean = String::with_capacity(decoded.len() + 1);
    let mut chars = decoded.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '\x1b' => match chars.next() {
                Some('[') => _ = chars.find(|c| ('@'..='~').contains(c)),
                Some(']') => _ = chars.find(|c| matches!(c, '\x07' | '\\' | '\n')),
                _ => {}
            },
            '\r' if matches!(chars.peek(), Some('\r' | '\n')) => {}
            '\r' | '\n' => clean.push('\n'),
            '\t' => clean.push(c),
            '\u{a0}' | '\u{202f}' => clean.push(' '),
            c if c.is_control() || matches!(c, '\u{feff}' | '\u{200b}') => {}
            c => clean.push(c),
        }
    }
    if !clean.ends_with('\n') {
        clean.push('\n');
    }
    clean
}

/// Makes a unit of UTF-16 from its two bytes.
pub(crate) type ByteOrder = fn([u8; 2]) -> u16;

/// The byte order of a text that starts with `bytes`, if it is UTF-16.
pub(crate) fn utf16_order(bytes: &[u8]) -> Option<ByteOrder> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some(u16::from_be_bytes),
        _ => None,
    }
}

pub(crate) fn from_utf16(bytes: &[u8], order: ByteOrder) -> String {
    let units = bytes.chunks_exact(2).map(|pair| order([pair[0], pair[1]]));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}
