// SPDX-License-Identifier: GPL-2.0

//! Finds the device trees in a file that is compressed, or that holds several things.
//!
//! Boot images differ in their tables, but nearly all store a tree whole, either plain or in gzip.
//! So the file is searched for trees, and its format matters only where none is found.

use super::{
    blob::{self, Token, Tokens, MAGIC},
    directory, Tree, MAX_MIB,
};
use crate::input;
use flate2::bufread::GzDecoder;
use std::{fs::File, io::Read, path::Path};

/// The largest image that the command reads, and the most that it decompresses.
pub const MAX_IMAGE_MIB: u64 = 128;
/// The most trees in one file, and the most gzip streams and FIT images that are looked into.
const MAX_PARTS: usize = 256;
const MAX_NESTING: usize = 3;
/// How much of a file's start shows its format.
const HEAD: u64 = 64;
/// How much of a gzip stream is read to get that start.
const PROBE: u64 = 4096;

const GZIP: &[u8] = b"\x1f\x8b\x08";
const AMLOGIC: &[u8] = b"AML_";

/// Each compression that is not read: its magic number, and its program.
const COMPRESSIONS: [(&[u8], &str); 7] = [
    (b"\xfd7zXZ\0", "xz"),
    (b"\x5d\0\0", "lzma"),
    (b"\x28\xb5\x2f\xfd", "zstd"),
    (b"\x04\x22\x4d\x18", "lz4"),
    (b"\x02\x21\x4c\x18", "lz4"),
    (b"BZh", "bzip2"),
    (b"\x89LZO", "lzop"),
];

const DUMPIMAGE: &str = "list its parts with dumpimage -l FILE, and take the tree out with \
                         dumpimage -T flat_dt -p NUMBER -o board.dtb FILE";
const UNPACK_BOOTIMG: &str = "unpack it with unpack_bootimg --boot_img FILE, or look in the \
                              vendor_boot, dtb, dtbo or resource partition";
const BESIDE: &str = "give the DTB that the boot loader loads with it";

/// Each kind of image: the place and the value of its magic number, its name, and what to do if
/// no tree is found in it.
#[rustfmt::skip]
const IMAGES: [(usize, &[u8], &str, &str); 11] = [
    (0, &MAGIC, "a FIT image", DUMPIMAGE),
    (0, b"ANDROID!", "an Android boot image", UNPACK_BOOTIMG),
    (0, b"VNDRBOOT", "an Android boot image", UNPACK_BOOTIMG),
    (0, b"\xd7\xb7\xab\x1e", "an Android dtbo image", "unpack it with mkdtboimg dump FILE --decompress -b board.dtb"),
    (0, AMLOGIC, "an Amlogic multi-dtb image", "copy /sys/firmware/fdt from the running board"),
    (0, b"RSCE", "a Rockchip resource image", "unpack it with resource_tool --unpack --image=FILE"),
    (0, b"\x27\x05\x19\x56", "a U-Boot image", "unpack it with dumpimage -p NUMBER -o part FILE"),
    (0, b"\x3a\xff\x26\xed", "an Android sparse image", "unpack it with simg2img FILE raw.img"),
    (0, b"PK\x03\x04", "a zip archive", "unpack it with unzip FILE"),
    (0x24, b"\x18\x28\x6f\x01", "a kernel", BESIDE),
    (0x38, b"ARM\x64", "a kernel", BESIDE),
];

/// The name of the image that starts with `head`, and what to do with it.
fn kind(head: &[u8]) -> Option<(&'static str, &'static str)> {
    let is_at = |at, magic| {
        head.get(at..)
            .is_some_and(|rest: &[u8]| rest.starts_with(magic))
    };
    let found = IMAGES.iter().find(|image| is_at(image.0, image.1))?;
    Some((found.2, found.3))
}

fn compression(head: &[u8]) -> Option<&'static str> {
    Some(COMPRESSIONS.iter().find(|one| head.starts_with(one.0))?.1)
}

fn limit_mib(head: &[u8]) -> u64 {
    if kind(head).is_some() || compression(head).is_some() || head.starts_with(GZIP) {
        MAX_IMAGE_MIB
    } else {
        MAX_MIB
    }
}

/// Reads a file that may hold trees, or standard input for `-`. A directory is read as a DTB.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    if path.is_dir() {
        return directory::flatten(path);
    }
    let mut head = Vec::new();
    if path.is_file() {
        // The error comes again below.
        let _ = File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head));
    }
    input::read(path, limit_mib(&head))
}

/// Returns each compiled tree in `bytes`. A file that has none, and is no image, is returned as the
/// only piece, without its gzip.
pub fn unpack(bytes: &[u8]) -> Result<Vec<Vec<u8>>, String> {
    let mut search = Search {
        trees: Vec::new(),
        parts: 0,
        room: MAX_IMAGE_MIB << 20,
    };
    let inner = search.through(bytes, 0)?;
    let (file, trees) = (inner.as_deref().unwrap_or(bytes), search.trees);
    // A compressed kernel may have whole trees after it, but a compressed tree only looks like one.
    let is_sound = || !trees.is_empty() && trees.iter().all(|tree| Tree::parse(tree).is_ok());
    match (compression(file), kind(file)) {
        (Some(program), _) if !is_sound() => Err(format!(
            "compressed with {program}; unpack it with {program} -dc <FILE >board.dtb"
        )),
        _ if !trees.is_empty() => Ok(trees),
        (_, Some((name, remedy))) => Err(format!("{name} with no tree that can be read; {remedy}")),
        _ => Ok(vec![file.to_vec()]),
    }
}

struct Search {
    trees: Vec<Vec<u8>>,
    parts: usize,
    /// How many more bytes may be decompressed.
    room: u64,
}

impl Search {
    /// Adds the trees in `bytes`. If those start with gzip, returns what that holds.
    fn through(&mut self, bytes: &[u8], nesting: usize) -> Result<Option<Vec<u8>>, String> {
        let (mut rest, mut first) = (bytes, None);
        let mut fits = 0;
        while let Some(gap) = rest.iter().position(|&b| b == MAGIC[0] || b == GZIP[0]) {
            rest = &rest[gap..];
            let is_first = rest.len() == bytes.len();
            let mut length = 1;
            if rest.starts_with(&MAGIC) && (is_first || blob::is_header(rest)) {
                self.count()?;
                let tree = &rest[..blob::length(rest).min(rest.len())];
                if fits < MAX_NESTING && is_fit(tree)? {
                    fits += 1;
                } else if tree.len() as u64 > MAX_MIB << 20 {
                    return Err(format!("a tree is larger than the limit of {MAX_MIB} MiB"));
                } else {
                    // Linux has a bare root built in, for machines that give it no tree.
                    if is_first || !Tree::parse(tree).is_ok_and(|tree| tree.nodes().count() == 1) {
                        self.trees.push(tree.to_vec());
                    }
                    length = tree.len();
                }
            } else if rest.starts_with(GZIP) && nesting < MAX_NESTING {
                self.count()?;
                if let Some((inner, used)) = self.inflate(rest, is_first)? {
                    let innermost = self.through(&inner, nesting + 1)?.unwrap_or(inner);
                    first = first.or(is_first.then_some(innermost));
                    length = used;
                }
            }
            rest = &rest[length..];
        }
        Ok(first)
    }

    fn count(&mut self) -> Result<(), String> {
        self.parts += 1;
        match self.parts {
            ..=MAX_PARTS => Ok(()),
            _ => Err(format!("more than {MAX_PARTS} parts; give the tree alone")),
        }
    }

    /// Returns what the gzip stream at the start of `bytes` holds, and the stream's length.
    ///
    /// Unless it is `wanted` anyway, a stream that does not start with trees is passed over: it is
    /// a kernel or a RAM disk, or no stream at all.
    fn inflate(&mut self, bytes: &[u8], wanted: bool) -> Result<Option<(Vec<u8>, usize)>, String> {
        let mut head = Vec::new();
        // An error comes again below, if the stream matters.
        let _ = GzDecoder::new(bytes.take(PROBE))
            .take(HEAD)
            .read_to_end(&mut head);
        if !wanted && !head.starts_with(&MAGIC) && !head.starts_with(AMLOGIC) {
            return Ok(None);
        }
        let mib = limit_mib(&head);
        let room = self.room.min(mib << 20);
        let (mut rest, mut inner) = (bytes, Vec::new());
        loop {
            GzDecoder::new(&mut rest)
                .take(room + 1 - inner.len() as u64)
                .read_to_end(&mut inner)
                .map_err(|error| format!("damaged gzip data: {error}"))?;
            if inner.len() as u64 > room {
                return Err(format!("larger than the limit of {mib} MiB once unpacked"));
            }
            // A compressed file may be several streams on end.
            if !wanted || !rest.starts_with(GZIP) {
                self.room -= inner.len() as u64;
                return Ok(Some((inner, bytes.len() - rest.len())));
            }
            self.count()?;
        }
    }
}

/// Whether `tree` is U-Boot's FIT, which has trees inside it or after it.
///
/// Fails if one of those is compressed in a way that hides it from the search.
fn is_fit(tree: &[u8]) -> Result<bool, String> {
    let Ok(mut tokens) = Tokens::new(tree) else {
        return Ok(false);
    };
    let (mut depth, mut in_images, mut has_data) = (0, false, false);
    let (mut is_tree, mut is_hidden) = (false, false);
    while let Ok(token) = tokens.read() {
        match (token, depth) {
            (Token::Begin(name), _) => {
                depth += 1;
                match depth {
                    2 => in_images = name == "images",
                    3 => (is_tree, is_hidden) = (false, false),
                    _ => {}
                }
            }
            (Token::End, ..=1) => break,
            (Token::End, _) => depth -= 1,
            (Token::Property(name, value), 3) if in_images => match name {
                "data" | "data-offset" | "data-position" => has_data = true,
                "type" => is_tree = value == b"flat_dt\0",
                "compression" => is_hidden = value != b"none\0" && value != b"gzip\0",
                _ => {}
            },
            _ => {}
        }
        if is_tree && is_hidden {
            return Err(format!(
                "a FIT image with a tree that is compressed, and not with gzip; {DUMPIMAGE}"
            ));
        }
    }
    Ok(has_data)
}
