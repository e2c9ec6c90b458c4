// SPDX-License-Identifier: GPL-2.0
/* The event memory on the diagnosis channel, and the queue behind it. */
#include <errno.h>
#include <string.h>

#include "core.h"

#define STATUS_DETAILS	  0x80
#define STATUS_PD_INVALID 0x40
#define SLOT_LEN	  3

/* A StatusCode of type 1 has a bit for each class of event. */
#define TYPE1_MESSAGE		  0x01
#define TYPE1_WARNING		  0x02
#define TYPE1_PARAMETER_ERROR	  0x04
#define TYPE1_DEVICE_ERROR	  0x08
#define TYPE1_COMMUNICATION_ERROR 0x10

static bool has_details(const struct simdev *dev)
{
	return !is_legacy(dev) || dev->config.v1_0_event_details;
}

static void enqueue(struct simdev_events *ev, struct simdev_event event)
{
	ev->queue[(ev->head + ev->queued++) % SIMDEV_EVENT_QUEUE] = event;
}

static struct simdev_event dequeue(struct simdev_events *ev)
{
	struct simdev_event event = ev->queue[ev->head];

	ev->head = (ev->head + 1) % SIMDEV_EVENT_QUEUE;
	ev->queued--;
	return event;
}

int simdev_raise_event(struct simdev *dev, uint8_t qualifier, uint16_t code)
{
	struct simdev_event event = { .qualifier = qualifier, .code = code };

	if (dev->events.queued == SIMDEV_EVENT_QUEUE) {
		dev->stats.events_lost++;
		return -ENOBUFS;
	}
	simdev_note_condition(dev, event);
	/* Type 1 has no way to say that something is over. */
	if (has_details(dev) || (qualifier & SIMDEV_EVENT_MODE) != SIMDEV_EVENT_DISAPPEARS)
		enqueue(&dev->events, event);
	return 0;
}

int simdev_raise_raw(struct simdev *dev, const uint8_t *memory, size_t len)
{
	struct simdev_events *ev = &dev->events;

	if (!len || len > sizeof(ev->raw))
		return -EINVAL;
	if (ev->raw_waiting)
		return -EBUSY;
	memset(ev->raw, 0, sizeof(ev->raw));
	memcpy(ev->raw, memory, len);
	ev->raw_waiting = true;
	return 0;
}

/* V1.0 has no validity bit in CKS, and reports each change as an event. */
static bool validity_untold(const struct simdev *dev)
{
	return is_legacy(dev) && dev->pd_in_len && dev->events.told_invalid == dev->pd_in_valid;
}

bool simdev_events_pending(const struct simdev *dev)
{
	const struct simdev_events *ev = &dev->events;

	return ev->flag || ev->queued || ev->raw_waiting || validity_untold(dev);
}

static uint8_t type1_bit(struct simdev_event event)
{
	if (event.code == 0x6320)
		return TYPE1_PARAMETER_ERROR;
	if (event.code == 0xff10)
		return TYPE1_COMMUNICATION_ERROR;

	switch (event.qualifier & SIMDEV_EVENT_TYPE) {
	case SIMDEV_EVENT_ERROR:
		return TYPE1_DEVICE_ERROR;
	case SIMDEV_EVENT_WARNING:
		return TYPE1_WARNING;
	default:
		return TYPE1_MESSAGE;
	}
}

static void fill_type1(struct simdev_events *ev)
{
	/* A second event of one class waits, or the two would merge. */
	while (ev->queued && !(ev->memory[0] & type1_bit(ev->queue[ev->head])))
		ev->memory[0] |= type1_bit(dequeue(ev));
}

static void fill_type2(struct simdev_events *ev)
{
	ev->memory[0] = STATUS_DETAILS;
	for (size_t slot = 0; slot < SIMDEV_EVENT_SLOTS && ev->queued; slot++) {
		struct simdev_event event = dequeue(ev);
		uint8_t *to = &ev->memory[1 + SLOT_LEN * slot];

		ev->memory[0] |= 1U << slot;
		to[0] = event.qualifier;
		put_be(&to[1], event.code, 2);
	}
}

/* A bit for each address that the master has to read. */
static uint32_t addresses_in_use(uint8_t status)
{
	uint32_t addresses = 1;

	if (status & STATUS_DETAILS)
		for (int slot = 0; slot < SIMDEV_EVENT_SLOTS; slot++)
			if (status & 1U << slot)
				addresses |= 7U << (1 + SLOT_LEN * slot);
	return addresses;
}

/* Move what waits into the memory, unless that is frozen. */
void simdev_events_load(struct simdev *dev)
{
	struct simdev_events *ev = &dev->events;

	if (ev->flag || !simdev_events_pending(dev))
		return;

	if (ev->raw_waiting) {
		memcpy(ev->memory, ev->raw, sizeof(ev->memory));
		ev->raw_waiting = false;
	} else {
		if (has_details(dev))
			fill_type2(ev);
		else
			fill_type1(ev);
		if (validity_untold(dev))
			ev->told_invalid = !ev->told_invalid;
		if (ev->told_invalid)
			ev->memory[0] |= STATUS_PD_INVALID;
	}
	ev->unread = addresses_in_use(ev->memory[0]);
	ev->flag = true;
}

uint8_t simdev_events_read(struct simdev *dev, uint8_t address)
{
	struct simdev_events *ev = &dev->events;

	if (address >= SIMDEV_EVENT_MEMORY)
		return 0;
	/* Even an empty StatusCode tells a V1.0 master about validity. */
	if (!address && !ev->flag)
		return (has_details(dev) ? STATUS_DETAILS : 0) |
		       (ev->told_invalid ? STATUS_PD_INVALID : 0);
	ev->unread &= ~(1U << address);
	return ev->memory[address];
}

static void clear_memory(struct simdev_events *ev)
{
	memset(ev->memory, 0, sizeof(ev->memory));
	ev->flag = false;
}

void simdev_events_ack(struct simdev *dev)
{
	if (!dev->events.flag)
		return;
	if (dev->events.unread)
		violation(dev, SIMDEV_EVENT_UNREAD);
	dev->stats.events_acked++;
	clear_memory(&dev->events);
}

/* Communication broke, and the master has forgotten what it was told. */
void simdev_events_restart(struct simdev *dev)
{
	struct simdev_events *ev = &dev->events;

	clear_memory(ev);
	ev->queued = 0;
	ev->raw_waiting = false;
	ev->told_invalid = false;

	if (dev->faults.forget_conditions)
		return;
	for (int i = 0; i < SIMDEV_CONDITIONS_MAX; i++)
		if (ev->conditions[i].qualifier)
			enqueue(ev, ev->conditions[i]);
}
