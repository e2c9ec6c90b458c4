// SPDX-License-Identifier: GPL-2.0
/*
 * The IRQ pins of a board, as GPIO lines with interrupts
 *
 * The kernel's irq_sim knows no levels and is missing from distribution kernels.
 */

#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include "sim.h"

/* Line N is the pin of chip N. Those of its ports follow after all chips. */
#define SIM_LINES (SIM_MAX_CHIPS * SIM_CHIP_PINS)

/*
 * A GPIO user can keep an interrupt after its board is gone. So these are kept in a pool until
 * the module, which such a user pins, is unloaded. The masks have a bit for each line.
 */
struct sim_irq {
	struct list_head node;
	atomic_t users; /* the board and each requested interrupt */
	struct fwnode_handle *fwnode;
	struct irq_domain *domain;
	unsigned int numbers[SIM_LINES];
	struct irq_work work;
	unsigned long gpio_requested;
	unsigned long pins_module;

	raw_spinlock_t lock; /* protects the masks; nests inside all other locks */
	u32 low;
	u32 unmasked;
	u32 on_low, on_high, on_falling, on_rising;
	u32 latched;
	u32 pending;
};

static LIST_HEAD(sim_irq_pool);
static DEFINE_MUTEX(sim_irq_pool_mutex);

static void sim_irq_update(struct sim_irq *irq)
{
	u32 active = (irq->low & irq->on_low) | (~irq->low & irq->on_high) | irq->latched;

	WRITE_ONCE(irq->pending, active & irq->unmasked);
}

static void sim_irq_assign(u32 *mask, unsigned int line, bool value)
{
	*mask = (*mask & ~BIT(line)) | (value << line);
}

/* Context: hard interrupt, with no lock held. */
void sim_irq_deliver(struct sim_irq *irq)
{
	unsigned long pending = READ_ONCE(irq->pending);
	unsigned int line;

	for_each_set_bit(line, &pending, SIM_LINES)
		generic_handle_irq(irq->numbers[line]);
}

void sim_irq_deliver_soon(struct sim_irq *irq)
{
	if (READ_ONCE(irq->pending))
		irq_work_queue(&irq->work);
}

static void sim_irq_work(struct irq_work *work)
{
	sim_irq_deliver(container_of(work, struct sim_irq, work));
}

static bool sim_irq_is_joined(const struct sim_chip *chip)
{
	return chip->join_irqs || !sim_chip_model(chip)->port_pins;
}

static unsigned int sim_irq_line(const struct sim_chip *chip, unsigned int pin)
{
	if (pin == SIM_PIN_CHIP || sim_irq_is_joined(chip))
		return chip->index;
	return SIM_PORT_LINE(chip->index, pin - SIM_PIN_PORT(0));
}

/* Whoever holds the board's lock delivers the interrupt afterwards. */
void sim_irq_set(struct sim_chip *chip, unsigned int pin, bool asserted)
{
	struct sim_irq *irq = chip->board->irq;
	u8 before = chip->irq_pins;
	unsigned int line;

	if (!!(before & BIT(pin)) == asserted)
		return;
	chip->irq_pins ^= BIT(pin);
	if ((before & ~BIT(pin)) && sim_irq_is_joined(chip))
		return;

	line = sim_irq_line(chip, pin);
	raw_spin_lock(&irq->lock);
	sim_irq_assign(&irq->low, line, asserted);
	irq->latched |= BIT(line) & (asserted ? irq->on_falling : irq->on_rising);
	sim_irq_update(irq);
	raw_spin_unlock(&irq->lock);
}

static void sim_irq_change(struct sim_irq *irq, u32 *mask, struct irq_data *data, bool value)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&irq->lock, flags);
	sim_irq_assign(mask, irqd_to_hwirq(data), value);
	sim_irq_update(irq);
	raw_spin_unlock_irqrestore(&irq->lock, flags);

	if (value && (READ_ONCE(irq->pending) & BIT(irqd_to_hwirq(data))))
		irq_work_queue(&irq->work);
}

static void sim_irq_mask(struct irq_data *data)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);

	sim_irq_change(irq, &irq->unmasked, data, false);
}

static void sim_irq_unmask(struct irq_data *data)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);

	sim_irq_change(irq, &irq->unmasked, data, true);
}

static void sim_irq_ack(struct irq_data *data)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);

	sim_irq_change(irq, &irq->latched, data, false);
}

static int sim_irq_retrigger(struct irq_data *data)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);

	sim_irq_change(irq, &irq->latched, data, true);
	return 1;
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);
	unsigned int line = irqd_to_hwirq(data);
	unsigned long flags;

	raw_spin_lock_irqsave(&irq->lock, flags);
	sim_irq_assign(&irq->on_low, line, type & IRQ_TYPE_LEVEL_LOW);
	sim_irq_assign(&irq->on_high, line, type & IRQ_TYPE_LEVEL_HIGH);
	sim_irq_assign(&irq->on_falling, line, type & IRQ_TYPE_EDGE_FALLING);
	sim_irq_assign(&irq->on_rising, line, type & IRQ_TYPE_EDGE_RISING);
	sim_irq_assign(&irq->latched, line, false);
	sim_irq_update(irq);
	raw_spin_unlock_irqrestore(&irq->lock, flags);

	irq_set_handler_locked(data,
			       type & IRQ_TYPE_EDGE_BOTH ? handle_edge_irq : handle_level_irq);
	return 0;
}

static int sim_irq_request(struct irq_data *data)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);

	/*
	 * Unloading unbinds a driver, but cannot take the interrupt from a GPIO user. This stands in
	 * for gpio_chip.owner, whose reference 6.1 never drops if a line outlives its chip.
	 */
	if (test_bit(irqd_to_hwirq(data), &irq->gpio_requested)) {
		if (!try_module_get(THIS_MODULE))
			return -ENODEV;
		set_bit(irqd_to_hwirq(data), &irq->pins_module);
	}
	atomic_inc(&irq->users);
	/* Forget the edges of a time when nobody listened. */
	sim_irq_ack(data);
	return 0;
}

static void sim_irq_release(struct irq_data *data)
{
	struct sim_irq *irq = irq_data_get_irq_chip_data(data);
	bool pinned = test_and_clear_bit(irqd_to_hwirq(data), &irq->pins_module);

	atomic_dec(&irq->users);
	if (pinned)
		module_put(THIS_MODULE);
}

static const struct irq_chip sim_irq_chip = {
	.name = "iolink-sim",
	.irq_mask = sim_irq_mask,
	.irq_mask_ack = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_ack = sim_irq_ack,
	.irq_retrigger = sim_irq_retrigger,
	.irq_set_type = sim_irq_set_type,
	.irq_request_resources = sim_irq_request,
	.irq_release_resources = sim_irq_release,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int sim_irq_map(struct irq_domain *domain, unsigned int number, irq_hw_number_t line)
{
	irq_set_chip_data(number, domain->host_data);
	irq_set_chip_and_handler(number, &sim_irq_chip, handle_level_irq);
	irq_set_noprobe(number);
	return 0;
}

static const struct irq_domain_ops sim_irq_domain_ops = {
	.map = sim_irq_map,
	.xlate = sim_of_translate_irq,
};

static void sim_irq_free(struct sim_irq *irq)
{
	unsigned int line;

	irq_work_sync(&irq->work);
	for (line = 0; line < SIM_LINES; line++)
		irq_dispose_mapping(irq->numbers[line]);
	irq_domain_remove(irq->domain);
	kfree(irq);
}

static struct sim_irq *sim_irq_alloc(struct fwnode_handle *fwnode)
{
	struct sim_irq *irq;
	unsigned int line;

	irq = kzalloc(sizeof(*irq), GFP_KERNEL);
	if (!irq)
		return NULL;
	raw_spin_lock_init(&irq->lock);
	irq->work = IRQ_WORK_INIT_HARD(sim_irq_work);
	atomic_set(&irq->users, 1);
	irq->fwnode = fwnode;

	irq->domain = irq_domain_create_linear(fwnode, SIM_LINES, &sim_irq_domain_ops, irq);
	if (!irq->domain) {
		kfree(irq);
		return NULL;
	}
	for (line = 0; line < SIM_LINES; line++) {
		irq->numbers[line] = irq_create_mapping(irq->domain, line);
		if (!irq->numbers[line]) {
			sim_irq_free(irq);
			return NULL;
		}
	}
	return irq;
}

/* A node of a device tree can have only one domain, so its board shares that with a late user. */
static bool sim_irq_reuse(struct sim_irq *irq)
{
	if (!irq->fwnode)
		return !atomic_cmpxchg(&irq->users, 0, 1);
	atomic_inc(&irq->users);
	return true;
}

static struct sim_irq *sim_irq_get(struct fwnode_handle *fwnode)
{
	struct sim_irq *irq;

	mutex_lock(&sim_irq_pool_mutex);
	list_for_each_entry(irq, &sim_irq_pool, node)
		if (irq->fwnode == fwnode && sim_irq_reuse(irq))
			goto unlock;

	irq = sim_irq_alloc(fwnode);
	if (irq)
		list_add(&irq->node, &sim_irq_pool);
unlock:
	mutex_unlock(&sim_irq_pool_mutex);
	return irq;
}

void sim_irq_exit(void)
{
	struct sim_irq *irq, *next;

	list_for_each_entry_safe(irq, next, &sim_irq_pool, node)
		sim_irq_free(irq);
}

int sim_irq_number(const struct sim_chip *chip)
{
	return chip->board->irq->numbers[chip->index];
}

/* 0 if the port has no line of its own. */
int sim_irq_port_number(const struct sim_port *port)
{
	unsigned int line = sim_irq_line(port->chip, SIM_PIN_PORT(port->index));

	return line < SIM_MAX_CHIPS ? 0 : port->chip->board->irq->numbers[line];
}

static int sim_gpio_request(struct gpio_chip *gpio, unsigned int line)
{
	set_bit(line, &container_of(gpio, struct sim_board, gpio)->irq->gpio_requested);
	return 0;
}

static void sim_gpio_free(struct gpio_chip *gpio, unsigned int line)
{
	clear_bit(line, &container_of(gpio, struct sim_board, gpio)->irq->gpio_requested);
}

static int sim_gpio_get(struct gpio_chip *gpio, unsigned int line)
{
	struct sim_board *board = container_of(gpio, struct sim_board, gpio);

	return !(READ_ONCE(board->irq->low) & BIT(line));
}

static int sim_gpio_to_irq(struct gpio_chip *gpio, unsigned int line)
{
	return container_of(gpio, struct sim_board, gpio)->irq->numbers[line];
}

static int sim_gpio_get_direction(struct gpio_chip *gpio, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_direction_input(struct gpio_chip *gpio, unsigned int line)
{
	return 0;
}

/* Without this operation sysfs hides "direction", which programs for spidev write. */
static int sim_gpio_direction_output(struct gpio_chip *gpio, unsigned int line, int value)
{
	return -EPERM;
}

/* The GPIO device is the only child on a bus so far; the one in sysfs belongs to a class. */
static int sim_gpio_note_name(struct device *child, void *data)
{
	struct sim_board *board = data;

	if (child->bus)
		strscpy(board->gpio_name, dev_name(child), sizeof(board->gpio_name));
	return 0;
}

int sim_irq_create(struct sim_board *board)
{
	unsigned int line;
	int err;

	board->irq = sim_irq_get(sim_of_interrupt_controller(board));
	if (!board->irq)
		return -ENOMEM;
	board->irq->gpio_requested = 0;
	for (line = 0; line < SIM_LINES; line++)
		irq_set_irq_type(board->irq->numbers[line], IRQ_TYPE_LEVEL_LOW);

	board->gpio = (struct gpio_chip){
		.label = dev_name(&board->pdev->dev),
		.parent = &board->pdev->dev,
		.base = board->gpio_base,
		.request = sim_gpio_request,
		.free = sim_gpio_free,
		.get = sim_gpio_get,
		.to_irq = sim_gpio_to_irq,
		.get_direction = sim_gpio_get_direction,
		.direction_input = sim_gpio_direction_input,
		.direction_output = sim_gpio_direction_output,
	};
	for (unsigned int i = 0; i < SIM_MAX_CHIPS; i++) {
		if (!board->chips[i])
			continue;
		line = sim_irq_line(board->chips[i], SIM_PIN_PORT(SIM_CHIP_PORTS - 1));
		board->gpio.ngpio = max_t(u16, board->gpio.ngpio, line + 1);
	}

	err = gpiochip_add_data(&board->gpio, NULL);
	if (err) {
		atomic_dec(&board->irq->users);
		return err;
	}
	device_for_each_child(&board->pdev->dev, board, sim_gpio_note_name);
	return 0;
}

void sim_irq_destroy(struct sim_board *board)
{
	gpiochip_remove(&board->gpio);
	irq_work_sync(&board->irq->work);
	atomic_dec(&board->irq->users);
}
