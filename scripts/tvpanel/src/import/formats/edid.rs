// SPDX-License-Identifier: GPL-2.0

//! Reads the first detailed timing of an EDID, which is the panel's own.

use super::vendor::needs_bridge;
use crate::{import::Imported, panel::timing::PanelTiming};
use piaf::{ColorBitDepth, ExtensionLibrary, ModeSource, ScreenSize, SyncDefinition, VideoMode};

/// The bytes that every EDID starts with.
pub(super) const HEADER: [u8; 8] = [0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0];
const BLOCK: usize = 128;
/// Where the base block has its four descriptors, and how long each is.
const DESCRIPTORS: std::ops::Range<usize> = 54..126;
const DESCRIPTOR: usize = 18;

/// The most EDIDs that an error lists.
const MAX_LISTED: usize = 8;
/// The aspect ratios that displays give in place of a size, as they are or times 10 or 100.
const ASPECTS: [(u32, u32); 4] = [(16, 9), (16, 10), (4, 3), (5, 4)];

/// Reads the EDID that `bytes` start with, unless a different one follows.
pub(super) fn read(bytes: &[u8]) -> Result<Imported, String> {
    let mut blocks = Vec::new();
    for block in bytes
        .windows(BLOCK)
        .filter(|block| block.starts_with(&HEADER))
    {
        if !blocks.contains(&block) && blocks.len() < MAX_LISTED {
            blocks.push(block);
        }
    }
    if blocks.len() <= 1 {
        return base_block(bytes);
    }
    let picture = |block| match base_block(block).map(|found| found.timing.mode()) {
        Ok(mode) => format!("{}x{}", mode.h.active, mode.v.active),
        Err(_) => "a damaged one".into(),
    };
    let pictures: Vec<_> = blocks.into_iter().map(picture).collect();
    Err(format!(
        "there are several EDIDs ({}); give the panel's alone",
        pictures.join(", ")
    ))
}

/// The size in mm, from that of the detailed timing and the rougher one of the basic parameters.
fn size(detailed: Option<(u32, u32)>, basic: Option<(u32, u32)>) -> Option<(u32, u32)> {
    let is_size = |&(width, height): &(u32, u32)| {
        let is_aspect = |scale| {
            ASPECTS
                .iter()
                .any(|aspect| (aspect.0 * scale, aspect.1 * scale) == (width, height))
        };
        ![1, 10, 100].into_iter().any(is_aspect)
    };
    let is_near = |mm: u32, rough: u32| mm.abs_diff(rough) <= 10 + rough / 10;
    match (detailed.filter(is_size), basic.filter(is_size)) {
        (Some((width, height)), Some(rough)) => {
            let agrees =
                |scale| is_near(width * scale, rough.0) && is_near(height * scale, rough.1);
            // Some give centimetres in the detailed timing too.
            detailed
                .filter(|_| agrees(1))
                .or(basic.filter(|_| agrees(10)))
        }
        (detailed, basic) => detailed.or(basic),
    }
}

fn base_block(bytes: &[u8]) -> Result<Imported, String> {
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
    // The crate keeps the vertical blanking to itself, and the size too if no mode is preferred.
    let v_blank = u16::from_be_bytes([descriptor[7] & 0xf, descriptor[6]]);
    let width = u32::from_be_bytes([0, 0, descriptor[14] >> 4, descriptor[12]]);
    let height = u32::from_be_bytes([0, 0, descriptor[14] & 0xf, descriptor[13]]);
    let detailed = (width.min(height) > 0).then_some((width, height));

    let mut imported = Imported::new("an EDID", timing(mode, v_blank)?);
    let in_cm = match display.screen_size {
        Some(ScreenSize::Physical {
            width_cm,
            height_cm,
        }) => Some((u32::from(width_cm) * 10, u32::from(height_cm) * 10)),
        _ => None,
    };
    imported.size_mm = size(detailed, in_cm);
    if detailed.is_some() && imported.size_mm != detailed {
        imported.remark(format!(
            "The detailed timing's size of {width} by {height} mm is not taken: it is an aspect \
             ratio, or the EDID gives another."
        ));
    }
    // EDID 1.4 names the interface of a digital input.
    if block[19] >= 4 && block[20] & 0x8f == 0x85 {
        imported.remark(needs_bridge("eDP or DisplayPort"));
    }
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
