// SPDX-License-Identifier: GPL-2.0
/* Follows the kernel's ports: which there are, their status, their newest sample and events. */
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

#include "core.h"
#include "events.h"
#include "values.h"

#define NOTIFICATIONS_AT_ONCE 64 /* so that a storm of events leaves time for the ticks */

struct slot {
	struct gw_port port;
	pthread_mutex_t lock;
	struct iolink_status *status; /* NULL while there is no such port */
	struct iolink_context *ctx; /* the reader's */
	struct iolink_port *reader;
	atomic_bool present;
	atomic_bool changed;
};

static struct slot slots[GW_PORTS_MAX];
static struct iolink_monitor *monitor;

struct gw_port *gw_port_next(const struct gw_port *port)
{
	for (uint32_t id = port ? port->id + 1 : 0; id < GW_PORTS_MAX; id++)
		if (slots[id].present)
			return &slots[id].port;
	return NULL;
}

static void *fail_missing(uint32_t number)
{
	gw_fail(GW_NO_PORT, "there is no port %u", number);
	return NULL;
}

struct gw_port *gw_port_by_number(uint32_t number)
{
	if (!number || number > GW_PORTS_MAX || !slots[number - 1].present)
		return fail_missing(number);
	return &slots[number - 1].port;
}

struct iolink_status *gw_port_status(const struct gw_port *port)
{
	struct slot *slot = &slots[port->id];
	struct iolink_status *status;

	pthread_mutex_lock(&slot->lock);
	status = slot->status ? must(iolink_status_copy(slot->status)) : fail_missing(port->number);
	pthread_mutex_unlock(&slot->lock);
	return status;
}

struct iolink_status *gw_port_read_status(const struct gw_port *port)
{
	struct iolink_status *status = iolink_read_status(gw_context(), port->id);

	if (!status)
		gw_fail_library();
	return status;
}

void gw_port_announce(const struct gw_port *port)
{
	slots[port->id].changed = true;
	gw_wake();
}

void gw_sample_copy(struct gw_sample *copy, const struct iolink_sample *sample)
{
	uint32_t flags = iolink_sample_get_flags(sample);
	const uint8_t *data;

	*copy = (struct gw_sample){
		.validity = iolink_sample_get_validity(sample),
		.flags = flags,
		.generation = iolink_sample_get_generation(sample),
		.seq = iolink_sample_get_seq(sample),
		.time_ns = gw_wall_time(flags & IOLINK_SAMPLE_TAI ? CLOCK_TAI : CLOCK_MONOTONIC,
					iolink_sample_get_end_ns(sample)),
	};
	data = iolink_sample_get_in(sample, &copy->len[IOLINK_PDIN]);
	memcpy(copy->data[IOLINK_PDIN], data, copy->len[IOLINK_PDIN]);
	data = iolink_sample_get_out(sample, &copy->len[IOLINK_PDOUT]);
	memcpy(copy->data[IOLINK_PDOUT], data, copy->len[IOLINK_PDOUT]);
}

struct iolink_port *gw_open_port(struct iolink_context *ctx, const struct gw_port *port,
				 unsigned int flags)
{
	struct iolink_port *handle = iolink_port_open(ctx, port->id, flags);

	if (handle && !iolink_port_set_queue(handle, 0, 0))
		return handle;
	gw_fail_context(ctx);
	iolink_port_close(handle);
	return NULL;
}

int gw_port_newest(const struct gw_port *port, struct gw_sample *copy)
{
	struct slot *slot = &slots[port->id];
	const struct iolink_sample *sample = NULL;

	pthread_mutex_lock(&slot->lock);
	if (!slot->ctx)
		slot->ctx = must(iolink_context_new());
	if (!slot->reader)
		slot->reader = gw_open_port(slot->ctx, port, 0);
	if (slot->reader)
		sample = iolink_port_read_newest(slot->reader);
	if (sample)
		gw_sample_copy(copy, sample);
	else
		gw_fail_context(slot->ctx);
	pthread_mutex_unlock(&slot->lock);
	return sample ? 0 : -1;
}

/* With NULL for a port that has gone. */
static void update(uint32_t id, const struct iolink_status *status)
{
	struct slot *slot = &slots[id];

	pthread_mutex_lock(&slot->lock);
	iolink_status_free(slot->status);
	slot->status = status ? must(iolink_status_copy(status)) : NULL;
	slot->present = status;
	if (!status) {
		iolink_port_close(slot->reader);
		slot->reader = NULL;
	}
	pthread_mutex_unlock(&slot->lock);
	if (!status)
		gw_layouts_forget(&slot->port);
	gw_port_announce(&slot->port);
}

static int list_ports(bool log_faults)
{
	struct iolink_status_list *list = iolink_list_ports(gw_context());
	const struct iolink_status *found[GW_PORTS_MAX] = {};

	for (size_t i = 0; list && i < iolink_status_list_get_count(list); i++) {
		const struct iolink_status *status = iolink_status_list_get(list, i);

		if (iolink_status_get_id(status) < GW_PORTS_MAX)
			found[iolink_status_get_id(status)] = status;
	}
	for (uint32_t id = 0; id < GW_PORTS_MAX; id++) {
		struct slot *slot = &slots[id];

		if (!found[id] && !slot->present)
			continue;
		/* It may have gone and come back unnoticed, which leaves an open port dead. */
		pthread_mutex_lock(&slot->lock);
		iolink_port_close(slot->reader);
		slot->reader = NULL;
		pthread_mutex_unlock(&slot->lock);
		gw_layouts_forget(&slot->port);
		update(id, found[id]);
		for (size_t i = 0;
		     log_faults && found[id] && i < iolink_status_get_fault_count(found[id]); i++)
			gw_event_add(&slot->port, iolink_status_get_fault(found[id], i));
	}
	if (!list)
		return gw_fail_library();
	iolink_status_list_free(list);
	return 0;
}

static void take(const struct iolink_notification *notification)
{
	enum iolink_notification_kind kind = iolink_notification_get_kind(notification);
	uint32_t id = iolink_notification_get_port_id(notification);
	unsigned long long lost = iolink_notification_get_lost(notification);

	if (kind == IOLINK_MONITOR_OVERRUN) {
		gw_event_log(IOLINK_EVENT_WARNING,
			     "notifications of the kernel may have been lost");
		list_ports(false);
	} else if (id >= GW_PORTS_MAX) {
		return;
	} else if (kind == IOLINK_PORT_EVENT) {
		if (lost)
			gw_event_log(IOLINK_EVENT_WARNING, "%llu events of port %u were lost", lost,
				     id + 1);
		gw_event_add(&slots[id].port, iolink_notification_get_event(notification));
	} else if (kind == IOLINK_PORT_REMOVED) {
		update(id, NULL);
	} else if (kind == IOLINK_PORT_ADDED || kind == IOLINK_PORT_CHANGED) {
		update(id, iolink_notification_get_status(notification));
	}
}

void gw_ports_read_notifications(void)
{
	const struct iolink_notification *notification;

	for (int i = 0; i < NOTIFICATIONS_AT_ONCE; i++) {
		if (iolink_monitor_read(monitor, &notification, 0) <= 0)
			break;
		take(notification);
	}
}

void gw_ports_call_hooks(void)
{
	for (struct slot *slot = slots; slot < slots + GW_PORTS_MAX; slot++) {
		if (!slot->changed || !atomic_exchange(&slot->changed, false))
			continue;
		gw_for_each_module(module) {
			if (module->port_changed)
				module->port_changed(&slot->port);
		}
	}
}

int gw_ports_get_fd(void)
{
	return iolink_monitor_get_fd(monitor);
}

int gw_ports_start(void)
{
	for (uint32_t id = 0; id < GW_PORTS_MAX; id++) {
		slots[id].port = (struct gw_port){ .id = id, .number = id + 1 };
		pthread_mutex_init(&slots[id].lock, NULL);
	}
	monitor = iolink_monitor_open(gw_context());
	return monitor ? list_ports(true) : gw_fail_library();
}

void gw_ports_stop(void)
{
	iolink_monitor_close(monitor);
}
