# SPDX-License-Identifier: GPL-2.0
#
# For KERNEL_CLASSES: gives a kernel that inherits kernel-yocto its Rust tools
# and the options that the driver needs.

inherit kernel-yocto-rust

# Modules in Rust need this word in the build's configuration. To the kernel it
# names a file of the kernel-cache, which vendors' recipes such as linux-imx lack.
KERNEL_FEATURES:remove = "rust"

# With MODVERSIONS, Rust needs gendwarfksyms, and that needs libdw.
DEPENDS:append = " elfutils-native"

# nooelint: oelint.vars.fileextrapaths,oelint.vars.outofcontext
FILESEXTRAPATHS:prepend := "${PANEL_LVDS_TV_LAYERDIR}/..:"
SRC_URI:append = " file://panel-lvds-tv.cfg"
