# SPDX-License-Identifier: GPL-2.0
"""Hold tvpanel to a kernel's boards and drivers, and print "ok" or "FAIL" for each point.

Usage: check.py TVPANEL KERNEL TABLE BOARDS

BOARDS is what trees.py printed.
"""

import concurrent.futures
import json
import os
import re
import subprocess
import sys
from pathlib import Path

TVPANEL, KERNEL, TABLE, BOARDS = (Path(argument).absolute() for argument in sys.argv[1:])
HERE = Path(__file__).parent
MODELS = [line.split()[0] for line in TABLE.read_text().splitlines() if line[0] != "#"]
# In a DTB, a string follows a NUL or a property's header, and a node's name follows the byte 1.
NAMES = re.compile(
    rb"(?<![\x01/])(%s)\0" % b"|".join(re.escape(name.encode()) for name in [*MODELS, "panel-lvds"])
)
# The findings and the tables describe this release, and no other.
RELEASE = "VERSION = 7\nPATCHLEVEL = 3\n"
failed = False


def report(name, problems):
    global failed
    failed |= bool(problems)
    print("FAIL" if problems else "ok", name, *(f"\n    {problem}" for problem in problems))


def tvpanel(*arguments):
    run = subprocess.run([TVPANEL, "--json", *arguments], capture_output=True, check=False)
    return json.loads(run.stdout) if run.stdout else {"error": run.stderr.decode()}


def examine(line):
    """Return a board's name, its panels, and what went wrong with tvpanel itself."""
    name, *blobs = line.split()
    result = tvpanel("check", blobs[0], *(f"--overlay={blob}" for blob in blobs[1:]))
    if "error" in result:
        # Some boards only leave room for a panel, or turn LVDS back into parallel RGB.
        has_panel = any(NAMES.search(Path(blob).read_bytes()) for blob in blobs)
        is_right = "no node has" in result["error"] and not has_panel
        return name, [], [] if is_right else [f"{name}: {result['error']}"]

    problems = []
    for panel in result["panels"]:
        if panel["modes"] and len(blobs) == 1:
            node = tvpanel("import", blobs[0], "--node", panel["path"])
            if not node.get("mode", {"": 0}).items() <= panel["modes"][0].items():
                problems.append(f"{name}: import gives {node.get('mode', node)}")
    return name, result["panels"], problems


def explained():
    """Yield each board and pattern of findings.txt."""
    for line in (HERE / "findings.txt").read_text().splitlines():
        if line.startswith(("error: ", "warning: ")):
            pattern = line
        elif line.startswith("\t"):
            yield from ((board, pattern) for board in line.split())


def compare(results):
    found = [
        (name, f"{finding['severity']}: {finding['message']}")
        for name, panels, _ in results
        for panel in panels
        for finding in panel["findings"]
    ]
    known = list(explained())

    def fits(finding, entry):
        return finding[0] == entry[0].rstrip("?") and re.match(entry[1], finding[1])

    new = [finding for finding in found if not any(fits(finding, entry) for entry in known)]
    lasting = [entry for entry in known if not entry[0].endswith("?")]
    gone = [entry for entry in lasting if not any(fits(finding, entry) for finding in found)]
    report(f"mainline: each of {len(found)} findings is explained", [" ".join(f) for f in new])
    report("mainline: each known fault is found", [" ".join(entry) for entry in gone])


def strange_hosts():
    """Yield each compatible of the host table that its driver's directory does not have."""
    for host in tvpanel("hosts")["hosts"]:
        if host["vendor"]:
            continue
        driver = KERNEL / "drivers/gpu/drm" / host["driver"]
        files = driver.parent.glob("*.c") if driver.exists() else []
        source = "".join(file.read_text() for file in files)
        yield from (name for name in host["compatibles"] if f'"{name}"' not in source)


def main():
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(examine, BOARDS.read_text().splitlines()))
    count = sum(bool(panels) for _, panels, _ in results)
    problems = [problem for _, _, problems in results for problem in problems]
    report(f"mainline: {count} boards are taken as they are", problems if count else ["none"])

    if RELEASE in (KERNEL / "Makefile").read_text():
        compare(results)
        report("mainline: the hosts' compatibles", list(strange_hosts()))
        table = subprocess.check_output([sys.executable, HERE / "panel_simple.py", KERNEL])
        stale = [f"write the output of panel_simple.py to {TABLE}"]
        report("mainline: panel-simple's models", [] if table == TABLE.read_bytes() else stale)
    sys.exit(failed)


main()
