// SPDX-License-Identifier: GPL-2.0
/* Events and standing faults: clauses 9.13 and 9.15 of the test specification */
#include <stdlib.h>

#include "trial.h"

#define MC_WRITE_NEXT 0x61

/* What the device shows in its event memory once a message with this MC has come */
struct trigger {
	uint8_t mc;
	const char *memory;
	size_t len;
};

static void raise_event(struct trial *t, uint8_t qualifier, uint16_t code)
{
	simdev_raise_event(lock_device(t), qualifier, code);
	unlock_device(t);
}

static void show_memory(struct trial *t, const uint8_t *memory, size_t len)
{
	mark_wire(t);
	simdev_raise_raw(lock_device(t), memory, len);
	unlock_device(t);
}

static void raise_on_trigger(struct simdev *dev, const uint8_t *msg, size_t len,
			     struct simdev_reply *reply)
{
	struct trigger *trigger = ((struct trial *)dev->priv)->priv;

	if (trigger->len && msg[0] == trigger->mc) {
		simdev_raise_raw(dev, (const uint8_t *)trigger->memory, trigger->len);
		trigger->len = 0;
	}
}

static void arm(struct trial *t, struct trigger trigger)
{
	t->priv = malloc(sizeof(trigger));
	CHECK(t->priv);
	memcpy(t->priv, &trigger, sizeof(trigger));
	t->ops.reply = raise_on_trigger;
}

CASE(events_without_details_have_codes, 2, 0)
{
	static const uint16_t codes[] = { 0xff80, 0xff80, 0x6320, 0xff80, 0xff10 };

	t->config.identity.revision = t->variant ? SIMDEV_V1_0 : SIMDEV_V1_1;
	operate(t);
	listen_for_events(t);
	for (size_t bit = 0; bit < COUNT(codes); bit++) {
		show_memory(t, &(uint8_t){ 1 << bit }, 1);
		expect_event(t, 0x54, codes[bit]);
		expect_wire(t, "c0 40=00 f1");
	}
	CHECK_EQ(device_now(t)->stats.events_acked, COUNT(codes));
	expect_faults(t, "");
}

static const struct {
	uint8_t status;
	const char *wire;
} memories[] = {
	{ 0x81, "c0 c1 c2 c3 40=00 f1" },
	{ 0xa1, "c0 c1 c2 c3 d0 d1 d2 40=00 f1" },
	{ 0x92, "c0 c4 c5 c6 cd ce cf 40=00 f1" },
	{ 0x8c, "c0 c7 c8 c9 ca cb cc 40=00 f1" },
	{ 0xbf, "c0 c1 c2 c3 c4 c5 c6 c7 c8 c9 ca cb cc cd ce cf d0 d1 d2 40=00 f1" },
};

CASE(marked_slots_are_read_and_confirmed, 1, 0)
{
	uint8_t memory[SIMDEV_EVENT_MEMORY];
	int count = 0;

	operate(t);
	listen_for_events(t);
	for (size_t i = 0; i < COUNT(memories); i++) {
		memory[0] = memories[i].status;
		for (int slot = 0; slot < SIMDEV_EVENT_SLOTS; slot++)
			memcpy(&memory[1 + 3 * slot], (uint8_t[]){ 0x54, 0x18, 16 * i + slot }, 3);
		show_memory(t, memory, sizeof(memory));

		for (int slot = 0; slot < SIMDEV_EVENT_SLOTS; slot++)
			if (memory[0] & 1 << slot)
				expect_event(t, 0x54, 0x1800 + 16 * i + slot);
		expect_wire(t, memories[i].wire);
		count += __builtin_popcount(memory[0]) - 1;
	}
	CHECK_EQ(counter(t, "events"), count);
}

CASE(only_what_has_appeared_stands, 1, 0)
{
	static const struct {
		uint8_t qualifier;
		uint16_t code;
		const char *faults;
	} steps[] = {
		{ 0x54, 0x1801, "" },
		{ 0xb4, 0x1802, "" },
		{ 0xf4, 0x1803, "f4:1803" },
		{ 0xe4, 0x1804, "f4:1803 e4:1804" },
		{ 0xa4, 0x1805, "f4:1803 e4:1804" },
		{ 0xb4, 0x1803, "e4:1804" },
		{ 0xa4, 0x1804, "" },
	};

	operate(t);
	listen_for_events(t);
	for (size_t i = 0; i < COUNT(steps); i++) {
		raise_event(t, steps[i].qualifier, steps[i].code);
		expect_event(t, steps[i].qualifier, steps[i].code);
		expect_faults(t, steps[i].faults);
	}
}

/* During a write or a read, with or without details */
CASE(event_interrupts_an_isdu, 4, 0)
{
	bool reading = t->variant & 1, details = t->variant & 2;
	static const char *const wires[] = {
		"70=17 61=40 62=f5 c0 40=00 63=00",
		"f0 e1 e2 c0 40=00 e3",
		"70=17 61=40 62=f5 c0 c1 c2 c3 40=00 63=00",
		"f0 e1 e2 c0 c1 c2 c3 40=00 e3",
	};

	arm(t, (struct trigger){ reading ? MC_READ_NEXT : MC_WRITE_NEXT,
				 details ? "\x81\x54\x18\x01" : "\x04", details ? 4 : 1 });
	operate(t);
	listen_for_events(t);
	if (reading) {
		expect_parameter(t, STAND_INDEX_VENDOR, 0, STAND_VENDOR_NAME,
				 strlen(STAND_VENDOR_NAME));
	} else {
		write_parameter(t, STAND_INDEX_OCTETS, 0, "\xf5\x00\x0b\x16", 4);
		expect_parameter(t, STAND_INDEX_OCTETS, 0, "\xf5\x00\x0b\x16", 4);
	}
	expect_event(t, 0x54, details ? 0x1801 : 0x6320);
	expect_wire(t, wires[t->variant]);
}

CASE(lost_device_replaces_its_faults, 1, CHIP)
{
	operate(t);
	listen_for_events(t);
	raise_event(t, 0xf4, 0x1803);
	expect_event(t, 0xf4, 0x1803);
	expect_faults(t, "f4:1803");

	t->disturbed = true;
	stand_unplug(&t->stand);
	expect_event(t, 0xfc, 0x1800);
	expect_faults(t, "fc:1800");
	CHECK_EQ(iolink_status_get_state(t->status), IOLINK_STATE_NO_DEVICE);

	CHECK(!stand_plug(&t->stand));
	expect_event(t, 0xbc, 0x1800);
	await_state(t, IOLINK_STATE_OPERATE);
	expect_faults(t, "");
}

CASE(events_arrive_in_preoperate, 2, 0)
{
	bool refused = t->variant;

	start(t, refused ? "mode manual vendor-id 1" : "mode auto gate on");
	await_state(t, refused ? IOLINK_STATE_FAULT : IOLINK_STATE_PREOPERATE);
	await_mseqs(t, 2);
	listen_for_events(t);
	raise_event(t, 0xe4, 0x4210);
	expect_event(t, 0xe4, 0x4210);
	expect_faults(t, refused ? "fc:1802 e4:4210" : "e4:4210");
	expect_wire(t, "20=9a f1 c0 c1 c2 c3 40=00 f1");
}

CASE(v1_0_overflow_event_fails_the_isdu, 1, 0)
{
	t->config.identity.revision = SIMDEV_V1_0;
	t->config.v1_0_event_details = true;
	arm(t, (struct trigger){ MC_WRITE_NEXT, "\x81\x73\x52\x00", 4 });
	operate(t);
	CHECK_EQ(try_write(t, STAND_INDEX_OCTETS, 0, 32), 0x8033);
	expect_wire(t, "c0 c1 c2 c3 40=00 ff f1");
	expect_faults(t, "");
	CHECK_EQ(iolink_status_get_state(t->status), IOLINK_STATE_OPERATE);
	expect_parameter(t, STAND_INDEX_VENDOR, 0, STAND_VENDOR_NAME, strlen(STAND_VENDOR_NAME));
}
