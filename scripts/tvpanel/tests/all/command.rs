// SPDX-License-Identifier: GPL-2.0

//! Runs the command, and gives it files.

use serde_json::Value;
use std::{
    fs,
    path::{Path, PathBuf},
    process::{self, Command},
    sync::atomic::{AtomicUsize, Ordering},
};
use tempfile::TempDir;

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

/// The directory of the stored inputs and outputs.
pub fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures")
}

pub fn run(arguments: &[&str]) -> Run {
    run_in(Path::new("."), arguments)
}

pub fn run_in(directory: &Path, arguments: &[&str]) -> Run {
    finish(command().current_dir(directory).args(arguments))
}

pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_tvpanel"))
}

pub fn finish(command: &mut Command) -> Run {
    let output = command.output().unwrap();
    Run {
        code: output.status.code().unwrap(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Runs with `--json`, and asserts the exit code.
pub fn json(code: i32, arguments: &[&str]) -> Value {
    let run = run(&[arguments, &["--json"]].concat());
    assert_eq!(run.code, code, "{arguments:?}\n{}{}", run.out, run.err);
    serde_json::from_str(&run.out).unwrap()
}

#[track_caller]
pub fn assert_has(text: &str, wanted: &str) {
    assert!(text.contains(wanted), "no {wanted:?} in:\n{text}");
}

/// A file that is removed when the test is done with it.
pub struct Scratch(PathBuf);

impl Scratch {
    pub fn new(name: &str, content: impl AsRef<[u8]>) -> Scratch {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!(
            "{}-{}-{name}",
            process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        );
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&path, content).unwrap();
        Scratch(path)
    }

    pub fn path(&self) -> &str {
        self.0.to_str().unwrap()
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

/// A directory of files that is removed when the test is done with it.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap())
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Folder {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Runs the words of `line` here, asserts the exit code, and returns all that was printed.
    #[track_caller]
    pub fn run(&self, code: i32, line: &str) -> String {
        let run = run_in(self.path(), &line.split(' ').collect::<Vec<_>>());
        assert_eq!(run.code, code, "{line}\n{}{}", run.out, run.err);
        assert_eq!(
            run.err.lines().count(),
            usize::from(code == 2),
            "{}",
            run.err
        );
        run.out + &run.err
    }
}
