// SPDX-License-Identifier: GPL-2.0

//! Recognises device-tree source, and measures its tokens.

use crate::tree::cpp;

/// Whether `text` looks like device-tree source, and not like C or a file of settings.
pub(super) fn is_source(text: &str) -> bool {
    let bare: String = uncommented(text).split_whitespace().collect();
    let has = |marks: &[&str]| marks.iter().any(|mark| bare.contains(mark));
    let mut compatibles = bare.match_indices("compatible=");
    let has_property =
        has(&["=<"]) && has(&[">;"]) || compatibles.any(|(at, _)| !bare[..at].ends_with('.'));
    let includes_source = |line: &str| {
        (cpp::directive(line) == Some("include") || line.starts_with("/include/"))
            && line.contains(".dts")
    };
    has(&["/dts-v1/"]) || has(&["{"]) && has_property || text.lines().any(includes_source)
}

pub(super) fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

/// Whether `c` may be in the name of a node or a property.
pub(super) fn is_name(c: char) -> bool {
    is_word(c) || ",.+*#?@-".contains(c)
}

/// The names in an expression.
pub(super) fn names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c| !is_word(c));
    words.filter(|word| word.starts_with(|c: char| !c.is_ascii_digit()))
}

/// The length of the start of `text` whose characters all pass `test`.
pub(super) fn span(text: &str, test: fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The length of the start of `text` that ends with `end`, or else of all of it.
pub(super) fn through(text: &str, skip: usize, end: &str) -> usize {
    text[skip..]
        .find(end)
        .map_or(text.len(), |at| skip + at + end.len())
}

/// The length of the comment that `text` starts with, if it does.
fn comment(text: &str) -> Option<usize> {
    let mut kinds = [("/*", "*/"), ("//", "\n")].into_iter();
    let (_, end) = kinds.find(|kind| text.starts_with(kind.0))?;
    Some(through(text, 2, end))
}

/// The length of the quotation that `text` starts with, in which a backslash hides a quote.
pub(super) fn quoted(text: &str) -> usize {
    let (quote, mut hidden) = (text.chars().next(), true);
    let closes = |c| {
        let is_end = Some(c) == quote && !hidden;
        hidden = c == '\\' && !hidden;
        is_end
    };
    text.find(closes).map_or(text.len(), |at| at + 1)
}

/// The length of the parentheses that `text` starts with, or 0.
pub(super) fn parentheses(text: &str) -> usize {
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

/// `text` with a space for each comment.
pub(super) fn uncommented(mut text: &str) -> String {
    let mut bare = String::new();
    while let Some(first) = text.chars().next() {
        let length = match (comment(text), first) {
            (Some(length), _) => {
                bare.push(' ');
                bare.extend(text[..length].matches('\n'));
                text = &text[length..];
                continue;
            }
            (_, '"') => quoted(text),
            _ => first.len_utf8(),
        };
        bare += &text[..length];
        text = &text[length..];
    }
    bare
}

/// The length of the `&label` or `&{/path}` that `text` starts with.
pub(super) fn reference(text: &str) -> usize {
    match text.strip_prefix("&{") {
        Some(path) => {
            let length = span(path, |c| is_name(c) || c == '/');
            2 + length + usize::from(path[length..].starts_with('}'))
        }
        None => 1 + span(&text[1..], is_word),
    }
}
