// SPDX-License-Identifier: GPL-2.0
/*
 * C/Q and pin 2 as GPIO lines
 *
 * A request never changes the mode of its port, so it cannot disturb a link. The thread samples
 * the inputs and queues their edges; a work item hands those to the consumer, which may sleep.
 */
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/kfifo.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <uapi/linux/gpio.h>

#include "port.h"

#define PIN2_PERIOD_NS NSEC_PER_MSEC
#define EDGES_QUEUED   256

enum {
	LINE_CQ,
	LINE_PIN2,
	NUM_LINES
};

/**
 * struct iolink_gpio_line - C/Q or pin 2
 * @port: that it belongs to
 * @requested: somebody holds it; the thread's, as is @input
 * @input: its level
 * @debounce_us: as the consumer asks; it can only lengthen the port's filter
 * @irq: for its edges; 0 until somebody asks for it
 * @edges: the level after each edge that is not yet delivered
 * @work: delivers them
 * @delivered: the level after the edge that @work is delivering
 */
struct iolink_gpio_line {
	struct iolink_port *port;
	bool requested;
	struct iolink_input input;
	u32 debounce_us;
	unsigned int irq;
	DECLARE_KFIFO(edges, u8, EDGES_QUEUED);
	struct work_struct work;
	u8 delivered;
};

/**
 * struct iolink_gpio - the GPIO chip of a port; also its name as an owner of the outputs
 * @chip: for gpiolib
 * @added: @chip is registered
 * @names: a node that names the lines, unless the port's does
 * @generation: in which C/Q was made an output; under the port's lock
 * @lines: by offset
 */
struct iolink_gpio {
	struct gpio_chip chip;
	bool added;
	struct fwnode_handle *names;
	u32 generation;
	struct iolink_gpio_line lines[NUM_LINES];
};

/* Interrupts that are no longer a port's. A consumer that still holds one has to free it first. */
static DEFINE_XARRAY(orphans);

static bool is_cq(const struct iolink_gpio_line *line)
{
	return line == &line->port->gpio->lines[LINE_CQ];
}

static struct iolink_gpio_line *to_line(struct gpio_chip *chip, unsigned int offset)
{
	return &container_of(chip, struct iolink_gpio, chip)->lines[offset];
}

static void deliver_edges(struct work_struct *work)
{
	struct iolink_gpio_line *line = container_of(work, struct iolink_gpio_line, work);

	while (kfifo_get(&line->edges, &line->delivered)) {
		u32 edge = line->delivered ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING;
		unsigned int irq = READ_ONCE(line->irq);

		if (irq && (irq_get_trigger_type(irq) & edge))
			handle_nested_irq(irq);
	}
}

static void take_level(struct iolink_gpio_line *line, u64 now)
{
	const struct iolink_port *port = line->port;
	bool level = is_cq(line) ? port->channel->cq_level : port->channel->pin2_level;
	u32 filter_us = max(port->config.input_filter_us, READ_ONCE(line->debounce_us));

	if (!line->requested || !iolink_input_filter(&line->input, level, filter_us, now))
		return;

	kfifo_put(&line->edges, level);
	queue_work(system_highpri_wq, &line->work);
}

void iolink_gpio_cq_sampled(struct iolink_port *port, u64 now)
{
	if (port->gpio)
		take_level(&port->gpio->lines[LINE_CQ], now);
}

/* A chore of the thread: one reading serves pin 2 of all ports of a transceiver. */
void iolink_gpio_sample(struct iolink_controller *ctrl, u64 now)
{
	struct iolink_port *port;
	bool wanted = false;
	u32 phase;

	ctrl->sample_ns = IOLINK_NEVER;
	for_each_port(port, ctrl)
		wanted |= port->gpio && port->gpio->lines[LINE_PIN2].requested;
	if (!wanted || ctrl->reason != IOLINK_REASON_NONE)
		return;

	div_u64_rem(now, PIN2_PERIOD_NS, &phase);
	ctrl->sample_ns = now - phase + PIN2_PERIOD_NS;
	if (iolink_controller_op(ctrl, read_levels))
		return;
	for_each_port(port, ctrl)
		if (port->gpio)
			take_level(&port->gpio->lines[LINE_PIN2], now);
}

static int call_read(void *arg)
{
	struct iolink_gpio_line *line = arg;
	struct iolink_port *port = line->port;

	if (port->ctrl->reason != IOLINK_REASON_NONE ||
	    (is_cq(line) && port->link.phase != IOLINK_PHASE_DIGITAL))
		return -ENOTCONN;
	if (iolink_controller_op(port->ctrl, read_levels))
		return -EIO;

	take_level(line, ktime_get_ns());
	return line->input.level;
}

static int call_request(void *arg)
{
	struct iolink_gpio_line *line = arg;

	line->requested = true;
	line->input.known = false;
	if (!is_cq(line))
		line->port->ctrl->sample_ns = ktime_get_ns();
	/* Edges count from now. A line that cannot be read yet starts with its first sample. */
	call_read(line);
	return 0;
}

static int call_free(void *arg)
{
	struct iolink_gpio_line *line = arg;

	line->requested = false;
	return 0;
}

static int call_drive(void *arg)
{
	struct iolink_gpio_line *line = arg;

	if (line->port->link.phase == IOLINK_PHASE_DIGITAL)
		iolink_digital_drive(line->port, ktime_get_ns());
	return 0;
}

static int line_call(struct iolink_gpio_line *line, int (*fn)(void *arg))
{
	struct iolink_port *port = line->port;
	int ret = -ENODEV;

	mutex_lock(&port->mutex);
	if (!port->gone)
		ret = iolink_bus_call(port->ctrl->bus, fn, line);
	mutex_unlock(&port->mutex);
	return ret;
}

static void release_output(struct iolink_gpio_line *line)
{
	struct iolink_port *port = line->port;
	bool owned;

	spin_lock(&port->lock);
	owned = is_cq(line) && port->outputs.owner == port->gpio;
	if (owned)
		iolink_outputs_unclaim(port);
	spin_unlock(&port->lock);
	if (owned)
		line_call(line, call_drive);
}

/* Needs the lock. Without %IOLINK_OUTPUT_ENABLE this fails once the fail-safe has taken over. */
static int write_output(struct iolink_port *port, bool level, u32 flags)
{
	struct iolink_cdev_output output = {
		.generation = port->gpio->generation,
		.flags = flags,
		.len = 1,
		.data = { level },
	};

	return iolink_outputs_write(port, port->gpio, &output);
}

/* Needs the lock. */
static int enable_output(struct iolink_port *port, bool level)
{
	if (port->gone)
		return -ENODEV;
	if (port->status.state != IOLINK_STATE_DIGITAL_OUT || port->outputs.closed)
		return -ENOTCONN;
	if (port->outputs.owner && port->outputs.owner != port->gpio)
		return -EBUSY;

	if (!port->outputs.owner)
		iolink_outputs_claim(port, port->gpio);
	port->gpio->generation = port->status.generation;
	return write_output(port, level, IOLINK_OUTPUT_ENABLE);
}

static int iolink_gpio_request(struct gpio_chip *chip, unsigned int offset)
{
	return line_call(to_line(chip, offset), call_request);
}

static void iolink_gpio_free(struct gpio_chip *chip, unsigned int offset)
{
	struct iolink_gpio_line *line = to_line(chip, offset);

	release_output(line);
	line_call(line, call_free);
	flush_work(&line->work);
	WRITE_ONCE(line->debounce_us, 0);
}

static int iolink_gpio_get_direction(struct gpio_chip *chip, unsigned int offset)
{
	struct iolink_port *port = to_line(chip, offset)->port;

	if (offset == LINE_CQ && READ_ONCE(port->outputs.owner) == port->gpio)
		return GPIO_LINE_DIRECTION_OUT;
	return GPIO_LINE_DIRECTION_IN;
}

static int iolink_gpio_direction_input(struct gpio_chip *chip, unsigned int offset)
{
	release_output(to_line(chip, offset));
	return 0;
}

static int iolink_gpio_direction_output(struct gpio_chip *chip, unsigned int offset, int value)
{
	struct iolink_gpio_line *line = to_line(chip, offset);
	int err;

	/* gpiolib emulates those by changing direction, which would enable with every write. */
	if (offset != LINE_CQ || gpiochip_line_is_open_drain(chip, offset) ||
	    gpiochip_line_is_open_source(chip, offset))
		return -EINVAL;

	spin_lock(&line->port->lock);
	err = enable_output(line->port, value);
	spin_unlock(&line->port->lock);
	return err ?: line_call(line, call_drive);
}

static int iolink_gpio_get(struct gpio_chip *chip, unsigned int offset)
{
	struct iolink_gpio_line *line = to_line(chip, offset);

	/* A handler reads the line to learn which edge it has, however late it runs. */
	if (current_work() == &line->work)
		return line->delivered;
	return line_call(line, call_read);
}

static int set_level(struct iolink_gpio_line *line, int value)
{
	int err;

	spin_lock(&line->port->lock);
	err = write_output(line->port, value, 0);
	spin_unlock(&line->port->lock);
	/* Wait for the level, or the next write could replace it before it is on the wire. */
	return err ?: line_call(line, call_drive);
}

static gpio_set_result iolink_gpio_set(struct gpio_chip *chip, unsigned int offset, int value)
{
	int err = offset == LINE_CQ ? set_level(to_line(chip, offset), value) : -EINVAL;

	return (gpio_set_result)err;
}

static int iolink_gpio_set_config(struct gpio_chip *chip, unsigned int offset, unsigned long config)
{
	if (pinconf_to_config_param(config) != PIN_CONFIG_INPUT_DEBOUNCE)
		return -ENOTSUPP;

	WRITE_ONCE(to_line(chip, offset)->debounce_us, pinconf_to_config_argument(config));
	return 0;
}

static int edge_irq_set_type(struct irq_data *data, unsigned int type)
{
	return type & IRQ_TYPE_LEVEL_MASK ? -EINVAL : 0;
}

/* The core keeps the type, and handle_nested_irq() heeds a disabled interrupt. */
static void edge_irq_nop(struct irq_data *data)
{
}

/*
 * gpiolib's own irqchip would free its interrupts with the port, under a consumer that is still
 * waiting for edges. These have no private data, and so can outlive it.
 */
static const struct irq_chip edge_irq_chip = {
	.name = "iolink-gpio",
	.irq_mask = edge_irq_nop,
	.irq_unmask = edge_irq_nop,
	.irq_set_type = edge_irq_set_type,
};

static void free_orphans(void)
{
	unsigned long irq;
	void *entry;

	xa_for_each(&orphans, irq, entry)
		if (!irq_has_action(irq) && xa_cmpxchg(&orphans, irq, entry, NULL, 0) == entry)
			irq_free_desc(irq);
}

static int line_add_irq(struct iolink_gpio_line *line)
{
	int irq = irq_alloc_desc_from(1, NUMA_NO_NODE);

	if (irq < 0)
		return irq;
	if (xa_reserve(&orphans, irq, GFP_KERNEL)) {
		irq_free_desc(irq);
		return -ENOMEM;
	}

	irq_set_chip_and_handler(irq, &edge_irq_chip, handle_simple_irq);
	irq_set_nested_thread(irq, true);
	irq_modify_status(irq, IRQ_NOREQUEST, IRQ_NOPROBE);
	WRITE_ONCE(line->irq, irq);
	return 0;
}

static int iolink_gpio_to_irq(struct gpio_chip *chip, unsigned int offset)
{
	struct iolink_gpio_line *line = to_line(chip, offset);
	int err = -ENODEV;

	mutex_lock(&line->port->mutex);
	if (!line->port->gone)
		err = line->irq ? 0 : line_add_irq(line);
	mutex_unlock(&line->port->mutex);
	return err ?: line->irq;
}

static const struct gpio_chip chip_template = {
	.request = iolink_gpio_request,
	.free = iolink_gpio_free,
	.get_direction = iolink_gpio_get_direction,
	.direction_input = iolink_gpio_direction_input,
	.direction_output = iolink_gpio_direction_output,
	.get = iolink_gpio_get,
	.set = iolink_gpio_set,
	.set_config = iolink_gpio_set_config,
	.to_irq = iolink_gpio_to_irq,
	.base = -1,
	.can_sleep = true,
};

/*
 * Not by &gpio_chip.names: for those, Linux 6.1 searches all chips for duplicates, and crashes on
 * one that has been removed but is still open.
 */
static struct fwnode_handle *name_lines(const struct iolink_port *port, unsigned int count)
{
	const char *port_name = port->label ?: dev_name(&port->dev);
	char cq[GPIO_MAX_NAME_SIZE], pin2[GPIO_MAX_NAME_SIZE];
	const char *const names[NUM_LINES] = { cq, pin2 };
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_STRING_ARRAY_LEN("gpio-line-names", names, count),
		{}
	};

	snprintf(cq, sizeof(cq), "%.26s-cq", port_name);
	snprintf(pin2, sizeof(pin2), "%.26s-pin2", port_name);
	return fwnode_create_software_node(properties, NULL);
}

int iolink_gpio_create(struct iolink_port *port)
{
	if (!fwnode_property_present(port->channel->fwnode, "gpio-controller") ||
	    !(port->caps & (IOLINK_CAP_DIGITAL_IN | IOLINK_CAP_PIN2_IN)))
		return 0;

	port->gpio = kzalloc(sizeof(*port->gpio), GFP_KERNEL);
	if (!port->gpio)
		return -ENOMEM;

	for (unsigned int i = 0; i < NUM_LINES; i++) {
		struct iolink_gpio_line *line = &port->gpio->lines[i];

		line->port = port;
		INIT_KFIFO(line->edges);
		INIT_WORK(&line->work, deliver_edges);
	}
	return 0;
}

int iolink_gpio_add(struct iolink_port *port)
{
	struct iolink_gpio *gpio = port->gpio;
	int err;

	if (!gpio)
		return 0;

	gpio->chip = chip_template;
	gpio->chip.label = dev_name(&port->dev);
	gpio->chip.parent = &port->dev;
	gpio->chip.ngpio = port->caps & IOLINK_CAP_PIN2_IN ? NUM_LINES : 1;
	gpio->chip.fwnode = port->channel->fwnode;
	if (!fwnode_property_present(gpio->chip.fwnode, "gpio-line-names")) {
		gpio->chip.fwnode = name_lines(port, gpio->chip.ngpio);
		if (IS_ERR(gpio->chip.fwnode))
			return PTR_ERR(gpio->chip.fwnode);
		gpio->names = gpio->chip.fwnode;
	}

	err = gpiochip_add_data(&gpio->chip, gpio);
	gpio->added = !err;
	return err;
}

/* The port is gone. gpiolib will not call free() for lines that are still held. */
void iolink_gpio_remove(struct iolink_port *port)
{
	struct iolink_gpio *gpio = port->gpio;

	if (!gpio)
		return;

	for (unsigned int i = 0; i < NUM_LINES; i++) {
		iolink_bus_call(port->ctrl->bus, call_free, &gpio->lines[i]);
		flush_work(&gpio->lines[i].work);
	}
	if (gpio->added)
		gpiochip_remove(&gpio->chip);
	if (gpio->names)
		fwnode_remove_software_node(gpio->names);
	release_output(&gpio->lines[LINE_CQ]);

	/* The entries are reserved, so storing cannot fail. */
	for (unsigned int i = 0; i < NUM_LINES; i++)
		if (gpio->lines[i].irq)
			xa_store(&orphans, gpio->lines[i].irq, xa_mk_value(1), GFP_KERNEL);
	free_orphans();
}

/* An interrupt that is held pins the module, so this leaves none. */
void iolink_gpio_exit(void)
{
	free_orphans();
}
