// SPDX-License-Identifier: GPL-2.0
/*
 * Events of devices and ports, and the faults that they leave standing
 */
#include "file.h"

static struct iolink_event *find_fault(struct iolink_events *events, u8 qualifier, u16 code)
{
	for (unsigned int i = 0; i < events->num_faults; i++) {
		struct iolink_event *fault = &events->faults[i];

		/* Codes of ports and of devices overlap. */
		if (fault->code == code && !((fault->qualifier ^ qualifier) & IOLINK_EVENT_OF_PORT))
			return fault;
	}
	return NULL;
}

static void drop_fault(struct iolink_events *events, struct iolink_event *fault)
{
	const struct iolink_event *end = &events->faults[--events->num_faults];

	memmove(fault, fault + 1, (end - fault) * sizeof(*fault));
}

static bool will_stand(u8 qualifier)
{
	return (qualifier & IOLINK_EVENT_MODE) == IOLINK_EVENT_APPEARS &&
	       (qualifier & IOLINK_EVENT_TYPE) >= IOLINK_EVENT_WARNING;
}

static void update_faults(struct iolink_events *events, const struct iolink_event *event)
{
	struct iolink_event *fault = find_fault(events, event->qualifier, event->code);
	u8 mode = event->qualifier & IOLINK_EVENT_MODE;

	if (mode == IOLINK_EVENT_DISAPPEARS && fault)
		drop_fault(events, fault);
	if (!will_stand(event->qualifier))
		return;

	if (fault)
		*fault = *event;
	else if (events->num_faults < IOLINK_FAULTS_MAX)
		events->faults[events->num_faults++] = *event;
	else
		events->faults_dropped++;
}

/* Needs the lock. */
static void raise_event(struct iolink_port *port, enum iolink_origin origin, u8 qualifier, u16 code)
{
	struct iolink_events *events = &port->events;
	struct iolink_event event = {
		.seq = ++events->seq,
		.time_ns = ktime_get_ns(),
		.generation = port->status.generation,
		.code = code,
		.qualifier = qualifier,
		.origin = origin,
	};

	events->queue[event.seq % IOLINK_EVENTS_QUEUED] = event;
	update_faults(events, &event);
	iolink_count(port, EVENTS);
	if (!port->gone)
		iolink_status_queue_work(port);
}

/* A device cannot speak for the port, and so cannot end its faults. */
void iolink_events_from_device(struct iolink_port *port, u8 qualifier, u16 code)
{
	spin_lock(&port->lock);
	if (code == IOLINK_CODE_UPLOAD_REQUEST)
		iolink_notify_supervisor(port, IOLINK_NOTICE_UPLOAD);
	else
		raise_event(port, IOLINK_ORIGIN_DEVICE, qualifier & ~IOLINK_EVENT_OF_PORT, code);
	spin_unlock(&port->lock);
}

/* If the list is full, drop the oldest fault of that origin. Returns whether there is room. */
static bool make_room(struct iolink_events *events, enum iolink_origin origin)
{
	if (events->num_faults < IOLINK_FAULTS_MAX)
		return true;

	for (unsigned int i = 0; i < events->num_faults; i++) {
		if (events->faults[i].origin == origin) {
			drop_fault(events, &events->faults[i]);
			events->faults_dropped++;
			return true;
		}
	}
	return false;
}

/* Let a fault of the port appear or disappear, unless it has already. */
void iolink_events_set_fault(struct iolink_port *port, enum iolink_origin origin, u8 type, u16 code,
			     bool standing)
{
	u8 qualifier = type | IOLINK_EVENT_OF_PORT | IOLINK_EVENT_APPLICATION |
		       (standing ? IOLINK_EVENT_APPEARS : IOLINK_EVENT_DISAPPEARS);
	struct iolink_events *events = &port->events;
	const struct iolink_event *fault;

	spin_lock(&port->lock);
	fault = find_fault(events, qualifier, code);
	/* Neither a device nor a client can hide the port's own faults, of which there are few. */
	if (standing != (fault && fault->origin != IOLINK_ORIGIN_POSTED)) {
		if (!fault && !make_room(events, IOLINK_ORIGIN_DEVICE))
			make_room(events, IOLINK_ORIGIN_POSTED);
		raise_event(port, origin, qualifier, code);
	}
	spin_unlock(&port->lock);
}

int iolink_events_post(struct iolink_port *port, u32 generation, u8 qualifier, u16 code)
{
	const struct iolink_event *fault;
	int err = 0;

	qualifier |= IOLINK_EVENT_OF_PORT;
	spin_lock(&port->lock);
	fault = find_fault(&port->events, qualifier, code);
	if (generation != port->status.generation) {
		err = -ESTALE;
	} else if (!port->status.identity.known) {
		err = -ENOTCONN;
	} else if (fault && fault->origin != IOLINK_ORIGIN_POSTED) {
		err = -EEXIST;
	} else if (!fault && will_stand(qualifier) &&
		   !make_room(&port->events, IOLINK_ORIGIN_DEVICE)) {
		err = -ENOSPC;
	} else {
		bool held = iolink_events_hold_gate(port);

		raise_event(port, IOLINK_ORIGIN_POSTED, qualifier, code);
		if (port->status.reason == IOLINK_REASON_GATE &&
		    held != iolink_events_hold_gate(port))
			iolink_status_changed(port);
	}
	spin_unlock(&port->lock);
	return err;
}

bool iolink_events_hold_gate(const struct iolink_port *port)
{
	const struct iolink_events *events = &port->events;

	for (unsigned int i = 0; i < events->num_faults; i++)
		if (events->faults[i].origin == IOLINK_ORIGIN_POSTED &&
		    (events->faults[i].qualifier & IOLINK_EVENT_TYPE) == IOLINK_EVENT_ERROR)
			return true;
	return false;
}

void iolink_events_end_link(struct iolink_port *port)
{
	struct iolink_events *events = &port->events;
	unsigned int i = 0;

	spin_lock(&port->lock);
	while (i < events->num_faults) {
		struct iolink_event *fault = &events->faults[i];

		if (fault->origin == IOLINK_ORIGIN_PORT)
			i++;
		else if (fault->origin == IOLINK_ORIGIN_DEVICE)
			drop_fault(events, fault);
		else
			raise_event(port, fault->origin,
				    (fault->qualifier & ~IOLINK_EVENT_MODE) |
					    IOLINK_EVENT_DISAPPEARS,
				    fault->code);
	}
	events->faults_dropped = 0;
	port->notices = 0;
	spin_unlock(&port->lock);
}

/* The oldest event that has not been sent and is still there. */
bool iolink_events_take(struct iolink_port *port, struct iolink_event *event)
{
	struct iolink_events *events = &port->events;
	bool found;

	spin_lock(&port->lock);
	if (events->seq - events->sent > IOLINK_EVENTS_QUEUED)
		events->sent = events->seq - IOLINK_EVENTS_QUEUED;
	found = events->sent != events->seq;
	if (found)
		*event = events->queue[++events->sent % IOLINK_EVENTS_QUEUED];
	spin_unlock(&port->lock);
	return found;
}
