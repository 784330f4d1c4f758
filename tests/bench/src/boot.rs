// SPDX-License-Identifier: GPL-2.0

//! Boots a board in QEMU.

use std::{
    fs,
    io::Write,
    process::{self, Command, Stdio},
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use crate::{
    qemu::{has_two_cpus, kernel_has, rig, Memory, Qemu, Time},
    Host, Panel, Run, Signal,
};

/// Words that a script can use. The paths are those of the panel named `a`.
const WORDS: [(&str, &str); 7] = [
    ("$PANEL", "/sys/bus/platform/devices/a-panel"),
    ("$DRIVER", "/sys/bus/platform/drivers/panel_lvds_tv"),
    ("$BL", "/sys/class/backlight/a-panel"),
    ("$STATE", "/sys/kernel/debug/panel_lvds_tv.a-panel/state"),
    ("$BENCH", "/sys/kernel/debug/bench"),
    ("$HOST", "/sys/bus/platform/devices/a-host/on"),
    ("$TRACING", "/sys/kernel/tracing"),
];

/// Unloads the drivers, and has kmemleak look for what they lost. It ignores younger objects.
const LEAK_CHECK: &str = "
    close
    try rmmod panel_lvds_tv
    sleep 5100
    write /sys/kernel/debug/kmemleak scan
    write /sys/kernel/debug/kmemleak scan
    read /sys/kernel/debug/kmemleak";

/// How long after its due time a step may come, in ms. No step may ever come early.
///
/// The debug kernel's two CPUs take turns on one instruction count, so either can stand still for
/// milliseconds between any two instructions. Its scenarios also run on the other kernels.
pub fn lateness_ms() -> f64 {
    if has_two_cpus() {
        20.0
    } else {
        2.0
    }
}

pub struct Boot {
    panels: Vec<Panel>,
    nodes: String,
    driver: &'static str,
    arguments: String,
    time: Time,
    warning: Option<&'static str>,
    program: Option<&'static str>,
}

impl Boot {
    pub fn new(panels: impl IntoIterator<Item = Panel>) -> Self {
        Self {
            panels: panels.into_iter().collect(),
            nodes: String::new(),
            driver: "panel_lvds_tv",
            arguments: String::new(),
            time: Time::Counted,
            warning: None,
            program: None,
        }
    }

    /// Adds device-tree source.
    pub fn nodes(mut self, text: &str) -> Self {
        self.nodes += text;
        self
    }

    /// Loads this module for the panels.
    pub fn driver(mut self, module: &'static str) -> Self {
        self.driver = module;
        self
    }

    /// Adds to the kernel's command line.
    pub fn argument(mut self, argument: &str) -> Self {
        self.arguments += &format!(" {argument}");
        self
    }

    /// Expects one warning, and no other, from this function of the kernel's.
    pub fn expecting(mut self, function: &'static str) -> Self {
        self.warning = Some(function);
        self
    }

    /// Adds one of the programs of `scripts/desktop.sh`, and the memory for it.
    pub fn program(mut self, name: &'static str) -> Self {
        self.program = Some(name);
        self
    }

    /// Runs each CPU in a thread of its own, in the host's time, so that they really race.
    pub fn real_time(mut self) -> Self {
        self.time = Time::Real;
        self
    }

    /// Loads all drivers, opens the first display and runs `script`.
    ///
    /// `$SUPPLIERS` and `$HOSTS` stand for those parts in a script for [`Self::run_bare`].
    pub fn run(&self, script: &str) -> Run {
        self.run_bare(&format!(
            "$SUPPLIERS\ninsmod {}\n$HOSTS\n{script}",
            self.driver
        ))
    }

    /// Runs `script`. Panics if a command fails or the kernel reports a bug.
    pub fn run_bare(&self, script: &str) -> Run {
        let run = self.run_unjudged(script);

        run.assert_healthy(self.warning);
        run
    }

    /// Runs `script`, whatever comes of it.
    pub fn run_unjudged(&self, script: &str) -> Run {
        let script = self.expand(script);
        let console = self.qemu(&self.dts(&script), script.contains("sh "));

        Run::parse(self.panels.clone(), console)
    }

    fn expand(&self, script: &str) -> String {
        let mut suppliers = String::from("insmod bench_fixture\nsleep 100");
        let mut hosts = String::new();

        if self.panels.iter().any(|panel| panel.has(Signal::Backlight)) {
            suppliers += "\ninsmod pwm_bl";
        }
        let mut panels = self.panels.iter().enumerate();
        if let Some((index, panel)) = panels.find(|(_, panel)| !panel.host.modules().is_empty()) {
            for module in [&["drm_kms_helper", "drm_dma_helper"], panel.host.modules()].concat() {
                hosts += &format!("insmod {module}\n");
            }
            // For deferred probes, which KASAN slows down.
            let wait_ms = if kernel_has("KASAN") { 100 } else { 20 };

            hosts += &format!("sleep {wait_ms}\ndisplay {}", panel.display(index));
        }

        let mut script = script
            .replace("$SUPPLIERS", &suppliers)
            .replace("$HOSTS", &hosts);
        if !script.contains("mark end") {
            script += "\nmark end";
            // The driver allocates only at probe, and a scan takes as long as a boot.
            let reloads = ["unbind ", "rmmod ", "starve ", "_kunit"]
                .iter()
                .any(|word| script.contains(word));
            if reloads && kernel_has("DEBUG_KMEMLEAK") {
                script += LEAK_CHECK;
            }
        }
        WORDS
            .iter()
            .fold(script, |script, (word, path)| script.replace(word, path))
    }

    /// The board's device tree, with `script` in it.
    pub fn dts(&self, script: &str) -> String {
        let mut text = format!("/dts-v1/;\n{}", include_str!("../boards/virt.dtsi"));

        for (index, panel) in self.panels.iter().enumerate() {
            if panel.host != Host::Pipeline {
                text += &panel.dts(index);
            }
        }
        text + &self.nodes + &format!("&chosen {{ bench,script = {script:?}; }};\n")
    }

    fn qemu(&self, dts: &str, tools: bool) -> String {
        static COUNT: AtomicU32 = AtomicU32::new(0);

        let dtb = rig().join(format!(
            "{}-{}.dtb",
            process::id(),
            COUNT.fetch_add(1, Relaxed)
        ));
        let one_cpu = if has_two_cpus() {
            ""
        } else {
            "/delete-node/ &second_cpu;"
        };
        fs::write(&dtb, compile(&format!("{dts}{one_cpu}"))).expect("the rig can be written");

        let has_pipeline = self.panels.iter().any(|panel| panel.host == Host::Pipeline);
        let qemu = Qemu {
            dtb: &dtb,
            memory: match self.program {
                Some(name) => Memory::Program(name),
                None if has_pipeline => Memory::Pipeline,
                None => Memory::Small,
            },
            time: self.time,
            tools,
            arguments: &self.arguments,
        };
        let output = Command::new("timeout")
            .args(["--foreground", "900"])
            .args(qemu.command_line())
            .stdin(Stdio::null())
            .output()
            .expect("QEMU starts");
        let _ = fs::remove_file(dtb);

        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
    }
}

/// Compiles device-tree source.
pub fn compile(dts: &str) -> Vec<u8> {
    let mut dtc = Command::new("dtc")
        .args(["-qq", "-I", "dts", "-O", "dtb"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("dtc starts");
    let mut input = dtc.stdin.take().expect("piped");
    let _ = input.write_all(dts.as_bytes());
    drop(input);

    let output = dtc.wait_with_output().expect("dtc ends");
    assert!(
        output.status.success(),
        "{dts}\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}
