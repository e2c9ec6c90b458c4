/* SPDX-License-Identifier: GPL-2.0 */
/* The ports, the descriptions of their devices, and access to a device's parameters. */
#ifndef GATEWAY_PORTS_H
#define GATEWAY_PORTS_H

#include <iolink-param.h>

#include "gateway.h"

/* The host is the only master, and iolink0 is its port 1. */
#define GW_MASTER     1
#define GW_PORTS_MAX  256
#define GW_ALIAS_SIZE 65

/* ports.c */

/* A port lasts as long as the program. While its hardware is gone, it cannot be looked up. */
struct gw_port {
	uint32_t id; /* the library's */
	uint32_t number; /* the standard's */
};

/* The next port after @port, or the first one after NULL. */
struct gw_port *gw_port_next(const struct gw_port *port);
#define gw_for_each_port(port) \
	for (struct gw_port * (port) = gw_port_next(NULL); (port); (port) = gw_port_next(port))
struct gw_port *gw_port_by_number(uint32_t number);
/* The status as the kernel has last announced it, to free; its counters are old. NULL if gone. */
struct iolink_status *gw_port_status(const struct gw_port *port);
/* The status as it is now, to free. */
struct iolink_status *gw_port_read_status(const struct gw_port *port);
/* Has the main thread call the port_changed hooks. */
void gw_port_announce(const struct gw_port *port);

/* A copy of one of the library's samples. */
struct gw_sample {
	enum iolink_validity validity;
	uint32_t flags;
	uint32_t generation;
	uint64_t seq;
	uint64_t time_ns; /* since 1970 */
	size_t len[2]; /* by enum iolink_direction */
	uint8_t data[2][IOLINK_PD_MAX];
};

/* The newest sample, without a system call. For every sample, open the port with the library. */
int gw_port_newest(const struct gw_port *port, struct gw_sample *sample);
void gw_sample_copy(struct gw_sample *copy, const struct iolink_sample *sample);
/* iolink_port_open() for a client that wants no queue of samples. */
struct iolink_port *gw_open_port(struct iolink_context *ctx, const struct gw_port *port,
				 unsigned int flags);

/* aliases.c */

struct gw_port *gw_port_by_alias(const char *alias);
/* Letters, digits, "_" and "-" only, so it is safe in a path and in a topic. Returns @alias. */
char *gw_port_alias(const struct gw_port *port, char alias[GW_ALIAS_SIZE]);
int gw_port_check_alias(const struct gw_port *port, const char *alias);
int gw_port_set_alias(const struct gw_port *port, const char *alias);

/* port-routes.c */

/* As "DEVICE_ONLINE". */
const char *gw_status_info(const struct iolink_status *status);
/* What GET .../ports/N/status answers. */
struct json_object *gw_status_json(const struct iolink_status *status);

/* descriptions.c: each is loaded once, and shared */

/* The language is as for iolink_iodd_load(). Fails with GW_NO_IODD. */
const struct iolink_iodd *gw_description_get(const struct iolink_device *device,
					     const char *language);
void gw_description_put(const struct iolink_iodd *iodd);
/* The catalogue has changed. */
void gw_descriptions_forget(void);

/* device.c: the device on a port, for the calling thread and for one link */

enum gw_device_flag {
	GW_DEVICE_WRITE = 1,
};

/* Threads that may wait for one device and for all, so that slow ones cannot hold every connection. */
#define GW_DEVICE_USERS_MAX	24
#define GW_ALL_DEVICE_USERS_MAX 80

struct gw_device {
	struct gw_port *port;
	struct iolink_status *status;
	const struct iolink_device *identity;
	struct iolink_port *handle; /* its requests are pinned to the link; it queues no samples */
	const struct iolink_iodd *iodd; /* after gw_device_bind() */
	struct iolink_binding *binding; /* likewise */
	unsigned int flags;
};

/* Fails with GW_NOT_IOLINK or GW_NO_DEVICE unless the port is in an IO-Link mode with a device. */
int gw_check_device(const struct iolink_status *status);
/* Says why a port in this status exchanges nothing. */
int gw_fail_no_link(const struct iolink_status *status);
/* Counts a thread against the limits above. Opening and closing a device does so by itself. */
int gw_port_enter(const struct gw_port *port);
void gw_port_leave(const struct gw_port *port);
struct gw_device *gw_device_open(struct gw_port *port, unsigned int flags);
/* Binds the description, once. The standard's names are those of the language NULL. */
int gw_device_bind(struct gw_device *device, const char *language);
void gw_device_close(struct gw_device *device);

#endif /* GATEWAY_PORTS_H */
