#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# scripts/check-config.sh, judged by the kernel's own Kconfig.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/../ship/lib.sh"

source=$("$TOP/scripts/kernel-source.sh")
script=$TOP/scripts/check-config.sh

# gives STATUS PATTERN ARGUMENT...: leaves what it prints in "fragment", and what it says in "said".
gives() {
	local status=0

	"$script" "${@:3}" >fragment 2>said || status=$?
	cat said fragment
	[ "$status" = "$1" ] || die "the status is $status, not $1"
	grep -qE -- "$2" said || die "expected: $2"
	[ "$1" = 1 ] || [ ! -s fragment ] || die "it printed a fragment"
}

# merge ARCH FILE...: into build/.config, as the manual says to.
merge() {
	"$source/scripts/kconfig/merge_config.sh" -m -O build build/.config "${@:2}" >/dev/null
	make -s -C "$source" O="$work/build" ARCH="$1" "$WITH_LLVM" olddefconfig
}

# mends NAME ARCH DEFCONFIG OPTION...: with these options on, or off after a "-",
# Kconfig refuses RUST or lacks something else. With the fragment it has everything.
mends() {
	local name=$1 arch=$2 option

	mkdir -p build
	cp "$source/arch/$arch/configs/$3" build/.config
	shift 3
	printf '%s\n' "$@" | sed -E 's/^-(.*)/# CONFIG_\1 is not set/; t; s/.*/CONFIG_&=y/' >options
	echo CONFIG_RUST=y >rust
	merge "$arch" options rust
	if grep -vxFf build/.config options; then
		die "the kernel does not take the options above"
	fi
	cp build/.config "$name.before"

	gives 1 . build/.config
	merge "$arch" fragment
	for option in RUST OF GPIOLIB REGULATOR BACKLIGHT_CLASS_DEVICE DRM DRM_PANEL \
		VIDEOMODE_HELPERS PWM; do
		grep -x "CONFIG_$option=[ym]" build/.config
	done
	gives 0 'has all that the driver needs' build/.config
	cp build/.config "$name.after"
}

# blocked NAME ...: as mends, where the options keep RUST off although it is asked for.
blocked() {
	mends "$@"
	silent sed -n '/^CONFIG_RUST=/p' "$1.before"
}

modversions() {
	blocked board arm64 defconfig MODVERSIONS
	grep -x CONFIG_MODVERSIONS=y board.after
}

encodings() {
	local file

	gives 1 GENDWARFKSYMS board.before
	mv fragment expected
	gzip <board.before >config.gz
	sed 's/$/\r/' board.before >crlf
	for file in board.before config.gz crlf; do
		gives 1 GENDWARFKSYMS "$file"
		cmp fragment expected
		gives 1 GENDWARFKSYMS - <"$file"
		cmp fragment expected
	done
}

bad_input() {
	gives 2 Usage
	gives 2 Usage --nonsense
	gives 2 'cannot read' absent
	gives 2 'cannot read' .
	gives 2 'not a whole' /dev/null
	gives 2 'not a whole' "$source/arch/arm64/configs/defconfig"
	gzip <board.before >whole.gz
	head -c 1000 whole.gz >cut.gz
	gives 2 damaged cut.gz
}

# edited STATUS PATTERN VERSION OPTION=VALUE...: a configuration that would do, but for
# these. It stands in for those that need another series or tools that are not here.
edited() {
	{
		sed -E "s/^(# Linux[^ ]*) [^ ]*/\1 $3/" board.after
		printf 'CONFIG_%s\n' MODULES=y "${@:4}"
	} >edited.config
	gives "$1" "$2" edited.config
}

newer_series() {
	edited 2 'not 7\.10; .*LVDS_TV_TRY=7\.10' 7.10.0-rc1
	LVDS_TV_TRY=7.10 edited 0 'has all' 7.10.0-rc1
}

# A vendor's tree may have the fix under an older number.
backported() {
	mkdir -p vendor/rust/kernel/irq
	edited 1 'rustc 1\.95' 6.18.2 RUSTC_VERSION=109600
	cp edited.config vendor/.config
	echo 'unsafe extern "C" fn handle_irq_callback<T: Handler>(' >vendor/rust/kernel/irq/request.rs
	gives 1 'rustc 1\.95' vendor/.config
	sed -i "s/Handler/& + 'static/" vendor/rust/kernel/irq/request.rs
	gives 0 'has all' vendor/.config
}

# Nothing that we turn on may be able to take our nodes.
no_rival_is_added() {
	silent sed -nE '/^CONFIG_DRM_PANEL_(LVDS|SIMPLE)=/p' bare.after "$TOP/packaging/panel-lvds-tv.cfg"
}

built_in_wins() {
	edited 0 'has all' 7.3 DRM_PANEL_LVDS=y DRM_PANEL_SIMPLE=m DRM_PANEL_LVDS_TV=y
	silent sed -n '/panel-/p' said
}

check modversions modversions
check hardened blocked hardened arm64 defconfig MODVERSIONS DEBUG_INFO_NONE RANDSTRUCT_FULL \
	LTO_CLANG_THIN
check armv7 blocked armv7 arm multi_v7_defconfig MODVERSIONS KASAN
check no-subsystems mends bare x86 x86_64_defconfig -DRM -OF -REGULATOR -PWM -MODULES
check encodings encodings
check bad-input bad_input
check old-series edited 2 'supports Linux .*, not 6\.12$' 6.12
check newer-series newer_series
check 6.18.0-rustc-1.96 edited 1 'rustc 1\.95' 6.18.0 RUSTC_VERSION=109600
check 6.18.15-rustc-1.95 edited 1 'rustc 1\.95' 6.18.15 RUSTC_VERSION=109500
check 6.18.15-rustc-1.94 edited 0 'has all' 6.18.15 RUSTC_VERSION=109401
check 6.18.16-rustc-1.96 edited 0 'has all' 6.18.16 RUSTC_VERSION=109600
check 6.18.9-no-rustc edited 1 'rustc 1\.95' 6.18.9 RUST=n RUSTC_VERSION=0
check 6.18-backported backported
check old-rustc edited 1 'older than 1\.85' 7.3 RUSTC_VERSION=108400
check big-endian edited 2 little-endian 7.3 HAVE_RUST=n CPU_BIG_ENDIAN=y
check armv6 edited 2 ARMv7 7.3 HAVE_RUST=n ARM64=n ARM=y
check riscv-gcc edited 1 LLVM=1 7.3 HAVE_RUST=n ARM64=n RISCV=y CC_IS_CLANG=n
check mips edited 2 'has no Rust' 7.3 HAVE_RUST=n ARM64=n MIPS=y
check btf-lto edited 1 'BTF or LTO' 7.3 DEBUG_INFO_BTF=y PAHOLE_VERSION=130 LTO=y
check btf-pahole edited 1 'pahole 1\.24' 7.3 DEBUG_INFO_BTF=y PAHOLE_VERSION=123
check kasan-gcc edited 1 "GCC's KASAN" 7.3 KASAN=y CC_IS_CLANG=n
check kasan-tags edited 1 KASAN_SW_TAGS 7.3 KASAN=y KASAN_SW_TAGS=y RUSTC_VERSION=109500
check cfi-7.2 edited 1 'needs Linux 7\.3' 7.2 CFI=y
check cfi-7.3 edited 0 'has all' 7.3 CFI=y
check driver-off edited 1 'driver is off' 7.3 DRM_PANEL_LVDS_TV=n
check no-rival-is-added no_rival_is_added
check rival-built-in edited 0 'panel-lvds is built in' 7.3 DRM_PANEL_LVDS=y DRM_PANEL_LVDS_TV=m
check rival-module edited 0 'blacklist panel_simple' 7.3 DRM_PANEL_SIMPLE=m
check built-in-wins built_in_wins
all_passed
