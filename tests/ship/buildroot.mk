# SPDX-License-Identifier: GPL-2.0
#
# Stands in for Buildroot around packaging/buildroot/external.mk. The test gives
# BR2_EXTERNAL_PANEL_LVDS_TV_PATH, HOST_DIR, the kernel's source in LINUX_SOURCE_DIR
# and its build directory in LINUX_DIR.

BR_BUILDING = y
BR2_PACKAGE_PANEL_LVDS_TV = y
BR2_MAKE = make
HOSTCC_NOCCACHE = /usr/bin/gcc
HOST_CFLAGS = -O2 -I$(HOST_DIR)/include
HOST_LDFLAGS = -L$(HOST_DIR)/lib -Wl,-rpath,$(HOST_DIR)/lib

# As in Buildroot, HOSTCC carries the flags, and the programs in HOST_DIR hide the user's.
LINUX_MAKE_ENV = PATH="$(HOST_DIR)/bin:$(PATH)"
LINUX_MAKE_FLAGS = HOSTCC="$(HOSTCC_NOCCACHE) -O2 -isystem $(HOST_DIR)/include $(HOST_LDFLAGS)" \
	ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-

include $(BR2_EXTERNAL_PANEL_LVDS_TV_PATH)/external.mk

kmake = $(LINUX_MAKE_ENV) $(BR2_MAKE) $(LINUX_MAKE_FLAGS) -C $(LINUX_SOURCE_DIR) O=$(LINUX_DIR)

configure:
	$(kmake) KCONFIG_ALLCONFIG=$(FRAGMENT) allnoconfig

hooks:
	$(foreach hook,$(LINUX_PRE_BUILD_HOOKS),$($(hook)))

# The kernel is not linked, so its symbols are not known.
module:
	$(kmake) modules_prepare
	rsync -a $(PANEL_LVDS_TV_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS) $(PANEL_LVDS_TV_SITE)/ copy
	$(kmake) M=$(CURDIR)/copy/. KBUILD_MODPOST_WARN=1 modules

hashes:
	cat /dev/null $($(PKG)_HASH_FILES)

nothing:

.PHONY: configure hooks module hashes nothing
