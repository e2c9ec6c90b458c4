// SPDX-License-Identifier: GPL-2.0
/* iolink controller: the transceiver chips, and what their ports share. */
#include <string.h>

#include "port.h"

static struct json_object *js_controller(const struct iolink_controller *controller)
{
	struct json_object *object = js_object();

	js_uint(object, "controller", iolink_controller_get_id(controller));
	js_string(object, "name", iolink_controller_get_name(controller));
	js_string(object, "driver", iolink_controller_get_driver(controller));
	js_string(object, "model", iolink_controller_get_model(controller));
	js_uint(object, "port_count", iolink_controller_get_port_count(controller));
	js_enum(object, "reason", IOLINK_ENUM_REASON, iolink_controller_get_reason(controller));
	js_string(object, "bus", iolink_controller_get_bus_name(controller));
	js_uint(object, "bus_load_permille", iolink_controller_get_bus_load(controller));
	js_add(object, "config", js_settings(iolink_controller_get_config(controller)));
	return object;
}

static void add_text(struct table *table, const char *text)
{
	table_cell(table, "%s", text && *text ? text : "-");
}

static void add_row(struct table *table, const struct iolink_controller *controller)
{
	static const enum iolink_key keys[] = { IOLINK_KEY_CQ_LIMIT_MA, IOLINK_KEY_CQ_BLANKING_US,
						IOLINK_KEY_CQ_RETRY_MS };
	const struct iolink_config *config = iolink_controller_get_config(controller);
	enum iolink_reason reason = iolink_controller_get_reason(controller);

	table_cell(table, "%u", iolink_controller_get_id(controller));
	add_text(table, iolink_controller_get_name(controller));
	add_text(table, iolink_controller_get_model(controller));
	table_cell(table, "%u", iolink_controller_get_port_count(controller));
	add_text(table, iolink_controller_get_bus_name(controller));
	table_cell(table, "%.1f %%", iolink_controller_get_bus_load(controller) / 10.0);
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		char value[IOLINK_VALUE_SIZE] = "";

		if (iolink_config_has(config, keys[i]))
			iolink_config_get_text(config, keys[i], value, sizeof(value));
		add_text(table, value);
	}
	table_cell(table, "%s", reason ? iolink_enum_text(IOLINK_ENUM_REASON, reason) : "");
}

static struct iolink_controller_list *list_controllers(void)
{
	struct iolink_controller_list *list = iolink_list_controllers(context());

	if (!list)
		die_library();
	return list;
}

static int show(void)
{
	static const char *const heads[] = {
		"ID",	"NAME",	    "MODEL",	   "PORTS",    "BUS",
		"LOAD", "CQ-LIMIT", "CQ-BLANKING", "CQ-RETRY", "NOTE"
	};
	struct iolink_controller_list *list = list_controllers();
	size_t count = iolink_controller_list_get_count(list);

	if (json_output) {
		struct json_object *array = js_array();

		for (size_t i = 0; i < count; i++)
			js_append(array, js_controller(iolink_controller_list_get(list, i)));
		js_print(array);
	} else {
		struct table *table = table_with_heads(heads, ARRAY_SIZE(heads));

		for (size_t i = 0; i < count; i++)
			add_row(table, iolink_controller_list_get(list, i));
		table_print(table);
	}
	iolink_controller_list_free(list);
	return EXIT_SUCCESS;
}

static uint32_t find_controller(const char *text)
{
	struct iolink_controller_list *list = list_controllers();
	bool found = false;
	uint32_t id = 0, number;
	bool numeric = !iolink_parse_number(NULL, text, UINT32_MAX, &number);

	for (size_t i = 0; !found && i < iolink_controller_list_get_count(list); i++) {
		const struct iolink_controller *controller = iolink_controller_list_get(list, i);

		id = iolink_controller_get_id(controller);
		found = numeric ? id == number :
				  !strcmp(iolink_controller_get_name(controller), text);
	}
	iolink_controller_list_free(list);
	if (!found)
		exit(fail("there is no controller '%s'", text));
	return id;
}

static int configure(int argc, char **argv)
{
	const char *name = next_operand(argc, argv, "the controller");
	struct iolink_config *config = parse_settings(argc, argv, true);
	uint32_t id = find_controller(name);
	struct iolink_controller *controller;
	int refused;

	refused = iolink_configure_controller(context(), id, config);
	iolink_config_free(config);
	if (refused)
		return fail_library();
	controller = iolink_read_controller(context(), id);
	if (!controller)
		return fail_library();
	js_finish(js_controller(controller));
	iolink_controller_free(controller);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { "keys", no_argument, NULL, 1 }, {} };
	const char *command;
	bool keys = false;

	while (next_option(argc, argv, options) != -1)
		keys = true;
	command = optind < argc ? argv[optind++] : "list";
	if (strcmp(command, "list") != 0 && strcmp(command, "set") != 0)
		usage_error("'%s' is neither list nor set", command);
	if (!keys && !strcmp(command, "set"))
		return configure(argc, argv);
	no_more_operands(argc, argv);
	if (!keys)
		return show();
	print_keys(true);
	return EXIT_SUCCESS;
}

static const struct verb controller_verb = {
	.name = "controller",
	.summary = "transceiver chips: bus load and C/Q current limit",
	.help = "Usage: iolink controller [list]\n"
		"       iolink controller set CONTROLLER KEY VALUE [KEY VALUE]...\n"
		"\n"
		"Show the transceiver chips, or change what the ports of one share. A CONTROLLER\n"
		"is a number (0) or a name (spi0.0). A change needs CAP_NET_ADMIN.\n"
		"\n"
		"Keys:\n"
		"  cq-limit     current limit of the C/Q drivers in mA, lowered to a step\n"
		"  cq-blanking  overload TIME that C/Q tolerates, raised to a step\n"
		"  cq-retry     off TIME after an overload, raised to a step\n"
		"\n"
		"Options:\n"
		"  --keys  list the keys\n"
		"\n"
		"Examples:\n"
		"  iolink controller\n"
		"  iolink controller set spi0.0 cq-limit 200\n",
	.run = run,
};

REGISTER_VERB(controller_verb);
