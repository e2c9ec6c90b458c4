// SPDX-License-Identifier: GPL-2.0
/* Process data for people: by its description, else by its profile, else as octets. */
#include <math.h>

#include "web.h"

/* Process data has at most an item for each bit. */
#define VALUES_MAX (8 * IOLINK_PD_MAX)

struct extremes {
	double min[VALUES_MAX];
	double max[VALUES_MAX];
};

/* A state such as "no data" is NaN, which fmin() and fmax() pass over. */
static double item_number(const struct iolink_item *item)
{
	double value;

	if (iolink_item_get_type(item) == IOLINK_TYPE_BOOLEAN)
		return iolink_item_get_raw(item);
	return iolink_item_get_value(item, &value) ? value : NAN;
}

static bool decode(const struct gw_layouts *layouts, const struct gw_sample *sample,
		   enum iolink_direction direction)
{
	const uint8_t *data = sample->data[direction];
	size_t len = sample->len[direction];

	if (layouts && layouts->of[direction])
		return !iolink_layout_decode(layouts->of[direction], data, len);
	return layouts && layouts->records[direction] &&
	       !iolink_record_decode(layouts->records[direction], data, len, true);
}

/* Of what was decoded last. False past the last one. */
static bool get_input(const struct gw_layouts *layouts, size_t position, double *number)
{
	const struct iolink_field *field;
	const struct iolink_item *item;

	if (layouts->of[IOLINK_PDIN]) {
		item = iolink_layout_get_item(layouts->of[IOLINK_PDIN], position);
		*number = item ? item_number(item) : NAN;
		return item;
	}
	field = iolink_record_get_field(layouts->records[IOLINK_PDIN], position);
	*number = field ? iolink_field_get_value(field) : NAN;
	return field;
}

static void find_extremes(struct extremes *extremes, const struct gw_layouts *layouts,
			  const struct gw_sample *samples, size_t count)
{
	for (size_t i = 0; i < VALUES_MAX; i++) {
		extremes->min[i] = NAN;
		extremes->max[i] = NAN;
	}
	for (const struct gw_sample *sample = samples; sample < samples + count; sample++) {
		double number;

		if (sample->validity != IOLINK_VALID ||
		    sample->generation != samples[count - 1].generation ||
		    !decode(layouts, sample, IOLINK_PDIN))
			continue;
		for (size_t i = 0; i < VALUES_MAX && get_input(layouts, i, &number); i++) {
			extremes->min[i] = fmin(extremes->min[i], number);
			extremes->max[i] = fmax(extremes->max[i], number);
		}
	}
}

static struct json_object *append_value(struct json_object *values, const char *name,
					const char *kind)
{
	struct json_object *value = js_append(values, js_object());

	js_string(value, "name", name);
	js_string(value, "kind", kind);
	return value;
}

static const char *item_kind(const struct iolink_item *item)
{
	enum iolink_type type = iolink_item_get_type(item);

	if (type == IOLINK_TYPE_BOOLEAN)
		return "switch";
	return type == IOLINK_TYPE_STRING || type == IOLINK_TYPE_OCTETS ? "text" : "number";
}

static void add_items(struct json_object *values, struct iolink_layout *layout)
{
	const struct iolink_item *item;

	for (size_t i = 0; (item = iolink_layout_get_item(layout, i)); i++) {
		struct json_object *value = append_value(values, iolink_item_get_name(item),
							 item_kind(item));

		web_add_value(value, item);
		web_add_number(value, "value", item_number(item));
		js_string(value, "unit", iolink_item_get_unit(item));
	}
}

static void add_fields(struct json_object *values, const struct iolink_record *record)
{
	const struct iolink_field *field;

	for (size_t i = 0; (field = iolink_record_get_field(record, i)); i++) {
		enum iolink_field_status status = iolink_field_get_status(field);
		char text[IOLINK_FIELD_TEXT_SIZE] = "";
		struct json_object *value;

		value = append_value(values, iolink_field_get_id(field),
				     iolink_field_get_bit_length(field) == 1 ? "switch" : "number");
		iolink_field_format(field, text, sizeof(text));
		js_string(value, "text",
			  status ? iolink_profile_enum_text(IOLINK_PROFILE_ENUM_FIELD_STATUS,
							    status) :
				   text);
		web_add_number(value, "value", iolink_field_get_value(field));
		js_string(value, "unit", iolink_field_get_unit(field));
		js_bool(value, "vendor", iolink_field_get_kind(field) == IOLINK_FIELD_VENDOR);
	}
}

static struct json_object *add_side(struct json_object *object, const struct gw_sample *sample,
				    enum iolink_direction direction)
{
	bool input = direction == IOLINK_PDIN;
	struct json_object *side = js_add(object, input ? "input" : "output", js_object());

	if (input && sample->validity != IOLINK_VALID)
		js_string(side, "invalid",
			  iolink_enum_text(IOLINK_ENUM_VALIDITY, sample->validity));
	if (!input)
		js_bool(side, "failSafe", !(sample->flags & IOLINK_SAMPLE_OUT_ENABLED));
	return side;
}

static struct json_object *add_values(struct json_object *object, const struct gw_layouts *layouts,
				      const struct gw_sample *sample,
				      enum iolink_direction direction)
{
	struct json_object *side = add_side(object, sample, direction);
	struct json_object *values = js_add(side, "values", js_array());

	js_hex(side, "octets", sample->data[direction], sample->len[direction]);
	if (direction == IOLINK_PDOUT && !(sample->flags & IOLINK_SAMPLE_OUT_VALID))
		js_string(side, "invalid", "the device is told to ignore them");
	if (!decode(layouts, sample, direction))
		return values;
	if (layouts->of[direction]) {
		js_string(side, "layout", iolink_layout_get_id(layouts->of[direction]));
		add_items(values, layouts->of[direction]);
	} else {
		add_fields(values, layouts->records[direction]);
	}
	return values;
}

static void add_link(struct json_object *object, struct gw_port *port,
		     const struct gw_sample *samples, size_t count)
{
	const struct gw_sample *last = &samples[count - 1];
	struct gw_layouts *layouts = gw_layouts_lock(port, last->generation, GW_NO_WAIT);

	js_bool(object, "pending", !layouts && gw_error()->code == GW_NOT_YET);
	if (last->len[IOLINK_PDIN]) {
		struct json_object *values = add_values(object, layouts, last, IOLINK_PDIN);
		struct extremes extremes;

		find_extremes(&extremes, layouts, samples, count);
		for (size_t i = 0; i < json_object_array_length(values) && i < VALUES_MAX; i++) {
			web_add_number(json_object_array_get_idx(values, i), "min",
				       extremes.min[i]);
			web_add_number(json_object_array_get_idx(values, i), "max",
				       extremes.max[i]);
		}
	}
	if (last->len[IOLINK_PDOUT])
		add_values(object, layouts, last, IOLINK_PDOUT);
	if (layouts)
		gw_layouts_unlock(port);
}

static void add_level(struct json_object *object, const struct gw_sample *samples, size_t count,
		      enum iolink_direction direction)
{
	const struct gw_sample *last = &samples[count - 1];
	struct json_object *side = add_side(object, last, direction);
	struct json_object *value = append_value(js_add(side, "values", js_array()), "C/Q",
						 "switch");
	double min = NAN, max = NAN;

	for (const struct gw_sample *sample = samples; sample <= last; sample++) {
		if (sample->validity != IOLINK_VALID || sample->generation != last->generation)
			continue;
		min = fmin(min, sample->data[direction][0] & 1);
		max = fmax(max, sample->data[direction][0] & 1);
	}
	js_string(value, "text", last->data[direction][0] & 1 ? "high" : "low");
	web_add_number(value, "value", last->data[direction][0] & 1);
	web_add_number(value, "min", min);
	web_add_number(value, "max", max);
}

struct json_object *web_readings_json(struct gw_port *port, const struct iolink_status *status,
				      const struct gw_sample *samples, size_t count)
{
	enum iolink_state state = iolink_status_get_state(status);
	const struct gw_sample *last = &samples[count - 1];
	struct json_object *object;

	if (last->validity == IOLINK_INVALID_NO_LINK ||
	    last->generation != iolink_status_get_generation(status))
		return NULL;
	object = js_object();
	if (state == IOLINK_STATE_DIGITAL_IN)
		add_level(object, samples, count, IOLINK_PDIN);
	else if (state == IOLINK_STATE_DIGITAL_OUT)
		add_level(object, samples, count, IOLINK_PDOUT);
	else if (state == IOLINK_STATE_OPERATE)
		add_link(object, port, samples, count);
	return object;
}
