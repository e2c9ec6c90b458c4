// SPDX-License-Identifier: GPL-2.0
/* iolink locate: make a device flash, to find it in a plant. */
#include <stdio.h>

#include "profile.h"

/* After this the device stops by itself, give or take a tenth. */
#define FLASH_NS (NSEC_PER_SEC * 60 * 10)

enum {
	OPTION_FOR = 1,
	OPTION_STOP,
};

static int flash(const struct target *target, bool on)
{
	struct json_object *object;

	if (iolink_sensor_locate(target->sensor, on, 0))
		return fail_library();
	object = js_target(target);
	js_bool(object, "flashing", on);
	js_finish(object);
	return EXIT_SUCCESS;
}

static int flash_for(const struct target *target, uint64_t duration_ns)
{
	uint64_t deadline_ns;

	stream_start();
	stream_hold(true);
	if (flash(target, true))
		return EXIT_FAILURE;
	stream_hold(false);
	deadline_ns = now_ns() + duration_ns;
	while (!stream_stopped() && now_ns() < deadline_ns)
		stream_wait(-1, deadline_ns);
	stream_hold(true);
	return flash(target, false);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "for", required_argument, NULL, OPTION_FOR },
						 { "stop", no_argument, NULL, OPTION_STOP },
						 {} };
	uint64_t duration_ns = 0;
	struct target target;
	int option, result;
	bool stop = false;
	const char *name;

	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_FOR)
			duration_ns = parse_time("--for", optarg, NSEC_PER_MSEC, FLASH_NS);
		else
			stop = true;
	}
	name = next_operand(argc, argv, "the port");
	no_more_operands(argc, argv);
	if (stop && duration_ns)
		usage_error("give only one of --for and --stop");

	target_open(&target, name, IOLINK_OPEN_WRITE);
	result = duration_ns ? flash_for(&target, duration_ns) : flash(&target, !stop);
	if (!result && !duration_ns && !stop && !json_output)
		printf("The device flashes for 10 minutes, or until 'iolink locate %u --stop'.\n",
		       target.id);
	target_close(&target);
	return result;
}

static const struct verb locate_verb = {
	.name = "locate",
	.summary = "make a device flash, to find it",
	.help = "Usage: iolink locate PORT [--for TIME | --stop]\n"
		"\n"
		"Make a device with a locator give a double flash each second, for 10 minutes.\n"
		"\n"
		"Options:\n"
		"  --for TIME  wait this long, up to 10min, or until interrupted; then stop\n"
		"  --stop      stop now\n"
		"\n"
		"Examples:\n"
		"  iolink locate X3\n"
		"  iolink locate 0 --for 30s\n",
	.run = run,
};

REGISTER_VERB(locate_verb);
