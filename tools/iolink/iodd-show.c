// SPDX-License-Identifier: GPL-2.0
/* iolink iodd show: what a description says of its device. */
#include <stdio.h>
#include <string.h>

#include "iodd.h"

#define WIRES_MAX 9
/* Columns of allowed values in the table; JSON and a refused write have them all. */
#define ALLOWED_WIDTH 72

static const char *const feature_names[] = {
	"isdu",
	"sio",
	"block-parameter",
	"data-storage",
	"lock-parameter",
	"lock-data-storage",
	"lock-local-parameter",
	"lock-local-interface",
	"v1.0-compatible",
};

const char *stamp_name(enum iolink_stamp stamp)
{
	static const char *const names[] = { "unchecked", "ok", "converted", "wrong", "missing" };

	return stamp < ARRAY_SIZE(names) ? names[stamp] : "unknown";
}

const char *access_name(uint32_t access)
{
	if (!(access & IOLINK_ACCESS_WRITE))
		return "ro";
	return access & IOLINK_ACCESS_READ ? "rw" : "wo";
}

static const char *revision_name(const struct iolink_iodd *iodd)
{
	return iolink_iodd_get_revision(iodd) == 0x10 ? "1.0" : "1.1";
}

struct json_object *js_description(struct json_object *object, const struct iolink_iodd *iodd)
{
	static const char *const keys[] = {
		[IOLINK_IODD_PATH] = "path",
		[IOLINK_IODD_SCHEMA] = "schema",
		[IOLINK_IODD_VERSION] = "version",
		[IOLINK_IODD_RELEASE_DATE] = "release_date",
		[IOLINK_IODD_LANGUAGE] = "language",
		[IOLINK_IODD_VENDOR_NAME] = "vendor_name",
		[IOLINK_IODD_VENDOR_URL] = "vendor_url",
		[IOLINK_IODD_VENDOR_LOGO] = "vendor_logo",
		[IOLINK_IODD_DEVICE_NAME] = "device_name",
		[IOLINK_IODD_DEVICE_FAMILY] = "device_family",
	};

	js_uint(object, "vendor_id", iolink_iodd_get_vendor_id(iodd));
	js_uint(object, "device_id", iolink_iodd_get_device_id(iodd));
	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (keys[i])
			js_string(object, keys[i], iolink_iodd_get_text(iodd, i));
	js_string(object, "stamp", stamp_name(iolink_iodd_get_stamp(iodd)));
	return object;
}

static bool has_default(const struct iolink_item *item)
{
	return iolink_item_get_flags(item) & IOLINK_VARIABLE_HAS_DEFAULT;
}

static void js_formatted(struct json_object *object, const char *key,
			 const struct iolink_item *item, enum iolink_format format)
{
	char *text = item_format(item, format);

	js_string(object, key, text);
	free(text);
}

/* Frees @layout, which may be NULL. */
static struct json_object *js_layout(struct iolink_layout *layout)
{
	struct json_object *array = js_array();

	for (size_t i = 0; layout && i < iolink_layout_get_count(layout); i++) {
		const struct iolink_item *item = iolink_layout_get_item(layout, i);
		struct json_object *object = js_append(array, js_object());
		double gradient, offset;

		js_uint(object, "subindex", iolink_item_get_subindex(item));
		js_string(object, "name", iolink_item_get_name(item));
		js_string(object, "description", iolink_item_get_description(item));
		js_string(object, "type", iolink_type_name(iolink_item_get_type(item)));
		js_string(object, "access", access_name(iolink_item_get_access(item)));
		js_uint(object, "bit_offset", iolink_item_get_bit_offset(item));
		js_uint(object, "bit_length", iolink_item_get_bit_length(item));
		if (iolink_item_get_scaling(item, &gradient, &offset) != IOLINK_SCALING_NONE) {
			js_add(object, "gradient", json_object_new_double(gradient));
			js_add(object, "offset", json_object_new_double(offset));
		}
		js_string(object, "unit", iolink_item_get_unit(item));
		js_formatted(object, "allowed", item, IOLINK_FORMAT_ALLOWED);
		if (has_default(item))
			js_formatted(object, "default", item, IOLINK_FORMAT_EXACT);
	}
	iolink_layout_free(layout);
	return array;
}

static struct json_object *js_numbers(const uint32_t *numbers, const size_t *count)
{
	struct json_object *array = js_array();

	for (size_t i = 0; i < *count; i++)
		js_append(array, json_object_new_uint64(numbers[i]));
	return array;
}

static void js_variant(struct json_object *object, const struct iolink_variant *variant)
{
	static const char *const keys[] = {
		"product_id", "name",	    "description",     "symbol",
		"icon",	      "connection", "connection_text", "connection_symbol"
	};
	struct json_object *wires;

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		js_string(object, keys[i], iolink_variant_get_text(variant, i));
	wires = js_add(object, "wires", js_array());
	for (unsigned int number = 1; number <= WIRES_MAX; number++) {
		const char *colour, *name;
		const char *function = iolink_variant_get_wire(variant, number, &colour, &name);
		struct json_object *wire;

		if (!function)
			continue;
		wire = js_append(wires, js_object());
		js_uint(wire, "number", number);
		js_string(wire, "function", function);
		js_string(wire, "colour", colour);
		js_string(wire, "name", name);
	}
}

static void js_variable(struct json_object *object, const struct iolink_variable *variable)
{
	js_uint(object, "index", iolink_variable_get_index(variable));
	js_string(object, "id", iolink_variable_get_id(variable));
	js_string(object, "name", iolink_variable_get_name(variable));
	js_string(object, "description", iolink_variable_get_description(variable));
	js_string(object, "type", iolink_type_name(iolink_variable_get_type(variable)));
	js_string(object, "access", access_name(iolink_variable_get_access(variable)));
	js_bool(object, "selects_pd",
		iolink_variable_get_flags(variable) & IOLINK_VARIABLE_SELECTS_PD);
	js_add(object, "items", js_layout(iolink_layout_new_variable(NULL, variable, 0, NULL)));
}

static struct json_object *js_code(struct json_object *array, const struct iolink_code *code)
{
	struct json_object *object = js_append(array, js_object());

	js_uint(object, "code", iolink_code_get_number(code));
	js_string(object, "name", iolink_code_get_name(code));
	js_string(object, "description", iolink_code_get_description(code));
	return object;
}

static void print_json(const struct iolink_iodd *iodd)
{
	struct json_object *object = js_description(js_object(), iodd), *array;
	const struct iolink_code *code;
	size_t count;
	char **codes;

	js_add(object, "compatible_ids",
	       js_numbers(iolink_iodd_get_compatible_ids(iodd, &count), &count));
	js_add(object, "profiles", js_numbers(iolink_iodd_get_profiles(iodd, &count), &count));
	js_string(object, "revision", revision_name(iodd));
	js_enum(object, "rate", IOLINK_ENUM_RATE, iolink_iodd_get_rate(iodd));
	js_uint(object, "min_cycle_us", iolink_iodd_get_min_cycle_us(iodd));
	array = js_add(object, "features", js_array());
	for (size_t i = 0; i < ARRAY_SIZE(feature_names); i++)
		if (iolink_iodd_get_features(iodd) & 1U << i)
			js_append(array, js_text(feature_names[i]));
	array = js_add(object, "languages", js_array());
	codes = iolink_iodd_list_languages(NULL, iodd);
	for (size_t i = 0; codes && codes[i]; i++)
		js_append(array, js_text(codes[i]));
	free(codes);
	array = js_add(object, "variants", js_array());
	for (size_t i = 0; iolink_iodd_get_variant(iodd, i); i++)
		js_variant(js_append(array, js_object()), iolink_iodd_get_variant(iodd, i));
	js_uint(object, "pdin_bits", iolink_iodd_get_pd_bits(iodd, IOLINK_PDIN));
	js_uint(object, "pdout_bits", iolink_iodd_get_pd_bits(iodd, IOLINK_PDOUT));
	js_add(object, "pdin", js_layout(iolink_layout_new_pd(NULL, iodd, IOLINK_PDIN, NULL)));
	js_add(object, "pdout", js_layout(iolink_layout_new_pd(NULL, iodd, IOLINK_PDOUT, NULL)));
	array = js_add(object, "variables", js_array());
	for (size_t i = 0; i < iolink_iodd_get_variable_count(iodd); i++)
		js_variable(js_append(array, js_object()), iolink_iodd_get_variable(iodd, i));
	array = js_add(object, "events", js_array());
	for (size_t i = 0; (code = iolink_iodd_get_event(iodd, i)); i++)
		js_enum(js_code(array, code), "type", IOLINK_ENUM_EVENT_TYPE,
			iolink_code_get_event_type(code));
	array = js_add(object, "errors", js_array());
	for (size_t i = 0; (code = iolink_iodd_get_error(iodd, i)); i++)
		js_code(array, code);
	js_print(object);
}

/* Takes @list over, and leaves the row out if there is none. */
static void table_list(struct table *table, const char *name, char *list)
{
	if (list)
		table_row(table, name, "%s", list);
	free(list);
}

static char *join_numbers(const uint32_t *numbers, const size_t *count, bool hex)
{
	char *list = NULL;

	for (size_t i = 0; i < *count; i++)
		list = join_text(list, format_text(hex ? "0x%04x" : "%u", numbers[i]));
	return list;
}

static void table_variant(struct table *table, const struct iolink_variant *variant)
{
	const char *product_id = iolink_variant_get_text(variant, IOLINK_VARIANT_PRODUCT_ID);
	const char *about = iolink_variant_get_text(variant, IOLINK_VARIANT_DESCRIPTION);

	table_row(table, "product", "%s: %s", product_id,
		  *about ? about : iolink_variant_get_text(variant, IOLINK_VARIANT_NAME));
}

static char *join_wires(const struct iolink_variant *variant)
{
	char *list = NULL;

	for (unsigned int number = 1; variant && number <= WIRES_MAX; number++) {
		const char *colour, *name;
		const char *function = iolink_variant_get_wire(variant, number, &colour, &name);

		if (function)
			list = join_text(list, format_text("%u %s", number, function));
	}
	return list;
}

static void print_identity(const struct iolink_iodd *iodd)
{
	char time[TIME_SIZE], *features = NULL, *languages = NULL, *selectors = NULL;
	char **codes = iolink_iodd_list_languages(NULL, iodd);
	const struct iolink_variable *variable;
	struct table *table = table_new(2);
	size_t count;

	for (size_t i = 0; i < ARRAY_SIZE(feature_names); i++)
		if (iolink_iodd_get_features(iodd) & 1U << i)
			features = join_text(features, format_text("%s", feature_names[i]));
	for (size_t i = 0; codes && codes[i]; i++)
		languages = join_text(languages, must(strdup(codes[i])));
	free(codes);
	for (size_t i = 0; (variable = iolink_iodd_get_variable(iodd, i)); i++)
		if (iolink_variable_get_flags(variable) & IOLINK_VARIABLE_SELECTS_PD)
			selectors = join_text(selectors,
					      must(strdup(iolink_variable_get_id(variable))));

	puts("Device");
	table_row(table, "vendor", "%s (%u)", iolink_iodd_get_text(iodd, IOLINK_IODD_VENDOR_NAME),
		  iolink_iodd_get_vendor_id(iodd));
	table_row(table, "device", "%s (%u)", iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_NAME),
		  iolink_iodd_get_device_id(iodd));
	table_list(table, "replaces",
		   join_numbers(iolink_iodd_get_compatible_ids(iodd, &count), &count, false));
	table_row(table, "family", "%s", iolink_iodd_get_text(iodd, IOLINK_IODD_DEVICE_FAMILY));
	for (size_t i = 0; iolink_iodd_get_variant(iodd, i); i++)
		table_variant(table, iolink_iodd_get_variant(iodd, i));
	table_list(table, "pins", join_wires(iolink_iodd_get_variant(iodd, 0)));
	table_row(table, "link", "revision %s, %s, shortest cycle %s", revision_name(iodd),
		  iolink_enum_name(IOLINK_ENUM_RATE, iolink_iodd_get_rate(iodd)),
		  format_time(time, iolink_iodd_get_min_cycle_us(iodd) * NSEC_PER_USEC));
	table_list(table, "features", features);
	table_list(table, "profiles",
		   join_numbers(iolink_iodd_get_profiles(iodd, &count), &count, true));
	table_list(table, "data depends on", selectors);
	table_row(table, "file", "%s", iolink_iodd_get_text(iodd, IOLINK_IODD_PATH));
	table_row(table, "release", "%s of %s, schema %s, stamp %s",
		  iolink_iodd_get_text(iodd, IOLINK_IODD_VERSION),
		  iolink_iodd_get_text(iodd, IOLINK_IODD_RELEASE_DATE),
		  iolink_iodd_get_text(iodd, IOLINK_IODD_SCHEMA),
		  stamp_name(iolink_iodd_get_stamp(iodd)));
	table_list(table, "languages", languages);
	table_print(table);
}

static void table_allowed(struct table *table, const struct iolink_item *item)
{
	char *allowed = item_format(item, IOLINK_FORMAT_ALLOWED);
	char *value = item_format(item, IOLINK_FORMAT_WITH_UNIT);
	bool cut = false;

	while (text_width(allowed) > ALLOWED_WIDTH && strrchr(allowed, ',')) {
		*strrchr(allowed, ',') = '\0';
		cut = true;
	}
	if (has_default(item) && *value)
		table_cell(table, "%s%s; default %s", allowed, cut ? ", ..." : "", value);
	else
		table_cell(table, "%s%s", allowed, cut ? ", ..." : "");
	free(allowed);
	free(value);
}

static void print_process_data(const struct iolink_iodd *iodd, enum iolink_direction direction)
{
	struct iolink_layout *layout = iolink_layout_new_pd(NULL, iodd, direction, NULL);
	struct table *table;

	if (!layout)
		return;
	printf("\n%s, %u bits\n", direction == IOLINK_PDIN ? "Input" : "Output",
	       iolink_iodd_get_pd_bits(iodd, direction));
	table = table_new(4);
	for (size_t i = 0; i < iolink_layout_get_count(layout); i++) {
		const struct iolink_item *item = iolink_layout_get_item(layout, i);
		uint32_t low = iolink_item_get_bit_offset(item);
		uint32_t high = low + iolink_item_get_bit_length(item) - 1;

		table_cell(table, "  %u", iolink_item_get_subindex(item));
		if (high > low)
			table_cell(table, "bits %u-%u", high, low);
		else
			table_cell(table, "bit %u", low);
		table_cell(table, "%s", iolink_item_get_name(item));
		table_allowed(table, item);
	}
	table_print(table);
	iolink_layout_free(layout);
}

static void table_variable(struct table *table, const struct iolink_variable *variable)
{
	struct iolink_layout *layout = iolink_layout_new_variable(NULL, variable, 0, NULL);
	enum iolink_type type = iolink_variable_get_type(variable);
	uint16_t index = iolink_variable_get_index(variable);
	/* The octets of the direct parameter pages are the same in every device. */
	bool page = index <= 1 && !(iolink_variable_get_flags(variable) & IOLINK_VARIABLE_OVERLAY);

	table_cell(table, "  %u", index);
	table_cell(table, "%s", access_name(iolink_variable_get_access(variable)));
	table_cell(table, "%s", iolink_variable_get_name(variable));
	if (layout && type <= IOLINK_TYPE_ARRAY)
		table_allowed(table, iolink_layout_get_item(layout, 0));
	else
		table_cell(table, "%s", "");
	for (size_t i = 0;
	     layout && type == IOLINK_TYPE_RECORD && !page && i < iolink_layout_get_count(layout);
	     i++) {
		const struct iolink_item *item = iolink_layout_get_item(layout, i);

		table_cell(table, "  %u.%u", index, iolink_item_get_subindex(item));
		table_cell(table, "%s", access_name(iolink_item_get_access(item)));
		table_cell(table, "  %s", iolink_item_get_name(item));
		table_allowed(table, item);
	}
	iolink_layout_free(layout);
}

void print_variables(const struct iolink_iodd *iodd)
{
	struct json_object *array = js_array();
	struct table *table = table_new(4);

	for (size_t i = 0; i < iolink_iodd_get_variable_count(iodd); i++)
		if (json_output)
			js_variable(js_append(array, js_object()),
				    iolink_iodd_get_variable(iodd, i));
		else
			table_variable(table, iolink_iodd_get_variable(iodd, i));
	table_print(table);
	js_finish(array);
}

static void print_codes(const struct iolink_iodd *iodd)
{
	struct table *table = table_new(3);
	const struct iolink_code *code;

	if (iolink_iodd_get_event(iodd, 0) || iolink_iodd_get_error(iodd, 0))
		puts("\nEvents and refusals");
	for (size_t i = 0; (code = iolink_iodd_get_event(iodd, i)); i++) {
		table_cell(table, "  0x%04x", iolink_code_get_number(code));
		table_cell(table, "%s",
			   iolink_enum_name(IOLINK_ENUM_EVENT_TYPE,
					    iolink_code_get_event_type(code)));
		table_cell(table, "%s", iolink_code_get_name(code));
	}
	for (size_t i = 0; (code = iolink_iodd_get_error(iodd, i)); i++) {
		table_cell(table, "  0x%04x", iolink_code_get_number(code));
		table_cell(table, "refusal");
		table_cell(table, "%s", iolink_code_get_name(code));
	}
	table_print(table);
}

void show_description(const struct iolink_iodd *iodd)
{
	if (json_output) {
		print_json(iodd);
		return;
	}
	print_identity(iodd);
	print_process_data(iodd, IOLINK_PDIN);
	print_process_data(iodd, IOLINK_PDOUT);
	puts("\nParameters");
	print_variables(iodd);
	print_codes(iodd);
}
