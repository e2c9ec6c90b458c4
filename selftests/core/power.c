// SPDX-License-Identifier: GPL-2.0
/* L+, electrical faults, and transceivers that fail and come back. */
#include "support/fixture.h"

#define ERROR	0xfc
#define WARNING 0xec

#define NO_DEVICE 0x1800

static int watch_neighbour(struct bench *neighbour, uint32_t id)
{
	return stand_open(&neighbour->stand, id) || !bench_operate(neighbour);
}

static void expect_undisturbed(struct __test_metadata *_metadata, struct bench *neighbour)
{
	EXPECT_EQ(1, bench_device(neighbour)->stats.startups);
	EXPECT_EQ(0, stand_counter(&neighbour->stand, "events"));
	if (!stand_time_is_exact())
		return;
	EXPECT_EQ(0, bench_device(neighbour)->stats.late_frames);
	EXPECT_EQ(0, stand_counter(&neighbour->stand, "retries"));
}

/* When the next record of a type began, or 0. */
static uint64_t next_time(struct stand *stand, enum iolink_sim_type type)
{
	struct iolink_sim_record record;

	while (stand_tap_next(stand, &record, PATIENCE_MS))
		if (record.type == type)
			return record.start_ns;
	return 0;
}

TEST_F(port, power_is_switched_and_cycled) {
	uint64_t off, on;

	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_set(STAND, "power off"));
	AWAIT(bench_device(BENCH)->mode == SIMDEV_OFF);
	EXPECT_STREQ("power-off", stand_sysfs(STAND, "reason"));
	EXPECT_STREQ("0", stand_sysfs(STAND, "powered"));
	ASSERT_NE(0, bench_reach(BENCH, "power on", IOLINK_STATE_OPERATE));

	ASSERT_EQ(0, stand_tap(STAND));
	bench_count(BENCH, IOLINK_SIM_POWER);
	ASSERT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_POWER_CYCLE, 700, 0));
	off = next_time(STAND, IOLINK_SIM_POWER);
	on = next_time(STAND, IOLINK_SIM_POWER);
	ASSERT_NE(0, on);
	if (stand_time_is_exact()) {
		EXPECT_EQ(700, (on - off + IOLINK_MSEC / 2) / IOLINK_MSEC);
		EXPECT_LE(on + 300 * IOLINK_MSEC, next_time(STAND, IOLINK_SIM_WAKEUP));
	}
	EXPECT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));

	/* Too quick for the health check to see the supply good in between. */
	ASSERT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_POWER_CYCLE, 1, 0));
	EXPECT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
	sleep_ms(400);
	EXPECT_EQ(0, stand_counter(STAND, "events"));
}

TEST_F(port, blanking_lets_an_inrush_pass) {
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "1"));
	ASSERT_EQ(0, stand_set(STAND, BENCH_AUTO " lplus-blanking 100ms"));
	sleep_ms(30);
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "0"));
	ASSERT_NE(0, bench_operate(BENCH));
	EXPECT_EQ(0, stand_counter(STAND, "supply_faults"));
}

TEST_F(port, an_overload_is_latched_until_it_is_cleared) {
	ASSERT_EQ(0, watch_neighbour(&self->neighbour, 1));
	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "1"));
	AWAIT(bench_shows(BENCH, "reason", "lplus-overload"));
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "0"));
	sleep_ms(1000);
	EXPECT_EQ(0, stand_sim_get(STAND, "lplus"));
	EXPECT_EQ(ERROR, bench_fault(BENCH, 0x1806));
	EXPECT_EQ(1, stand_counter(STAND, "supply_faults"));

	ASSERT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_CLEAR_OVERLOAD, 0, 0));
	EXPECT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
	EXPECT_EQ(0, bench_fault(BENCH, 0x1806));
	EXPECT_EQ(1, stand_counter(STAND, "supply_faults"));
	expect_undisturbed(_metadata, &self->neighbour);
}

static enum iolink_validity newest_validity(struct stand *stand)
{
	return iolink_sample_get_validity(iolink_port_read_newest(stand->port));
}

TEST_F(port, a_digital_input_without_supply_is_not_valid) {
	ASSERT_NE(0, bench_reach(BENCH, "mode digital-in cycle 20ms", IOLINK_STATE_DIGITAL_IN));
	AWAIT(newest_validity(STAND) == IOLINK_VALID);
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "1"));
	AWAIT(newest_validity(STAND) == IOLINK_INVALID_NO_SUPPLY);
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "0"));
	ASSERT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_CLEAR_OVERLOAD, 0, 0));
	AWAIT(newest_validity(STAND) == IOLINK_VALID);
}

TEST_F(port, an_overload_is_retried_if_asked) {
	ASSERT_EQ(0, stand_set(STAND, "lplus-retry 400ms"));
	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "1"));
	sleep_ms(1500);
	EXPECT_STREQ("lplus-overload", stand_sysfs(STAND, "reason"));
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "0"));
	EXPECT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
	AWAIT(!bench_fault(BENCH, 0x1806));
	EXPECT_EQ(1, stand_counter(STAND, "supply_faults"));
}

TEST_F(port, allowing_retries_ends_a_latched_overload) {
	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "1"));
	AWAIT(bench_shows(BENCH, "reason", "lplus-overload"));
	ASSERT_EQ(0, stand_sim_set(STAND, "lplus_overload", "0"));
	ASSERT_EQ(0, stand_set(STAND, "lplus-retry 400ms"));
	AWAIT(bench_shows(BENCH, "state", "operate"));
}

TEST_F(port, a_short_of_cq_is_named) {
	static const char *const shorts[] = { "ground", "supply" };

	ASSERT_EQ(0, watch_neighbour(&self->neighbour, 1));
	ASSERT_NE(0, bench_operate(BENCH));
	for (size_t i = 0; i < ARRAY_SIZE(shorts); i++) {
		ASSERT_EQ(0, stand_sim_set(STAND, "cq_short", shorts[i]));
		AWAIT(bench_shows(BENCH, "reason", "cq-short"));
		sleep_ms(i ? 0 : 2500);
		EXPECT_EQ(ERROR, bench_fault(BENCH, 0x1804));
		ASSERT_EQ(0, stand_sim_set(STAND, "cq_short", "none"));
		ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
		AWAIT(!bench_fault(BENCH, 0x1804));
		EXPECT_EQ(i + 1, stand_counter(STAND, "supply_faults"));
	}
	expect_undisturbed(_metadata, &self->neighbour);
}

TEST_F(port, a_short_of_a_digital_output_is_named) {
	ASSERT_NE(0, bench_reach(BENCH, "mode digital-out cycle 100ms", IOLINK_STATE_DIGITAL_OUT));
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	ASSERT_EQ(0, port_enable(self->fd, BENCH->generation, 1, 1, 0));
	ASSERT_EQ(0, stand_sim_set(STAND, "cq_short", "ground"));
	AWAIT(bench_fault(BENCH, 0x1811) == ERROR);
	EXPECT_STREQ("cq-short", stand_sysfs(STAND, "reason"));
	ASSERT_EQ(0, stand_sim_set(STAND, "cq_short", "none"));
	AWAIT(!bench_fault(BENCH, 0x1811));
	EXPECT_EQ(1, stand_sim_get(STAND, "cq"));
}

TEST_F(port, warnings_leave_the_link_alone) {
	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, stand_sim_set(STAND, "../supply", "low"));
	AWAIT(bench_fault(BENCH, 0x5111) == WARNING);
	ASSERT_EQ(0, stand_sim_set(STAND, "../temperature", "warning"));
	AWAIT(bench_fault(BENCH, 0x4210) == WARNING);
	mend(STAND);
	AWAIT(!bench_fault(BENCH, 0x5111) && !bench_fault(BENCH, 0x4210));
	EXPECT_EQ(4, stand_counter(STAND, "events"));
	EXPECT_EQ(1, bench_device(BENCH)->stats.startups);
}

TEST_F(port, a_failed_chip_recovers_unaided_with_invalid_outputs) {
	static const struct {
		const char *file, *value, *reason;
		uint16_t code;
	} faults[] = {
		{ "../supply", "undervoltage", "undervoltage", 0x5100 },
		{ "../temperature", "shutdown", "overtemperature", 0x1805 },
		{ "../supply", "absent", "chip-silent", NO_DEVICE },
		{ "../clock_lost", "1", "no-clock", NO_DEVICE },
		{ "../miso", "high", "chip-silent", NO_DEVICE },
	};

	ASSERT_EQ(0, stand_open(&self->neighbour.stand, 2));
	ASSERT_NE(0, bench_operate(&self->neighbour));
	ASSERT_EQ(0, stand_set(STAND, "failsafe hold"));
	ASSERT_NE(0, bench_operate(BENCH));
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));

	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		uint32_t old = BENCH->generation;

		ASSERT_EQ(0, port_enable(self->fd, old, 2, 0xffff, 0));
		AWAIT(bench_seen(BENCH).outputs & VALID);
		ASSERT_EQ(0, stand_sim_set(STAND, faults[i].file, faults[i].value));
		EXPECT_TRUE(EVENTUALLY(bench_shows(BENCH, "reason", faults[i].reason)))
		TH_LOG("%s %s: %s", faults[i].file, faults[i].value, stand_sysfs(STAND, "reason"));
		EXPECT_STREQ("unavailable", stand_sysfs(STAND, "state"));
		EXPECT_EQ(ERROR, bench_fault(BENCH, faults[i].code));
		EXPECT_EQ(-ENOTCONN, port_write(self->fd, old, 2, 0xffff));

		mend(STAND);
		ASSERT_LT(old, bench_reach(BENCH, NULL, IOLINK_STATE_OPERATE));
		sleep_ms(3 * BENCH_CYCLE_MS);
		EXPECT_EQ(0, bench_seen(BENCH).outputs);
		EXPECT_EQ(0, bench_fault(BENCH, faults[i].code));
	}
	expect_undisturbed(_metadata, &self->neighbour);
}

TEST_F(port, a_reset_chip_is_set_up_again) {
	static const char *const modes[] = { BENCH_AUTO, BENCH_DIGITAL };
	static const char *const states[] = { "operate", "digital-out" };

	ASSERT_NE(0, bench_operate(BENCH));
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++) {
		ASSERT_EQ(0, stand_set(STAND, modes[i]));
		AWAIT(bench_shows(BENCH, "state", states[i]));
		ASSERT_EQ(0, stand_sim_set(STAND, "../reset", "1"));
		AWAIT(stand_counter(STAND, "chip_resets") == i + 1);
		AWAIT(bench_shows(BENCH, "state", states[i]) && stand_sim_get(STAND, "lplus"));
	}
}

/* The failures strike whichever chip is addressed next. */
static long long bus_errors(void)
{
	long long sum = 0;

	for (uint32_t id = 0; id < STAND_PORTS; id++)
		sum += stand_counter(&(struct stand){ .id = id }, "bus_errors");
	return sum;
}

static bool survives(struct bench *bench, int failures)
{
	long long errors = bus_errors();
	uint64_t frames;
	char count[16];

	sprintf(count, "%d", failures);
	if (stand_sim_set(&bench->stand, "../../fail_transfers", count) ||
	    !EVENTUALLY(!stand_sim_get(&bench->stand, "../../fail_transfers")))
		return false;
	frames = bench_device(bench)->stats.frames;
	return EVENTUALLY(bench_device(bench)->stats.frames > frames + 3 &&
			  bench_shows(bench, "state", "operate")) &&
	       bus_errors() > errors;
}

TEST_F(port, failed_transfers_are_counted_and_survived) {
	ASSERT_NE(0, bench_operate(BENCH));
	for (int phase_ms = 0; phase_ms < BENCH_CYCLE_MS; phase_ms++) {
		struct iolink_cdev_sample sample;

		ASSERT_EQ(0, port_ioctl(self->fd, IOLINK_IOC_QUEUE,
					&(struct iolink_cdev_queue){ .depth = 1 }));
		ASSERT_EQ(sizeof(sample), read(self->fd, &sample, sizeof(sample)));
		sleep_ms(phase_ms);
		ASSERT_TRUE(survives(BENCH, 1));
	}
	/* One at a time, they do not cost the link. */
	EXPECT_EQ(1, stand_counter(STAND, "startups"));

	for (int failures = 2; failures <= 12; failures++)
		ASSERT_TRUE(survives(BENCH, failures));
}

TEST_F(port, host_supply_and_device_come_in_any_order) {
	static const char *const orders[] = { "hsd", "hds", "shd", "sdh", "dhs", "dsh" };
	struct simdev_config config = bench_config();

	config.boot_us = 290000;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	for (size_t i = 0; i < ARRAY_SIZE(orders); i++) {
		ASSERT_EQ(0, stand_set(STAND, "mode off"));
		ASSERT_EQ(0, stand_sim_set(STAND, "plugged", "0"));
		ASSERT_EQ(0, stand_sim_set(STAND, "../supply", i & 1 ? "absent" : "undervoltage"));
		for (const char *what = orders[i]; *what; what++) {
			sleep_ms(400);
			if (*what == 'h')
				ASSERT_EQ(0, stand_set(STAND, BENCH_AUTO));
			if (*what == 's')
				ASSERT_EQ(0, stand_sim_set(STAND, "../supply", "ok"));
			if (*what == 'd')
				ASSERT_EQ(0, stand_sim_set(STAND, "plugged", "1"));
		}
		ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_OPERATE));
		EXPECT_EQ(SIMDEV_OPERATE, bench_device(BENCH)->mode);
	}
}

TEST_HARNESS_MAIN
