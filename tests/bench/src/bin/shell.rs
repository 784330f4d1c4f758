// SPDX-License-Identifier: GPL-2.0

//! `make shell`: boots a tree that is built on `boards/practice.dtsi`, with a shell on the terminal.
//!
//! Usage: `shell DTB PICTURE`. PICTURE is kept as a PNG of the last frame that was sent.

use std::{
    env,
    error::Error,
    fs::{self, File},
    io,
    os::unix::fs::FileExt,
    path::Path,
    process::{Command, ExitCode},
    thread,
    time::Duration,
};

use bench::{
    exit_code,
    host::arcpgu_registers,
    qemu::{rig, Memory, Qemu, Time, RAM_START},
};

/// What the display controller's registers tell it to send.
#[derive(Clone, Copy, PartialEq)]
struct Scanout {
    address: u32,
    width: u32,
    height: u32,
}

fn read(ram: &File, address: u64, bytes: &mut [u8]) -> Option<()> {
    ram.read_exact_at(bytes, address.checked_sub(RAM_START)?)
        .ok()
}

impl Scanout {
    /// `None` unless the controller runs, with 32 bits to a pixel.
    fn of(ram: &File) -> Option<Self> {
        const RUNS_WITH_32_BITS: u32 = 0b110;

        let [control, totals, blanking, address] = [0x00, 0x10, 0x1c, 0x40].map(|offset| {
            let mut bytes = [0; 4];

            read(ram, arcpgu_registers(0) as u64 + offset, &mut bytes);
            u32::from_le_bytes(bytes)
        });
        let active = totals.checked_sub(blanking)?;
        let (width, height) = (active >> 16, active & 0xffff);

        (control & RUNS_WITH_32_BITS == RUNS_WITH_32_BITS).then_some(Self {
            address,
            width,
            height,
        })
    }

    fn pixels(self, ram: &File) -> Option<Vec<u8>> {
        let mut pixels = vec![0; 4 * self.width as usize * self.height as usize];

        read(ram, self.address.into(), &mut pixels)?;
        // The guest runs on, and may have freed the buffer meanwhile.
        (Self::of(ram) == Some(self)).then_some(pixels)
    }

    /// Replaces `path` in one step, since a viewer may be watching it.
    fn save(self, pixels: &[u8], path: &Path) -> io::Result<()> {
        let rgb = pixels.chunks(4).flat_map(|bgr| [bgr[2], bgr[1], bgr[0]]);
        let new = path.with_extension("new");
        let mut encoder = png::Encoder::new(File::create(&new)?, self.width, self.height);

        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&Vec::from_iter(rgb))?;
        writer.finish()?;
        fs::rename(new, path)
    }
}

fn shell(dtb: &Path, picture: &Path) -> Result<bool, Box<dyn Error>> {
    let ram = tempfile::NamedTempFile::new_in(rig())?;
    let line = Qemu {
        dtb,
        memory: Memory::Shared(ram.path()),
        time: Time::Paced,
        tools: true,
        arguments: "quiet",
    }
    .command_line();
    let mut qemu = Command::new(&line[0]).args(&line[1..]).spawn()?;
    let mut saved = None;

    loop {
        if let Some(status) = qemu.try_wait()? {
            return Ok(status.success());
        }
        let frame = Scanout::of(ram.as_file())
            .and_then(|scanout| Some((scanout, scanout.pixels(ram.as_file())?)));

        if let Some((scanout, pixels)) = frame.filter(|frame| Some(frame) != saved.as_ref()) {
            if let Err(error) = scanout.save(&pixels, picture) {
                eprintln!("{}: {error}\r", picture.display());
            }
            saved = Some((scanout, pixels));
        }
        thread::sleep(Duration::from_millis(250));
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let result = match &arguments[..] {
        [dtb, picture] => shell(Path::new(dtb), Path::new(picture)),
        _ => Err("usage: shell DTB PICTURE".into()),
    };

    exit_code(result)
}
