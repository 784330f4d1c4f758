// SPDX-License-Identifier: GPL-2.0

//! Properties of the readers of trees, on inputs from a seeded generator.

use crate::{
    board,
    command::Folder,
    images::{gzip, seed, spread},
};
use fastrand::Rng;
use std::collections::BTreeMap;
use tvpanel::{
    check::check,
    import,
    tree::{image, Tree},
};

/// Each node's path, and each property's with its value.
type Contents = BTreeMap<String, Vec<u8>>;

fn contents(dtb: &[u8]) -> Contents {
    let mut all = Contents::new();
    for node in Tree::parse(dtb).unwrap().nodes() {
        let path = node.path().trim_end_matches('/').to_string() + "/";
        all.extend(
            node.properties()
                .map(|(name, value)| (format!("{path}{name}"), value.into())),
        );
        all.insert(path, Vec::new());
    }
    all
}

/// Makes up the inside of a node as source, and adds it to `all`.
fn invent(rng: &mut Rng, path: &str, all: &mut Contents) -> String {
    let mut source = String::new();
    all.insert(path.into(), Vec::new());
    for place in 0..rng.usize(..5) {
        let name = format!("{}{place},x-y", rng.lowercase());
        let value: Vec<_> = (0..rng.usize(..11)).map(|_| rng.u8(..)).collect();
        source += &format!("{name} = [{}]; ", hex::encode(&value));
        all.insert(format!("{path}{name}"), value);
    }
    for place in (0..rng.usize(..4)).filter(|_| path.len() < 12) {
        let name = format!("{}@{place}", rng.lowercase());
        source += &format!(
            "{name} {{ {} }};\n",
            invent(rng, &format!("{path}{name}/"), all)
        );
    }
    source
}

/// `bytes` with a few of them changed, cut out or repeated.
fn damage(rng: &mut Rng, bytes: &[u8]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.usize(1..4) {
        let (at, from) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
        let end = |start: usize, rng: &mut Rng| (start + rng.usize(..12)).min(bytes.len() - 1);
        let (cut, copied) = (at..end(at, rng), bytes[from..end(from, rng)].to_vec());
        match rng.u8(..6) {
            0 => drop(bytes.splice(cut, copied)),
            1 => bytes.truncate(at + 1),
            2 => bytes[at] = bytes[from],
            _ => bytes[at] = rng.u8(..),
        }
    }
    bytes
}

#[test]
fn a_tree_is_the_same_as_a_blob_a_directory_and_a_fragment() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..12 {
        let mut all = Contents::new();
        let inside = invent(&mut rng, "/", &mut all);
        let dtb = board::compile(&format!("/dts-v1/; / {{ {inside} }};"));
        assert_eq!(contents(&dtb), all);

        let folder = Folder::new();
        spread(&dtb, folder.path());
        assert_eq!(contents(&image::read(folder.path()).unwrap()), all);

        all.insert("/elsewhere/".into(), Vec::new());
        let completed = import::complete(&inside).unwrap().text;
        assert_eq!(contents(&board::compile(&completed)), all);
    }
}

#[test]
fn a_damaged_blob_is_read_or_refused() {
    let (mut rng, mut counts) = (Rng::with_seed(2), [0; 2]);
    for good in ["dtb/model.bin", "dtb/timing.bin"].map(seed) {
        for _ in 0..1000 {
            let bytes = damage(&mut rng, &good);
            let result = Tree::parse(&bytes).and_then(|tree| {
                let mut names = tree
                    .nodes()
                    .flat_map(|node| node.property_names().chain([node.name()]));
                assert!(!names.any(|name| name.contains(char::is_control)));
                check(&tree)
            });
            counts[usize::from(result.is_ok())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn each_tree_is_found_among_other_bytes() {
    let (mut rng, seeds) = (
        Rng::with_seed(3),
        ["dtb/model.bin", "dtb/timing.bin"].map(seed),
    );
    for _ in 0..100 {
        let (mut file, mut trees) = (b"ANDROID!".to_vec(), Vec::new());
        for _ in 0..rng.usize(1..5) {
            file.extend((0..rng.usize(..300)).map(|_| [0xd0, 0x0d, 0x1f, 0x8b, 8][rng.usize(..5)]));
            let tree = seeds[rng.usize(..2)].clone();
            file.extend(if rng.bool() {
                gzip(&tree)
            } else {
                tree.clone()
            });
            trees.push(tree);
        }
        assert_eq!(image::unpack(&file), Ok(trees));
    }
}

#[test]
fn a_damaged_image_is_read_or_refused() {
    let (mut rng, mut counts) = (Rng::with_seed(4), [0; 2]);
    for good in ["image/external.itb", "image/boot.img", "image/two.dtb.gz"].map(seed) {
        for _ in 0..300 {
            let pieces = image::unpack(&damage(&mut rng, &good));
            assert!(pieces.as_ref().map_or(true, |pieces| !pieces.is_empty()));
            counts[usize::from(pieces.is_ok())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn a_damaged_fragment_keeps_its_lines() {
    let mut rng = Rng::with_seed(5);
    let added = import::complete("").unwrap().text.lines().count();
    for good in ["fragment/overrides.dtsi", "fragment/macros.dtsi"].map(seed) {
        for _ in 0..1000 {
            let text = String::from_utf8_lossy(&damage(&mut rng, &good)).into_owned();
            let completed = import::complete(&text).unwrap().text;
            let lines = |text: &str| text.matches('\n').count();
            assert_eq!(
                lines(&completed),
                lines(&text) + added,
                "{text}\n{completed}"
            );
        }
    }
}
