#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: guest.sh arm64|arm
#
# Pack BusyBox, modetest and the backlight tools for the bench unless the cache
# has them, and print the archive's path.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/initramfs.sh
. "$TOP/scripts/initramfs.sh"

case ${1:-} in
arm64) debian=arm64 triple=aarch64-linux-gnu ;;
arm) debian=armhf triple=arm-linux-gnueabihf ;;
*) die "usage: $0 arm64|arm" ;;
esac

guest=$CACHE/guest/$debian
lock "guest-$debian"

wanted=(busybox-static libdrm-tests libdrm2 libc6 libgcc-s1 brightnessctl systemd libsystemd-shared
	libacl1 libaudit1 libblkid1 libcap2 libcap-ng0 libcrypt1 libmount1 libpam0g libpcre2-8-0
	libseccomp2 libselinux1 libssl3t64 libzstd1 zlib1g)
tools=$guest/tools-$(cat "$0" "$TOP/scripts/initramfs.sh" | digest).cpio
if [ ! -f "$tools" ]; then
	packages=$guest/packages image=$guest/image
	rm -rf "$packages" "$image"
	"$TOP/scripts/debian-fetch.sh" trixie "$debian" "$packages" "${wanted[@]}"
	copy usr/bin/{busybox,modetest,brightnessctl} usr/lib/systemd/systemd-backlight
	ln -s usr/bin usr/lib "$image"
	ln -s busybox "$image/usr/bin/sh"
	(cd "$image/usr/lib" && for loader in "$triple"/ld-linux*; do ln -sf "$loader" .; done)
	pack "$tools"
	rm -rf "$packages"
fi
echo "$tools"
