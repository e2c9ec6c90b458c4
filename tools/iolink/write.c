// SPDX-License-Identifier: GPL-2.0
/* iolink write: one parameter of a device. */
#include <stdio.h>
#include <string.h>

#include "backup.h"
#include "value.h"

static bool backs_up;

static int before_write(const struct parameter_request *request)
{
	return backs_up ? backup_before_write(request->port) : EXIT_SUCCESS;
}

static int after_write(const struct parameter_request *request)
{
	return backs_up ? backup_after_write(request->port) : EXIT_SUCCESS;
}

/* The description's word on the length. The values in octets are for the device to judge. */
static int check_length(const struct parameter_request *request, const struct value *value)
{
	struct iolink_layout *layout = iolink_layout_new_variable(NULL, request->variable,
								  request->subindex, NULL);
	int result = EXIT_SUCCESS;

	if (layout && iolink_layout_decode(layout, value->data, value->len)) {
		size_t size = iolink_layout_get_size(layout);
		bool text = iolink_layout_get_type(layout) == IOLINK_TYPE_STRING;

		result = fail("'%s' takes %s%zu octet%s, not %zu", iolink_layout_get_name(layout),
			      text ? "up to " : "", size, size == 1 ? "" : "s", value->len);
	}
	iolink_layout_free(layout);
	return result;
}

static int write_octets(struct parameter_request *request, const char *text)
{
	struct value value;

	value_parse(&value, request->type, text);
	if (request->variable && check_length(request, &value))
		return EXIT_FAILURE;
	parameter_open(request, IOLINK_OPEN_WRITE);
	if (before_write(request))
		return EXIT_FAILURE;
	if (iolink_port_write_parameter(request->port, request->index, request->subindex,
					value.data, value.len, request->timeout_ns) < 0)
		return fail_library();
	js_finish(js_parameter(request, &value));
	return after_write(request);
}

static bool modifies_others(const struct parameter_request *request, struct iolink_layout *layout)
{
	uint32_t flags = request->subindex ? 0 : iolink_variable_get_flags(request->variable);

	for (size_t i = 0; i < iolink_layout_get_count(layout); i++)
		flags |= iolink_item_get_flags(iolink_layout_get_item(layout, i));
	return flags & IOLINK_VARIABLE_MODIFIES_OTHERS;
}

static int write_described(struct parameter_request *request, const char *text)
{
	struct iolink_layout *layout;
	struct json_object *object;
	struct items items = {};

	if (before_write(request))
		return EXIT_FAILURE;
	layout = iolink_binding_write_variable(request->binding, request->variable,
					       request->subindex, text);
	if (!layout)
		return fail_library();
	object = js_described(request, layout, &items);
	js_bool(object, "modifies_others", modifies_others(request, layout));
	js_finish(object);
	/* What the device has got, which rounding can make differ from what was asked for. */
	if (!json_output)
		print_items("", &items);
	if (!json_output && modifies_others(request, layout))
		puts("This may have changed other parameters.");
	items_clear(&items);
	iolink_layout_free(layout);
	return after_write(request);
}

static bool is_standard(uint16_t index)
{
	for (size_t i = 0; standard_parameter(i); i++)
		if (standard_parameter(i)->index == index)
			return true;
	return false;
}

/* After an index or a standard name, octets stay octets when a description turns up. */
static bool is_described(const struct parameter_request *request, const char *text)
{
	struct iolink_layout *layout;
	enum reading reading;

	if (!request->variable || request->type_given)
		return false;
	if (!request->addressed || request->type->kind != VALUE_OCTETS)
		return true;
	layout = iolink_layout_new_variable(context(), request->variable, request->subindex, NULL);
	if (!layout)
		die_library();
	reading = reading_of(layout, text);
	iolink_layout_free(layout);
	return reading == READS_AS_VALUE ||
	       (reading == READS_AS_EITHER && !is_standard(request->index));
}

/* Takes the options that "read" lacks out of @argv. Returns the number of words that are left. */
static int take_own_options(int argc, char **argv)
{
	bool options = true;
	int left = 1;

	for (int i = 1; i < argc; i++) {
		options &= strcmp(argv[i], "--") != 0;
		if (options && !strcmp(argv[i], "--backup")) {
			backs_up = true;
		} else if (options && !strncmp(argv[i], "--state=", strlen("--state="))) {
			state_directory = argv[i] + strlen("--state=");
		} else if (options && !strcmp(argv[i], "--state")) {
			if (++i == argc)
				usage_error("--state needs a value");
			state_directory = argv[i];
		} else {
			argv[left++] = argv[i];
		}
	}
	argv[left] = NULL;
	if (state_directory && !backs_up)
		usage_error("--state belongs to --backup");
	return left;
}

static int run(int argc, char **argv)
{
	struct parameter_request request;
	const char *text;
	int result;

	argc = take_own_options(argc, argv);
	if (!parameter_parse(&request, argc, argv))
		return EXIT_SUCCESS;
	text = next_operand(argc, argv, "the value");
	no_more_operands(argc, argv);

	parameter_resolve(&request, true);
	if (is_described(&request, text))
		result = write_described(&request, text);
	else
		result = write_octets(&request, text);
	parameter_close(&request);
	return result;
}

static const struct verb write_verb = {
	.name = "write",
	.summary = "write a parameter of a device",
	.help = "Usage: iolink write PORT PARAMETER VALUE [OPTION]...\n"
		"\n" PARAMETER_HELP "\n"
		"A replacement device gets the value only if it is backed up:\n"
		"  --backup        then store the device's parameters; see 'iolink backup'\n" STATE_HELP
		"\n"
		"Examples:\n"
		"  iolink write 0 'Switch point' 12.5\n"
		"  iolink write 0 Display.Orientation Rotated\n"
		"  iolink write 0 application-tag 'Tank 3' --backup\n"
		"  iolink write 0 0x40 01f4 --raw\n"
		"  iolink write 0 60.1 -250 --type s16\n"
		"  iolink write 0 system-command 82      restore the factory settings\n"
		"  iolink write 0 page2.1 7f\n",
	.run = run,
};

REGISTER_VERB(write_verb);
