#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: kernel-rust.sh SOURCE
#
# Print a directory to put first on the PATH for a rustc and a bindgen that can
# build that kernel tree.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

version=$(make -s -C "${1:?usage: $0 SOURCE}" kernelversion)

# Before 6.18.16, the "kernel" crate does not compile with rustc 1.95 or newer.
if [[ $version == 6.18.* ]]; then
	exec "$TOP/scripts/oldest-rust.sh"
fi
echo "$CACHE/bin"
