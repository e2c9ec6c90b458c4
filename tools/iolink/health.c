// SPDX-License-Identifier: GPL-2.0
/* iolink health: whether devices are in order, by their own word and that of their ports. */
#include <stdio.h>

#include "details.h"
#include "profile.h"

struct health {
	const struct iolink_status *status;
	const struct iolink_iodd *iodd;
	struct json_object *object;
	const char *name; /* of the device's status */
	char *troubles;
	struct iolink_port *port;
	struct iolink_sensor *sensor; /* NULL if the device could not be asked */
};

/* Takes @text over. */
static void add_trouble(struct health *health, char *text)
{
	js_append(json_object_object_get(health->object, "troubles"), js_text(text));
	health->troubles = join_text(health->troubles, text);
}

static void ask_device(struct health *health)
{
	struct json_object *conditions = js_add(health->object, "conditions", js_array());
	uint8_t qualifier;
	uint16_t code;
	int value;

	if (!can_be_asked(health->status))
		return;
	health->port = iolink_port_open(context(), iolink_status_get_id(health->status), 0);
	health->sensor = health->port ? iolink_sensor_new(health->port) : NULL;
	if (!health->sensor || iolink_sensor_diagnose(health->sensor, 0)) {
		add_trouble(health, format_text("cannot be asked: %s", library_message()));
		return;
	}
	value = iolink_sensor_get_device_status(health->sensor);
	if (value >= 0)
		health->name = device_status_name(value);
	if (value > 0)
		add_trouble(health, format_text("status %s", health->name));
	for (size_t i = 0; !iolink_sensor_get_detail(health->sensor, i, &qualifier, &code); i++) {
		js_append(conditions, js_condition(qualifier, code, health->iodd));
		add_trouble(health,
			    format_text("0x%04x: %s", code,
					iolink_iodd_event_text(health->iodd, qualifier, code)));
	}
}

static bool is_told(const struct health *health, const struct iolink_event *fault)
{
	uint8_t qualifier;
	uint16_t code;

	for (size_t i = 0;
	     health->sensor && !iolink_sensor_get_detail(health->sensor, i, &qualifier, &code); i++)
		if (code == iolink_event_get_code(fault) &&
		    iolink_event_get_source(fault) == IOLINK_EVENT_FROM_DEVICE)
			return true;
	return false;
}

static void ask_port(struct health *health)
{
	const struct iolink_status *status = health->status;
	struct json_object *faults = js_add(health->object, "faults", js_array());
	enum iolink_state state = iolink_status_get_state(status);

	if (state != IOLINK_STATE_OPERATE && state != IOLINK_STATE_DIGITAL_IN &&
	    state != IOLINK_STATE_DIGITAL_OUT)
		add_trouble(health, describe_state(status));
	for (size_t i = 0; i < iolink_status_get_fault_count(status); i++) {
		const struct iolink_event *fault = iolink_status_get_fault(status, i);

		js_append(faults, js_event(js_object(), fault, health->iodd));
		if (!is_told(health, fault))
			add_trouble(health, describe_event(fault, health->iodd));
	}
}

/* Returns whether all is well. */
static bool examine(const struct iolink_status *status, struct table *table,
		    struct json_object *array)
{
	struct health health = { status, description_of(status), js_append(array, js_port(status)),
				 .name = "unknown" };
	bool well;

	js_enum(health.object, "state", IOLINK_ENUM_STATE, iolink_status_get_state(status));
	js_add(health.object, "troubles", js_array());
	ask_device(&health);
	ask_port(&health);
	well = !health.troubles;
	js_string(health.object, "health", health.name);
	js_bool(health.object, "ok", well);
	if (!json_output) {
		bool silent = !health.sensor || iolink_sensor_get_device_status(health.sensor) < 0;

		table_cell(table, "%s", iolink_status_get_name(status));
		table_cell(table, "%s", well ? "ok" : "trouble");
		if (well)
			table_cell(table, "%s", silent ? "the device gives no status" : "");
		else
			table_cell(table, "%s", health.troubles);
	}
	free(health.troubles);
	iolink_sensor_free(health.sensor);
	iolink_port_close(health.port);
	return well;
}

static int run(int argc, char **argv)
{
	static const struct option no_options[] = { {} };
	size_t examined = 0, troubled = 0;
	struct selection selection;
	struct json_object *array;
	struct table *table;

	next_described_option(argc, argv, no_options);
	select_ports(&selection, argc - optind, argv + optind);
	array = js_array();
	table = table_new(3);
	for (size_t i = 0; i < selection.count; i++) {
		const struct iolink_status *status = selection.ports[i];

		if (optind == argc && iolink_status_get_state(status) == IOLINK_STATE_OFF)
			continue;
		examined++;
		troubled += !examine(status, table, array);
	}
	table_print(table);
	js_finish(array);
	selection_free(&selection);
	if (!examined && !json_output)
		puts("No port is switched on.");
	fflush(stdout);
	if (troubled)
		return fail("trouble on %zu of %zu port%s", troubled, examined,
			    examined == 1 ? "" : "s");
	return EXIT_SUCCESS;
}

static const struct verb health_verb = {
	.name = "health",
	.summary = "whether devices are in order; fails if one is not",
	.help = "Usage: iolink health [PORTS...]\n"
		"\n"
		"Ask each device for its status. It is a failure if one reports anything, cannot\n"
		"be asked or is not operating, or if its port has a standing fault. Without PORTS\n"
		"it looks at all that are switched on.\n"
		"\n" DESCRIPTION_HELP "\n"
		"Examples:\n"
		"  iolink health\n"
		"  iolink health X1,X2 || echo 'call maintenance'\n"
		"  iolink --json health 0 | jq -r '.[].troubles[]'\n",
	.run = run,
};

REGISTER_VERB(health_verb);
