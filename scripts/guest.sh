#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: guest.sh arm64|arm
#
# Build the bench's userspace unless the cache has it, and print the directory
# that holds "init" and "tools.cpio" (BusyBox, modetest, the backlight tools).

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

case ${1:-} in
arm64) debian=arm64 target=aarch64-unknown-linux-gnu triple=aarch64-linux-gnu ;;
arm) debian=armhf target=armv7-unknown-linux-gnueabihf triple=arm-linux-gnueabihf ;;
*) die "usage: $0 arm64|arm" ;;
esac

fetch=$TOP/scripts/debian-fetch.sh
guest=$CACHE/guest/$debian
lock "guest-$debian"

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
	std=$guest/std-$version
	if [ ! -d "$std" ]; then
		suite=$(apt-cache madison "$package" |
			awk -v version="$version" '$3 == version && !n++ { sub("/.*", "", $6); print $6 }')
		[ -n "$suite" ] || die "Debian no longer has $package $version; upgrade that package"
		"$fetch" "$suite" "$debian" "$std" "$package=$version" || exit
	fi
	echo "$std/usr"
}

# copy FILE...: from the unpacked packages to the image, with the libraries that they need.
copy() {
	local file library

	for file; do
		[ ! -e "$image/$file" ] || continue
		install -D "$packages/$file" "$image/$file"
		for library in $("llvm-readelf$LLVM_SUFFIX" -d "$image/$file" | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
			library=$(cd "$packages" && find usr/lib -name "$library" -print -quit)
			[ -n "$library" ] || die "no package has a library that $file needs"
			copy "$library"
		done
	done
}

wanted=(busybox-static libdrm-tests libdrm2 libc6 libgcc-s1 brightnessctl systemd libsystemd-shared
	libacl1 libaudit1 libblkid1 libcap2 libcap-ng0 libcrypt1 libmount1 libpam0g libpcre2-8-0
	libseccomp2 libselinux1 libssl3t64 libzstd1 zlib1g)
tools=$guest/tools-$(digest <"$0").cpio
if [ ! -f "$tools" ]; then
	packages=$guest/packages image=$guest/image
	rm -rf "$packages" "$image"
	"$fetch" trixie "$debian" "$packages" "${wanted[@]}"
	copy usr/bin/{busybox,modetest,brightnessctl} usr/lib/systemd/systemd-backlight
	ln -s usr/bin usr/lib "$image"
	ln -s busybox "$image/usr/bin/sh"
	(cd "$image/usr/lib" && for loader in "$triple"/ld-linux*; do ln -sf "$loader" .; done)
	(cd "$image" && find . | cpio -o -H newc --quiet) >"$tools.new"
	mv "$tools.new" "$tools"
	rm -rf "$packages" "$image"
fi
ln -sf "$tools" "$guest/tools.cpio"

"$fetch" bookworm "$debian" "$guest/libc" libc6-dev libc6 libgcc-12-dev
sysroot=$(rust_sysroot)
flags=("--sysroot=$sysroot" -Ctarget-feature=+crt-static "-Clinker=clang$LLVM_SUFFIX"
	-Clink-arg=-fuse-ld=lld "-Clink-arg=--target=$triple" "-Clink-arg=--sysroot=$guest/libc")
CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") \
	step "Building the guest's init" cargo build --locked --profile guest --target "$target" \
	--manifest-path "$TOP/tests/guest/Cargo.toml"
cp "$CARGO_TARGET_DIR/$target/guest/guest" "$guest/init"
echo "$guest"
