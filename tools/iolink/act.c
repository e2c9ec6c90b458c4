// SPDX-License-Identifier: GPL-2.0
/* iolink act: do something to a port once. */
#include "port.h"

#define OFF_MAX_NS (60 * NSEC_PER_SEC)

enum {
	OPTION_FORCE = 1,
	OPTION_OFF,
	OPTION_GENERATION
};

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "force", no_argument, NULL, OPTION_FORCE },
						 { "off", required_argument, NULL, OPTION_OFF },
						 { "generation", required_argument, NULL,
						   OPTION_GENERATION },
						 {} };
	uint32_t id, argument, generation = 0;
	struct iolink_status *status;
	enum iolink_action action;
	unsigned int flags = 0;
	uint64_t off_ns = 0;
	const char *name;
	int option;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_FORCE)
			flags |= IOLINK_CHANGE_FORCE;
		else if (option == OPTION_OFF)
			off_ns = parse_time("--off", optarg, NSEC_PER_MSEC, OFF_MAX_NS);
		else
			generation = parse_number("--generation", optarg, 1, UINT32_MAX);
	}
	name = next_operand(argc, argv, "the port");
	action = parse_enum("action", IOLINK_ENUM_ACTION, next_operand(argc, argv, "the action"));
	no_more_operands(argc, argv);
	if (off_ns && action != IOLINK_ACTION_POWER_CYCLE)
		usage_error("--off goes only with power-cycle");
	if (generation && action != IOLINK_ACTION_RELEASE)
		usage_error("--generation goes only with release");

	id = port_find(name);
	argument = (off_ns + NSEC_PER_MSEC - 1) / NSEC_PER_MSEC;
	if (action == IOLINK_ACTION_RELEASE)
		argument = generation ? generation : port_generation(id);
	if (iolink_act(context(), id, action, argument, flags))
		return fail_library();

	if (json_output) {
		status = port_status(id);
		js_print(js_summary(status));
		iolink_status_free(status);
	}
	return EXIT_SUCCESS;
}

static const struct verb act_verb = {
	.name = "act",
	.summary = "restart a link, cycle the power, release the gate",
	.help = "Usage: iolink act PORT ACTION [OPTION]...\n"
		"\n"
		"Actions:\n"
		"  restart         end the link and start up again\n"
		"  power-cycle     switch L+ off, then on again\n"
		"  clear-overload  switch a supply on again that an overload has latched off\n"
		"  clear-stats     zero the counters\n"
		"  release         let a link that waits at the gate go on to OPERATE\n"
		"\n"
		"Options:\n"
		"  --off TIME      how long power-cycle keeps L+ off, 1ms to 60s (1s)\n"
		"  --generation N  release only this link, as 'iolink info' numbers it\n"
		"  --force         even if it disturbs outputs that another program owns\n"
		"\n"
		"Examples:\n"
		"  iolink act 0 power-cycle --off 3s && iolink wait 0\n"
		"  iolink act X1 release\n",
	.run = run,
};

REGISTER_VERB(act_verb);
