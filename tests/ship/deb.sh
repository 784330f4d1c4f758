#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016 # scratch-root expands what is in single quotes
#
# "make deb" in a fresh clone, and its two packages installed by apt.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/scripts/kernel.sh")

build() {
	clone checkout
	DEBFULLNAME=Test DEBEMAIL=test@example.invalid make -C checkout deb
	mv checkout/out/*.deb .
	rm -rf checkout
}

# The second kernel has headers like Debian's, without Rust metadata.
driver() {
	"$TOP/tests/ship/scratch-root" "$kernel" '
		mkdir -p "/lib/modules/$release-headers/build/include"
		cp "/lib/modules/$release/build/.config" "/lib/modules/$release-headers/build"
		apt-get reinstall -y ./panel-lvds-tv-dkms_*_all.deb || { cat /var/lib/dkms/*/*/build/make.log; false; }
		dkms status >status
		grep "$release, .*: installed" status
		test "$(wc -l <status)" = 1
		cp "$(modinfo -k "$release" -n panel_lvds_tv)" .
		dpkg --purge panel-lvds-tv-dkms
		test -z "$(dkms status; find /lib/modules /usr/src -name "panel?lvds?tv*")"'
}

tool() {
	"$TOP/tests/ship/scratch-root" "$kernel" '
		apt-get reinstall -y ./tvpanel_*.deb
		/usr/bin/tvpanel show v315b5-le3 | grep "innolux,v315b5-le3"
		dpkg --purge tvpanel
		test ! -e /usr/bin/tvpanel'
}

check build build
check dkms-package driver
check lights lights "$work/panel_lvds_tv.ko"
check tvpanel-package tool
all_passed
