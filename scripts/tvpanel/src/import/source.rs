// SPDX-License-Identifier: GPL-2.0

//! Compiles source that may lack its headers and the files around it, and notes what it lacks.

use super::{fragment, syntax};
use crate::tree::{cpp, dtc, program, Preprocessor};
use std::{
    collections::BTreeSet,
    ffi::OsString,
    fs,
    path::{Component, Path},
};
use tempfile::TempDir;

/// The most missing files that are stood in for.
const MAX_MISSING: usize = 256;
/// How many directories up a missing file may lie.
const MAX_UP: usize = 16;
/// The checks that only the rest of the tree could satisfy.
const LENIENT: [&str; 2] = ["-Eno-duplicate_label", "-Eno-name_properties"];

/// A compiled source, and what was not known of it.
#[derive(Default)]
pub(super) struct Compiled {
    pub tree: Vec<u8>,
    /// The text that each number from [`fragment::FIRST_MACRO`] on stands for.
    pub macros: Vec<String>,
    /// The macros that no file defines.
    pub unknown: BTreeSet<String>,
    /// The macros that an `#if` tests, and that are not defined there.
    pub tested: BTreeSet<String>,
    /// The files that it includes, and that were not read.
    pub unread: BTreeSet<String>,
    /// Whether it gives a label twice, so that a reference may lead to the wrong node.
    pub repeats_label: bool,
    /// An error that did not stop the work.
    pub error: Option<String>,
}

/// Compiles `text`, as the kernel's build does if it is a whole tree.
pub(super) fn compile(text: &str, cpp: &Preprocessor) -> Result<Compiled, String> {
    with_includes(text, cpp).or_else(|error| {
        // The fault may lie in a file that it includes, and that the panel does not need.
        let pasted = as_pasted(text);
        let alone = pasted.lines().map(|line| match line.split_once("include") {
            Some((_, name)) if cpp::directive(line) == Some("include") => {
                format!("/include/{name}\n")
            }
            _ => format!("{line}\n"),
        });
        let alone: String = alone.collect();
        let compiled = (alone != pasted).then(|| complete(preprocess(&alone, cpp)?, cpp));
        match compiled {
            Some(Ok(compiled)) => Ok(Compiled {
                error: Some(error),
                ..compiled
            }),
            _ => Err(error),
        }
    })
}

fn with_includes(text: &str, cpp: &Preprocessor) -> Result<Compiled, String> {
    let (expanded, found) = preprocess(text, cpp)?;
    // An overlay is completed like a fragment, which keeps the board's labels in it.
    let may_be_whole = expanded.contains("/dts-v1/") || expanded.contains("/include/");
    if may_be_whole && !expanded.contains("/plugin/") && !expanded.contains("/incbin/") {
        if let Ok(tree) = dtc::run(&expanded, cpp, &[])?.checked() {
            return Ok(Compiled { tree, ..found });
        }
    }

    // A vendor's file seldom compiles alone, and a node that was pasted never does.
    match as_pasted(text) {
        pasted if pasted == text => complete((expanded, found), cpp),
        pasted => complete(preprocess(&pasted, cpp)?, cpp),
    }
}

/// `text` with plain quotes for a web page's, and with `cpp` to read the files that `dtc` would.
fn as_pasted(text: &str) -> String {
    let lines = text
        .lines()
        .map(|line| match line.trim_start().strip_prefix("/include/") {
            Some(name) if !name.contains(['{', '}', '=']) => format!("#include {name}\n"),
            _ => line.replace(['“', '”'], "\"") + "\n",
        });
    lines.collect()
}

/// `text` with each `#if` and `#elif` that names one of `switches` made true.
pub(super) fn force(text: &str, switches: &BTreeSet<String>) -> String {
    let lines = text.lines().map(|line| {
        let keyword = match cpp::directive(line) {
            Some("if" | "ifdef") => "if",
            Some("elif") => "elif",
            _ => return format!("{line}\n"),
        };
        // Both a comment and the condition may go on in the next line.
        let (test, comment) = line.split_at(line.find("/*").unwrap_or(line.len()));
        match syntax::names(test).any(|name| switches.contains(name)) {
            true if comment.is_empty() => format!("#{keyword} 1 //{test}\n"),
            true => format!("#{keyword} 1 {comment}\n"),
            false => format!("{line}\n"),
        }
    });
    lines.collect()
}

/// Compiles the fragment that [`preprocess`] has left.
fn complete((text, mut found): (String, Compiled), cpp: &Preprocessor) -> Result<Compiled, String> {
    let done = fragment::complete(&text)?;
    let names = done.macros.iter().flat_map(|text| syntax::names(text));
    found.unknown = names.map(String::from).chain(done.dropped).collect();
    found.unread.extend(done.unread);
    (found.macros, found.repeats_label) = (done.macros, done.repeats_label);
    found.tree = dtc::run(&done.text, cpp, &LENIENT)?.checked()?;
    Ok(found)
}

/// Runs `cpp`, with an empty file in place of each one that is missing.
///
/// Returns its output, and what is known so far of the source.
fn preprocess(text: &str, cpp: &Preprocessor) -> Result<(String, Compiled), String> {
    let mut found = Compiled::default();
    let only_includes = || {
        text.lines()
            .filter_map(cpp::directive)
            .all(|name| name == "include")
    };
    if !cpp.is_needed(text)
        || cpp.defines.is_empty() && only_includes() && !program::is_installed("cpp")
    {
        return Ok((text.into(), found));
    }
    let failed = |error| format!("temporary directory: {error}");
    let top = TempDir::new().map_err(failed)?;
    let stubs = top.path().join("in/".repeat(MAX_UP));
    fs::create_dir_all(&stubs).map_err(failed)?;
    let run = |text: &str, options: &str| {
        let mut options: Vec<_> = options.split_whitespace().map(OsString::from).collect();
        let is_last = options.is_empty();
        options.extend([
            "-idirafter.".into(),
            "-idirafter".into(),
            stubs.clone().into(),
        ]);
        let output = cpp.run(text, &options)?;
        // After other errors, such as an #if that was pasted without its #endif, cpp goes on.
        let fatal = ["fatal error", "internal compiler error", "#include nested"];
        let is_fatal = fatal.iter().any(|words| output.log.contains(words));
        match output.error {
            Some(error) if is_fatal || output.bytes.is_empty() && is_last => Err(error),
            _ => Ok((
                String::from_utf8_lossy(&output.bytes).into_owned(),
                output.log,
                output.error,
            )),
        }
    };

    // These options make cpp list each file as a rule for make, whether it finds that file or not.
    let rule = run(text, "-M -MG -MT all")?.0;
    let rule = rule.replace("\\\n", " ").replace("\\ ", "\0");
    let files = rule.split_whitespace().skip(1);
    let files = files.map(|name| {
        name.replace('\0', " ")
            .replace("\\#", "#")
            .replace("$$", "$")
    });
    let mut text = text.to_string();
    for name in files
        .filter(|name| !cpp.directory.join(name).is_file())
        .take(MAX_MISSING)
    {
        let steps = || Path::new(&name).components();
        let up = steps().filter(|step| *step == Component::ParentDir).count();
        if Path::new(&name).is_relative() && up < MAX_UP {
            // If this fails, cpp names the file.
            let stub = stubs.join(&name);
            let _ = stub.parent().map(fs::create_dir_all);
            let _ = fs::write(stub, "");
        } else {
            let asks = |line: &str| cpp::directive(line) == Some("include") && line.contains(&name);
            let lines = text.lines().map(|line| if asks(line) { "" } else { line });
            text = lines.flat_map(|line| [line, "\n"]).collect();
        }
        found.unread.insert(name);
    }

    if text
        .lines()
        .any(|line| cpp::directive(line).is_some_and(|name| name != "define"))
    {
        let (uses, warnings, _) = run(&text, "-dU -Wundef")?;
        let by_ifdef = uses.lines().filter_map(|line| line.strip_prefix("#undef "));
        let by_if = warnings.lines().filter(|line| line.ends_with("[-Wundef]"));
        let by_if = by_if.filter_map(|line| line.rsplit(['"', '\'']).nth(1));
        found.tested = by_ifdef.chain(by_if).map(String::from).collect();
    }
    if !found.tested.is_empty() {
        // A header tests its guard, and then defines it as nothing.
        for line in run(&text, "-dM")?.0.lines() {
            found
                .tested
                .remove(line.trim_start_matches("#define").trim());
        }
    }
    let (expanded, _, error) = run(&text, "")?;
    found.error = error;
    Ok((expanded, found))
}
