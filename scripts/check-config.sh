#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Usage: check-config.sh CONFIG >FRAGMENT
#
# Say what a kernel's configuration lacks for the driver, or has in Rust's way,
# and print the fragment to merge into it. CONFIG is a whole .config, plain or
# gzipped like /proc/config.gz, or "-" for standard input.
#
# The status is 0 if nothing has to change, 1 if something does, and 2 if no
# fragment can help or the file cannot be used.

# This also runs on boards, so it does without lib.sh and its cache.
set -euo pipefail

declare -A config=() wanted=()
fragment=()
status=0

usage() {
	sed -n '/^# Usage/,/^$/s/^# \?//p' "$0"
}

die() {
	echo "error: $*" >&2
	exit 2
}

note() {
	echo "note: $*" >&2
}

# on OPTION...: any of them is built in or a module.
on() {
	local option

	for option; do
		[[ ${config[$option]:-n} != [ym] ]] || return 0
	done
	return 1
}

# change REASON OPTION=VALUE...: report it, and put into the fragment what is not so already.
change() {
	local reason=$1 setting option value lines=()
	shift

	for setting; do
		option=${setting%=*} value=${setting#*=}
		[ "${wanted[$option]:-${config[$option]:-n}}" != "$value" ] || continue
		wanted[$option]=$value
		if [ "$value" = n ]; then
			lines+=("# CONFIG_$option is not set")
		else
			lines+=("CONFIG_$setting")
		fi
	done
	echo "$reason" >&2
	((${#lines[@]} == 0)) || fragment+=("# $reason" "${lines[@]}")
	status=1
}

# Sets config, arch, series and sublevel.
read_config() {
	local text line header='^# Linux/([^ ]+) ([0-9]+\.[0-9]+)\.?([0-9]*)[^ ]* Kernel Configuration$'

	if [ "$1" != - ]; then
		if [ "$1" = /proc/config.gz ] && [ ! -e "$1" ]; then
			die "there is no $1; try \"modprobe configs\", or /boot/config-$(uname -r)"
		fi
		[[ -r $1 && ! -d $1 ]] || die "cannot read $1"
		exec <"$1"
	fi
	text=$(gzip -cdf | tr -d '\r\0') || die "$1 is damaged"

	while IFS= read -r line; do
		if [[ $line =~ ^CONFIG_([A-Za-z0-9_]+)=(.*) ]]; then
			config[${BASH_REMATCH[1]}]=${BASH_REMATCH[2]}
		elif [[ $line =~ ^#\ CONFIG_([A-Za-z0-9_]+)\ is\ not\ set ]]; then
			config[${BASH_REMATCH[1]}]=n
		elif [[ $line =~ $header ]]; then
			arch=${BASH_REMATCH[1]} series=${BASH_REMATCH[2]} sublevel=${BASH_REMATCH[3]:-0}
		fi
	done <<<"$text"

	# A defconfig leaves out every default, so what it does not name may be on or off.
	[[ -n ${series:-} && -n ${config[CC_VERSION_TEXT]:-} ]] ||
		die "$1 is not a whole .config; the kernel's \"make NAME_defconfig\" writes one"
}

# below OPTION NUMBER: an option that holds a tool's version is less than that.
below() {
	local value=${config[$1]:-0}

	[[ $value =~ ^[0-9]+$ ]] || die "CONFIG_$1 is not a number"
	((10#$value < $2))
}

# check_new_rustc DIRECTORY: that of the configuration, which may be in the kernel's tree.
check_new_rustc() {
	local fault="Before 6.18.16, Linux does not compile with rustc 1.95 or newer" source

	[ "$series" = 6.18 ] && ((10#$sublevel < 16)) || return 0

	# A vendor may have taken the fix, mainline's commit 621609f1e5ca.
	for source in "$1"{,/source}/rust/kernel/irq/request.rs; do
		[[ ! -f $source || $(<"$source") != *"handle_irq_callback<T: Handler + 'static>"* ]] || return 0
	done
	if ! below RUSTC_VERSION 109500; then
		change "$fault: update the kernel, or use rustc 1.85 to 1.94."
	elif ! on RUST; then
		note "${fault,}"
	fi
}

# HAVE_RUST may be off for want of a compiler or because of KASAN, which can both be put right.
check_architecture() {
	! on HAVE_RUST || return 0

	if on ARM ARM64; then
		! on CPU_BIG_ENDIAN || die "Rust needs a little-endian kernel"
		on ARM64 CPU_32v7 || die "on 32-bit ARM, Rust needs a kernel for ARMv7"
	elif on RISCV X86; then
		on 64BIT || die "on $arch, Rust needs a 64-bit kernel"
		if on RISCV && ! on CC_IS_CLANG; then
			change "On RISC-V, Rust needs clang: configure and build with LLVM=1."
		fi
	elif ! on LOONGARCH; then
		die "Linux $series has no Rust for this $arch kernel"
	fi
}

no_lto() {
	change "$1" LTO_CLANG_{FULL,THIN,THIN_DIST}=n LTO_NONE=y
}

check_modversions() {
	on MODVERSIONS && ! on GENDWARFKSYMS || return 0

	change "With MODVERSIONS, Rust needs GENDWARFKSYMS." GENKSYMS=n GENDWARFKSYMS=y
	if ! on DEBUG_INFO; then
		change "GENDWARFKSYMS needs debug information." \
			DEBUG_KERNEL=y DEBUG_INFO_NONE=n DEBUG_INFO_DWARF_TOOLCHAIN_DEFAULT=y
	elif on DEBUG_INFO_REDUCED DEBUG_INFO_SPLIT; then
		change "GENDWARFKSYMS needs the debug information whole." DEBUG_INFO_{REDUCED,SPLIT}=n
	fi
	if on LTO; then
		no_lto "GENDWARFKSYMS does not work with LTO."
	fi
	if on X86 && on DEBUG_INFO_BTF && below PAHOLE_VERSION 130 && ! below PAHOLE_VERSION 128; then
		change "On x86, GENDWARFKSYMS with BTF needs a pahole other than 1.28 and 1.29."
	fi
	note "building with GENDWARFKSYMS needs the headers of libdw and zlib (libdw-dev, zlib1g-dev)"
}

check_btf() {
	on DEBUG_INFO_BTF || return 0

	if on LTO; then
		no_lto "Rust takes BTF or LTO, but not both."
	fi
	if below PAHOLE_VERSION 124; then
		change "With BTF, Rust needs pahole 1.24 or newer."
	fi
}

check_kasan() {
	on KASAN || return 0

	if [ "$series" = 6.18 ]; then
		if on KASAN_SW_TAGS; then
			change "In Linux 6.18, Rust does not work with KASAN_SW_TAGS." KASAN=n
		fi
	elif on ARM LOONGARCH; then
		change "On $arch, Rust does not work with KASAN." KASAN=n
	elif ! on CC_IS_CLANG; then
		change "Rust does not work with GCC's KASAN." KASAN=n
	elif on KASAN_SW_TAGS && below RUSTC_VERSION 109600; then
		change "Before rustc 1.96, Rust does not work with KASAN_SW_TAGS." KASAN=n
	fi
}

check_cfi() {
	on CFI || return 0

	if [[ $series == @(6.18|7.2) ]]; then
		change "The driver needs Linux 7.3 for a kernel with CFI." CFI=n
	elif ! on ARM64 X86_64; then
		change "On $arch, Rust does not work with CFI." CFI=n
	elif ! on HAVE_CFI_ICALL_NORMALIZE_INTEGERS; then
		change "This C compiler's CFI does not work with Rust." CFI=n
	fi
}

check_rust() {
	check_modversions
	check_btf
	check_kasan
	check_cfi
	if on RANDSTRUCT GCC_PLUGIN_RANDSTRUCT; then
		change "Rust does not work with RANDSTRUCT." \
			RANDSTRUCT_{FULL,PERFORMANCE}=n RANDSTRUCT_NONE=y
	fi

	if ! on RUST; then
		change "RUST is off." RUST=y
		note "RUST stays off unless the kernel's \"make rustavailable\" passes;" \
			"the driver needs rustc 1.85 and bindgen 0.71.1, or newer"
	elif below RUSTC_VERSION 108500; then
		change "The kernel was built with a rustc older than 1.85, which the driver needs."
	fi
}

check_driver() {
	local option module=y

	! on MODULES || module=m
	for option in OF GPIOLIB REGULATOR SYSFS DRM BACKLIGHT_CLASS_DEVICE; do
		on "$option" || change "$option is off." "$option=y"
	done
	on VIDEOMODE_HELPERS ||
		change "VIDEOMODE_HELPERS is off. It has no prompt, but this unrelated panel selects it." \
			"DRM_PANEL_SEIKO_43WVF1G=$module"
	on PWM || change "PWM is off, which dimming a panel's own converter needs." PWM=y

	# Only a tree that in-tree.sh has added the driver to has this option.
	if [ "${config[DRM_PANEL_LVDS_TV]:-}" = n ]; then
		change "The driver is off." "DRM_PANEL_LVDS_TV=$module"
	elif ! on DRM_PANEL_LVDS_TV; then
		if ((${#fragment[@]})); then
			change "The driver's own option takes effect after scripts/in-tree.sh." \
				"DRM_PANEL_LVDS_TV=$module"
		fi
		if ! on MODULES || on TRIM_UNUSED_KSYMS; then
			note "without MODULES, or with TRIM_UNUSED_KSYMS, the driver must be in the kernel's tree"
		fi
	fi
}

# Built in, our driver is linked first and keeps these two from its nodes.
check_rivals() {
	local rival

	[ "${wanted[DRM_PANEL_LVDS_TV]:-${config[DRM_PANEL_LVDS_TV]:-}}" != y ] || return 0
	for rival in lvds simple; do
		case ${config[DRM_PANEL_${rival^^}]:-n} in
		y) note "panel-$rival is built in, so it takes any node that it matches too, and keeps" \
			"no power sequence; turn DRM_PANEL_${rival^^} off, or build this driver in" ;;
		m) note "panel-$rival takes any node that it matches too if it is loaded first, and" \
			"keeps no power sequence; blacklist panel_$rival, or build this driver in" ;;
		esac
	done
}

case $#:${1:-} in
1:-h | 1:--help) usage && exit ;;
1:- | 1:[!-]*) ;;
*) usage >&2 && exit 2 ;;
esac

# shellcheck source=scripts/series.sh
. "$(dirname "$(realpath "$0")")/series.sh" || die "this script needs series.sh beside it"

read_config "$1"
require_series "$series"
check_architecture
check_rust
check_new_rustc "$(dirname -- "$1")"
check_driver
check_rivals

((status)) || echo "Linux $series for $arch has all that the driver needs." >&2
((${#fragment[@]} == 0)) || printf '%s\n' "${fragment[@]}"
exit "$status"
