// SPDX-License-Identifier: GPL-2.0
/* Which parameter of which port "read" and "write" mean. */
#include <ctype.h>
#include <string.h>

#include "value.h"

enum {
	OPTION_RAW = 1,
	OPTION_TYPE,
	OPTION_TIMEOUT,
	OPTION_GENERATION,
	OPTION_NAMES
};

static const struct standard_parameter standard[] = {
	{ 0x00, "page1", "hex" },
	{ 0x01, "page2", "hex" },
	{ 0x02, "system-command", "hex" },
	{ INDEX_DATA_STORAGE, "data-storage", "hex" },
	{ 0x0c, "access-locks", "hex" },
	{ INDEX_PROFILES, "profiles", "hex" },
	{ 0x0e, "pdin-descriptor", "hex" },
	{ 0x0f, "pdout-descriptor", "hex" },
	{ 0x10, "vendor-name", "text" },
	{ 0x11, "vendor-text", "text" },
	{ 0x12, "product-name", "text" },
	{ 0x13, "product-id", "text" },
	{ 0x14, "product-text", "text" },
	{ 0x15, "serial-number", "text" },
	{ 0x16, "hardware-revision", "text" },
	{ 0x17, "firmware-revision", "text" },
	{ 0x18, "application-tag", "text" },
	{ 0x19, "function-tag", "text" },
	{ 0x1a, "location-tag", "text" },
	{ 0x1b, "product-uri", "text" },
	{ 0x20, "error-count", "u16" },
	{ INDEX_DEVICE_STATUS, "device-status", "u8" },
	{ INDEX_DETAILED_STATUS, "detailed-device-status", "hex" },
	{ 0x28, "pdin", "hex" },
	{ 0x29, "pdout", "hex" },
};

const struct standard_parameter *standard_parameter(size_t position)
{
	return position < ARRAY_SIZE(standard) ? &standard[position] : NULL;
}

static void print_names(void)
{
	struct json_object *array = js_array();
	struct table *table = table_new(3);

	for (size_t i = 0; i < ARRAY_SIZE(standard); i++) {
		if (json_output) {
			struct json_object *object = js_append(array, js_object());

			js_uint(object, "index", standard[i].index);
			js_string(object, "name", standard[i].name);
			js_string(object, "type", standard[i].type);
		} else {
			table_cell(table, "0x%02x", standard[i].index);
			table_cell(table, "%s", standard[i].name);
			table_cell(table, "%s", standard[i].type);
		}
	}
	table_print(table);
	js_finish(array);
}

static void parse_address(struct parameter_request *request, const char *text)
{
	const char *dot = strchrnul(text, '.');
	size_t len = dot - text;

	if (!isalpha((unsigned char)*text)) {
		parse_index(text, &request->index, &request->subindex);
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(standard); i++) {
		if (strlen(standard[i].name) != len ||
		    strncasecmp(standard[i].name, text, len) != 0)
			continue;
		request->index = standard[i].index;
		request->subindex = *dot ? parse_number("subindex", dot + 1, 0, UINT8_MAX) : 0;
		return;
	}
	usage_error("unknown parameter '%s'; --names lists them", text);
}

static const char *standard_type(const struct parameter_request *request)
{
	for (size_t i = 0; !request->subindex && i < ARRAY_SIZE(standard); i++)
		if (standard[i].index == request->index)
			return standard[i].type;
	return "hex";
}

bool parameter_parse(struct parameter_request *request, int argc, char **argv)
{
	static const struct option options[] = {
		{ "raw", no_argument, NULL, OPTION_RAW },
		{ "type", required_argument, NULL, OPTION_TYPE },
		{ "timeout", required_argument, NULL, OPTION_TIMEOUT },
		{ "generation", required_argument, NULL, OPTION_GENERATION },
		{ "names", no_argument, NULL, OPTION_NAMES },
		{}
	};
	bool names = false;
	int option;

	/* The port's own ISDU timeout ends a request that the device does not answer. */
	*request = (struct parameter_request){ .timeout_ns = IOLINK_FOREVER };
	while ((option = next_option(argc, argv, options)) != -1) {
		if (option == OPTION_TIMEOUT)
			request->timeout_ns = (int64_t)parse_time("--timeout", optarg,
								  NSEC_PER_MSEC, TIME_MAX_NS);
		else if (option == OPTION_GENERATION)
			request->generation = parse_number("--generation", optarg, 1, UINT32_MAX);
		else if (option == OPTION_NAMES)
			names = true;
		else if (request->type)
			usage_error("give only one --raw or --type");
		else
			request->type = value_type_find(option == OPTION_RAW ? "hex" : optarg);
	}
	if (names) {
		no_more_operands(argc, argv);
		print_names();
		return false;
	}

	request->port = next_operand(argc, argv, "the port");
	parse_address(request, next_operand(argc, argv, "the parameter"));
	request->type_given = request->type;
	if (!request->type)
		request->type = value_type_find(standard_type(request));
	return true;
}

struct iolink_port *parameter_open(const struct parameter_request *request, unsigned int flags)
{
	/* This index belongs to the holder of the parameter lock. */
	bool lock = request->index == INDEX_DATA_STORAGE;
	struct iolink_port *port;

	port = port_open(port_find(request->port), lock ? IOLINK_OPEN_WRITE : flags);
	if (lock && iolink_port_claim(port, IOLINK_CLAIM_PARAMETERS))
		die_library();
	iolink_port_pin_requests(port, request->generation);
	return port;
}

struct json_object *js_parameter(const struct parameter_request *request, uint32_t id,
				 const struct value *value)
{
	struct json_object *object = js_object();
	enum value_kind kind = request->type->kind;

	js_uint(object, "port", id);
	js_uint(object, "index", request->index);
	js_uint(object, "subindex", request->subindex);
	js_hex(object, "data", value->data, value->len);
	if (kind != VALUE_OCTETS)
		js_value(object, kind == VALUE_TEXT ? "text" : "value", value, request->type);
	js_add(object, "items", js_array());
	return object;
}
