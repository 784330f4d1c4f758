# SPDX-License-Identifier: GPL-2.0
#
# $(lvds-tv-dir) is empty in a kernel tree, and the way here in an external build.

lvds-tv-crate := $(lvds-tv-dir)driver.o
lvds-tv-abstractions := $(lvds-tv-dir)abstractions
lvds-tv-bindings := $(lvds-tv-abstractions)/bindings_generated.rs
lvds-tv-overlay := $(lvds-tv-dir)tests/lvds_tv_kunit

obj-$(CONFIG_DRM_PANEL_LVDS_TV) += panel_lvds_tv.o
panel_lvds_tv-y := $(lvds-tv-crate) \
	$(addprefix $(lvds-tv-abstractions)/,helpers.o helpers_device.o helpers_drm.o)
panel_lvds_tv-$(CONFIG_DRM_PANEL_LVDS_TV_KUNIT_TEST) += $(lvds-tv-overlay).dtbo.o

# Nothing here is hot: the driver spends its time waiting. Optimising for size
# would also export every generic instance, which no other crate can use.
RUSTFLAGS_$(lvds-tv-crate) += -Copt-level=z -Zshare-generics=n \
	--cfg=LINUX_$(VERSION)_$(PATCHLEVEL)

# Linux 6.18 names the crate after its file, and rustc takes no second name. It
# also has Clippy hold code to Rust 1.78, where this driver needs 1.85.
ifeq ($(VERSION).$(PATCHLEVEL),6.18)
RUSTFLAGS_$(lvds-tv-crate) += -Aclippy::incompatible_msrv
else
RUSTFLAGS_$(lvds-tv-crate) += --crate-name=panel_lvds_tv
endif

# driver_override has moved from the platform device to struct device. Look for
# that, since a stable series may follow.
ifneq ($(shell grep -s device_set_driver_override $(srctree)/include/linux/device.h),)
CFLAGS_$(lvds-tv-abstractions)/helpers_device.o += -DLVDS_TV_DEVICE_HAS_OVERRIDE
endif

# bindgen parses with libclang whatever the compiler is. Of GCC's flags it gets
# those that find the headers or change the layout of a structure. UML keeps some
# of its include paths outside LINUXINCLUDE.
ifdef CONFIG_CC_IS_GCC
lvds-tv-target-arm := arm-linux-gnueabi
lvds-tv-target-arm64 := aarch64-linux-gnu
lvds-tv-target-riscv := riscv64-linux-gnu
lvds-tv-target-x86 := x86_64-linux-gnu
lvds-tv-c-flags = -Wp,-MMD,$(depfile) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) \
	$(if $(CONFIG_UML),$(filter -I%,$(c_flags))) \
	-include $(srctree)/include/linux/compiler_types.h \
	$(filter -D% -U% -std=% -fms-% -funsigned-char -fshort-wchar -m%-endian -mabi=aapcs%, \
		 $(c_flags)) \
	-w $(addprefix --target=,$(lvds-tv-target-$(SRCARCH)))
else
lvds-tv-c-flags = $(filter-out $(CC_FLAGS_LTO),$(c_flags))
endif

lvds-tv-parameters := $(src)/$(lvds-tv-abstractions)/bindgen_parameters
lvds-tv-parameters += $(wildcard $(lvds-tv-parameters)-$(VERSION).$(PATCHLEVEL))

quiet_cmd_lvds_tv_bindgen = BINDGEN $@
      cmd_lvds_tv_bindgen = \
	$(BINDGEN) $< $(shell grep -h '^--' $(lvds-tv-parameters)) \
		-o $@ -- $(lvds-tv-c-flags) -fno-builtin -D__BINDGEN__ -DMODULE

targets += $(lvds-tv-bindings)

$(obj)/$(lvds-tv-bindings): $(src)/$(lvds-tv-abstractions)/helpers.h \
		$(lvds-tv-parameters) FORCE
	$(call if_changed_dep,lvds_tv_bindgen)

$(obj)/$(lvds-tv-crate): $(obj)/$(lvds-tv-bindings)
$(obj)/$(lvds-tv-crate): export LVDS_TV_BINDINGS := $(abspath $(obj)/$(lvds-tv-bindings))

# The pattern rule misses a source in a subdirectory of an external module with MO=.
$(obj)/$(lvds-tv-overlay).dtbo: $(src)/$(lvds-tv-overlay).dtso FORCE
	$(call if_changed_dep,dtc)
