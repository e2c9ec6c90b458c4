// SPDX-License-Identifier: GPL-2.0
/* Which parameter of which port "read" and "write" mean. */
#include <ctype.h>
#include <fnmatch.h>
#include <string.h>

#include "iodd.h"
#include "profile.h"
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
	{ INDEX_PRODUCT_ID, "product-id", "text" },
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

static void print_described_names(const char *port)
{
	struct iolink_status *status = port_status(port_find(port));
	const struct iolink_iodd *iodd = description_of(status);

	if (iodd)
		print_variables(iodd);
	else
		print_names();
	iolink_status_free(status);
}

/* Names may begin with a digit, as in "2nd switch point". */
static bool is_index(const char *text)
{
	bool hex = !strncasecmp(text, "0x", 2);

	return !text[strspn(text, hex ? "0123456789abcdefABCDEFxX." : "0123456789.-")];
}

static void parse_address(struct parameter_request *request, const char *text)
{
	const char *dot = strchrnul(text, '.');
	size_t len = dot - text;

	if (is_index(text)) {
		request->addressed = true;
		parse_index(text, &request->index, &request->subindex);
		return;
	}
	for (size_t i = 0; i < ARRAY_SIZE(standard); i++) {
		if (strlen(standard[i].name) != len ||
		    strncasecmp(standard[i].name, text, len) != 0 ||
		    (*dot && !isdigit((unsigned char)dot[1])))
			continue;
		request->addressed = true;
		request->standard_name = true;
		request->index = standard[i].index;
		request->subindex = *dot ? parse_number("subindex", dot + 1, 0, UINT8_MAX) : 0;
		return;
	}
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
	while ((option = next_described_option(argc, argv, options)) != -1) {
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
		const char *port = optind < argc ? argv[optind++] : NULL;

		no_more_operands(argc, argv);
		if (port)
			print_described_names(port);
		else
			print_names();
		return false;
	}

	request->port_name = next_operand(argc, argv, "the port");
	request->name = next_operand(argc, argv, "the parameter");
	parse_address(request, request->name);
	request->type_given = request->type;
	if (!request->type)
		request->type = value_type_find(standard_type(request));
	return true;
}

static void find_by_name(struct parameter_request *request, const struct iolink_iodd *iodd)
{
	request->variable = iolink_iodd_find_variable(context(), iodd, request->name,
						      &request->subindex);
	if (!request->variable)
		die_library();
	request->index = iolink_variable_get_index(request->variable);
	if (request->type_given && request->subindex &&
	    iolink_variable_get_flags(request->variable) & IOLINK_VARIABLE_OVERLAY)
		exit(fail(
			"'%s' has no octets of its own; give page2.N, or leave --raw and --type out",
			request->name));
}

static void find_by_index(struct parameter_request *request, const struct iolink_iodd *iodd)
{
	const struct iolink_variable *variable = iolink_iodd_find_index(iodd, request->index);
	struct iolink_layout *layout;

	/* The subindexes of page2, and those of octets by request, are the octets of the page. */
	if (!variable || request->index == INDEX_DATA_STORAGE ||
	    (request->index <= 1 && (request->standard_name || request->type_given)))
		return;
	/* A device may have subindexes that its description does not tell of. */
	layout = iolink_layout_new_variable(NULL, variable, request->subindex, NULL);
	if (layout)
		request->variable = variable;
	iolink_layout_free(layout);
}

/* By the specification's name, as "SSC1.1Param". Only such a name makes it ask the device. */
static void find_in_profile(struct parameter_request *request)
{
	const struct iolink_profile *profile;
	const struct iolink_object *object;
	struct iolink_sensor *sensor;

	if (fnmatch("@(SSC|MDC|Teach)*", request->name, FNM_EXTMATCH | FNM_CASEFOLD))
		return;
	sensor = sensor_discover(request->port, request->timeout_ns);
	if (!sensor)
		return;
	profile = iolink_sensor_get_profile(sensor);
	for (size_t i = 0; (object = iolink_profile_get_object(profile, i)); i++) {
		if (strcasecmp(iolink_object_get_name(object), request->name) != 0)
			continue;
		request->addressed = true;
		request->index = iolink_object_get_index(object);
		if (!request->generation)
			request->generation = iolink_sensor_get_generation(sensor);
	}
	iolink_sensor_free(sensor);
}

void parameter_resolve(struct parameter_request *request, bool writes)
{
	uint32_t id;

	/* With an index, what is wrong with the value is told before what is wrong with the port. */
	if (!iolink_find_port(context(), request->port_name, &id))
		request->port = iolink_port_open(context(), id, writes ? IOLINK_OPEN_WRITE : 0);
	if (!request->port && (!request->addressed || description_options.source))
		die_library();
	if (request->port)
		request->binding = description_bind(request->port, writes);
	if (request->port && !request->binding && !request->addressed)
		find_in_profile(request);
	if (!request->binding && !request->addressed) {
		char *need =
			format_text("unknown parameter '%s': a name that --names does not list",
				    request->name);

		fail_undescribed(id, need);
		free(need);
		exit(EXIT_USAGE);
	}
	if (!request->binding)
		return;

	if (request->generation &&
	    request->generation != iolink_binding_get_generation(request->binding))
		exit(fail("iolink%u: the link has generation %u, not %u", id,
			  iolink_binding_get_generation(request->binding), request->generation));
	request->generation = iolink_binding_get_generation(request->binding);
	iolink_binding_set_timeout(request->binding, request->timeout_ns);
	if (request->addressed)
		find_by_index(request, iolink_binding_get_iodd(request->binding));
	else
		find_by_name(request, iolink_binding_get_iodd(request->binding));
}

void parameter_close(struct parameter_request *request)
{
	iolink_binding_free(request->binding);
	iolink_port_close(request->port);
	request->binding = NULL;
	request->port = NULL;
}

void parameter_open(struct parameter_request *request, unsigned int flags)
{
	/* This index belongs to the holder of the parameter lock. */
	bool lock = request->index == INDEX_DATA_STORAGE;

	if (lock)
		parameter_close(request);
	if (!request->port)
		request->port = port_open(port_find(request->port_name),
					  lock ? IOLINK_OPEN_WRITE : flags);
	if (lock && iolink_port_claim(request->port, IOLINK_CLAIM_PARAMETERS))
		die_library();
	iolink_port_pin_requests(request->port, request->generation);
}

static struct json_object *js_address(const struct parameter_request *request, const uint8_t *data,
				      size_t len)
{
	struct json_object *object = js_object();

	js_uint(object, "port", iolink_port_get_id(request->port));
	js_uint(object, "index", request->index);
	js_uint(object, "subindex", request->subindex);
	js_hex(object, "data", data, len);
	return object;
}

struct json_object *js_parameter(const struct parameter_request *request, const struct value *value)
{
	struct json_object *object = js_address(request, value->data, value->len);
	enum value_kind kind = request->type->kind;

	if (kind != VALUE_OCTETS)
		js_value(object, kind == VALUE_TEXT ? "text" : "value", value, request->type);
	js_add(object, "items", js_array());
	return object;
}

static void js_copy(struct json_object *to, const char *key, struct json_object *from,
		    const char *from_key)
{
	struct json_object *value = json_object_object_get(from, from_key);

	if (value)
		js_add(to, key, json_object_get(value));
}

struct json_object *js_described(const struct parameter_request *request,
				 struct iolink_layout *layout, struct items *items)
{
	size_t len;
	const uint8_t *data = iolink_layout_get_data(layout, &len);
	struct json_object *object = js_address(request, data, len);

	items_add_variable(items, layout, iolink_binding_get_iodd(request->binding),
			   request->variable);
	js_string(object, "id", iolink_variable_get_id(request->variable));
	js_string(object, "name", iolink_variable_get_name(request->variable));
	/* Scripts find a standard text or number in the same place, with a description or not. */
	if (items->count == 1 && items->list->json) {
		enum iolink_type type = iolink_item_get_type(iolink_layout_get_item(layout, 0));

		js_copy(object, "text", items->list->json,
			type == IOLINK_TYPE_STRING ? "raw" : "text");
		js_copy(object, "value", items->list->json,
			request->type->kind == VALUE_UNSIGNED ? "raw" : "value");
		js_copy(object, "unit", items->list->json, "unit");
	}
	js_add(object, "items", js_items(items));
	return object;
}
