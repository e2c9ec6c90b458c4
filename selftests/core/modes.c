// SPDX-License-Identifier: GPL-2.0
/* The modes of a port, and the settings that shape a link. */
#include "support/fixture.h"

static int read_vendor(struct stand *stand)
{
	uint8_t data[IOLINK_ISDU_MAX];

	return iolink_port_read_parameter(stand->port, STAND_INDEX_VENDOR, 0, data, sizeof(data),
					  STAND_PATIENCE);
}

static void device_drives(struct stand *stand, enum iolink_sim_level level)
{
	simdev_wire_lock(&stand->wire);
	stand->wire.cq = level;
	simdev_wire_unlock(&stand->wire);
}

static int input(struct stand *stand)
{
	const struct iolink_sample *sample = iolink_port_read_newest(stand->port);
	size_t len;
	const uint8_t *in = iolink_sample_get_in(sample, &len);

	return iolink_sample_get_validity(sample) == IOLINK_VALID && len == 1 ? in[0] : -1;
}

TEST_F(port, off_is_silent_and_unpowered) {
	struct iolink_sim_record record;

	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_set(STAND, "mode off"));
	EXPECT_TRUE(bench_shows(BENCH, "reason", "port-off"));
	EXPECT_TRUE(bench_shows(BENCH, "powered", "0"));
	EXPECT_TRUE(bench_shows(BENCH, "vendor_id", ""));
	sleep_ms(5);

	ASSERT_EQ(0, stand_tap(STAND));
	ASSERT_TRUE(stand_tap_next(STAND, &record, 0));
	EXPECT_TRUE(record.type == IOLINK_SIM_POWER && record.level == IOLINK_SIM_LOW);
	ASSERT_TRUE(stand_tap_next(STAND, &record, 0));
	EXPECT_TRUE(record.type == IOLINK_SIM_MASTER_CQ && record.level == IOLINK_SIM_RELEASED);
	bench_count(BENCH, IOLINK_SIM_FRAME);
	EXPECT_FALSE(stand_tap_next(STAND, &record, 2500));
}

TEST_F(port, manual_checks_what_is_given) {
	static const struct {
		const char *settings;
		const char *reason;
		uint16_t code;
	} cases[] = {
		{ "vendor-id 0xfde8 device-id 0x2bd2 revision 1.1", "none" },
		{ "vendor-id 1", "vendor-mismatch", 0x1802 },
		{ "vendor-id any", "none" },
		{ "device-id 7", "device-mismatch", 0x1803 },
		{ "vendor-id 0xfde8 device-id any", "none" },
		{ "revision 1.0", "revision-mismatch", 0x6001 },
		{ "vendor-id 1 device-id 7 mode auto", "none" },
		{ "cycle 400us", "cycle-too-short", 0x6000 },
	};
	struct simdev_config config = bench_config();

	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_EQ(0, stand_set(STAND, "mode manual cycle 20ms"));
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		uint16_t code = cases[i].code;
		enum iolink_state state = code ? IOLINK_STATE_FAULT : IOLINK_STATE_OPERATE;

		ASSERT_NE(0, bench_reach(BENCH, cases[i].settings, state));
		EXPECT_STREQ(cases[i].reason, stand_sysfs(STAND, "reason"));
		EXPECT_EQ(!code, bench_device(BENCH)->mode == SIMDEV_OPERATE);
		if (code)
			EXPECT_EQ(0xfc, bench_fault(BENCH, code));
		if (i && !code)
			EXPECT_EQ(0, bench_fault(BENCH, cases[i - 1].code));
	}
}

TEST_F(port, manual_rewrites_the_device_id) {
	struct simdev_config config = bench_config();

	config.compatible[0] = config.identity;
	config.compatible[0].device_id = 7;
	config.compatible_count = 1;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0,
		  bench_reach(BENCH, "mode manual cycle 20ms device-id 7", IOLINK_STATE_OPERATE));
	EXPECT_EQ(7, bench_device(BENCH)->identity.device_id);
	EXPECT_STREQ("7", stand_sysfs(STAND, "device_id"));
}

TEST_F(port, a_device_falls_back_before_the_line_is_driven) {
	struct iolink_sim_record record;
	uint64_t fallback = 0, driven = 0;

	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_tap(STAND));
	bench_count(BENCH, IOLINK_SIM_FRAME);
	ASSERT_EQ(0, stand_set(STAND, BENCH_DIGITAL));
	if (stand_time_is_exact())
		EXPECT_STREQ("fallback", stand_sysfs(STAND, "step"));
	ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_DIGITAL_OUT));
	EXPECT_EQ(SIMDEV_SIO, bench_device(BENCH)->mode);

	while (stand_tap_next(STAND, &record, 0)) {
		EXPECT_NE(IOLINK_SIM_POWER, record.type);
		if (record.type == IOLINK_SIM_FRAME && record.data[0] == 0x20 &&
		    record.data[4] == 0x5a)
			fallback = record.end_ns;
		if (record.type == IOLINK_SIM_MASTER_CQ && record.level != IOLINK_SIM_RELEASED)
			driven = driven ?: record.start_ns;
	}
	ASSERT_NE(0, fallback);
	EXPECT_GE(driven, fallback + 500 * IOLINK_MSEC);
}

TEST_F(port, digital_input_has_a_filter) {
	struct simdev_config config = bench_config();
	struct iolink_cdev_sample samples[IOLINK_QUEUE_DEFAULT];
	ssize_t size;

	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0, bench_reach(BENCH, "mode digital-in cycle 10ms", IOLINK_STATE_DIGITAL_IN));
	device_drives(STAND, IOLINK_SIM_HIGH);
	AWAIT(input(STAND) == 1);
	device_drives(STAND, IOLINK_SIM_LOW);
	AWAIT(input(STAND) == 0);
	EXPECT_STREQ("", stand_sysfs(STAND, "vendor_id"));
	EXPECT_ERRNO(ENOTCONN, read_vendor(STAND));

	ASSERT_EQ(0, stand_set(STAND, "input-filter 100ms"));
	ASSERT_LT(0, read(self->fd, samples, sizeof(samples)));
	device_drives(STAND, IOLINK_SIM_HIGH);
	sleep_ms(40);
	device_drives(STAND, IOLINK_SIM_LOW);
	sleep_ms(120);
	size = read(self->fd, samples, sizeof(samples));
	ASSERT_LT(0, size);
	for (size_t i = 0; stand_time_is_exact() && i < size / sizeof(*samples); i++)
		EXPECT_EQ(0, samples[i].in[0]);
	device_drives(STAND, IOLINK_SIM_HIGH);
	AWAIT(input(STAND) == 1);
	EXPECT_EQ(0, bench_device(BENCH)->stats.wakeups);
}

TEST_F(port, digital_output_follows_its_owner) {
	ASSERT_NE(0, bench_reach(BENCH, "mode digital-out cycle 132ms", IOLINK_STATE_DIGITAL_OUT));
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-ERANGE, port_enable(self->fd, BENCH->generation, 1, 2, 0));
	ASSERT_EQ(0, port_enable(self->fd, BENCH->generation, 1, 0, 0));

	/* It does not wait for the sampling period. */
	for (int i = 1; i <= 4; i++) {
		ASSERT_EQ(0, port_write(self->fd, BENCH->generation, 1, i & 1));
		sleep_ms(stand_time_is_exact() ? 1 : 100);
		EXPECT_EQ(i & 1, stand_sim_get(STAND, "cq"));
	}
}

TEST_F(port, digital_input_wakes_its_device_for_requests) {
	struct simdev_config config = bench_config();

	for (int legacy = 0; legacy < 2; legacy++) {
		if (legacy) {
			config = stand_config(SIMDEV_COM2, 1, 1);
			config.identity.revision = SIMDEV_V1_0;
			config.identity.min_cycle_us = 20000;
			config.identity.sio = true;
		}
		ASSERT_EQ(0, bench_plug(BENCH, &config));
		device_drives(STAND, IOLINK_SIM_HIGH);
		ASSERT_NE(0, bench_reach(BENCH, "mode digital-in-access cycle 20ms",
					 IOLINK_STATE_DIGITAL_IN));
		AWAIT(input(STAND) == 1);
		EXPECT_EQ(0, bench_device(BENCH)->stats.wakeups);

		EXPECT_EQ(strlen(STAND_VENDOR_NAME), read_vendor(STAND));
		EXPECT_EQ(-1, input(STAND));
		AWAIT(bench_device(BENCH)->mode == SIMDEV_SIO);
		/* This one comes while the master still waits for the fallback. */
		EXPECT_EQ(strlen(STAND_VENDOR_NAME), read_vendor(STAND));
		AWAIT(input(STAND) == 1);
		EXPECT_EQ(0, bench_seen(BENCH).times_valid);
		EXPECT_EQ(0, simdev_violations(bench_device(BENCH)));
	}
}

TEST_F(port, access_without_a_device_fails_and_returns_to_input) {
	ASSERT_NE(0,
		  bench_reach(BENCH, "mode digital-in-access cycle 20ms", IOLINK_STATE_DIGITAL_IN));
	EXPECT_EQ(-1, read_vendor(STAND));
	EXPECT_EQ(IOLINK_RESULT_LINK_LOST, iolink_error_get_result(iolink_get_error(STAND->ctx)));
	AWAIT(input(STAND) == 0);
}

TEST_F(port, page_2_is_preset_at_every_start_up) {
	ASSERT_EQ(0, stand_set(STAND, "page2 0a0b0c"));
	for (int i = 0; i < 2; i++) {
		ASSERT_NE(0, bench_operate(BENCH));
		EXPECT_EQ(0, memcmp("\x0a\x0b\x0c\0", bench_device(BENCH)->page2, 4));
		stand_unplug(STAND);
		ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_NO_DEVICE));
	}
}

TEST_F(port, the_isdu_timeout_is_settable) {
	struct simdev_config config = bench_config();

	config.busy_us = 500000;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0, bench_reach(BENCH, BENCH_AUTO " isdu-timeout 200ms", IOLINK_STATE_OPERATE));
	EXPECT_EQ(-1, read_vendor(STAND));
	EXPECT_EQ(IOLINK_RESULT_TIMEOUT, iolink_error_get_result(iolink_get_error(STAND->ctx)));

	ASSERT_EQ(0, stand_set(STAND, "isdu-timeout 1s"));
	EXPECT_EQ(strlen(STAND_VENDOR_NAME), read_vendor(STAND));
	EXPECT_EQ(1, bench_device(BENCH)->stats.aborts);
	EXPECT_EQ(1, stand_counter(STAND, "startups"));
}

TEST_F(port, a_slow_device_needs_the_allowance) {
	struct simdev_config config = bench_config();

	config.reply_delay_bits = 16;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_EQ(0, stand_set(STAND, BENCH_AUTO));
	sleep_ms(1500);
	EXPECT_LT(0, bench_device(BENCH)->stats.frames);
	EXPECT_NE(SIMDEV_OPERATE, bench_device(BENCH)->mode);
	ASSERT_NE(0, bench_reach(BENCH, "slow-device on", IOLINK_STATE_OPERATE));
	EXPECT_EQ(strlen(STAND_VENDOR_NAME), read_vendor(STAND));
}

TEST_HARNESS_MAIN
