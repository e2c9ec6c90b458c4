// SPDX-License-Identifier: GPL-2.0
/* iolink sim: finds the action. Each has its own help. */
#include <string.h>

#include "sim.h"

static const struct verb *const actions[] = {
	&sim_add, &sim_remove, &sim_list, &sim_show, &sim_set, &sim_event, &sim_fault,
};

static int run(int argc, char **argv);

static struct verb sim = {
	.name = "sim",
	.summary = "plug in simulated devices, and make them misbehave",
	.help = "Usage: iolink sim ACTION [ARGUMENT...]\n"
		"\n"
		"Work with simulated devices on the ports of the module iolink-sim.\n"
		"'iolink sim ACTION --help' has the details.\n"
		"\n"
		"Actions:\n"
		"  add     plug in a device and wait until it operates\n"
		"  remove  unplug it\n"
		"  list    the devices that are plugged in\n"
		"  show    one device from the inside: outputs, parameters, counters\n"
		"  set     change what it measures or stores\n"
		"  event   make it raise an event\n"
		"  fault   disturb the wire, the transceiver or the device\n"
		"\n"
		"Examples:\n"
		"  iolink sim add --port 0\n"
		"  iolink sim set 0 distance 250\n"
		"  iolink sim fault 0 drop-replies 3\n"
		"  iolink sim remove 0\n",
	.run = run,
};
REGISTER_VERB(sim);

static int run(int argc, char **argv)
{
	static char *name;
	int at = 1;

	while (at < argc && argv[at][0] == '-')
		at++;

	for (size_t i = 0; at < argc && i < ARRAY_SIZE(actions); i++) {
		if (strcmp(argv[at], actions[i]->name) != 0)
			continue;
		name = format_text("sim %s", actions[i]->name);
		usage_set_verb(name);
		sim.help = actions[i]->help;
		memmove(&argv[at], &argv[at + 1], (argc - at) * sizeof(*argv));
		return actions[i]->run(argc - 1, argv);
	}

	next_option(argc, argv, NULL);
	usage_error("unknown action '%s'", next_operand(argc, argv, "the action"));
}
