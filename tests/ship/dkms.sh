#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016 # scratch-root expands what is in single quotes
#
# DKMS on a fresh clone.

# shellcheck source=tests/ship/lib.sh
. "$(dirname "$0")/lib.sh"

kernel=$("$TOP/scripts/kernel.sh")

install_clone() {
	clone checkout
	"$TOP/tests/ship/scratch-root" "$kernel" '
		dkms install ./checkout -k "$release" || { cat /var/lib/dkms/*/*/build/make.log; false; }
		cp "$(modinfo -k "$release" -n panel_lvds_tv)" .'
}

# The manual's way to a newer checkout of the same version.
update() {
	local remove

	remove=$(grep -o 'dkms remove [^`]*' "$TOP/Documentation/install.rst")
	"$TOP/tests/ship/scratch-root" "$kernel" '
		dkms install ./checkout -k "$release"
		sed -i "s/^    description: \"/&newer /" checkout/drivers/gpu/drm/panel/lvds_tv/driver.rs
		'"$remove"'
		dkms install ./checkout -k "$release"
		modinfo -k "$release" -F description panel_lvds_tv | grep "^newer "'
}

# passed_over RELEASE SED-SCRIPT: DKMS's status for a kernel that is excluded is 77.
passed_over() {
	rm -rf headers
	mkdir -p headers/{include,rust}
	touch headers/rust/libkernel.rmeta
	sed "$2" "$kernel/.config" >headers/.config
	"$TOP/tests/ship/scratch-root" "$kernel" '
		dkms build ./checkout -k '"$1"' --kernelsourcedir "$PWD/headers" || status=$?
		test "$status" = 77'
}

check install install_clone
check lights lights "$work/panel_lvds_tv.ko"
check update update
check passes-over-6.12 passed_over 6.12.0 ''
check passes-over-no-rust passed_over '"$release"' /^CONFIG_RUST=/d
all_passed
