// SPDX-License-Identifier: GPL-2.0
/* iolink write: one parameter of a device. */
#include "value.h"

static int run(int argc, char **argv)
{
	struct parameter_request request;
	int result = EXIT_SUCCESS;
	struct iolink_port *port;
	struct value value;

	if (!parameter_parse(&request, argc, argv))
		return EXIT_SUCCESS;
	value_parse(&value, request.type, next_operand(argc, argv, "the value"));
	no_more_operands(argc, argv);

	port = parameter_open(&request, IOLINK_OPEN_WRITE);
	if (iolink_port_write_parameter(port, request.index, request.subindex, value.data,
					value.len, request.timeout_ns) < 0)
		result = fail_library();
	else
		js_finish(js_parameter(&request, iolink_port_get_id(port), &value));
	iolink_port_close(port);
	return result;
}

static const struct verb write_verb = {
	.name = "write",
	.summary = "write a parameter of a device",
	.help = "Usage: iolink write PORT PARAMETER VALUE [OPTION]...\n"
		"\n" PARAMETER_HELP "\n"
		"Examples:\n"
		"  iolink write 0 application-tag 'Tank 3'\n"
		"  iolink write 0 0x40 01f4\n"
		"  iolink write 0 60.1 -250 --type s16\n"
		"  iolink write 0 system-command 82      restore the factory settings\n"
		"  iolink write 0 page2.1 7f\n",
	.run = run,
};

REGISTER_VERB(write_verb);
