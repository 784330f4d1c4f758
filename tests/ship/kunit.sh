#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The kernel's own kunit.py, with the driver's .kunitconfig and no other option.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

driver=drivers/gpu/drm/panel/lvds_tv

# passes NAME KUNIT-ARGUMENT...: each suite of the source has run.
passes() {
	local suites

	mkdir -p "$kept/build"
	cd "$kept/linux"
	tools/testing/kunit/kunit.py run --kunitconfig="$driver" --build_dir="$kept/build/$1" "${@:2}" |
		tee "$work/results"
	suites=$(grep -rhoP 'kunit_tests\(\K\w+' "$driver/tests")
	for suite in $suites; do
		grep -F "[PASSED] $suite " "$work/results"
	done
}

say "==> Building two kernels for kunit.py"
check tree kept_kernel
# UML runs on x86 alone.
[ "$(uname -m)" != x86_64 ] || check uml passes uml
check arm64 passes arm64 --arch=arm64 --cross_compile=aarch64-linux-gnu-
all_passed
