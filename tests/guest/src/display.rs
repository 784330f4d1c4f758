// SPDX-License-Identifier: GPL-2.0

//! A KMS client that does nothing but commit, so that a commit can be timed.

use std::{
    fmt::Write,
    fs::{self, File},
    io,
    os::fd::{AsFd, BorrowedFd},
};

use drm::{
    buffer::DrmFourcc,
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
