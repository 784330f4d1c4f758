// SPDX-License-Identifier: GPL-2.0

//! Seeded property tests of the readers of captures, and their use of memory.

use crate::{
    command::{fixtures, Scratch},
    scopes::{export, SHAPES},
    session::zip,
};
use fastrand::Rng;
use std::{
    fs,
    io::{BufWriter, Cursor, Write},
    process::{Command, Stdio},
};
use tvpanel::{
    capture::{self, Options, Signal},
    export::svg,
    judge::{judge_supplies, judge_within, Supply},
    panel::{self, Requirements},
};

const SIGNALS: [Signal; 3] = [Signal::Vcc, Signal::Lvds, Signal::Blon];

/// A time in microseconds, a place in `SIGNALS`, and whether that signal rises.
type Edge = (u64, usize, bool);

/// 40 edges on a grid of 100 us, from all low. Each signal has one.
fn edges(random: &mut Rng) -> Vec<Edge> {
    let (mut us, mut levels) = (0, [false; 3]);
    let edge = |count| {
        let place = if count < 3 { count } else { random.usize(..3) };
        us += 100 * random.u64(2..60);
        levels[place] ^= true;
        (us, place, levels[place])
    };
    (0..40).map(edge).collect()
}

/// The levels at `us`, with a bit for each signal.
fn bits_at(edges: &[Edge], us: u64) -> u16 {
    let earlier = edges.iter().filter(|edge| edge.0 <= us);
    earlier.fold(0, |bits, edge| bits ^ 1 << edge.1)
}

fn samples(edges: &[Edge]) -> impl Iterator<Item = u16> + '_ {
    (0..edges[edges.len() - 1].0 / 100 + 5).map(|sample| bits_at(edges, sample * 100))
}

/// Asserts that whatever `write` makes of any edges is read as just those.
fn assert_round_trips(map: &[&str], write: impl Fn(&[Edge], &mut Rng) -> Vec<u8>) {
    let options = Options {
        map: SIGNALS
            .into_iter()
            .zip(map.iter().map(|&name| name.into()))
            .collect(),
        initial: SIGNALS.map(|signal| (signal, false)).into(),
        ..Options::default()
    };
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let edges = edges(&mut random);
        let capture = capture::read(&write(&edges, &mut random), &options);
        let capture = capture.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let changes = capture.timeline.changes().iter();
        let found: Vec<_> = changes
            .map(|c| (c.at_ns, c.signal, c.level.is_on()))
            .collect();
        let wanted: Vec<_> = edges
            .iter()
            .map(|e| (e.0 * 1000, SIGNALS[e.1], e.2))
            .collect();
        assert_eq!(found, wanted, "seed {seed}");
    }
}

/// Saves text as some system would.
fn saved(text: &str, random: &mut Rng) -> Vec<u8> {
    let text = text.replace('\n', ["\n", "\r\n", "\r"][random.usize(..3)]);
    let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
    match random.u8(..5) {
        0 => units.flat_map(u16::to_le_bytes).collect(),
        1 => units.flat_map(u16::to_be_bytes).collect(),
        2 => format!("\u{feff}{text}").into(),
        _ => text.into(),
    }
}

fn vcd(edges: &[Edge], random: &mut Rng) -> String {
    let (scale, ticks) = [("1 us", 1), ("10ns", 100), ("100 ps", 10_000)][random.usize(..3)];
    let mut text = format!("$timescale {scale} $end\n$scope module top $end\n");
    text.extend((0..3).map(|place| format!("$var wire 1 w{place} {} $end\n", SIGNALS[place])));
    text += "$upscope $end\n$enddefinitions $end\n#0\n$dumpvars 0w0 0w1 0w2 $end\n";
    for &(us, place, high) in edges {
        let gap = [" ", "\n", "\t"][random.usize(..3)];
        text += &format!("#{}{gap}{}w{place}\n", us * ticks, u8::from(high));
    }
    text
}

#[test]
fn any_csv_of_levels_or_volts_gives_its_edges() {
    assert_round_trips(&[], |edges, random| {
        let mark = [",", ";", "\t", ", "][random.usize(..4)];
        let (unit, per_us) = [("s", 1e-6), ("ms", 1e-3), ("ns", 1e3)][random.usize(..3)];
        let (quote, high) = (
            ["", "\""][random.usize(..2)],
            ["1", "4.96"][random.usize(..2)],
        );
        let times: Vec<u64> = match random.bool() {
            true => (0..).step_by(100).take(samples(edges).count()).collect(),
            false => [0]
                .into_iter()
                .chain(edges.iter().map(|edge| edge.0))
                .collect(),
        };
        let mut text = format!("Time [{unit}]{mark}vcc{mark}lvds{mark}blon\n");
        for us in times {
            let level = |place: u16| ["0", high][usize::from(bits_at(edges, us) >> place & 1)];
            let cells = [
                &format!("{:e}", us as f64 * per_us),
                level(0),
                level(1),
                level(2),
            ];
            text += &(cells.map(|cell| format!("{quote}{cell}{quote}")).join(mark) + "\n");
        }
        if mark == ";" {
            text = text.replace('.', ",");
        }
        saved(&text, random)
    });
}

#[test]
fn any_makers_export_gives_its_edges() {
    for seed in 0..300 {
        let mut random = Rng::with_seed(seed);
        let (head, row, names) = SHAPES[random.usize(..SHAPES.len())];
        let rises = [random.usize(1..40), random.usize(1..40)];
        let text = export(head, row, rises, f64::from(random.u8(20..=250)) / 10.0);
        let options = Options {
            map: SIGNALS.into_iter().zip(names.map(String::from)).collect(),
            ..Options::default()
        };
        let capture = capture::read(&saved(&text, &mut random), &options);
        let timeline = capture
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"))
            .timeline;
        let mut found: Vec<_> = timeline
            .changes()
            .iter()
            .map(|c| (c.signal, c.at_ns))
            .collect();
        found.sort();
        let wanted = [0, 1].map(|place| (SIGNALS[place], rises[place] as u64 * 2_000_000));
        assert_eq!(found, wanted, "seed {seed}");
    }
}

#[test]
fn any_session_gives_its_edges() {
    assert_round_trips(&[], |edges, random| {
        let (width, shift) = [(1, random.u16(..7)), (2, random.u16(..15))][random.usize(..2)];
        let metadata = format!(
            "[device 1]\ncapturefile=logic-1\nsamplerate=10 kHz\nunitsize={width}\n\
             probe{}=lvds\nprobe{}=blon\nanalog17=vcc\n",
            shift + 1,
            shift + 2
        );
        let (mut logic, mut analog) = (Vec::new(), Vec::new());
        for bits in samples(edges) {
            let others = random.u16(..) & !(3 << shift);
            logic.extend(&(bits >> 1 << shift | others).to_le_bytes()[..width]);
            analog.extend((f32::from(bits & 1) * 12.0 + random.f32() / 5.0).to_le_bytes());
        }
        let mut parts = vec![("metadata".to_string(), metadata.into_bytes())];
        for (name, bytes) in [("logic-1", logic), ("analog-1-17", analog)] {
            let chunks = (1..).zip(bytes.chunks(random.usize(50..500)));
            parts.extend(chunks.map(|(count, chunk)| (format!("{name}-{count}"), chunk.into())));
        }
        random.shuffle(&mut parts);
        zip(&parts)
    });
}

#[test]
fn any_dump_gives_its_edges() {
    assert_round_trips(&[], |edges, random| saved(&vcd(edges, random), random));
}

#[test]
fn any_kernel_trace_gives_its_edges() {
    assert_round_trips(
        &["regulator:lcd 12V", "clk:ldb", "gpio:7"],
        |edges, random| {
            let mut lines = Vec::new();
            for &(us, place, high) in edges {
                let verb = if high { "enable" } else { "disable" };
                let event = match place {
                    0 => format!("regulator_{verb}_complete: name=lcd 12V"),
                    1 => format!("clk_{verb}: ldb"),
                    _ => format!("gpio_value: 7 set {}", u8::from(high)),
                };
                let task =
                    ["kworker/0:1-9 [000] d..1.", "Web Content-812 [003]"][random.usize(..2)];
                for event in [&event, "gpio_value: 70 set 1", "clk_enable: ldb_sel"] {
                    lines.push(format!(
                        " {task} {}.{:06}: {event}\n",
                        us / 1_000_000,
                        us % 1_000_000
                    ));
                }
            }
            random.shuffle(&mut lines);
            saved(&lines.concat(), random)
        },
    );
}

#[test]
fn kernel_messages_anywhere_change_nothing() {
    assert_round_trips(&[], |edges, random| {
        let mut text = vcd(edges, random);
        let mut places: Vec<_> = (0..12).map(|_| random.usize(..text.len())).collect();
        places.sort();
        for (count, &at) in places.iter().rev().enumerate() {
            // One message is so long that a block of the file ends somewhere in what follows.
            let length = if count == 11 {
                (256 << 10) - random.usize(..900)
            } else {
                20
            };
            let message = format!("[{:5}.000125] {}\n", random.u16(..), "x".repeat(length));
            text.insert_str(at, &message);
        }
        text.into()
    });
}

#[test]
fn each_seed_is_read_and_no_damage_to_it_panics() {
    let model = panel::model("v315b5-le3").unwrap();
    let (limits, supplies) = (
        Requirements::from_model(model).limits,
        Supply::all_of_model(model),
    );
    let is_judged = |bytes: &[u8], options: &Options| {
        let Ok(mut reading) = capture::read_from(Cursor::new(bytes), options, &[]) else {
            return false;
        };
        let (timeline, waves) = (&reading.capture.timeline, &reading.waves);
        let mut report = judge_within(timeline, &limits, reading.capture.tolerance_ns);
        report.rules.extend(judge_supplies(
            timeline,
            waves,
            &supplies,
            0,
            &mut reading.notes,
        ));
        assert!(report.broken().iter().all(|rule| rule.advice().is_some()));
        let drawn = svg::render_with(timeline, waves, &report, "");
        assert!(
            !drawn.contains("NaN") && !drawn.contains("inf"),
            "{}",
            bytes.escape_ascii()
        );
        true
    };
    let words = [
        "",
        "\n",
        ",",
        "\"",
        "-",
        "e29",
        "e-40",
        "inf",
        "99999999999",
        "é",
        "\0",
        "[",
    ];
    for kind in ["console", "csv", "ftrace", "scope", "sr", "vcd"] {
        let mut options = Options::default();
        if ["console", "ftrace"].contains(&kind) {
            options.map = [Signal::Vcc, Signal::Lvds]
                .map(|s| (s, s.to_string()))
                .into();
        }
        let mut counts = [0, 0];
        for entry in fs::read_dir(fixtures().join("seeds").join(kind)).unwrap() {
            let path = entry.unwrap().path();
            // Only the fuzzer knows how to pack this one.
            if path.ends_with("parts.bin") {
                continue;
            }
            let seed = fs::read(&path).unwrap();
            assert!(is_judged(&seed, &options), "{path:?}");
            let mut random = Rng::with_seed(seed.len() as u64);
            for _ in 0..300 {
                let mut bytes = seed.clone();
                for _ in 0..random.u8(1..4) {
                    let at = random.usize(..bytes.len());
                    let gone = at..(at + random.usize(..3)).min(bytes.len());
                    bytes.splice(gone, words[random.usize(..words.len())].bytes());
                }
                counts[usize::from(is_judged(&bytes, &options))] += 1;
            }
        }
        assert!(counts[0] > 5 && counts[1] > 5, "{kind}: {counts:?}");
    }
}

#[test]
fn a_capture_larger_than_the_memory_allowed_is_read_from_a_pipe() {
    let output = Scratch::new("out.txt", "");
    let mut child = Command::new("sh")
        .args(["-c", "ulimit -d 16384 && exec \"$0\" trace v315h1-p02 -"])
        .arg(env!("CARGO_BIN_EXE_tvpanel"))
        .stdin(Stdio::piped())
        .stdout(fs::File::create(output.path()).unwrap())
        .spawn()
        .unwrap();
    let mut pipe = BufWriter::new(child.stdin.take().unwrap());
    writeln!(pipe, "Time [us],vcc,lvds").unwrap();
    for us in 0..400_000 {
        let vcc = (f64::from(us - 100_000) / 500.0).clamp(0.0, 12.0);
        let lvds = if us < 125_400 { 0.0 } else { 3.3 };
        writeln!(pipe, "{us},{vcc:.20},{lvds:.20}").unwrap();
    }
    drop(pipe);
    assert!(child.wait().unwrap().success());
    let text = fs::read_to_string(output.path()).unwrap();
    assert!(text.contains(" 20 ms  kept"), "{text}");
}

/// VCD needs no line breaks, and the releases read such a dump.
#[test]
fn a_dump_may_be_one_long_line() {
    let times: String = (1..300_000).map(|us| format!("#{us} ")).collect();
    let dump = format!(
        "$timescale 1 us $end $var wire 1 ! vcc $end $enddefinitions $end #0 0! {times}1! #400000"
    );
    let timeline = capture::read(dump.as_bytes(), &Options::default())
        .unwrap()
        .timeline;

    assert!(dump.len() > 2 << 20);
    assert_eq!(timeline.changes().len(), 1);
    assert_eq!(timeline.changes()[0].at_ns, 299_999_000);
}

#[test]
fn a_line_that_never_ends_is_refused() {
    let zeros = Cursor::new(vec![0; 65 << 20]);
    let error = capture::read_from(zeros, &Options::default(), &[]).unwrap_err();

    assert!(error.contains("line 1 is longer than 64 MiB"), "{error}");
}
