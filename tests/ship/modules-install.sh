#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "make modules" and "make modules_install" in a fresh clone.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/scripts/kernel.sh")
release=$(cat "$kernel/include/config/kernel.release")
make=(make -C checkout KDIR="$kernel" ARCH=arm64 "$WITH_LLVM")

build() {
	clone checkout
	"${make[@]}" modules
	silent git -C checkout status --short
}

# udev finds the module by this alias.
install_module() {
	"${make[@]}" INSTALL_MOD_PATH="$work/root" modules_install
	depmod -b root "$release"
	modprobe -C /dev/null -d root -S "$release" -R 'of:NpanelT(null)Cinnolux,v315b5-le3' |
		grep -x panel_lvds_tv
}

clean() {
	make -C "$kernel" M="$work/checkout" ARCH=arm64 "$WITH_LLVM" clean
	silent git -C checkout status --short --ignored
}

check modules build
check modules_install install_module
check lights lights "$work/root/lib/modules/$release/updates/panel_lvds_tv.ko"
check clean clean
all_passed
