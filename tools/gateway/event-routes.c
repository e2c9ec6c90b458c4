// SPDX-License-Identifier: GPL-2.0
/* Reading the event log. */
#include "events.h"
#include "http.h"

enum scope {
	ALL,
	GATEWAY,
	MASTERS,
	PORTS,
	DEVICES
};

static const char *const scope_names[] = { "ALL", "GATEWAY", "MASTERS", "PORTS", "DEVICES", NULL };

/* The master is the gateway's host, and has no events of its own. */
static bool is_within(const struct gw_event *event, enum scope scope, const struct gw_port *port)
{
	static const enum scope scopes[] = {
		[GW_ORIGIN_GATEWAY] = GATEWAY,
		[GW_ORIGIN_PORT] = PORTS,
		[GW_ORIGIN_DEVICE] = DEVICES,
	};

	return (!port || event->port == port) && (scope == ALL || scope == scopes[event->origin]);
}

static struct json_object *select_events(const struct gw_request *request, enum scope scope,
					 const struct gw_port *port)
{
	uint32_t top = GW_EVENTS_MAX, bottom = GW_EVENTS_MAX;
	struct gw_event event = {}, *events;
	struct json_object *array;
	size_t count = 0;

	if (gw_query_uint(request, "top", 0, UINT32_MAX, &top) < 0 ||
	    gw_query_uint(request, "bottom", 0, UINT32_MAX, &bottom) < 0)
		return NULL;
	if (gw_query(request, "top") && gw_query(request, "bottom")) {
		gw_fail(GW_BAD_QUERY_NAME, "'top' and 'bottom' exclude each other");
		return NULL;
	}
	events = must(malloc(GW_EVENTS_MAX * sizeof(*events)));
	while (count < top && count < GW_EVENTS_MAX && gw_event_next(event.seq, &event))
		if (is_within(&event, scope, port))
			events[count++] = event;
	array = js_array();
	for (size_t i = count > bottom ? count - bottom : 0; i < count; i++) {
		struct json_object *entry = gw_event_json(&events[i]);

		/* The schema for a device's log demands these two beside the usual ones. */
		if (request->port) {
			struct json_object *origin = json_object_object_get(entry, "origin");

			js_uint(origin, "master", GW_MASTER);
			js_uint(origin, "port", request->port->number);
		}
		js_append(array, gw_freeze(entry));
	}
	free(events);
	return array;
}

static int get_log(struct gw_request *request)
{
	const char *alias = gw_query(request, "deviceAlias");
	uint32_t master = 0, number = 0;
	struct gw_port *port = NULL;
	int scope = ALL;

	if (gw_query_enum(request, "origin", scope_names, &scope) < 0 ||
	    gw_query_uint(request, "masterNumber", GW_MASTER, GW_MASTER, &master) < 0 ||
	    gw_query_uint(request, "portNumber", 1, GW_PORTS_MAX, &number) < 0)
		return -1;
	if (master && scope != MASTERS && scope != PORTS)
		return gw_fail(GW_BAD_QUERY_NAME, "'masterNumber' needs origin MASTERS or PORTS");
	if (number && scope != PORTS)
		return gw_fail(GW_BAD_QUERY_NAME, "'portNumber' needs origin PORTS");
	if (alias && scope != DEVICES)
		return gw_fail(GW_BAD_QUERY_NAME, "'deviceAlias' needs origin DEVICES");
	if (number || alias) {
		port = alias ? gw_port_by_alias(alias) : gw_port_by_number(number);
		if (!port)
			return gw_fail(GW_BAD_QUERY_VALUE, "%s", gw_error()->detail);
	}
	return gw_reply(request, select_events(request, scope, port));
}

static int get_device_log(struct gw_request *request)
{
	return gw_reply(request, select_events(request, DEVICES, request->port));
}

static const struct gw_route routes[] = {
	{ "GET", GW_API "/gateway/events", get_log,
	  .query = "origin masterNumber portNumber deviceAlias top bottom" },
	{ "GET", GW_DEVICE_PATH "/events", get_device_log, .query = "top bottom" },
	{}
};

static const struct gw_module events_module = { .name = "events", .routes = routes };
GW_MODULE(events_module);
