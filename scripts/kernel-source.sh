#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: kernel-source.sh [SERIES]
#
# Print the path of a kernel source tree: $KERNEL if that names a tree, its
# unpacked copy if it names a tarball, or else Debian's package of SERIES.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

series=${1:-7.3}

if [ -d "${KERNEL:-}" ]; then
	[ -f "$KERNEL/rust/kernel/lib.rs" ] || die "KERNEL=$KERNEL is not a Linux source tree"
	realpath "$KERNEL"
	exit
fi

lock source
if [ -n "${KERNEL:-}" ]; then
	[ -f "$KERNEL" ] || die "KERNEL=$KERNEL is neither a directory nor a tarball"
	tarball=$KERNEL
	tree=$CACHE/source/tarball-$(digest <"$tarball")
else
	tree=$CACHE/source/linux-$series
	tarball=$tree.package/usr/src/linux-source-$series.tar.xz
	[ -d "$tree" ] || "$TOP/scripts/debian-fetch.sh" trixie-backports arm64 \
		"$tree.package" "linux-source-$series"
fi

if [ ! -d "$tree" ]; then
	rm -rf "$tree.new"
	mkdir -p "$tree.new"
	step "Unpacking $(basename "$tarball")" tar -xf "$tarball" -C "$tree.new" --strip-components=1
	[ -f "$tree.new/rust/kernel/lib.rs" ] || die "$tarball holds no Linux source tree"
	mv "$tree.new" "$tree"
	rm -rf "$tree.package"
fi
echo "$tree"
