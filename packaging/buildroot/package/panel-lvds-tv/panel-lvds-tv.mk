# SPDX-License-Identifier: GPL-2.0

# The source is the checkout that holds this file.
PANEL_LVDS_TV_SITE = $(BR2_EXTERNAL_PANEL_LVDS_TV_PATH)/../..
PANEL_LVDS_TV_SITE_METHOD = local
PANEL_LVDS_TV_LICENSE = GPL-2.0

# Only these are copied, since Buildroot's own output may lie in the checkout.
PANEL_LVDS_TV_OVERRIDE_SRCDIR_RSYNC_EXCLUSIONS = \
	--include=/Kbuild --include=/drivers --exclude='/*' --exclude='*.o' --exclude='*.cmd'

$(eval $(kernel-module))
$(eval $(generic-package))
