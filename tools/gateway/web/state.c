// SPDX-License-Identifier: GPL-2.0
/* What the page asks for again and again: all ports, new events, and what it may do. */
#include <limits.h>
#include <unistd.h>

#include "events.h"
#include "web.h"

static void add_enum(struct json_object *object, const char *key, const char *text_key,
		     enum iolink_enum type, uint32_t value)
{
	js_string(object, key, iolink_enum_name(type, value));
	js_string(object, text_key, iolink_enum_text(type, value));
}

static void add_device(struct json_object *port, const struct iolink_status *status)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	const struct iolink_timing *timing = iolink_status_get_timing(status);
	struct json_object *object;

	if (!device)
		return;
	object = js_add(port, "device", js_object());
	js_uint(object, "vendorId", iolink_device_get_vendor_id(device));
	js_uint(object, "deviceId", iolink_device_get_device_id(device));
	js_uint(object, "revision", iolink_device_get_revision(device));
	js_string(object, "rate",
		  iolink_enum_name(IOLINK_ENUM_RATE, iolink_device_get_rate(device)));
	js_uint(object, "minCycleUs", iolink_device_get_min_cycle_us(device));
	if (timing)
		js_uint(object, "cycleUs", iolink_timing_get_cycle_us(timing));
}

static void add_faults(struct json_object *port, const struct iolink_status *status,
		       const char *language)
{
	const struct iolink_device *device = iolink_status_get_device(status);
	struct json_object *faults = js_add(port, "faults", js_array());
	size_t count = iolink_status_get_fault_count(status);
	const struct iolink_iodd *iodd = count && device ? gw_description_get(device, language) :
							   NULL;

	for (size_t i = 0; i < count; i++) {
		const struct iolink_event *event = iolink_status_get_fault(status, i);
		struct json_object *fault = js_append(faults, js_object());
		uint16_t code = iolink_event_get_code(event);

		js_uint(fault, "code", code);
		js_bool(fault, "error", iolink_event_get_type(event) == IOLINK_EVENT_ERROR);
		js_string(fault, "text",
			  iolink_iodd_event_text(iodd, iolink_event_get_qualifier(event), code));
	}
	gw_description_put(iodd);
}

static void add_settings(struct json_object *port, const struct iolink_status *status)
{
	const struct iolink_config *config = iolink_status_get_config(status);
	struct json_object *object = js_add(port, "settings", js_object());

	js_string(object, "mode",
		  iolink_enum_name(IOLINK_ENUM_MODE, iolink_config_get(config, IOLINK_KEY_MODE)));
	js_uint(object, "vendorId", iolink_config_get(config, IOLINK_KEY_VENDOR_ID));
	js_uint(object, "deviceId", iolink_config_get(config, IOLINK_KEY_DEVICE_ID));
	js_uint(object, "cycleUs", iolink_config_get(config, IOLINK_KEY_CYCLE_US));
}

static void add_counters(struct json_object *port, const struct iolink_status *status)
{
	struct json_object *counters = js_add(port, "counters", js_object());
	const char *name;
	uint64_t count;

	for (size_t i = 0; (name = iolink_counter_name(i)); i++)
		if (!iolink_status_get_counter(status, name, &count) && count)
			js_uint(counters, name, count);
}

static struct json_object *port_json(struct gw_port *port, const struct iolink_status *status,
				     const char *language)
{
	struct json_object *object = js_object(), *readings = NULL;
	char link[WEB_LINK_SIZE];
	struct gw_sample sample;

	js_uint(object, "number", port->number);
	js_string(object, "name", iolink_status_get_name(status));
	js_string(object, "label", iolink_status_get_label(status));
	js_string(object, "link", web_link_name(status, link));
	add_enum(object, "state", "stateText", IOLINK_ENUM_STATE, iolink_status_get_state(status));
	if (iolink_status_get_reason(status))
		add_enum(object, "reason", "reasonText", IOLINK_ENUM_REASON,
			 iolink_status_get_reason(status));
	js_bool(object, "supervised", iolink_status_is_supervised(status));
	add_device(object, status);
	add_faults(object, status, language);
	add_settings(object, status);
	add_counters(object, status);
	if (!gw_port_newest(port, &sample))
		readings = web_readings_json(port, status, &sample, 1);
	if (readings)
		js_add(object, "readings", readings);
	return object;
}

static void add_events(struct json_object *state, uint32_t after)
{
	struct json_object *events = js_add(state, "events", js_array());
	struct gw_event event = { .seq = after };

	for (size_t i = 0; i < GW_EVENTS_MAX && gw_event_next(event.seq, &event); i++) {
		struct json_object *object = gw_event_json(&event);

		js_uint(object, "seq", event.seq);
		js_append(events, gw_freeze(object));
	}
}

/* When this changes, events count from 1 again. */
static struct timespec started;

static int get_state(struct gw_request *request)
{
	struct json_object *state, *ports;
	char host[HOST_NAME_MAX + 1] = "";
	uint32_t after = 0;

	if (gw_query_uint(request, "after", 0, UINT32_MAX, &after) < 0)
		return -1;
	gethostname(host, sizeof(host) - 1);
	state = js_object();
	js_string(state, "host", host);
	js_uint(state, "started", started.tv_sec * 1000ULL + started.tv_nsec / NSEC_PER_MSEC);
	js_bool(state, "hasToken", gw_has_token());
	js_bool(state, "mayWrite", request->may_write);
	ports = js_add(state, "ports", js_array());
	gw_for_each_port(port) {
		struct iolink_status *status = gw_port_read_status(port);

		if (status)
			js_append(ports, gw_freeze(port_json(port, status, web_language(request))));
		iolink_status_free(status);
	}
	add_events(state, after);
	return gw_reply(request, state);
}

static int start(void)
{
	clock_gettime(CLOCK_REALTIME, &started);
	return 0;
}

static const struct gw_route routes[] = { { "GET", "/web/state", get_state,
					    .query = "after language" },
					  {} };

static const struct gw_module web_state_module = {
	.name = "web-state",
	.routes = routes,
	.start = start,
};
GW_MODULE(web_state_module);
