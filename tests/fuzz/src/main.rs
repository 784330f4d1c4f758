// SPDX-License-Identifier: GPL-2.0

//! Gives each input to the reader that `$READER` names, and uses the result as the command would.

#![no_main]

use std::{env, hint::black_box, io, io::Write, path::Path, sync::LazyLock};
use tvpanel::{
    capture::{self, Options, Signal},
    check::check,
    export::{svg, vcd},
    import,
    judge::{judge_supplies, judge_with, Supply},
    models::MODELS,
    panel::Requirements,
    tree::{self, image, Tree},
};

static READER: LazyLock<String> = LazyLock::new(|| env::var("READER").expect("set READER"));

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match READER.as_str() {
    "console" | "csv" | "ftrace" | "scope" | "vcd" => trace(bytes),
    "sr" if bytes.starts_with(b"PK") => trace(bytes),
    "sr" => trace(&session(bytes).expect("a zip file in memory")),
    "dtb" => drop(black_box(Tree::parse(bytes).and_then(|tree| check(&tree)))),
    "image" => drop(black_box(image::unpack(bytes))),
    "fragment" => drop(black_box(import::complete(&String::from_utf8_lossy(bytes)))),
    "allwinner" | "amlogic" | "node" | "rockchip" if !tree::is_compiled(bytes) => {}
    _ => drop(black_box(
        import::read(bytes, Path::new("."), None).map(|node| node.to_string())
    )),
});

/// Reads a capture by its own names, and then with the options for a kernel's trace.
fn trace(bytes: &[u8]) {
    let names = [
        (Signal::Vcc, "regulator:vcc"),
        (Signal::Lvds, "clk:lvds"),
        (Signal::Pwm, "pwm:0.1"),
        (Signal::Blon, "gpio:515"),
    ];
    let mapped = Options {
        map: names.map(|(signal, name)| (signal, name.into())).into(),
        active_low: vec![Signal::Blon],
        ..Options::default()
    };
    let read = |options| capture::read_from(io::Cursor::new(bytes), &options, &[]);
    let Ok(mut reading) = read(Options::default()).or_else(|_| read(mapped)) else {
        return;
    };

    let model = MODELS[bytes.len() % MODELS.len()];
    let (panel, supplies) = (Requirements::from_model(model), Supply::all_of_model(model));
    let (timeline, tolerance_ns) = (&reading.capture.timeline, reading.capture.tolerance_ns);
    let mut report = judge_with(timeline, &panel.limits, &panel.extras, tolerance_ns);
    report.rules.extend(judge_supplies(
        timeline,
        &reading.waves,
        &supplies,
        tolerance_ns,
        &mut reading.notes,
    ));
    black_box(svg::render_with(timeline, &reading.waves, &report, ""));
    black_box((report.to_string(), vcd::write(timeline)));
}

/// Packs metadata, a NUL and samples as sigrok would, since a changed zip file fails its checksums.
fn session(bytes: &[u8]) -> Result<Vec<u8>, rawzip::Error> {
    let mut parts = bytes.splitn(2, |&byte| byte == 0);
    let (metadata, samples) = (parts.next(), parts.next());
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());

    for (name, part) in [
        ("metadata", metadata),
        ("logic-1-1", samples),
        ("analog-1-2-1", samples),
    ] {
        let (mut entry, config) = archive.new_file(name).start()?;
        let mut writer = config.wrap(&mut entry);

        writer.write_all(part.unwrap_or_default())?;
        let (_, descriptor) = writer.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()
}
