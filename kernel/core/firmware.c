// SPDX-License-Identifier: GPL-2.0
/*
 * Help for drivers with the description of a board
 */
#include <linux/clk.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/iolink/driver.h>
#include <linux/property.h>

#define MICROAMP_PER_MA 1000

/**
 * iolink_steps_find() - the position of a value
 * @steps: to look among
 * @value: to look for
 *
 * Return: its index, or -EINVAL.
 */
int iolink_steps_find(const struct iolink_steps *steps, u32 value)
{
	for (unsigned int i = 0; i < steps->count; i++)
		if (steps->values[i] == value)
			return i;
	return -EINVAL;
}
EXPORT_SYMBOL_GPL(iolink_steps_find);

/**
 * iolink_property_find_step() - read a property that has a choice of values
 * @dev: the device being probed
 * @node: its node, or that of a port
 * @name: of the property
 * @steps: the choice
 * @unit: what a step is multiplied by in the property
 *
 * Return: the index of the step, -ENOENT if the property is absent, or another negative errno
 * after a message that lists the choice.
 */
int iolink_property_find_step(struct device *dev, const struct fwnode_handle *node,
			      const char *name, const struct iolink_steps *steps, u32 unit)
{
	char choices[128];
	int ret, len = 0;
	u32 value;

	if (!fwnode_property_present(node, name))
		return -ENOENT;
	if (fwnode_property_read_u32(node, name, &value))
		return dev_err_probe(dev, -EINVAL, "%pfwP: %s is not a number\n", node, name);

	ret = value % unit ? -EINVAL : iolink_steps_find(steps, value / unit);
	if (ret >= 0)
		return ret;

	for (unsigned int i = 0; i < steps->count; i++)
		len += scnprintf(choices + len, sizeof(choices) - len, "%s%u", i ? ", " : "",
				 steps->values[i] * unit);
	return dev_err_probe(dev, -EINVAL, "%pfwP: %s is %u, but must be one of %s\n", node, name,
			     value, choices);
}
EXPORT_SYMBOL_GPL(iolink_property_find_step);

/**
 * iolink_property_read_step() - read an optional property that has a choice of values
 * @dev: the device being probed
 * @node: its node, or that of a port
 * @name: of the property
 * @steps: the choice
 * @setting: gets the value, and keeps its own if the property is absent
 *
 * Return: 0, or a negative errno after a message that lists the choice.
 */
int iolink_property_read_step(struct device *dev, const struct fwnode_handle *node,
			      const char *name, const struct iolink_steps *steps, u32 *setting)
{
	int ret = iolink_property_find_step(dev, node, name, steps, 1);

	if (ret < 0)
		return ret == -ENOENT ? 0 : ret;
	*setting = steps->values[ret];
	return 0;
}
EXPORT_SYMBOL_GPL(iolink_property_read_step);

/**
 * iolink_transceiver_limit_cq() - read the highest C/Q current that the board allows
 * @xcvr: with the chip's own @cq_limit_steps
 * @name: of an optional property, in microamperes
 *
 * The value becomes both the default and the last of the steps.
 *
 * Return: 0, or a negative errno after a message.
 */
int iolink_transceiver_limit_cq(struct iolink_transceiver *xcvr, const char *name)
{
	int ret = iolink_property_find_step(xcvr->dev, dev_fwnode(xcvr->dev), name,
					    &xcvr->cq_limit_steps, MICROAMP_PER_MA);

	if (ret < 0)
		return ret == -ENOENT ? 0 : ret;
	xcvr->cq_limit_ma = xcvr->cq_limit_steps.values[ret];
	xcvr->cq_limit_steps.count = ret + 1;
	return 0;
}
EXPORT_SYMBOL_GPL(iolink_transceiver_limit_cq);

/* The link lasts as long as both devices, and brings this one back with its source. */
static int follow_clock_source(struct device *dev)
{
	struct fwnode_handle *node = fwnode_find_reference(dev_fwnode(dev), "clocks", 0);
	struct device *source;
	int err = 0;

	if (IS_ERR(node))
		return 0;

	source = bus_find_device_by_fwnode(dev->bus, node);
	fwnode_handle_put(node);
	if (source && !device_link_add(dev, source, DL_FLAG_AUTOPROBE_CONSUMER))
		err = -EINVAL;
	put_device(source);
	return err;
}

/**
 * devm_iolink_enable_clock() - get and enable the optional clock of a transceiver
 * @dev: the device being probed
 *
 * If the clock comes from another chip on the same kind of bus, @dev is unbound before that one
 * and probed again after it. fw_devlink would not do: it gives up on a driver that is loaded late.
 *
 * Return: the clock, NULL if the board names none, or an error pointer.
 */
struct clk *devm_iolink_enable_clock(struct device *dev)
{
	struct clk *clk = devm_clk_get_optional_enabled(dev, NULL);
	int err;

	if (IS_ERR_OR_NULL(clk))
		return clk;

	err = follow_clock_source(dev);
	return err ? ERR_PTR(err) : clk;
}
EXPORT_SYMBOL_GPL(devm_iolink_enable_clock);

static void put_ports(void *data)
{
	struct iolink_transceiver *xcvr = data;

	for (unsigned int i = 0; i < xcvr->num_channels; i++)
		fwnode_handle_put(xcvr->channels[i].fwnode);
}

static int take_port(struct iolink_transceiver *xcvr, struct fwnode_handle *node)
{
	u32 reg;

	if (fwnode_property_read_u32(node, "reg", &reg) || reg >= xcvr->num_channels)
		return dev_err_probe(xcvr->dev, -EINVAL, "%pfwP: reg must be 0 to %u\n", node,
				     xcvr->num_channels - 1);
	if (xcvr->channels[reg].fwnode)
		return dev_err_probe(xcvr->dev, -EINVAL, "%pfwP: port %u is described twice\n",
				     node, reg);

	xcvr->channels[reg].fwnode = fwnode_handle_get(node);
	return 0;
}

/**
 * devm_iolink_transceiver_find_ports() - give each channel the child node that has its number
 * @xcvr: with @dev, @channels and @num_channels filled in
 *
 * A channel need not have a node. The references last until the device is unbound.
 *
 * Return: 0, or a negative errno after a message.
 */
int devm_iolink_transceiver_find_ports(struct iolink_transceiver *xcvr)
{
	int err = devm_add_action_or_reset(xcvr->dev, put_ports, xcvr);
	struct fwnode_handle *node;

	if (err)
		return err;

	device_for_each_child_node(xcvr->dev, node) {
		err = take_port(xcvr, node);
		if (err) {
			fwnode_handle_put(node);
			return err;
		}
	}
	return 0;
}
EXPORT_SYMBOL_GPL(devm_iolink_transceiver_find_ports);
