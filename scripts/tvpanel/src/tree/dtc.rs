// SPDX-License-Identifier: GPL-2.0

//! Turns source files and overlays into the tree that the kernel gets, with `dtc` and `fdtoverlay`.

use crate::{input, tree};
use std::{
    fs::{self, File},
    io,
    path::Path,
    process::{Command, Stdio},
    thread,
    time::{Duration, Instant},
};
use tempfile::TempDir;

/// How long either program may run. A board's tree takes a fraction of a second.
const PATIENCE: Duration = Duration::from_secs(10);

/// Runs `program` on `inputs`, which are written to a directory of its own, and returns the file
/// `out` that it leaves there.
fn run(program: &str, arguments: &[&Path], inputs: &[(&str, &[u8])]) -> Result<Vec<u8>, String> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::NotFound => format!("{program} is needed; install device-tree-compiler"),
        _ => format!("{program}: {error}"),
    };
    let directory = TempDir::new().map_err(|error| format!("temporary directory: {error}"))?;
    let place = |name| directory.path().join(name);
    for (name, bytes) in inputs {
        fs::write(place(*name), bytes).map_err(failed)?;
    }
    let mut child = Command::new(program)
        .args(arguments)
        .current_dir(directory.path())
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(File::create(place("log")).map_err(failed)?)
        .spawn()
        .map_err(failed)?;
    let start = Instant::now();
    let status = loop {
        if let Some(status) = child.try_wait().map_err(failed)? {
            break status;
        }
        if start.elapsed() > PATIENCE {
            child.kill().and_then(|()| child.wait()).map_err(failed)?;
            return Err(format!(
                "{program} did not finish in {} s",
                PATIENCE.as_secs()
            ));
        }
        thread::sleep(Duration::from_millis(2));
    };
    if status.success() {
        return input::read(&place("out"), tree::MAX_MIB);
    }
    let log = input::text(&input::read(&place("log"), tree::MAX_MIB).unwrap_or_default());
    let first = log
        .lines()
        .find(|line| !line.trim().is_empty())
        .unwrap_or("it failed");
    let first: String = first.chars().take(300).collect();
    Err(format!("{program}: {}", first.replace("source:", "line ")))
}

/// Compiles `text`, whose `/include/` files are in `directory`. The tree keeps its labels.
pub(crate) fn compile(text: &str, directory: &Path) -> Result<Vec<u8>, String> {
    // That would let a small file fill the memory.
    if text.contains("/incbin/") {
        return Err("/incbin/ is not followed".into());
    }
    let directory = std::path::absolute(directory.join(".")).map_err(|error| error.to_string())?;
    let options = "-q -@ -I dts -O dtb -o out source -i"
        .split(' ')
        .map(Path::new);
    let arguments: Vec<_> = options.chain([directory.as_path()]).collect();
    run("dtc", &arguments, &[("source", text.as_bytes())])
}

/// Returns a compiled tree as it is, and compiles a source file that needs no C preprocessor.
///
/// Anything else is returned as it is too, for [`tree::Tree::parse`] to refuse.
pub fn load(bytes: &[u8], directory: &Path) -> Result<Vec<u8>, String> {
    if tree::is_compiled(bytes) {
        return Ok(bytes.to_vec());
    }
    let text = input::text(bytes);
    let needs_cpp = |line: &str| {
        ["#include", "#define"]
            .iter()
            .any(|word| line.trim_start().starts_with(word))
    };
    if text.lines().any(needs_cpp) {
        return Err(
            "a source file that needs the C preprocessor; build it in its kernel tree, and \
                    give the DTB"
                .into(),
        );
    }
    if !text.contains("/dts-v1/") {
        return Ok(bytes.to_vec());
    }
    compile(&text, directory)
        .map_err(|error| format!("{error}; mend that, or compile a source file with dtc -O dtb"))
}

/// Applies a compiled overlay to a compiled tree.
pub fn apply(base: &[u8], overlay: &[u8]) -> Result<Vec<u8>, String> {
    let has_labels = tree::Tree::parse(base)?
        .nodes()
        .any(|node| node.name() == "__symbols__");
    if !is_overlay(&tree::Tree::parse(overlay)?) {
        return Err(
            "not an overlay; its source must say /plugin/, and change a &label or &{/path}".into(),
        );
    }
    let arguments = ["-i", "base", "-o", "out", "overlay"].map(Path::new);
    run(
        "fdtoverlay",
        &arguments,
        &[("base", base), ("overlay", overlay)],
    )
    .map_err(|error| {
        if has_labels {
            format!("{error}; the board must have each label and path that the overlay names")
        } else {
            format!("{error}; the board's tree has no labels, so compile it with dtc -@")
        }
    })
}

/// Whether `tree` is an overlay, and not a board's.
pub(crate) fn is_overlay(tree: &tree::Tree<'_>) -> bool {
    tree.nodes().any(|node| node.name() == "__overlay__")
}
