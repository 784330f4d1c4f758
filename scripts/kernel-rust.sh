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

# The "kernel" crate of Linux 6.18.9 does not compile with rustc 1.96.
if [[ $version == 6.18.* ]]; then
	exec "$TOP/scripts/oldest-rust.sh"
fi
echo "$CACHE/bin"
