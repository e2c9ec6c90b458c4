// SPDX-License-Identifier: GPL-2.0
/* iolink wait: for scripts that need a port in some state. */
#include "port.h"

#define DEFAULT_TIMEOUT_NS (10 * NSEC_PER_SEC)

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "timeout", required_argument, NULL, 1 }, {} };
	uint64_t timeout_ns = DEFAULT_TIMEOUT_NS;
	struct iolink_status *status;
	uint32_t id, states = 0;
	const char *name;

	while (next_option(argc, argv, options) != -1)
		timeout_ns = parse_time("--timeout", optarg, 0, TIME_MAX_NS);
	name = next_operand(argc, argv, "the port");
	while (optind < argc)
		states |= IOLINK_STATE_BIT(parse_enum("state", IOLINK_ENUM_STATE, argv[optind++]));
	if (!states)
		states = IOLINK_STATE_BIT(IOLINK_STATE_OPERATE);

	id = port_find(name);
	status = iolink_wait_state(context(), id, states, (int64_t)timeout_ns);
	if (!status)
		return fail_library();
	js_finish(js_summary(status));
	iolink_status_free(status);
	return EXIT_SUCCESS;
}

static const struct verb wait_verb = {
	.name = "wait",
	.summary = "wait until a port operates, or is in another state",
	.help = "Usage: iolink wait PORT [STATE...] [--timeout TIME]\n"
		"\n"
		"Wait until the port is in one of these states; by default, until it operates.\n"
		"The states are off, no-device, startup, preoperate, operate, fault, digital-in,\n"
		"digital-out and unavailable.\n"
		"\n"
		"Options:\n"
		"  --timeout TIME  fail after this long (10s); 0 only looks\n"
		"\n"
		"Examples:\n"
		"  iolink set 0 mode auto && iolink wait 0\n"
		"  iolink wait X1 operate fault --timeout 1min\n",
	.run = run,
};

REGISTER_VERB(wait_verb);
