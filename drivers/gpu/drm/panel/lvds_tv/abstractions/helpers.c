// SPDX-License-Identifier: GPL-2.0

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/rcupdate.h>

#include <drm/drm_bridge.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>

#include "helpers.h"

/* In C because a Rust module cannot name an enum in a callback's CFI type. */
enum drm_panel_orientation lvds_tv_panel_get_orientation(struct drm_panel *panel)
{
	return container_of(panel, struct lvds_tv_panel, base)->orientation;
}

/* Only during a commit, which keeps the encoder and its CRTC's state in place. */
bool lvds_tv_panel_shown_mode(struct drm_panel *panel, struct videomode *vm)
{
	struct drm_bridge *bridge __free(drm_bridge_put) =
		of_drm_find_and_get_bridge(dev_of_node(panel->dev));
	struct drm_crtc *crtc;

	/* Detaching a bridge clears its device and leaves its encoder dangling. */
	if (!bridge || !bridge->dev || !bridge->encoder || !bridge->encoder->crtc)
		return false;

	/* A host that cannot make the clock that was asked for adjusts the mode. */
	crtc = bridge->encoder->crtc;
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

struct device_node *lvds_tv_parse_phandle(struct device *dev, const char *name)
{
	return of_parse_phandle(dev_of_node(dev), name, 0);
}

void lvds_tv_node_put(struct device_node *node)
{
	of_node_put(node);
}

int lvds_tv_backlight_set(struct backlight_device *bd, bool on)
{
	/* Against writers in sysfs, and against the device being unregistered. */
	guard(mutex)(&bd->ops_lock);

	return on ? backlight_enable(bd) : backlight_disable(bd);
}

bool lvds_tv_backlight_is_lit(struct backlight_device *bd)
{
	guard(mutex)(&bd->ops_lock);

	return backlight_get_brightness(bd) > 0;
}

void lvds_tv_backlight_unregister(struct backlight_device *bd)
{
	get_device(&bd->dev);
	backlight_device_unregister(bd);

	/* That has waited for sysfs, but not for other drivers that use the device. */
	mutex_lock(&bd->update_lock);
	mutex_unlock(&bd->update_lock);
	put_device(&bd->dev);
}

static int lvds_tv_state_show(struct seq_file *file, void *unused)
{
	const struct lvds_tv_debugfs *content = file->private;

	content->show(file, content->data);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(lvds_tv_state);

struct dentry *lvds_tv_debugfs_create(const char *name, struct lvds_tv_debugfs *content)
{
	struct dentry *dir = debugfs_create_dir(name, NULL);

	debugfs_create_file("state", 0444, dir, content, &lvds_tv_state_fops);

	return dir;
}

void lvds_tv_debugfs_remove(struct dentry *dir)
{
	debugfs_remove(dir);
}

static int lvds_tv_chip_tells_direction(struct gpio_chip *chip, const void *gdev)
{
	return chip->gpiodev == gdev && chip->get_direction;
}

bool lvds_tv_gpiod_is_input(struct gpio_desc *desc)
{
	/*
	 * gpiolib warns if it is asked about a chip that cannot tell. A search
	 * is the one way to look at a chip that keeps it from going away.
	 */
	struct gpio_device *gdev __free(gpio_device_put) =
		gpio_device_find(gpiod_to_gpio_device(desc), lvds_tv_chip_tells_direction);

	return gdev && gpiod_get_direction(desc) != GPIO_LINE_DIRECTION_OUT;
}

struct pwm_device *lvds_tv_pwm_get(struct device *dev)
{
	return pwm_get(dev, NULL);
}

void lvds_tv_pwm_put(struct pwm_device *pwm)
{
	pwm_put(pwm);
}

int lvds_tv_pwm_apply(struct pwm_device *pwm, const struct pwm_state *state)
{
	return pwm_apply_might_sleep(pwm, state);
}

int lvds_tv_pwm_read(struct pwm_device *pwm, struct pwm_state *state)
{
	return pwm_get_state_hw(pwm, state);
}

struct i2c_adapter *lvds_tv_i2c_get(struct device *dev, struct device_node *node)
{
	struct i2c_adapter *adapter;
	struct device *controller;

	adapter = of_get_i2c_adapter_by_node(node);
	if (!adapter)
		return ERR_PTR(-EPROBE_DEFER);

	/*
	 * fw_devlink does not know "i2c-bus". Without a link, unbinding the
	 * controller would wait for our reference for ever.
	 */
	controller = adapter->dev.parent;
	while (controller && !controller->driver)
		controller = controller->parent;
	if (controller)
		device_link_add(dev, controller, DL_FLAG_AUTOREMOVE_CONSUMER);

	return adapter;
}

int lvds_tv_i2c_write_byte(struct i2c_adapter *adapter, u16 address, u8 reg, u8 value)
{
	union i2c_smbus_data data = { .byte = value };

	return i2c_smbus_xfer(adapter, address, 0, I2C_SMBUS_WRITE, reg, I2C_SMBUS_BYTE_DATA,
			      &data);
}

void lvds_tv_mutex_lock(struct mutex *lock)
{
	mutex_lock(lock);
}

void lvds_tv_synchronize_rcu_tasks(void)
{
	synchronize_rcu_tasks();
}
