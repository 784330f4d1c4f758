#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What can be checked of the recipes for Buildroot, Armbian and Yocto without
# those systems.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/scripts/kernel.sh")
source=$("$TOP/scripts/kernel-source.sh")
external=$TOP/packaging/buildroot
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$TOP/dkms.conf")
recipe=$TOP/packaging/yocto/recipes-kernel/panel-lvds-tv/panel-lvds-tv_$version.bb

# The two options that have no prompt must follow from the others.
fragment() {
	configure "$work/kernel" "$TOP/packaging/panel-lvds-tv.cfg" \
		-C "$source" ARCH=arm64 "$WITH_LLVM"
	grep -x CONFIG_DRM_PANEL=y kernel/.config
	grep -x CONFIG_VIDEOMODE_HELPERS=y kernel/.config
}

buildroot_menu() {
	printf 'config BR2_LINUX_KERNEL\n\tbool "kernel"\nsource "%s"\n' "$external/Config.in" >Config.in
	CONFIG_='' silent "$kernel/scripts/kconfig/conf" -s --allyesconfig Config.in
	grep -x BR2_PACKAGE_PANEL_LVDS_TV=y .config
}

buildroot() {
	make -j"$(nproc)" -f "$TOP/tests/ship/buildroot.mk" HOST_DIR="$work/host" LINUX_SOURCE_DIR="$source" \
		LINUX_DIR="$kept/buildroot-$(digest <<<"$source")" \
		"BR2_EXTERNAL_$(sed -n 's/^name: //p' "$external/external.desc")_PATH=$external" "$@"
}

buildroot_without_rust() {
	grep -v RUST "$TOP/packaging/panel-lvds-tv.cfg" >no-rust.cfg
	buildroot configure FRAGMENT="$work/no-rust.cfg" LINUX_DIR="$work/no-rust"
	refused 'RUST is off' buildroot hooks LINUX_DIR="$work/no-rust"
	grep 'make linux-reconfigure' refusal
}

# Buildroot's own Rust tools cannot build a kernel.
buildroot_module() {
	local tool

	mkdir -p host/bin
	for tool in rustc bindgen; do
		ln -s /bin/false "host/bin/$tool"
	done
	buildroot configure FRAGMENT="$TOP/packaging/panel-lvds-tv.cfg"
	buildroot hooks
	buildroot module
	test -s copy/panel_lvds_tv.ko
}

buildroot_series() {
	refused 'not 7\.1\. BR2_' buildroot nothing BR2_LINUX_KERNEL_LATEST_VERSION=y LINUX_VERSION=7.1.9
	refused 'LVDS_TV_TRY=9\.0' buildroot nothing BR2_LINUX_KERNEL_CUSTOM_VERSION=y LINUX_VERSION=9.0-rc1
	buildroot nothing BR2_LINUX_KERNEL_CUSTOM_VERSION=y LINUX_VERSION=9.0-rc1 LVDS_TV_TRY=9.0
	buildroot nothing BR2_LINUX_KERNEL_CUSTOM_VERSION=y LINUX_VERSION=6.18.45
}

# Most boards' configurations refuse a download without a hash, as the kernel and as its headers.
buildroot_hash() {
	local release package

	release=$(sed -n 's/^ *BR2_LINUX_KERNEL_CUSTOM_VERSION_VALUE="\(.*\)"$/\1/p' "$TOP/Documentation/install.rst")
	for package in LINUX LINUX_HEADERS; do
		buildroot -s hashes PKG=$package | grep -Ex "sha256  [0-9a-f]{64}  linux-$release\.tar\.xz"
	done
}

# armbian CONFIG: configure the tree "armbian" from that file as the framework does, with our
# extension. The framework's own settings are RUST and, for BTF, the debug information.
# shellcheck disable=SC2034,SC2317 # the extension uses these
armbian() (
	local opts_y=(DEBUG_INFO_DWARF5) opts_n=(DEBUG_INFO_NONE DEBUG_INFO_REDUCED) opts_m=() option
	local EXTRA_BUILD_DEPS=() KERNELPATCHDIR=archive/family kernel_work_dir=$work/armbian

	enable_extension() { [ "$1" = kernel-rust ] && opts_y+=(RUST); }
	exit_with_error() { die "$@"; }
	# shellcheck source=packaging/armbian/panel-lvds-tv.sh
	. "$TOP/packaging/armbian/panel-lvds-tv.sh"

	add_host_dependencies__panel_lvds_tv
	[[ ${EXTRA_BUILD_DEPS[*]} == *libdw-dev* ]] || die "libdw is not installed"
	cp "$1" armbian/.config
	cd armbian
	custom_kernel_config__panel_lvds_tv
	for option in "${opts_n[@]/#/-d }" "${opts_y[@]/#/-e }" "${opts_m[@]/#/-m }"; do
		scripts/config "${option% *}" "${option#* }"
	done
	make -s ARCH=arm64 "$WITH_LLVM" olddefconfig
	pre_package_kernel_image__panel_lvds_tv
)

# The second time, from a configuration that is complete, and then from the stock one again.
armbian_twice() {
	copy_kernel armbian
	echo CONFIG_MODVERSIONS=y | cat "$source/arch/arm64/configs/defconfig" - >stock
	refused 'userpatches/kernel/archive/family' armbian stock

	# The framework cleans the tree of everything but what an earlier build compiled.
	install -D /dev/null armbian/drivers/gpu/drm/panel/lvds_tv/panel_lvds_tv.o
	refused 'userpatches/kernel/archive/family' armbian stock

	"$TOP/scripts/in-tree.sh" armbian
	armbian stock
	grep -x CONFIG_MODVERSIONS=y armbian/.config
	"$TOP/scripts/check-config.sh" armbian/.config
	cp armbian/.config first
	for config in first stock; do
		armbian "$config"
		cmp first armbian/.config
	done

	KERNEL_BTF=no refused 'KERNEL_BTF=yes' armbian stock
	grep -v MODVERSIONS stock >plain
	KERNEL_BTF=no armbian plain

	echo '# CONFIG_DRM is not set' >>stock
	refused 'built without panel_lvds_tv' armbian stock
	rm -rf armbian
}

# The project has no home page.
yocto_lint() {
	silent oelint-adv --quiet --release blacksail --hide info \
		--suppress oelint.var.mandatoryvar.HOMEPAGE "$recipe" "$TOP"/packaging/yocto/{conf,classes-recipe}/*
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
check buildroot/series buildroot_series
check buildroot/hash buildroot_hash
check buildroot/without-rust buildroot_without_rust
check buildroot/module buildroot_module
check armbian armbian_twice
check yocto/lint yocto_lint
check yocto/source yocto_source
check yocto/class yocto_class
all_passed
