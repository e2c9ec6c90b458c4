// SPDX-License-Identifier: GPL-2.0
/* Octets, items and a profile's fields as JSON, and back. */
#include <math.h>
#include <string.h>

#include "values.h"

const char *const gw_format_names[] = { "byteArray", "iodd", NULL };

struct json_object *gw_octets_json(const uint8_t *data, size_t len)
{
	struct json_object *array = js_array();

	for (size_t i = 0; i < len; i++)
		js_append(array, json_object_new_int(data[i]));
	return array;
}

int gw_octets_from_json(struct json_object *array, uint8_t *data, size_t size)
{
	size_t len = json_object_array_length(array);

	if (len > size)
		return gw_fail(GW_OUT_OF_BOUNDS, "there is room for %zu octets, not %zu", size,
			       len);
	for (size_t i = 0; i < len; i++) {
		struct json_object *element = json_object_array_get_idx(array, i);
		double number = json_object_get_double(element);

		if (!json_object_is_type(element, json_type_int) &&
		    !(json_object_is_type(element, json_type_double) && number == floor(number)))
			return gw_fail(GW_BAD_TYPE, "octet %zu is not a whole number", i);
		if (number < 0 || number > UINT8_MAX)
			return gw_fail(GW_OUT_OF_RANGE, "octet %zu is not from 0 to 255", i);
		data[i] = (uint8_t)number;
	}
	return (int)len;
}

/* In the library's digits, which are 0.3 rather than 0.30000000000000004. JSON has no NaN. */
static struct json_object *number_json(double number, const char *digits)
{
	if (!isfinite(number))
		return js_text(digits);
	if (!*digits || digits[strspn(digits, "0123456789.eE+-")])
		return json_object_new_double(number);
	return json_object_new_double_s(number, digits);
}

static bool is_number(const struct iolink_item *item)
{
	enum iolink_type type = iolink_item_get_type(item);

	return type == IOLINK_TYPE_UNSIGNED || type == IOLINK_TYPE_SIGNED ||
	       type == IOLINK_TYPE_FLOAT;
}

static bool is_scaled(const struct iolink_item *item)
{
	double gradient = 1, offset = 0;

	iolink_item_get_scaling(item, &gradient, &offset);
	return gradient != 1 || offset != 0;
}

static struct json_object *value_json(const struct iolink_item *item)
{
	char text[IOLINK_ITEM_TEXT_SIZE] = "";
	double number;

	if (iolink_item_get_type(item) == IOLINK_TYPE_BOOLEAN)
		return json_object_new_boolean(iolink_item_get_unsigned(item) != 0);
	/* A state among measurements, such as "no data", must not pass for one of them. */
	if (iolink_item_get_text(item) && (is_scaled(item) || iolink_item_get_unit(item)))
		return js_text(iolink_item_get_text(item));
	iolink_item_format(item, IOLINK_FORMAT_VALUE, text, sizeof(text));
	if (!is_number(item))
		return js_text(text);
	if (!iolink_item_get_value(item, &number))
		number = iolink_item_get_raw(item);
	return number_json(number, text);
}

struct json_object *gw_item_json(const struct iolink_item *item)
{
	struct json_object *object = js_object();

	js_add(object, "value", value_json(item));
	js_string(object, "unit", iolink_item_get_unit(item));
	js_string(object, "text", iolink_item_get_text(item));
	return object;
}

static bool is_simple(struct iolink_layout *layout)
{
	return iolink_layout_get_type(layout) != IOLINK_TYPE_RECORD &&
	       iolink_layout_get_type(layout) != IOLINK_TYPE_ARRAY &&
	       iolink_layout_get_count(layout) == 1;
}

struct json_object *gw_layout_json(struct iolink_layout *layout)
{
	const struct iolink_item *item;
	struct json_object *object;

	if (is_simple(layout))
		return gw_item_json(iolink_layout_get_item(layout, 0));
	object = js_object();
	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++) {
		char *name = gw_item_name(layout, item);

		js_add(object, name, gw_item_json(item));
		free(name);
	}
	return object;
}

static struct json_object *field_value_json(const struct iolink_field *field)
{
	char text[IOLINK_FIELD_TEXT_SIZE] = "";

	iolink_field_format(field, text, sizeof(text));
	if (iolink_field_get_status(field) != IOLINK_FIELD_OK)
		return js_text(text);
	if (iolink_field_get_bit_length(field) == 1)
		return json_object_new_boolean(iolink_field_get_raw(field) != 0);
	return number_json(iolink_field_get_value(field), text);
}

struct json_object *gw_record_json(const struct iolink_record *record)
{
	struct json_object *object = js_object();
	const struct iolink_field *field;

	for (size_t i = 0; (field = iolink_record_get_field(record, i)); i++) {
		char *name = gw_plain_name(iolink_field_get_id(field));
		struct json_object *member = js_add(object, name, js_object());

		js_add(member, "value", field_value_json(field));
		js_string(member, "unit", iolink_field_get_unit(field));
		js_string(member, "text", iolink_field_get_text(field));
		free(name);
	}
	return object;
}

static int set_number(struct iolink_item *item, struct json_object *value)
{
	/* A double does not hold every integer of 64 bits. */
	if (!json_object_is_type(value, json_type_int) || is_scaled(item) ||
	    iolink_item_get_type(item) == IOLINK_TYPE_FLOAT)
		return iolink_item_set_value(item, json_object_get_double(value));
	if (json_object_get_int64(value) < 0)
		return iolink_item_set_signed(item, json_object_get_int64(value));
	return iolink_item_set_unsigned(item, json_object_get_uint64(value));
}

/* A value that was read can be written back as it is, but not in a unit that no longer holds. */
static int item_from_json(struct iolink_context *ctx, struct iolink_item *item,
			  struct json_object *object)
{
	const char *text = "", *unit = NULL, *name = iolink_item_get_name(item);
	struct json_object *value;
	int ret;

	if (gw_only_fields(object, GW_NAMES("value", "unit", "text")) ||
	    gw_required(json_object_object_get_ex(object, "value", &value), "value") ||
	    gw_field_string(object, "unit", IOLINK_VALUE_SIZE, &unit) < 0)
		return -1;
	if (unit && strcmp(unit, iolink_item_get_unit(item) ?: "") != 0)
		return gw_fail(GW_BAD_VALUE, "'%s' is not in '%s'", name, unit);

	if (json_object_is_type(value, json_type_string)) {
		if (gw_field_string(object, "value", IOLINK_ITEM_TEXT_SIZE - 1, &text) < 0)
			return -1;
		ret = iolink_item_set_text(item, text);
	} else if (json_object_is_type(value, json_type_boolean) &&
		   iolink_item_get_type(item) == IOLINK_TYPE_BOOLEAN) {
		ret = iolink_item_set_unsigned(item, json_object_get_boolean(value));
	} else if (is_number(item) && (json_object_is_type(value, json_type_int) ||
				       json_object_is_type(value, json_type_double))) {
		if (!isfinite(json_object_get_double(value)))
			return gw_fail(GW_OUT_OF_RANGE, "'%s' needs a finite number", name);
		ret = set_number(item, value);
	} else {
		return gw_fail(GW_BAD_TYPE, "'%s' is of the type %s", name,
			       iolink_type_name(iolink_item_get_type(item)));
	}
	return ret ? gw_fail_context(ctx) : 0;
}

int gw_layout_from_json(struct iolink_context *ctx, struct iolink_layout *layout,
			struct json_object *value, bool given[GW_SUBINDICES])
{
	struct iolink_item *item = iolink_layout_get_item(layout, 0);
	struct json_object_iter member;

	if (!json_object_is_type(value, json_type_object))
		return gw_fail(GW_BAD_TYPE, "a value is an array of octets, or an object");
	if (is_simple(layout)) {
		given[iolink_item_get_subindex(item)] = true;
		return item_from_json(ctx, item, value);
	}
	if (!json_object_object_length(value))
		return gw_fail(GW_INCOMPLETE, "no item is given");
	json_object_object_foreachC(value, member) {
		item = gw_find_item(layout, member.key);
		if (!item)
			return gw_fail(GW_BAD_VALUE, "%s", gw_error()->detail);
		if (item_from_json(ctx, item, member.val))
			return -1;
		given[iolink_item_get_subindex(item)] = true;
	}
	return 0;
}
