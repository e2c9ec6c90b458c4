/* SPDX-License-Identifier: GPL-2.0 */
/* The event log: the newest events of devices, ports and the gateway. */
#ifndef GATEWAY_EVENTS_H
#define GATEWAY_EVENTS_H

#include <time.h>

#include "ports.h"

#define GW_EVENTS_MAX 1024

enum gw_origin {
	GW_ORIGIN_GATEWAY,
	GW_ORIGIN_PORT,
	GW_ORIGIN_DEVICE,
};

struct gw_event {
	uint64_t seq; /* counts all entries from 1 */
	uint64_t time_ns; /* since 1970 */
	struct gw_port *port; /* NULL for the gateway's own */
	enum gw_origin origin;
	enum iolink_event_type type;
	enum iolink_event_mode mode;
	uint16_t code;
	char text[160];
};

/* An entry of the gateway's own, such as a report of loss. It goes to stderr too. */
void gw_event_log(enum iolink_event_type type, const char *format, ...) __printf(2, 3);
/* Copies the oldest entry whose seq is above @after. False if there is none. */
bool gw_event_next(uint64_t after, struct gw_event *event);
/* One element of what GET /gateway/events answers. */
struct json_object *gw_event_json(const struct gw_event *event);
/* As "2026-01-31T07:31:54.123Z". */
struct json_object *gw_timestamp_json(uint64_t time_ns);
/* A reading of another clock as time since 1970. */
uint64_t gw_wall_time(clockid_t clock, uint64_t ns);

#endif /* GATEWAY_EVENTS_H */
