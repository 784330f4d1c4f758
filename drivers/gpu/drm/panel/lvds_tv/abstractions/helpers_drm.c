// SPDX-License-Identifier: GPL-2.0

#include <linux/device.h>
#include <linux/kernel.h>
#include <linux/kmemleak.h>
#include <linux/platform_device.h>
#include <linux/suspend.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_file.h>

#include "helpers.h"

/* In C because a Rust module cannot name an enum in a callback's CFI type. */
enum drm_panel_orientation lvds_tv_panel_get_orientation(struct drm_panel *panel)
{
	return container_of(panel, struct lvds_tv_panel, base)->orientation;
}

/* For a panel whose last reference is never dropped. */
void lvds_tv_panel_keep(struct lvds_tv_panel *panel)
{
	kmemleak_not_leak(panel);
}

/* With the follower lock held, or once nothing else can reach the panel's data. */
void lvds_tv_panel_forget_host(struct lvds_tv_panel *panel)
{
	if (panel->host)
		device_link_remove(panel->host, panel->base.dev);
	put_device(panel->host);
	put_device(panel->card);

	panel->host = NULL;
	panel->card = NULL;
}

/* A new link reorders devices, which must not happen while the core walks them. */
static bool lvds_tv_may_reorder(struct device *dev)
{
	return system_state <= SYSTEM_RUNNING && !pm_suspend_in_progress() &&
	       !dev->power.is_prepared;
}

/*
 * With the follower lock held, while @connector asks for the panel's modes.
 *
 * The panel may outlive its host's module, so it keeps only devices that DRM or
 * the driver core releases. Tegra's drm->dev, for one, is released by host1x.
 */
void lvds_tv_panel_meet_host(struct lvds_tv_panel *panel, struct drm_connector *connector)
{
	struct drm_device *drm = connector->dev;
	struct device *host = drm->dev, *dev = panel->base.dev;

	if (!host || host == dev || !drm->primary)
		return;

	if (drm->primary->kdev != panel->card) {
		lvds_tv_panel_forget_host(panel);
		panel->card = get_device(drm->primary->kdev);
	}
	panel->connector_id = connector->base.id;

	while (host && !dev_is_platform(host))
		host = host->parent;

	/*
	 * The host turns the panel off as it suspends or shuts down, so it must
	 * do that before the panel's suppliers do. The link is refused if the
	 * panel already depends on its host.
	 *
	 * It is stateless because a managed link would unbind the host with the
	 * panel, and some, such as the STM32's, crash if a client goes on.
	 */
	if (host && !panel->host && lvds_tv_may_reorder(host) && lvds_tv_may_reorder(dev) &&
	    device_link_add(host, dev, DL_FLAG_STATELESS))
		panel->host = get_device(host);
}

/*
 * With the follower lock held, and only during a commit of the host, which
 * keeps its DRM device and the connector's state in place.
 *
 * Nothing that the host may free is remembered. Its DRM device is there while
 * the card is registered, and the connector is found by its number.
 */
bool lvds_tv_panel_shown_mode(struct lvds_tv_panel *panel, struct videomode *vm)
{
	struct drm_connector *connector;
	struct drm_crtc *crtc = NULL;
	struct drm_minor *minor;

	if (!panel->card || !device_is_registered(panel->card))
		return false;

	minor = dev_get_drvdata(panel->card);
	connector = drm_connector_lookup(minor->dev, NULL, panel->connector_id);
	if (!connector)
		return false;

	if (connector->state)
		crtc = connector->state->crtc;
	else if (connector->encoder)
		crtc = connector->encoder->crtc;
	drm_connector_put(connector);
	if (!crtc)
		return false;

	/* A host that cannot make the clock that was asked for adjusts the mode. */
	drm_display_mode_to_videomode(crtc->state ? &crtc->state->adjusted_mode : &crtc->mode, vm);

	return vm->pixelclock;
}

struct drm_device *lvds_tv_connector_dev(struct drm_connector *connector)
{
	return connector->dev;
}

int lvds_tv_connector_describe(struct drm_connector *connector, u32 width_mm, u32 height_mm,
			       u32 bpc, u32 bus_format, u32 bus_flags,
			       enum drm_panel_orientation orientation)
{
	struct drm_display_info *info = &connector->display_info;

	info->width_mm = width_mm;
	info->height_mm = height_mm;
	info->bpc = bpc;
	info->bus_flags = bus_flags;

	/*
	 * For hosts that do not ask for the orientation. Adding its property
	 * once userspace can see the connector would warn.
	 */
	if (!connector->dev->registered)
		drm_connector_set_panel_orientation(connector, orientation);
	else if (info->panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN)
		info->panel_orientation = orientation;

	return drm_display_info_set_bus_formats(info, &bus_format, 1);
}
