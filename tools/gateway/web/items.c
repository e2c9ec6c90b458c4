// SPDX-License-Identifier: GPL-2.0
/* An item of a description, with what the page needs to show it and to check an entry. */
#include <math.h>

#include "web.h"

void web_add_text(struct json_object *object, const char *key, const struct iolink_item *item,
		  enum iolink_format format)
{
	char text[IOLINK_ITEM_TEXT_SIZE] = "";

	iolink_item_format(item, format, text, sizeof(text));
	js_string(object, key, text);
}

void web_add_number(struct json_object *object, const char *key, double number)
{
	if (isfinite(number))
		js_add(object, key, json_object_new_double(number));
}

static void add_range(struct json_object *ranges, const struct iolink_item *item, double low,
		      double high)
{
	struct json_object *range = js_append(ranges, js_object());
	double gradient = 1, offset = 0;

	iolink_item_get_scaling(item, &gradient, &offset);
	web_add_number(range, "min", (gradient < 0 ? high : low) * gradient + offset);
	web_add_number(range, "max", (gradient < 0 ? low : high) * gradient + offset);
}

static void add_type_range(struct json_object *ranges, const struct iolink_item *item)
{
	double count = exp2(iolink_item_get_bit_length(item));

	if (iolink_item_get_type(item) == IOLINK_TYPE_UNSIGNED)
		add_range(ranges, item, 0, count - 1);
	else if (iolink_item_get_type(item) == IOLINK_TYPE_SIGNED)
		add_range(ranges, item, -count / 2, count / 2 - 1);
	else if (iolink_item_get_type(item) == IOLINK_TYPE_FLOAT)
		add_range(ranges, item, -INFINITY, INFINITY);
}

/* Named values become "choices", and all others "ranges". */
static void add_allowed(struct json_object *object, const struct iolink_item *item)
{
	struct json_object *choices = js_add(object, "choices", js_array());
	struct json_object *ranges = js_add(object, "ranges", js_array());
	const struct iolink_choice *choice;

	for (size_t i = 0; (choice = iolink_item_get_choice(item, i)); i++) {
		struct json_object *named;
		double low, high;

		if (iolink_choice_get_bounds(choice, &low, &high) ||
		    !*iolink_choice_get_name(choice)) {
			add_range(ranges, item, low, high);
			continue;
		}
		named = js_append(choices, js_object());
		js_string(named, "name", iolink_choice_get_name(choice));
		web_add_number(named, "raw", low);
	}
	if (!iolink_item_get_choice(item, 0))
		add_type_range(ranges, item);
	web_add_text(object, "allowed", item, IOLINK_FORMAT_ALLOWED);
}

struct json_object *web_item_json(const struct iolink_item *item)
{
	struct json_object *object = js_object();

	js_uint(object, "subindex", iolink_item_get_subindex(item));
	js_string(object, "name", iolink_item_get_name(item));
	js_string(object, "description", iolink_item_get_description(item));
	js_string(object, "type", iolink_type_name(iolink_item_get_type(item)));
	js_uint(object, "bits", iolink_item_get_bit_length(item));
	js_string(object, "unit", iolink_item_get_unit(item));
	add_allowed(object, item);
	return object;
}

void web_add_value(struct json_object *object, const struct iolink_item *item)
{
	web_add_text(object, "text", item, IOLINK_FORMAT_DISPLAY);
	if (iolink_item_get_text(item) || iolink_item_get_type(item) == IOLINK_TYPE_BOOLEAN)
		web_add_number(object, "raw", iolink_item_get_raw(item));
}
