// SPDX-License-Identifier: GPL-2.0

//! Looks at a panel's display through DRM, and turns it on and off.

use super::{connector::Connector, sysfs, Panel};
use crate::{
    check::{Checked, Severity},
    hosts::LvdsOrder,
    picture::Picture,
    spec::timing::{Axis, Mode},
};
use drm::{
    buffer::{Buffer, DrmFourcc},
    control::{self, connector, crtc, dumbbuffer::DumbBuffer, framebuffer, Device as _},
    Device as _, VblankWaitFlags, VblankWaitTarget,
};
use std::{
    fs::File,
    io,
    os::fd::{AsFd, BorrowedFd},
    time::Duration,
};

/// The error of `check`'s, if any, by which the panel would get a wrong supply, or video without one.
fn harm(checked: &Checked) -> Option<&str> {
    let is_never_powered = checked
        .host
        .is_some_and(|host| host.order == LvdsOrder::Never);
    let errors = checked
        .findings
        .iter()
        .filter(|found| found.severity == Severity::Error);
    let mut messages = errors.map(|error| &error.message[..]);

    messages.rfind(|text| is_never_powered || text.starts_with("power-supply:"))
}

struct Card(File);

impl AsFd for Card {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.0.as_fd()
    }
}

impl drm::Device for Card {}
impl control::Device for Card {}

/// An open card and one of its connectors. What was shown goes away when this is dropped.
pub struct Display {
    card: Card,
    pub(super) connector: Connector,
    info: connector::Info,
    /// The CRTC that drives the connector, or else one that can, and its place among the card's.
    crtc: (crtc::Handle, u32),
    buffer: Option<framebuffer::Handle>,
}

fn from_drm(mode: &control::Mode) -> Mode {
    let axis = |active: u16, (start, end, total): (u16, u16, u16)| Axis {
        active: active.into(),
        front: start.saturating_sub(active).into(),
        sync: end.saturating_sub(start).into(),
        back: total.saturating_sub(end).into(),
    };
    Mode {
        clock_hz: mode.clock().saturating_mul(1000),
        h: axis(mode.size().0, mode.hsync()),
        v: axis(mode.size().1, mode.vsync()),
    }
}

impl Display {
    /// Opens the display only to look at it.
    pub(super) fn watch(connector: Connector) -> Result<Display, String> {
        let display = Display::open(connector)?;
        // The first to open a card is made its master, and would keep a compositor from starting.
        let _ = display.card.release_master_lock();
        Ok(display)
    }

    /// Opens the display to drive it, unless another program does.
    pub fn take(panel: &Panel<'_>) -> Result<Display, String> {
        if let Some(why) = harm(&panel.checked) {
            return Err(format!(
                "turning the display on could harm the panel: {why}"
            ));
        }
        let see_doctor = |what| format!("{} has no {what}; run tvpanel doctor", panel.checked.path);
        let display = Display::open(Connector::of(panel)?.ok_or(see_doctor("connector"))?)?;
        if display.card.acquire_master_lock().is_err() {
            let users = display.connector.users().join(" or ");
            let user = if users.is_empty() {
                "another program"
            } else {
                &users
            };
            return Err(format!("{user} has the display; stop it first"));
        }
        match display.info.modes() {
            [] => Err(see_doctor("mode")),
            _ => Ok(display),
        }
    }

    fn open(connector: Connector) -> Result<Display, String> {
        let path = connector.card_file();
        let open = || {
            let card = Card(File::options().read(true).write(true).open(&path)?);
            let resources = card.resource_handles()?;
            let is_named = |&&handle: &&connector::Handle| {
                let info = card.get_connector(handle, false);
                info.is_ok_and(|info| info.to_string() == connector.name)
            };
            let handle = resources.connectors().iter().find(is_named);
            let info = card.get_connector(*handle.ok_or(io::ErrorKind::NotFound)?, true)?;

            let encoders = info.encoders().iter();
            let encoders = encoders.filter_map(|&encoder| card.get_encoder(encoder).ok());
            let possible = encoders.flat_map(|e| resources.filter_crtcs(e.possible_crtcs()));
            let is_busy = |&crtc: &_| card.get_crtc(crtc).is_ok_and(|crtc| crtc.mode().is_some());
            let current = info.current_encoder();
            let crtc = current.and_then(|encoder| card.get_encoder(encoder).ok()?.crtc());
            let crtc = crtc.or(possible.min_by_key(is_busy));
            let mut crtcs = resources.crtcs().iter().copied().zip(0..);
            let crtc = crtcs.find(|found| Some(found.0) == crtc);
            Ok(Display {
                crtc: crtc.ok_or(io::Error::other("no CRTC can drive the connector"))?,
                card,
                connector,
                info,
                buffer: None,
            })
        };
        open().map_err(|error| sysfs::failure(&path, error))
    }

    /// The connector's modes, the preferred one first.
    pub fn modes(&self) -> Vec<Mode> {
        self.info.modes().iter().map(from_drm).collect()
    }

    /// The mode that has been asked for, if the display is on.
    pub(super) fn current_mode(&self) -> Option<Mode> {
        let mode = self.card.get_crtc(self.crtc.0).ok()?.mode()?;
        self.connector.is_on().then(|| from_drm(&mode))
    }

    /// Waits for the next vertical blank, and returns its time.
    pub(super) fn next_vblank(&self) -> io::Result<Duration> {
        let (next, flags) = (VblankWaitTarget::Relative(1), VblankWaitFlags::empty());
        let time = self.card.wait_vblank(next, flags, self.crtc.1, 0)?.time();
        Ok(time.ok_or(io::ErrorKind::Unsupported)?)
    }

    /// Makes a black frame buffer with this many bits for a pixel's colours.
    fn allocate(&mut self, size: (u32, u32), depth: u32) -> io::Result<DumbBuffer> {
        let (format, bits) = match depth {
            30 => (DrmFourcc::Xrgb2101010, 32),
            24 => (DrmFourcc::Xrgb8888, 32),
            _ => (DrmFourcc::Rgb565, 16),
        };
        let buffer = self.card.create_dumb_buffer(size, format, bits)?;
        let added = self.card.add_framebuffer(&buffer, depth, bits);
        self.buffer = Some(added.inspect_err(|_| _ = self.card.destroy_dumb_buffer(buffer))?);
        Ok(buffer)
    }

    /// Gets ready to show black.
    pub(super) fn load_black(&mut self, mode: &Mode) -> Result<(), String> {
        let size = (mode.h.active, mode.v.active);
        let made = self.allocate(size, 24).or_else(|_| self.allocate(size, 16));
        made.map(drop)
            .map_err(|error| self.failure("make a frame buffer", error))
    }

    /// Gets ready to show a picture, and returns how many bits of each level are kept.
    pub fn load(&mut self, picture: &Picture) -> Result<u32, String> {
        let (format, wanted) = (picture.format, picture.format.bits());
        let mut load = |bits: u32| {
            let mut buffer = self.allocate((format.width, format.height), 3 * bits)?;
            let pitch = buffer.pitch() as usize;
            let mut memory = self.card.map_dumb_buffer(&mut buffer)?;
            let rows = picture.pixels.chunks(format.width as usize);
            for (row, bytes) in rows.zip(memory.chunks_mut(pitch)) {
                for (pixel, bytes) in row.iter().zip(bytes.chunks_exact_mut(4)) {
                    let [red, green, blue] = pixel.map(|level| u32::from(level) >> (wanted - bits));
                    let word = (red << (2 * bits)) | (green << bits) | blue;
                    bytes.copy_from_slice(&word.to_le_bytes());
                }
            }
            Ok(bits)
        };
        let loaded = load(wanted).or_else(|error| if wanted > 8 { load(8) } else { Err(error) });
        loaded.map_err(|error| self.failure("make a frame buffer of 24 bits", error))
    }

    /// Shows what has been loaded, in the mode with this place among [`Self::modes`].
    pub fn on(&self, mode: usize) -> Result<(), String> {
        let (connector, mode) = ([self.info.handle()], self.info.modes().get(mode).copied());
        let set = self
            .card
            .set_crtc(self.crtc.0, self.buffer, (0, 0), &connector, mode);
        set.map_err(|error| self.failure("turn the display on", error))
    }

    pub(super) fn off(&self) -> Result<(), String> {
        let set = self.card.set_crtc(self.crtc.0, None, (0, 0), &[], None);
        set.map_err(|error| self.failure("turn the display off", error))
    }

    fn failure(&self, action: &str, error: io::Error) -> String {
        format!("{}: cannot {action}: {error}", self.connector.full_name())
    }
}
