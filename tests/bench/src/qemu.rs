// SPDX-License-Identifier: GPL-2.0

//! QEMU's command line for the rig's kernel.

use std::{
    env,
    ffi::OsString,
    fs,
    path::{Path, PathBuf},
};

/// The guest's address of the first byte of RAM.
pub const RAM_START: u64 = 0x4000_0000;

/// The directory that `scripts/rig.sh` has filled.
pub fn rig() -> PathBuf {
    env::var_os("BENCH_RIG")
        .expect("BENCH_RIG is not set; run this through scripts/bench.sh")
        .into()
}

pub(crate) fn kernel_has(option: &str) -> bool {
    let config = fs::read_to_string(rig().join("config")).expect("the rig has a configuration");

    config
        .lines()
        .any(|line| line == format!("CONFIG_{option}=y"))
}

/// Only the debug kernel is given a second CPU.
pub(crate) fn has_two_cpus() -> bool {
    kernel_has("PROVE_LOCKING")
}

/// The guest's RAM.
#[derive(Clone, Copy)]
pub enum Memory<'a> {
    Small,
    /// Small, and kept in this file, where the host can read it.
    Shared(&'a Path),
    /// With a pipeline's registers from 4 GiB, of which the host backs only what is touched.
    Pipeline,
    /// With room for this program of `scripts/desktop.sh`, which is added to the initramfs.
    Program(&'a str),
}

/// The guest's clock.
#[derive(Clone, Copy)]
pub enum Time {
    /// An instruction takes a nanosecond, and idle time is skipped.
    Counted,
    /// An instruction takes a nanosecond, and idle time is the host's.
    Paced,
    /// The host's, with a thread for each CPU.
    Real,
}

pub struct Qemu<'a> {
    pub dtb: &'a Path,
    pub memory: Memory<'a>,
    pub time: Time,
    /// Whether the initramfs has BusyBox and the other programs.
    pub tools: bool,
    /// More of the kernel's command line.
    pub arguments: &'a str,
}

/// A path as the value of one of QEMU's sub-options.
fn escaped(path: &Path) -> String {
    path.to_string_lossy().replace(',', ",,")
}

impl Qemu<'_> {
    /// The program and its arguments. The guest's console is on standard input and output.
    pub fn command_line(&self) -> Vec<OsString> {
        let words = |text: &str| Vec::from_iter(text.split(' ').map(OsString::from));
        // Sysfs files that nothing here reads are much of the debug kernel's boot.
        let mut kernel = String::from(
            "console=ttyAMA0 oops=panic panic=-1 printk.devkmsg=on log_buf_len=4M cma=32M \
             deferred_probe_timeout=-1 kmemleak=on pty.legacy_count=0 \
             initcall_blacklist=slab_late_init,param_sysfs_builtin_init",
        );
        let mut line = words(match kernel_has("ARM") {
            true => "qemu-system-arm -cpu cortex-a15",
            false if kernel_has("ARM64_HW_AFDBM") => "qemu-system-aarch64 -cpu cortex-a76",
            false => "qemu-system-aarch64 -cpu cortex-a57",
        });

        line.extend(words(if has_two_cpus() { "-smp 2" } else { "-smp 1" }));
        line.extend(words(match self.time {
            Time::Counted => "-icount shift=0,sleep=off",
            Time::Paced => "-icount shift=0,sleep=on",
            Time::Real => "-accel tcg,thread=multi",
        }));
        line.extend(words(
            "-M virt -rtc clock=vm -nic none -no-reboot -display none -serial",
        ));
        // At a terminal, Ctrl-C is the guest's.
        line.extend(words(match self.time {
            Time::Paced => "mon:stdio",
            _ => "stdio",
        }));

        match self.memory {
            Memory::Small => {
                line.extend(words("-m 256"));
                // On ARMv7 hibernation reads even `no-map` RAM, so RAM ends below the registers.
                if kernel_has("ARM") {
                    kernel += " mem=240M";
                }
            }
            Memory::Shared(file) => {
                let ram = "memory-backend-file,id=ram,size=256M,share=on,mem-path=";

                line.extend(words("-m 256 -M memory-backend=ram -object"));
                line.push(format!("{ram}{}", escaped(file)).into());
            }
            Memory::Pipeline => {
                line.extend(words("-m 7G -M memory-backend=ram -object"));
                line.push("memory-backend-ram,id=ram,size=7G,reserve=off".into());
                kernel += " mem=256M";
            }
            Memory::Program(_) => {
                line.extend(words("-m 1536"));
                kernel += " cma=64M rootfstype=ramfs";
            }
        }

        let archive = rig().join(match self.tools {
            true => "tools.cpio",
            false => "base.cpio",
        });
        if let Memory::Program(name) = self.memory {
            // `-initrd` would put so large a file across the hosts' registers. A disk would not do
            // either: while the guest waits for it, its clock skips ahead, by more on a busier host.
            let (start, mut size) = (RAM_START + 0x1000_0000, 0);

            for archive in [archive, rig().join(format!("{name}.cpio"))] {
                let (at, file) = (start + size, escaped(&archive));

                line.push("-device".into());
                line.push(format!("loader,force-raw=on,addr={at},file={file}").into());
                size += fs::metadata(archive).expect("the rig has it").len();
            }
            kernel += &format!(" initrd={start},{size}");
        } else {
            line.extend(["-initrd".into(), archive.into()]);
        }

        line.extend(["-kernel".into(), rig().join("image").into()]);
        line.extend(["-dtb".into(), self.dtb.into()]);
        line.extend(["-append".into(), (kernel + " " + self.arguments).into()]);
        line
    }
}
