// SPDX-License-Identifier: GPL-2.0

//! Keeps the names in a file, and of a file, from steering the terminal or forging a line.

use std::borrow::Cow;

/// Whether `c` is a control code, parts lines, or changes the direction of the text.
fn is_control(c: char) -> bool {
    c.is_control()
        || matches!(
            c,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}'
        )
        || matches!(c, '\u{2066}'..='\u{2069}')
}

fn replace<'a>(text: &'a str, kept: &str, with: fn(char) -> String) -> Cow<'a, str> {
    let is_escaped = |c| is_control(c) && !kept.contains(c);
    if !text.contains(is_escaped) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_escaped(c) {
            safe += &with(c);
        } else {
            safe.push(c);
        }
    }
    safe.into()
}

/// As C, the shell and device-tree source would write the bytes of `c`.
fn as_bytes(c: char) -> String {
    c.to_string().as_bytes().escape_ascii().to_string()
}

/// Escapes each control character of what must stay on one line.
pub fn line(text: &str) -> Cow<'_, str> {
    replace(text, "", as_bytes)
}

/// Escapes each control character but newlines and tabs.
pub fn text(text: &str) -> Cow<'_, str> {
    replace(text, "\n\t", as_bytes)
}

/// Escapes the control characters that JSON allows in a string. Its value stays the same.
pub fn json(text: &str) -> Cow<'_, str> {
    replace(text, "\n", |c| format!("\\u{:04x}", u32::from(c)))
}
