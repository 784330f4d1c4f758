#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: desktop.sh
#
# Pack Debian 13's Weston and Kodi for arm64 unless the cache has them, and print
# the directory of weston.cpio and kodi.cpio. Each goes on top of guest.sh's archive.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=scripts/initramfs.sh
. "$TOP/scripts/initramfs.sh"

guest=$CACHE/guest/arm64
archives=$guest/desktop-$(cat "$0" "$TOP/scripts/initramfs.sh" | digest)
packages=$guest/desktop-packages image=$archives/image
lib=usr/lib/aarch64-linux-gnu

# data PATH...: files and directories that need no library.
data() {
	(cd "$packages" && cp -a --parents "$@" "$image")
}

pack_weston() {
	copy usr/bin/weston usr/libexec/weston-desktop-shell \
		$lib/{libweston-14/drm-backend.so,weston/desktop-shell.so}
	data etc/fonts usr/share/{X11/xkb,fontconfig,libinput,weston} \
		usr/share/fonts/truetype/noto/NotoSans-Regular.ttf
	pack "$archives/weston.cpio"
}

pack_kodi() {
	copy $lib/{kodi/kodi.bin,libEGL_mesa.so.0,gbm/dri_gbm.so}
	data usr/lib/python3.13 usr/share/{X11/xkb,alsa,drirc.d,glvnd,kodi,libinput,zoneinfo} \
		usr/share/fonts/truetype/noto/Noto{Mono-Regular,Sans-Bold,Sans-Regular}.ttf
	# On a real system, update-alternatives makes these links.
	ln -s blas/libblas.so.3 lapack/liblapack.so.3 "$image/$lib"
	pack "$archives/kodi.cpio"
}

lock guest-desktop
if [ ! -f "$archives/kodi.cpio" ]; then
	rm -rf "$image"
	WITH_DEPENDS=1 "$TOP/scripts/debian-fetch.sh" trixie arm64 "$packages" weston kodi \
		libegl-mesa0 fonts-noto-core fonts-noto-mono
	step "Packing Weston" pack_weston
	step "Packing Kodi" pack_kodi
	rm -rf "$packages"
fi
echo "$archives"
