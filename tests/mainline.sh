#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: TVPANEL=path/to/tvpanel mainline.sh
#
# Run "tvpanel check" on every board of the kernel that has an LVDS panel, and
# hold tvpanel's tables of hosts and of panel-simple's models to that kernel.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

export LC_ALL=C.UTF-8 PYTHONDONTWRITEBYTECODE=1

[ -x "${TVPANEL:-}" ] || die "set TVPANEL to the path of the tvpanel binary"

data=$TOP/tests/mainline
table=$TOP/scripts/tvpanel/src/panel/panel-simple.txt
source=$("$TOP/scripts/kernel-source.sh")
trees=$CACHE/mainline/$(digest <<<"$source")

lock mainline
mkdir -p "$trees"
python3 "$data/trees.py" "$source" "$table" "$trees" >"$trees/boards"
python3 "$data/check.py" "$TVPANEL" "$source" "$table" "$trees/boards"
