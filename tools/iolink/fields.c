// SPDX-License-Identifier: GPL-2.0
/* Items from a record of a profile. Where a field has a status, it has no value. */
#include <math.h>
#include <string.h>

#include "profile.h"

static const char *status_name(const struct iolink_field *field)
{
	return iolink_profile_enum_name(IOLINK_PROFILE_ENUM_FIELD_STATUS,
					iolink_field_get_status(field));
}

static bool has_value(const struct iolink_field *field)
{
	return iolink_field_get_status(field) == IOLINK_FIELD_OK;
}

char *field_format(const struct iolink_field *field)
{
	const char *unit = iolink_field_get_unit(field);
	char text[IOLINK_FIELD_TEXT_SIZE];

	if (!has_value(field))
		return format_text("%s", iolink_profile_enum_text(IOLINK_PROFILE_ENUM_FIELD_STATUS,
								  iolink_field_get_status(field)));
	iolink_field_format(field, text, sizeof(text));
	return unit && *unit ? format_text("%s %s", text, unit) : format_text("%s", text);
}

static void js_raw(struct json_object *object, const struct iolink_field *field)
{
	double raw = iolink_field_get_raw(field);

	if (!isfinite(raw))
		js_null(object, "raw");
	else if (iolink_field_is_float(field) || fabs(raw) >= 0x1p63)
		js_add(object, "raw", json_object_new_double(raw));
	else
		js_add(object, "raw", json_object_new_int64((int64_t)raw));
}

static struct json_object *js_field(const struct iolink_field *field, const struct item *item)
{
	enum iolink_field_kind kind = iolink_field_get_kind(field);
	struct json_object *object = js_object();

	js_string(object, "id", iolink_field_get_id(field));
	js_string(object, "name", item->name);
	js_string(object, "kind", iolink_profile_enum_name(IOLINK_PROFILE_ENUM_FIELD_KIND, kind));
	js_raw(object, field);
	js_add(object, "scale", json_object_new_int(iolink_field_get_scale(field)));
	if (item->numeric)
		js_add(object, "value", json_object_new_double_s(item->level, item->plain));
	js_string(object, "unit", item->unit);
	if (iolink_field_get_unit_code(field))
		js_uint(object, "unit_code", iolink_field_get_unit_code(field));
	js_string(object, "status", status_name(field));
	if (has_value(field))
		js_string(object, "text", iolink_field_get_text(field));
	js_string(object, "display", item->shown);
	return object;
}

static struct item convert(const struct iolink_field *field)
{
	const char *unit = iolink_field_get_unit(field);
	char text[IOLINK_FIELD_TEXT_SIZE];
	struct item item = {
		.name = format_text("%s", iolink_field_get_id(field)),
		.unit = unit && *unit ? format_text("%s", unit) : NULL,
		.shown = field_format(field),
		.level = iolink_field_get_value(field),
	};

	iolink_field_format(field, text, sizeof(text));
	item.numeric = has_value(field) && isfinite(item.level) && !iolink_field_get_text(field);
	if (item.numeric && text[strspn(text, "0123456789.eE+-")])
		item.plain = format_text("%.17g", item.level);
	else
		item.plain = format_text("%s", text);
	if (json_output)
		item.json = js_field(field, &item);
	return item;
}

void items_add_record(struct items *items, const struct iolink_record *record)
{
	const struct iolink_field *field;

	for (size_t i = 0; (field = iolink_record_get_field(record, i)); i++)
		items_append(items, convert(field));
}

void show_record(struct json_object *object, const struct iolink_record *record)
{
	struct items items = {};

	if (record)
		items_add_record(&items, record);
	if (json_output)
		js_add(object, "items", js_items(&items));
	else
		print_items("", &items);
	items_clear(&items);
}

int record_set_list(struct iolink_record *record, const char *text)
{
	char *copy = must(strdup(text)), *rest = copy;
	int result = 0;

	while (!result && rest) {
		char *value = strsep(&rest, ","), *id = strsep(&value, "=");

		result = iolink_record_set_text(record, id + strspn(id, " "), value ? value : "");
	}
	free(copy);
	return result;
}

const struct iolink_field *record_field(const struct iolink_record *record,
					enum iolink_field_kind kind, unsigned int number)
{
	const struct iolink_field *field;

	for (size_t i = 0; record && (field = iolink_record_get_field(record, i)); i++)
		if (iolink_field_get_kind(field) == kind &&
		    number == (kind == IOLINK_FIELD_SIGNAL ? iolink_field_get_signal(field) :
							     iolink_field_get_channel(field)))
			return field;
	return NULL;
}
