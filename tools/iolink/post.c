// SPDX-License-Identifier: GPL-2.0
/* iolink post: raise an event of a port. */
#include "port.h"

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "generation", required_argument, NULL, 1 }, {} };
	uint32_t id, type, mode, generation = 0;
	struct json_object *object;
	const char *name;
	uint8_t qualifier;
	uint16_t code;

	while (next_option(argc, argv, options) != -1)
		generation = parse_number("--generation", optarg, 1, UINT32_MAX);
	name = next_operand(argc, argv, "the port");
	type = parse_enum("type", IOLINK_ENUM_EVENT_TYPE, next_operand(argc, argv, "the type"));
	code = parse_number("code", next_operand(argc, argv, "the code"), 0, UINT16_MAX);
	mode = type == IOLINK_EVENT_NOTIFICATION ? IOLINK_EVENT_SINGLE : IOLINK_EVENT_APPEARS;
	if (optind < argc)
		mode = parse_enum("mode", IOLINK_ENUM_EVENT_MODE, argv[optind++]);
	no_more_operands(argc, argv);

	id = port_find(name);
	if (!generation)
		generation = port_generation(id);
	qualifier = iolink_port_qualifier(mode, type);
	if (iolink_post_event(context(), id, generation, qualifier, code))
		return fail_library();

	object = js_object();
	js_uint(object, "port", id);
	js_uint(object, "generation", generation);
	js_uint(object, "qualifier", qualifier);
	js_uint(object, "code", code);
	js_finish(object);
	return EXIT_SUCCESS;
}

static const struct verb post_verb = {
	.name = "post",
	.summary = "raise an event of a port",
	.help = "Usage: iolink post PORT TYPE CODE [MODE] [--generation N]\n"
		"\n"
		"Raise an event that every monitor sees. TYPE is notification, warning or error.\n"
		"MODE is single, appears or disappears; by default a notification is single and\n"
		"the others appear. What appears stands until it disappears or the link ends,\n"
		"and an error holds a gated link in the fault state.\n"
		"\n"
		"Options:\n"
		"  --generation N  only for this link, as 'iolink info' numbers it\n"
		"\n"
		"Examples:\n"
		"  iolink post 0 error 0x180a\n"
		"  iolink post 0 error 0x180a disappears\n",
	.run = run,
};

REGISTER_VERB(post_verb);
