// SPDX-License-Identifier: GPL-2.0
/*
 * The second supply of a class B port, as a regulator
 *
 * A regulator may sleep for long, so the thread of the bus never comes here.
 */
#include <linux/of.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include "port.h"

#define PROPERTY "class-b-supply"

/* No notification tells of the end of a fault, and not every regulator sends one at its start. */
#define POLL_MS 500

/**
 * struct iolink_class_b - the consumer of the regulator
 * @dev: stands for the port's node, since a regulator is looked up by device
 * @port: that is supplied
 * @regulator: the supply
 * @notifier: for its faults
 * @notified: REGULATOR_ERROR_* that it has told of since @work last ran
 * @work: looks for faults
 * @mutex: protects the rest
 * @wanted: the supply is to be on
 * @enabled: it is
 * @errors: REGULATOR_ERROR_* that stand
 */
struct iolink_class_b {
	struct device dev;
	struct iolink_port *port;
	struct regulator *regulator;
	struct notifier_block notifier;
	atomic_t notified;
	struct delayed_work work;
	struct mutex mutex; /* see above */
	bool wanted;
	bool enabled;
	unsigned int errors;
};

static void report(struct iolink_class_b *supply, unsigned int errors, unsigned int error, u16 code)
{
	if (errors & ~supply->errors & error)
		iolink_count(supply->port, SUPPLY_FAULTS);
	iolink_events_set_fault(supply->port, IOLINK_ORIGIN_PORT, IOLINK_EVENT_ERROR, code,
				errors & error);
}

/* Switch the supply as wanted, and turn its faults into events. Needs the mutex. */
static void tend(struct iolink_class_b *supply)
{
	unsigned int errors = 0, notified;
	bool poll = true;

	if (supply->wanted && !supply->enabled)
		supply->enabled = !regulator_enable(supply->regulator);
	else if (!supply->wanted && supply->enabled)
		supply->enabled = !!regulator_disable(supply->regulator);

	notified = atomic_xchg(&supply->notified, 0);
	if (supply->wanted != supply->enabled) {
		dev_err_ratelimited(&supply->port->dev, "cannot switch the class B supply %s\n",
				    supply->wanted ? "on" : "off");
		errors = supply->wanted ? REGULATOR_ERROR_UNDER_VOLTAGE : 0;
	} else if (!supply->enabled) {
		poll = false;
	} else {
		int err = regulator_get_error_flags(supply->regulator, &errors);

		/* If the regulator cannot say, a fault stands until the supply is switched off. */
		errors = notified | (err ? supply->errors : errors);
		poll = err != -EINVAL;
	}

	report(supply, errors, REGULATOR_ERROR_OVER_CURRENT, IOLINK_CODE_CLASS_B_SHORT);
	report(supply, errors, REGULATOR_ERROR_UNDER_VOLTAGE, IOLINK_CODE_CLASS_B_LOW);
	supply->errors = supply->enabled ? errors : 0;
	if (poll)
		queue_delayed_work(system_freezable_wq, &supply->work, msecs_to_jiffies(POLL_MS));
}

static void supply_work(struct work_struct *work)
{
	struct iolink_class_b *supply = container_of(work, struct iolink_class_b, work.work);

	mutex_lock(&supply->mutex);
	tend(supply);
	mutex_unlock(&supply->mutex);
}

/* The regulator is locked meanwhile, and cannot be asked. */
static int supply_notify(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct iolink_class_b *supply = container_of(notifier, struct iolink_class_b, notifier);
	int errors = (event & REGULATOR_EVENT_OVER_CURRENT ? REGULATOR_ERROR_OVER_CURRENT : 0) |
		     (event & REGULATOR_EVENT_UNDER_VOLTAGE ? REGULATOR_ERROR_UNDER_VOLTAGE : 0);

	if (!errors)
		return NOTIFY_DONE;

	atomic_or(errors, &supply->notified);
	mod_delayed_work(system_freezable_wq, &supply->work, 0);
	return NOTIFY_OK;
}

/* The settings or the state of a port may have changed. Sleeps until the supply has followed. */
void iolink_class_b_update(struct iolink_port *port)
{
	struct iolink_class_b *supply = port->class_b_supply;
	bool wanted;

	if (!supply)
		return;

	mutex_lock(&supply->mutex);
	spin_lock(&port->lock);
	wanted = !port->gone && port->config.class_b_power &&
		 port->config.mode != IOLINK_MODE_OFF &&
		 port->status.state != IOLINK_STATE_UNAVAILABLE;
	spin_unlock(&port->lock);

	if (wanted != supply->wanted) {
		supply->wanted = wanted;
		tend(supply);
	}
	mutex_unlock(&supply->mutex);
}

static void supply_release(struct device *dev)
{
	kfree(container_of(dev, struct iolink_class_b, dev));
}

static int get_regulator(struct iolink_class_b *supply, struct fwnode_handle *fwnode)
{
	const char *id = "class-b";
	int err;

	/* Only a device tree can refer to a regulator. Other nodes give its name. */
	if (!is_of_node(fwnode) && fwnode_property_read_string(fwnode, PROPERTY, &id))
		return -EINVAL;

	supply->regulator = regulator_get_optional(&supply->dev, id);
	err = PTR_ERR_OR_ZERO(supply->regulator);
	if (err)
		return err == -ENODEV && !is_of_node(fwnode) ? -EPROBE_DEFER : err;

	err = regulator_register_notifier(supply->regulator, &supply->notifier);
	if (err)
		regulator_put(supply->regulator);
	return err;
}

int iolink_class_b_get(struct iolink_port *port)
{
	struct fwnode_handle *fwnode = port->channel->fwnode;
	struct device *parent = port->ctrl->xcvr->dev;
	struct iolink_class_b *supply;
	int err;

	if (!port->class_b || !fwnode_property_present(fwnode, PROPERTY))
		return 0;

	supply = kzalloc(sizeof(*supply), GFP_KERNEL);
	if (!supply)
		return -ENOMEM;
	supply->port = port;
	supply->notifier.notifier_call = supply_notify;
	INIT_DELAYED_WORK(&supply->work, supply_work);
	mutex_init(&supply->mutex);

	device_initialize(&supply->dev);
	supply->dev.parent = parent;
	supply->dev.of_node = to_of_node(fwnode);
	supply->dev.release = supply_release;
	err = dev_set_name(&supply->dev, "iolink%u-class-b", port->id) ?: device_add(&supply->dev);
	if (err)
		goto err_put;
	err = get_regulator(supply, fwnode);
	if (err)
		goto err_del;

	port->class_b_supply = supply;
	port->caps |= IOLINK_CAP_CLASS_B_POWER;
	return 0;

err_del:
	device_del(&supply->dev);
err_put:
	put_device(&supply->dev);
	return dev_err_probe(parent, err, "%pfwP: cannot get " PROPERTY "\n", fwnode);
}

/* The port is gone, and nobody updates it any more. */
void iolink_class_b_put(struct iolink_port *port)
{
	struct iolink_class_b *supply = port->class_b_supply;

	if (!supply)
		return;

	regulator_unregister_notifier(supply->regulator, &supply->notifier);
	cancel_delayed_work_sync(&supply->work);
	if (supply->enabled)
		regulator_disable(supply->regulator);
	regulator_put(supply->regulator);
	port->class_b_supply = NULL;
	device_unregister(&supply->dev);
}
