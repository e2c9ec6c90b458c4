// SPDX-License-Identifier: GPL-2.0
/* iolink sim set and iolink sim event. The device knows its own words, so they are passed on. */
#include <ctype.h>
#include <string.h>

#include "sim.h"

/* Lets getopt take a negative number for an operand, by stepping over its sign meanwhile. */
static void parse_options(int argc, char **argv)
{
	char **given = must(calloc(argc, sizeof(*argv)));

	memcpy(given, argv, argc * sizeof(*argv));
	for (int i = 1; i < argc; i++)
		if (argv[i][0] == '-' && isdigit((unsigned char)argv[i][1]))
			argv[i]++;
	next_option(argc, argv, NULL);

	for (int i = optind; i < argc; i++)
		for (int k = 1; k < argc; k++)
			if (given[k][0] == '-' && argv[i] == given[k] + 1)
				argv[i] = given[k];
	free(given);
}

static int pass_on(int argc, char **argv, const char *verb, const char *first_word)
{
	struct json_object *reply;
	struct sim_port port;
	const char *name;

	parse_options(argc, argv);
	name = next_operand(argc, argv, "the port");
	if (optind == argc)
		usage_error("%s is missing", first_word);
	sim_find_port(name, &port);

	reply = sim_request(&port, verb, argv + optind, argc - optind);
	if (!reply)
		return EXIT_FAILURE;
	if (json_output)
		js_print(reply);
	else
		json_object_put(reply);
	return EXIT_SUCCESS;
}

static int run_set(int argc, char **argv)
{
	return pass_on(argc, argv, "set", "the name of a setting");
}

static int run_event(int argc, char **argv)
{
	return pass_on(argc, argv, "event", "the event code");
}

const struct verb sim_set = {
	.name = "set",
	.help = "Usage: iolink sim set PORT NAME VALUE [NAME VALUE]...\n"
		"\n"
		"Change what a simulated device measures or stores. All changes take effect in\n"
		"the same cycle, or none does. With --json, print what 'iolink sim show' would.\n"
		"A change to a stored parameter makes the device ask for a backup.\n"
		"\n"
		"Settings:\n"
		"  distance MM|auto          hold the distance, or let it move again\n"
		"  temperature CELSIUS|auto  likewise\n"
		"  measurement[N] VALUE      of a smart sensor, on channel N: a number in its\n"
		"                            unit, no-data, above, below, auto or raw:NUMBER\n"
		"  uncertain[N] on|off       its uncertainty bit\n"
		"  NAME VALUE                of a twin: a value of its input, or a parameter, in\n"
		"                            its unit; input.NAME or input.SUBINDEX if in doubt\n"
		"  input SOURCE              sensor, counter, mirror or fixed octets\n"
		"  valid on|off              whether it marks its input as valid\n"
		"  INDEX[.SUBINDEX] OCTETS   a parameter, as if changed on the device itself\n"
		"\n"
		"Examples:\n"
		"  iolink sim set 0 distance 250 temperature -5\n"
		"  iolink sim set 0 input deadbeef valid off\n"
		"  iolink sim set 1 'Supply pressure' 5.5\n"
		"  iolink sim set 2 measurement 0.25 measurement2 no-data\n"
		"  iolink sim set 0 0x40 01f4\n",
	.run = run_set,
};

const struct verb sim_event = {
	.name = "event",
	.help = "Usage: iolink sim event PORT CODE [TYPE] [MODE]\n"
		"\n"
		"Make a simulated device raise an event.\n"
		"\n"
		"TYPE is notification, warning or error; MODE is single, appears or disappears.\n"
		"With neither, it is a single notification. A warning or error appears, and\n"
		"stands in the device's status until it disappears. A twin also knows its events\n"
		"by name, and gives them the type that its description says.\n"
		"\n"
		"Examples:\n"
		"  iolink sim event 0 0x1800\n"
		"  iolink sim event 1 'Coil open'\n"
		"  iolink sim event 0 0x8c10 warning\n"
		"  iolink sim event 0 0x8c10 disappears\n",
	.run = run_event,
};
