// SPDX-License-Identifier: GPL-2.0

//! One or two small files of each format, which all describe the same timing.

use crate::{
    board,
    command::{fixtures, json, Scratch},
    wired::WXGA,
};
use fastrand::Rng;
use serde_json::json;
use std::{fs, path::Path};
use tvpanel::{
    import::{self, Imported},
    panel::timing::figures,
};

/// The text of a seed.
pub fn seed(name: &str) -> String {
    fs::read_to_string(fixtures().join("seeds").join(name)).unwrap()
}

pub fn read(content: impl AsRef<[u8]>) -> Result<Imported, String> {
    import::read(content.as_ref(), Path::new("."), None)
}

/// Each seed's name and bytes. Trees are compiled.
fn all() -> Vec<(String, Vec<u8>)> {
    let formats = "allwinner amlogic config-txt edid fb-modes fex modeline node rockchip u-boot";
    let list = |format| fs::read_dir(fixtures().join("seeds").join(format)).unwrap();
    let mut paths: Vec<_> = formats
        .split(' ')
        .flat_map(list)
        .map(|entry| entry.unwrap().path())
        .collect();
    paths.sort();
    let load = |path: &Path| match path.extension().is_some_and(|end| end == "dts") {
        true => board::compile(&fs::read_to_string(path).unwrap()),
        false => fs::read(path).unwrap(),
    };
    paths
        .iter()
        .map(|path| (path.display().to_string(), load(path)))
        .collect()
}

#[test]
fn each_gives_the_timing_in_a_node_that_the_probe_takes() {
    for (name, bytes) in all() {
        let found = read(bytes).unwrap_or_else(|why| panic!("{name}: {why}"));
        assert_eq!(figures(&found.timing.mode()), WXGA, "{name}");
        if !name.ends_with("timings.txt") {
            assert_eq!(
                found.timing.levels[..2],
                [Some(true), Some(false)],
                "{name}"
            );
        }

        // The trees were compiled without their labels.
        let node = [
            ("// power-supply = <&BOARD>", "power-supply = <&reg_vcc>"),
            ("// enable-gpios = <&BOARD>", "enable-gpios = <&gpio 20 0>"),
            ("// blon-gpios = <&BOARD>", "blon-gpios = <&gpio 21 0>"),
            ("// pwms = <&BOARD", "pwms = <&pwm"),
            ("&{/lvds/port/endpoint}", "&lvds_out0"),
        ];
        let node = node.iter().fold(found.to_string(), |text, (mark, board)| {
            text.replace(mark, board)
        });
        let tree = Scratch::new("board.dtb", board::with_node(&node, ""));
        let panel = &json(0, &["check", tree.path()])["panels"][0];
        let mut findings = panel["findings"].as_array().unwrap().iter();
        assert!(
            !findings.any(|finding| finding["message"].to_string().contains("is not read")),
            "{name}"
        );
        assert_eq!(
            panel["modes"][0]["horizontal"]["total"],
            json!(1440),
            "{name}"
        );
    }
}

/// Changes a few places, and leaves a compiled tree's length and an EDID's checksum sound.
fn damage(rng: &mut Rng, mut bytes: Vec<u8>) -> Vec<u8> {
    let is_text = !bytes.contains(&0);
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..bytes.len() - 4);
        let words = [
            "4294967295",
            "99999999999",
            "0",
            "-",
            "é",
            "\n",
            "[",
            "=",
            ",",
            " ",
            "0x",
            ":",
        ];
        let cells = [0, 1, 2, 0xff, 0xffff, 0x7fff_ffff, 0xfe00_0000, u32::MAX];
        match rng.u8(..3) {
            0 => bytes[at] = rng.u8(..),
            1 if is_text => _ = bytes.drain(at..at + rng.usize(..4)),
            _ if is_text => _ = bytes.splice(at..at, rng.choice(words).unwrap().bytes()),
            _ => bytes[at & !3..][..4].copy_from_slice(&rng.choice(cells).unwrap().to_be_bytes()),
        }
    }
    if bytes.len() == 128 {
        bytes[127] = bytes[..127]
            .iter()
            .fold(0u8, |sum, byte| sum.wrapping_sub(*byte));
    }
    bytes
}

#[test]
fn none_panics_when_damaged() {
    let mut rng = Rng::with_seed(20);
    for (name, bytes) in all() {
        let (mut taken, mut refused) = (0, 0);
        for _ in 0..400 {
            match read(damage(&mut rng, bytes.clone())) {
                Ok(found) => taken += usize::from(found.to_string().ends_with("};\n")),
                Err(_) => refused += 1,
            }
        }
        assert!(
            taken > 0 && refused > 0,
            "{name}: {taken} taken, {refused} refused"
        );
    }
}
