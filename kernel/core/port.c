// SPDX-License-Identifier: GPL-2.0
/*
 * Creation, lookup and removal of ports
 */
#include <linux/property.h>
#include <linux/slab.h>

#include "file.h"
#include "netlink.h"

/* By id. An entry is reserved while its port is not visible. */
static DEFINE_XARRAY_ALLOC(ports);

static void port_release(struct device *dev)
{
	struct iolink_port *port = to_iolink_port(dev);

	free_page((unsigned long)port->snapshot);
	kfree(port->gpio);
	kfree(port->leds);
	kfree(port->label);
	kfree(port->path);
	kfree(port);
}

/*
 * Buses are numbered in the order of their probes, so the path names the device that provides the
 * bus, and takes from a name such as spi0.1 only the address: "3f204000.spi:1:0".
 */
static char *hardware_path(const struct iolink_port *port)
{
	const struct iolink_transceiver *xcvr = port->ctrl->xcvr;
	const char *address = dev_name(xcvr->dev);
	const char *bus = dev_name(xcvr->bus);

	if (xcvr->bus->parent && str_has_prefix(address, bus) && address[strlen(bus)]) {
		address += strlen(bus) + 1;
		bus = dev_name(xcvr->bus->parent);
	}
	return kasprintf(GFP_KERNEL, "%s:%s:%u", bus, address, port->index);
}

static int port_describe(struct iolink_port *port)
{
	struct fwnode_handle *fwnode = port->channel->fwnode;
	const char *label;

	port->class_b = fwnode_property_read_bool(fwnode, "iolink,class-b");
	if (!fwnode_property_read_string(fwnode, "label", &label)) {
		port->label = kstrdup(label, GFP_KERNEL);
		if (!port->label)
			return -ENOMEM;
	}

	port->path = hardware_path(port);
	return port->path ? 0 : -ENOMEM;
}

static void port_init(struct iolink_port *port, struct iolink_controller *ctrl, unsigned int index)
{
	port->ctrl = ctrl;
	port->index = index;
	port->channel = &ctrl->xcvr->channels[index];
	port->controller_id = ctrl->id;
	port->caps = port->channel->caps;
	port->offloads = ctrl->xcvr->offloads;
	port->gone = true;
	port->link.due_ns = IOLINK_NEVER;

	spin_lock_init(&port->lock);
	mutex_init(&port->mutex);
	init_waitqueue_head(&port->settled);
	INIT_LIST_HEAD(&port->files);
	INIT_LIST_HEAD(&port->requests.queue);
	INIT_WORK(&port->work, iolink_status_work);
	iolink_config_init(port);

	device_initialize(&port->dev);
	device_set_pm_not_required(&port->dev);
	port->dev.class = &iolink_class;
	port->dev.parent = ctrl->xcvr->dev;
	port->dev.release = port_release;
	cdev_init(&port->cdev, &iolink_fops);
	port->cdev.owner = THIS_MODULE;
}

struct iolink_port *iolink_port_create(struct iolink_controller *ctrl, unsigned int index)
{
	struct iolink_port *port = kzalloc(sizeof(*port), GFP_KERNEL);
	int err = -ENOMEM;

	if (!port)
		return ERR_PTR(-ENOMEM);
	port_init(port, ctrl, index);

	port->snapshot = (void *)get_zeroed_page(GFP_KERNEL);
	if (!port->snapshot)
		goto err_put;
	port->snapshot->sample.size = sizeof(port->snapshot->sample);
	port->snapshot->sample.validity = IOLINK_INVALID_NO_LINK;

	err = port_describe(port) ?: iolink_gpio_create(port) ?: iolink_leds_create(port);
	if (err)
		goto err_put;
	err = xa_alloc(&ports, &port->id, NULL, XA_LIMIT(0, IOLINK_PORTS_MAX - 1), GFP_KERNEL);
	if (err)
		goto err_put;
	port->dev.devt = MKDEV(MAJOR(iolink_devt), port->id);

	err = iolink_class_b_get(port);
	if (err)
		goto err_erase;
	return port;

err_erase:
	xa_erase(&ports, port->id);
err_put:
	iolink_port_put(port);
	return ERR_PTR(err);
}

void iolink_port_destroy(struct iolink_port *port)
{
	iolink_class_b_put(port);
	xa_erase(&ports, port->id);
	iolink_port_put(port);
}

static void port_set_gone(struct iolink_port *port, bool gone)
{
	struct iolink_file *file;

	mutex_lock(&port->mutex);
	spin_lock(&port->lock);
	port->gone = gone;
	list_for_each_entry(file, &port->files, node)
		wake_up_interruptible_all(&file->wait);
	spin_unlock(&port->lock);
	mutex_unlock(&port->mutex);
}

/* Whether or not this succeeds, iolink_port_remove() has to follow. */
int iolink_port_add(struct iolink_port *port)
{
	int err = dev_set_name(&port->dev, "iolink%u", port->id);

	if (err)
		return err;

	/* Whoever hears of the device may open it, or ask for it, at once. */
	dev_set_uevent_suppress(&port->dev, true);
	err = cdev_device_add(&port->cdev, &port->dev);
	if (err)
		return err;
	port_set_gone(port, false);
	xa_store(&ports, port->id, port, GFP_KERNEL);
	dev_set_uevent_suppress(&port->dev, false);

	kobject_uevent(&port->dev.kobj, KOBJ_ADD);
	iolink_nl_notify_port(port, IOLINK_CMD_PORT_CREATE_NTF);
	return iolink_gpio_add(port) ?: iolink_leds_add(port);
}

/* Open files keep the structure, but can no longer reach the transceiver. */
void iolink_port_remove(struct iolink_port *port)
{
	if (port->gone)
		return;

	xa_store(&ports, port->id, NULL, GFP_KERNEL);
	port_set_gone(port, true);
	flush_work(&port->work);
	iolink_leds_remove(port);
	iolink_gpio_remove(port);
	iolink_nl_notify_port(port, IOLINK_CMD_PORT_DELETE_NTF);
	cdev_device_del(&port->cdev, &port->dev);
}

/* The port with the lowest id from *@id on, with a reference, or NULL. */
struct iolink_port *iolink_port_get_next(unsigned long *id)
{
	struct iolink_port *port;

	xa_lock(&ports);
	port = xa_find(&ports, id, ULONG_MAX, XA_PRESENT);
	if (port)
		get_device(&port->dev);
	xa_unlock(&ports);
	return port;
}

/* Have the thread attend to a port. A client needs the lock, and a port that is not gone. */
void iolink_port_kick(struct iolink_port *port)
{
	atomic_set(&port->kicked, 1);
	/* The thread looks at the ports once it has seen the signal. */
	smp_mb__before_atomic();
	set_bit(IOLINK_SIGNAL_KICK, &port->ctrl->signals);
	iolink_bus_rouse(port->ctrl->bus);
}
