#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# With optional subsystems off or modular, the driver builds or is not offered.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

tree=$kept/linux
driver=drivers/gpu/drm/panel/lvds_tv
tools=(-C "$tree" ARCH=arm64 "$WITH_LLVM")

# options NAME=VALUE...: what the driver cannot do without, with these changes.
options() {
	printf '%s\n' {MODULES,RUST,GPIOLIB,REGULATOR,BACKLIGHT_CLASS_DEVICE,DRM}=y "$@" |
		awk -F= '{ value[$1] = $2 } END {
			for (name in value)
				if (value[name] != "n") print "CONFIG_" name "=" value[name] }'
}

# offered DRIVER TESTS NAME=VALUE...: what Kconfig gives when both are asked for as y.
offered() {
	local expected="$1 $2" got
	shift 2

	options "$@" >wanted.config
	configure "$work/offer" "$work/wanted.config" "${tools[@]}"
	printf 'CONFIG_DRM_PANEL_LVDS_TV%s=y\n' '' _KUNIT_TEST >>wanted.config
	make -s "${tools[@]}" O="$work/offer" KCONFIG_ALLCONFIG="$work/wanted.config" allnoconfig
	got=$(awk -F= '$1 == "CONFIG_DRM_PANEL_LVDS_TV" { driver = $2 }
		$1 == "CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST" { tests = $2 }
		END { print (driver ? driver : "n"), (tests ? tests : "n") }' offer/.config)
	[ "$got" = "$expected" ] || die "the driver and its tests are $got, not $expected"
}

# builds NAME NAME=VALUE...: as a module, which needs only what that kernel exports.
# Of the kernel, only the files that may export one of those symbols are compiled.
builds() {
	local build=$kept/build/$1 kmake option exporters
	shift

	kmake=(make "${tools[@]}" O="$build" -j"$(nproc)")
	options DRM_PANEL_LVDS_TV=m "$@" >wanted.config
	configure "$build" "$work/wanted.config" "${tools[@]}"
	for option; do
		[[ $option != *=n ]] || silent sed -n "/^CONFIG_${option%n}/p" "$build/.config"
	done
	"${kmake[@]}" -s prepare
	"${kmake[@]}" -s "$driver/" 2>&1 | tee warnings
	silent sed -n '/lvds_tv/p' warnings
	"llvm-nm$LLVM_SUFFIX" -uj "$build/$driver/panel_lvds_tv.o" | grep -vx __this_module | sort >needed
	grep -x drm_panel_add needed

	# A dry run names each source file of this configuration that is still to be built.
	"${kmake[@]}" -nk ./ >dry-run 2>&1 || true
	{
		sed -nE 's/.* -c -o ([^ ]+)\.o [^ ]+\.[cS]\b.*/\1/p' dry-run
		find "$build" -name '*.o' -printf '%P\n' | sed 's/\.o$//'
	} | sort -u | sed 's/.*/&.c\n&.S/' >sources
	sed 's/.*/EXPORT_SYMBOL[A-Z_]*\\(&[,)]/' needed | grep -v '(_R' >patterns
	mapfile -t exporters < <(cd "$tree" && xargs grep -slEf "$work/patterns" <"$work/sources" |
		sed 's/\.[cS]$/.o/')

	# These two export from headers.
	exporters+=(rust/exports.o kernel/rcu/update.o)

	# In parallel, Kbuild makes a single target in arch/arm64/lib twice at once.
	"${kmake[@]}" -s -j1 "${exporters[@]}"
	(cd "$build" && "llvm-nm$LLVM_SUFFIX" -j "${exporters[@]}") |
		sed -n 's/^__export_symbol_//p' | sort -u >exported
	silent comm -23 needed exported
}

check tree kept_kernel
check offered/built-in offered y y KUNIT=y PWM=y I2C=y
check offered/no-kunit offered y n
check offered/kunit-module offered y n KUNIT=m
check offered/backlight-module offered m n BACKLIGHT_CLASS_DEVICE=m
check offered/drm-module offered m n DRM=m I2C=m
for option in RUST GPIOLIB REGULATOR BACKLIGHT_CLASS_DEVICE DRM; do
	check "offered/no-$option" offered n n KUNIT=y "$option=n"
done
check offered/no-SYSFS offered n n KUNIT=y EXPERT=y SYSFS=n

# DRM selects I2C, so that is never off, and a module only if DRM is one.
check builds/all-off builds off {PWM,DEBUG_FS,PM,KUNIT}=n
check builds/all-modules builds modules {DRM,BACKLIGHT_CLASS_DEVICE,I2C,KUNIT}=m \
	{PWM,DEBUG_FS,PM,MODULE_UNLOAD}=y
all_passed
