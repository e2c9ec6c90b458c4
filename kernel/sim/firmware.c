// SPDX-License-Identifier: GPL-2.0
/* The description of a chip that a device tree would give, as software nodes */

#include <linux/property.h>
#include <linux/slab.h>

#include "sim.h"

#define SIM_MAX_PROPERTIES 8

struct sim_node {
	struct software_node node;
	char name[SIM_NAME_SIZE];
	struct property_entry properties[SIM_MAX_PROPERTIES + 1];
	unsigned int count;
};

struct sim_firmware {
	struct sim_node chip;
	struct sim_node ports[SIM_CHIP_PORTS];
	const struct software_node *group[1 + SIM_CHIP_PORTS + 1];
};

static void sim_firmware_add(struct sim_firmware *firmware, int port, struct property_entry entry)
{
	struct sim_node *node = port == SIM_FIRMWARE_CHIP ? &firmware->chip :
							    &firmware->ports[port];

	if (!WARN_ON(node->count == SIM_MAX_PROPERTIES))
		node->properties[node->count++] = entry;
}

void sim_firmware_add_u32(struct sim_firmware *firmware, int port, const char *name, u32 value)
{
	sim_firmware_add(firmware, port, PROPERTY_ENTRY_U32(name, value));
}

void sim_firmware_add_flag(struct sim_firmware *firmware, int port, const char *name)
{
	sim_firmware_add(firmware, port, PROPERTY_ENTRY_BOOL(name));
}

static const struct software_node *sim_node_init(struct sim_node *node, struct sim_node *parent)
{
	node->node.name = node->name;
	node->node.properties = node->properties;
	node->node.parent = parent ? &parent->node : NULL;
	return &node->node;
}

const struct software_node *sim_firmware_create(struct sim_chip *chip)
{
	static atomic_t serial;
	struct sim_firmware *firmware;
	int i, err;

	firmware = kzalloc(sizeof(*firmware), GFP_KERNEL);
	if (!firmware)
		return ERR_PTR(-ENOMEM);

	snprintf(firmware->chip.name, SIM_NAME_SIZE, "iolink-sim-%u", atomic_inc_return(&serial));
	firmware->group[0] = sim_node_init(&firmware->chip, NULL);

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		const struct sim_port *port = &chip->ports[i];

		snprintf(firmware->ports[i].name, SIM_NAME_SIZE, "port@%d", i);
		firmware->group[1 + i] = sim_node_init(&firmware->ports[i], &firmware->chip);
		sim_firmware_add_u32(firmware, i, "reg", i);
		if (port->label[0])
			sim_firmware_add(firmware, i, PROPERTY_ENTRY_STRING("label", port->label));
		if (sim_irq_port_number(port))
			sim_firmware_add_u32(firmware, i, "linux,irq", sim_irq_port_number(port));
		if (port->gpio)
			sim_firmware_add_flag(firmware, i, "gpio-controller");
		if (port->class_b)
			sim_firmware_add_flag(firmware, i, "iolink,class-b");
		if (port->regulator)
			sim_firmware_add(firmware, i,
					 PROPERTY_ENTRY_STRING("class-b-supply",
							       sim_class_b_name(port)));
	}
	chip->model->describe(chip, firmware);

	chip->firmware = firmware;
	err = software_node_register_node_group(firmware->group);
	if (err) {
		sim_firmware_destroy(chip);
		return ERR_PTR(err);
	}
	return firmware->group[0];
}

void sim_firmware_destroy(struct sim_chip *chip)
{
	if (!chip->firmware)
		return;
	software_node_unregister_node_group(chip->firmware->group);
	kfree(chip->firmware);
	chip->firmware = NULL;
}
