// SPDX-License-Identifier: GPL-2.0
/*
 * A real device, played back from the capture in ../shared/vectors/wire.tsv. Each message gets the
 * reply that the same message got then. The recorded master confirmed events late, so only the
 * event flag is not as recorded: it goes once the event is confirmed.
 */
#include <stdio.h>
#include <stdlib.h>

#include "trial.h"

#define VECTORS	   "../shared/vectors/wire.tsv"
#define STEPS_MAX  64
#define MC_CONFIRM 0x40
#define CKS_EVENT  0x80
#define IN_LEN	   10
#define OUT_LEN	   7

struct step {
	uint8_t msg[IOLINK_SIM_MAX_OCTETS], reply[IOLINK_SIM_MAX_OCTETS];
	int msg_len, reply_len;
	bool played;
};

struct capture {
	struct step steps[STEPS_MAX];
	int count;
	int unrecorded;
	bool confirmed;
};

static void load(struct capture *capture)
{
	char line[2048], msg[161], reply[161];
	FILE *file = fopen(VECTORS, "re");

	if (!file)
		skip(VECTORS " is absent");
	while (capture->count < STEPS_MAX && fgets(line, sizeof(line), file)) {
		struct step *step = &capture->steps[capture->count];

		if (sscanf(line, "%*s mseq cap %*[^\t] %160s %160s", msg, reply) != 2)
			continue;
		step->msg_len = iolink_parse_octets(NULL, msg, step->msg, sizeof(step->msg));
		step->reply_len = iolink_parse_octets(NULL, reply, step->reply,
						      sizeof(step->reply));
		capture->count += step->msg_len > 0 && step->reply_len > 0;
	}
	fclose(file);
	CHECK_EQ(capture->count, 39);
}

/* Octet for octet, but for the outputs of the recorded application and what confirms an event */
static bool is_same(const struct step *step, const uint8_t *msg, int len)
{
	int od_at = 2 + OUT_LEN;

	if (step->msg_len != len || step->msg[0] != msg[0] || !checksum_holds(msg, len, 1))
		return false;
	if (step->msg[1] >> 6 != 2)
		return !memcmp(step->msg, msg, len);
	return msg[1] >> 6 == 2 &&
	       (msg[0] == MC_CONFIRM || !memcmp(step->msg + od_at, msg + od_at, len - od_at));
}

static struct step *find(struct capture *capture, const uint8_t *msg, int len)
{
	for (int i = 0; i < capture->count; i++)
		if (is_same(&capture->steps[i], msg, len))
			return &capture->steps[i];
	return NULL;
}

/* This replaces whatever the simulated device, which only carries it, would have said. */
static void play(struct simdev *dev, const uint8_t *msg, size_t len, struct simdev_reply *reply)
{
	/* The recorded master never confirmed in PREOPERATE; other writes there got this reply. */
	static struct step confirmation = { .reply = { 0x85 }, .reply_len = 1 };
	struct capture *capture = ((struct trial *)dev->priv)->priv;
	struct step *step = find(capture, msg, len);

	if (!step && msg[0] == MC_CONFIRM)
		step = &confirmation;
	reply->len = step ? step->reply_len : 0;
	if (!step) {
		capture->unrecorded++;
		return;
	}

	step->played = true;
	memcpy(reply->data, step->reply, reply->len);
	/* The second event comes with OPERATE. */
	if (msg[0] == 0x20 && msg[2] == 0x99)
		capture->confirmed = false;
	if (capture->confirmed) {
		reply->data[reply->len - 1] &= ~CKS_EVENT;
		simdev_seal_reply(reply);
	}
	capture->confirmed |= msg[0] == MC_CONFIRM;
}

static void check_identity(const struct iolink_status *status)
{
	const struct iolink_device *device = iolink_status_get_device(status);

	CHECK_EQ(iolink_device_get_vendor_id(device), 0x0135);
	CHECK_EQ(iolink_device_get_device_id(device), 0x030101);
	CHECK_EQ(iolink_device_get_rate(device), IOLINK_RATE_COM2);
	CHECK_EQ(iolink_device_get_min_cycle_us(device), 10000);
	CHECK_EQ(iolink_device_get_pdin_len(device), IN_LEN);
	CHECK_EQ(iolink_device_get_pdout_len(device), OUT_LEN);
}

CASE(recorded_device_is_served, 1, ANY_RATE)
{
	static const uint8_t recorded_inputs[IN_LEN];
	struct capture *capture = calloc(1, sizeof(*capture));

	CHECK(capture);
	t->priv = capture;
	load(capture);
	t->config.identity.min_cycle_us = 10000;
	t->config.identity.preoperate_od = 8;
	set_lengths(t, IN_LEN, OUT_LEN, 2);
	t->ops.reply = play;
	/* So that the carrier agrees on the length of the response when it audits the flow */
	make_device(t);
	CHECK(simdev_add_object(&t->stand.dev, &(struct simdev_object){ .index = 3,
									.subindex = 5,
									.rights = SIMDEV_RO,
									.max_len = 5,
									.value.len = 5 }));

	listen_for_events(t);
	hold_in_preoperate(t);
	check_identity(t->status);
	expect_event(t, 0xe4, 0x1804);
	expect_wire(t, "c0 c1 c2 c3 40=00 f1");

	CHECK(!iolink_port_act(t->stand.port, IOLINK_ACTION_RELEASE, t->generation, 0));
	expect_event(t, 0xf4, 0xb00a);
	await_sample(t, IOLINK_VALID, recorded_inputs);
	CHECK(!iolink_port_claim(t->stand.port, IOLINK_CLAIM_PARAMETERS));
	expect_parameter(t, 3, 5, "\x00\xf0\x00\x00\x00", 5);
	expect_wire(t, "70=a4 61=05 f0 e1 e2 e3 f1");
	expect_faults(t, "e4:1804 f4:b00a");
	set_port(t, "mode digital-in");
	expect_wire(t, "20=5a");

	/* Our master has said nothing that the other did not, and everything that it did. */
	CHECK_EQ(capture->unrecorded, 0);
	for (const struct step *step = capture->steps; step < capture->steps + capture->count;
	     step++)
		CHECK(find(capture, step->msg, step->msg_len)->played);
}
