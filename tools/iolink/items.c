// SPDX-License-Identifier: GPL-2.0
/* Items from a layout of the library, and items in tables and JSON. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "items.h"
#include "value.h"

#define CONDITION_LEN 3 /* an event's qualifier and code */

char *item_format(const struct iolink_item *item, enum iolink_format format)
{
	char text[IOLINK_ITEM_TEXT_SIZE];
	int len = iolink_item_format(item, format, text, sizeof(text));
	char *longer;

	if (len < (int)sizeof(text))
		return must(strdup(len < 0 ? "" : text));
	longer = must(malloc(len + 1));
	iolink_item_format(item, format, longer, len + 1);
	return longer;
}

/* In the library's digits, which are 0.3 rather than 0.30000000000000004. */
static void js_formatted(struct json_object *object, const char *key, double number,
			 const struct iolink_item *item, enum iolink_format format)
{
	char *text = item_format(item, format);

	if (!isfinite(number))
		js_null(object, key);
	else if (text[strspn(text, "0123456789.eE+-")])
		js_add(object, key, json_object_new_double(number));
	else
		js_add(object, key, json_object_new_double_s(number, text));
	free(text);
}

static void js_raw(struct json_object *object, const struct iolink_item *item)
{
	char *text;

	switch (iolink_item_get_type(item)) {
	case IOLINK_TYPE_BOOLEAN:
		js_bool(object, "raw", iolink_item_get_unsigned(item));
		break;
	case IOLINK_TYPE_UNSIGNED:
		js_uint(object, "raw", iolink_item_get_unsigned(item));
		break;
	case IOLINK_TYPE_SIGNED:
		js_add(object, "raw", json_object_new_int64(iolink_item_get_signed(item)));
		break;
	case IOLINK_TYPE_STRING:
	case IOLINK_TYPE_OCTETS:
		text = item_format(item, IOLINK_FORMAT_RAW);
		js_string(object, "raw", text);
		free(text);
		break;
	default:
		js_formatted(object, "raw", iolink_item_get_raw(item), item, IOLINK_FORMAT_RAW);
	}
}

static struct json_object *js_item(const struct iolink_item *item, const char *shown)
{
	struct json_object *object = js_object();
	double value;

	js_uint(object, "subindex", iolink_item_get_subindex(item));
	js_string(object, "name", iolink_item_get_name(item));
	js_string(object, "type", iolink_type_name(iolink_item_get_type(item)));
	js_raw(object, item);
	if (iolink_item_get_value(item, &value)) {
		js_formatted(object, "value", value, item, IOLINK_FORMAT_VALUE);
		js_string(object, "unit", iolink_item_get_unit(item));
		if (iolink_item_get_unit_code(item))
			js_uint(object, "unit_code", iolink_item_get_unit_code(item));
	}
	js_string(object, "text", iolink_item_get_text(item));
	js_string(object, "display", shown);
	if (!iolink_item_is_allowed(item))
		js_bool(object, "out_of_range", true);
	return object;
}

static bool has_range(const struct iolink_item *item)
{
	const struct iolink_choice *choice;
	double low, high;

	for (size_t i = 0; (choice = iolink_item_get_choice(item, i)); i++)
		if (iolink_choice_get_bounds(choice, &low, &high))
			return true;
	return false;
}

/* The items of an array share a name, and a record's may have none. */
static char *name_in(struct iolink_layout *layout, const struct iolink_item *item)
{
	const char *name = iolink_item_get_name(item);
	uint8_t subindex = iolink_item_get_subindex(item);

	for (size_t i = 0; *name && i < iolink_layout_get_count(layout); i++) {
		const struct iolink_item *other = iolink_layout_get_item(layout, i);

		if (other != item && !strcmp(iolink_item_get_name(other), name))
			return format_text("%s (%u)", name, subindex);
	}
	return *name ? format_text("%s", name) : format_text("(%u)", subindex);
}

static struct item convert(struct iolink_layout *layout, const struct iolink_item *source)
{
	enum iolink_type type = iolink_item_get_type(source);
	const char *unit = iolink_item_get_unit(source);
	struct item item = {
		.name = name_in(layout, source),
		.unit = unit ? format_text("%s", unit) : NULL,
		.shown = item_format(source, IOLINK_FORMAT_WITH_UNIT),
		.level = NAN,
	};

	if (type == IOLINK_TYPE_BOOLEAN) {
		item.level = iolink_item_get_raw(source);
		item.plain = format_text("%d", item.level != 0);
		item.numeric = true;
	} else if (type <= IOLINK_TYPE_FLOAT && iolink_item_get_value(source, &item.level)) {
		item.plain = item_format(source, IOLINK_FORMAT_VALUE);
		item.numeric = isfinite(item.level);
	} else {
		/* A state among measurements, such as "no data", is a gap in their plot. */
		item.level = iolink_item_get_text(source) && !has_range(source) && !unit ?
				     iolink_item_get_raw(source) :
				     NAN;
		item.plain = item_format(source, IOLINK_FORMAT_DISPLAY);
	}
	if (json_output)
		item.json = js_item(source, item.shown);
	return item;
}

void items_append(struct items *items, struct item item)
{
	items->list = must(reallocarray(items->list, items->count + 1, sizeof(item)));
	items->list[items->count++] = item;
}

void items_add_layout(struct items *items, struct iolink_layout *layout)
{
	for (size_t i = 0; i < iolink_layout_get_count(layout); i++)
		items_append(items, convert(layout, iolink_layout_get_item(layout, i)));
}

static void show_as_event(struct item *item, const struct iolink_item *source,
			  const struct iolink_iodd *iodd)
{
	uint8_t event[IOLINK_ISDU_MAX];
	const char *text;
	uint16_t code;

	if (iolink_item_get_data(source, event, sizeof(event)) != CONDITION_LEN)
		return;
	code = event[1] << 8 | event[2];
	text = event[0] || code ? iolink_iodd_event_text(iodd, event[0], code) : NULL;
	free(item->shown);
	item->shown = text ? format_text("0x%04x: %s", code, text) : format_text(NO_EVENT);
	if (item->json) {
		js_string(item->json, "text", text);
		js_string(item->json, "display", item->shown);
	}
}

void items_add_variable(struct items *items, struct iolink_layout *layout,
			const struct iolink_iodd *iodd, const struct iolink_variable *variable)
{
	size_t first = items->count;

	items_add_layout(items, layout);
	if (iolink_variable_get_index(variable) != INDEX_DETAILED_STATUS)
		return;
	for (size_t i = first; i < items->count; i++)
		show_as_event(&items->list[i], iolink_layout_get_item(layout, i - first), iodd);
}

void items_clear(struct items *items)
{
	for (size_t i = 0; i < items->count; i++) {
		free(items->list[i].name);
		free(items->list[i].unit);
		free(items->list[i].shown);
		free(items->list[i].plain);
		json_object_put(items->list[i].json);
	}
	free(items->list);
	*items = (struct items){};
}

void table_items(struct table *table, const char *indent, const struct items *items)
{
	for (size_t i = 0; i < items->count; i++) {
		table_cell(table, "%s%s", indent, items->list[i].name);
		table_cell(table, "%s", items->list[i].shown);
	}
}

void print_items(const char *indent, const struct items *items)
{
	struct table *table = table_new(2);

	table_items(table, indent, items);
	table_print(table);
}

struct json_object *js_items(const struct items *items)
{
	struct json_object *array = js_array();

	for (size_t i = 0; i < items->count; i++)
		if (items->list[i].json)
			js_append(array, json_object_get(items->list[i].json));
	return array;
}

struct iolink_layout *parse_layout(const char *text)
{
	struct iolink_layout *layout = iolink_layout_parse(context(), text);

	if (!layout)
		usage_error("--layout: %s", library_message());
	return layout;
}

static bool has_label(struct iolink_layout *layout, const char *text)
{
	const struct iolink_item *item = iolink_layout_get_item(layout, 0);
	const struct iolink_choice *choice;

	for (size_t i = 0; (choice = iolink_item_get_choice(item, i)); i++)
		if (!strcasecmp(iolink_choice_get_name(choice), text))
			return true;
	return false;
}

enum reading reading_of(struct iolink_layout *layout, const char *text)
{
	uint8_t octets[IOLINK_ISDU_MAX];
	int len = iolink_parse_octets(NULL, text, octets, sizeof(octets));

	if (len <= 0 || strpbrk(text, ",.") || iolink_layout_get_type(layout) == IOLINK_TYPE_STRING)
		return READS_AS_VALUE;
	if (iolink_layout_get_count(layout) > 1)
		return READS_AS_OCTETS;
	if ((size_t)len != iolink_layout_get_size(layout))
		return *text == '0' && isdigit((unsigned char)text[1]) ? READS_AS_OCTETS :
									 READS_AS_VALUE;
	if (has_label(layout, text) || (*text != '0' && !text[strspn(text, "0123456789")]))
		return READS_AS_EITHER;
	return READS_AS_OCTETS;
}
