// SPDX-License-Identifier: GPL-2.0
/* iolink stats: the counters of ports. */
#include <inttypes.h>

#include "port.h"

static struct json_object *js_stats(const struct iolink_status *status)
{
	struct json_object *object = js_port(status);

	for (size_t i = 0; iolink_counter_name(i); i++) {
		char *key = js_key(iolink_counter_name(i));
		uint64_t value;

		if (!iolink_status_get_counter(status, iolink_counter_name(i), &value))
			js_uint(object, key, value);
		free(key);
	}
	return object;
}

static void print_table(const struct selection *selection)
{
	struct table *table = table_new(1 + selection->count);

	table_cell(table, "COUNTER");
	for (size_t port = 0; port < selection->count; port++)
		table_cell(table, "%s", iolink_status_get_name(selection->ports[port]));

	for (size_t i = 0; iolink_counter_name(i); i++) {
		const char *name = iolink_counter_name(i);

		table_cell(table, "%s", name);
		for (size_t port = 0; port < selection->count; port++) {
			uint64_t value;

			if (iolink_status_get_counter(selection->ports[port], name, &value))
				table_cell(table, "-");
			else
				table_cell(table, "%" PRIu64, value);
		}
	}
	table_print(table);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "clear", no_argument, NULL, 1 }, {} };
	struct selection selection;
	int result = EXIT_SUCCESS;
	bool clear = false;

	while (next_option(argc, argv, options) != -1)
		clear = true;
	select_ports(&selection, argc - optind, argv + optind);

	for (size_t i = 0; clear && i < selection.count; i++)
		if (iolink_act(context(), iolink_status_get_id(selection.ports[i]),
			       IOLINK_ACTION_CLEAR_STATS, 0, 0))
			result = fail_library();

	if (json_output) {
		struct json_object *array = js_array();

		for (size_t i = 0; i < selection.count; i++)
			js_append(array, js_stats(selection.ports[i]));
		js_print(array);
	} else {
		print_table(&selection);
	}
	selection_free(&selection);
	return result;
}

static const struct verb stats_verb = {
	.name = "stats",
	.summary = "counters of messages, and of errors by cause",
	.help = "Usage: iolink stats [PORTS...] [--clear]\n"
		"\n"
		"Show the counters of all ports, or of those given. A rising 'retries' is the\n"
		"first sign of a bad cable.\n"
		"\n"
		"Options:\n"
		"  --clear  show the counters, and zero them\n"
		"\n"
		"Examples:\n"
		"  iolink stats\n"
		"  iolink --json stats 0 | jq '.[0].retries'\n",
	.run = run,
};

REGISTER_VERB(stats_verb);
