// SPDX-License-Identifier: GPL-2.0

//! Builds a copy of this crate and of the driver's source, with every mutant in it.

use std::{
    collections::BTreeMap,
    fmt::Write,
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use regex_lite::Regex;

use crate::catalogue::{Kind, Mutant};

pub const SPEC: &str = "drivers/gpu/drm/panel/lvds_tv/spec/";
pub const MODELS: &str = "drivers/gpu/drm/panel/lvds_tv/models/";
const CRATE: &str = "tests/proof/";
const DATASHEETS: &str = "tests/datasheets/";

/// The text of each file, by its path from the top of the repository.
pub type Sources = BTreeMap<String, String>;

fn read(top: &Path, path: &str, sources: &mut Sources) {
    if !top.join(path).is_dir() {
        sources.insert(path.into(), fs::read_to_string(top.join(path)).unwrap());
        return;
    }
    for entry in fs::read_dir(top.join(path)).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();

        if entry.path().is_dir() {
            read(top, &format!("{path}{name}/"), sources);
        } else if name.ends_with(".rs") {
            read(top, &format!("{path}{name}"), sources);
        }
    }
}

pub fn sources() -> Sources {
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let crates =
        [CRATE, DATASHEETS].map(|dir| ["src/", "Cargo.toml"].map(|path| format!("{dir}{path}")));
    let others = ["Cargo.toml", "Cargo.lock", SPEC, MODELS];
    let mut sources = Sources::new();

    for path in crates.iter().flatten().map(String::as_str).chain(others) {
        read(&top, path, &mut sources);
    }

    // No mutant may hang on a comment, or be made of one. The lines keep their numbers.
    let comment = Regex::new(r"(?m)(^| )//.*$").unwrap();
    for (_, source) in sources
        .iter_mut()
        .filter(|(file, _)| file.starts_with("drivers/"))
    {
        *source = comment.replace_all(source, "").into();
    }
    sources
}

/// Makes this crate the only member that the copy's workspace lists.
///
/// The copy keeps the profiles and the locked versions. Cargo drops the other members from its lock
/// file, which is why it is built with `--offline` and not with `--frozen`.
fn narrow_workspace(sources: &mut Sources) {
    let lists = Regex::new(r"(?m)^((?:default-)?members) = \[[^\]]*\]").unwrap();
    let manifest = sources.get_mut("Cargo.toml").unwrap();

    *manifest = lists
        .replace_all(manifest, format!("$1 = [{CRATE:?}]"))
        .into();

    // The tests' own dependencies are not in the copy.
    let tests_own = Regex::new(r"(?m)^\[dev-dependencies\]\n(.+\n)*").unwrap();
    let manifest = sources.get_mut(&format!("{CRATE}Cargo.toml")).unwrap();
    *manifest = tests_own.replace(manifest, "").into();
}

/// Turns each mutated expression of the sequence into a `match` on the mutant's number.
fn mutate_sequence(sources: &mut Sources, mutants: &[Mutant]) {
    let mut sites = BTreeMap::<_, String>::new();

    for (id, mutant) in (1..)
        .zip(mutants)
        .filter(|(_, mutant)| mutant.kind != Kind::Figure)
    {
        let site = (&mutant.file, mutant.span.start, mutant.span.end);

        write!(sites.entry(site).or_default(), "{id} => {}, ", mutant.text).unwrap();
    }
    for ((file, start, end), arms) in sites.into_iter().rev() {
        let source = sources.get_mut(file).unwrap();
        let old = &source[start..end];

        assert!(!old.contains("mutation::"), "{file}: two mutants overlap");
        let choice = format!("(match crate::mutation::id() {{ {arms}_ => {old} }})");
        source.replace_range(start..end, &choice);
    }
}

/// Gives each mutant of the constant data its own copy of the models, and returns the code that
/// chooses among them. The copies leave out the check of their modes, which is slow to compile.
fn mutate_models(sources: &mut Sources, mutants: &[Mutant]) -> String {
    let (mut modules, mut arms) = (String::new(), String::new());
    let mut files = sources.clone();

    files.retain(|file, _| file.starts_with(MODELS));
    for (id, mutant) in (1..)
        .zip(mutants)
        .filter(|(_, mutant)| mutant.kind == Kind::Figure)
    {
        for (file, mut source) in files.clone() {
            let name = &file[MODELS.len()..];

            if file == mutant.file {
                source.replace_range(mutant.span.clone(), &mutant.text);
            }
            source = source.replace("$(const _: Modes = $file::MODEL.modes();)*", "");
            sources.insert(format!("{CRATE}src/models{id}/{name}"), source);
        }
        writeln!(modules, "#[allow(unused)] mod models{id};").unwrap();
        write!(arms, "{id} => models{id}::MODELS, ").unwrap();
    }

    format!(
        "{modules}pub fn mutated_models() -> [&'static spec::model::Model; models::MODELS.len()] {{
            match mutation::id() {{ {arms}_ => models::MODELS }}
        }}\n"
    )
}

/// Returns the path of the program. Files that have not changed are left alone, so that cargo
/// rebuilds it only when it must.
pub fn build(mut sources: Sources, mutants: &[Mutant]) -> PathBuf {
    let top = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mutants");

    narrow_workspace(&mut sources);
    mutate_sequence(&mut sources, mutants);
    let chooser = mutate_models(&mut sources, mutants);
    for (name, text) in [
        ("lib.rs", &*format!("pub mod mutation;\n{chooser}")),
        ("main.rs", include_str!("program/main.rs")),
        ("mutation.rs", include_str!("program/mutation.rs")),
    ] {
        sources
            .entry(format!("{CRATE}src/{name}"))
            .or_default()
            .push_str(text);
    }
    for (file, source) in sources {
        let path = top.join(file);

        if !fs::read_to_string(&path).is_ok_and(|old| old == source) {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, source).unwrap();
        }
    }

    let output = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--profile=mutants", "--target-dir"])
        .arg(top.join("target"))
        .current_dir(top.join(CRATE))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "the mutants do not compile:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    top.join("target/mutants/proof")
}
