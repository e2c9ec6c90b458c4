// SPDX-License-Identifier: GPL-2.0
/* Eight different devices at once, each with process data both ways and ISDU traffic. */
#include <pthread.h>
#include <string.h>

#include "kselftest_harness.h"
#include "stand.h"

#define RUN_NS (2 * IOLINK_SEC)

static const struct kind {
	uint32_t rate;
	unsigned int in, out, od;
	uint8_t revision;
} kinds[STAND_PORTS] = {
	{ SIMDEV_COM3, 2, 2, 1, SIMDEV_V1_1 },	  { SIMDEV_COM1, 1, 1, 1, SIMDEV_V1_1 },
	{ SIMDEV_COM2, 32, 32, 32, SIMDEV_V1_1 }, { SIMDEV_COM3, 32, 32, 32, SIMDEV_V1_1 },
	{ SIMDEV_COM2, 0, 0, 8, SIMDEV_V1_1 },	  { SIMDEV_COM3, 7, 0, 2, SIMDEV_V1_1 },
	{ SIMDEV_COM2, 3, 3, 2, SIMDEV_V1_0 },	  { SIMDEV_COM2, 0, 5, 8, SIMDEV_V1_1 },
};

struct client {
	struct stand stand;
	pthread_t thread;
	unsigned int round_trips;
	const char *failure;
};

static void fill(uint8_t *data, size_t len, unsigned int seed)
{
	for (size_t i = 0; i < len; i++)
		data[i] = seed * 37 + i * 11 + 1;
}

/* Each port has octets and lengths of its own, so a result that went astray would show. */
static void *write_and_read_back(void *arg)
{
	struct client *client = arg;
	struct stand *stand = &client->stand;
	uint64_t end = stand_now_ns() + RUN_NS;
	uint8_t sent[IOLINK_ISDU_MAX], got[IOLINK_ISDU_MAX];

	do {
		size_t len = IOLINK_ISDU_MAX -
			     (client->round_trips * 53 + stand->id) % IOLINK_ISDU_MAX;

		if (kinds[stand->id].rate == SIMDEV_COM1)
			len = 1 + len % 20;
		fill(sent, len, stand->id + 8 * client->round_trips);
		if (iolink_port_write_parameter(stand->port, STAND_INDEX_OCTETS, 0, sent, len,
						STAND_PATIENCE) ||
		    iolink_port_read_parameter(stand->port, STAND_INDEX_OCTETS, 0, got, sizeof(got),
					       STAND_PATIENCE) != (int)len)
			client->failure = iolink_error_get_message(iolink_get_error(stand->ctx));
		else if (memcmp(sent, got, len))
			client->failure = "other octets came back";
		else
			client->round_trips++;
	} while (!client->failure && stand_now_ns() < end);
	return NULL;
}

FIXTURE(board) {
	struct client clients[STAND_PORTS];
};

FIXTURE_SETUP(board) {
	for (uint32_t id = 0; id < STAND_PORTS; id++) {
		const struct kind *kind = &kinds[id];
		struct simdev_config config = stand_config(kind->rate, kind->in, kind->out);
		struct stand *stand = &self->clients[id].stand;
		uint8_t input[IOLINK_PD_MAX];

		config.identity.operate_od = kind->od;
		config.identity.revision = kind->revision;
		/*
		 * On a machine that cannot keep the shortest cycles, the real-time threads would
		 * starve this test, and the devices would drop their outputs.
		 */
		if (!stand_time_is_exact()) {
			config.identity.min_cycle_us = 40000;
			config.watchdog_us = 60000000;
		}
		ASSERT_EQ(0, stand_open(stand, id));
		ASSERT_EQ(0, stand_make(stand, &config));
		fill(input, kind->in, 100 + id);
		simdev_set_input(&stand->dev, input);
		ASSERT_EQ(0, stand_plug(stand));
		ASSERT_EQ(0, stand_set(stand, "mode auto"));
	}
}

FIXTURE_TEARDOWN(board) {
	for (uint32_t id = 0; id < STAND_PORTS; id++)
		stand_close(&self->clients[id].stand);
}

static void check_samples(struct __test_metadata *_metadata, struct stand *stand)
{
	struct iolink_sample_buffer *buffer = iolink_sample_buffer_new(IOLINK_QUEUE_MAX);
	int count = iolink_port_read_samples(stand->port, buffer, 0);
	uint8_t expected[IOLINK_PD_MAX];
	uint64_t first;

	ASSERT_GT(count, 20);
	first = iolink_sample_get_seq(iolink_sample_buffer_get(buffer, 0));
	fill(expected, kinds[stand->id].in, 100 + stand->id);
	for (int i = 0; i < count; i++) {
		const struct iolink_sample *sample = iolink_sample_buffer_get(buffer, i);
		size_t len;
		const uint8_t *in = iolink_sample_get_in(sample, &len);

		ASSERT_EQ(first + i, iolink_sample_get_seq(sample));
		/* A repetition, which inexact time can cause, spoils an interleaved input. */
		if (!stand_time_is_exact() &&
		    iolink_sample_get_validity(sample) == IOLINK_INVALID_DISTURBED)
			continue;
		ASSERT_EQ(IOLINK_VALID, iolink_sample_get_validity(sample));
		ASSERT_EQ(kinds[stand->id].in, len);
		ASSERT_EQ(0, memcmp(expected, in, len));
	}
	iolink_sample_buffer_free(buffer);
}

static void check_device(struct __test_metadata *_metadata, struct stand *stand)
{
	uint8_t expected[IOLINK_PD_MAX];
	struct simdev dev;

	simdev_wire_lock(&stand->wire);
	dev = stand->dev;
	simdev_wire_unlock(&stand->wire);

	fill(expected, dev.pd_out_len, 200 + stand->id);
	EXPECT_EQ(0, memcmp(expected, dev.pd_out, dev.pd_out_len));
	EXPECT_EQ(dev.pd_out_len > 0, dev.pd_out_valid);
	EXPECT_EQ(0, simdev_violations(&dev));
	EXPECT_EQ(1, stand_counter(stand, "startups"));
	if (stand_time_is_exact()) {
		EXPECT_EQ(0, stand_counter(stand, "retries"));
		EXPECT_EQ(0, dev.stats.early_frames);
		EXPECT_EQ(0, dev.stats.late_frames);
	}
}

TEST_F_TIMEOUT(board, eight_devices_with_isdu_traffic, 300) {
	for (uint32_t id = 0; id < STAND_PORTS; id++) {
		struct stand *stand = &self->clients[id].stand;
		uint32_t generation = stand_await(stand, IOLINK_STATE_OPERATE);
		uint8_t output[IOLINK_PD_MAX];

		ASSERT_NE(0, generation);
		if (!kinds[id].out)
			continue;
		fill(output, kinds[id].out, 200 + id);
		ASSERT_EQ(0, iolink_port_claim(stand->port, IOLINK_CLAIM_OUTPUTS));
		ASSERT_EQ(0, iolink_port_enable_outputs(stand->port, generation, output,
							kinds[id].out, 0));
	}

	for (uint32_t id = 0; id < STAND_PORTS; id++) {
		struct client *client = &self->clients[id];

		ASSERT_EQ(0, iolink_port_set_queue(client->stand.port, IOLINK_QUEUE_MAX, 1));
		ASSERT_EQ(0, pthread_create(&client->thread, NULL, write_and_read_back, client));
	}
	for (uint32_t id = 0; id < STAND_PORTS; id++)
		pthread_join(self->clients[id].thread, NULL);

	for (uint32_t id = 0; id < STAND_PORTS; id++) {
		struct client *client = &self->clients[id];

		TH_LOG("port %u: %u round trips at a cycle of %s us", id, client->round_trips,
		       stand_sysfs(&client->stand, "cycle_us"));
		EXPECT_EQ(NULL, client->failure)
		TH_LOG("%s", client->failure);
		check_samples(_metadata, &client->stand);
		check_device(_metadata, &client->stand);
	}
}

TEST_HARNESS_MAIN
