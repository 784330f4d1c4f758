#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: sources.sh DIRECTORY
#
# List the files below DIRECTORY, without what a build or an editor left there.

set -euo pipefail

cd "$1"
find . -type f ! \( -name '*.[aod]' -o -name '*.ko*' -o -name '*.mod' -o -name '*.mod.c' \
	-o -name '*.cmd' -o -name '*.tmp' -o -name '*.bc' -o -name '*.rmeta' -o -name '*.dtbo*' \
	-o -name '*_generated.rs' -o -name modules.order -o -name '*~' -o -name '*.swp' \) \
	-printf '%P\n' | LC_ALL=C sort
