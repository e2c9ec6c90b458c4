// SPDX-License-Identifier: GPL-2.0
/* The directories in configfs: boards, their chips and ports */

#include <linux/module.h>
#include <linux/slab.h>

#include "sim.h"

#define SIM_DEFAULT_BUS_HZ	10000000
#define SIM_DEFAULT_STRETCH_PPM 40000
#define SIM_DEFAULT_CHIPS	4

static struct sim_board *sim_default_board;

static void sim_add_group(struct config_group *group, const char *name,
			  const struct config_item_type *type, struct config_group *parent)
{
	config_group_init_type_name(group, name, type);
	configfs_add_default_group(group, parent);
}

static const struct config_item_type sim_port_type = {
	.ct_attrs = sim_port_attrs,
	.ct_owner = THIS_MODULE,
};

static const struct config_item_type sim_quirks_type = {
	.ct_attrs = sim_quirks_attrs,
	.ct_owner = THIS_MODULE,
};

static void sim_chip_release(struct config_item *item)
{
	struct sim_chip *chip = container_of(item, struct sim_chip, group.cg_item);

	config_group_put(&chip->board->group);
	kfree(chip);
}

static struct configfs_item_operations sim_chip_item_ops = {
	.release = sim_chip_release,
};

static const struct config_item_type sim_chip_type = {
	.ct_item_ops = &sim_chip_item_ops,
	.ct_attrs = sim_chip_attrs,
	.ct_owner = THIS_MODULE,
};

static struct sim_chip *sim_chip_create(struct sim_board *board, unsigned int index)
{
	char name[SIM_NAME_SIZE];
	struct sim_chip *chip;
	unsigned int i;

	chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return NULL;

	config_group_get(&board->group);
	chip->board = board;
	chip->index = index;
	chip->model_id = SIM_MAX14819A;
	chip->chip_select = index;
	chip->present = 1;
	chip->cycle_stretch_ppm = SIM_DEFAULT_STRETCH_PPM;

	snprintf(name, sizeof(name), "chip%u", index);
	config_group_init_type_name(&chip->group, name, &sim_chip_type);
	sim_add_group(&chip->quirks_group, "quirks", &sim_quirks_type, &chip->group);

	for (i = 0; i < SIM_CHIP_PORTS; i++) {
		struct sim_port *port = &chip->ports[i];

		port->chip = chip;
		port->index = i;
		port->plugged = 1;
		port->seed = 1;
		prandom_seed_state(&port->random, port->seed);
		INIT_LIST_HEAD(&port->taps);
		snprintf(name, sizeof(name), "port%u", i);
		sim_add_group(&port->group, name, &sim_port_type, &chip->group);
	}
	board->chips[index] = chip;
	return chip;
}

static struct config_group *sim_board_make_chip(struct config_group *group, const char *name)
{
	struct sim_board *board = container_of(group, struct sim_board, group);
	size_t prefix = str_has_prefix(name, "chip");
	unsigned int index = name[prefix] - '0';
	struct sim_chip *chip;

	if (!prefix || index >= SIM_MAX_CHIPS || name[prefix + 1])
		return ERR_PTR(-EINVAL);

	mutex_lock(&board->mutex);
	if (board->live || board->chips[index])
		chip = ERR_PTR(-EBUSY);
	else
		chip = sim_chip_create(board, index) ?: ERR_PTR(-ENOMEM);
	mutex_unlock(&board->mutex);
	return IS_ERR(chip) ? ERR_CAST(chip) : &chip->group;
}

static void sim_board_drop_chip(struct config_group *group, struct config_item *item)
{
	struct sim_chip *chip = container_of(item, struct sim_chip, group.cg_item);
	struct sim_board *board = chip->board;

	mutex_lock(&board->mutex);
	sim_board_stop(board);
	board->chips[chip->index] = NULL;
	mutex_unlock(&board->mutex);
	config_item_put(item);
}

static void sim_board_release(struct config_item *item)
{
	struct sim_board *board = container_of(item, struct sim_board, group.cg_item);

	sim_of_leave(board);
	mutex_destroy(&board->mutex);
	kfree(board);
}

static struct configfs_item_operations sim_board_item_ops = {
	.release = sim_board_release,
};

static struct configfs_group_operations sim_board_group_ops = {
	.make_group = sim_board_make_chip,
	.drop_item = sim_board_drop_chip,
};

static const struct config_item_type sim_board_type = {
	.ct_item_ops = &sim_board_item_ops,
	.ct_group_ops = &sim_board_group_ops,
	.ct_attrs = sim_board_attrs,
	.ct_owner = THIS_MODULE,
};

static const struct config_item_type sim_stats_type = {
	.ct_attrs = sim_stats_attrs,
	.ct_owner = THIS_MODULE,
};

static struct sim_board *sim_board_create(const char *name)
{
	struct sim_board *board;

	board = kzalloc(sizeof(*board), GFP_KERNEL);
	if (!board)
		return NULL;

	mutex_init(&board->mutex);
	raw_spin_lock_init(&board->lock);
	sim_clock_init(board);
	board->bus_hz = SIM_DEFAULT_BUS_HZ;
	board->gpio_base = -1;
	board->spi_timing = 1;

	config_group_init_type_name(&board->group, name, &sim_board_type);
	sim_add_group(&board->stats_group, "stats", &sim_stats_type, &board->group);
	return board;
}

/* A board needs no drop_item(): its chips have to go first, which takes it down. */
static struct config_group *sim_make_board(struct config_group *group, const char *name)
{
	struct sim_board *board = sim_board_create(name);

	return board ? &board->group : ERR_PTR(-ENOMEM);
}

static struct configfs_group_operations sim_root_group_ops = {
	.make_group = sim_make_board,
};

static const struct config_item_type sim_root_type = {
	.ct_group_ops = &sim_root_group_ops,
	.ct_owner = THIS_MODULE,
};

static struct configfs_subsystem sim_subsystem;

static void sim_default_board_destroy(void)
{
	struct sim_board *board = sim_default_board;
	unsigned int i;

	if (!board)
		return;
	for (i = 0; i < SIM_MAX_CHIPS; i++)
		if (board->chips[i])
			sim_board_drop_chip(&board->group, &board->chips[i]->group.cg_item);
	config_group_put(&board->group);
}

struct sim_chip *sim_add_default_chip(struct sim_board *board, unsigned int index)
{
	struct sim_chip *chip = sim_chip_create(board, index);

	if (chip)
		configfs_add_default_group(&chip->group, &board->group);
	return chip;
}

static int sim_add_usual_chips(struct sim_board *board, enum sim_model_id model)
{
	unsigned int i, j;

	for (i = 0; i < SIM_DEFAULT_CHIPS; i++) {
		struct sim_chip *chip = sim_add_default_chip(board, i);

		if (!chip)
			return -ENOMEM;
		chip->model_id = model;
		for (j = 0; j < SIM_CHIP_PORTS; j++) {
			snprintf(chip->ports[j].label, SIM_NAME_SIZE, "X%u",
				 i * SIM_CHIP_PORTS + j + 1);
			chip->ports[j].gpio = 1;
		}
	}
	return 0;
}

static int sim_default_board_create(enum sim_model_id model)
{
	struct sim_board *board;
	int err;

	board = sim_board_create("default");
	if (!board)
		return -ENOMEM;
	sim_default_board = board;
	configfs_add_default_group(&board->group, &sim_subsystem.su_group);

	/* Asking for another model sets a device tree aside. */
	err = model == SIM_MAX14819A ? sim_of_add_chips(board) : -ENOENT;
	if (err == -ENOENT)
		err = sim_add_usual_chips(board, model);
	if (err)
		return err;

	mutex_lock(&board->mutex);
	err = sim_board_start(board);
	mutex_unlock(&board->mutex);
	return err;
}

int sim_configfs_init(bool with_default_board, enum sim_model_id default_model)
{
	int err = 0;

	config_group_init_type_name(&sim_subsystem.su_group, "iolink-sim", &sim_root_type);
	mutex_init(&sim_subsystem.su_mutex);

	if (with_default_board)
		err = sim_default_board_create(default_model);
	if (!err)
		err = configfs_register_subsystem(&sim_subsystem);
	if (err)
		sim_default_board_destroy();
	return err;
}

void sim_configfs_exit(void)
{
	configfs_unregister_subsystem(&sim_subsystem);
	sim_default_board_destroy();
}
