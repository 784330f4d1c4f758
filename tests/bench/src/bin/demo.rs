// SPDX-License-Identifier: GPL-2.0

//! `make demo`: lights one panel with `modetest`, and shows what its pins did.
//!
//! Usage: `demo MODEL [DIRECTORY]`. Without a directory it only checks the model's name.

use std::{env, error::Error, fs, path::Path, process::ExitCode};

use bench::{exit_code, sheet, Boot, Panel, Sheet};
use tvpanel::export::{svg, vcd};

fn find(model: &str) -> Result<&'static Sheet, Box<dyn Error>> {
    let names = sheet::ALL.map(Sheet::name).join(", ");
    let name = model.rsplit(',').next().unwrap_or(model).to_lowercase();
    let sheet = sheet::ALL.into_iter().find(|sheet| sheet.name() == name);

    Ok(sheet.ok_or(format!("no panel {model:?}; PANEL is one of {names}"))?)
}

fn demo(model: &str, directory: &Path) -> Result<bool, Box<dyn Error>> {
    let sheet = find(model)?;
    let name = sheet.name();

    // modetest shows its mode until its input ends, and the CRTC goes off as it leaves.
    let show = |index| format!("sh busybox sleep 2 | modetest -M arcpgu -s LVDS-1:#{index}");
    let script = format!(
        "close\nsh modetest -M arcpgu -c\nsleep 500\nmark start\n{}\nsleep 1500\n{}\nsleep 1200",
        show(0),
        show(2)
    );
    // The mapping that raises SELLVDS, so that there is something to see.
    let order = sheet.data.sellvds_high.unwrap_or(sheet.data.open_order);
    let panel = Panel::new(sheet).with(&format!(r#"data-mapping = "{order}-{}";"#, sheet.bits()));
    let run = Boot::new([panel]).run(&script);

    println!("$ modetest -c");
    for line in run
        .step("sh modetest")
        .output
        .iter()
        .take_while(|line| !line.contains("props:"))
    {
        println!("{}", line.replace("\\x09", "\t"));
    }
    for step in run.all("sh busybox", "") {
        println!("$ {}", step.command.rsplit("| ").next().unwrap_or_default());
        for line in step
            .output
            .iter()
            .filter(|line| line.starts_with("setting mode"))
        {
            println!("{line}");
        }
    }

    let span = run.mark("start")..run.mark("end");
    let (timeline, report) = (run.valid_timeline_of(0, span.clone()), run.judge(0, span));
    println!("\nA supply is shown from when it has risen.\n{timeline}\n{report}");

    let title = format!("{} in QEMU: on, off, on, off", name.to_uppercase());
    fs::create_dir_all(directory)?;
    for (extension, text) in [
        ("svg", svg::render(&timeline, &report, &title)),
        ("vcd", vcd::write(&timeline)),
    ] {
        let path = directory.join(format!("{name}.{extension}"));

        fs::write(&path, text)?;
        println!("Wrote {}", path.display());
    }
    Ok(report.broken().is_empty())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let result = match &arguments[..] {
        [model] => find(model).map(|_| true),
        [model, directory] => demo(model, Path::new(directory)),
        _ => Err("usage: demo MODEL [DIRECTORY]".into()),
    };

    exit_code(result)
}
