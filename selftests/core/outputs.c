// SPDX-License-Identifier: GPL-2.0
/* Who may move an actuator, for which link, and that a host which cannot do so falls silent. */
#include <glob.h>
#include <sched.h>

#include "support/fixture.h"

#define OCTETS 0xa55a

#define DRIVE()                                                                       \
	do {                                                                          \
		ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));             \
		ASSERT_EQ(0, port_enable(self->fd, BENCH->generation, 2, OCTETS, 0)); \
		AWAIT(bench_seen(BENCH).outputs == (VALID | OCTETS));                 \
	} while (0)

static int change(struct stand *stand, const char *key, const char *value, unsigned int flags)
{
	struct iolink_config *config = iolink_config_new(stand->ctx);
	int err = 0;

	if (iolink_config_set_text(config, key, value) ||
	    iolink_port_configure(stand->port, config, flags))
		err = -errno;
	iolink_config_free(config);
	return err;
}

TEST_F(port, others_cannot_disturb_an_owner) {
	static const char *const changes[][2] = {
		{ "mode", "off" },	 { "power", "off" },	       { "failsafe", "hold" },
		{ "cycle", "10ms" },	 { "failsafe-pattern", "01" }, { "gate", "on" },
		{ "page2", "01" },	 { "lplus-retry", "400ms" },   { "sync", "tai" },
		{ "slow-device", "on" },
	};
	int other = port_open(0, O_RDWR);
	struct iolink_status *status;

	ASSERT_NE(0, bench_operate(BENCH));
	DRIVE();
	EXPECT_EQ(-EBUSY, port_claim(other, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(-EACCES, port_enable(other, BENCH->generation, 2, 1, 0));
	EXPECT_EQ(-EACCES, port_ioctl(other, IOLINK_IOC_DISABLE, NULL));
	close(other);
	for (size_t i = 0; i < ARRAY_SIZE(changes); i++)
		EXPECT_EQ(-EBUSY, change(STAND, changes[i][0], changes[i][1], 0));
	EXPECT_ERRNO(EBUSY, iolink_port_act(STAND->port, IOLINK_ACTION_RESTART, 0, 0));
	EXPECT_ERRNO(EBUSY, iolink_port_act(STAND->port, IOLINK_ACTION_POWER_CYCLE, 0, 0));
	EXPECT_EQ(0, change(STAND, "isdu-timeout", "1s", 0));
	EXPECT_EQ(0, change(STAND, "mode", "auto", 0));

	sleep_ms(4 * BENCH_CYCLE_MS);
	EXPECT_EQ(VALID | OCTETS, bench_seen(BENCH).outputs);
	status = iolink_read_status(STAND->ctx, 0);
	EXPECT_EQ(getpid(), iolink_status_get_owner_pid(status));
	EXPECT_TRUE(iolink_status_has_outputs_enabled(status));
	iolink_status_free(status);
}

TEST_F(port, force_applies_the_old_fail_safe_first) {
	ASSERT_NE(0, bench_operate(BENCH));
	DRIVE();
	ASSERT_EQ(0, change(STAND, "failsafe", "hold", IOLINK_CHANGE_FORCE));
	EXPECT_EQ(-EPIPE, port_write(self->fd, BENCH->generation, 2, OCTETS));
	AWAIT(bench_seen(BENCH).outputs == 0);

	ASSERT_EQ(0, change(STAND, "failsafe", "off", IOLINK_CHANGE_FORCE));
	DRIVE();
	ASSERT_EQ(0, change(STAND, "mode", "off", IOLINK_CHANGE_FORCE));
	EXPECT_EQ(0, bench_seen(BENCH).outputs);
	EXPECT_EQ(-ENOTCONN, port_write(self->fd, BENCH->generation, 2, OCTETS));
}

TEST_F(port, the_owner_needs_no_force) {
	ASSERT_EQ(0, iolink_port_claim(STAND->port, IOLINK_CLAIM_OUTPUTS));
	EXPECT_EQ(0, change(STAND, "failsafe", "zero", 0));
	EXPECT_EQ(0, iolink_port_act(STAND->port, IOLINK_ACTION_RESTART, 0, 0));
}

TEST_F(port, a_new_device_never_gets_old_outputs) {
	struct simdev_config config = bench_config();
	uint32_t old;

	ASSERT_EQ(0, stand_set(STAND, "failsafe hold"));
	old = bench_operate(BENCH);
	DRIVE();
	ASSERT_EQ(0, port_schedule(self->fd, old, 0x1111, stand_now_ns() + IOLINK_SEC));
	stand_unplug(STAND);
	ASSERT_NE(0, stand_await(STAND, IOLINK_STATE_NO_DEVICE));
	EXPECT_EQ(-ENOTCONN, port_write(self->fd, old, 2, OCTETS));

	/* A control loop that takes no notice. */
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	AWAIT(port_enable(self->fd, old, 2, OCTETS, 0) == -ESTALE);
	ASSERT_LT(old, bench_reach(BENCH, NULL, IOLINK_STATE_OPERATE));
	EXPECT_EQ(-EPIPE, port_write(self->fd, BENCH->generation, 2, OCTETS));
	EXPECT_EQ(-EPIPE, port_schedule(self->fd, BENCH->generation, 1, UINT64_MAX));
	sleep_ms(4 * BENCH_CYCLE_MS);
	EXPECT_EQ(0, bench_seen(BENCH).outputs);
	EXPECT_EQ(0, bench_seen(BENCH).times_valid);

	DRIVE();
	sleep_ms(1000);
	EXPECT_EQ(VALID | OCTETS, bench_seen(BENCH).outputs);
}

TEST_F(port, a_watchdog_is_fed_by_writes_and_discards_the_schedule) {
	ASSERT_NE(0, bench_operate(BENCH));
	DRIVE();
	ASSERT_EQ(0, port_enable(self->fd, BENCH->generation, 2, OCTETS, 400000));
	for (int i = 0; i < 6; i++) {
		sleep_ms(100);
		ASSERT_EQ(0, port_write(self->fd, BENCH->generation, 2, OCTETS));
	}
	ASSERT_EQ(0, port_schedule(self->fd, BENCH->generation, 1, stand_now_ns() + IOLINK_SEC));
	AWAIT(bench_seen(BENCH).outputs == 0);
	DRIVE();
	sleep_ms(700);
	EXPECT_EQ(VALID | OCTETS, bench_seen(BENCH).outputs);
}

TEST_F(port, a_pattern_of_another_length_is_not_sent) {
	ASSERT_EQ(0, stand_set(STAND, "failsafe pattern failsafe-pattern 123456"));
	ASSERT_NE(0, bench_operate(BENCH));
	DRIVE();
	ASSERT_EQ(0, port_ioctl(self->fd, IOLINK_IOC_DISABLE, NULL));
	AWAIT(bench_seen(BENCH).outputs == 0);
}

TEST_F(port, leaving_digital_output_gives_no_pulse) {
	struct iolink_sim_record record;

	ASSERT_NE(0, bench_reach(BENCH, BENCH_DIGITAL " failsafe pattern failsafe-pattern 01",
				 IOLINK_STATE_DIGITAL_OUT));
	ASSERT_EQ(0, port_claim(self->fd, IOLINK_CLAIM_OUTPUTS));
	ASSERT_EQ(0, port_enable(self->fd, BENCH->generation, 1, 0, 0));
	ASSERT_EQ(0, stand_tap(STAND));
	ASSERT_EQ(0, change(STAND, "mode", "digital-in", IOLINK_CHANGE_FORCE));
	while (stand_tap_next(STAND, &record, 50))
		EXPECT_FALSE(record.type == IOLINK_SIM_MASTER_CQ &&
			     record.level == IOLINK_SIM_HIGH);
}

static bool chip_paces(struct stand *stand)
{
	struct iolink_status *status = iolink_read_status(stand->ctx, stand->id);
	bool chip = iolink_timing_get_pacing(iolink_status_get_timing(status)) ==
		    IOLINK_PACING_CHIP;

	iolink_status_free(status);
	return chip;
}

TEST_F(port, a_dead_bus_stops_the_frames) {
	struct simdev_config config = bench_config();
	struct bench *digital = &self->neighbour;
	int fd = port_open(1, O_RDWR);
	uint32_t old;

	config.watchdog_us = 0;
	ASSERT_EQ(0, stand_open(&digital->stand, 1));
	ASSERT_NE(0, bench_reach(digital, BENCH_DIGITAL, IOLINK_STATE_DIGITAL_OUT));
	ASSERT_EQ(0, port_claim(fd, IOLINK_CLAIM_OUTPUTS));
	ASSERT_EQ(0, port_enable(fd, digital->generation, 1, 1, 0));
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	old = bench_reach(BENCH, BENCH_AUTO, IOLINK_STATE_OPERATE);
	DRIVE();
	AWAIT(chip_paces(STAND));

	ASSERT_EQ(0, stand_sim_set(STAND, "../../fail_transfers", "-1"));
	ASSERT_EQ(0, stand_tap(STAND));
	sleep_ms(500);
	/* One may be on the wire, or loaded. */
	EXPECT_GE(1, bench_count(BENCH, IOLINK_SIM_FRAME));
	EXPECT_FALSE(bench_device(BENCH)->pd_out_valid);
	EXPECT_TRUE(bench_shows(BENCH, "reason", "bus-error"));
	EXPECT_EQ(1, stand_sim_get(&digital->stand, "cq"));

	ASSERT_EQ(0, stand_sim_set(STAND, "../../fail_transfers", "0"));
	ASSERT_LT(old, bench_reach(BENCH, NULL, IOLINK_STATE_OPERATE));
	sleep_ms(4 * BENCH_CYCLE_MS);
	EXPECT_EQ(0, bench_seen(BENCH).outputs);
	EXPECT_EQ(0, stand_sim_get(&digital->stand, "cq"));
	EXPECT_EQ(-ESTALE, port_write(fd, digital->generation, 1, 1));
	close(fd);
}

static pid_t bus_thread(void)
{
	pid_t pid = -1;
	glob_t names;

	if (glob("/proc/[0-9]*/comm", GLOB_NOSORT, NULL, &names))
		return -1;
	for (size_t i = 0; i < names.gl_pathc && pid < 0; i++) {
		int fd = open(names.gl_pathv[i], O_RDONLY);
		char name[32] = "";

		if (read(fd, name, sizeof(name) - 1) > 0 && !strcmp(name, "iolink/spi0\n"))
			pid = atoi(names.gl_pathv[i] + strlen("/proc/"));
		close(fd);
	}
	globfree(&names);
	return pid;
}

static int schedule_on_first_cpu(pid_t pid, int priority)
{
	struct sched_param param = { .sched_priority = priority };
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(0, &cpus);
	return sched_setaffinity(pid, sizeof(cpus), &cpus) ?:
		       sched_setscheduler(pid, SCHED_FIFO, &param);
}

/*
 * A panic would end the simulator too. To the chip it is the same if the thread of the bus never
 * runs again, so that is starved, while the model and the device run on at higher priorities.
 */
TEST_F(port, a_dead_host_stops_the_frames) {
	struct simdev_config config = bench_config();
	pid_t thread = bus_thread();
	unsigned int frames;
	long long missing;
	bool valid;
	uint64_t end;

	ASSERT_LT(0, thread);
	config.rate = SIMDEV_COM3;
	config.watchdog_us = stand_time_is_exact() ? 10000 : 200000;
	ASSERT_EQ(0, bench_plug(BENCH, &config));
	ASSERT_NE(0, bench_reach(BENCH, "mode auto cycle 3ms", IOLINK_STATE_OPERATE));
	DRIVE();
	AWAIT(chip_paces(STAND));

	missing = stand_sim_get(STAND, "missing_replies");
	ASSERT_EQ(0, schedule_on_first_cpu(0, 2));
	ASSERT_EQ(0, schedule_on_first_cpu(thread, 1));
	stand_tap(STAND);
	end = stand_now_ns() + 2 * config.watchdog_us * IOLINK_USEC;
	while (stand_now_ns() < end)
		for (int i = 0; i < 10000; i++)
			asm volatile("");
	frames = bench_count(BENCH, IOLINK_SIM_FRAME);
	valid = bench_device(BENCH)->pd_out_valid;
	ASSERT_EQ(0, schedule_on_first_cpu(thread, 50));

	EXPECT_GE(1, frames);
	EXPECT_FALSE(valid);
	/* The silence was not the simulator's. */
	EXPECT_EQ(missing, stand_sim_get(STAND, "missing_replies"));
}

TEST_HARNESS_MAIN
