// SPDX-License-Identifier: GPL-2.0

//! Completes a piece of preprocessed source, so that `dtc` takes it without the files around it.
//!
//! Each label that is defined elsewhere gets an empty node, and each macro that is defined
//! elsewhere gets a number that stands for its text.

use super::syntax::{
    is_name, is_word, names, parentheses, quoted, reference, span, through, uncommented,
};
use crate::{panel::StatedVideo, tree::cpp};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The number that stands for the first macro. No figure or phandle is as large.
pub(super) const FIRST_MACRO: u32 = 0xfe00_0000;
/// The most labels and macros that are stood in for. `dtc` is slow with many more.
const MAX_NAMES: usize = 4096;

/// Source that compiles alone.
#[derive(Default)]
pub struct Completed {
    /// The source, which keeps the numbers of its lines.
    pub text: String,
    /// The text that each number from `FIRST_MACRO` on stands for.
    pub macros: Vec<String>,
    /// The macros that stood for a string or for whole properties, and were left out.
    pub dropped: BTreeSet<String>,
    /// The files that were still to be included, and were left out.
    pub unread: BTreeSet<String>,
    /// Whether a label is given twice.
    pub repeats_label: bool,
}

/// The text that `cell` stands for, if it is the number of one of `macros`.
pub(super) fn macro_text(macros: &[String], cell: u32) -> Option<&str> {
    Some(macros.get(cell.checked_sub(FIRST_MACRO)? as usize)?)
}

/// Source that makes the node at `path`, unless that is there.
fn make(path: &str) -> String {
    let steps = path.split('/').filter(|step| !step.is_empty());
    let opened: String = steps.clone().map(|step| format!("{step} {{ ")).collect();
    format!("/ {{ {opened}{}}}; ", "}; ".repeat(steps.count()))
}

#[derive(Default)]
struct Completer<'a> {
    done: Completed,
    /// The place of each macro among those that are done.
    places: HashMap<String, usize>,
    defined: HashSet<&'a str>,
    /// Each `&label` and `&{/path}` in a value.
    used: BTreeSet<&'a str>,
    depth: usize,
    in_value: bool,
    in_cells: bool,
    /// Where the `/bits/` of the cells at hand starts in the output.
    bits: Option<usize>,
    /// What closes the statement at the top, while one is under way.
    closing: Option<&'static str>,
}

/// Completes `text`, in which `cpp` has left nothing to do but to include missing files.
pub fn complete(text: &str) -> Result<Completed, String> {
    let text = uncommented(text);
    let mut completer = Completer::default();
    completer.put("/dts-v1/; / { elsewhere { }; };\n# 1 \"<stdin>\"\n");
    let mut rest = &text[..];
    while let Some(first) = rest.chars().next() {
        rest = &rest[completer.take(rest, first)..];
        if completer.used.len() + completer.done.macros.len() > MAX_NAMES {
            return Err(format!(
                "more than {MAX_NAMES} labels and macros; give the panel's node alone"
            ));
        }
    }
    for reference in completer.used {
        completer.done.text += &match reference.strip_prefix("&{") {
            Some(path) => make(path.trim_end_matches('}')),
            None if completer.defined.contains(&reference[1..]) => continue,
            None => format!(
                "/ {{ elsewhere {{ {0}: {0} {{ }}; }}; }}; ",
                &reference[1..]
            ),
        };
    }
    Ok(completer.done)
}

impl<'a> Completer<'a> {
    fn put(&mut self, text: &str) -> usize {
        self.done.text += text;
        text.len()
    }

    /// Leaves `text` out, all but the ends of its lines.
    fn skip(&mut self, text: &str) -> usize {
        self.done.text.extend(text.matches('\n'));
        text.len()
    }

    /// Deals with what `rest` starts with, and returns the length of that.
    fn take(&mut self, rest: &'a str, first: char) -> usize {
        if first.is_whitespace() {
            return self.put(&rest[..span(rest, char::is_whitespace)]);
        }
        if let Some(length) = self.directive(rest) {
            return length;
        }
        let word = span(rest, is_word);
        match first {
            '"' | '\'' => return self.put(&rest[..quoted(rest)]),
            _ if word > 0 && rest[word..].starts_with(':') => return self.label(rest, word),
            ';' => (self.in_value, self.in_cells, self.bits) = (false, false, None),
            _ if self.in_value => return self.value(rest, first, word),
            '=' => self.in_value = true,
            '{' => self.depth += 1,
            '}' => self.depth = self.depth.saturating_sub(1),
            _ => return self.statement(rest, first, word),
        }
        self.put(&rest[..1]);
        if first == ';' && self.depth == 0 {
            let closing = self.closing.take().unwrap_or("");
            self.put(closing);
        }
        1
    }

    /// Deals with the directive or the marker of `cpp`'s that `rest` starts with, if it does.
    fn directive(&mut self, rest: &'a str) -> Option<usize> {
        let line = || &rest[..through(rest, 0, "\n")];
        let is_marker = |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit());
        if rest.strip_prefix("# ").is_some_and(is_marker) {
            return Some(self.put(line()));
        }
        let directive = cpp::directive(rest);
        if directive == Some("include") || rest.starts_with("/include/") {
            // Source may follow the name, on the same line.
            let mut parts = rest.split_inclusive(['"', '<', '>', '\n']);
            let start = parts.next().unwrap_or(rest);
            let name = parts.next().filter(|_| !start.ends_with('\n'));
            let bare = name.map(|name| name.trim_end_matches(['"', '>', '\n']));
            self.done.unread.extend(bare.map(String::from));
            return Some(self.skip(&rest[..start.len() + name.map_or(0, str::len)]));
        }
        let mut headers = ["/dts-v1/", "/plugin/", "/memreserve/"].into_iter();
        let length = match directive {
            Some(_) => line().len(),
            None if rest.starts_with("/omit-if-no-ref/") && self.depth > 0 => 16,
            None => through(rest, headers.find(|one| rest.starts_with(one))?.len(), ";"),
        };
        Some(self.skip(&rest[..length]))
    }

    fn label(&mut self, rest: &'a str, word: usize) -> usize {
        let (label, after) = (&rest[..word], rest[word + 1..].trim_start());
        self.done.repeats_label |= !self.defined.insert(label);
        if self.depth == 0 && self.closing.is_none() && after.starts_with('&') {
            // This is another name for the node that the reference names.
            self.skip(&rest[..rest.len() - after.len()]);
            return rest.len() - after.len() + self.top(after, &rest[..=word]);
        }
        self.enter_root();
        self.put(&rest[..=word])
    }

    /// Only the root and references to nodes may stand at the top, so all else goes into the root.
    fn enter_root(&mut self) {
        if self.depth == 0 && self.closing.is_none() {
            self.put("/ { ");
            self.closing = Some(" };");
        }
    }

    /// Deals with a part of a statement that is no value.
    fn statement(&mut self, rest: &'a str, first: char, word: usize) -> usize {
        let name = &rest[..span(rest, is_name)];
        let after = rest[name.len()..].trim_start();
        let is_macro = name.len() == word
            && word > 0
            && (after.starts_with('(')
                || !name.contains(char::is_lowercase) && !after.starts_with(['=', ';', '{']));
        if is_macro {
            self.done.dropped.insert(name.into());
            let after = after[parentheses(after)..].trim_start_matches([' ', '\t']);
            let after = after.strip_prefix(';').unwrap_or(after);
            return self.skip(&rest[..rest.len() - after.len()]);
        }
        if self.depth == 0 && self.closing.is_none() && matches!(first, '/' | '&') {
            return self.top(rest, "");
        }
        self.enter_root();
        if !name.is_empty() && after.starts_with('{') {
            // A node that is already there may be given a child or a property twice.
            self.put(&format!("{name} {{ }}; "));
        }
        let mut keywords = ["/delete-node/", "/delete-property/"].into_iter();
        let keyword = keywords.find(|keyword| rest.starts_with(keyword));
        self.put(keyword.unwrap_or(&rest[..name.len().max(first.len_utf8())]))
    }

    /// Starts a statement about the root, or about the node that a reference names and `label` joins.
    fn top(&mut self, rest: &'a str, label: &str) -> usize {
        let mut keywords = ["/delete-node/", "/omit-if-no-ref/"].into_iter();
        let keyword = keywords.find_map(|keyword| rest.strip_prefix(keyword));
        let target = keyword.map_or(rest, str::trim_start);
        if !target.starts_with('&') {
            if keyword.is_some() || rest.starts_with("/delete-property/") {
                self.enter_root();
                return self.put(&rest[..through(rest, 1, "/")]);
            }
            self.closing = Some("");
            return self.put("/");
        }
        let name = &target[..reference(target)];
        let length = rest.len() - target.len() + name.len();
        self.closing = Some("");
        match name.strip_prefix("&{") {
            Some(path) => _ = self.put(&make(path.trim_end_matches('}'))),
            None if self.defined.contains(&name[1..]) => {}
            None if keyword.is_some() => {
                self.closing = None;
                return self.skip(&rest[..through(rest, length, ";")]);
            }
            None => {
                self.used.insert(name);
                self.put(&format!(
                    "/ {{ elsewhere {{ {label}{0} {{ }}; {0}",
                    &name[1..]
                ));
                self.closing = Some(" }; };");
                return length;
            }
        }
        self.put(label);
        self.put(&rest[..length])
    }

    /// Deals with a part of a value, whose first `word` bytes are a number or a name.
    fn value(&mut self, rest: &'a str, first: char, word: usize) -> usize {
        let call = || &rest[..word + parentheses(&rest[word..])];
        match first {
            '&' => {
                self.used.insert(&rest[..reference(rest)]);
                return self.put(&rest[..reference(rest)]);
            }
            _ if self.in_cells && (first == '(' || word > 0) => return self.cell(call()),
            '[' => return self.put(&rest[..span(rest, |c| c != ']' && c != ';')]),
            // Outside cells, a macro stands for a string.
            'A'..='Z' | '_' => {
                self.done.dropped.insert(rest[..word].into());
                self.put("\"\"");
                return self.skip(call());
            }
            '/' if rest.starts_with("/bits/") => self.bits = Some(self.done.text.len()),
            '<' => self.in_cells = true,
            '>' => (self.in_cells, self.bits) = (false, None),
            _ => {}
        }
        self.put(&rest[..word.max(first.len_utf8())])
    }

    fn cell(&mut self, cell: &str) -> usize {
        if names(cell).next().is_none() {
            return self.put(cell);
        }
        // A narrower cell has no room for a macro's number.
        if let Some(start) = self.bits.take() {
            let cells = self.done.text.split_off(start);
            let (width, cells) = cells.split_at(cells.find('<').unwrap_or(0));
            self.skip(width);
            self.put(cells);
        }
        let number = StatedVideo::bus_format(cell).unwrap_or_else(|| {
            let text = cell.split_whitespace().collect::<Vec<_>>().join(" ");
            let place = self.places.entry(text).or_insert_with_key(|text| {
                self.done.macros.push(text.clone());
                self.done.macros.len() - 1
            });
            FIRST_MACRO + *place as u32
        });
        self.put(&format!("{number} "));
        self.skip(cell)
    }
}
