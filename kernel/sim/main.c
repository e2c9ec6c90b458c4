// SPDX-License-Identifier: GPL-2.0
/* Simulated IO-Link master boards: the module */

#include <linux/module.h>

#include "sim.h"

static bool default_board = true;
module_param(default_board, bool, 0444);
MODULE_PARM_DESC(default_board, "Start with a board of four chips and eight ports (default: yes)");

static char *default_model = "max14819a";
module_param(default_model, charp, 0444);
MODULE_PARM_DESC(default_model, "Its chips: max14819, max14819a (default), adiol100 or adiol101");

static int __init sim_init(void)
{
	int model = sim_model_parse(default_model);
	int err;

	if (model < 0) {
		pr_err("default_model must be max14819, max14819a, adiol100 or adiol101\n");
		return model;
	}

	err = sim_wire_init();
	if (err)
		return err;

	err = sim_configfs_init(default_board, model);
	if (err) {
		sim_irq_exit();
		sim_wire_exit();
	}
	return err;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_configfs_exit();
	sim_irq_exit();
	sim_wire_exit();
}
module_exit(sim_exit);

MODULE_DESCRIPTION("Simulated IO-Link master boards");
MODULE_LICENSE("GPL");
