// SPDX-License-Identifier: GPL-2.0
/* iolink tag: the three texts in which a device keeps its place in a plant. */
#include <errno.h>
#include <string.h>

#include "profile.h"
#include "value.h"

static const char *const tag_names[] = { "application", "function", "location" };

#define TAG_COUNT ARRAY_SIZE(tag_names)

static void parse_tags(const char *tags[TAG_COUNT], int argc, char **argv)
{
	while (optind < argc) {
		const char *name = argv[optind++];
		size_t i = 0;

		while (i < TAG_COUNT && strcasecmp(name, tag_names[i]) != 0)
			i++;
		if (i == TAG_COUNT)
			usage_error("'%s' is not one of application, function, location", name);
		tags[i] = next_operand(argc, argv, "the text");
	}
}

static int write_tags(const struct target *target, const char *tags[TAG_COUNT], unsigned int flags)
{
	int result = EXIT_SUCCESS;

	if (iolink_sensor_write_tags(target->sensor, tags[0], tags[1], tags[2], flags))
		return fail_library();
	for (size_t i = 0; i < TAG_COUNT; i++) {
		uint16_t refusal = iolink_sensor_get_refusal(target->sensor,
							     IOLINK_INDEX_APPLICATION_TAG + i);

		if (tags[i] && refusal)
			result = fail("iolink%u: the device has no %s tag (0x%04x: %s)", target->id,
				      tag_names[i], refusal, iolink_error_type_text(refusal));
	}
	return result;
}

static int show_tags(const struct target *target)
{
	const struct value_type *type = value_type_find("text");
	struct json_object *object = js_target(target);
	struct table *table = table_new(2);

	for (size_t i = 0; i < TAG_COUNT; i++) {
		struct value value;
		int len = iolink_port_read_parameter(target->port, IOLINK_INDEX_APPLICATION_TAG + i,
						     0, value.data, sizeof(value.data),
						     IOLINK_FOREVER);
		char *key = format_text("%s_tag", tag_names[i]), *text;

		if (len < 0 && errno != EREMOTEIO)
			die_library();
		value.len = len < 0 ? 0 : len;
		text = value_format(&value, type);
		if (len < 0)
			js_null(object, key);
		else
			js_value(object, key, &value, type);
		if (!json_output) {
			table_cell(table, "%s", tag_names[i]);
			table_cell(table, "%s", len < 0 ? "(the device has none)" : text);
		}
		free(text);
		free(key);
	}
	table_print(table);
	js_finish(object);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "backup", no_argument, NULL, 1 }, {} };
	const char *name, *tags[TAG_COUNT] = {};
	int result = EXIT_SUCCESS;
	unsigned int flags = 0;
	struct target target;
	bool writes;

	while (next_option(argc, argv, options) != -1)
		flags |= IOLINK_SENSOR_BACKUP;
	name = next_operand(argc, argv, "the port");
	writes = optind < argc;
	parse_tags(tags, argc, argv);
	if (flags && !writes)
		usage_error("--backup goes only with a change");

	target_open(&target, name, writes ? IOLINK_OPEN_WRITE : 0);
	if (writes)
		result = write_tags(&target, tags, flags);
	if (!result)
		result = show_tags(&target);
	target_close(&target);
	return result;
}

static const struct verb tag_verb = {
	.name = "tag",
	.summary = "show or set the tags of a device",
	.help = "Usage: iolink tag PORT [TAG TEXT]... [--backup]\n"
		"\n"
		"Show the tags that the device keeps, after changing those that are given. TAG is\n"
		"application, function or location, and TEXT takes up to 32 octets.\n"
		"\n"
		"Options:\n" BACKUP_HELP "\n"
		"Examples:\n"
		"  iolink tag 0\n"
		"  iolink tag X1 function 'Level' location 'Tank 3' --backup\n",
	.run = run,
};

REGISTER_VERB(tag_verb);
