#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# An external build against a kernel that will not do stops with one line.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

fetch=$TOP/scripts/debian-fetch.sh

# stops PATTERN MAKE...: on that line, with nothing compiled.
stops() {
	local pattern=$1
	shift

	rm -rf module
	mkdir module
	cp -r "$TOP/Kbuild" "$TOP/drivers" module
	find module -name '*.o' -delete
	refused "\*\*\* panel_lvds_tv $pattern" "$@" M="$work/module" modules
	[ "$(grep -c panel_lvds_tv refusal)" = 1 ]
	silent find module -name '*.o'
}

# debian SUITE SERIES PATTERN: on Debian's arm64 headers, whose Makefile does the same.
debian() {
	local root=$kept/debian-$2 series=${2/./\\.} common

	"$fetch" "$1" arm64 "$root" "?name(^linux-kbuild-$series\b)" \
		"?name(^linux-headers-$series\.[0-9]+[-+][a-z0-9]+-"{arm64,common}'$)'
	common=$(printf '%s\n' "$root"/usr/src/linux-headers-*-common | sort -V | tail -n 1)
	stops "$3" make -C "$common" KBUILD_OUTPUT="${common%common}arm64" \
		ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
}

no_rust() {
	local tools

	tools=(-C "$("$TOP/scripts/kernel-source.sh")" ARCH=arm64 "$WITH_LLVM")
	grep -hv RUST "$TOP"/tests/kernels/{base,modular}.config >wanted.config
	configure "$work/no-rust" "$work/wanted.config" "${tools[@]}"
	make -s "${tools[@]}" O="$work/no-rust" -j"$(nproc)" modules_prepare
	stops 'needs a kernel built with CONFIG_RUST\.' make "${tools[@]}" O="$work/no-rust"
}

no_rustc() {
	stops "needs the kernel's own rustc 1.*, but found no absent" \
		"$("$TOP/scripts/kernel.sh")/kmake" RUSTC=absent
}

# The variables stand in for a tree of that series. With the way given, the next test is reached.
newer_series() {
	local kmake=("$("$TOP/scripts/kernel.sh")/kmake" VERSION=7 PATCHLEVEL=10)

	stops 'supports Linux .*, not 7\.10; .*LVDS_TV_TRY=7\.10' "${kmake[@]}"
	LVDS_TV_TRY=7.10 stops "needs the kernel's own rustc" "${kmake[@]}" RUSTC=absent
}

check newer-series newer_series
check no-rust no_rust
check no-rustc no_rustc
check debian-6.1 debian bookworm 6.1 'supports Linux .*, not 6\.1\.'
check debian-7.3 debian trixie-backports 7.3 'needs the directory .* no rust/libkernel\.rmeta'
all_passed
