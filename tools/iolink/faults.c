// SPDX-License-Identifier: GPL-2.0
/* iolink faults: warnings and errors that have appeared and not yet disappeared. */
#include "description.h"

static void add_rows(struct table *table, const struct iolink_status *status)
{
	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++) {
		const struct iolink_event *fault = iolink_status_get_fault(status, i);
		char *text = describe_event(fault, description_of(status));
		char time[TIME_SIZE];

		table_cell(table, "%s", format_timestamp(time, iolink_event_get_time_ns(fault)));
		table_cell(table, "%s", iolink_status_get_name(status));
		table_cell(table, "%s", text);
		free(text);
	}
}

static void add_objects(struct json_object *array, const struct iolink_status *status)
{
	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++)
		js_append(array, js_event(js_port(status), iolink_status_get_fault(status, i),
					  description_of(status)));
}

static int run(int argc, char **argv)
{
	struct selection selection;
	struct json_object *array;
	struct table *table;

	next_option(argc, argv, NULL);
	select_ports(&selection, argc - optind, argv + optind);
	array = js_array();
	table = table_new(3);
	for (size_t i = 0; i < selection.count; i++) {
		const struct iolink_status *status = selection.ports[i];
		uint32_t dropped = iolink_status_get_faults_dropped(status);

		if (json_output)
			add_objects(array, status);
		else
			add_rows(table, status);
		if (dropped)
			notice("%s: %u more did not fit in the list",
			       iolink_status_get_name(status), dropped);
	}
	table_print(table);
	js_finish(array);
	selection_free(&selection);
	return EXIT_SUCCESS;
}

static const struct verb faults_verb = {
	.name = "faults",
	.summary = "standing warnings and errors of ports and devices",
	.help = "Usage: iolink faults [PORTS...]\n"
		"\n"
		"Show the warnings and errors that have appeared and not yet disappeared, each\n"
		"with the time when it did, in seconds since boot.\n"
		"\n"
		"Examples:\n"
		"  iolink faults\n"
		"  iolink --json faults 0 | jq -r '.[].text'\n",
	.run = run,
};

REGISTER_VERB(faults_verb);
