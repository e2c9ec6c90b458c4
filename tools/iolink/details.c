// SPDX-License-Identifier: GPL-2.0
/* Identity, profiles and health, read from the device. */
#include <errno.h>
#include <string.h>

#include <iolink-catalogue.h>

#include "details.h"
#include "profile.h"

#define PROFILE_LEN   2
#define CONDITION_LEN 3 /* an event's qualifier and code */

struct detail {
	const struct standard_parameter *parameter;
	struct value value;
};

struct details {
	const struct iolink_iodd *iodd;
	struct detail *list;
	size_t count;
	char *error;
	int error_number;
};

static bool is_text(const struct standard_parameter *parameter)
{
	return !strcmp(parameter->type, "text");
}

static bool is_detail(const struct standard_parameter *parameter)
{
	return is_text(parameter) || parameter->index == INDEX_PROFILES ||
	       parameter->index == INDEX_DEVICE_STATUS || parameter->index == INDEX_DETAILED_STATUS;
}

static void keep_error(struct details *details)
{
	const struct iolink_error *error = iolink_get_error(context());

	details->error = format_text("%s", iolink_error_get_message(error));
	details->error_number = iolink_error_get_errno(error);
}

static void read_detail(struct details *details, struct iolink_port *port,
			const struct standard_parameter *parameter)
{
	struct detail detail = { .parameter = parameter };
	int len = iolink_port_read_parameter(port, parameter->index, 0, detail.value.data,
					     sizeof(detail.value.data), IOLINK_FOREVER);

	if (len < 0) {
		if (errno != EREMOTEIO)
			keep_error(details);
		return;
	}
	detail.value.len = len;
	details->list = must(reallocarray(details->list, details->count + 1, sizeof(detail)));
	details->list[details->count++] = detail;
}

struct details *details_read(const struct iolink_status *status, const struct iolink_iodd *iodd)
{
	struct iolink_port *port;
	struct details *details;

	if (!can_be_asked(status))
		return NULL;

	details = must(calloc(1, sizeof(*details)));
	details->iodd = iodd;
	port = iolink_port_open(context(), iolink_status_get_id(status), 0);
	if (!port) {
		keep_error(details);
		return details;
	}
	iolink_port_pin_requests(port, iolink_status_get_generation(status));
	for (size_t i = 0; !details->error && standard_parameter(i); i++)
		if (is_detail(standard_parameter(i)))
			read_detail(details, port, standard_parameter(i));
	iolink_port_close(port);
	return details;
}

int details_report(const struct details *details)
{
	if (!details || !details->error)
		return EXIT_SUCCESS;
	notice("parameters are left out: %s", details->error);

	/* Anybody may look at a port, also at one whose device cannot be asked just now. */
	switch (details->error_number) {
	case EACCES:
	case EPERM:
	case EBUSY:
	case ENOTCONN:
		return EXIT_SUCCESS;
	default:
		return EXIT_FAILURE;
	}
}

const struct iolink_variant *details_variant(const struct details *details,
					     const struct iolink_iodd *iodd)
{
	if (!iolink_iodd_get_variant(iodd, 1))
		return iolink_iodd_get_variant(iodd, 0);
	for (size_t i = 0; details && i < details->count; i++) {
		const struct value *value = &details->list[i].value;
		int index;

		if (details->list[i].parameter->index != INDEX_PRODUCT_ID)
			continue;
		index = iolink_catalogue_match_variant(iodd, value->data, value->len);
		return index < 0 ? NULL : iolink_iodd_get_variant(iodd, index);
	}
	return NULL;
}

static uint16_t get_u16(const uint8_t *octets)
{
	return octets[0] << 8 | octets[1];
}

const char *device_status_name(unsigned int status)
{
	static const char *const names[] = { "ok", "maintenance-required", "out-of-specification",
					     "functional-check", "failure" };

	return status < ARRAY_SIZE(names) ? names[status] : "unknown";
}

static const char *health_name(const struct value *value)
{
	return value->len == 1 ? device_status_name(value->data[0]) : "unknown";
}

static void table_profiles(struct table *table, const struct value *value)
{
	char *list = NULL;

	for (size_t i = 0; i + PROFILE_LEN <= value->len; i += PROFILE_LEN)
		list = join_text(list, describe_profile_id(get_u16(value->data + i)));
	table_row(table, "profiles", "%s", list ? list : "none");
	free(list);
}

static void table_conditions(struct table *table, const struct value *value,
			     const struct iolink_iodd *iodd)
{
	for (size_t i = 0; i + CONDITION_LEN <= value->len; i += CONDITION_LEN) {
		uint16_t code = get_u16(value->data + i + 1);

		if (value->data[i] || code)
			table_row(table, "condition", "0x%04x: %s", code,
				  iolink_iodd_event_text(iodd, value->data[i], code));
	}
}

void table_details(struct table *table, const struct details *details)
{
	for (size_t i = 0; details && i < details->count; i++) {
		const struct standard_parameter *parameter = details->list[i].parameter;
		const struct value *value = &details->list[i].value;

		if (is_text(parameter)) {
			char *text = value_format(value, value_type_find("text"));

			table_row(table, parameter->name, "%s", text);
			free(text);
		} else if (parameter->index == INDEX_PROFILES) {
			table_profiles(table, value);
		} else if (parameter->index == INDEX_DEVICE_STATUS) {
			table_row(table, "health", "%s", health_name(value));
		} else {
			table_conditions(table, value, details->iodd);
		}
	}
}

static struct json_object *js_profiles(const struct value *value)
{
	struct json_object *array = js_array();

	for (size_t i = 0; i + PROFILE_LEN <= value->len; i += PROFILE_LEN)
		js_append(array, json_object_new_int(get_u16(value->data + i)));
	return array;
}

struct json_object *js_condition(uint8_t qualifier, uint16_t code, const struct iolink_iodd *iodd)
{
	struct json_object *object = js_object();

	js_uint(object, "qualifier", qualifier);
	js_uint(object, "code", code);
	js_string(object, "text", iolink_iodd_event_text(iodd, qualifier, code));
	return object;
}

static struct json_object *js_conditions(const struct value *value, const struct iolink_iodd *iodd)
{
	struct json_object *array = js_array();

	for (size_t i = 0; i + CONDITION_LEN <= value->len; i += CONDITION_LEN) {
		uint16_t code = get_u16(value->data + i + 1);

		if (value->data[i] || code)
			js_append(array, js_condition(value->data[i], code, iodd));
	}
	return array;
}

void js_details(struct json_object *object, const struct details *details)
{
	for (size_t i = 0; details && i < details->count; i++) {
		const struct standard_parameter *parameter = details->list[i].parameter;
		const struct value *value = &details->list[i].value;

		if (is_text(parameter)) {
			char *key = js_key(parameter->name);

			js_value(object, key, value, value_type_find("text"));
			free(key);
		} else if (parameter->index == INDEX_PROFILES) {
			js_add(object, "profiles", js_profiles(value));
		} else if (parameter->index == INDEX_DEVICE_STATUS) {
			js_string(object, "health", health_name(value));
		} else {
			js_add(object, "conditions", js_conditions(value, details->iodd));
		}
	}
	if (details)
		js_string(object, "error", details->error);
}

void details_free(struct details *details)
{
	if (!details)
		return;
	free(details->list);
	free(details->error);
	free(details);
}
