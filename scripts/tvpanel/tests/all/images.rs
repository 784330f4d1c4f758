// SPDX-License-Identifier: GPL-2.0

//! Trees in images, in gzip and in directories.

use crate::{
    board,
    command::{assert_has, fixtures, Folder},
};
use flate2::{write::GzEncoder, Compression};
use serde_json::Value;
use std::{fs, io::Write, os::unix::fs::symlink, path::Path};
use tvpanel::tree::{dtc, Tree};

pub fn seed(name: &str) -> Vec<u8> {
    fs::read(fixtures().join("seeds").join(name)).unwrap()
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Writes a tree as the kernel shows it in sysfs.
pub fn spread(dtb: &[u8], top: &Path) {
    for node in Tree::parse(dtb).unwrap().nodes() {
        let directory = top.join(&node.path()[1..]);
        fs::create_dir_all(&directory).unwrap();
        fs::write(directory.join("name"), format!("{}\0", node.base_name())).unwrap();
        for (name, value) in node.properties() {
            fs::write(directory.join(name), value).unwrap();
        }
    }
}

fn good() -> Vec<u8> {
    board::with_model("v315b5-le3", "")
}

fn harmful() -> Vec<u8> {
    board::with_model("v315b5-le3", &board::volts("reg_vcc", 24_000_000))
}

fn fit(tree: &[u8], compression: &str) -> Vec<u8> {
    board::compile(&format!(
        r#"/dts-v1/; / {{ images {{
            kernel {{ data = [00]; type = "kernel"; compression = "lzma"; }};
            fdt {{ data = [{}]; type = "flat_dt"; compression = "{compression}"; }}; }}; }};"#,
        hex::encode(tree)
    ))
}

/// An image that starts with `magic`, and has each part in pages of its own.
fn paged(magic: &[u8], parts: &[&[u8]]) -> Vec<u8> {
    let mut bytes = magic.to_vec();
    for part in parts {
        bytes.resize(bytes.len().next_multiple_of(512), 0);
        bytes.extend(*part);
    }
    bytes
}

#[track_caller]
fn run(code: i32, command: &str, content: &[u8]) -> String {
    Folder::new()
        .with("file", content)
        .run(code, &format!("{command} file"))
}

#[test]
fn the_tree_inside_is_judged() {
    let tree = &harmful()[..];
    let plain = run(1, "check", tree);
    assert_has(&plain, "gives 24 V");
    // A kernel has the magic number in its code.
    let kernel = [
        &[0; 0x24][..],
        b"\x18\x28\x6f\x01\xd0\x0d\xfe\xed",
        &[7; 99],
    ]
    .concat();
    let amlogic = paged(b"AML_\x02\0\0\0\x01", &[tree]);
    for file in [
        gzip(tree),
        gzip(&gzip(tree)),
        [tree, &[0xff; 999]].concat(),
        fit(tree, "none"),
        fit(&gzip(tree), "gzip"),
        paged(b"ANDROID!", &[&gzip(&kernel), tree]),
        paged(b"ANDROID!", &[&kernel, &gzip(&amlogic)]),
        paged(b"\xd7\xb7\xab\x1e", &[tree]),
        paged(b"RSCE", &[b"ENTRrk-kernel.dtb", tree]),
        [&kernel, tree].concat(),
        [&gzip(&kernel), tree].concat(),
        [b"\x02\x21\x4c\x18 a kernel", tree].concat(),
        amlogic,
    ] {
        assert_eq!(run(1, "check", &file), plain);
    }
    let source = b"/dts-v1/; / { panel { compatible = \"auo,g185han01\"; }; };";
    assert_has(&run(0, "import", &gzip(source)), "1920x1080");
    let members = [gzip(&source[..30]), gzip(&source[30..])].concat();
    assert_has(&run(0, "import", &members), "1920x1080");
    assert_has(
        &run(0, "import", &fit(&seed("dtb/timing.bin"), "none")),
        "1280x800",
    );
}

#[test]
fn no_tree_of_several_goes_unjudged() {
    let two = [good(), harmful()].concat();
    let (first, second) = run(1, "check", &two)
        .split_once("tree 2 of 2\n")
        .map(|(a, b)| (a.to_string(), b.to_string()))
        .unwrap();
    assert_eq!(first, format!("tree 1 of 2\n{}", run(0, "check", &good())));
    assert_has(&second, "gives 24 V");
    let json: Value = serde_json::from_str(&run(1, "check --json", &two)).unwrap();
    assert_eq!(json["panels"][1]["tree"], "tree 2 of 2");
    run(0, "check --tree 1", &two);
    assert_has(&run(2, "check --tree 3", &two), "from 1 to 2");
    assert_has(
        &dtc::load(&two, Path::new(".")).unwrap_err(),
        "holds 2 device trees",
    );
    for cut in [9, good().len() - 1] {
        let file = &two[..good().len() + cut];
        assert_has(&run(2, "check", file), "tree 2 of 2: truncated");
    }

    for name in ["external.itb", "boot.img", "two.dtb.gz"] {
        let image = seed(&format!("image/{name}"));
        assert_has(
            &run(2, "fit --clock 71MHz", &image),
            "--tree N: tree 1 of 2 (Acme one), tree 2 of 2 (Acme two)",
        );
        assert_has(&run(0, "import --tree 2", &image), "1280x800");
    }
    let timing = seed("dtb/timing.bin");
    assert_has(&run(2, "import", &timing.repeat(2)), "--tree N");

    let with_bare = [board::compile("/dts-v1/; / { };"), good()].concat();
    assert_has(
        &run(0, "check", &with_bare),
        "tree 1 of 2\n  not checked: no node",
    );
    run(0, "fit --clock 74.25MHz", &with_bare);
    let with_bare = [board::compile("/dts-v1/; / { };"), timing].concat();
    assert_has(&run(0, "import", &with_bare), "This is tree 2 of 2");
}

#[test]
fn what_is_not_read_is_named_with_its_command() {
    let packed = gzip(&good());
    for (file, wanted) in [
        (&b"\xfd7zXZ\0\0\x04"[..], "xz -dc"),
        (b"\x28\xb5\x2f\xfd\x04", "zstd -dc"),
        (&[b"\x04\x22\x4d\x18", &good()[..60]].concat(), "lz4 -dc"),
        (b"BZh91AY&SY", "bzip2 -dc"),
        (b"PK\x03\x04\x14\0", "unzip"),
        (b"\x3a\xff\x26\xed\x01\0", "simg2img"),
        (
            &[good(), fit(b"packed", "lz4")].concat(),
            "dumpimage -T flat_dt",
        ),
        (&paged(b"ANDROID!", &[b"kernel"]), "unpack_bootimg"),
        (b"\xd7\xb7\xab\x1e\0\0", "mkdtboimg dump"),
        (&packed[..packed.len() - 9], "damaged gzip"),
        (&gzip(&vec![0; 17 << 20]), "limit of 16 MiB once unpacked"),
        (&good().repeat(257), "more than 256 parts"),
    ] {
        assert_has(&run(2, "check", file), wanted);
        assert_has(&run(2, "import", file), wanted);
    }
}

#[test]
fn the_empty_tree_in_every_kernel_is_no_boards() {
    let empty = board::compile("/dts-v1/; / { #address-cells = <2>; };");
    let kernel = [&[0; 0x38][..], b"ARM\x64", &empty].concat();
    assert_has(&run(2, "check", &kernel), "a kernel with no tree");
    let image = paged(b"ANDROID!", &[&kernel, &good()]);
    assert_eq!(run(0, "check", &image), run(0, "check", &good()));
}

#[test]
fn an_image_may_be_larger_than_a_tree() {
    let image = paged(b"ANDROID!", &[&vec![0; 17 << 20], &good()]);
    assert_has(&run(0, "check", &image), "V315B5-LE3");
}

#[test]
fn a_directory_is_read_as_its_tree() {
    let folder = Folder::new().with("board.dtb", harmful());
    let place = |name| folder.path().join(name);
    spread(&harmful(), &place("base"));
    spread(&seed("dtb/timing.bin"), &place("other"));
    symlink("base", place("device-tree")).unwrap();
    assert_eq!(
        folder.run(1, "check device-tree"),
        folder.run(1, "check board.dtb")
    );
    assert_has(&folder.run(0, "import other/"), "1280x800");

    assert_has(&folder.run(2, "check ."), "board.dtb is a file of its own");

    symlink(".", place("base/loop")).unwrap();
    assert_has(&folder.run(2, "check base"), "base/loop is a link");
    let huge = fs::File::create(place("other/huge")).unwrap();
    huge.set_len(17 << 20).unwrap();
    assert_has(&folder.run(2, "check other"), "limit of 16 MiB");
    fs::create_dir_all(folder.path().join("a/".repeat(70))).unwrap();
    assert_has(&folder.run(2, "check a"), "too deep");
}

#[test]
fn a_directory_cannot_tell_which_timing_is_the_first() {
    let timing = |name, hz| {
        format!(
            "{name}: {name} {{ clock-frequency = <{hz}>; hactive = <1280>; vactive = <800>;
                hfront-porch = <48>; hsync-len = <32>; hback-porch = <80>;
                vfront-porch = <3>; vsync-len = <6>; vback-porch = <14>; }};"
        )
    };
    let timings = timing("z", 71_000_000) + &timing("a", 65_000_000);
    for (native, wanted) in [("", "keeps no order"), ("native-mode = <&z>;", "(71 MHz")] {
        let source =
            format!("/dts-v1/; / {{ lcd {{ display-timings {{ {native} {timings} }}; }}; }};");
        let folder = Folder::new();
        spread(&board::compile(&source), folder.path());
        let node = folder.run(0, "import .");
        assert_has(&node, wanted);
        assert_eq!(node.contains("no order"), native.is_empty());
    }
}
