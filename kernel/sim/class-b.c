// SPDX-License-Identifier: GPL-2.0
/* The switch of a class B port's second supply, as a regulator */

#include <linux/platform_device.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/slab.h>

#include "sim.h"

struct sim_class_b {
	struct regulator_desc desc;
	struct regulator_dev *rdev;
};

static const struct {
	unsigned int error;
	unsigned long event;
} sim_class_b_faults[] = {
	[SIM_CLASS_B_OVER_CURRENT] = { REGULATOR_ERROR_OVER_CURRENT, REGULATOR_EVENT_OVER_CURRENT },
	[SIM_CLASS_B_UNDERVOLTAGE] = { REGULATOR_ERROR_UNDER_VOLTAGE,
				       REGULATOR_EVENT_UNDER_VOLTAGE },
};

/* Only a supply that is on can be in trouble. */
static enum sim_class_b_fault sim_class_b_fault(const struct sim_port *port)
{
	return READ_ONCE(port->class_b_on) ? READ_ONCE(port->class_b_fault) : SIM_CLASS_B_OK;
}

static int sim_class_b_switch(struct regulator_dev *rdev, bool on)
{
	struct sim_port *port = rdev_get_drvdata(rdev);

	WRITE_ONCE(port->class_b_on, on);
	return 0;
}

static int sim_class_b_enable(struct regulator_dev *rdev)
{
	return sim_class_b_switch(rdev, true);
}

static int sim_class_b_disable(struct regulator_dev *rdev)
{
	return sim_class_b_switch(rdev, false);
}

static int sim_class_b_is_enabled(struct regulator_dev *rdev)
{
	const struct sim_port *port = rdev_get_drvdata(rdev);

	return READ_ONCE(port->class_b_on);
}

static int sim_class_b_get_error_flags(struct regulator_dev *rdev, unsigned int *flags)
{
	*flags = sim_class_b_faults[sim_class_b_fault(rdev_get_drvdata(rdev))].error;
	return 0;
}

static const struct regulator_ops sim_class_b_ops = {
	.enable = sim_class_b_enable,
	.disable = sim_class_b_disable,
	.is_enabled = sim_class_b_is_enabled,
	.get_error_flags = sim_class_b_get_error_flags,
};

static const struct regulator_init_data sim_class_b_init_data = {
	.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
};

void sim_class_b_fault_changed(struct sim_port *port)
{
	struct sim_board *board = port->chip->board;
	unsigned long event;

	mutex_lock(&board->mutex);
	event = sim_class_b_faults[sim_class_b_fault(port)].event;
	if (port->regulator && event)
		regulator_notifier_call_chain(port->regulator->rdev, event, NULL);
	mutex_unlock(&board->mutex);
}

const char *sim_class_b_name(const struct sim_port *port)
{
	return port->regulator->desc.name;
}

int sim_class_b_create(struct sim_port *port)
{
	struct device *dev = &port->chip->board->pdev->dev;
	struct regulator_config config = {
		.dev = dev,
		.init_data = &sim_class_b_init_data,
		.driver_data = port,
	};
	struct sim_class_b *regulator;
	int err = -ENOMEM;

	if (!port->class_b || !port->class_b_supply)
		return 0;

	regulator = kzalloc(sizeof(*regulator), GFP_KERNEL);
	if (!regulator)
		return -ENOMEM;

	/* No owner: the consumer goes with the board, and must not keep this module loaded. */
	regulator->desc.ops = &sim_class_b_ops;
	regulator->desc.type = REGULATOR_VOLTAGE;
	regulator->desc.name = kasprintf(GFP_KERNEL, "%s-chip%u-port%u", dev_name(dev),
					 port->chip->index, port->index);
	if (regulator->desc.name) {
		regulator->rdev = regulator_register(dev, &regulator->desc, &config);
		err = PTR_ERR_OR_ZERO(regulator->rdev);
	}
	if (err) {
		kfree(regulator->desc.name);
		kfree(regulator);
		return err;
	}
	port->regulator = regulator;
	return 0;
}

void sim_class_b_destroy(struct sim_port *port)
{
	if (!port->regulator)
		return;

	regulator_unregister(port->regulator->rdev);
	kfree(port->regulator->desc.name);
	kfree(port->regulator);
	port->regulator = NULL;
	WRITE_ONCE(port->class_b_on, false);
}
