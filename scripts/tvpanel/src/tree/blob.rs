// SPDX-License-Identifier: GPL-2.0

//! The tokens of a flattened device tree, as chapter 5 of the Devicetree Specification has them.

use std::ffi::CStr;

pub const MAGIC: [u8; 4] = [0xd0, 0x0d, 0xfe, 0xed];
pub const HEADER_BYTES: usize = 40;
/// The longest name. The specification allows 31 characters, and real trees have up to about 100.
const MAX_NAME: usize = 1024;

pub const BEGIN_NODE: u32 = 1;
pub const END_NODE: u32 = 2;
pub const PROPERTY: u32 = 3;
const NOP: u32 = 4;
pub const END: u32 = 9;

/// One step through a tree.
pub enum Token<'a> {
    /// A node of this name opens. Its properties follow, and then its children.
    Begin(&'a str),
    /// A name and its value.
    Property(&'a str, &'a [u8]),
    /// The innermost open node closes.
    End,
}

/// What is still unread of a tree.
pub struct Tokens<'a> {
    structure: &'a [u8],
    strings: &'a [u8],
}

/// The message for a tree that breaks the format.
pub fn damaged(what: &str) -> String {
    format!("damaged device tree: {what}")
}

fn header_word(bytes: &[u8], place: usize) -> usize {
    let word = bytes.get(place * 4..).and_then(<[u8]>::first_chunk);
    word.map_or(0, |&word| u32::from_be_bytes(word) as usize)
}

/// The length that the tree at the start of `bytes` claims.
pub fn length(bytes: &[u8]) -> usize {
    header_word(bytes, 1).max(HEADER_BYTES)
}

/// Whether the magic number at the start of `bytes` opens a tree, be it a truncated one. Kernels
/// and boot loaders also have that number in their code.
pub fn is_header(bytes: &[u8]) -> bool {
    let is_version = |place| matches!(header_word(bytes, place), 16 | 17);
    bytes.len() < HEADER_BYTES || is_version(5) && is_version(6)
}

/// The name that starts at `offset`, and ends at a zero byte.
fn name_at(bytes: &[u8], offset: usize) -> Result<&str, String> {
    let name = bytes
        .get(offset..)
        .and_then(|rest| CStr::from_bytes_until_nul(rest.get(..MAX_NAME).unwrap_or(rest)).ok())
        .ok_or_else(|| damaged("a name lies outside its block, or has no end"))?;
    name.to_str().map_err(|_| damaged("a name is not text"))
}

impl<'a> Tokens<'a> {
    /// Reads the header. Refuses what is no device tree, and blocks that lie outside it.
    pub fn new(bytes: &'a [u8]) -> Result<Self, String> {
        if !bytes.starts_with(&MAGIC) {
            return Err("not a compiled device tree; compile a source file with dtc -O dtb".into());
        }
        let word = |place| header_word(bytes, place);
        let (length, total) = (bytes.len(), length(bytes));
        if length < total {
            return Err(format!("truncated device tree: {length} of {total} bytes"));
        }
        let block = |offset, size| {
            bytes[..total]
                .get(offset..)
                .and_then(|rest: &[u8]| rest.get(..size))
                .ok_or_else(|| damaged("the header's blocks do not fit the file"))
        };
        Ok(Self {
            structure: block(word(2), word(9))?,
            strings: block(word(3), word(8))?,
        })
    }

    /// The next token. Call it only until the root has closed.
    pub fn read(&mut self) -> Result<Token<'a>, String> {
        loop {
            match self.word()? {
                BEGIN_NODE => {
                    let name = name_at(self.structure, 0)?;
                    self.take(name.len() + 1)?;
                    return Ok(Token::Begin(name));
                }
                PROPERTY => {
                    let (length, offset) = (self.word()?, self.word()?);
                    let name = name_at(self.strings, offset as usize)?;
                    return Ok(Token::Property(name, self.take(length as usize)?));
                }
                END_NODE => return Ok(Token::End),
                // Boot loaders leave these where they delete something.
                NOP => {}
                other => return Err(damaged(&format!("unexpected token {other:#x}"))),
            }
        }
    }

    /// Takes `length` bytes, and the padding up to the next word.
    fn take(&mut self, length: usize) -> Result<&'a [u8], String> {
        let (taken, rest) = length
            .checked_next_multiple_of(4)
            .and_then(|padded| self.structure.split_at_checked(padded))
            .ok_or_else(|| damaged("it ends inside a node"))?;
        self.structure = rest;
        Ok(&taken[..length])
    }

    fn word(&mut self) -> Result<u32, String> {
        let word = self.take(4)?;
        Ok(u32::from_be_bytes([word[0], word[1], word[2], word[3]]))
    }
}
