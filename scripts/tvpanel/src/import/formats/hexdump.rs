// SPDX-License-Identifier: GPL-2.0

//! Finds an EDID in hex, as `xxd`, `hexdump`, `i2cdump`, `xrandr` and C arrays have it.

use super::edid::HEADER;

/// The bytes on a line of a dump that has offsets. What follows them is the same as text.
const ROW: usize = 16;
/// More than any EDID has.
const MAX_BYTES: usize = 1 << 16;

/// Splits a line into its offset, if it has one, and its bytes.
fn row(line: &str) -> (Option<usize>, Vec<u8>) {
    // An array or a registry's value may start on the line that names it.
    let line = line.split('|').next().unwrap_or(line);
    let start = ["hex:", "{", "["].into_iter().find_map(|mark| {
        line.split_once(mark)
            .filter(|(_, rest)| rest.contains("00"))
    });
    let line = start
        .filter(|(before, _)| !before.trim_end().contains(": "))
        .map_or(line, |(_, rest)| rest);
    let words = line
        .split([' ', ',', ';', '\\', '}', ']', '"'])
        .filter(|word| !word.is_empty());
    let mut words = words
        .map(|word| {
            word.trim_start_matches("0x")
                .trim_start_matches("0X")
                .trim_start_matches('x')
        })
        .peekable();

    let first = words.next().unwrap_or("");
    let is_longer = words
        .peek()
        .is_some_and(|next| next.len() < first.len() && first.len() <= 8);
    let number = first
        .strip_suffix(':')
        .or((is_longer || first.len() == 7).then_some(first));
    let offset = number.and_then(|number| usize::from_str_radix(number, 16).ok());
    let words = number.is_none().then_some(first).into_iter().chain(words);
    let groups = words.map_while(|word| hex::decode(word.replace([':', '-'], "")).ok());
    let limit = if offset.is_some() { ROW } else { MAX_BYTES };
    (offset, groups.flatten().take(limit).collect())
}

/// Returns the EDIDs in `text` one after the other, if it has any.
pub(super) fn edids(text: &str) -> Option<Vec<u8>> {
    // Plain hexdump prints 16-bit words, in which the bytes of each pair change places.
    let swapped = |bytes: &[u8]| {
        bytes
            .chunks(2)
            .flat_map(|pair| pair.iter().rev().copied())
            .collect::<Vec<_>>()
    };
    let find = |bytes: &[u8], header: &[u8]| {
        bytes
            .windows(header.len())
            .position(|window| window == header)
    };
    let from_header = |mut bytes: Vec<u8>| match find(&bytes, &HEADER) {
        Some(start) => Some(bytes.split_off(start)),
        None => Some(swapped(&bytes)).filter(|bytes| bytes.starts_with(&HEADER)),
    };
    let (mut earlier, mut bytes, mut repeats) = (Vec::new(), Vec::new(), false);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        // A star stands for rows like the last, up to the next offset.
        if line.trim() == "*" {
            repeats = true;
            continue;
        }
        let (mut offset, mut row) = row(line);
        if repeats && offset.is_none() {
            (offset, row) = (usize::from_str_radix(line.trim(), 16).ok(), Vec::new());
        }
        let end = offset
            .filter(|_| std::mem::take(&mut repeats))
            .unwrap_or(0)
            .min(MAX_BYTES);
        while (ROW..end).contains(&bytes.len()) {
            bytes.extend_from_within(bytes.len() - ROW..);
        }
        // Whatever came before the header's own row was not part of the dump.
        if [HEADER.to_vec(), swapped(&HEADER)]
            .iter()
            .any(|header| row.starts_with(header))
        {
            earlier.extend(
                from_header(std::mem::take(&mut bytes))
                    .into_iter()
                    .flatten(),
            );
        }
        bytes.extend(row);
        if earlier.len() + bytes.len() > MAX_BYTES {
            break;
        }
    }
    earlier.extend(from_header(bytes).into_iter().flatten());
    Some(earlier).filter(|bytes| !bytes.is_empty())
}
