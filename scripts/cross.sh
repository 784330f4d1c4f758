#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: cross.sh arm64|arm PACKAGE
#
# Build a program of the workspace as a static binary, and print its path. "arm"
# is ARMv7 with hardware floating point. The libraries for it go in the cache.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

case $#,${1:-} in
2,arm64) debian=arm64 target=aarch64-unknown-linux-gnu triple=aarch64-linux-gnu ;;
2,arm) debian=armhf target=armv7-unknown-linux-gnueabihf triple=arm-linux-gnueabihf ;;
*) die "usage: $0 arm64|arm PACKAGE" ;;
esac

fetch=$TOP/scripts/debian-fetch.sh
libraries=$CACHE/guest/$debian

# The standard library must come from the very build of the compiler.
rust_sysroot() {
	local package version suite std

	if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
		rustc --print sysroot
		return
	fi
	package=$(dpkg-query -S "$(rustc --print target-libdir)" 2>/dev/null) ||
		die "rustc has no library for $target; with rustup: rustup target add $target"
	package=${package%%:*}
	version=$(dpkg-query -Wf '${Version}' "$package:$(dpkg --print-architecture)")
	std=$libraries/std-$version
	if [ ! -d "$std" ]; then
		suite=$(apt-cache madison "$package" |
			awk -v version="$version" '$3 == version && !n++ { sub("/.*", "", $6); print $6 }')
		[ -n "$suite" ] || die "Debian no longer has $package $version; upgrade that package"
		"$fetch" "$suite" "$debian" "$std" "$package=$version" || exit
	fi
	echo "$std/usr"
}

"$fetch" bookworm "$debian" "$libraries/libc" libc6-dev libc6 libgcc-12-dev
sysroot=$(rust_sysroot)
flags=("--sysroot=$sysroot" -Ctarget-feature=+crt-static "-Clinker=clang$LLVM_SUFFIX"
	-Clink-arg=-fuse-ld=lld "-Clink-arg=--target=$triple" "-Clink-arg=--sysroot=$libraries/libc")
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
	step "Building $2 for $1" cargo build --locked --profile static --target "$target" \
	--manifest-path "$TOP/Cargo.toml" --package "$2"
echo "$CARGO_TARGET_DIR/$target/static/$2"
