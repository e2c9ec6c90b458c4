// SPDX-License-Identifier: GPL-2.0
/* iolink sim remove */
#include <string.h>

#include "sim.h"

/* With @optional, a port without a device of ours is passed over. */
static int unplug(const struct sim_port *port, bool optional, struct json_object *removed)
{
	enum sim_occupant occupant;
	int fd;

	occupant = sim_connect(port, &fd);
	if (optional && (occupant == SIM_EMPTY || occupant == SIM_FOREIGN))
		return EXIT_SUCCESS;
	if (occupant != SIM_DEVICE)
		return sim_no_device(port, occupant);
	if (!sim_quit(port, fd))
		return EXIT_FAILURE;
	js_append(removed, sim_port_json(port));
	sim_await_loss(port);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct json_object *removed;
	int result = EXIT_SUCCESS;
	struct sim_port *ports;
	size_t count;
	uint32_t id;
	bool all;

	next_option(argc, argv, NULL);
	if (optind == argc)
		usage_error("the port is missing");
	all = optind == argc - 1 && !strcmp(argv[optind], "all") &&
	      iolink_find_port(context(), "all", &id);

	ports = sim_select_ports(all ? 0 : argc - optind, argv + optind, &count);
	removed = js_array();
	for (size_t i = 0; i < count; i++)
		result |= unplug(&ports[i], all, removed);
	free(ports);

	if (json_output)
		js_print(removed);
	else
		json_object_put(removed);
	return result;
}

const struct verb sim_remove = {
	.name = "remove",
	.help = "Usage: iolink sim remove PORT...\n"
		"       iolink sim remove all\n"
		"\n"
		"Unplug simulated devices, and wait until their ports have noticed. The ports\n"
		"stay on. With --json, print an array of the ports that were freed.\n"
		"\n"
		"Examples:\n"
		"  iolink sim remove 0\n"
		"  iolink sim remove all\n",
	.run = run,
};
