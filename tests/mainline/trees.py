# SPDX-License-Identifier: GPL-2.0
"""Compile every board of a kernel tree that may have an LVDS panel.

Usage: trees.py KERNEL TABLE OUTPUT

TABLE is tvpanel's list of panel-simple's LVDS models. One line is printed for
each board, and for each combination of a board and overlays that a Makefile
names: its name, its DTB and its overlays. Those are kept in OUTPUT, and are
compiled again only if one of their sources has changed.
"""

import concurrent.futures
import functools
import hashlib
import os
import re
import subprocess
import sys
from pathlib import Path

KERNEL, TABLE, OUTPUT = (Path(argument).resolve() for argument in sys.argv[1:])
PREFIXES = KERNEL / "scripts/dtc/include-prefixes"
DTC = OUTPUT / "dtc"
INCLUDE = re.compile(r'^\s*(?:#\s*include|/include/)\s*["<]([^">]+)', re.MULTILINE)
MODELS = {line.split()[0] for line in TABLE.read_text().splitlines() if line[0] != "#"}
# A panel of another kind counts if a board's file wires it to an LVDS output.
OUTPUT_IN_USE = re.compile(r"&\w*(lvds|ldb|oldi)|lvds-encoder|sn65dsi8[34]", re.IGNORECASE)
PANEL = re.compile(r"display-timings|^\s*(\w+: )?[\w-]*panel[\w@-]* \{", re.MULTILINE)


@functools.cache
def text(file):
    return file.read_text(errors="replace")


@functools.cache
def sources(file):
    """Return a file and all that it includes."""
    found = {file}
    for name in INCLUDE.findall(text(file)):
        places = (os.path.realpath(base / name) for base in (file.parent, PREFIXES))
        place = next(filter(os.path.isfile, places), None)
        if place and Path(place) != file:
            found |= {Path(place)} if place.endswith(".h") else sources(Path(place))
    return frozenset(found)


@functools.cache
def has_panel(file):
    if file.suffix == ".h":
        return False
    strings = set(re.findall(r'"([^"\n]*)"', text(file)))
    if "panel-lvds" in strings or strings & MODELS:
        return True
    return bool(PANEL.search(text(file)) and OUTPUT_IN_USE.search(text(file)))


def combinations(makefile):
    """Yield the name and the sources of each tree that a Makefile builds with overlays."""
    lists = {}
    rules = text(makefile).replace("\\\n", " ")
    for name, parts in re.findall(r"^(\S+)-dtbs\s*[:+]?=(.*)", rules, re.MULTILINE):
        lists.setdefault(name, []).extend(parts.split())

    def expand(part):
        stem, _, kind = part.rpartition(".")
        file = makefile.parent / f"{stem}.{'dtso' if kind == 'dtbo' else 'dts'}"
        if file.exists():
            return [file]
        return [file for inner in lists.get(stem, []) if inner != part for file in expand(inner)]

    for name, parts in lists.items():
        yield name, [file for part in parts for file in expand(part)]


def boards():
    for root in sorted(KERNEL.glob("arch/*/boot/dts")):
        for file in root.rglob("*.dts"):
            yield file.stem, [file]
        for makefile in root.rglob("Makefile"):
            yield from combinations(makefile)


def build_dtc():
    """Build the kernel's own dtc, since its boards use syntax that older ones lack."""
    source = KERNEL / "scripts/dtc"
    if DTC.exists():
        return
    units = ["dtc", "flattree", "fstree", "data", "livetree", "treesource", "srcpos"]
    units += ["checks", "util"]
    for command in [
        ["bison", "-d", "-o", "dtc-parser.tab.c", source / "dtc-parser.y"],
        ["flex", "-o", "dtc-lexer.lex.c", source / "dtc-lexer.l"],
        ["gcc", "-O1", "-DNO_YAML", "-I.", "-I", source, "-I", source / "libfdt", "-o", "dtc.new"]
        + ["dtc-parser.tab.c", "dtc-lexer.lex.c", *(source / f"{unit}.c" for unit in units)],
    ]:
        subprocess.run(command, cwd=OUTPUT, check=True)
    os.replace(OUTPUT / "dtc.new", DTC)


def compile_file(file):
    """Compile as Kbuild does, and return the place of the result."""
    key = hashlib.sha256("".join(text(part) for part in sorted(sources(file))).encode())
    blob = OUTPUT / "parts" / key.hexdigest()[:24]
    if not blob.exists():
        cpp = ["gcc", "-E", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp"]
        source = subprocess.check_output([*cpp, "-I", PREFIXES, file])
        dtc = [DTC, "-q", "-@", "-i", file.parent, "-O", "dtb", "-o", f"{blob}.new", "-"]
        subprocess.run(dtc, input=source, check=True)
        os.replace(f"{blob}.new", blob)
    return blob


def main():
    wanted = {
        name: files
        for name, files in boards()
        if any(has_panel(part) for file in files for part in sources(file))
    }
    (OUTPUT / "parts").mkdir(parents=True, exist_ok=True)
    build_dtc()
    files = sorted({file for files in wanted.values() for file in files})
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        blobs = dict(zip(files, pool.map(compile_file, files)))
    for name, files in sorted(wanted.items()):
        print(name, *(blobs[file] for file in files))


main()
