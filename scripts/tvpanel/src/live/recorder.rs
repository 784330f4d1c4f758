// SPDX-License-Identifier: GPL-2.0

//! Records the kernel's trace in an instance of its own, so that nobody else's settings change.

use super::sysfs;
use std::{
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
};

/// Where tracefs may be mounted.
const MOUNTS: [&str; 2] = ["/sys/kernel/tracing", "/sys/kernel/debug/tracing"];
const EVENTS: [&str; 5] = [
    "gpio/gpio_value",
    "regulator",
    "pwm",
    "clk/clk_enable",
    "clk/clk_disable",
];

pub(super) struct Recorder {
    instance: PathBuf,
    /// The kernel frees the buffer when this is closed, even if the program is killed.
    free_buffer: Option<File>,
}

impl Recorder {
    pub fn new() -> Result<Recorder, String> {
        let mut mounts = MOUNTS
            .iter()
            .map(|mount| Path::new(mount).join("instances"));
        // One that may not be looked into is there, and fails below with the reason.
        let instances = mounts.find(|path| path.try_exists().unwrap_or(true));
        let instance = instances.map(|path| path.join("tvpanel")).ok_or(format!(
            "there is no tracefs; run mount -t tracefs none {}, on a kernel with CONFIG_FTRACE \
             and CONFIG_ENABLE_DEFAULT_TRACERS",
            MOUNTS[0]
        ))?;
        // A run that was killed has left one. That of a run still going cannot be removed.
        let _ = fs::remove_dir(&instance);
        fs::create_dir(&instance).map_err(|error| match error.kind() {
            ErrorKind::AlreadyExists => "another tvpanel is recording; wait for it".into(),
            _ => sysfs::failure(&instance, error),
        })?;
        let free_buffer = File::create(instance.join("free_buffer")).ok();
        let recorder = Recorder {
            instance,
            free_buffer,
        };
        recorder.write("trace_clock", "boot")?;
        recorder.write("options/disable_on_free", "1")?;
        Ok(recorder)
    }

    fn write(&self, file: &str, text: &str) -> Result<(), String> {
        let path = self.instance.join(file);
        fs::write(&path, text).map_err(|error| sysfs::failure(path, error))
    }

    pub fn start(&self) -> Result<(), String> {
        let switches = EVENTS.map(|event| format!("events/{event}/enable"));
        // A kernel without PWMs, say, lacks their events.
        let mut switches = switches
            .iter()
            .filter(|file| self.instance.join(file).exists());
        switches.try_for_each(|file| self.write(file, "1"))?;
        self.write("tracing_on", "1")
    }

    pub fn finish(self) -> Result<Vec<u8>, String> {
        self.write("trace_marker", "end")?;
        self.write("tracing_on", "0")?;
        let path = self.instance.join("trace");
        fs::read(&path).map_err(|error| sysfs::failure(path, error))
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        self.free_buffer = None;
        let _ = fs::remove_dir(&self.instance);
    }
}
