#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What can be checked of the Buildroot package and the Yocto recipe without
# Buildroot or OpenEmbedded-Core.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/scripts/kernel.sh")
external=$TOP/packaging/buildroot
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
recipe=$TOP/packaging/yocto/recipes-kernel/panel-lvds-tv/panel-lvds-tv_$version.bb

# The two options that have no prompt must follow from the others.
fragment() {
	configure "$work/kernel" "$TOP/packaging/panel-lvds-tv.cfg" \
		-C "$("$TOP/scripts/kernel-source.sh")" ARCH=arm64 "$WITH_LLVM"
	grep -x CONFIG_DRM_PANEL=y kernel/.config
	grep -x CONFIG_VIDEOMODE_HELPERS=y kernel/.config
}

buildroot_menu() {
	printf 'config BR2_LINUX_KERNEL\n\tbool "kernel"\nsource "%s"\n' "$external/Config.in" >Config.in
	CONFIG_='' silent "$kernel/scripts/kconfig/conf" -s --allyesconfig Config.in
	grep -x BR2_PACKAGE_PANEL_LVDS_TV=y .config
}

# Copy the source as the package says, and build that as kernel-module does.
buildroot_source() {
	# shellcheck disable=SC2016 # make expands these
	make -f "$external/external.mk" \
		"BR2_EXTERNAL_$(sed -n 's/^name: //p' "$external/external.desc")_PATH=$external" --eval \
		'copy: ; rsync -a $(PANEL_LVDS_TV_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(PANEL_LVDS_TV_SITE)/ copy'
	"$kernel/kmake" M="$work/copy/." modules
	test -s copy/panel_lvds_tv.ko
}

# The project has no home page.
yocto_lint() {
	silent oelint-adv --quiet --release blacksail --hide info \
		--suppress oelint.var.mandatoryvar.HOMEPAGE "$recipe" "$TOP/packaging/yocto/conf/layer.conf"
}

yocto_source() {
	local top

	# shellcheck disable=SC2016 # BitBake's variable
	top=${recipe%/*}$(sed -n 's/^FILESEXTRAPATHS:prepend := "${THISDIR}\(.*\):"/\1/p' "$recipe")
	grep -F "file://Kbuild;endline=1;md5=$(head -n 1 "$top/Kbuild" | md5sum | cut -c1-32)\"" "$recipe"
}

# Plain "module" would let BitBake start on a kernel without Rust, and fail late.
yocto_class() {
	grep -x 'inherit module-rust' "$recipe"
}

check kernel-fragment fragment
check buildroot/menu buildroot_menu
check buildroot/source buildroot_source
check yocto/lint yocto_lint
check yocto/source yocto_source
check yocto/class yocto_class
all_passed
