// SPDX-License-Identifier: GPL-2.0
/*
 * Reading and confirming a device's event memory (7.3.8, A.6)
 */
#include <linux/bitops.h>
#include <linux/kernel.h>

#include "internal.h"

#define STATUS_ADDRESS	     0
#define STATUS_DETAILS	     BIT(7)
#define STATUS_INPUT_INVALID BIT(6)
#define STATUS_SLOTS	     0x3f

#define SLOT_ADDRESS 1
#define SLOT_LEN     3

/* A single notification from the application */
#define TYPE1_QUALIFIER 0x54

/* What the bits of a StatusCode without details stand for (Table A.16) */
static const u16 type1_codes[] = { 0xff80, 0xff80, 0x6320, 0xff80, 0xff10 };

u8 iolink_dl_event_request(const struct iolink_dl_events *events)
{
	u8 address = STATUS_ADDRESS;

	if (events->phase == IOLINK_EVENT_PHASE_CONFIRM)
		return IOLINK_MC_DIAGNOSIS | address;
	if (events->phase == IOLINK_EVENT_PHASE_SLOTS)
		address = SLOT_ADDRESS + SLOT_LEN * __ffs(events->unread) + events->len % SLOT_LEN;
	return IOLINK_MC_READ | IOLINK_MC_DIAGNOSIS | address;
}

static u32 report(struct iolink_engine *engine, unsigned int index, u8 qualifier, u16 code)
{
	engine->events[index].qualifier = qualifier;
	engine->events[index].code = code;
	engine->num_events = index + 1;
	return IOLINK_NEWS_EVENTS;
}

static u32 report_type1(struct iolink_engine *engine, u8 status)
{
	unsigned int count = 0;
	u32 news = 0;
	int bit;

	for (bit = ARRAY_SIZE(type1_codes) - 1; bit >= 0; bit--)
		if (status & BIT(bit))
			news |= report(engine, count++, TYPE1_QUALIFIER, type1_codes[bit]);
	return news;
}

static u32 report_slots(struct iolink_engine *engine)
{
	const struct iolink_dl_link *link = &engine->priv.link;
	unsigned int count = 0, pos;
	u32 news = 0;

	for (pos = 0; pos < link->events.len; pos += SLOT_LEN) {
		const u8 *slot = &link->events.octets[pos];
		u16 code = slot[1] << 8 | slot[2];
		u32 result = link->legacy ? iolink_dl_isdu_legacy_event(engine, code) : 0;

		/* An event that has become the result of a transfer is not reported twice. */
		news |= result ?: report(engine, count++, slot[0], code);
	}
	return news;
}

static u32 status_read(struct iolink_engine *engine, u8 status)
{
	struct iolink_dl_link *link = &engine->priv.link;
	struct iolink_dl_events *events = &link->events;

	events->input_invalid = link->legacy && (status & STATUS_INPUT_INVALID);
	events->phase = IOLINK_EVENT_PHASE_CONFIRM;
	if (!(status & STATUS_DETAILS))
		return report_type1(engine, status);

	events->unread = status & STATUS_SLOTS;
	events->len = 0;
	if (events->unread)
		events->phase = IOLINK_EVENT_PHASE_SLOTS;
	return 0;
}

static u32 octet_read(struct iolink_engine *engine, u8 octet)
{
	struct iolink_dl_events *events = &engine->priv.link.events;

	events->octets[events->len++] = octet;
	if (events->len % SLOT_LEN == 0)
		events->unread &= events->unread - 1;
	if (events->unread)
		return 0;

	events->phase = IOLINK_EVENT_PHASE_CONFIRM;
	return report_slots(engine);
}

u32 iolink_dl_event_reply(struct iolink_engine *engine, const u8 *od)
{
	struct iolink_dl_events *events = &engine->priv.link.events;

	if (events->phase == IOLINK_EVENT_PHASE_STATUS)
		return status_read(engine, od[0]);
	if (events->phase == IOLINK_EVENT_PHASE_SLOTS)
		return octet_read(engine, od[0]);

	/*
	 * Many devices still set the flag in the reply to the confirmation. One that never clears
	 * it must not keep transfers from the slot for ever.
	 */
	events->phase = IOLINK_EVENT_PHASE_NONE;
	events->yielding = true;
	return 0;
}
