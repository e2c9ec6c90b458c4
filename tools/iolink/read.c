// SPDX-License-Identifier: GPL-2.0
/* iolink read: one parameter of a device. */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "profile.h"
#include "value.h"

static int show(struct parameter_request *request, const struct value *value)
{
	char hex[HEX_SIZE(IOLINK_ISDU_MAX)], *text;

	if (!value_fits(value, request->type)) {
		if (request->type_given)
			return fail("%s takes %zu octets, but the device has sent %zu (%s)",
				    request->type->name, request->type->len, value->len,
				    format_hex(hex, value->data, value->len));
		notice("the standard gives this parameter %zu octets, the device %zu; showing them",
		       request->type->len, value->len);
		request->type = value_type_find("hex");
	}
	if (json_output) {
		js_print(js_parameter(request, value));
		return EXIT_SUCCESS;
	}
	text = value_format(value, request->type);
	puts(text);
	free(text);
	return EXIT_SUCCESS;
}

/* Returns false if the device's profile does not explain the value. */
static bool show_by_profile(const struct parameter_request *request, const struct value *value)
{
	struct iolink_record *record = NULL;
	struct iolink_sensor *sensor;
	bool shown = false;

	if (request->type_given || request->subindex || !is_profile_index(request->index))
		return false;
	sensor = sensor_discover(request->port, request->timeout_ns);
	if (sensor)
		record = iolink_profile_new_parameter(iolink_sensor_get_profile(sensor),
						      request->index);
	if (record && iolink_record_decode(record, value->data, value->len, true)) {
		notice("showing octets: %s", library_message());
	} else if (record) {
		struct json_object *object = js_parameter(request, value);

		show_record(object, record);
		js_finish(object);
		shown = true;
	}
	iolink_record_free(record);
	iolink_sensor_free(sensor);
	return shown;
}

static int read_octets(struct parameter_request *request)
{
	struct value value;
	int len;

	parameter_open(request, 0);
	len = iolink_port_read_parameter(request->port, request->index, request->subindex,
					 value.data, sizeof(value.data), request->timeout_ns);
	if (len < 0)
		return fail_library();
	value.len = len;
	return show_by_profile(request, &value) ? EXIT_SUCCESS : show(request, &value);
}

static void print_described(const struct parameter_request *request, const struct items *items)
{
	struct table *table;
	size_t standing = 0;

	if (request->index != INDEX_DETAILED_STATUS) {
		print_items("", items);
		return;
	}
	table = table_new(1);
	for (size_t i = 0; i < items->count; i++) {
		if (!strcmp(items->list[i].shown, NO_EVENT))
			continue;
		table_cell(table, "%s", items->list[i].shown);
		standing++;
	}
	if (!standing)
		table_cell(table, "none");
	table_print(table);
}

static int read_described(struct parameter_request *request)
{
	struct iolink_layout *layout = iolink_binding_read_variable(request->binding,
								    request->variable,
								    request->subindex);
	struct items items = {};

	if (!layout && errno == EMSGSIZE && request->addressed) {
		notice("%s; reading it without", library_message());
		return read_octets(request);
	}
	if (!layout)
		return fail_library();
	js_finish(js_described(request, layout, &items));
	if (!json_output && items.count == 1) {
		char *text = text_escape(items.list->shown, strlen(items.list->shown));

		puts(text);
		free(text);
	} else if (!json_output) {
		print_described(request, &items);
	}
	items_clear(&items);
	iolink_layout_free(layout);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct parameter_request request;
	int result;

	if (!parameter_parse(&request, argc, argv))
		return EXIT_SUCCESS;
	no_more_operands(argc, argv);

	parameter_resolve(&request, false);
	if (request.variable && !request.type_given)
		result = read_described(&request);
	else
		result = read_octets(&request);
	parameter_close(&request);
	return result;
}

static const struct verb read_verb = {
	.name = "read",
	.summary = "read a parameter of a device",
	.help = "Usage: iolink read PORT PARAMETER [OPTION]...\n"
		"\n" PARAMETER_HELP "\n"
		"Examples:\n"
		"  iolink read 0 'Switch point'\n"
		"  iolink read 0 0x12                the product name\n"
		"  iolink read X1 serial-number\n"
		"  iolink read 0 60.1 --type s16     subindex 1 of index 60, as a number\n"
		"  iolink read 0 SSC1.1Param         of a smart sensor with no description\n"
		"  iolink read 0 page1\n",
	.run = run,
};

REGISTER_VERB(read_verb);
