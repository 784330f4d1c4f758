// SPDX-License-Identifier: GPL-2.0

//! Boots a board in QEMU.

use std::{
    env, fs,
    io::Write,
    path::PathBuf,
    process::{self, Command, Stdio},
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use crate::{Host, Panel, Run, Signal};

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

/// The directory that `scripts/rig.sh` has filled.
pub fn rig() -> PathBuf {
    env::var_os("BENCH_RIG")
        .expect("BENCH_RIG is not set; run this through scripts/bench.sh")
        .into()
}

fn kernel_has(option: &str) -> bool {
    let config = fs::read_to_string(rig().join("config")).expect("the rig has a configuration");

    config
        .lines()
        .any(|line| line == format!("CONFIG_{option}=y"))
}

/// Only the debug kernel is given a second CPU.
fn has_two_cpus() -> bool {
    kernel_has("PROVE_LOCKING")
}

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
    real_time: bool,
    warning: Option<&'static str>,
}

impl Boot {
    pub fn new(panels: impl IntoIterator<Item = Panel>) -> Self {
        Self {
            panels: panels.into_iter().collect(),
            nodes: String::new(),
            driver: "panel_lvds_tv",
            arguments: String::new(),
            real_time: false,
            warning: None,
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

    /// Runs each CPU in a thread of its own, in the host's time, so that they really race.
    pub fn real_time(mut self) -> Self {
        self.real_time = true;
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

        let rig = rig();
        let two_cpus = has_two_cpus();
        let dtb = rig.join(format!(
            "{}-{}.dtb",
            process::id(),
            COUNT.fetch_add(1, Relaxed)
        ));
        let one_cpu = if two_cpus {
            ""
        } else {
            "/delete-node/ &second_cpu;"
        };
        fs::write(&dtb, compile(&format!("{dts}{one_cpu}"))).expect("the rig can be written");

        // On ARMv7 hibernation reads even `no-map` RAM, so RAM ends below the hosts' registers.
        let (program, cpu, memory) = match kernel_has("ARM") {
            true => ("qemu-system-arm", "cortex-a15", " mem=240M"),
            false if kernel_has("ARM64_HW_AFDBM") => ("qemu-system-aarch64", "cortex-a76", ""),
            false => ("qemu-system-aarch64", "cortex-a57", ""),
        };
        // A pipeline's registers are RAM from 4 GiB, of which the host backs only what is touched.
        let (ram, memory) = match self.panels.iter().any(|panel| panel.host == Host::Pipeline) {
            true => (
                "-m 7G -object memory-backend-ram,id=ram,size=7G,reserve=off -M memory-backend=ram",
                " mem=256M",
            ),
            false => ("-m 256", memory),
        };
        let time = match self.real_time {
            true => ["-accel", "tcg,thread=multi"],
            false => ["-icount", "shift=0,sleep=off"],
        };
        let arguments = "console=ttyAMA0 oops=panic panic=-1 printk.devkmsg=on log_buf_len=4M \
                         cma=32M deferred_probe_timeout=-1 kmemleak=on";
        // Sysfs files that nothing here reads are much of the debug kernel's boot.
        let faster =
            "pty.legacy_count=0 initcall_blacklist=slab_late_init,param_sysfs_builtin_init";
        let output = Command::new("timeout")
            .args(["--foreground", "900", program, "-M", "virt", "-cpu", cpu])
            .args(ram.split(' '))
            .args(["-smp", if two_cpus { "2" } else { "1" }])
            .args(time)
            .args("-rtc clock=vm -nic none -no-reboot -display none -serial stdio".split(' '))
            .args([
                "-append",
                &format!("{arguments} {faster}{memory}{}", self.arguments),
            ])
            .arg("-kernel")
            .arg(rig.join("image"))
            .arg("-initrd")
            .arg(rig.join(if tools { "tools.cpio" } else { "base.cpio" }))
            .arg("-dtb")
            .arg(&dtb)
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
