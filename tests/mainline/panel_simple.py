# SPDX-License-Identifier: GPL-2.0
"""Print tvpanel's table of the LVDS models in a kernel's panel-simple.c.

Usage: panel_simple.py KERNEL
"""

import re
import sys
from pathlib import Path

HEADER = """\
# SPDX-License-Identifier: GPL-2.0
#
# The figures of the LVDS models in panel-simple.c of Linux 7.3, as written by
# tests/mainline/panel_simple.py. The columns are the compatible, the mapping, the
# width and height in mm, the prepare, enable, disable and unprepare delays in ms,
# the levels of HSYNC, VSYNC and DE (- if unstated), and the first timing: the clock,
# and the active part, front porch, sync and back porch of a line and of a frame.
# Three figures with slashes are the least, the typical and the greatest."""
MAPPINGS = {"1X7X3_SPWG": "jeida-18", "1X7X4_SPWG": "vesa-24", "1X7X4_JEIDA": "jeida-24"}
PARTS = ["active", "front_porch", "sync_len", "back_porch"]

source = (Path(sys.argv[1]) / "drivers/gpu/drm/panel/panel-simple.c").read_text()
source = re.sub(r"/\*.*?\*/", "", source, flags=re.DOTALL)
structs = dict(re.findall(r"const struct \w+ (\w+)(?:\[\])? = \{(.*?)\n\};", source, re.DOTALL))


def total(expression):
    return sum(int(term) for term in re.findall(r"-?\d+", expression.replace(" ", "")))


def number(body, name):
    found = re.search(rf"\.{name}\s*=([^,}}]*)", body)
    return total(found[1]) if found else 0


def spread(body, name):
    figures = re.search(rf"\.{name}\s*=\s*\{{(.*?)\}}", body)[1].split(",")[:3]
    figures = [str(total(figure)) for figure in figures]
    return figures[1] if len(set(figures)) == 1 else "/".join(figures)


def timing(body):
    if ".pixelclock" in body:
        names = ["pixelclock"] + [axis + part for axis in "hv" for part in PARTS]
        return [spread(body, name) for name in names]
    figures = [number(body, "clock") * 1000]
    for axis in "hv":
        edges = [number(body, axis + edge) for edge in ["display", "sync_start", "sync_end", "total"]]
        figures += [end - start for start, end in zip([0, *edges], edges)]
    return figures


def level(body, high, low):
    return "1" if re.search(high, body) else "0" if re.search(low, body) else "-"


print(HEADER)
for compatible, name in re.findall(r'\.compatible = "([^"]+)",\s*\.data = &(\w+)', source):
    panel = structs.get(name, "")
    if "DRM_MODE_CONNECTOR_LVDS" not in panel:
        continue
    mode = structs[re.search(r"\.(?:modes|timings) = &?(\w+)", panel)[1]]
    sizes = ["width", "height", "prepare", "enable", "disable", "unprepare"]
    print(
        compatible,
        next((mapping for end, mapping in MAPPINGS.items() if end in panel), "-"),
        *(number(panel, size) for size in sizes),
        level(mode, "PHSYNC|HSYNC_HIGH", "NHSYNC|HSYNC_LOW"),
        level(mode, "PVSYNC|VSYNC_HIGH", "NVSYNC|VSYNC_LOW"),
        level(mode + panel, "DE_HIGH", "DE_LOW"),
        *timing(mode),
    )
