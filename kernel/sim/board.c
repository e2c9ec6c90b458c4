// SPDX-License-Identifier: GPL-2.0
/* Bringing a board to life, and taking it down */

#include <linux/kmod.h>
#include <linux/platform_device.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "sim.h"

/* spidev binds only to parts on its list, and this one is its customary stand-in. */
#define SIM_SPIDEV_MODALIAS  "dh2228fv"
#define SIM_UNBOUND_MODALIAS "iolink-sim-unbound"

static const struct sim_model *const sim_models[] = {
	[SIM_MAX14819] = &sim_max14819_model,
	[SIM_MAX14819A] = &sim_max14819_model,
	[SIM_ADIOL100] = &sim_adiol100_model,
	[SIM_ADIOL101] = &sim_adiol100_model,
};

const struct sim_model *sim_chip_model(const struct sim_chip *chip)
{
	return sim_models[READ_ONCE(chip->model_id)];
}

static int sim_board_check(struct sim_board *board)
{
	const char *name = config_item_name(&board->group.cg_item);
	unsigned int i, j, count = 0;

	for (i = 0; i < SIM_MAX_CHIPS; i++) {
		const struct sim_chip *chip = board->chips[i];

		if (!chip)
			continue;
		count++;
		if (chip->clock == SIM_CLOCK_PREVIOUS && (!i || !board->chips[i - 1])) {
			pr_info("%s: chip%u has no previous chip to clock it\n", name, i);
			return -EINVAL;
		}
		for (j = 0; j < i; j++) {
			const struct sim_chip *other = board->chips[j];

			if (other && other->chip_select == chip->chip_select &&
			    other->address == chip->address) {
				pr_info("%s: chip%u and chip%u share chip select and address\n",
					name, j, i);
				return -EINVAL;
			}
		}
	}
	return count ? 0 : -ENODATA;
}

static void sim_board_stop_models(struct sim_board *board)
{
	unsigned int i;

	raw_spin_lock_irq(&board->lock);
	board->running = false;
	raw_spin_unlock_irq(&board->lock);
	hrtimer_cancel(&board->timer);

	for (i = 0; i < SIM_MAX_CHIPS; i++) {
		struct sim_chip *chip = board->chips[i];
		void *state;

		if (!chip)
			continue;
		raw_spin_lock_irq(&board->lock);
		state = chip->state;
		chip->state = NULL;
		for (unsigned int pin = 0; pin < SIM_CHIP_PINS; pin++)
			sim_irq_set(chip, pin, false);
		raw_spin_unlock_irq(&board->lock);
		kfree(state);
	}
}

static int sim_board_start_models(struct sim_board *board)
{
	void *states[SIM_MAX_CHIPS] = {};
	int i, j;

	for (i = 0; i < SIM_MAX_CHIPS; i++) {
		if (!board->chips[i])
			continue;
		states[i] = kzalloc(sim_chip_model(board->chips[i])->state_size, GFP_KERNEL);
		if (!states[i]) {
			while (i--)
				kfree(states[i]);
			return -ENOMEM;
		}
	}

	raw_spin_lock_irq(&board->lock);
	memset(board->on_select, 0, sizeof(board->on_select));
	for (i = SIM_MAX_CHIPS - 1; i >= 0; i--) {
		struct sim_chip *chip = board->chips[i];

		if (!chip)
			continue;
		chip->next_on_select = board->on_select[chip->chip_select];
		board->on_select[chip->chip_select] = chip;
		chip->model = sim_chip_model(chip);
		chip->state = states[i];
		chip->now = ktime_get_ns();
		for (j = 0; j < SIM_CHIP_PORTS; j++)
			sim_line_init(&chip->ports[j]);
		chip->model->reset(chip);
		sim_chip_schedule(chip);
	}
	board->timer_at = SIM_NEVER;
	board->running = true;
	raw_spin_unlock_irq(&board->lock);
	return 0;
}

static int sim_chip_add_device(struct sim_chip *chip)
{
	struct spi_board_info info = {
		.irq = sim_irq_number(chip),
		.max_speed_hz = chip->board->bus_hz,
		.chip_select = chip->chip_select,
		.mode = SPI_MODE_0,
	};
	const char *modalias = chip->model->modalias;

	if (chip->board->of_bus)
		return sim_of_find_device(chip);

	if (chip->driver == SIM_DRIVER_SPIDEV) {
		modalias = SIM_SPIDEV_MODALIAS;
		request_module("spidev");
	} else if (chip->driver == SIM_DRIVER_NONE) {
		modalias = SIM_UNBOUND_MODALIAS;
	}
	strscpy(info.modalias, modalias, sizeof(info.modalias));

	info.swnode = sim_firmware_create(chip);
	if (IS_ERR(info.swnode))
		return PTR_ERR(info.swnode);

	chip->spi = spi_new_device(chip->board->controller, &info);
	return chip->spi ? 0 : -ENODEV;
}

/* Drivers go before wires, so that the devices see what a driver does last. */
static void sim_board_remove_devices(struct sim_board *board)
{
	int i, j;

	for (i = SIM_MAX_CHIPS - 1; i >= 0; i--) {
		struct sim_chip *chip = board->chips[i];

		if (!chip)
			continue;
		spi_unregister_device(chip->spi);
		chip->spi = NULL;
		sim_firmware_destroy(chip);
	}
	for (i = 0; i < SIM_MAX_CHIPS; i++) {
		for (j = 0; board->chips[i] && j < SIM_CHIP_PORTS; j++) {
			sim_class_b_destroy(&board->chips[i]->ports[j]);
			sim_wire_destroy(&board->chips[i]->ports[j]);
		}
	}
}

static int sim_board_add_devices(struct sim_board *board)
{
	unsigned int channels[SIM_MAX_CHIPS] = {};
	unsigned int i, j;
	int err;

	for (i = 0; i < SIM_MAX_CHIPS; i++) {
		struct sim_chip *chip = board->chips[i];

		if (!chip)
			continue;
		for (j = 0; j < SIM_CHIP_PORTS; j++) {
			err = sim_wire_create(&chip->ports[j], channels[chip->chip_select]++);
			if (!err)
				err = sim_class_b_create(&chip->ports[j]);
			if (err)
				return err;
		}
		if (chip == board->on_select[chip->chip_select]) {
			err = sim_chip_add_device(chip);
			if (err)
				return err;
		}
	}
	return 0;
}

/* The hardware paths of the ports begin with its name, so that must not depend on any order. */
static struct platform_device *sim_board_add_parent(struct sim_board *board)
{
	char *name = kasprintf(GFP_KERNEL, "iolink-sim.%s",
			       config_item_name(&board->group.cg_item));
	struct platform_device *pdev;

	if (!name)
		return ERR_PTR(-ENOMEM);
	pdev = platform_device_register_simple(name, PLATFORM_DEVID_NONE, NULL, 0);
	kfree(name);
	return pdev;
}

int sim_board_start(struct sim_board *board)
{
	int err;

	lockdep_assert_held(&board->mutex);
	if (board->live)
		return 0;

	err = sim_board_check(board);
	if (err)
		return err;

	board->pdev = sim_board_add_parent(board);
	if (IS_ERR(board->pdev))
		return PTR_ERR(board->pdev);

	err = sim_irq_create(board);
	if (err)
		goto unregister;
	err = sim_board_start_models(board);
	if (err)
		goto destroy_irq;
	err = sim_spi_create(board);
	if (err)
		goto stop_models;
	err = sim_board_add_devices(board);
	if (err)
		goto remove_devices;

	board->live = true;
	return 0;

remove_devices:
	sim_board_remove_devices(board);
	sim_spi_destroy(board);
stop_models:
	sim_board_stop_models(board);
destroy_irq:
	sim_irq_destroy(board);
unregister:
	platform_device_unregister(board->pdev);
	return err;
}

void sim_board_stop(struct sim_board *board)
{
	lockdep_assert_held(&board->mutex);
	if (!board->live)
		return;

	board->live = false;
	sim_board_remove_devices(board);
	sim_spi_destroy(board);
	sim_board_stop_models(board);
	sim_irq_destroy(board);
	platform_device_unregister(board->pdev);
}
