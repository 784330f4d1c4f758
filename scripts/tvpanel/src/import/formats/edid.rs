// SPDX-License-Identifier: GPL-2.0

//! Reads the first detailed timing of an EDID, which is the panel's own.

use crate::{import::Imported, panel::timing::PanelTiming};
use piaf::{ColorBitDepth, ExtensionLibrary, ModeSource, ScreenSize, SyncDefinition, VideoMode};

/// The bytes that every EDID starts with.
pub(super) const HEADER: [u8; 8] = [0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0];
const BLOCK: usize = 128;
/// Where the base block has its four descriptors, and how long each is.
const DESCRIPTORS: std::ops::Range<usize> = 54..126;
const DESCRIPTOR: usize = 18;

pub(super) fn read(bytes: &[u8]) -> Result<Imported, String> {
    let Some(&(mut block)) = bytes.first_chunk::<BLOCK>() else {
        return Err(format!("truncated EDID: {} of {BLOCK} bytes", bytes.len()));
    };
    // Many dumps end after the base block, which is all that is needed. Its count of further blocks
    // moves into the checksum, so that the sum stays what it was.
    block[BLOCK - 1] = block[BLOCK - 1].wrapping_add(block[BLOCK - 2]);
    block[BLOCK - 2] = 0;
    let library = ExtensionLibrary::with_standard_handlers();
    let edid = piaf::parse_edid(&block, &library)
        .map_err(|error| format!("damaged EDID: {error}; read it again"))?;
    let display = piaf::capabilities_from_edid(&edid, &library);

    let is_first = |mode: &&VideoMode| {
        matches!(
            mode.source,
            Some(ModeSource::Dtd {
                block: 0,
                index: 0,
                ..
            })
        )
    };
    let mode = display
        .preferred_timing
        .as_ref()
        .or(display.supported_modes.iter().find(is_first));
    let descriptor = block[DESCRIPTORS]
        .chunks(DESCRIPTOR)
        .find(|bytes| bytes[..2] != [0, 0]);
    let (mode, descriptor) = mode
        .zip(descriptor)
        .ok_or("the EDID has no usable detailed timing")?;
    // The crate does not hand the vertical blanking over.
    let v_blank = u16::from_be_bytes([descriptor[7] & 0xf, descriptor[6]]);

    let mut imported = Imported::new("an EDID", timing(mode, v_blank)?);
    let in_cm = match display.screen_size {
        Some(ScreenSize::Physical {
            width_cm,
            height_cm,
        }) => Some((u16::from(width_cm) * 10, u16::from(height_cm) * 10)),
        _ => None,
    };
    let size = display.preferred_image_size_mm.or(in_cm);
    imported.size_mm = size.map(|(width, height)| (width.into(), height.into()));
    imported.bpc = match display.color_bit_depth {
        Some(ColorBitDepth::Depth6) => Some(6),
        Some(ColorBitDepth::Depth10) => Some(10),
        _ => None,
    };
    Ok(imported)
}

fn timing(mode: &VideoMode, v_blank: u16) -> Result<PanelTiming, String> {
    let back = |blank: Option<u16>, front: u16, sync: u16| {
        let back = blank.and_then(|blank| blank.checked_sub(front + sync));
        back.ok_or("damaged EDID: a front porch and a sync are longer than their blanking")
    };
    // An interlaced timing counts the lines of one field.
    let fields = 1 + u32::from(mode.interlaced);
    let mut timing = PanelTiming::exact([
        mode.pixel_clock_khz.unwrap_or(0) * 1000,
        mode.width.into(),
        mode.h_front_porch.into(),
        mode.h_sync_width.into(),
        back(mode.h_blank, mode.h_front_porch, mode.h_sync_width)?.into(),
        u32::from(mode.height) * fields,
        u32::from(mode.v_front_porch) * fields,
        u32::from(mode.v_sync_width) * fields,
        u32::from(back(Some(v_blank), mode.v_front_porch, mode.v_sync_width)?) * fields + fields
            - 1,
    ]);
    if let Some(SyncDefinition::DigitalSeparate {
        v_sync_positive,
        h_sync_positive,
    }) = mode.sync
    {
        timing.levels[..2].copy_from_slice(&[Some(h_sync_positive), Some(v_sync_positive)]);
    }
    timing.flags.extend(mode.interlaced.then_some("interlaced"));
    timing.checked()
}
