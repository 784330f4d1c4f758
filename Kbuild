# SPDX-License-Identifier: GPL-2.0
#
# The build as an external module: make -C KERNEL M=$PWD modules
# Add CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST=y for the KUnit suites.

lvds-tv-dir := drivers/gpu/drm/panel/lvds_tv/

# Scripts and packages read this line too. The oldest comes first. LVDS_TV_TRY names
# one more series, to try.
lvds-tv-series := 6.18 7.2 7.3

# Kconfig does not run for an external module, so its dependencies are checked here.
# "make clean" reads this file without the kernel's configuration.
ifdef CONFIG_MODULES
lvds-tv-lacks := $(strip $(foreach option,RUST OF GPIOLIB REGULATOR BACKLIGHT_CLASS_DEVICE DRM \
	DRM_PANEL VIDEOMODE_HELPERS SYSFS,$(if $(CONFIG_$(option)),,CONFIG_$(option))))
lvds-tv-rustc := $(if $(RUSTC),$(shell $(RUSTC) --version 2>/dev/null))
lvds-tv-this := $(VERSION).$(PATCHLEVEL)
lvds-tv-hint = $(shell printf '%s\n' $(lvds-tv-this) $(lastword $(lvds-tv-series)) | sort -CV || \
	echo '; to try it anyway, set LVDS_TV_TRY=$(lvds-tv-this)')

ifeq ($(filter $(lvds-tv-series) $(LVDS_TV_TRY),$(lvds-tv-this)),)
$(error panel_lvds_tv supports Linux $(subst $(space),$(comma) ,$(lvds-tv-series)), not $(lvds-tv-this)$(lvds-tv-hint))
else ifneq ($(lvds-tv-lacks),)
$(error panel_lvds_tv needs a kernel built with $(lvds-tv-lacks))
else ifeq ($(wildcard $(objtree)/rust/libkernel.rmeta),)
$(error panel_lvds_tv needs the directory that the kernel was built in: this one has no rust/libkernel.rmeta)
else ifneq ($(CONFIG_RUSTC_VERSION_TEXT),$(lvds-tv-rustc))
$(error panel_lvds_tv needs the kernel's own $(CONFIG_RUSTC_VERSION_TEXT), but found $(or $(lvds-tv-rustc),no $(RUSTC)))
else ifeq ($(CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST)-$(CONFIG_KUNIT:m=),y-)
$(error the tests of panel_lvds_tv need a kernel built with CONFIG_KUNIT=y)
endif
endif

CONFIG_DRM_PANEL_LVDS_TV := m
rustflags-$(CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST) += --cfg=CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST

include $(src)/$(lvds-tv-dir)Makefile
