# SPDX-License-Identifier: GPL-2.0

include $(BR2_EXTERNAL_PANEL_LVDS_TV_PATH)/package/panel-lvds-tv/panel-lvds-tv.mk

ifeq ($(BR2_PACKAGE_PANEL_LVDS_TV),y)
include $(BR2_EXTERNAL_PANEL_LVDS_TV_PATH)/linux-rust.mk
endif
