#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: guest.sh arm64|arm
#
# Pack BusyBox, modetest and the backlight tools for the bench unless the cache
# has them, and print the archive's path.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

case ${1:-} in
arm64) debian=arm64 triple=aarch64-linux-gnu ;;
arm) debian=armhf triple=arm-linux-gnueabihf ;;
*) die "usage: $0 arm64|arm" ;;
esac

guest=$CACHE/guest/$debian
lock "guest-$debian"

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
	"$TOP/scripts/debian-fetch.sh" trixie "$debian" "$packages" "${wanted[@]}"
	copy usr/bin/{busybox,modetest,brightnessctl} usr/lib/systemd/systemd-backlight
	ln -s usr/bin usr/lib "$image"
	ln -s busybox "$image/usr/bin/sh"
	(cd "$image/usr/lib" && for loader in "$triple"/ld-linux*; do ln -sf "$loader" .; done)
	(cd "$image" && find . | cpio -o -H newc --quiet) >"$tools.new"
	mv "$tools.new" "$tools"
	rm -rf "$packages" "$image"
fi
echo "$tools"
