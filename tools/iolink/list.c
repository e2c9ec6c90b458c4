// SPDX-License-Identifier: GPL-2.0
/* iolink list: one line for each port. */
#include "port.h"

static void add_row(struct table *table, const struct iolink_status *status)
{
	uint32_t mode = iolink_config_get(iolink_status_get_config(status), IOLINK_KEY_MODE);
	const struct iolink_device *device = iolink_status_get_device(status);
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	const char *label = iolink_status_get_label(status);
	size_t faults = iolink_status_get_fault_count(status);
	char *reason = describe_reason(status);
	char cycle[TIME_SIZE] = "-";

	table_cell(table, "%u", iolink_status_get_id(status));
	table_cell(table, "%s", label ? label : "-");
	table_cell(table, "%s", iolink_enum_name(IOLINK_ENUM_MODE, mode));
	table_cell(table, "%s",
		   iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status)));
	if (device) {
		table_cell(table, "%u", iolink_device_get_vendor_id(device));
		table_cell(table, "%u", iolink_device_get_device_id(device));
		table_cell(table, "%s",
			   iolink_enum_name(IOLINK_ENUM_RATE, iolink_device_get_rate(device)));
	} else {
		for (int i = 0; i < 3; i++)
			table_cell(table, "-");
	}
	if (timing)
		format_time(cycle, iolink_timing_get_cycle_us(timing) * NSEC_PER_USEC);
	table_cell(table, "%s", cycle);
	if (*reason || !faults)
		table_cell(table, "%s", reason);
	else
		table_cell(table, "%zu standing fault%s", faults, faults == 1 ? "" : "s");
	free(reason);
}

static void print_table(const struct selection *selection)
{
	static const char *const heads[] = { "PORT",   "LABEL", "MODE",	 "STATE", "VENDOR",
					     "DEVICE", "RATE",	"CYCLE", "NOTE" };
	struct table *table = table_with_heads(heads, ARRAY_SIZE(heads));

	for (size_t i = 0; i < selection->count; i++)
		add_row(table, selection->ports[i]);
	table_print(table);
}

static int run(int argc, char **argv)
{
	struct selection selection;

	next_option(argc, argv, NULL);
	select_ports(&selection, argc - optind, argv + optind);
	if (json_output) {
		struct json_object *array = js_array();

		for (size_t i = 0; i < selection.count; i++)
			js_append(array, js_summary(selection.ports[i]));
		js_print(array);
	} else if (selection.count) {
		print_table(&selection);
	} else {
		notice("there are no ports: no transceiver driver has found a chip");
	}
	selection_free(&selection);
	return EXIT_SUCCESS;
}

static const struct verb list_verb = {
	.name = "list",
	.summary = "ports, their state and their devices",
	.help = "Usage: iolink list [PORTS...]\n"
		"\n"
		"Show the ports, or those given: mode, state, device, rate and cycle, and why a\n"
		"port is not operating.\n"
		"\n"
		"Examples:\n"
		"  iolink list\n"
		"  iolink list X1 X2\n"
		"  iolink --json list | jq '.[] | select(.state != \"operate\") | .reason'\n",
	.run = run,
};

REGISTER_VERB(list_verb);
