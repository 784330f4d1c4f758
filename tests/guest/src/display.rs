// SPDX-License-Identifier: GPL-2.0

//! A KMS client that does nothing but commit, so that a commit can be timed, and look.

use std::{
    fmt::Write,
    fs::{self, File},
    io,
    os::fd::{AsFd, BorrowedFd},
};

use drm::{
    buffer::{Buffer, DrmFourcc},
    control::{connector, crtc, framebuffer, Device, Mode},
};

struct Card(File);

impl AsFd for Card {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl drm::Device for Card {}
impl Device for Card {}

pub struct Display {
    card: Card,
    crtc: crtc::Handle,
    connector: connector::Handle,
    modes: Vec<Mode>,
    framebuffer: framebuffer::Handle,
}

fn missing() -> io::Error {
    io::ErrorKind::NotFound.into()
}

fn run_lengths(rows: Vec<&[u8]>) -> String {
    let (mut text, mut before) = (String::new(), Vec::new());

    for row in rows {
        let pixel = |bytes: &[u8]| u32::from_le_bytes([bytes[0], bytes[1], bytes[2], 0]);
        let row: Vec<_> = row.chunks(4).map(pixel).collect();

        if row == before {
            text += "=\n";
            continue;
        }
        for (index, run) in row.chunk_by(u32::eq).enumerate() {
            let split = if index % 60 == 59 { "\n+" } else { "" };
            let _ = write!(text, "{split} {}*{:x}", run.len(), run[0]);
        }
        text += "\n";
        before = row;
    }
    text
}

impl Display {
    /// Opens the DRM device of the platform device with this name.
    pub fn open(device: &str) -> io::Result<Self> {
        let name = fs::read_dir(format!("/sys/bus/platform/devices/{device}/drm"))?
            .filter_map(|node| node.ok()?.file_name().into_string().ok())
            .find(|name| name.starts_with("card"))
            .ok_or_else(missing)?;
        let card = Card(
            File::options()
                .read(true)
                .write(true)
                .open(format!("/dev/dri/{name}"))?,
        );

        let resources = card.resource_handles()?;
        let connector = *resources.connectors().first().ok_or_else(missing)?;
        let modes = card.get_connector(connector, true)?.modes().to_vec();
        let (width, height) = modes.first().ok_or_else(missing)?.size();
        let buffer =
            card.create_dumb_buffer((width.into(), height.into()), DrmFourcc::Rgb565, 16)?;

        Ok(Self {
            crtc: *resources.crtcs().first().ok_or_else(missing)?,
            connector,
            modes,
            framebuffer: card.add_framebuffer(&buffer, 16, 16)?,
            card,
        })
    }

    fn show(&self, mode: Mode) -> io::Result<()> {
        let framebuffer = Some(self.framebuffer);

        self.card.set_crtc(
            self.crtc,
            framebuffer,
            (0, 0),
            &[self.connector],
            Some(mode),
        )
    }

    pub fn on(&self, index: usize) -> io::Result<()> {
        self.show(*self.modes.get(index).ok_or_else(missing)?)
    }

    pub fn modeline(&self, khz: u32, htotal: u16, vtotal: u16) -> io::Result<()> {
        self.show(Mode::from(drm_ffi::drm_mode_modeinfo {
            clock: khz,
            htotal,
            vtotal,
            ..self.modes[0].into()
        }))
    }

    pub fn off(&self) -> io::Result<()> {
        self.card.set_crtc(self.crtc, None, (0, 0), &[], None)
    }

    pub fn give_up_master(&self) -> io::Result<()> {
        drm::Device::release_master_lock(&self.card)
    }

    /// Gives `look` the rows of 32-bit pixels that the CRTC shows, whoever drew them.
    fn shown<T>(&self, look: impl FnOnce(Vec<&[u8]>) -> T) -> io::Result<T> {
        let card = &self.card;
        let id = card.get_crtc(self.crtc)?.framebuffer();
        let id = id.ok_or_else(missing)?;
        let shown = card.get_framebuffer(id)?;
        let (width, height) = shown.size();
        card.close_buffer(shown.buffer().ok_or_else(missing)?)?;

        // Only a buffer that was made here can be mapped without unsafe code. So one is made and
        // closed, and the kernel then gives its handle to the buffer that is being shown.
        let size = (shown.pitch() / 4, height);
        let mut buffer = card.create_dumb_buffer(size, DrmFourcc::Xrgb8888, 32)?;
        card.close_buffer(buffer.handle())?;
        let shown = card.get_framebuffer(id)?;
        let wanted = (Some(buffer.handle()), buffer.pitch(), 24);

        let result = if (shown.buffer(), shown.pitch(), shown.depth()) == wanted {
            card.map_dumb_buffer(&mut buffer).map(|memory| {
                let rows = memory.chunks(shown.pitch() as usize).take(height as usize);

                look(rows.map(|row| &row[..4 * width as usize]).collect())
            })
        } else {
            Err(io::Error::other(format!("{shown:?}")))
        };
        card.close_buffer(shown.buffer().ok_or_else(missing)?)?;
        result
    }

    /// The picture, as a line of `COUNT*PIXEL` for each row. `=` repeats the row before, and a line
    /// that starts with `+` goes on with its row.
    pub fn scanout(&self) -> io::Result<String> {
        self.shown(run_lengths)
    }

    /// The nearest pure colour in each eighth of the middle row, as its initial. Black is `k`.
    pub fn colours(&self) -> io::Result<String> {
        self.shown(|rows| {
            let row = rows[rows.len() / 2];
            let initial = |eighth: usize| {
                let pixel = &row[row.len() / 4 * (2 * eighth + 1) / 16 * 4..];
                let [blue, green, red] = [0, 1, 2].map(|byte| usize::from(pixel[byte] >> 7));

                char::from(b"kbgcrmyw"[4 * red + 2 * green + blue])
            };

            (0..8).map(initial).collect()
        })
    }

    pub fn describe(&self) -> io::Result<String> {
        let mut text = String::new();

        for mode in self.card.get_connector(self.connector, true)?.modes() {
            let _ = writeln!(text, "mode {} kHz", mode.clock());
        }
        for (property, value) in self.card.get_properties(self.connector)? {
            let property = self.card.get_property(property)?;
            let _ = writeln!(text, "{} = {value}", property.name().to_string_lossy());
        }
        Ok(text)
    }
}
