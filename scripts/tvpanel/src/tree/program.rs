// SPDX-License-Identifier: GPL-2.0

//! Runs `cpp`, `dtc` and `fdtoverlay`, within limits that no source can make them pass.

use super::MAX_MIB;
use std::{
    env,
    ffi::OsString,
    fs::File,
    io::{self, Read, Seek, Write},
    path::Path,
    process::{Child, Command, ExitStatus},
    thread,
    time::{Duration, Instant},
};

/// How long a program may run. A board's tree takes a fraction of a second.
const SECONDS: u64 = 10;
/// How much memory it may map.
const MEMORY_MIB: u64 = 512;

/// What a program has left that ended by itself.
pub(crate) struct Output {
    pub bytes: Vec<u8>,
    pub log: String,
    /// Its first error, if it failed.
    pub error: Option<String>,
}

impl Output {
    /// What it wrote, if it did not fail.
    pub fn checked(self) -> Result<Vec<u8>, String> {
        self.error.map_or(Ok(self.bytes), Err)
    }
}

pub(crate) fn is_installed(program: &str) -> bool {
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH").unwrap_or("/usr/bin:/bin".into()))
        .any(|directory| directory.join(&name).is_file())
}

/// Runs `program` in `directory`, with `input` as its standard input.
///
/// Fails if the program is missing or passes a limit.
pub(super) fn run(
    program: &str,
    arguments: &[OsString],
    directory: &Path,
    input: &[u8],
) -> Result<Output, String> {
    if !is_installed(program) {
        let package = match program {
            "cpp" => program,
            _ => "device-tree-compiler",
        };
        return Err(format!(
            "{program} is needed; install {package}, or give a DTB that was made on another computer"
        ));
    }
    let mut command = limited(program);
    command.args(arguments).env("LC_ALL", "C");
    if directory.is_dir() {
        command.current_dir(directory);
    }
    let (status, bytes, log) =
        collect(command, input).map_err(|error| format!("{program}: {error}"))?;
    let is_full = bytes.len().max(log.len()) as u64 >= MAX_MIB << 20;
    let log = String::from_utf8_lossy(&log).into_owned();
    let has = |line: &str, words: &[&str]| words.iter().any(|word| line.contains(word));
    let mut lines = log.lines().filter(|line| !line.trim().is_empty());
    let first = lines.clone().next().unwrap_or("it failed");
    let line = lines.find(|line| has(line, &["error:", "Error:", "ERROR"]));
    let line = line.unwrap_or(first).replace("<stdin>:", "line ");
    let error = format!("{program}: {line:.400}");
    let no_memory = ["out of memory", "memory exhausted", "alloc() failed"];
    let error = match status {
        // Files that include each other go on until they reach another limit.
        _ if error.contains("#include nested") => return Err(error),
        None => return Err(format!("{program} did not finish in {SECONDS} s")),
        _ if is_full => return Err(format!("{program} wrote more than {MAX_MIB} MiB")),
        Some(status) if status.success() => None,
        _ if has(&log, &no_memory) => {
            return Err(format!("{program} needs more than {MEMORY_MIB} MiB"))
        }
        _ => Some(error),
    };
    Ok(Output { bytes, log, error })
}

/// Returns how the command ended, unless it had to be stopped, and its two outputs.
fn collect(
    mut command: Command,
    input: &[u8],
) -> io::Result<(Option<ExitStatus>, Vec<u8>, Vec<u8>)> {
    let mut source = tempfile::tempfile()?;
    source.write_all(input)?;
    source.rewind()?;
    let (output, log) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut child = command
        .stdin(source)
        .stdout(output.try_clone()?)
        .stderr(log.try_clone()?)
        .spawn()?;
    let start = Instant::now();
    let status = loop {
        match child.try_wait()? {
            None if start.elapsed().as_secs() < SECONDS => thread::sleep(Duration::from_millis(2)),
            None => break stop(child).map(|_| None)?,
            status => break status,
        }
    };
    let contents = |mut file: File| {
        let mut bytes = Vec::new();
        file.rewind()?;
        file.take(MAX_MIB << 20).read_to_end(&mut bytes)?;
        io::Result::Ok(bytes)
    };
    Ok((status, contents(output)?, contents(log)?))
}

/// `cpp` leaves the work to a child, so the limits are inherited ones and the two form a group.
#[cfg(unix)]
fn limited(program: &str) -> Command {
    use std::os::unix::process::CommandExt;

    // The limit on processor time ends a program that outlives this one.
    let (kib, blocks, seconds) = (MEMORY_MIB << 10, MAX_MIB << 11, 2 * SECONDS);
    let script = format!(
        "{{ ulimit -c 0; ulimit -v {kib}; ulimit -f {blocks}; ulimit -t {seconds}; }} 2>/dev/null; \
         exec \"$0\" \"$@\""
    );
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &script, program]).process_group(0);
    command
}

#[cfg(not(unix))]
fn limited(program: &str) -> Command {
    Command::new(program)
}

fn stop(mut child: Child) -> io::Result<ExitStatus> {
    if cfg!(unix) {
        let script = format!("kill -s KILL -- -{}", child.id());
        Command::new("/bin/sh").args(["-c", &script]).output()?;
    }
    child.kill()?;
    child.wait()
}
