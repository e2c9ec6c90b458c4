// SPDX-License-Identifier: GPL-2.0
/* Ports and events, in the same words and keys for every verb. */
#include <iolink-fault.h>

#include "port.h"

char *describe_reason(const struct iolink_status *status)
{
	enum iolink_reason reason = iolink_status_get_reason(status);
	enum iolink_step step = iolink_status_get_step(status);
	const char *text = iolink_enum_text(IOLINK_ENUM_REASON, reason);

	if (reason == IOLINK_REASON_NONE)
		return format_text("%s", "");
	if (step == IOLINK_STEP_NONE)
		return format_text("%s", text);
	return format_text("%s (step %s)", text, iolink_enum_name(IOLINK_ENUM_STEP, step));
}

char *describe_state(const struct iolink_status *status)
{
	const char *state = iolink_enum_name(IOLINK_ENUM_STATE, iolink_status_get_state(status));
	const struct iolink_device *device = iolink_status_get_device(status);
	char *reason = describe_reason(status), *text;

	if (*reason)
		text = format_text("%s: %s", state, reason);
	else if (device)
		text = format_text("%s: vendor %u, device %u", state,
				   iolink_device_get_vendor_id(device),
				   iolink_device_get_device_id(device));
	else
		text = format_text("%s", state);
	free(reason);
	return text;
}

static const char *event_text(const struct iolink_event *event, const struct iolink_iodd *iodd)
{
	uint8_t qualifier = iolink_event_get_qualifier(event);
	uint16_t code = iolink_event_get_code(event);

	return iodd ? iolink_iodd_event_text(iodd, qualifier, code) :
		      iolink_event_code_text(qualifier, code);
}

/* The vendor's word on cause and remedy, or NULL. */
static const char *event_advice(const struct iolink_event *event, const struct iolink_iodd *iodd)
{
	const struct iolink_code *code = NULL;

	if (iodd && iolink_event_get_source(event) == IOLINK_EVENT_FROM_DEVICE)
		code = iolink_iodd_find_event(iodd, iolink_event_get_code(event));
	return code && *iolink_code_get_description(code) ? iolink_code_get_description(code) :
							    NULL;
}

char *describe_event(const struct iolink_event *event, const struct iolink_iodd *iodd)
{
	enum iolink_event_source source = iolink_event_get_source(event);

	return format_text("%s %s 0x%04x %s: %s",
			   iolink_enum_name(IOLINK_ENUM_EVENT_SOURCE, source),
			   iolink_enum_name(IOLINK_ENUM_EVENT_TYPE, iolink_event_get_type(event)),
			   iolink_event_get_code(event),
			   iolink_enum_name(IOLINK_ENUM_EVENT_MODE, iolink_event_get_mode(event)),
			   event_text(event, iodd));
}

char *describe_bits(enum iolink_enum type, uint32_t bits)
{
	char *list = NULL;

	for (uint32_t bit = 1; bit; bit <<= 1)
		if (bits & bit)
			list = join_text(list, format_text("%s", iolink_enum_name(type, bit)));
	return list ? list : format_text("%s", "");
}

void js_enum(struct json_object *object, const char *key, enum iolink_enum type, uint32_t value)
{
	js_string(object, key, iolink_enum_name(type, value));
}

void js_bits(struct json_object *object, const char *key, enum iolink_enum type, uint32_t bits)
{
	struct json_object *array = js_add(object, key, js_array());

	for (uint32_t bit = 1; bit; bit <<= 1)
		if (bits & bit)
			js_append(array, json_object_new_string(iolink_enum_name(type, bit)));
}

struct json_object *js_port(const struct iolink_status *status)
{
	struct json_object *object = js_object();

	js_uint(object, "port", iolink_status_get_id(status));
	js_string(object, "name", iolink_status_get_name(status));
	if (iolink_status_get_label(status))
		js_string(object, "label", iolink_status_get_label(status));
	else
		js_null(object, "label");
	return object;
}

struct json_object *js_summary(const struct iolink_status *status)
{
	const struct iolink_config *config = iolink_status_get_config(status);
	const struct iolink_device *device = iolink_status_get_device(status);
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	enum iolink_reason reason = iolink_status_get_reason(status);
	struct json_object *object = js_port(status);

	js_enum(object, "mode", IOLINK_ENUM_MODE, iolink_config_get(config, IOLINK_KEY_MODE));
	js_enum(object, "state", IOLINK_ENUM_STATE, iolink_status_get_state(status));
	js_enum(object, "reason", IOLINK_ENUM_REASON, reason);
	js_string(object, "reason_text", iolink_enum_text(IOLINK_ENUM_REASON, reason));
	js_enum(object, "step", IOLINK_ENUM_STEP, iolink_status_get_step(status));
	js_uint(object, "generation", iolink_status_get_generation(status));
	if (device) {
		js_uint(object, "vendor_id", iolink_device_get_vendor_id(device));
		js_uint(object, "device_id", iolink_device_get_device_id(device));
		js_enum(object, "rate", IOLINK_ENUM_RATE, iolink_device_get_rate(device));
	} else {
		js_null(object, "vendor_id");
		js_null(object, "device_id");
		js_null(object, "rate");
	}
	if (timing)
		js_uint(object, "cycle_us", iolink_timing_get_cycle_us(timing));
	else
		js_null(object, "cycle_us");
	js_uint(object, "fault_count", iolink_status_get_fault_count(status));
	return object;
}

struct json_object *js_event(struct json_object *object, const struct iolink_event *event,
			     const struct iolink_iodd *iodd)
{
	js_uint(object, "seq", iolink_event_get_seq(event));
	js_uint(object, "time_ns", iolink_event_get_time_ns(event));
	js_uint(object, "generation", iolink_event_get_generation(event));
	js_enum(object, "source", IOLINK_ENUM_EVENT_SOURCE, iolink_event_get_source(event));
	js_enum(object, "type", IOLINK_ENUM_EVENT_TYPE, iolink_event_get_type(event));
	js_enum(object, "mode", IOLINK_ENUM_EVENT_MODE, iolink_event_get_mode(event));
	js_uint(object, "qualifier", iolink_event_get_qualifier(event));
	js_uint(object, "code", iolink_event_get_code(event));
	js_string(object, "text", event_text(event, iodd));
	js_string(object, "fault_class",
		  iolink_fault_class_name(iolink_event_code_class(iolink_event_get_qualifier(event),
								  iolink_event_get_code(event))));
	js_string(object, "description", event_advice(event, iodd));
	return object;
}
