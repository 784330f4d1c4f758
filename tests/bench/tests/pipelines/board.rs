// SPDX-License-Identifier: GPL-2.0

//! A panel on one of the boards in `boards/`: its tree, `check`'s verdict, and a boot.

use std::{
    fs,
    io::Write,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use bench::{qemu::rig, Boot, Host, Panel, Run, Signal};
use tvpanel::{
    check::{self, Checked},
    hosts::Linux,
    tree::{dtc, Tree},
};

use crate::{graft::graft, tree::Node};

/// Waits for the host's deferred probes, and opens the only display, whatever its device is called.
const HOSTS: &str = "sleep 300\ntry display ../../../class/drm/card0/device";

#[derive(Clone)]
pub struct Board {
    pub panel: Panel,
    pub tree: Node,
}

fn here(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Compiles source as the kernel's build does, with the running kernel's headers and trees.
fn compile(source: &str, links: u32, more_headers: &str) -> Vec<u8> {
    let prefixes = rig().join("source/scripts/dtc/include-prefixes");
    let mut cpp = Command::new("gcc")
        .args("-E -P -nostdinc -undef -D__DTS__ -x assembler-with-cpp -".split(' '))
        .arg(format!("-DLINKS={links}"))
        .arg(format!("-DLINUX_{}", linux().to_string().replace('.', "_")))
        .args(
            [here("boards"), prefixes.join(more_headers), prefixes]
                .iter()
                .flat_map(|path| ["-I".as_ref(), path.as_os_str()]),
        )
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("gcc starts");

    cpp.stdin
        .take()
        .unwrap()
        .write_all(source.as_bytes())
        .unwrap();
    let output = cpp.wait_with_output().unwrap();
    assert!(output.status.success(), "{source}");
    dtc::load(&output.stdout, Path::new(".")).unwrap()
}

/// The series of the kernel that is booted.
fn linux() -> Linux {
    let config = fs::read_to_string(rig().join("config")).unwrap();
    let title = config
        .lines()
        .find(|line| line.ends_with("Kernel Configuration"));

    title.unwrap().split(' ').nth(2).unwrap().parse().unwrap()
}

/// Adds the `insmod` of a module to a script, after those of the modules that it needs.
fn load(module: &str, script: &mut String) {
    let command = format!("insmod {module}\n");
    if script.contains(&command) {
        return;
    }

    let file = fs::read(rig().join(format!("root/modules/{module}.ko"))).expect(module);
    let mut fields = file.split(|&byte| byte == 0);
    let needed = fields
        .find_map(|field| field.strip_prefix(b"depends="))
        .unwrap();

    for needed in std::str::from_utf8(needed).unwrap().split_terminator(',') {
        load(needed, script);
    }
    *script += &command;
}

impl Board {
    /// The board with this name, and the bench's own nodes for `panel`.
    pub fn new(name: &str, panel: Panel) -> Self {
        let panel = panel.host(Host::Pipeline);
        let source = format!("/dts-v1/;\n#include \"{name}.dts\"\n{}", panel.dts(0));

        Self::of(&compile(&source, panel.sheet.data.links, ""), panel)
    }

    /// A real board with our overlay for it, whose lines are those of `panel`.
    pub fn with_overlay(name: &str, panel: Panel, headers: &str) -> Self {
        let overlay = format!(
            "../../dt-bindings/overlays/{name}-{}.dtso",
            panel.sheet.name()
        );
        let overlay = compile(&fs::read_to_string(here(&overlay)).unwrap(), 0, headers);
        let base = compile(&format!("#include \"{name}.dts\""), 0, "");

        Self::of(
            &dtc::apply(&base, &overlay).unwrap(),
            panel.host(Host::Pipeline),
        )
    }

    fn of(blob: &[u8], panel: Panel) -> Self {
        let mut tree = Node::parse(blob);

        if panel.was_left_on(Signal::Lvds) {
            tree.at("/pipeline").set_cells("bench,running", &[]);
        }
        Self { panel, tree }
    }

    /// What `tvpanel check` makes of its panel on the running kernel, if it finds one.
    pub fn check(&self) -> Option<Checked> {
        let blob = self.tree.compile();
        let checked = check::check_for(&Tree::parse(&blob).unwrap(), Some(linux()));

        checked.ok()?.into_iter().next()
    }

    /// Loads the panel's driver, a second later the host's, and then runs `script`.
    fn prepare(&self, script: &str) -> (Boot, String) {
        let mut tree = self.tree.clone();
        let mut text = String::from("insmod bench_fixture\nsleep 100\n");

        for module in ["pwm_bl", "gpio_backlight", "panel_lvds_tv"] {
            load(module, &mut text);
        }
        text += "sleep 1000\nmark adopted\n";
        for module in tree.at("/pipeline").strings("bench,modules") {
            load(module, &mut text);
        }

        let boot = Boot::new([self.panel.clone()]).nodes(&graft(tree));
        (boot, format!("{text}{HOSTS}\n{script}"))
    }

    /// Boots it. Panics if a command fails or the kernel reports a bug.
    pub fn run(&self, script: &str) -> Run {
        let (boot, script) = self.prepare(script);

        boot.run_bare(&script)
    }

    /// Boots it, whatever comes of that.
    pub fn run_unjudged(&self, script: &str) -> Run {
        let (boot, script) = self.prepare(script);

        boot.run_unjudged(&script)
    }
}
