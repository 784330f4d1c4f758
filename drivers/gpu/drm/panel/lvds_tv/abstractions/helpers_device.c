// SPDX-License-Identifier: GPL-2.0

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "helpers.h"

const char *lvds_tv_dev_name(struct device *dev)
{
	return dev_name(dev);
}

/* Unlike dev->driver, this tells a probe that may yet fail from one that has not. */
static enum dl_dev_state lvds_tv_status(struct device *dev)
{
	return READ_ONCE(dev->links.status);
}

/* A consumer's link keeps @dev registered, and a registered device holds its parent. */
bool lvds_tv_is_unbinding(struct device *dev)
{
	while (dev && lvds_tv_status(dev) != DL_DEV_UNBINDING)
		dev = device_is_registered(dev) ? dev->parent : NULL;

	return dev;
}

bool lvds_tv_is_bound_to_another(struct device *dev, const char *driver)
{
	return lvds_tv_status(dev) == DL_DEV_DRIVER_BOUND && strcmp(dev_driver_string(dev), driver);
}

int lvds_tv_reserve(struct device *dev, const char *driver, bool may_wait)
{
	if (!dev_is_platform(dev))
		return 0;

#ifdef LVDS_TV_DEVICE_HAS_OVERRIDE
	return device_has_driver_override(dev) ? 0 : device_set_driver_override(dev, driver);
#else
	const char **override = &to_platform_device(dev)->driver_override;
	int ret;

	if (may_wait)
		device_lock(dev);
	else if (!device_trylock(dev))
		return -EBUSY;

	if (!*override)
		*override = kstrdup(driver, GFP_KERNEL);
	ret = *override ? 0 : -ENOMEM;
	device_unlock(dev);

	return ret;
#endif
}

/* Returns the device of @node with a reference, or NULL. */
struct device *lvds_tv_node_device(struct device_node *node)
{
	/* The platform bus comes last, since a chip's cells on it may share the chip's node. */
	struct device *dev = bus_find_device_by_of_node(&i2c_bus_type, node);

	if (IS_ENABLED(CONFIG_SPI_MASTER) && !dev)
		dev = bus_find_device_by_of_node(&spi_bus_type, node);

	return dev ?: bus_find_device_by_of_node(&platform_bus_type, node);
}

/* Only during the probe of @dev. Returns the device that it is linked to, with a reference. */
struct device *lvds_tv_depend_on(struct device *dev, struct device *supplier)
{
	while (supplier && lvds_tv_status(supplier) == DL_DEV_NO_DRIVER)
		supplier = supplier->parent;
	if (!supplier || supplier == dev)
		return NULL;
	if (lvds_tv_status(supplier) != DL_DEV_DRIVER_BOUND)
		return ERR_PTR(-EPROBE_DEFER);

	/* The link is refused if the supplier already depends on @dev. */
	return device_link_add(dev, supplier, DL_FLAG_AUTOREMOVE_CONSUMER) ?
	       get_device(supplier) : NULL;
}

/*
 * A regulator or a GPIO that an earlier binding has left on, by the property
 * that names it. Giving up its handle could turn it off, so the handle waits in
 * a list at the device's platform_data. That outlasts the module: do not change
 * this layout. Each entry has a reference to the device, which a regulator's
 * handle points to.
 */
struct lvds_tv_left_on {
	void *next;
	void *handle;
	char id[];
};

static DEFINE_MUTEX(lvds_tv_left_on_lock);

void lvds_tv_leave(struct device *dev, const char *id, void *handle)
{
	size_t size = strlen(id) + 1;
	struct lvds_tv_left_on *entry = kmalloc(struct_size(entry, id, size), GFP_KERNEL);

	/* Without memory it stays on for good. */
	get_device(dev);
	if (!entry)
		return;

	guard(mutex)(&lvds_tv_left_on_lock);
	entry->next = dev->platform_data;
	entry->handle = handle;
	memcpy(entry->id, id, size);
	dev->platform_data = entry;
}

void *lvds_tv_take(struct device *dev, const char *id)
{
	struct lvds_tv_left_on *entry;

	guard(mutex)(&lvds_tv_left_on_lock);
	for (void **link = &dev->platform_data; (entry = *link); link = &entry->next) {
		void *handle = entry->handle;

		if (strcmp(entry->id, id))
			continue;

		*link = entry->next;
		kfree(entry);
		put_device(dev);

		return handle;
	}

	return NULL;
}
