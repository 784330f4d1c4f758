#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Each patch of "in-tree.sh --patch" builds on those before it, without a warning.
# Only the driver's directory is compiled, as a module of the bench's kernel.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/scripts/kernel.sh")
driver=$work/linux/drivers/gpu/drm/panel/lvds_tv
option=CONFIG_DRM_PANEL_LVDS_TV

write() {
	copy_kernel linux
	GIT_AUTHOR_NAME=Test GIT_AUTHOR_EMAIL=test@example.invalid \
		"$TOP/scripts/in-tree.sh" --patch patches linux
}

# builds PATCH
builds() {
	local options=("$option=m") rustflags=-Dwarnings file

	GIT_CEILING_DIRECTORIES=$work git -C linux apply "$work/$1"
	grep -q '^+++ b/drivers/' "$1" || return 0

	if [ -d "$driver/tests" ]; then
		options+=("${option}_KUNIT_TEST=y")
		rustflags+=" --cfg=${option}_KUNIT_TEST"
	fi
	if grep -q '^+++ .*/Kconfig$' "$1"; then
		printf '%s\n' CONFIG_KUNIT=y "${options[@]}" | cat "$TOP/packaging/panel-lvds-tv.cfg" - >wanted.config
		configure "$work/config" "$work/wanted.config" -C linux ARCH=arm64 "$WITH_LLVM"
	fi

	mkdir -p objects
	silent "$kernel/kmake" -s -j"$(nproc)" M="$driver" MO="$work/objects" "${options[@]}" \
		KRUSTFLAGS="$rustflags" KCFLAGS=-Werror modules

	# A file that no module declares would not be compiled.
	while read -r file; do
		grep -qF "/$file" objects/.driver.o.cmd || die "$file was not compiled"
	done < <(find "$driver" -name '*.rs' -printf '%P\n')
}

check write write
for patch in patches/*.patch; do
	check "$(basename "$patch" .patch)" builds "$patch"
done
rm -rf linux
all_passed
