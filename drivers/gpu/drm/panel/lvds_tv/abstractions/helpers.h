/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What bindgen reads: the headers that the kernel crate does not bind, and
 * helpers for what is inline, a macro, or deep inside a large structure.
 */

#ifndef _PANEL_LVDS_TV_HELPERS_H
#define _PANEL_LVDS_TV_HELPERS_H

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/i2c.h>
#include <linux/media-bus-format.h>
#include <linux/pwm.h>
#include <linux/seq_file.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include <video/display_timing.h>
#include <video/videomode.h>

/**
 * struct lvds_tv_panel - a panel that a host may keep after the module is gone
 * @base: the panel; its count of references frees this structure
 * @funcs: what @base points to, cleared when the driver leaves
 * @data: the driver's data or NULL, guarded by the follower lock of @base
 * @orientation: what lvds_tv_panel_get_orientation() returns
 * @card: the primary node of the DRM device that last asked for the modes, with
 *	a reference, or NULL; this and the rest are guarded like @data
 * @host: the platform device that we have linked to the panel for @card, with a
 *	reference, or NULL
 * @connector_id: the number of the connector that asked
 */
struct lvds_tv_panel {
	struct drm_panel base;
	struct drm_panel_funcs funcs;
	const void *data;
	enum drm_panel_orientation orientation;
	struct device *card;
	struct device *host;
	u32 connector_id;
};

/**
 * struct lvds_tv_debugfs - what a debugfs file prints
 * @show: prints @data
 * @data: the driver's
 */
struct lvds_tv_debugfs {
	void (*show)(struct seq_file *file, const void *data);
	const void *data;
};

enum drm_panel_orientation lvds_tv_panel_get_orientation(struct drm_panel *panel);
void lvds_tv_panel_keep(struct lvds_tv_panel *panel);
void lvds_tv_panel_meet_host(struct lvds_tv_panel *panel, struct drm_connector *connector);
void lvds_tv_panel_forget_host(struct lvds_tv_panel *panel);
bool lvds_tv_panel_shown_mode(struct lvds_tv_panel *panel, struct videomode *vm);

struct drm_device *lvds_tv_connector_dev(struct drm_connector *connector);
int lvds_tv_connector_describe(struct drm_connector *connector, u32 width_mm, u32 height_mm,
			       u32 bpc, u32 bus_format, u32 bus_flags,
			       enum drm_panel_orientation orientation);

const char *lvds_tv_dev_name(struct device *dev);
bool lvds_tv_is_unbinding(struct device *dev);
bool lvds_tv_is_bound_to_another(struct device *dev, const char *driver);
int lvds_tv_reserve(struct device *dev, const char *driver, bool may_wait);
struct device *lvds_tv_node_device(struct device_node *node);
struct device *lvds_tv_depend_on(struct device *dev, struct device *supplier);

void lvds_tv_leave(struct device *dev, const char *id, void *handle);
void *lvds_tv_take(struct device *dev, const char *id);

struct device_node *lvds_tv_parse_phandle(struct device_node *node, const char *name);
bool lvds_tv_node_is_memory_mapped(struct device_node *node);
bool lvds_tv_node_is_detached(struct device_node *node);
struct device_node *lvds_tv_graph_remote(struct device_node *node, u32 port, u32 *remote_port);
const char *lvds_tv_property_name(struct device_node *node, unsigned int index);

int lvds_tv_backlight_set(struct backlight_device *bd, bool on);
bool lvds_tv_backlight_is_lit(struct backlight_device *bd);
void lvds_tv_backlight_unregister(struct backlight_device *bd);

struct dentry *lvds_tv_debugfs_create(const char *name, struct lvds_tv_debugfs *content);
void lvds_tv_debugfs_remove(struct dentry *dir);

struct device *lvds_tv_gpiod_parent(struct gpio_desc *desc);
bool lvds_tv_gpiod_is_input(struct gpio_desc *desc);

struct pwm_device *lvds_tv_pwm_get(struct device *dev, const char *name);
void lvds_tv_pwm_put(struct pwm_device *pwm);
void lvds_tv_pwm_args(struct pwm_device *pwm, struct pwm_args *args);
int lvds_tv_pwm_apply(struct pwm_device *pwm, const struct pwm_state *state);
int lvds_tv_pwm_read(struct pwm_device *pwm, struct pwm_state *state);

struct device *lvds_tv_i2c_parent(struct device_node *node);
int lvds_tv_i2c_write_byte(struct device_node *node, u16 address, u8 reg, u8 value);

void lvds_tv_mutex_lock(struct mutex *lock);
void lvds_tv_synchronize_rcu_tasks(void);

#endif /* _PANEL_LVDS_TV_HELPERS_H */
