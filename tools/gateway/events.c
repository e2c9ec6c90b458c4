// SPDX-License-Identifier: GPL-2.0
/* The event log. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "core.h"
#include "events.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct gw_event ring[GW_EVENTS_MAX];
static uint64_t newest;

static uint64_t read_clock(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

uint64_t gw_wall_time(clockid_t clock, uint64_t ns)
{
	return read_clock(CLOCK_REALTIME) - read_clock(clock) + ns;
}

struct json_object *gw_timestamp_json(uint64_t time_ns)
{
	time_t seconds = (time_t)(time_ns / NSEC_PER_SEC);
	char text[2 * TIME_SIZE];
	struct tm parts;
	size_t len = strftime(text, TIME_SIZE, "%FT%T", gmtime_r(&seconds, &parts));

	snprintf(text + len, TIME_SIZE, ".%03lluZ", time_ns % NSEC_PER_SEC / NSEC_PER_MSEC);
	return js_text(text);
}

static void append(struct gw_event *event)
{
	pthread_mutex_lock(&lock);
	event->seq = ++newest;
	ring[event->seq % GW_EVENTS_MAX] = *event;
	pthread_mutex_unlock(&lock);
	gw_wake();
}

void gw_event_log(enum iolink_event_type type, const char *format, ...)
{
	struct gw_event event = {
		.time_ns = read_clock(CLOCK_REALTIME),
		.origin = GW_ORIGIN_GATEWAY,
		.type = type,
		.mode = IOLINK_EVENT_SINGLE,
	};
	va_list args;

	va_start(args, format);
	vsnprintf(event.text, sizeof(event.text), format, args);
	va_end(args);
	gw_log("%s", event.text);
	append(&event);
}

void gw_event_add(struct gw_port *port, const struct iolink_event *source)
{
	bool from_device = iolink_event_get_source(source) == IOLINK_EVENT_FROM_DEVICE;
	struct iolink_status *status = from_device ? gw_port_status(port) : NULL;
	const struct iolink_device *device = status ? iolink_status_get_device(status) : NULL;
	const struct iolink_iodd *iodd = device ? gw_description_get(device, NULL) : NULL;
	struct gw_event event = {
		.time_ns = gw_wall_time(CLOCK_MONOTONIC, iolink_event_get_time_ns(source)),
		.origin = from_device ? GW_ORIGIN_DEVICE : GW_ORIGIN_PORT,
		.port = port,
		.type = iolink_event_get_type(source),
		.mode = iolink_event_get_mode(source),
		.code = iolink_event_get_code(source),
	};

	snprintf(event.text, sizeof(event.text), "%s",
		 iolink_iodd_event_text(iodd, iolink_event_get_qualifier(source), event.code));
	gw_description_put(iodd);
	iolink_status_free(status);
	append(&event);
}

bool gw_event_next(uint64_t after, struct gw_event *event)
{
	bool found;

	pthread_mutex_lock(&lock);
	found = after < newest;
	if (found && newest - after > GW_EVENTS_MAX)
		after = newest - GW_EVENTS_MAX;
	if (found)
		*event = ring[(after + 1) % GW_EVENTS_MAX];
	pthread_mutex_unlock(&lock);
	return found;
}

void gw_events_call_hooks(void)
{
	static struct gw_event event;

	while (gw_event_next(event.seq, &event)) {
		gw_for_each_module(module) {
			if (module->event)
				module->event(&event);
		}
	}
}

struct json_object *gw_event_json(const struct gw_event *event)
{
	static const char *const severities[] = { "INFO", "NOTICE", "WARNING", "ERROR" };
	static const char *const modes[] = { "SINGLESHOT", "SINGLESHOT", "DISAPPEARS", "APPEARS" };
	struct json_object *object = js_object(), *origin, *message;
	char alias[GW_ALIAS_SIZE];

	js_add(object, "time", gw_timestamp_json(event->time_ns));
	js_string(object, "severity", severities[event->type % ARRAY_SIZE(severities)]);
	origin = js_add(object, "origin", js_object());
	message = js_add(object, "message", js_object());
	if (event->port) {
		js_uint(origin, "masterNumber", GW_MASTER);
		js_uint(origin, "portNumber", event->port->number);
		js_uint(message, "code", event->code);
		js_string(message, "mode", modes[event->mode % ARRAY_SIZE(modes)]);
	} else {
		js_string(origin, "gateway", GW_PRODUCT_NAME);
	}
	if (event->origin == GW_ORIGIN_DEVICE)
		js_string(origin, "deviceAlias", gw_port_alias(event->port, alias));
	js_string(message, "text", event->text);
	return object;
}
