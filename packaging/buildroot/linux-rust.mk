# SPDX-License-Identifier: GPL-2.0
#
# What Buildroot's kernel package lacks to build with CONFIG_RUST. This is read
# after linux/linux.mk, and make takes the last of two values on its command line.

# Buildroot puts flags into HOSTCC, which the kernel gives to rustc as the name of its linker.
LINUX_MAKE_FLAGS += \
	HOSTCC="$(HOSTCC_NOCCACHE)" \
	HOSTCFLAGS="$(subst -I/,-isystem /,$(subst -I /,-isystem /,$(HOST_CFLAGS)))" \
	HOSTLDFLAGS="$(HOST_LDFLAGS)"

# Once a package has brought host-rust-bin, its rustc comes first on the kernel's
# PATH. It lacks the library's source, so name the user's tools in full.
panel-lvds-tv-tool = $(or $(firstword $(wildcard $(addsuffix /$(1),$(subst :, ,$(PATH))))),$(1))
LINUX_MAKE_FLAGS += \
	RUSTC=$(call panel-lvds-tv-tool,rustc) \
	HOSTRUSTC=$(call panel-lvds-tv-tool,rustc) \
	RUSTDOC=$(call panel-lvds-tv-tool,rustdoc) \
	BINDGEN=$(call panel-lvds-tv-tool,bindgen)

# Kconfig drops CONFIG_RUST without a word. Stop before such a kernel is compiled.
# Buildroot keeps the .config that it made with the wrong tools.
define PANEL_LVDS_TV_CHECK_LINUX
	$(LINUX_MAKE_ENV) $(BR2_MAKE) $(LINUX_MAKE_FLAGS) -C $(LINUX_DIR) rustavailable && \
	$(PANEL_LVDS_TV_SITE)/scripts/check-config.sh $(LINUX_DIR)/.config || \
	{ echo 'After any change of the Rust tools, run "make linux-reconfigure".' >&2; exit 1; }
endef
LINUX_PRE_BUILD_HOOKS += PANEL_LVDS_TV_CHECK_LINUX

# Most boards force a hash on every download, and have one only for their own release.
LINUX_HASH_FILES += $(BR2_EXTERNAL_PANEL_LVDS_TV_PATH)/linux.hash
LINUX_HEADERS_HASH_FILES += $(BR2_EXTERNAL_PANEL_LVDS_TV_PATH)/linux.hash

# Where the configuration names a release, its series can be refused before anything is built.
ifeq ($(BR_BUILDING)$(BR2_LINUX_KERNEL_LATEST_VERSION)$(BR2_LINUX_KERNEL_CUSTOM_VERSION)$(LINUX_OVERRIDE_SRCDIR),yy)
PANEL_LVDS_TV_REFUSAL := $(shell bash -c 'die() { echo "$$1"; }; \
	. $(PANEL_LVDS_TV_SITE)/scripts/series.sh; \
	LVDS_TV_TRY=$(LVDS_TV_TRY) require_series $$(echo $(LINUX_VERSION) | grep -o "^[0-9]*\.[0-9]*")')
ifneq ($(PANEL_LVDS_TV_REFUSAL),)
$(error $(PANEL_LVDS_TV_REFUSAL). BR2_LINUX_KERNEL_CUSTOM_VERSION chooses another kernel)
endif
endif
