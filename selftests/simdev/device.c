// SPDX-License-Identifier: GPL-2.0
/* The device core before a master that behaves. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"
#include "kselftest_harness.h"

#define SCRATCH 0x42

static const struct simdev_format type_1_2 = { .type = 1, .od = 2 };
static const struct simdev_format type_2_5 = { .type = 2, .od = 1, .pd_in = 1, .pd_out = 1 };

static void fill(uint8_t *data, size_t len)
{
	while (len--)
		data[len] = random();
}

FIXTURE(device) {
	struct simdev_config config;
	struct simdev dev;
	struct bench bench;
};

static bool remake(struct _test_data_device *self)
{
	simdev_destroy(&self->dev);
	return !simdev_init(&self->dev, &self->config) &&
	       simdev_add_octets(&self->dev, SCRATCH, SIMDEV_RW, NULL, 0, SIMDEV_DATA_MAX);
}

FIXTURE_SETUP(device) {
	srandom(1);
	simdev_config_defaults(&self->config);
	ASSERT_TRUE(remake(self));
	ASSERT_TRUE(bench_operate(&self->bench, &self->dev, type_2_5));
}

FIXTURE_TEARDOWN(device) {
	EXPECT_EQ(0, simdev_violations(&self->dev));
	simdev_destroy(&self->dev);
}

static bool round_trip(struct bench *bench, size_t len)
{
	struct simdev_request req = { .write = true, .index = SCRATCH, .len = len };
	uint8_t sent[SIMDEV_DATA_MAX];

	fill(sent, len);
	memcpy(req.data, sent, len);
	if (bench_access(bench, &req))
		return false;
	req = (struct simdev_request){ .index = SCRATCH };
	return !bench_access(bench, &req) && req.len == len && !memcmp(req.data, sent, len);
}

TEST_F(device, every_size_carries_data_and_parameters) {
	static const uint8_t widths[] = { 1, 2, 8, 32 };
	struct bench *bench = &self->bench;

	for (unsigned int n = 0; n < 4 * 33 * 33; n++) {
		uint8_t od = widths[n % 4], in = n / 4 % 33, out = n / 4 / 33;
		struct simdev_format format = { in || out ? 2 : od > 1, od, in, out };
		uint8_t input[SIMDEV_PD_MAX];

		self->config.identity.operate_od = od;
		self->config.identity.preoperate_od = widths[random() % 4];
		self->config.identity.pd_in_bits = 8 * in;
		self->config.identity.pd_out_bits = 8 * out;
		ASSERT_TRUE(remake(self));
		ASSERT_TRUE(bench_operate(bench, &self->dev, format));

		fill(input, sizeof(input));
		fill(bench->out, out);
		simdev_set_input(&self->dev, input);
		bench->twice = random() % 2;
		ASSERT_TRUE(round_trip(bench, random() % (SIMDEV_DATA_MAX + 1)));
		ASSERT_EQ(0, memcmp(bench->in, input, in));
		ASSERT_EQ(0, memcmp(bench->out, self->dev.pd_out, out));
		ASSERT_EQ(2, self->dev.stats.requests);
		ASSERT_EQ(0, simdev_violations(&self->dev));
	}
}

TEST_F(device, every_parameter_length) {
	for (size_t len = 0; len <= SIMDEV_DATA_MAX; len++)
		ASSERT_TRUE(round_trip(&self->bench, len));
}

TEST_F(device, outputs_are_valid_only_when_enabled) {
	self->bench.out[0] = 0x11;
	ASSERT_TRUE(bench_idle(&self->bench));
	EXPECT_EQ(0x11, self->dev.pd_out[0]);
	EXPECT_FALSE(self->dev.pd_out_valid);

	self->bench.out[0] = 0x22;
	ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, OUTPUT_OPERATE));
	EXPECT_EQ(0x22, self->dev.pd_out[0]);
	EXPECT_TRUE(self->dev.pd_out_valid);

	ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, DEVICE_OPERATE));
	EXPECT_FALSE(self->dev.pd_out_valid);

	ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, OUTPUT_OPERATE));
	ASSERT_TRUE(bench_operate(&self->bench, &self->dev, type_2_5));
	ASSERT_TRUE(bench_idle(&self->bench));
	EXPECT_FALSE(self->dev.pd_out_valid);
}

TEST_F(device, watchdog_drops_outputs) {
	self->bench.out[0] = 0x11;
	ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, OUTPUT_OPERATE));
	simdev_advance(&self->dev, self->bench.now + 99 * MS);
	EXPECT_TRUE(self->dev.pd_out_valid);
	simdev_advance(&self->dev, self->bench.now + 100 * MS);
	EXPECT_FALSE(self->dev.pd_out_valid);
	EXPECT_EQ(0, self->dev.pd_out[0]);
	EXPECT_EQ(1, self->dev.stats.watchdog_trips);
}

TEST_F(device, boots_and_returns_to_sio) {
	uint64_t now = self->bench.now;

	self->dev.config.boot_us = 300000;
	simdev_power(&self->dev, now, false);
	simdev_power(&self->dev, now, true);
	simdev_wakeup(&self->dev, now + 299 * MS);
	EXPECT_EQ(SIMDEV_BOOTING, self->dev.mode);
	simdev_wakeup(&self->dev, now + 300 * MS);
	EXPECT_EQ(SIMDEV_AWAKE, self->dev.mode);

	/* A probe at another rate is not a message. */
	EXPECT_EQ(0, simdev_frame(&self->dev, now + 301 * MS, SIMDEV_COM3, (uint8_t[]){ 0xa2, 0 },
				  2, &self->bench.reply));
	EXPECT_EQ(now + 500 * MS, simdev_deadline(&self->dev));
	simdev_advance(&self->dev, now + 500 * MS);
	EXPECT_EQ(SIMDEV_SIO, self->dev.mode);
}

TEST_F(device, fallback_leaves_time_for_retries) {
	uint64_t sent = self->bench.now + self->bench.step;

	for (int try = 0; try < 3; try++)
		ASSERT_TRUE(bench_write(&self->bench, WRITE_PAGE, FALLBACK));
	simdev_advance(&self->dev, sent + 500 * MS);
	EXPECT_EQ(SIMDEV_SIO, self->dev.mode);
	EXPECT_FALSE(bench_idle(&self->bench));
}

TEST_F(device, retried_mode_command_succeeds) {
	bench_wake(&self->bench, &self->dev);
	self->dev.faults.drop_replies = 1;
	EXPECT_FALSE(bench_write(&self->bench, WRITE_PAGE, DEVICE_PREOPERATE));
	EXPECT_FALSE(bench_write(&self->bench, WRITE_PAGE, DEVICE_PREOPERATE));
	EXPECT_TRUE(bench_write(&self->bench, WRITE_PAGE, DEVICE_PREOPERATE));
	EXPECT_EQ(SIMDEV_PREOPERATE, self->dev.mode);
}

TEST_F(device, compatible_identity_lasts_until_power_off) {
	struct bench *bench = &self->bench;

	self->config.compatible[0] = self->config.identity;
	self->config.compatible[0].device_id = 0x002b07;
	self->config.compatible[0].pd_in_bits = 32;
	self->config.compatible_count = 1;
	ASSERT_TRUE(remake(self));
	bench_wake(bench, &self->dev);

	ASSERT_TRUE(bench_write(bench, WRITE_PAGE | 0xb, 0x08));
	ASSERT_TRUE(bench_write(bench, WRITE_PAGE, DEVICE_IDENT));
	EXPECT_EQ(0xd2, bench_read(bench, READ_PAGE | 0xb));

	ASSERT_TRUE(bench_write(bench, WRITE_PAGE | 0xb, 0x07));
	ASSERT_TRUE(bench_write(bench, WRITE_PAGE, DEVICE_IDENT));
	EXPECT_EQ(0x07, bench_read(bench, READ_PAGE | 0xb));
	EXPECT_EQ(0x83, bench_read(bench, READ_PAGE | 5));

	simdev_power(&self->dev, bench->now, false);
	bench_wake(bench, &self->dev);
	EXPECT_EQ(0xd2, bench_read(bench, READ_PAGE | 0xb));
}

TEST_F(device, refusals) {
	static const struct {
		struct simdev_request req;
		int result;
	} cases[] = {
		{ { false, 0x77 }, 0x8011 },
		{ { false, 0x40, 1 }, 0x8012 },
		{ { true, 0x24, 0, 1 }, 0x8023 },
		{ { true, 0x40, 0, 2, { 0x00, 0x65 } }, 0x8031 },
		{ { true, 0x40, 0, 2, { 0xff, 0xf5 } }, 0x8032 },
		{ { true, 0x40, 0, 3 }, 0x8033 },
		{ { true, 0x40, 0, 1 }, 0x8034 },
	};
	struct simdev_object *number = simdev_add_number(&self->dev, 0x40, SIMDEV_RW, 2, 7, -10,
							 100);

	for (size_t i = 0; i < sizeof(cases) / sizeof(*cases); i++) {
		struct simdev_request req = cases[i].req;

		EXPECT_EQ(cases[i].result, bench_access(&self->bench, &req));
	}
	EXPECT_EQ(7, simdev_get_number(number));
}

TEST_F(device, busy_takes_its_time) {
	uint64_t start = self->bench.now;

	self->dev.config.busy_us = 1000000;
	ASSERT_TRUE(round_trip(&self->bench, 1));
	EXPECT_GT(self->bench.now - start, 2000 * MS);
	EXPECT_LT(self->bench.now - start, 2100 * MS);
}

TEST_F(device, events_come_in_order_and_once) {
	struct simdev_event events[SIMDEV_EVENT_SLOTS];
	unsigned int seen = 0;

	for (int i = 0; i < SIMDEV_EVENT_QUEUE; i++)
		ASSERT_EQ(0, simdev_raise_event(&self->dev, 0x54, 0x1800 + i));
	EXPECT_EQ(-ENOBUFS, simdev_raise_event(&self->dev, 0x54, 0x18ff));

	self->bench.twice = true;
	while (bench_idle(&self->bench) && self->bench.cks & CKS_EVENT) {
		int count = bench_events(&self->bench, events);

		ASSERT_GT(count, 0);
		for (int i = 0; i < count; i++)
			ASSERT_EQ(0x1800 + seen++, events[i].code);
	}
	EXPECT_EQ(SIMDEV_EVENT_QUEUE, seen);
}

TEST_F(device, conditions_outlast_a_restart) {
	struct simdev_event events[SIMDEV_EVENT_SLOTS];
	struct simdev_request status = { .index = 0x24 };

	simdev_raise_event(&self->dev, 0x54, 0x1800);
	simdev_raise_event(&self->dev, 0xf4, 0x5000);
	ASSERT_TRUE(bench_operate(&self->bench, &self->dev, type_2_5));
	ASSERT_EQ(1, bench_events(&self->bench, events));
	EXPECT_EQ(0x5000, events[0].code);
	ASSERT_EQ(0, bench_access(&self->bench, &status));
	EXPECT_EQ(4, status.data[0]);

	simdev_raise_event(&self->dev, 0xb4, 0x5000);
	ASSERT_EQ(0, bench_access(&self->bench, &status));
	EXPECT_EQ(0, status.data[0]);
}

TEST_F(device, v1_0_interleaves) {
	static const uint8_t input[SIMDEV_PD_MAX] = { 1, 2, 3 }, zeros[SIMDEV_PD_MAX];
	struct bench *bench = &self->bench;

	self->config.identity.revision = SIMDEV_V1_0;
	self->config.identity.pd_in_bits = 24;
	self->config.identity.pd_out_bits = 24;
	ASSERT_TRUE(remake(self));
	ASSERT_TRUE(bench_operate(bench, &self->dev, type_1_2));
	simdev_set_input(&self->dev, input);

	EXPECT_EQ(1, bench_read(bench, 0x80));
	EXPECT_EQ(2, bench->od[1]);
	/* The second segment is of the same sample. */
	simdev_set_input(&self->dev, zeros);
	ASSERT_TRUE(bench_idle(bench));
	EXPECT_EQ(3, bench_read(bench, 0x82));
	ASSERT_TRUE(bench_idle(bench));
	ASSERT_TRUE(bench_message(bench, 0x00, (uint8_t[]){ 7, 8 }));
	EXPECT_EQ(0, self->dev.pd_out[0]);
	ASSERT_TRUE(bench_idle(bench));
	ASSERT_TRUE(bench_message(bench, 0x02, (uint8_t[]){ 9, 0 }));
	EXPECT_EQ(0, memcmp(self->dev.pd_out, "\7\10\11", 3));

	/* The command brings no data here, and must not make the watchdog's zeros valid. */
	bench->now += 100 * MS;
	ASSERT_TRUE(bench_message(bench, WRITE_PAGE, (uint8_t[]){ OUTPUT_OPERATE, 0 }));
	EXPECT_FALSE(self->dev.pd_out_valid);
	EXPECT_EQ(0, bench_read(bench, 0x80));
	ASSERT_TRUE(bench_idle(bench));
	EXPECT_EQ(0, bench_read(bench, 0x82));
	ASSERT_TRUE(bench_idle(bench));
	ASSERT_TRUE(bench_message(bench, 0x00, (uint8_t[]){ 4, 5 }));
	ASSERT_TRUE(bench_idle(bench));
	ASSERT_TRUE(bench_message(bench, 0x02, (uint8_t[]){ 6, 0 }));
	EXPECT_TRUE(self->dev.pd_out_valid);
	EXPECT_EQ(0, memcmp(self->dev.pd_out, "\4\5\6", 3));
}

TEST_F(device, v1_0_reports_by_status_code) {
	struct bench *bench = &self->bench;

	self->config.identity.revision = SIMDEV_V1_0;
	ASSERT_TRUE(remake(self));
	ASSERT_TRUE(bench_operate(bench, &self->dev, type_2_5));

	simdev_set_input_valid(&self->dev, false);
	simdev_raise_event(&self->dev, 0xe4, 0x4210);
	EXPECT_EQ(0x42, bench_read(bench, READ_DIAGNOSIS));
	EXPECT_EQ(CKS_EVENT, bench->cks & (CKS_EVENT | CKS_INVALID));
	ASSERT_TRUE(bench_write(bench, WRITE_DIAGNOSIS, 0));

	simdev_set_input_valid(&self->dev, true);
	EXPECT_EQ(0, bench_read(bench, READ_DIAGNOSIS));
	EXPECT_TRUE(bench->cks & CKS_EVENT);
}

TEST_F(device, faults_are_used_up) {
	uint8_t response[SIMDEV_RAW_ISDU_MAX];

	self->dev.faults.corrupt_replies = 1;
	EXPECT_FALSE(bench_idle(&self->bench));
	EXPECT_EQ(3, self->bench.reply.len);
	EXPECT_TRUE(bench_idle(&self->bench));

	ASSERT_EQ(0, simdev_raw_response(&self->dev, (uint8_t[]){ 0x73, 1, 2 }, 3));
	ASSERT_TRUE(bench_request(&self->bench, (uint8_t[]){ 0x93, 0x12, 0x81 }, 3));
	ASSERT_EQ(3, bench_response(&self->bench, response));
	EXPECT_EQ(0x73, response[0]);
	EXPECT_TRUE(round_trip(&self->bench, 1));
}

TEST_HARNESS_MAIN
