// SPDX-License-Identifier: GPL-2.0
/* The switching signals of a smart sensor: their parameters, and the ways to teach them. */
#include <string.h>

#include "web.h"

static void add_choices(struct json_object *object, enum iolink_profile_enum type)
{
	struct json_object *choices = js_add(object, "choices", js_array());
	uint32_t value;

	for (size_t i = 0; !iolink_profile_enum_at(type, i, &value); i++) {
		struct json_object *choice = js_append(choices, js_object());

		js_string(choice, "name", iolink_profile_enum_name(type, value));
		js_uint(choice, "raw", value);
	}
}

static void add_fields(struct json_object *signal, const struct iolink_record *record)
{
	struct json_object *fields = js_add(signal, "fields", js_array());
	const struct iolink_field *field;

	for (size_t i = 0; (field = iolink_record_get_field(record, i)); i++) {
		const char *id = iolink_field_get_id(field);
		char text[IOLINK_FIELD_TEXT_SIZE] = "";
		struct json_object *object;

		if (iolink_field_get_status(field) == IOLINK_FIELD_NO_DATA)
			continue;
		object = js_append(fields, js_object());
		iolink_field_format(field, text, sizeof(text));
		js_string(object, "id", id);
		js_string(object, "text", text);
		js_string(object, "unit", iolink_field_get_unit(field));
		web_add_number(object, "raw", iolink_field_get_raw(field));
		if (!strcmp(id, "logic"))
			add_choices(object, IOLINK_PROFILE_ENUM_LOGIC);
		else if (!strcmp(id, "mode"))
			add_choices(object, IOLINK_PROFILE_ENUM_MODE);
	}
}

static int add_signals(struct json_object *object, struct iolink_sensor *sensor)
{
	const struct iolink_profile *profile = iolink_sensor_get_profile(sensor);
	struct json_object *signals = js_add(object, "signals", js_array());
	unsigned int number;

	for (size_t i = 0; (number = iolink_profile_get_signal(profile, i)); i++) {
		struct json_object *signal = js_append(signals, js_object());

		js_uint(signal, "number", number);
		if (iolink_sensor_read_switching(sensor, number, 0))
			return gw_fail_library();
		add_fields(signal, iolink_sensor_get_switching(sensor));
	}
	return 0;
}

static void add_methods(struct json_object *object, const struct iolink_profile *profile)
{
	const enum iolink_profile_enum type = IOLINK_PROFILE_ENUM_TEACH_METHOD;
	struct json_object *methods = js_add(object, "methods", js_array());
	uint32_t method;

	for (size_t i = 0; !iolink_profile_enum_at(type, i, &method); i++)
		if (iolink_profile_get_teach_command(profile, method, IOLINK_TEACH_FIRST))
			js_append(methods, js_text(iolink_profile_enum_name(type, method)));
}

static int get_signals(struct gw_request *request)
{
	struct gw_device *device = web_device(request, 0);
	struct iolink_sensor *sensor = device ? web_sensor_new(device, device->handle) : NULL;
	struct json_object *object;
	int ret;

	if (!sensor)
		return -1;
	object = js_object();
	add_methods(object, iolink_sensor_get_profile(sensor));
	web_add_teach(object, device);
	ret = add_signals(object, sensor) ?: gw_reply(request, json_object_get(object));
	json_object_put(object);
	iolink_sensor_free(sensor);
	return ret;
}

static int post_signal(struct gw_request *request)
{
	struct json_object *body = request->body;
	const char *field = "", *value = "";
	struct iolink_record *changes;
	struct iolink_sensor *sensor;
	struct gw_device *device;
	uint32_t signal = 0;
	int ret = 0;

	if (gw_only_fields(body, GW_NAMES("signal", "field", "value")) ||
	    gw_required(gw_field_uint(body, "signal", 1, UINT8_MAX, &signal), "signal") ||
	    gw_required(gw_field_string(body, "field", IOLINK_FIELD_TEXT_SIZE, &field), "field") ||
	    gw_required(gw_field_string(body, "value", IOLINK_FIELD_TEXT_SIZE, &value), "value"))
		return -1;
	device = web_device(request, GW_DEVICE_WRITE);
	sensor = device ? web_sensor_new(device, device->handle) : NULL;
	if (!sensor)
		return -1;
	changes = iolink_profile_new_switching(iolink_sensor_get_profile(sensor), signal);
	if (!changes || iolink_record_set_text(changes, field, value) ||
	    iolink_sensor_write_switching(sensor, changes, 0))
		ret = gw_fail_library();
	iolink_record_free(changes);
	iolink_sensor_free(sensor);
	return ret;
}

static const struct gw_route routes[] = {
	{ "GET", WEB_PORT_PATH "/signals", get_signals, .query = "link" },
	{ "POST", WEB_PORT_PATH "/signals", post_signal, .query = "link" },
	{}
};

static const struct gw_module web_signals_module = { .name = "web-signals", .routes = routes };
GW_MODULE(web_signals_module);
