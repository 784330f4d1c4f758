# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# shellcheck disable=SC2154 # Armbian sets kernel_work_dir
#
# An extension of Armbian's build framework. It configures the kernel for the
# driver, which the patches of in-tree.sh add. It reads no earlier configuration,
# so each build comes out the same.

enable_extension kernel-rust

# For GENDWARFKSYMS. The build usually runs in a container, so the host's own packages are no help.
function add_host_dependencies__panel_lvds_tv() {
	EXTRA_BUILD_DEPS+=(libdw-dev)
}

function custom_kernel_config__panel_lvds_tv() {
	# A family with MODVERSIONS needs GENDWARFKSYMS for Rust. Kconfig ignores it in the others.
	opts_n+=(GENKSYMS)
	opts_y+=(GENDWARFKSYMS PWM)
	opts_m+=(DRM_PANEL_LVDS_TV)

	# This hook also runs outside the kernel's tree.
	[[ -f .config && -d drivers ]] || return 0

	if [[ ! -f drivers/gpu/drm/panel/lvds_tv/Kconfig ]]; then
		exit_with_error "The kernel lacks panel_lvds_tv" \
			"write its patches to userpatches/kernel/${KERNELPATCHDIR%% *}"
	fi
	if [[ ${KERNEL_BTF:-} == no ]] && grep -qx CONFIG_MODVERSIONS=y .config; then
		exit_with_error "With MODVERSIONS, Rust needs debug information" "build with KERNEL_BTF=yes"
	fi
}

# Kconfig drops what it cannot satisfy without a word.
function pre_package_kernel_image__panel_lvds_tv() {
	grep -q '^CONFIG_DRM_PANEL_LVDS_TV=' "$kernel_work_dir/.config" ||
		exit_with_error "The kernel was built without panel_lvds_tv" \
			"scripts/check-config.sh says what $kernel_work_dir/.config lacks"
}
