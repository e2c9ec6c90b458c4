/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The netlink side of the library: requests, and the snapshots that are made from replies. */
#ifndef LIBIOLINK_NETLINK_H
#define LIBIOLINK_NETLINK_H

#include <netlink/attr.h>
#include <netlink/genl/genl.h>
#include <netlink/msg.h>

#include "internal.h"

struct iolink_event {
	uint64_t seq;
	uint64_t time_ns;
	uint32_t generation;
	uint16_t code;
	uint8_t qualifier;
};

struct iolink_device {
	uint32_t numbers[IOLINK_A_DEVICE_MAX + 1]; /* by attribute */
	bool present[IOLINK_A_DEVICE_MAX + 1];
	uint8_t page1[IOLINK_PAGE_LEN];
};

struct iolink_timing {
	uint32_t numbers[IOLINK_A_TIMING_MAX + 1]; /* by attribute */
};

struct iol_list {
	void **items;
	size_t count;
};

/* A kind of snapshot. */
struct iol_class {
	uint8_t get_command;
	uint16_t id_attribute;
	void *(*parse)(struct iolink_context *ctx, struct nlmsghdr *header);
	void (*free)(void *item);
};

/* netlink.c */
struct nl_sock *iol_nl_open(struct iolink_context *ctx, int *family, int *group);
int iol_nl_fail(struct iolink_context *ctx, int nl_error);
int iol_nl_verdict(struct iolink_context *ctx, const char *subject, struct nlmsghdr *header);
struct nl_msg *iol_nl_request(struct iolink_context *ctx, uint8_t command, uint16_t id_attribute,
			      uint32_t id);
/* @msg stays the caller's, and can be sent again. */
int iol_nl_send(struct iolink_context *ctx, const char *subject, struct nl_msg *msg);
void *iol_nl_get(struct iolink_context *ctx, const char *subject, const struct iol_class *class,
		 uint32_t id);
int iol_nl_dump(struct iolink_context *ctx, const struct iol_class *class, struct iol_list *list);
void iol_list_clear(struct iol_list *list, const struct iol_class *class);

/* attribute.c. An attribute that is NULL reads as 0, and a flag as 1. */
int iol_attr_parse(struct iolink_context *ctx, struct nlmsghdr *header, struct nlattr **attrs,
		   int max, int required);
uint64_t iol_attr_number(const struct nlattr *attr);
int iol_attr_string(struct iolink_context *ctx, const struct nlattr *attr, char **string);
void iol_config_parse(struct iolink_config *config, struct nlattr **attrs, bool controller);
int iol_config_put(struct iolink_context *ctx, const char *subject, struct nl_msg *msg,
		   const struct iolink_config *config, bool controller);

void iol_device_parse(struct iolink_device *device, struct nlattr *nest);
void iol_timing_parse(struct iolink_timing *timing, struct nlattr *nest);
void iol_event_parse(struct iolink_event *event, struct nlattr *nest);

extern const struct iol_class iol_status_class;
extern const struct iol_class iol_controller_class;

/* monitor.c. A bare monitor does not know the events from before it, so its losses are void. */
struct iolink_monitor *iol_monitor_open_bare(struct iolink_context *ctx);
int iol_monitor_read_until(struct iolink_monitor *monitor,
			   const struct iolink_notification **notification, int64_t deadline);

#endif /* LIBIOLINK_NETLINK_H */
