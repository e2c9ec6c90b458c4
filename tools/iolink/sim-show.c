// SPDX-License-Identifier: GPL-2.0
/* iolink sim list and iolink sim show */
#include <inttypes.h>
#include <string.h>

#include "sim.h"

#define PARAMETER_MAX 232

static uint64_t violation_count(struct json_object *device)
{
	struct json_object *violations = json_object_object_get(device, "violations");
	uint64_t sum = 0;

	if (!violations)
		return 0;
	json_object_object_foreach(violations, kind, count) {
		(void)kind;
		sum += json_object_get_uint64(count);
	}
	return sum;
}

static const char *cycle_text(char buffer[TIME_SIZE], struct json_object *device, const char *path)
{
	int64_t us = sim_number(device, path);

	return us ? format_time(buffer, us * NSEC_PER_USEC) : "-";
}

static void print_list(struct json_object *devices)
{
	static const char *const heads[] = { "PORT", "WIRE",  "PID",  "VENDOR",	   "DEVICE",
					     "RATE", "CYCLE", "MODE", "VIOLATIONS" };
	struct table *table = table_new(ARRAY_SIZE(heads));
	char time[TIME_SIZE];

	for (size_t i = 0; i < ARRAY_SIZE(heads); i++)
		table_cell(table, "%s", heads[i]);
	for (size_t i = 0; i < json_object_array_length(devices); i++) {
		struct json_object *device = json_object_array_get_idx(devices, i);

		table_cell(table, "%s", sim_text(device, "/name"));
		table_cell(table, "%s", sim_text(device, "/wire"));
		if (sim_number(device, "/foreign")) {
			for (size_t column = 2; column < ARRAY_SIZE(heads); column++)
				table_cell(table, "-");
			continue;
		}
		table_cell(table, "%s", sim_text(device, "/pid"));
		table_cell(table, "%s", sim_text(device, "/vendor_id"));
		table_cell(table, "%s", sim_text(device, "/device_id"));
		table_cell(table, "%s", sim_text(device, "/rate"));
		table_cell(table, "%s", cycle_text(time, device, "/cycle_us"));
		table_cell(table, "%s", sim_text(device, "/mode"));
		table_cell(table, "%" PRIu64, violation_count(device));
	}
	table_print(table);
}

static bool collect(const struct sim_port *port, struct json_object *devices)
{
	struct json_object *device;
	enum sim_occupant occupant;
	int fd;

	occupant = sim_connect(port, &fd);
	if (occupant == SIM_EMPTY || occupant == SIM_UNKNOWN)
		return occupant == SIM_EMPTY;
	device = occupant == SIM_DEVICE ? sim_exchange(port, fd, "show", NULL, 0) :
					  sim_port_json(port);
	if (!device)
		return false;
	js_bool(device, "foreign", occupant == SIM_FOREIGN);
	json_object_object_del(device, "parameters");
	js_append(devices, device);
	return true;
}

static int run_list(int argc, char **argv)
{
	struct json_object *devices;
	int result = EXIT_SUCCESS;
	struct sim_port *ports;
	size_t count;

	next_option(argc, argv, NULL);
	no_more_operands(argc, argv);
	ports = sim_select_ports(0, NULL, &count);

	devices = js_array();
	for (size_t i = 0; i < count; i++)
		if (!collect(&ports[i], devices))
			result = EXIT_FAILURE;
	free(ports);

	if (json_output) {
		js_print(devices);
	} else {
		print_list(devices);
		json_object_put(devices);
	}
	return result;
}

/* Rows for the members of an object, under one title. */
static void add_members(struct table *table, const char *title, struct json_object *members)
{
	if (!members || !json_object_object_length(members)) {
		table_cell(table, "%s", title);
		table_cell(table, "none");
		return;
	}
	json_object_object_foreach(members, key, value) {
		table_cell(table, "%s", title);
		table_cell(table, "%s %s", key, json_object_get_string(value));
		title = "";
	}
}

static void add_data(struct table *table, const char *title, struct json_object *data)
{
	const char *octets = sim_text(data, "/data"), *source = sim_text(data, "/source");

	table_cell(table, "%s", title);
	if (*octets)
		table_cell(table, "%s, %s%s%s", octets,
			   sim_number(data, "/valid") ? "valid" : "invalid", *source ? ", " : "",
			   source);
	else
		table_cell(table, "none");
}

static void add_conditions(struct table *table, struct json_object *conditions)
{
	for (size_t i = 0; conditions && i < json_object_array_length(conditions); i++) {
		struct json_object *event = json_object_array_get_idx(conditions, i);
		uint8_t qualifier = sim_number(event, "/qualifier");
		uint16_t code = sim_number(event, "/code");

		table_cell(table, "%s", i ? "" : "Conditions");
		table_cell(table, "0x%04x %s: %s", code, iolink_qualifier_text(qualifier),
			   iolink_event_code_text(qualifier, code));
	}
}

static void add_parameters(struct table *table, struct json_object *parameters)
{
	for (size_t i = 0; parameters && i < json_object_array_length(parameters); i++) {
		struct json_object *parameter = json_object_array_get_idx(parameters, i);
		const char *hex = sim_text(parameter, "/data");
		const char *name = sim_text(parameter, "/name"),
			   *shown = sim_text(parameter, "/text");
		char text[PARAMETER_MAX + 1] = "";
		size_t len = *hex ? parse_hex("data", hex, (uint8_t *)text, PARAMETER_MAX) : 0;
		/* Two printable octets are more likely a number. */
		bool is_text = len > 2 && text_is_printable(text, len);
		const char *quote = is_text ? "\"" : "";

		table_cell(table, "%s", i ? "" : "Parameters");
		if (*name) {
			table_cell(table, "0x%04x %s %s: %s", (int)sim_number(parameter, "/index"),
				   sim_number(parameter, "/writable") ? "rw" : "ro", name,
				   *shown ? shown : hex);
			continue;
		}
		table_cell(table, "0x%04x.%d %s%s%s%s%s", (int)sim_number(parameter, "/index"),
			   (int)sim_number(parameter, "/subindex"),
			   sim_number(parameter, "/writable") ? "rw" : "ro", len ? " " : "", quote,
			   is_text ? text : hex, quote);
	}
}

static void print_device(struct json_object *device)
{
	struct table *table = table_new(2);
	char least[TIME_SIZE], cycle[TIME_SIZE];

	table_cell(table, "Port");
	table_cell(table, "%s, wire %s, process %s", sim_text(device, "/name"),
		   sim_text(device, "/wire"), sim_text(device, "/pid"));
	table_cell(table, "Device");
	table_cell(table, "vendor %s, device %s, revision %s, %s", sim_text(device, "/vendor_id"),
		   sim_text(device, "/device_id"), sim_text(device, "/revision"),
		   sim_text(device, "/rate"));
	table_cell(table, "Mode");
	table_cell(table, "%s", sim_text(device, "/mode"));
	table_cell(table, "Cycle");
	table_cell(table, "%s, shortest %s", cycle_text(cycle, device, "/cycle_us"),
		   cycle_text(least, device, "/min_cycle_us"));
	add_data(table, "Input", json_object_object_get(device, "input"));
	add_data(table, "Output", json_object_object_get(device, "output"));
	add_members(table, "Values", json_object_object_get(device, "values"));
	add_conditions(table, json_object_object_get(device, "conditions"));
	add_parameters(table, json_object_object_get(device, "parameters"));
	add_members(table, "Storage", json_object_object_get(device, "storage"));
	add_members(table, "Counters", json_object_object_get(device, "counters"));
	add_members(table, "Violations", json_object_object_get(device, "violations"));
	table_print(table);
}

static int run_show(int argc, char **argv)
{
	struct json_object *device;
	struct sim_port port;
	const char *name;

	next_option(argc, argv, NULL);
	name = next_operand(argc, argv, "the port");
	no_more_operands(argc, argv);
	sim_find_port(name, &port);
	device = sim_request(&port, "show", NULL, 0);
	if (!device)
		return EXIT_FAILURE;

	if (json_output) {
		js_print(device);
	} else {
		print_device(device);
		json_object_put(device);
	}
	return EXIT_SUCCESS;
}

const struct verb sim_list = {
	.name = "list",
	.help = "Usage: iolink sim list\n"
		"\n"
		"List the simulated devices that are plugged in. A wire that some other program\n"
		"serves has dashes. VIOLATIONS counts the messages that broke the protocol.\n"
		"\n"
		"Examples:\n"
		"  iolink sim list\n"
		"  iolink --json sim list | jq '.[].port'\n",
	.run = run_list,
};

const struct verb sim_show = {
	.name = "show",
	.help = "Usage: iolink sim show PORT\n"
		"\n"
		"Show a simulated device from the inside: its mode, the outputs that it has\n"
		"received and whether it acts on them, its values, parameters and counters, and\n"
		"the ways in which messages broke the protocol.\n"
		"\n"
		"Examples:\n"
		"  iolink sim show 0\n"
		"  iolink --json sim show 0 | jq .output\n",
	.run = run_show,
};
