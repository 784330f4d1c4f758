// SPDX-License-Identifier: GPL-2.0

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/gpio/driver.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/of_graph.h>
#include <linux/rcupdate.h>

#include "helpers.h"

struct device_node *lvds_tv_parse_phandle(struct device_node *node, const char *name)
{
	return of_parse_phandle(node, name, 0);
}

bool lvds_tv_node_is_memory_mapped(struct device_node *node)
{
	struct device_node *bus __free(device_node) = of_get_parent(node);
	u64 size = 0;

	/* The OF core warns of a bus that does not say how its addresses are written. */
	if (!of_property_present(bus, "#address-cells") || !of_property_present(bus, "#size-cells"))
		return false;

	/* Addresses on other buses, such as I2C, have no size. */
	return of_get_address(node, 0, &size, NULL) && size;
}

bool lvds_tv_node_is_detached(struct device_node *node)
{
	return of_node_check_flag(node, OF_DETACHED);
}

struct device_node *lvds_tv_graph_remote(struct device_node *node, u32 port, u32 *remote_port)
{
	/* The OF core's walks over endpoints warn of any other child of a port. */
	struct device_node *parent __free(device_node) = of_graph_get_port_by_id(node, port);
	struct device_node *near __free(device_node) = of_get_child_by_name(parent, "endpoint");
	struct device_node *far __free(device_node) = of_graph_get_remote_endpoint(near);
	struct of_endpoint parsed;

	/* It also warns of an endpoint that is in no port. */
	if (!far || !far->parent)
		return NULL;

	of_graph_parse_endpoint(far, &parsed);
	*remote_port = parsed.port;

	return of_graph_get_port_parent(far);
}

const char *lvds_tv_property_name(struct device_node *node, unsigned int index)
{
	struct property *property;

	for_each_property_of_node(node, property) {
		if (!index--)
			return property->name;
	}

	return NULL;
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

struct lvds_tv_chip_search {
	struct gpio_device *gdev;
	struct device *parent;
};

static int lvds_tv_chip_get_parent(struct gpio_chip *chip, const void *data)
{
	struct lvds_tv_chip_search *search = (void *)data;

	if (chip->gpiodev != search->gdev)
		return false;

	search->parent = get_device(chip->parent);

	return true;
}

struct device *lvds_tv_gpiod_parent(struct gpio_desc *desc)
{
	struct lvds_tv_chip_search search = { .gdev = gpiod_to_gpio_device(desc) };
	/* As below, a search keeps the chip from going away. */
	struct gpio_device *gdev __free(gpio_device_put) =
		gpio_device_find(&search, lvds_tv_chip_get_parent);

	return search.parent;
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

struct pwm_device *lvds_tv_pwm_get(struct device *dev, const char *name)
{
	return pwm_get(dev, name);
}

void lvds_tv_pwm_put(struct pwm_device *pwm)
{
	pwm_put(pwm);
}

void lvds_tv_pwm_args(struct pwm_device *pwm, struct pwm_args *args)
{
	pwm_get_args(pwm, args);
}

int lvds_tv_pwm_apply(struct pwm_device *pwm, const struct pwm_state *state)
{
	return pwm_apply_might_sleep(pwm, state);
}

int lvds_tv_pwm_read(struct pwm_device *pwm, struct pwm_state *state)
{
	return pwm_get_state_hw(pwm, state);
}

struct device *lvds_tv_i2c_parent(struct device_node *node)
{
	struct i2c_adapter *adapter = of_get_i2c_adapter_by_node(node);
	struct device *parent;

	if (!adapter)
		return NULL;

	parent = get_device(adapter->dev.parent ?: &adapter->dev);
	i2c_put_adapter(adapter);

	return parent;
}

int lvds_tv_i2c_write_byte(struct device_node *node, u16 address, u8 reg, u8 value)
{
	struct i2c_adapter *adapter = of_get_i2c_adapter_by_node(node);
	union i2c_smbus_data data = { .byte = value };
	int ret;

	if (!adapter)
		return -ENODEV;

	ret = i2c_smbus_xfer(adapter, address, 0, I2C_SMBUS_WRITE, reg, I2C_SMBUS_BYTE_DATA, &data);
	i2c_put_adapter(adapter);

	return ret;
}

void lvds_tv_mutex_lock(struct mutex *lock)
{
	mutex_lock(lock);
}

void lvds_tv_synchronize_rcu_tasks(void)
{
	synchronize_rcu_tasks();
}
