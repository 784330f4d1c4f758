// SPDX-License-Identifier: GPL-2.0

//! Completes a piece of device-tree source, so that `dtc` takes it without the files around it.
//!
//! Each label that is defined elsewhere gets an empty node, and each macro that is defined
//! elsewhere gets a number that stands for its text.

use crate::panel::StatedVideo;
use std::collections::{BTreeSet, HashMap, HashSet};

/// The number that stands for the first macro. No figure or phandle is as large.
pub(super) const FIRST_MACRO: u32 = 0xfe00_0000;
/// The most labels and macros that are stood in for. `dtc` is slow with many more.
const MAX_NAMES: usize = 4096;
const DIRECTIVES: [&str; 9] = [
    "include", "define", "undef", "if", "ifdef", "ifndef", "elif", "else", "endif",
];

/// Whether `text` looks like device-tree source.
pub(crate) fn is_source(text: &str) -> bool {
    let has_node = text.contains('{')
        && ["compatible", "hactive"]
            .iter()
            .any(|name| text.contains(name));
    text.contains("/dts-v1/") || has_node
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// The length of the start of `text` that ends with `end`, or else of all of it.
fn through(text: &str, skip: usize, end: &str) -> usize {
    text[skip..]
        .find(end)
        .map_or(text.len(), |at| skip + at + end.len())
}

/// The length of the string that `text` starts with, in which a backslash hides a quote.
fn string(text: &str) -> usize {
    let mut hidden = true;
    let closes = |c| {
        let is_end = c == '"' && !hidden;
        hidden = c == '\\' && !hidden;
        is_end
    };
    text.find(closes).map_or(text.len(), |at| at + 1)
}

/// The length of the parentheses that `text` starts with, or 0.
fn parentheses(text: &str) -> usize {
    let mut depth = 0;
    let closes = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth <= 0
    };
    let end = text
        .starts_with('(')
        .then(|| text.find(closes).map_or(text.len(), |at| at + 1));
    end.unwrap_or(0)
}

#[derive(Default)]
struct Completer<'a> {
    text: String,
    defines: HashMap<&'a str, &'a str>,
    macros: Vec<String>,
    /// The place of each macro among those.
    places: HashMap<&'a str, usize>,
    defined: HashSet<&'a str>,
    used: BTreeSet<String>,
    depth: usize,
    in_cells: bool,
    /// Whether a statement at the top is under way, and whether it had to be put into the root.
    statement: Option<bool>,
}

/// Returns source that compiles alone, with the same line numbers, and the macros' texts.
pub(crate) fn complete(text: &str) -> Result<(String, Vec<String>), String> {
    let text = text.replace(['“', '”'], "\"");
    let mut completer = Completer::default();
    let mut rest = &text[..];
    while let Some(first) = rest.chars().next() {
        rest = &rest[completer.take(rest, first)..];
        if completer.used.len() + completer.macros.len() > MAX_NAMES {
            return Err(format!(
                "more than {MAX_NAMES} labels and macros; give the panel's node alone"
            ));
        }
    }
    let outside = completer
        .used
        .iter()
        .filter(|label| !completer.defined.contains(label.as_str()));
    let stubs: Vec<_> = outside
        .map(|label| format!("{label}: {label} {{ }}; "))
        .collect();
    Ok((
        format!(
            "/dts-v1/; / {{ elsewhere {{ {}}}; }}; {}",
            stubs.concat(),
            completer.text
        ),
        completer.macros,
    ))
}

impl<'a> Completer<'a> {
    /// Deals with what `rest` starts with, and returns the length of that.
    fn take(&mut self, rest: &'a str, first: char) -> usize {
        if let Some(length) = self.ignored(rest) {
            self.text.push(' ');
            self.text.extend(rest[..length].matches('\n'));
            return length;
        }
        if self.depth == 0 && self.statement.is_none() && !first.is_whitespace() {
            // Only the root and references to nodes may stand at the top, after any labels.
            let after_label = rest.trim_start_matches(is_word).strip_prefix(':');
            let is_loose = !after_label
                .unwrap_or(rest)
                .trim_start()
                .starts_with(['/', '&']);
            self.text += if is_loose { "/ { " } else { "" };
            self.statement = Some(is_loose);
        }
        let word = rest.find(|c| !is_word(c)).unwrap_or(rest.len());
        let length = match first {
            '"' => string(rest),
            '&' => return self.reference(rest),
            _ if self.in_cells && (first == '(' || word > 0) => return self.cell(rest, word),
            // Outside cells, a macro stands for a string or for whole properties. No panel needs those.
            _ if first.is_ascii_uppercase() && self.text.trim_end().ends_with('=') => {
                self.text += "\"\"";
                return word + parentheses(&rest[word..]);
            }
            _ if word > 0 && rest[word..].starts_with('(') => {
                let length = word + parentheses(&rest[word..]);
                self.text.extend(rest[..length].matches('\n'));
                return length + usize::from(rest[length..].starts_with(';'));
            }
            _ => word.max(first.len_utf8()),
        };
        self.text += &rest[..length];
        match first {
            '<' | '>' => self.in_cells = first == '<',
            '{' => self.depth += 1,
            '}' => self.depth = self.depth.saturating_sub(1),
            ';' if self.depth == 0 && self.statement.take() == Some(true) => self.text += " };",
            _ if word > 0 && rest[word..].starts_with(':') => {
                _ = self.defined.insert(&rest[..word])
            }
            _ => {}
        }
        length
    }

    /// The length of the comment or directive that `rest` starts with, if it does.
    fn ignored(&mut self, rest: &'a str) -> Option<usize> {
        let name = rest
            .strip_prefix('#')
            .map(|name| name.trim_start_matches(' '));
        let name = name.and_then(|name| name.split(|c| !is_word(c) && c != '-').next());
        if name.is_some_and(|name| DIRECTIVES.contains(&name)) {
            let mut length = through(rest, 0, "\n");
            if let ["#define", name, value, ..] =
                rest[..length].split_whitespace().collect::<Vec<_>>()[..]
            {
                self.defines.insert(name, value);
            }
            while rest[..length].ends_with("\\\n") && length < rest.len() {
                length = through(rest, length, "\n");
            }
            return Some(length);
        }
        let spans = [
            ("/*", "*/"),
            ("//", "\n"),
            ("/include/", "\n"),
            ("/dts-v1/", ";"),
            ("/plugin/", ";"),
            ("/memreserve/", ";"),
        ];
        let (start, end) = spans.into_iter().find(|span| rest.starts_with(span.0))?;
        Some(through(rest, start.len(), end))
    }

    fn reference(&mut self, rest: &'a str) -> usize {
        let (length, label) = if rest.starts_with("&{") {
            let length = through(rest, 0, "}");
            (length, rest[2..length].replace(|c| !is_word(c), "_"))
        } else {
            let length = rest[1..]
                .find(|c| !is_word(c))
                .map_or(rest.len(), |at| at + 1);
            (length, rest[1..length].into())
        };
        if rest.starts_with("&{/}") && self.depth == 0 {
            self.text.push('/');
        } else {
            self.text += &format!("&{label}");
            self.used.insert(label);
        }
        length
    }

    /// Deals with one cell, whose first `word` bytes are a number or a name.
    fn cell(&mut self, rest: &'a str, word: usize) -> usize {
        let length = word + parentheses(&rest[word..]);
        let cell = &rest[..length];
        let is_plain = |text: &str| {
            let mut words = text.split(|c| !is_word(c));
            words.all(|word| !word.starts_with(|c: char| !c.is_ascii_digit()))
        };
        let value = self.defines.get(cell).copied().unwrap_or(cell);
        if is_plain(value) {
            self.text += value;
        } else if let Some(format) = StatedVideo::bus_format(cell) {
            self.text += &format.to_string();
        } else {
            let place = *self.places.entry(cell).or_insert_with(|| {
                self.macros.push(cell.into());
                self.macros.len() - 1
            });
            self.text += &(FIRST_MACRO + place as u32).to_string();
        }
        length
    }
}
