// SPDX-License-Identifier: GPL-2.0

//! A serialiser, a cable and a panel's receiver, which share nothing with the tool.
//!
//! The slots are transcribed from the kernel's `lvds-data-mapping.yaml`. The bench's scenarios
//! include this file too.

/// What each of the seven slots of each pair carries.
fn slots(mapping: &str) -> &'static [&'static str] {
    const VESA: [&str; 5] = [
        "G0 R5 R4 R3 R2 R1 R0",
        "B1 B0 G5 G4 G3 G2 G1",
        "DE VS HS B5 B4 B3 B2",
        "-- B7 B6 G7 G6 R7 R6",
        "-- B9 B8 G9 G8 R9 R8",
    ];
    match mapping {
        "jeida-18" => &VESA[..3],
        "vesa-24" => &VESA[..4],
        "vesa-30" => &VESA,
        "jeida-24" => &[
            "G2 R7 R6 R5 R4 R3 R2",
            "B3 B2 G7 G6 G5 G4 G3",
            "DE VS HS B7 B6 B5 B4",
            "-- B1 B0 G1 G0 R1 R0",
        ],
        "jeida-30" => &[
            "G4 R9 R8 R7 R6 R5 R4",
            "B5 B4 G9 G8 G7 G6 G5",
            "DE VS HS B9 B8 B7 B6",
            "-- B3 B2 G3 G2 R3 R2",
            "-- B1 B0 G1 G0 R1 R0",
        ],
        _ => panic!("no mapping {mapping}"),
    }
}

/// The bits of one colour.
pub fn depth(mapping: &str) -> u32 {
    mapping[mapping.len() - 2..].parse::<u32>().unwrap() / 3
}

/// Calls `visit` with each slot's pair, its place there, and its two letters.
fn each_slot(mapping: &str, mut visit: impl FnMut(usize, usize, &[u8])) {
    for (pair, names) in slots(mapping).iter().enumerate() {
        for (slot, name) in names.as_bytes().chunks(3).enumerate() {
            visit(pair, slot, &name[..2]);
        }
    }
}

/// The colour and the bit of a slot such as `G3`.
fn colour_bit(name: &[u8]) -> Option<(usize, u8)> {
    let colour = b"RGB".iter().position(|&letter| letter == name[0])?;
    Some((colour, name[1] - b'0'))
}

pub type Rgb = [u16; 3];

/// A frame buffer, or a picture from a file.
pub struct Image {
    pub width: usize,
    pub height: usize,
    /// The bits of one colour.
    pub bits: u32,
    pub pixels: Vec<Rgb>,
}

impl Image {
    pub fn at(&self, x: usize, y: usize) -> Rgb {
        self.pixels[y * self.width + x]
    }
}

/// What a receiver makes of a pair that is not connected, or connected the wrong way round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pair {
    Low,
    High,
    Inverted,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    /// The host sends this mapping, and the panel takes that.
    Mappings(&'static str, &'static str),
    /// The link and the pair count from 0.
    Pair(usize, usize, Pair),
    LinkLost(usize),
    LinksSwapped,
    RedBlue,
    /// The picture starts this many pixels late.
    Shifted(usize),
    /// This many lines are missing at the bottom.
    Cut(usize),
    /// The panel takes 16 for black and 235 for white.
    Clipped,
}

/// A frame buffer, and the way from it to the glass.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub sent: &'a Image,
    /// What the tree says.
    pub mapping: &'static str,
    pub links: usize,
    pub fault: Fault,
}

impl Link<'_> {
    /// What the panel shows at this place, with the frame buffer's number of bits.
    pub fn shown(&self, x: usize, y: usize) -> Rgb {
        let (host, panel) = match self.fault {
            Fault::Mappings(host, panel) => (host, panel),
            _ => (self.mapping, self.mapping),
        };
        let x = match self.fault {
            Fault::Shifted(late) if x < late => return [0; 3],
            Fault::Cut(lines) if y + lines >= self.sent.height => return [0; 3],
            Fault::Shifted(late) => x - late,
            Fault::LinksSwapped => x + 1 - 2 * (x % 2),
            _ => x,
        };
        // The panel takes its timing from the first link.
        let link = x % self.links;
        let (_, enabled) = receive(panel, self.cable(host, x - link, y));
        let (pixel, _) = receive(panel, self.cable(host, x, y));

        let (bits, spare) = (self.sent.bits, self.sent.bits - depth(panel));
        let full = f64::from((1 << bits) - 1);
        let mut pixel = pixel.map(|level| (level << spare) | (level >> (depth(panel) - spare)));
        match self.fault {
            _ if !enabled => pixel = [0; 3],
            Fault::RedBlue => pixel.reverse(),
            Fault::Clipped => {
                let step = f64::from(1 << (bits - 8));
                let share = |level| (f64::from(level) - 16.0 * step) * full / (219.0 * step);
                pixel = pixel.map(|level| share(level).clamp(0.0, full) as u16);
            }
            _ => {}
        }
        pixel
    }

    /// The seven bits of each pair that reach the panel for one pixel.
    fn cable(&self, host: &str, x: usize, y: usize) -> [u8; 5] {
        let spare = self.sent.bits - depth(host);
        let mut pairs = serialise(host, self.sent.at(x, y).map(|level| level >> spare));
        match self.fault {
            Fault::LinkLost(link) if link == x % self.links => pairs = [0; 5],
            Fault::Pair(link, pair, how) if link == x % self.links => {
                pairs[pair] = match how {
                    Pair::Low => 0,
                    Pair::High => 0x7f,
                    Pair::Inverted => pairs[pair] ^ 0x7f,
                }
            }
            _ => {}
        }
        pairs
    }
}

fn serialise(mapping: &str, pixel: Rgb) -> [u8; 5] {
    let mut pairs = [0; 5];
    each_slot(mapping, |pair, slot, name| {
        let colour = colour_bit(name).is_some_and(|(colour, bit)| (pixel[colour] >> bit) & 1 == 1);
        pairs[pair] |= u8::from(colour || name == b"DE") << slot;
    });
    pairs
}

/// Returns the pixel, and whether data enable is high.
fn receive(mapping: &str, pairs: [u8; 5]) -> (Rgb, bool) {
    let (mut pixel, mut enabled) = ([0; 3], false);
    each_slot(mapping, |pair, slot, name| {
        let level = (pairs[pair] >> slot) & 1;
        match colour_bit(name) {
            Some((colour, bit)) => pixel[colour] |= u16::from(level) << bit,
            None => enabled |= name == b"DE" && level == 1,
        }
    });
    (pixel, enabled)
}
