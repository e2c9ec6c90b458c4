// SPDX-License-Identifier: GPL-2.0
/* Tests of the master rely on these counters, so each has to be seen to count. */
#include <stdlib.h>

#include "bench.h"
#include "kselftest_harness.h"

static const struct simdev_format type_2_v = { .type = 2, .od = 2, .pd_in = 1, .pd_out = 1 };
static const uint8_t read_status[] = { 0x93, 0x24, 0xb7 };

FIXTURE(master) {
	struct simdev_config config;
	struct simdev dev;
	struct bench bench;
};

FIXTURE_SETUP(master) {
	simdev_config_defaults(&self->config);
	self->config.identity.operate_od = 2;
	ASSERT_EQ(0, simdev_init(&self->dev, &self->config));
	ASSERT_TRUE(bench_operate(&self->bench, &self->dev, type_2_v));
}

FIXTURE_TEARDOWN(master) {
	simdev_destroy(&self->dev);
}

/* There has been one violation, of this kind. Starts the count again. */
static bool only(struct simdev *dev, enum simdev_violation kind)
{
	bool counted = dev->stats.violations[kind] == 1 && simdev_violations(dev) == 1;

	dev->stats = (struct simdev_stats){};
	return counted;
}

TEST_F(master, bad_messages_get_no_reply) {
	ASSERT_TRUE(bench_idle(&self->bench));
	EXPECT_EQ(0, bench_send(&self->bench, (uint8_t[]){ 0xf1, 0x80, 0 }, 3));
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_CHECKSUM));

	self->bench.format.pd_out = 2;
	EXPECT_FALSE(bench_idle(&self->bench));
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_LENGTH));
	EXPECT_EQ(SIMDEV_OPERATE, self->dev.mode);

	self->bench.format = (struct simdev_format){ .od = 1 };
	EXPECT_FALSE(bench_idle(&self->bench));
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_TYPE));
	EXPECT_EQ(SIMDEV_STARTUP, self->dev.mode);
}

TEST_F(master, pages_and_commands) {
	bench_read(&self->bench, 0x80);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_CHANNEL));
	bench_message(&self->bench, WRITE_PAGE | 0x10, (uint8_t[]){ 1, 1 });
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_FILL));
	bench_write(&self->bench, WRITE_PAGE | 7, 1);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_PAGE_WRITE));
	bench_write(&self->bench, WRITE_PAGE, DEVICE_PREOPERATE);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_COMMAND));
}

TEST_F(master, start_up) {
	bench_wake(&self->bench, &self->dev);
	bench_write(&self->bench, WRITE_ISDU | FLOW_START, 0x93);
	EXPECT_TRUE(only(&self->dev, SIMDEV_NO_ISDU));
	bench_write(&self->bench, WRITE_PAGE, OUTPUT_OPERATE);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_COMMAND));
	bench_write(&self->bench, WRITE_PAGE | 1, 0x27);
	bench_write(&self->bench, WRITE_PAGE, DEVICE_OPERATE);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_CYCLE));
}

TEST_F(master, flow_control) {
	bench_message(&self->bench, WRITE_ISDU | FLOW_START, read_status);
	bench_write(&self->bench, WRITE_ISDU | 2, read_status[2]);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_FLOW));
	EXPECT_EQ(0, bench_read(&self->bench, READ_ISDU | FLOW_START));

	bench_request(&self->bench, read_status, sizeof(read_status));
	bench_idle(&self->bench);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_FLOW));

	bench_request(&self->bench, read_status, sizeof(read_status));
	bench_read(&self->bench, READ_ISDU | FLOW_ABORT);
	EXPECT_EQ(1, self->dev.stats.aborts);

	bench_request(&self->bench, read_status, sizeof(read_status));
	bench_read(&self->bench, READ_ISDU | FLOW_START);
	bench_read(&self->bench, READ_ISDU | 1);
	bench_request(&self->bench, read_status, sizeof(read_status));
	EXPECT_TRUE(only(&self->dev, SIMDEV_NO_IDLE));
}

TEST_F(master, malformed_requests) {
	static const uint8_t requests[][4] = {
		{ 0x93, 0x24, 0x00 }, /* CHKPDU */
		{ 0x53, 0x24, 0x77 }, /* a response */
		{ 0x11, 0x10 }, /* a length of 16 */
		{ 0x93, 0x01, 0x92 }, /* a page */
		{ 0xa4, 0x24, 0x00, 0x80 }, /* a subindex that need not be sent */
	};

	for (size_t i = 0; i < sizeof(requests) / sizeof(*requests); i++) {
		bench_request(&self->bench, requests[i], sizeof(*requests));
		bench_read(&self->bench, READ_ISDU | FLOW_ABORT);
		EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_ISDU));
	}
}

TEST_F(master, unread_event) {
	simdev_raise_event(&self->dev, 0x54, 0x1800);
	for (int address = 0; address < 3; address++)
		bench_read(&self->bench, READ_DIAGNOSIS | address);
	bench_write(&self->bench, WRITE_DIAGNOSIS, 0);
	EXPECT_TRUE(only(&self->dev, SIMDEV_EVENT_UNREAD));
}

TEST_F(master, interleaving) {
	simdev_destroy(&self->dev);
	self->config.identity.revision = SIMDEV_V1_0;
	self->config.identity.pd_in_bits = 48;
	ASSERT_EQ(0, simdev_init(&self->dev, &self->config));
	ASSERT_TRUE(bench_operate(&self->bench, &self->dev, (struct simdev_format){ 1, 2 }));

	bench_read(&self->bench, 0x80);
	bench_idle(&self->bench);
	bench_read(&self->bench, 0x84);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_INTERLEAVE));
	bench_read(&self->bench, 0x80);
	EXPECT_TRUE(only(&self->dev, SIMDEV_BAD_INTERLEAVE));
}

TEST_F(master, cycle_tolerance) {
	static const uint64_t steps[] = { 3960000, 3959999, 4400000, 4400001 };

	bench_idle(&self->bench);
	self->dev.stats = (struct simdev_stats){};
	for (size_t i = 0; i < sizeof(steps) / sizeof(*steps); i++) {
		self->bench.step = steps[i];
		bench_idle(&self->bench);
	}
	EXPECT_EQ(1, self->dev.stats.early_frames);
	EXPECT_EQ(1, self->dev.stats.late_frames);
}

/* The sanitizers judge this one; afterwards the device has to work as ever. */
TEST_F(master, nonsense) {
	static const uint8_t widths[] = { 1, 2, 8, 32 };
	struct simdev_identity *identity = &self->config.identity;
	struct bench *bench = &self->bench;

	srandom(1);
	for (int round = 0; round < 400; round++) {
		struct simdev_request req = { .index = 0x24 };
		struct simdev_format format;
		uint8_t code, od[SIMDEV_OD_MAX];

		identity->operate_od = widths[random() % 4];
		identity->pd_in_bits = 8 * (random() % 33);
		identity->pd_out_bits = 8 * (random() % 33);
		identity->interleaved = identity->operate_od == 2 && random() % 2;
		if (simdev_operate_format(identity, &format, &code))
			continue;
		simdev_destroy(&self->dev);
		ASSERT_EQ(0, simdev_init(&self->dev, &self->config));
		ASSERT_TRUE(bench_operate(bench, &self->dev, format));

		for (unsigned int i = 0; i < 500; i++) {
			/* Mostly in sequence, or no request would grow long. */
			uint8_t mc = WRITE_ISDU | (i % 250 ? i % 250 % 16 : FLOW_START);

			for (size_t k = 0; k < sizeof(od); k++)
				od[k] = random();
			if (i % 250 == 0)
				od[0] = 0x11;
			bench_message(bench, round % 2 ? random() : mc, od);
		}
		ASSERT_TRUE(bench_operate(bench, &self->dev, format));
		ASSERT_EQ(0, bench_access(bench, &req));
	}
}

TEST_HARNESS_MAIN
