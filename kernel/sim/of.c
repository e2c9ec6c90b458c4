// SPDX-License-Identifier: GPL-2.0
/*
 * The default board, as a device tree describes it
 *
 * The chips are wired as their nodes say. The SPI core then makes its devices from those nodes, so
 * a driver meets its interrupt, clocks and supplies just as on a real board.
 */

#include <linux/irq.h>
#include <linux/of.h>
#include <linux/spi/spi.h>

#include "sim.h"

static const struct {
	const char *compatible;
	enum sim_model_id model;
	const char *address;
} sim_of_chips[] = {
	{ "adi,adiol101", SIM_ADIOL101, "adi,chip-address" },
	{ "adi,adiol100", SIM_ADIOL100, "adi,chip-address" },
	{ "maxim,max14819a", SIM_MAX14819A, "maxim,chip-address" },
	{ "maxim,max14819", SIM_MAX14819, "maxim,chip-address" },
};

/* A chip has the number of its chip select. Returns SIM_MAX_CHIPS if there is no such thing. */
static u32 sim_of_index(const struct device_node *node)
{
	u32 reg;

	if (of_property_read_u32(node, "reg", &reg) || reg > SIM_MAX_CHIPS)
		return SIM_MAX_CHIPS;
	return reg;
}

/* The pin of the node's interrupt, or -1 */
static s64 sim_of_pin(const struct device_node *node)
{
	u32 pin;

	if (of_property_read_u32_index(node, "interrupts-extended", 1, &pin) &&
	    of_property_read_u32(node, "interrupts", &pin))
		return -1;
	return pin;
}

static void sim_of_read_port(struct sim_chip *chip, const struct device_node *node)
{
	u32 index = sim_of_index(node);
	struct sim_port *port;
	const char *label;

	if (index >= SIM_CHIP_PORTS)
		return;

	port = &chip->ports[index];
	if (!of_property_read_string(node, "label", &label))
		strscpy(port->label, label, sizeof(port->label));
	port->class_b = of_property_read_bool(node, "iolink,class-b");
	port->gpio = of_property_read_bool(node, "gpio-controller");
	port->leds = of_property_read_bool(node, "maxim,leds");
	if (sim_of_pin(node) >= 0)
		chip->join_irqs = 0;
}

static int sim_of_read_clock(struct sim_chip *chip, const struct device_node *node)
{
	struct device_node *source = of_parse_phandle(node, "clocks", 0);
	bool previous;

	if (!source && !of_property_read_bool(node, "adi,external-clock"))
		return 0;

	previous = !source ||
		   (source->parent == node->parent && sim_of_index(source) + 1 == chip->index);
	of_node_put(source);
	if (!previous) {
		pr_err("%pOF: only the chip on the previous chip select can give a clock\n", node);
		return -EINVAL;
	}
	chip->clock = SIM_CLOCK_PREVIOUS;
	return 0;
}

static int sim_of_add_chip(struct sim_board *board, const struct device_node *node)
{
	u32 index = sim_of_index(node), address = 0;
	struct device_node *child;
	struct sim_chip *chip;
	unsigned int i;

	if (index == SIM_MAX_CHIPS || board->chips[index]) {
		pr_err("%pOF: reg has to be a free chip select below %d\n", node, SIM_MAX_CHIPS);
		return -EINVAL;
	}

	chip = sim_add_default_chip(board, index);
	if (!chip)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(sim_of_chips); i++)
		if (of_device_is_compatible(node, sim_of_chips[i].compatible))
			break;
	/* Any other device, such as spidev, talks to an empty socket. */
	if (i == ARRAY_SIZE(sim_of_chips)) {
		chip->driver = SIM_DRIVER_NONE;
		chip->present = 0;
		return 0;
	}

	chip->model_id = sim_of_chips[i].model;
	of_property_read_u32(node, sim_of_chips[i].address, &address);
	chip->address = address & 3;
	chip->join_irqs = sim_chip_model(chip)->port_pins;
	for_each_available_child_of_node(node, child)
		sim_of_read_port(chip, child);

	return sim_of_read_clock(chip, node);
}

/* Returns -ENOENT, and leaves the board empty, if no device tree describes one. */
int sim_of_add_chips(struct sim_board *board)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, "linux,iolink-sim");
	struct device_node *child;
	int err;

	if (of_device_is_available(node))
		board->of_bus = of_get_child_by_name(node, "spi");
	of_node_put(node);
	if (!board->of_bus)
		return -ENOENT;

	for_each_available_child_of_node(board->of_bus, child) {
		err = sim_of_add_chip(board, child);
		if (err) {
			of_node_put(child);
			return err;
		}
	}
	return 0;
}

/* From now on the board is what configfs says. */
void sim_of_leave(struct sim_board *board)
{
	of_node_put(board->of_bus);
	board->of_bus = NULL;
}

struct fwnode_handle *sim_of_interrupt_controller(const struct sim_board *board)
{
	return board->of_bus ? of_fwnode_handle(board->of_bus->parent) : NULL;
}

/* The line of a chip, or of one of its ports, that is on this pin; or -EINVAL */
static int sim_of_line_on_pin(const struct device_node *chip, u32 pin)
{
	struct device_node *port;
	int line = -EINVAL;

	if (sim_of_pin(chip) == pin)
		return sim_of_index(chip);

	for_each_available_child_of_node(chip, port)
		if (sim_of_pin(port) == pin && sim_of_index(port) < SIM_CHIP_PORTS)
			line = SIM_PORT_LINE(sim_of_index(chip), sim_of_index(port));
	return line;
}

/* The tree may give the pins any numbers. Each leads to the node that names it. */
int sim_of_translate_irq(struct irq_domain *domain, struct device_node *node, const u32 *cells,
			 unsigned int count, unsigned long *line, unsigned int *type)
{
	struct device_node *bus, *chip;
	int found = -EINVAL;

	if (count != 2)
		return -EINVAL;

	bus = of_get_child_by_name(node, "spi");
	for_each_available_child_of_node(bus, chip)
		if (found < 0)
			found = sim_of_line_on_pin(chip, cells[0]);
	of_node_put(bus);
	if (found < 0)
		return found;

	*line = found;
	*type = cells[1] & IRQ_TYPE_SENSE_MASK;
	return 0;
}

static int sim_of_match_device(struct device *dev, void *data)
{
	struct sim_chip *chip = data;

	if (dev->bus != &spi_bus_type ||
	    spi_get_chipselect(to_spi_device(dev), 0) != chip->chip_select)
		return 0;
	chip->spi = to_spi_device(dev);
	return 1;
}

/* Find the device that the SPI core has made of the chip's node. */
int sim_of_find_device(struct sim_chip *chip)
{
	device_for_each_child(&chip->board->controller->dev, chip, sim_of_match_device);
	return chip->spi ? 0 : -ENODEV;
}
