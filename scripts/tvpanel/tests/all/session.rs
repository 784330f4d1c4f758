// SPDX-License-Identifier: GPL-2.0

//! `trace`, on sigrok's own files.

use crate::{
    command::{assert_has, fixtures},
    probe::{rule, trace, worst_ms},
};
use std::{fs, io::Write};

const PANEL: &str = "v315h1-p02";

/// A zip file with these parts, uncompressed.
pub fn zip(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, bytes) in parts {
        let (mut entry, config) = archive.new_file(name.as_str()).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(bytes).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

fn session(keys: &str, parts: &[(&str, &[u8])]) -> Vec<u8> {
    let metadata = format!("[device 1]\ncapturefile=logic-1\nunitsize=1\n{keys}\n");
    let parts = [&[("metadata", metadata.as_bytes())], parts].concat();
    let parts = parts.iter().map(|part| (part.0.into(), part.1.into()));
    zip(&parts.collect::<Vec<_>>())
}

/// sigrok-cli 0.7.2 wrote these from `seeds/csv/samples.csv` and `seeds/scope/saleae.csv`.
#[test]
fn reads_what_sigrok_cli_wrote_as_it_reads_the_same_csv() {
    let judge = |name| {
        trace(
            0,
            PANEL,
            fs::read(fixtures().join("seeds").join(name)).unwrap(),
            &[],
        )
    };
    let (logic, analog) = (judge("sr/logic.sr"), judge("sr/analog.sr"));
    assert_eq!(worst_ms(&logic, "T2"), 12.0);
    assert_eq!(logic["rules"], judge("csv/samples.csv")["rules"]);
    assert_eq!(rule(&analog, "VCC-level")["worst"]["text"], "12.1 V");
    assert_eq!(analog["rules"], judge("scope/saleae.csv")["rules"]);
}

#[test]
fn reads_the_first_version_which_has_no_chunks() {
    let keys = "samplerate = 1 kHz\nprobe1 = vcc\nprobe8 = lvds";
    let result = trace(
        0,
        PANEL,
        session(keys, &[("logic-1", &[0, 1, 1, 1, 0x81])]),
        &[],
    );
    assert_eq!(worst_ms(&result, "T2"), 3.0);
}

#[test]
fn a_bad_session_is_refused_with_the_cause() {
    let keys = "samplerate=1 kHz\nprobe1=vcc";
    let good = session(keys, &[("logic-1-1", b"ABABAB")]);
    let mut flipped = good.clone();
    flipped[good.windows(4).position(|bytes| bytes == b"ABAB").unwrap()] ^= 1;
    let nan = f32::NAN.to_le_bytes();
    for (file, message) in [
        (flipped, "a damaged sigrok session"),
        (good[..good.len() - 30].into(), "cut short"),
        (zip(&[("sheet.xml".into(), vec![])]), "is not sigrok's"),
        (session("probe1=vcc", &[]), "no sample rate"),
        (session(keys, &[("logic-1-1", b"")]), "no samples"),
        (
            session(keys, &[("logic-1-1", b"A"), ("logic-1-3", b"B")]),
            "logic-1-2 is missing",
        ),
        (session("samplerate=1 kHz\nprobe9=vcc", &[]), "unitsize"),
        (
            session("samplerate=1 kHz\nanalog1=vcc", &[("analog-1-1-1", &nan)]),
            "no number",
        ),
        (
            session("samplerate=1 kHz\nprobe1=D\u{1b}[2J\u{7}0", &[]),
            "names from D0",
        ),
    ] {
        assert_has(
            trace(2, PANEL, file, &[])["error"].as_str().unwrap(),
            message,
        );
    }
}
