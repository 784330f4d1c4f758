# SPDX-License-Identifier: GPL-2.0

SUMMARY = "DRM driver for LVDS TV panels"
DESCRIPTION = "A kernel module in Rust that keeps the power sequence of LVDS television panels."
SECTION = "kernel"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://Kbuild;endline=1;md5=daad6f7f7a0a286391cd7773ccf79340"

# The module runs bindgen over headers of its own. The class brings the kernel's rustc.
DEPENDS += "bindgen-cli-native clang-native"

# The source is the checkout that holds this layer.
# nooelint: oelint.vars.fileextrapaths,oelint.vars.outofcontext
FILESEXTRAPATHS:prepend := "${THISDIR}/../../../..:"
SRC_URI = "file://Kbuild file://drivers"

S = "${UNPACKDIR}"

# BitBake skips this recipe unless KERNEL_FEATURES has "rust" in the build's configuration.
inherit module-rust

EXTRA_OEMAKE += "-C ${STAGING_KERNEL_DIR} M=${S}"
