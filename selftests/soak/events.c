// SPDX-License-Identifier: GPL-2.0
/*
 * Every event arrives once, unless its loss is reported: by the monitor, or as the end of the link
 * before the device had the acknowledgement.
 */
#include <string.h>

#include "soak.h"

#define QUALIFIER (SIMDEV_EVENT_SINGLE | SIMDEV_EVENT_NOTIFICATION | SIMDEV_EVENT_APPLICATION)
/* More than the event memory holds. */
#define BATCH_MAX 8

bool run_events(struct soak_port *port, bool raise)
{
	struct event_log *log = &port->events;
	struct simdev *dev = &port->stand.dev;
	bool same_link;

	simdev_wire_lock(&port->stand.wire);
	same_link = dev->mode == SIMDEV_OPERATE && dev->stats.startups == log->startups;
	if (!same_link || !simdev_events_pending(dev))
		while (log->settled < log->raised)
			log->lost_with_link[log->settled++] = same_link ? 0 : log->generation;

	if (raise && port->generation && dev->mode == SIMDEV_OPERATE &&
	    log->settled == log->raised && log->raised + BATCH_MAX <= EVENT_CODES &&
	    !below(&port->random, 8)) {
		log->startups = dev->stats.startups;
		log->generation = port->generation;
		for (int left = 1 + below(&port->random, BATCH_MAX); left; left--)
			simdev_raise_event(dev, QUALIFIER, EVENT_CODE_FIRST + log->raised++);
	}
	simdev_wire_unlock(&port->stand.wire);
	return log->settled < log->raised;
}

void receive_events(struct iolink_monitor *monitor, struct soak_port *ports)
{
	const struct iolink_notification *ntf;

	while (iolink_monitor_read(monitor, &ntf, 0) == 1) {
		const struct iolink_event *event;
		struct soak_port *port;
		unsigned int number;

		if (iolink_notification_get_kind(ntf) != IOLINK_PORT_EVENT)
			continue;
		port = &ports[iolink_notification_get_port_id(ntf)];
		port->events.reported_lost += iolink_notification_get_lost(ntf);
		event = iolink_notification_get_event(ntf);
		if (iolink_event_get_source(event) != IOLINK_EVENT_FROM_DEVICE)
			continue;

		number = iolink_event_get_code(event) - EVENT_CODE_FIRST;
		if (number >= port->events.raised || iolink_event_get_qualifier(event) != QUALIFIER)
			fail(CHECK_EVENTS, port, "event %#x was never raised",
			     iolink_event_get_code(event));
		else if (port->events.delivered[number]++)
			fail(CHECK_EVENTS, port, "event %#x came twice",
			     iolink_event_get_code(event));
		else
			port->tally.events++;
	}
}

static bool is_owed(const struct soak_port *port, unsigned int number)
{
	uint32_t link = port->events.lost_with_link[number];

	return !port->events.delivered[number] && (!link || link == port->generation);
}

bool events_are_owed(const struct soak_port *port)
{
	uint64_t owed = 0;

	for (unsigned int i = 0; i < port->events.raised; i++)
		owed += is_owed(port, i);
	return owed > port->events.reported_lost;
}

/* At the end of a round, when the port operates again. */
void audit_events(struct soak_port *port)
{
	struct event_log *log = &port->events;

	for (unsigned int i = 0; i < log->raised; i++) {
		if (!is_owed(port, i))
			continue;
		if (log->reported_lost)
			log->reported_lost--;
		else
			fail(CHECK_EVENTS, port, "event %#x was lost unreported",
			     EVENT_CODE_FIRST + i);
	}
	memset(log, 0, sizeof(*log));
}
