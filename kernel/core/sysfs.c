// SPDX-License-Identifier: GPL-2.0
/*
 * Read-only attributes of a port
 */
#include <linux/sysfs.h>

#include "port.h"

struct counter_attribute {
	struct device_attribute attribute;
	unsigned int counter;
};

/* What is not known reads as ENODATA, never as a zero that looks like a value. */
#define PORT_ATTR(name, known, format, value)                                                    \
	static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf) \
	{                                                                                        \
		struct iolink_port *port = to_iolink_port(dev);                                  \
		struct iolink_status status;                                                     \
		iolink_status_get(port, &status);                                                \
		return (known) ? sysfs_emit(buf, format "\n", value) : -ENODATA;                 \
	}                                                                                        \
	static DEVICE_ATTR_RO(name)

PORT_ATTR(label, port->label, "%s", port->label);
PORT_ATTR(path, true, "%s", port->path);
PORT_ATTR(channel, true, "%u", port->index);
PORT_ATTR(port_class, true, "%c", port->class_b ? 'B' : 'A');
PORT_ATTR(mode, true, "%s", iolink_mode_name(READ_ONCE(port->config.mode)));
PORT_ATTR(state, true, "%s", iolink_state_name(status.state));
PORT_ATTR(reason, true, "%s", iolink_reason_name(status.reason));
PORT_ATTR(step, true, "%s", iolink_step_name(status.step));
PORT_ATTR(generation, true, "%u", status.generation);
PORT_ATTR(powered, true, "%d", status.powered);
PORT_ATTR(cycle_us, status.exchanging, "%u", status.cycle_us);
PORT_ATTR(vendor_id, status.identity.known, "%u", status.identity.vendor_id);
PORT_ATTR(device_id, status.identity.known, "%u", status.identity.device_id);
PORT_ATTR(function_id, status.identity.known, "%u", status.identity.function_id);
PORT_ATTR(revision, status.identity.known, "%#x", status.identity.revision);
PORT_ATTR(rate, status.identity.known, "%s", iolink_rate_name(status.identity.rate));
PORT_ATTR(min_cycle_us, status.identity.known, "%u", status.identity.min_cycle_us);
PORT_ATTR(pdin_len, status.identity.known, "%u", status.identity.pdin_len);
PORT_ATTR(pdout_len, status.identity.known, "%u", status.identity.pdout_len);

static struct attribute *port_attrs[] = {
	&dev_attr_label.attr,	     &dev_attr_path.attr,
	&dev_attr_channel.attr,	     &dev_attr_port_class.attr,
	&dev_attr_mode.attr,	     &dev_attr_state.attr,
	&dev_attr_reason.attr,	     &dev_attr_step.attr,
	&dev_attr_generation.attr,   &dev_attr_powered.attr,
	&dev_attr_cycle_us.attr,     &dev_attr_vendor_id.attr,
	&dev_attr_device_id.attr,    &dev_attr_function_id.attr,
	&dev_attr_revision.attr,     &dev_attr_rate.attr,
	&dev_attr_min_cycle_us.attr, &dev_attr_pdin_len.attr,
	&dev_attr_pdout_len.attr,    NULL,
};

static umode_t port_attr_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	if (attr == &dev_attr_label.attr && !to_iolink_port(kobj_to_dev(kobj))->label)
		return 0;
	return attr->mode;
}

static const struct attribute_group port_group = {
	.attrs = port_attrs,
	.is_visible = port_attr_visible,
};

static ssize_t counter_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int counter = container_of(attr, struct counter_attribute, attribute)->counter;

	return sysfs_emit(buf, "%lld\n", atomic64_read(&to_iolink_port(dev)->stats[counter]));
}

#define COUNTER_ATTR(name, type)                                     \
	static struct counter_attribute counter_##name = {           \
		.attribute = __ATTR(name, 0444, counter_show, NULL), \
		.counter = IOLINK_A_STATS_##type,                    \
	}

COUNTER_ATTR(mseqs, MSEQS);
COUNTER_ATTR(retries, RETRIES);
COUNTER_ATTR(no_reply, NO_REPLY);
COUNTER_ATTR(late_reply, LATE_REPLY);
COUNTER_ATTR(parity, PARITY);
COUNTER_ATTR(framing, FRAMING);
COUNTER_ATTR(checksum, CHECKSUM);
COUNTER_ATTR(length, LENGTH);
COUNTER_ATTR(transmit, TRANSMIT);
COUNTER_ATTR(missed_cycles, MISSED_CYCLES);
COUNTER_ATTR(sync_lost, SYNC_LOST);
COUNTER_ATTR(startups, STARTUPS);
COUNTER_ATTR(link_losses, LINK_LOSSES);
COUNTER_ATTR(requests, REQUESTS);
COUNTER_ATTR(request_errors, REQUEST_ERRORS);
COUNTER_ATTR(events, EVENTS);
COUNTER_ATTR(supply_faults, SUPPLY_FAULTS);
COUNTER_ATTR(watchdog_trips, WATCHDOG_TRIPS);
COUNTER_ATTR(bus_errors, BUS_ERRORS);
COUNTER_ATTR(chip_resets, CHIP_RESETS);

static struct attribute *counter_attrs[] = {
	&counter_mseqs.attribute.attr,
	&counter_retries.attribute.attr,
	&counter_no_reply.attribute.attr,
	&counter_late_reply.attribute.attr,
	&counter_parity.attribute.attr,
	&counter_framing.attribute.attr,
	&counter_checksum.attribute.attr,
	&counter_length.attribute.attr,
	&counter_transmit.attribute.attr,
	&counter_missed_cycles.attribute.attr,
	&counter_sync_lost.attribute.attr,
	&counter_startups.attribute.attr,
	&counter_link_losses.attribute.attr,
	&counter_requests.attribute.attr,
	&counter_request_errors.attribute.attr,
	&counter_events.attribute.attr,
	&counter_supply_faults.attribute.attr,
	&counter_watchdog_trips.attribute.attr,
	&counter_bus_errors.attribute.attr,
	&counter_chip_resets.attribute.attr,
	NULL,
};

static const struct attribute_group counter_group = {
	.name = "statistics",
	.attrs = counter_attrs,
};

const struct attribute_group *iolink_port_groups[] = { &port_group, &counter_group, NULL };
