// SPDX-License-Identifier: GPL-2.0

//! The commands of a script, one to a line.
//!
//! | command | effect |
//! |---|---|
//! | `insmod NAME`, `rmmod NAME` | loads `/modules/NAME.ko`; unloads a module |
//! | `display DEVICE`, `close` | opens the DRM device of a platform device; closes it |
//! | `on [INDEX]`, `off` | commits the connector's mode of that index; turns the CRTC off |
//! | `modeline KHZ HTOTAL VTOTAL` | commits the first mode with these figures changed |
//! | `connector` | probes the connector and prints its modes and properties |
//! | `yield` | lets another program drive the display, and leaves it as it is |
//! | `scanout` | prints the pixels that are being shown |
//! | `colours` | prints the colours at eight points across the middle of the picture |
//! | `write PATH TEXT`, `read PATH`, `list PATH` | files and directories |
//! | `starve DRIVER DEVICE` | rebinds with each allocation failing in turn; prints how many there are, and how many failed the bind |
//! | `sleep MS`, `mark NAME`, `asleep` | waits; does nothing; prints the ns spent suspended |
//! | `sh COMMAND` | runs BusyBox's shell and prints its output |
//! | `spawn A; B`, `join` | runs commands in a thread; waits for all threads |
//! | `repeat N A; B`, `race A; B` | N times; in a thread, over and over until `join` |
//! | `until N A; B` | until the commands have all succeeded N times |
//! | `await TEXT in COMMAND` | repeats a command until it prints that text, for at most a minute |
//! | `try COMMAND` | a command that may fail |
//! | `reboot` | the end of a script powers off instead |

use std::{
    ffi::CString,
    fs::{self, File},
    io::{self, Write},
    os::unix::fs::FileExt,
    process::Command,
    str::FromStr,
    sync::{
        atomic::{AtomicBool, Ordering::Relaxed},
        Arc,
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use rustix::{
    system::{delete_module, finit_module, reboot, RebootCommand},
    time::ClockId,
};

use crate::{clock, display::Display, log, now};

#[derive(Default)]
pub struct Shell {
    display: Option<Arc<Display>>,
    threads: Vec<JoinHandle<()>>,
    joining: Arc<AtomicBool>,
    /// Racing threads report only failures, which keeps the log readable.
    quiet: bool,
}

fn split(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

fn number<T: FromStr>(text: &str) -> io::Result<T> {
    text.parse().map_err(|_| io::Error::other("not a number"))
}

fn open(path: &str) -> io::Result<File> {
    File::options().write(true).truncate(true).open(path)
}

fn starve(driver: &str, device: &str) -> io::Result<String> {
    let knob = "/proc/thread-self/fail-nth";
    let knob = File::options().read(true).write(true).open(knob)?;
    let [bind, unbind] = [
        open(&format!("{driver}/bind"))?,
        open(&format!("{driver}/unbind"))?,
    ];
    let (mut nth, mut refused) = (0, 0);

    loop {
        let mut left = [0; 16];

        nth += 1;
        let _ = unbind.write_at(device.as_bytes(), 0);
        knob.write_at(nth.to_string().as_bytes(), 0)?;
        let result = bind.write_at(device.as_bytes(), 0);
        knob.read_at(&mut left, 0)?;
        knob.write_at(b"0", 0)?;

        if !left.starts_with(b"0\n") {
            return result.map(|_| format!("{}\n{refused}", nth - 1));
        }
        refused += u32::from(result.is_err());
    }
}

fn sh(command: &str) -> io::Result<String> {
    let output = Command::new("/bin/sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .output()?;
    let text = String::from_utf8_lossy(&output.stdout).into_owned();

    match output.status.success() {
        true => Ok(text),
        false => Err(io::Error::other(text.replace('\n', " | "))),
    }
}

impl Shell {
    /// Returns whether the command succeeded.
    pub fn run(&mut self, line: &str) -> bool {
        let line = line.trim();
        let (command, may_fail) = match split(line) {
            ("", _) => return true,
            ("try", command) => (command, true),
            _ => (line, false),
        };

        let start = now();
        let result = self.execute(command);
        let end = now();

        match &result {
            Ok(_) if self.quiet => {}
            Err(_) if self.quiet && may_fail => {}
            Ok(output) => {
                for line in output.lines() {
                    log(&format!("{end} out {line}"));
                }
                log(&format!("{start} {end} ok {command} => ok"));
            }
            Err(error) => {
                let verdict = if may_fail { "ok" } else { "failed" };

                log(&format!("{start} {end} {verdict} {command} => {error}"));
            }
        }
        result.is_ok()
    }

    fn run_all(&mut self, commands: &str) -> bool {
        commands
            .split(';')
            .filter(|command| !self.run(command))
            .count()
            == 0
    }

    fn spawn(&mut self, commands: &str, race: bool) {
        let (commands, joining) = (commands.to_owned(), self.joining.clone());
        let mut shell = Self {
            display: self.display.clone(),
            quiet: race,
            ..Self::default()
        };

        self.threads.push(thread::spawn(move || loop {
            shell.run_all(&commands);
            if !race || joining.load(Relaxed) {
                break;
            }
        }));
    }

    fn display(&self) -> io::Result<&Display> {
        self.display
            .as_deref()
            .ok_or(io::Error::other("no display"))
    }

    fn wait_for(&mut self, condition: &str) -> io::Result<String> {
        let (text, command) = condition
            .split_once(" in ")
            .ok_or(io::Error::other("no command"))?;
        let start = Instant::now();

        loop {
            let output = self.execute(command);

            if output.as_ref().is_ok_and(|output| output.contains(text)) {
                return output;
            }
            if start.elapsed() > Duration::from_secs(60) {
                return Err(io::Error::other(format!("timed out with {output:?}")));
            }
            thread::sleep(Duration::from_millis(100));
        }
    }

    fn execute(&mut self, command: &str) -> io::Result<String> {
        let (verb, rest) = split(command);
        let (first, others) = split(rest);

        match verb {
            "insmod" => finit_module(File::open(format!("/modules/{rest}.ko"))?, c"", 0)?,
            "rmmod" => delete_module(&CString::new(rest)?, 0)?,
            "display" => self.display = Some(Arc::new(Display::open(rest)?)),
            "close" => self.display = None,
            "on" if rest.is_empty() => self.display()?.on(0)?,
            "on" => self.display()?.on(number(rest)?)?,
            "off" => self.display()?.off()?,
            "modeline" => {
                let (htotal, vtotal) = split(others);

                self.display()?
                    .modeline(number(first)?, number(htotal)?, number(vtotal)?)?;
            }
            "connector" => return self.display()?.describe(),
            "yield" => self.display()?.give_up_master()?,
            "scanout" => return self.display()?.scanout(),
            "colours" => return self.display()?.colours(),
            "write" => open(first)?.write_all(others.as_bytes())?,
            "read" => return fs::read_to_string(rest),
            "list" => {
                return fs::read_dir(rest)?
                    .map(|entry| Ok(format!("{}\n", entry?.file_name().to_string_lossy())))
                    .collect()
            }
            "starve" => return starve(first, others),
            "sleep" => thread::sleep(Duration::from_secs_f64(number::<f64>(rest)? / 1e3)),
            "mark" => {}
            "asleep" => return Ok((now() - clock(ClockId::Monotonic)).max(0).to_string()),
            "sh" => return sh(rest),
            "spawn" | "race" => self.spawn(rest, verb == "race"),
            "join" => {
                self.joining.store(true, Relaxed);
                for thread in self.threads.drain(..) {
                    thread.join().expect("a panic aborts");
                }
                self.joining.store(false, Relaxed);
            }
            "repeat" => {
                for _ in 0..number::<u32>(first)? {
                    self.run_all(others);
                }
            }
            "until" => {
                for _ in 0..number::<u32>(first)? {
                    while !self.run_all(others) {}
                }
            }
            "await" => return self.wait_for(rest),
            "reboot" => reboot(RebootCommand::Restart)?,
            _ => return Err(io::Error::other("no such command")),
        }
        Ok(String::new())
    }
}
