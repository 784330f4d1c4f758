#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: kernel-source.sh [SERIES]
#
# Print the path of a kernel source tree. It is the first of these:
#
#  1. $KERNEL if that names a tree, or its unpacked copy if it names a tarball.
#  2. Debian's package of SERIES, by default $LVDS_TV_TRY or the newest of ours.
#  3. Debian's package of another supported series, the newest first.
#  4. The release in kernel.org.sha256, from $KERNEL_MIRROR or kernel.org.
#
# The cache keeps the choice, so that all the tests of a run see the same tree.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/series.sh
. "$TOP/scripts/series.sh"

wanted=${1:-${LVDS_TV_TRY:-${SERIES##* }}}
sources=$CACHE/source
fetch=$TOP/scripts/debian-fetch.sh
archive=(trixie-backports arm64)

# unpack TARBALL: as $tree.
unpack() {
	rm -rf "$tree.new"
	mkdir -p "$tree.new"
	step "Unpacking $(basename "$1")" tar -xf "$1" -C "$tree.new" --strip-components=1
	[ -f "$tree.new/rust/kernel/lib.rs" ] || die "$1 holds no Linux source tree"
	mv "$tree.new" "$tree"
}

# from_debian SERIES
from_debian() {
	tree=$sources/linux-$1
	[ ! -d "$tree" ] || return 0
	"$fetch" "${archive[@]}" "$tree.package" "linux-source-$1"
	unpack "$tree.package/usr/src/linux-source-$1.tar.xz"
	rm -rf "$tree.package"
}

from_kernel_org() {
	local sum file

	read -r sum file < <(grep -v '^#' "$TOP/scripts/kernel.org.sha256")
	tree=$sources/${file%.tar.xz}-kernel.org
	[ ! -d "$tree" ] || return 0
	step "Fetching $file" download "${KERNEL_MIRROR:-https://cdn.kernel.org/pub/linux/kernel}/v6.x/$file" \
		"$sources/$file" "$sum"
	unpack "$sources/$file"
	rm "$sources/$file"
}

choose() {
	local offered='' series

	# A mirror that does not answer is an error: it may have the series again in a minute.
	if [ -n "$(debian_mirror "${archive[0]}")" ]; then
		offered=$("$fetch" --list "${archive[@]}" | sed -n 's/^linux-source-\([0-9.]*\)$/\1/p') ||
			die "Debian's mirror cannot be read; try again, or name a tree or a tarball with KERNEL="
	fi
	for series in "$wanted" $(tr ' ' '\n' <<<"$SERIES" | sort -rV); do
		if grep -qxF "$series" <<<"$offered"; then
			from_debian "$series"
			return
		fi
	done
	for series in $offered; do
		! is_too_new "$series" ||
			say "Debian's Linux $series is newer than the driver; to try it, set LVDS_TV_TRY=$series"
	done
	from_kernel_org
}

if [ -d "${KERNEL:-}" ]; then
	[ -f "$KERNEL/rust/kernel/lib.rs" ] || die "KERNEL=$KERNEL is not a Linux source tree"
	tree=$(realpath "$KERNEL")
else
	lock source
	mkdir -p "$sources"
	tree=$sources/linux-$wanted choice=$sources/instead-of-$wanted
	if [ -n "${KERNEL:-}" ]; then
		[ -f "$KERNEL" ] || die "KERNEL=$KERNEL is neither a directory nor a tarball"
		tree=$sources/tarball-$(digest <"$KERNEL")
		[ -d "$tree" ] || unpack "$KERNEL"
	elif [ -s "$choice" ] && [ -d "$sources/$(<"$choice")" ]; then
		tree=$sources/$(<"$choice")
	elif [ ! -d "$tree" ]; then
		choose
		if [ "$tree" != "$sources/linux-$wanted" ]; then
			say "Linux $wanted cannot be had from Debian, so $(series_of "$tree") takes its place."
			basename "$tree" >"$choice"
		fi
	fi
fi
require_series "$(series_of "$tree")"
echo "$tree"
